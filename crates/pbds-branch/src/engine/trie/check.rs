//! The invariants of the trie, for the tests.

use std::vec;
use std::vec::Vec;

use super::node::{Kind, Leaf, Read};
use super::root::Trie;
use super::symbols::{Label, Symbols};
use crate::engine::is_tracked;
use crate::policy::access::KeyAccess;

impl<K, V, M> Trie<K, V, M> {
    /// What holds whatever the policy has answered.
    pub(super) fn check_shape(&self) {
        assert_eq!(self.top().is_none(), self.count() == 0);
        assert!(self.top().is_none_or(|root| root.parent().is_none()));
        let mut pending = Vec::from_iter(self.top());
        while let Some(node) = pending.pop() {
            assert!((1..=node.capacity()).contains(&node.len()));
            let Kind::Branch(branch) = node.kind() else {
                assert_eq!(self.count_under(node), node.len());
                continue;
            };
            assert_eq!(self.count_under(node), branch.count_before(branch.len()));
            assert!(branch.span() > 0 || branch.parent().is_none());
            assert_eq!(branch.head(), Symbols::of(branch.edge()).word(8));
            assert!([0, 127, 255].iter().all(|&symbol| branch.route(symbol) < branch.len()));
            for slot in 0..branch.len() {
                let child = branch.child(slot);
                assert!(child.parent().is_some_and(|parent| *parent == node) && child.slot() == slot);
                assert!(!is_tracked::<M>() || child.is_fresh() || !branch.is_fresh());
                pending.push(child);
            }
        }
    }

    /// What holds if the policy has been honest: edges, labels and routes agree with the keys. If nothing
    /// was interrupted either, `is_tidy` adds that paths are compressed and no node is sparse.
    pub fn check_symbols<X: KeyAccess<K>>(&self, access: &X, is_tidy: bool) {
        let mut pending = Vec::from_iter(self.top().map(|root| (root, vec![])));
        while let Some((node, mut path)) = pending.pop() {
            let routes_here = |symbol: Option<u8>| {
                node.parent()
                    .is_none_or(|parent| symbol.map_or(0, |symbol| parent.route(symbol)) == node.slot())
            };
            assert!(!is_tidy || node.capacity() <= 8.max(4 * node.len()));
            match node.kind() {
                Kind::Branch(branch) => {
                    assert!(routes_here(branch.edge().first().copied()));
                    assert!(!is_tidy || branch.len() > 1 || branch.child(0).as_leaf().is_some());
                    path.extend(branch.edge());
                    pending.extend((0..branch.len()).map(|slot| (branch.child(slot), path.clone())));
                }
                Kind::Leaf(leaf) => {
                    let key = |index| Symbols::new(access, leaf.key(index));
                    for index in 0..leaf.len() {
                        assert!(key(index).starts_with(Symbols::of(&path)));
                        let hint = key(index).skip(path.len()).hint(Leaf::<Read<K, V, M>>::WIDTH);
                        assert_eq!(leaf.label(index), Label { hint, tag: key(index).tag() });
                        assert!(routes_here(hint.first()));
                        assert!(index == 0 || key(index - 1).compare(key(index)).is_lt());
                    }
                }
            }
        }
    }

    /// The length of the root's edge and the number of its children, if it is a branch.
    pub fn root_branch(&self) -> Option<(usize, usize)> {
        let Kind::Branch(branch) = self.top()?.kind() else { return None };
        Some((branch.span(), branch.len()))
    }
}
