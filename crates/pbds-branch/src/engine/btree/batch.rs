//! Many searches at once, in lockstep, so that each one's memory loads while the others are at work.
//!
//! That makes the number of cache lines the limit, not their latency. So where a single search fetches a
//! whole node at once, these fetch only the lines that they turn out to need.

use core::cmp::Ordering;
use core::hint::select_unpredictable;

use pbds_core::internal::arch::prefetch;

use super::path::{Pos, prefetch_bytes, prefetch_fold};
use super::search::Descent;
use super::typed::Typed;
use crate::engine::{BATCH, Found, is_tracked};

/// The searches that are still under way, by their numbers. All are at the same height.
type Lanes<'a, K, V, M, const W: usize> = [Option<Descent<'a, K, V, M, W>>];

/// The indices `base..=base + width` of a leaf, among which a search will end.
#[derive(Clone, Copy, Default)]
struct Window {
    base: usize,
    width: usize,
}

impl Window {
    #[inline(always)]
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

/// Two searches from a root of this `height`, as for the ends of a range. Two wait on latency still, so they
/// fetch whole nodes.
#[inline(always)]
pub fn find_two<const RANK: bool, K, V, M, const W: usize>(
    mut lanes: [Option<Descent<K, V, M, W>>; 2],
    height: usize,
    mut probe: impl FnMut(usize, &K) -> Ordering,
    mut report: impl FnMut(usize, Found<Pos, Pos>),
) {
    for height in (0..height + 1).rev() {
        for (lane, slot) in lanes.iter_mut().enumerate() {
            let Some(descent) = slot else { continue };
            let (index, hit) = descent.search(&mut |key| probe(lane, key));
            let Some(branch) = descent.at().branch().filter(|_| !hit) else {
                report(lane, descent.arrive::<RANK>((index, hit)));
                *slot = None;
                continue;
            };
            descent.go_down::<RANK>(&branch, index);
            descent.prefetch(height - 1);
            // Where there is metadata, the ends of a range are usually sought for a fold.
            if is_tracked::<M>() && height == 2 {
                prefetch_fold(descent.at().node(), 1, Typed::<K, V, M, W>::SHAPE);
            }
        }
    }
}

/// Any number of searches from a root of this `height`, which is not 0.
#[inline]
pub fn find_in_stages<const RANK: bool, K, V, M, const W: usize>(
    lanes: &mut Lanes<K, V, M, W>,
    height: usize,
    mut probe: impl FnMut(usize, &K) -> Ordering,
    mut report: impl FnMut(usize, Found<Pos, Pos>),
) {
    let (shape, mut taken) = (Typed::<K, V, M, W>::SHAPE, [0; BATCH]);
    for height in (1..height + 1).rev() {
        // The higher levels are small enough to stay in the cache.
        let cached = height > 2;
        for (lane, (slot, taken)) in lanes.iter_mut().zip(&mut taken).enumerate() {
            let Some(descent) = slot else { continue };
            let (index, hit) = descent.search(&mut |key| probe(lane, key));
            match descent.at().branch().filter(|_| !hit) {
                Some(branch) if cached => descent.go_down::<RANK>(&branch, index),
                Some(branch) => {
                    *taken = index;
                    prefetch(branch.inner().link_address(index));
                    if RANK {
                        branch.inner().counts().prefetch(index);
                    }
                }
                None => {
                    report(lane, descent.arrive::<RANK>((index, hit)));
                    *slot = None;
                }
            }
        }
        for (slot, &index) in lanes.iter_mut().zip(&taken).filter(|_| !cached) {
            let Some((branch, descent)) =
                slot.as_mut().and_then(|descent| Some((descent.at().branch()?, descent)))
            else {
                continue;
            };
            descent.go_down::<RANK>(&branch, index);
            if height > 1 {
                descent.prefetch_keys();
            } else {
                prefetch_bytes(descent.at().node(), 0, 1);
                prefetch_bytes(
                    descent.at().node(),
                    (shape.keys + (shape.least - 1) * shape.key).cast_signed(),
                    1,
                );
            }
        }
    }
    search_leaves(lanes, probe, report);
}

/// Ends searches that are at leaves, none of which is the root.
#[inline(always)]
fn search_leaves<K, V, M, const W: usize>(
    lanes: &Lanes<K, V, M, W>,
    mut probe: impl FnMut(usize, &K) -> Ordering,
    mut report: impl FnMut(usize, Found<Pos, Pos>),
) {
    // The first key to compare. Every such leaf has it, so it can load beside the length.
    let (pivot, bits) = (Typed::<K, V, M, W>::SHAPE.least - 1, Typed::<K, V, M, W>::SHAPE.bits);
    let live = || lanes.iter().enumerate().filter_map(|(lane, slot)| Some((lane, slot.as_ref()?)));
    let mut windows = [Window::default(); BATCH];
    let mut compare = |lane: usize, keys: &[K], index: usize| probe(lane, &keys[index.min(keys.len() - 1)]);
    for (lane, descent) in live() {
        let keys = descent.at().keys();
        let below = Window { base: 0, width: pivot };
        let above = Window { base: pivot + 1, width: keys.len() - pivot - 1 };
        windows[lane] = select_unpredictable(compare(lane, keys, pivot).is_lt(), above, below);
        prefetch(keys.as_ptr().wrapping_add(windows[lane].middle()));
    }
    for (lane, descent) in live() {
        let (keys, window) = (descent.at().keys(), &mut windows[lane]);
        window.halve(compare(lane, keys, window.middle()).is_lt());
        for index in [window.base, window.middle(), window.base + window.width] {
            prefetch(keys.as_ptr().wrapping_add(index));
        }
    }
    for (lane, descent) in live() {
        let (keys, mut window) = (descent.at().keys(), windows[lane]);
        for _ in 1..bits {
            window.halve(compare(lane, keys, window.middle()).is_lt());
        }
        // A hit is below the length, whatever `probe` answers.
        let hit = compare(lane, keys, window.base).is_eq();
        let index = if hit { window.base.min(keys.len() - 1) } else { window.base };
        report(lane, descent.arrive::<false>((index, hit)));
    }
}
