//! Cutting a trie along the path to an entry.
#![allow(unsafe_code)]

use core::iter::successors;
use core::ops::Range;

use pbds_core::allocator::Allocator;

use super::Trie;
use super::node::{Branch, Kind, Leaf, Node, Scaffold, needed};
use crate::engine::Engine;
use crate::policy::access::KeyAccess;

impl<K, V, M> Trie<K, V, M> {
    /// # Safety
    /// As for [`Engine::split`].
    pub(super) unsafe fn split_and_tidy(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: the caller's promise. Each node is in its trie, and both have the blocks of `alloc`.
        unsafe {
            let (ours, theirs) = self.part_at(rank, high, alloc);
            self.tidy_path(ours, alloc);
            high.tidy_path(theirs, alloc);
        }
    }

    /// Two splits and a join, with the tidying left to the end. Until then the outer parts have the same
    /// branches along their seam, so the join reads no key.
    ///
    /// # Safety
    /// As for `Locate::cut_out`.
    pub(super) unsafe fn excise(
        &mut self,
        ranks: Range<usize>,
        [middle, high]: [&mut Self; 2],
        alloc: &impl Allocator,
    ) {
        /// Stands in for the policy, which only a trie that it has lied to would ask.
        struct Mute;

        impl<K> KeyAccess<K> for Mute {
            fn len(&self, _: &K) -> usize {
                0
            }

            fn symbol(&self, _: &K, _: usize) -> u8 {
                0
            }
        }

        // SAFETY: the caller's promise, by which no part is empty and every rank is in range.
        unsafe {
            self.part_at(ranks.end, high, alloc);
            self.part_at(ranks.start, middle, alloc);
            self.join(high, &Mute, alloc);
            for (trie, ends) in [(self, [ranks.start - 1, ranks.start]), (middle, [0, ranks.len() - 1])] {
                for rank in ends {
                    trie.tidy_path(trie.select(rank).leaf.node(), alloc);
                }
            }
        }
    }

    /// Moves the entries from `rank` on into `high`, and returns the lowest node of each side of the cut.
    ///
    /// # Safety
    /// As for [`Engine::split`].
    unsafe fn part_at(
        &mut self,
        rank: usize,
        high: &mut Self,
        alloc: &impl Allocator,
    ) -> (Node<K, V, M>, Node<K, V, M>) {
        // SAFETY: the caller's promise.
        let pos = unsafe { self.select(rank) };
        // The lowest node that has entries on both sides, and the first of its parts that leaves.
        let (mut bottom, mut at) = (pos.leaf.node(), pos.index);
        while at == 0 {
            (bottom, at) = (bottom.parent().expect("an entry comes before").node(), bottom.slot());
        }
        let path = || successors(Some(bottom), |node| node.parent().map(Branch::node));

        // Every node from there up gets a twin. Nothing moves until all of them exist.
        let bottom_twin = match bottom.kind() {
            Kind::Leaf(leaf) => needed(Leaf::new(leaf.len() - at, alloc)).node(),
            Kind::Branch(branch) => needed(branch.twin(branch.len() - at, 0, alloc)).node(),
        };
        let (mut scaffold, mut twin) = (Scaffold::new(alloc), bottom_twin);
        for node in path() {
            // SAFETY: `twin` is new, and so is all below it.
            unsafe { scaffold.hold(twin) };
            if let Some(parent) = node.parent() {
                let above = needed(parent.twin(parent.len() - node.slot(), 0, alloc));
                above.insert(0, 0, twin, 0);
                twin = above.node();
            }
        }
        high.root = scaffold.finish();

        let twins = successors(Some(bottom_twin), |twin: &Node<K, V, M>| twin.parent().map(Branch::node));
        let mut moved = 0;
        for (node, twin) in path().zip(twins) {
            match (node.kind(), twin.kind()) {
                (Kind::Leaf(leaf), Kind::Leaf(twin)) => {
                    twin.take_from(leaf, at);
                    moved = twin.len();
                }
                (Kind::Branch(branch), Kind::Branch(twin)) => {
                    if node != bottom {
                        branch.counts()[at - 1].update(|count| count - moved);
                        twin.counts()[0].set(moved);
                    }
                    twin.take_from(branch, at);
                    moved = twin.count_before(twin.len());
                }
                _ => unreachable!("twins are of one kind"),
            }
            at = node.slot() + 1;
        }
        bottom.invalidate();
        (self.len, high.len) = (self.len - moved, moved);
        (bottom, bottom_twin)
    }
}
