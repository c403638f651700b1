//! Copying the shape of a trie around new entries.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::Trie;
use super::node::{Branch, Kind, Leaf, Scaffold, needed};

impl<K, V, M> Trie<K, V, M> {
    /// A trie of the same shape, with the entries that `next` gives. It reads none of this trie's.
    pub(super) fn copy_with(&self, mut next: impl FnMut() -> (K, V), alloc: &impl Allocator) -> Self {
        let Some(mut node) = self.root else { return Self { root: None, len: 0 } };
        let mut scaffold = Scaffold::new(alloc);
        // The twin of the parent of `node`.
        let mut above: Option<Branch<K, V, M>> = None;
        loop {
            let twin = match node.kind() {
                Kind::Leaf(leaf) => needed(Leaf::new(leaf.len(), alloc)).node(),
                Kind::Branch(branch) => needed(branch.twin(branch.len(), 0, alloc)).node(),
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
                    (0..leaf.len()).for_each(|index| twin.insert(index, leaf.hint(index), next()));
                }
                _ => unreachable!("twins are of one kind"),
            }
            node = loop {
                let Some((parent, twin)) = node.parent().zip(above) else {
                    return Self { root: scaffold.finish(), len: self.len };
                };
                if node.slot() + 1 < parent.len() {
                    break parent.child(node.slot() + 1);
                }
                twin.reindex();
                (node, above) = (parent.node(), twin.parent());
            };
        }
    }
}
