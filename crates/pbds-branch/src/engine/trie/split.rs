//! Cutting a trie along the path to an entry.
#![allow(unsafe_code)]

use core::ops::Range;

use pbds_core::allocator::Allocator;

use super::node::{Branch, Edit, Kind, Leaf, Node, Scaffold, needed};
use super::root::Editor;
use crate::policy::access::KeyAccess;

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

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// Moves the entries from `rank` on, which are some but not all, into `high`, which is empty.
    ///
    /// # Safety
    /// The two have one allocator, and no handle is used again.
    pub(super) unsafe fn split(&mut self, rank: usize, high: &mut Self) {
        // SAFETY: the allocator is shared, and each node is the only handle into its trie.
        unsafe {
            let [ours, theirs] = self.part_at(rank, high);
            self.tidy_path(ours);
            high.tidy_path(theirs);
        }
    }

    /// Moves the entries at `ranks`, which touch neither end, into `middle`, with `high` as scratch.
    ///
    /// It is two splits and a join, with the tidying left to the end. Until then the outer parts have the same
    /// branches along their seam, so the join reads no key.
    ///
    /// # Safety
    /// The three have one allocator, and no handle is used again.
    pub(super) unsafe fn excise(&mut self, ranks: Range<usize>, [middle, high]: [&mut Self; 2]) {
        // SAFETY: the allocator is shared, and each step starts from the roots.
        unsafe {
            self.part_at(ranks.end, high);
            self.part_at(ranks.start, middle);
            self.join(high, &Mute);
            for (trie, ends) in [(self, [ranks.start - 1, ranks.start]), (middle, [0, ranks.len() - 1])] {
                for rank in ends {
                    trie.tidy_path(*trie.nth(rank).0);
                }
            }
        }
    }

    /// Moves the entries from `rank` on into `high`, and returns the lowest node of each side of the cut.
    ///
    /// # Safety
    /// The two have one allocator.
    unsafe fn part_at(&mut self, rank: usize, high: &mut Self) -> [Node<Edit<'t, K, V, M>>; 2] {
        let ((leaf, mut at), alloc) = (self.nth(rank), self.alloc);
        // The lowest node that has entries on both sides, and the first of its parts that leaves.
        let mut bottom = *leaf;
        while at == 0 {
            (bottom, at) = (*bottom.parent().expect("an entry comes before"), bottom.slot());
        }

        // Every node from there up gets a twin. Nothing moves until all of them exist.
        let twin_of = |branch: Branch<Edit<'t, K, V, M>>, from: usize| {
            needed(Branch::with_edge(branch.edge(), (branch.len() - from, 0), alloc))
        };
        let bottom_twin = match bottom.kind() {
            Kind::Leaf(leaf) => *needed(Leaf::new(leaf.len() - at, alloc)),
            Kind::Branch(branch) => *twin_of(branch, at),
        };
        let (mut scaffold, mut twin) = (Scaffold::new(alloc), bottom_twin);
        for node in bottom.path() {
            // SAFETY: `twin` is new, and so is all below it.
            unsafe { scaffold.hold(twin) };
            if let Some(parent) = node.parent() {
                let above = twin_of(parent, node.slot());
                above.insert(0, 0, twin, 0);
                twin = *above;
            }
        }
        let their_root = scaffold.finish();

        let mut moved = 0;
        for (node, twin) in bottom.path().zip(bottom_twin.path()) {
            match (node.kind(), twin.kind()) {
                (Kind::Leaf(leaf), Kind::Leaf(twin)) => {
                    twin.take_from(leaf, at);
                    moved = twin.len();
                }
                (Kind::Branch(branch), Kind::Branch(twin)) => {
                    if node != bottom {
                        branch.set_count(at - 1, branch.count(at - 1) - moved);
                        twin.set_count(0, moved);
                    }
                    twin.take_from(branch, at);
                    moved = twin.count_before(twin.len());
                }
                _ => unreachable!("twins are of one kind"),
            }
            at = node.slot() + 1;
        }
        bottom.invalidate();
        self.set_root(self.root(), self.len() - moved);
        high.set_root(their_root, moved);
        [bottom, bottom_twin]
    }
}
