//! The binomial heap on a redundant counter (after Clancy and Knuth): a rank may have two roots, so a push
//! makes one link instead of a whole chain of carries.
//!
//! Between any two ranks with two roots there is a rank with none. A push links the lowest pair and then
//! adds its node, which keeps that true; so does a removal, which lowers the lowest digit.

use super::binomial::{Binomial, twin};
use super::node::{Link, Node, Prev, chain};
use super::shape::{Items, Shape};

pub struct RcBinomial {
    trees: Binomial,
    /// Bit `r` is set if rank `r` has two roots.
    doubled: u64,
    /// The first root of the pair of rank `r`, at `r / 2`: neighbouring ranks are never both doubled.
    pairs: [Link; 32],
}

impl RcBinomial {
    /// Records `root` if it is the first of a pair.
    #[inline]
    fn note(&mut self, root: Node) {
        if twin(root).is_some() {
            self.doubled |= 1 << root.rank.get();
            self.pairs[usize::from(root.rank.get() / 2)] = Some(root);
        }
    }

    /// Finds the pairs again, after roots have been replaced.
    #[inline]
    fn recount(&mut self) {
        self.doubled = 0;
        chain(self.trees.roots()).for_each(|root| self.note(root));
    }

    /// Finds the pairs again after a removal, which makes none.
    #[inline]
    fn recount_if_any(&mut self) {
        if self.doubled != 0 {
            self.recount();
        }
    }
}

impl Shape for RcBinomial {
    const EMPTY: Self = Self { trees: Binomial::EMPTY, doubled: 0, pairs: [None; 32] };
    const PREV: Prev = Binomial::PREV;

    #[inline]
    fn top(&self) -> Link {
        self.trees.top()
    }

    fn roots(&self) -> Link {
        self.trees.roots()
    }

    fn from_copy(roots: Link, top: Link) -> Self {
        let mut copy = Self { trees: Binomial::from_copy(roots, top), ..Self::EMPTY };
        copy.recount();
        copy
    }

    #[inline]
    fn insert(&mut self, node: Node, leads: bool, items: &mut impl Items) {
        if self.doubled != 0 {
            let root = self.pairs[self.doubled.trailing_zeros() as usize / 2];
            let (root, twin) =
                root.and_then(|root| Some((root, root.next.get()?))).expect("a pair is on record");
            self.doubled &= self.doubled - 1;
            let tree = self.trees.carry(root, twin, items);
            self.note(tree);
        }
        self.trees.prepend(node, leads);
        self.note(node);
    }

    #[inline]
    fn remove_top(&mut self, top: Node, items: &mut impl Items) {
        self.trees.remove_top(top, items);
        self.recount_if_any();
    }

    fn remove(&mut self, node: Node, items: &mut impl Items) -> Node {
        let node = self.trees.remove(node, items);
        self.recount_if_any();
        node
    }

    #[inline]
    fn raise(&mut self, node: Node, items: &mut impl Items) {
        self.trees.raise(node, items);
    }

    fn meld(&mut self, other: Self, items: &mut impl Items) {
        self.trees.meld(other.trees, items);
        self.doubled = 0;
    }

    #[cfg(test)]
    fn check(&self) {
        let (ranks, mut awaits_zero) = (self.trees.check_trees(), false);
        for rank in 0..64 {
            let digit = ranks.iter().filter(|r| **r == rank).count();
            assert!(digit < 2 || (digit == 2 && !awaits_zero), "the counter is not regular: {ranks:?}");
            assert_eq!(self.doubled >> rank & 1 == 1, digit == 2);
            let first = chain(self.roots()).find(|root| root.rank.get() == rank);
            assert!(digit < 2 || self.pairs[usize::from(rank / 2)] == first);
            awaits_zero = digit == 2 || (awaits_zero && digit == 1);
        }
    }
}
