//! Builds a tree from entries in order, in O(n), by filling one leaf after another.

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::ptr::NonNull;

use super::node::{Editor, Header, NodeMut};

/// A tree whose last path may have empty nodes and counts that lag. Dropping this mends both, so the tree is
/// whole even if the source of the entries panics.
pub struct Builder<'a>(pub Editor<'a>);

/// Brings the counts on the last path below `node` up to date.
fn recount_edge(node: NodeMut) {
    if let Some(mut children) = node.children {
        let last = children.len() - 1;
        recount_edge(children.child(last));
        children.recount(last);
    }
}

impl Editor<'_> {
    /// Gives the last leaf room for an entry, and for `expected` if it is the root.
    fn extend_edge(&mut self, expected: usize) -> Result<NonNull<Header>, Layout> {
        let (shape, root) = (self.pool.shape, self.tree.top());
        if root.height() == 0 && root.len() < shape.capacity {
            self.resize_root(expected.saturating_add(root.len()).max(root.len() + 1))?;
        } else {
            // A split counts the node that it leaves behind.
            self.split_up(self.tree.end(true, shape).1, 0, shape.capacity - 1)?;
        }
        Ok(self.tree.end(true, shape).0.address())
    }

    fn finish_edge(&mut self) {
        recount_edge(self.root());
        self.tree.len = self.tree.top().size();
        self.mend_edge(true);
    }
}

impl Builder<'_> {
    /// The last leaf, which has room for an entry. `expected` more are likely to come.
    #[inline(always)]
    pub fn leaf(&mut self, expected: usize) -> NonNull<Header> {
        let leaf = match self.0.tree.root() {
            Some(_) => self.0.lend().extend_edge(expected),
            None => self.0.pool.first_leaf(expected).map(|leaf| {
                self.0.replace_root(Some(leaf));
                self.0.tree.top().address()
            }),
        };
        leaf.unwrap_or_else(|layout| handle_alloc_error(layout))
    }
}

impl Drop for Builder<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        match self.0.tree.root() {
            Some(root) if root.height() == 0 => self.0.tree.len = root.len(),
            Some(_) => self.0.lend().finish_edge(),
            None => {}
        }
    }
}
