//! Finding a key where its place does not matter if it is absent.
//!
//! That is cheaper than a search in two ways. A leaf is searched by its tags, which lie beside its header. And
//! the descent compares no edge: a short path is checked at the end in one word, and a long one against the
//! stored key.

use core::borrow::Borrow;

use super::node::{Branch, Kind, Leaf, Node, Read};
use super::root::{Pos, Trie};
use super::symbols::Symbols;
use crate::policy::access::KeyAccess;

/// A descent that takes the edges on trust.
pub struct Probe<'t, 'k, K, V, M, X, Q: ?Sized> {
    pub node: Node<Read<'t, K, V, M>>,
    key: Symbols<'k, X, Q>,
    tag: u8,
    /// How many symbols lead to the parent of `node`.
    depth: usize,
    /// Those symbols, if they are at most eight.
    path: u64,
}

impl<'t, 'k, K: Borrow<Q>, V, M, X: KeyAccess<Q>, Q: ?Sized> Probe<'t, 'k, K, V, M, X, Q> {
    #[inline(always)]
    pub fn new(node: Node<Read<'t, K, V, M>>, key: Symbols<'k, X, Q>) -> Self {
        Self { node, key, tag: key.tag(), depth: 0, path: 0 }
    }

    /// Goes from `branch`, which is `node`, to the child that has the key if any has.
    #[inline(always)]
    pub fn step(&mut self, branch: Branch<Read<'t, K, V, M>>) {
        self.path |= branch.head().wrapping_shr((self.depth as u32).wrapping_mul(8));
        self.depth += branch.span();
        self.node = branch.child(self.key.get(self.depth).map_or(0, |symbol| branch.route(symbol)));
        self.node.prefetch(3);
    }

    /// A bit for each entry of `leaf` that may have the key.
    #[inline(always)]
    pub fn candidates(&self, leaf: Leaf<Read<'t, K, V, M>>) -> u64 {
        leaf.tagged(self.tag)
    }

    /// The one of `candidates` that has the key.
    #[inline(always)]
    pub fn arrive(
        &self,
        access: &X,
        leaf: Leaf<Read<'t, K, V, M>>,
        mut candidates: u64,
    ) -> Option<Pos<K, V, M>> {
        while candidates != 0 {
            let index = candidates.trailing_zeros() as usize;
            if self.is_at(access, leaf, index) {
                return Some(Pos::new(leaf, index));
            }
            candidates &= candidates - 1;
        }
        None
    }

    #[inline(always)]
    fn is_at(&self, access: &X, leaf: Leaf<Read<'t, K, V, M>>, index: usize) -> bool {
        if !Leaf::<Read<K, V, M>>::KEY_IS_NEAR {
            leaf.prefetch_entry(index);
            let hint = self.key.at(self.depth).hint(Leaf::<Read<K, V, M>>::WIDTH);
            if leaf.hint(index) != hint {
                return false;
            }
            if hint.is_whole() & (self.depth <= 8) {
                return self.depth <= self.key.len() && self.key.word(self.depth) == self.path;
            }
        }
        Symbols::new(access, leaf.key(index).borrow()).equals(self.key)
    }
}

impl<K, V, M> Trie<K, V, M> {
    /// `lines` is how much of the leaf to prefetch.
    #[inline(always)]
    pub(super) fn look_up<X: KeyAccess<Q>, Q: ?Sized>(
        &self,
        access: &X,
        key: &Q,
        lines: usize,
    ) -> Option<Pos<K, V, M>>
    where
        K: Borrow<Q>,
    {
        let mut probe = Probe::new(self.top()?, Symbols::new(access, key));
        loop {
            match probe.node.kind() {
                Kind::Branch(branch) => probe.step(branch),
                Kind::Leaf(leaf) => {
                    if leaf.parent().is_some() {
                        leaf.prefetch(lines);
                    }
                    return probe.arrive(access, leaf, probe.candidates(leaf));
                }
            }
        }
    }
}
