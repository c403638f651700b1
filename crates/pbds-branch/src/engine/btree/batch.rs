//! Many searches at once, in lockstep, so that each one's memory loads while the others are at work.
//!
//! That makes the number of cache lines the limit, not their latency. So where a single search fetches a
//! whole node at once, these fetch only the lines that they turn out to need.

use core::cmp::Ordering;
use core::hint::select_unpredictable;

use pbds_core::internal::prefetch;

use super::search::{Descent, FoundIn, settle};
use super::{BTree, Node};
use crate::engine::{BATCH, is_tracked};

/// The searches that are still under way, by their numbers.
type Lanes<K, V, M, const W: usize> = [Option<Descent<K, V, M, W>>];

/// The indices `base..=base + width` of a leaf, among which a search will end.
#[derive(Clone, Copy, Default)]
struct Window {
    base: usize,
    width: usize,
}

impl Window {
    fn middle(self) -> usize {
        self.base + self.width / 2
    }

    /// Keeps the half that the answer about the middle leaves. It stays within its former self.
    #[inline(always)]
    fn halve(&mut self, middle_is_before: bool) {
        self.base = select_unpredictable(middle_is_before, self.base + self.width.div_ceil(2), self.base);
        self.width /= 2;
    }
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    /// The first key to compare in a leaf. Every leaf but a root has it, so it can load beside the length.
    const PIVOT: usize = Node::<K, V, M, W>::MIN - 1;

    #[inline(always)]
    pub(super) fn find_many<const RANK: bool>(
        &self,
        count: usize,
        mut probe: impl FnMut(usize, &K) -> Ordering,
        mut report: impl FnMut(usize, FoundIn<K, V, M, W>),
    ) {
        if self.height == 0 {
            return (0..count).for_each(|lane| report(lane, self.seek::<RANK>(|key| probe(lane, key))));
        }
        // SAFETY: the root is an inner node.
        unsafe {
            if count == 2 {
                self.find_two::<RANK>(probe, report)
            } else {
                self.find_in_stages::<RANK>(count, probe, report)
            }
        }
    }

    /// Two searches, as for the ends of a range. Two wait on latency still, so they fetch whole nodes.
    ///
    /// # Safety
    /// The root is an inner node.
    #[inline(always)]
    unsafe fn find_two<const RANK: bool>(
        &self,
        mut probe: impl FnMut(usize, &K) -> Ordering,
        mut report: impl FnMut(usize, FoundIn<K, V, M, W>),
    ) {
        // SAFETY: every descent that is still under way is at a live node, both of the same height.
        unsafe {
            let mut lanes = [(); 2].map(|()| Some(Descent { at: self.top(), rank: 0 }));
            for _ in 0..self.height {
                for (lane, slot) in lanes.iter_mut().enumerate() {
                    let Some(descent) = slot else { continue };
                    if let Some(found) = descent.inner::<RANK>(&mut |key| probe(lane, key)) {
                        report(lane, found);
                        *slot = None;
                    } else {
                        descent.go_down::<RANK>();
                        descent.prefetch();
                        // Where there is metadata, the ends of a range are usually sought for a fold.
                        if is_tracked::<M>() && descent.at.height == 1 {
                            descent.at.node.prefetch_fold(1);
                        }
                    }
                }
            }
            for (lane, slot) in lanes.iter().enumerate() {
                if let Some(descent) = slot {
                    report(lane, descent.arrive(descent.at.node.search(&mut |key| probe(lane, key))));
                }
            }
        }
    }

    /// # Safety
    /// The root is an inner node.
    #[inline]
    unsafe fn find_in_stages<const RANK: bool>(
        &self,
        count: usize,
        mut probe: impl FnMut(usize, &K) -> Ordering,
        mut report: impl FnMut(usize, FoundIn<K, V, M, W>),
    ) {
        // SAFETY: every descent that is still under way is at a live node, all of the same height.
        unsafe {
            let mut lanes = [(); BATCH].map(|()| Some(Descent { at: self.top(), rank: 0 }));
            let lanes = &mut lanes[..count];
            for height in (1..=self.height).rev() {
                // The higher levels are small enough to stay in the cache.
                let cached = height > 2;
                for (lane, slot) in lanes.iter_mut().enumerate() {
                    let Some(descent) = slot else { continue };
                    if let Some(found) = descent.inner::<RANK>(&mut |key| probe(lane, key)) {
                        report(lane, found);
                        *slot = None;
                    } else if cached {
                        descent.go_down::<RANK>();
                    } else {
                        descent.at.node.prefetch_child::<RANK>(descent.at.index);
                    }
                }
                for descent in lanes.iter_mut().flatten().filter(|_| !cached) {
                    descent.go_down::<RANK>();
                    if height > 1 {
                        descent.at.node.prefetch_keys();
                    } else {
                        [0, Self::PIVOT]
                            .into_iter()
                            .for_each(|index| prefetch(descent.at.node.key(index).as_ptr()));
                    }
                }
            }
            Self::search_leaves(lanes, probe, report);
        }
    }

    /// # Safety
    /// Every descent is at a live leaf that is not the root.
    #[inline(always)]
    unsafe fn search_leaves(
        lanes: &Lanes<K, V, M, W>,
        mut probe: impl FnMut(usize, &K) -> Ordering,
        mut report: impl FnMut(usize, FoundIn<K, V, M, W>),
    ) {
        let live = || lanes.iter().enumerate().filter_map(|(lane, slot)| Some((lane, slot.as_ref()?)));
        let mut windows = [Window::default(); BATCH];
        // SAFETY: a window never passes the length of its leaf, and an index is clamped before it is read.
        unsafe {
            let mut compare = |lane: usize, leaf: Node<K, V, M, W>, index: usize| {
                probe(lane, leaf.key(index.min(leaf.len() - 1)).as_ref())
            };
            for (lane, &Descent { at, .. }) in live() {
                let below = Window { base: 0, width: Self::PIVOT };
                let above = Window { base: Self::PIVOT + 1, width: at.node.len() - Self::PIVOT - 1 };
                windows[lane] =
                    select_unpredictable(compare(lane, at.node, Self::PIVOT).is_lt(), above, below);
                prefetch(at.node.key(windows[lane].middle()).as_ptr());
            }
            for (lane, &Descent { at, .. }) in live() {
                let window = &mut windows[lane];
                window.halve(compare(lane, at.node, window.middle()).is_lt());
                for index in [window.base, window.middle(), window.base + window.width] {
                    prefetch(at.node.key(index).as_ptr());
                }
            }
            for (lane, descent) in live() {
                let (leaf, mut window) = (descent.at.node, windows[lane]);
                for _ in 1..Node::<K, V, M, W>::DIGIT_BITS {
                    window.halve(compare(lane, leaf, window.middle()).is_lt());
                }
                report(
                    lane,
                    descent.arrive(settle(window.base, leaf.len(), |index| compare(lane, leaf, index))),
                );
            }
        }
    }
}
