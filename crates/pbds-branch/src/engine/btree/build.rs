//! Builds a tree from entries in order, in O(n), by filling one leaf after another.

use alloc::alloc::handle_alloc_error;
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

impl Builder<'_> {
    /// The last leaf, which has room for an entry. `expected` more are likely to come.
    pub fn leaf(&mut self, expected: usize) -> NonNull<Header> {
        let (shape, editor) = (self.0.pool.shape, &mut self.0);
        let room = match editor.tree.root() {
            None => editor.resize_root(expected),
            Some(root) if root.height() == 0 && root.len() < shape.capacity => {
                editor.resize_root(expected.saturating_add(root.len()).max(root.len() + 1))
            }
            Some(_) => {
                // A split counts the node that it leaves behind.
                editor.split_up(editor.tree.end(true, shape).1, 0, shape.capacity - 1).map(drop)
            }
        };
        room.unwrap_or_else(|layout| handle_alloc_error(layout));
        editor.tree.end(true, shape).0.address()
    }
}

impl Drop for Builder<'_> {
    fn drop(&mut self) {
        if self.0.tree.root().is_some() {
            recount_edge(self.0.root());
            self.0.tree.len = self.0.tree.top().size();
            self.0.mend_edge(true);
        }
    }
}
