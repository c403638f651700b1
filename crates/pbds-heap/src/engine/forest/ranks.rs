//! Linking trees of equal rank until no two are alike: the addition of binary numbers.

use super::shape::{Items, Shape};
use crate::engine::pool::node::{Link, Node};

/// Links two roots of equal rank into a tree of the next rank.
#[inline(always)]
pub fn link_equals<'p, S: Shape<'p>>(a: Node<'p>, b: Node<'p>, items: &impl Items<'p>) -> Node<'p> {
    let rank = a.rank.get();
    debug_assert_eq!(rank, b.rank.get());
    let winner = items.link(a, b, S::PREV.is_kept(items.have_handles()));
    winner.rank.set(rank + 1);
    winner
}

/// At most one tree of each rank. A rank of 64 would take more nodes than an address space holds.
pub struct Ranks<'p> {
    trees: [Link<'p>; 64],
    occupied: u64,
}

impl<'p> Ranks<'p> {
    #[inline]
    pub fn new() -> Self {
        Self { trees: [None; 64], occupied: 0 }
    }

    #[inline]
    pub fn add<S: Shape<'p>>(&mut self, mut tree: Node<'p>, items: &impl Items<'p>) {
        let mut rank = usize::from(tree.rank.get());
        self.occupied += 1 << rank;
        while let Some(equal) = self.trees[rank].take() {
            tree = link_equals::<S>(equal, tree, items);
            rank += 1;
        }
        self.trees[rank] = Some(tree);
    }

    #[inline]
    pub fn take_smallest(&mut self) -> Link<'p> {
        let tree = self.trees.get_mut(self.occupied.trailing_zeros() as usize)?.take();
        self.occupied &= self.occupied - 1;
        tree
    }

    /// The trees, by rising rank.
    #[inline]
    pub fn trees(&self) -> impl Iterator<Item = Node<'p>> {
        let mut left = self.occupied;
        core::iter::from_fn(move || {
            let tree = *self.trees.get(left.trailing_zeros() as usize)?;
            left &= left - 1;
            tree
        })
    }
}
