//! Copying the shape of a trie around new entries.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::node::{Branch, Edit, Kind, Leaf, Read, Scaffold, needed};
use super::root::{Editor, Trie};

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// Gives this trie, which is empty, the shape of `source` and has `fill` fill the twin of each leaf, in order.
    /// It reads none of the source's entries.
    pub(super) fn copy_from<'s>(
        &mut self,
        source: &'s Trie<K, V, M>,
        mut fill: impl FnMut(Leaf<Edit<'t, K, V, M>>, Leaf<Read<'s, K, V, M>>),
    ) {
        let Some(mut node) = source.top() else { return };
        let mut scaffold = Scaffold::new(self.alloc);
        // The twin of the parent of `node`.
        let mut above: Option<Branch<Edit<'t, K, V, M>>> = None;
        loop {
            let twin = match node.kind() {
                Kind::Leaf(leaf) => *needed(Leaf::new(leaf.len(), self.alloc)),
                Kind::Branch(branch) => {
                    *needed(Branch::with_edge(branch.edge(), (branch.len(), 0), self.alloc))
                }
            };
            match node.parent().zip(above) {
                Some((parent, above)) => {
                    above.insert(node.slot(), parent.low(node.slot()), twin, parent.count(node.slot()))
                }
                // SAFETY: the twin is new, and so is all that goes below it.
                None => unsafe { scaffold.hold(twin) },
            }
            match (node.kind(), twin.kind()) {
                (Kind::Branch(branch), Kind::Branch(twin)) => {
                    (node, above) = (branch.child(0), Some(twin));
                    continue;
                }
                (Kind::Leaf(leaf), Kind::Leaf(twin)) => fill(twin, leaf),
                _ => unreachable!("twins are of one kind"),
            }
            node = loop {
                let Some((parent, twin)) = node.parent().zip(above) else {
                    return self.set_root(scaffold.finish(), source.count());
                };
                if node.slot() + 1 < parent.len() {
                    break parent.child(node.slot() + 1);
                }
                twin.reindex();
                (node, above) = (*parent, twin.parent());
            };
        }
    }
}
