//! The binomial heap on a redundant counter (after Clancy and Knuth): a rank may have two roots, so a push
//! makes one link instead of a whole chain of carries.
//!
//! Between any two ranks with two roots there is a rank with none. A push links the lowest pair and then
//! adds its node, which keeps that true; so does a removal, which lowers the lowest digit.
//!
//! The pairs form a stack that takes no memory. The second root of a pair needs no `prev` to find the
//! first, so it is marked, and its `prev` is the first root of the next pair.

use pbds_core::tags::RcBinomialHeapTag;

use super::binomial::{Binomial, twin};
use super::shape::{Items, Shape, Shaped};
use crate::engine::pool::node::{Link, Node, Prev, chain};

impl Shaped for RcBinomialHeapTag {
    type Shape<'p> = RcBinomial<'p>;
}

#[derive(Clone, Copy)]
pub struct RcBinomial<'p> {
    trees: Binomial<'p>,
    /// The first root of the pair of lowest rank.
    lowest: Link<'p>,
}

impl<'p> RcBinomial<'p> {
    /// Stacks `root` if it is the first of a pair, which is then the lowest.
    #[inline]
    fn note(&mut self, root: Node<'p>) {
        if let Some(twin) = twin(root) {
            twin.marked.set(true);
            twin.prev.set(self.lowest.replace(root));
        }
    }

    /// Takes the lowest pair off the stack.
    #[inline]
    fn unstack(&mut self) -> Option<(Node<'p>, Node<'p>)> {
        let root = self.lowest?;
        let twin = root.next.get()?;
        twin.marked.set(false);
        self.lowest = twin.prev.replace(Some(root));
        Some((root, twin))
    }

    /// Stacks every pair, where none is on the stack.
    fn restack(&mut self) {
        let mut below: Link<'p> = None;
        for (root, twin) in chain(self.trees.roots()).filter_map(|root| Some((root, twin(root)?))) {
            twin.marked.set(true);
            twin.prev.set(None);
            match below.replace(twin) {
                Some(below) => below.prev.set(Some(root)),
                None => self.lowest = Some(root),
            }
        }
    }

    /// Runs a removal, which makes no pair, on a plain list of roots.
    #[inline]
    fn unstacked<R>(&mut self, removal: impl FnOnce(&mut Binomial<'p>) -> R) -> R {
        let had_pairs = self.lowest.is_some();
        while self.unstack().is_some() {}
        let outcome = removal(&mut self.trees);
        if had_pairs {
            self.restack();
        }
        outcome
    }
}

impl<'p> Shape<'p> for RcBinomial<'p> {
    const EMPTY: Self = Self { trees: Binomial::EMPTY, lowest: None };
    const PREV: Prev = Binomial::PREV;

    #[inline]
    fn top(&self) -> Link<'p> {
        self.trees.top()
    }

    fn roots(&self) -> Link<'p> {
        self.trees.roots()
    }

    fn from_copy(roots: Link<'p>, top: Link<'p>) -> Self {
        let mut copy = Self { trees: Binomial::from_copy(roots, top), lowest: None };
        copy.restack();
        copy
    }

    #[inline]
    fn insert(&mut self, node: Node<'p>, leads: bool, items: &mut impl Items<'p>) {
        if let Some((root, twin)) = self.unstack() {
            let tree = self.trees.carry(root, twin, items);
            self.note(tree);
        }
        self.trees.prepend(node, leads);
        self.note(node);
    }

    #[inline]
    fn remove_top(&mut self, top: Node<'p>, items: &mut impl Items<'p>) {
        self.unstacked(|trees| trees.remove_top(top, items));
    }

    fn remove(&mut self, node: Node<'p>, items: &mut impl Items<'p>) -> Node<'p> {
        self.unstacked(|trees| trees.remove(node, items))
    }

    #[inline]
    fn raise(&mut self, node: Node<'p>, items: &mut impl Items<'p>) {
        self.trees.raise(node, items);
    }

    fn meld(&mut self, mut other: Self, items: &mut impl Items<'p>) {
        while self.unstack().or_else(|| other.unstack()).is_some() {}
        self.trees.meld(other.trees, items);
    }

    #[cfg(test)]
    fn check(&self) {
        let (ranks, mut awaits_zero, mut stacked) = (self.trees.check_trees(), false, self.lowest);
        for rank in 0..=ranks.last().copied().unwrap_or(0) {
            let roots: std::vec::Vec<_> =
                chain(self.roots()).filter(|root| root.rank.get() == rank).collect();
            let digit = roots.len();
            assert!(digit < 2 || (digit == 2 && !awaits_zero), "the counter is not regular: {ranks:?}");
            assert!(roots.iter().map(|root| root.marked.get()).eq([false, true].into_iter().take(digit)));
            if let [root, twin] = roots[..] {
                assert!(core::mem::replace(&mut stacked, twin.prev.get()) == Some(root));
            }
            awaits_zero = digit == 2 || (awaits_zero && digit == 1);
        }
        assert!(stacked.is_none());
    }
}
