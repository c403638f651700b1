//! Copying the shape of a trie around new entries.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::node::{Branch, Edit, Kind, Leaf, Scaffold, needed};
use super::root::{Editor, Trie};

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// Gives this trie, which is empty, the shape of `source` and the entries that `next` gives. It reads
    /// none of the source's.
    pub(super) fn copy_from(&mut self, source: &Trie<K, V, M>, mut next: impl FnMut() -> (K, V)) {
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
                (Kind::Leaf(leaf), Kind::Leaf(twin)) => {
                    (0..leaf.len()).for_each(|index| twin.push(leaf.label(index), next()));
                }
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
