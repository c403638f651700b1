//! Descents, by key and by rank.

use core::cmp::Ordering;
use core::hint::{cold_path, select_unpredictable};
use core::mem::needs_drop;

use super::{BTree, Node, Pos};
use crate::engine::Found;

pub type FoundIn<K, V, M, const W: usize> = Found<Pos<K, V, M, W>, Pos<K, V, M, W>>;

/// A search with branches halves a wide node, scans the keys that are this far apart, and then those between.
/// The processor guesses right until the end of a scan, and so loads what the keys point to all at once.
const STRIDE: usize = 4;

/// Whether comparing two keys probably reads nothing else. Such keys are searched without branches. For
/// the others a guessed branch is worth more, since it starts the next key's cache miss early. A niche in
/// a key of a word or more usually means a pointer.
const fn is_self_contained<K>() -> bool {
    let may_point = size_of::<K>() >= size_of::<usize>() && size_of::<Option<K>>() == size_of::<K>();
    !needs_drop::<K>() && !may_point && size_of::<K>() <= 32
}

/// [`Node::partition`] for a `len` in `unit..4 * unit`, where `unit` is a constant power of two.
///
/// A search is as slow as its chain of dependent loads, so each round asks three independent questions.
#[inline(always)]
fn partition_by_quarters(len: usize, mut unit: usize, mut before: impl FnMut(usize) -> bool) -> usize {
    // The answer is in `base..base + unit`. In the first round the last windows overlap, so as to end at `len`.
    let (mut base, last) = (0, len + 1 - unit);
    for start in [unit.min(last), (2 * unit).min(last), last] {
        base = select_unpredictable(before(start - 1), start, base);
    }
    while unit >= 4 {
        unit /= 4;
        let window = base;
        for start in [window + unit, window + 2 * unit, window + 3 * unit] {
            base = select_unpredictable(before(start - 1), start, base);
        }
    }
    if unit == 2 { base + usize::from(before(base)) } else { base }
}

/// Tests the key at a partition point, which is at most `len`, for equality. `len` is not 0. A hit is
/// below `len`, whatever `compare` answers.
#[inline(always)]
pub fn settle(index: usize, len: usize, compare: impl FnOnce(usize) -> Ordering) -> (usize, bool) {
    let nearest = index.min(len - 1);
    let hit = compare(nearest).is_eq();
    (if hit { nearest } else { index }, hit)
}

impl<K, V, M, const W: usize> Node<K, V, M, W> {
    /// The first index in `0..=len` that `before` does not accept, found without a branch on its
    /// answers. Whatever they are, it is asked only about indices below `len`, which is not 0.
    #[inline(always)]
    fn partition(len: usize, before: impl FnMut(usize) -> bool) -> usize {
        let (quarter, sixteenth) = (Self::FAN / 4, (Self::FAN / 16).max(1));
        if len >= quarter {
            partition_by_quarters(len, quarter, before)
        } else if len >= sixteenth {
            partition_by_quarters(len, sixteenth, before)
        } else {
            partition_by_quarters(len, 1, before)
        }
    }

    /// The index of the key that `probe` seeks, and whether it is there; if not, that of its gap.
    ///
    /// # Safety
    /// The node is live and not empty.
    #[inline(always)]
    pub unsafe fn search(self, probe: &mut impl FnMut(&K) -> Ordering) -> (usize, bool) {
        // SAFETY: only indices below the length are compared, whatever `probe` answers.
        let (len, mut compare) = unsafe { (self.len(), |index| probe(self.key(index).as_ref())) };
        if const { is_self_contained::<K>() } {
            return settle(Self::partition(len, |index| compare(index).is_lt()), len, compare);
        }
        let (mut low, mut high) = (0, len);
        if Self::FAN > 8 * STRIDE && len >= 8 * STRIDE {
            match compare(len / 2) {
                Ordering::Less => low = len / 2 + 1,
                Ordering::Greater => high = len / 2,
                Ordering::Equal => return (len / 2, true),
            }
        }
        while low + STRIDE <= high {
            match compare(low + STRIDE - 1) {
                Ordering::Less => low += STRIDE,
                Ordering::Greater => break,
                Ordering::Equal => return (low + STRIDE - 1, true),
            }
        }
        high = high.min(low + STRIDE - 1);
        for index in low..high {
            let order = compare(index);
            if order.is_ge() {
                return (index, order.is_eq());
            }
        }
        (high, false)
    }

    /// The last child that starts at or before `rank`.
    ///
    /// # Safety
    /// The node is a live inner one that is not empty, and `rank <= size`, the size of its subtree.
    #[inline(always)]
    pub unsafe fn child_at(self, rank: usize, size: usize) -> Child {
        // SAFETY: the starts `0..=len + 1` are initialised.
        unsafe {
            let (len, reached) = (self.len(), |index: usize| self.start(index) <= rank);
            let child = |index| Child { index, start: self.start(index), size: self.child_size(index) };
            if len >= 3 {
                // Children are of much the same size, so the answer is nearly always among four around the
                // proportional one. Those take two cache lines, where a search takes five.
                let halves = (rank as u64).wrapping_mul(2 * len as u64 + 2) / (size as u64 | 1);
                let first = (halves.saturating_sub(3) / 2).min(len as u64 - 3) as usize;
                self.prefetch_child::<false>(first + 1);
                let pair = select_unpredictable(reached(first + 2), first + 2, first);
                let guess = child(pair + usize::from(reached(pair + 1)));
                if rank.wrapping_sub(guess.start) <= guess.size {
                    return guess;
                }
                cold_path();
            }
            child(Self::partition(len, |index| reached(index + 1)))
        }
    }
}

/// A child, with the rank of its first entry in its parent's subtree, and the size of its own.
#[derive(Clone, Copy)]
pub struct Child {
    pub index: usize,
    pub start: usize,
    pub size: usize,
}

/// A search under way.
pub struct Descent<K, V, M, const W: usize> {
    pub at: Pos<K, V, M, W>,
    pub rank: usize,
}

impl<K, V, M, const W: usize> Descent<K, V, M, W> {
    /// Searches an inner node, and reports the key if it is there.
    ///
    /// # Safety
    /// The descent is at a live inner node.
    #[inline(always)]
    pub unsafe fn inner<const RANK: bool>(
        &mut self,
        probe: &mut impl FnMut(&K) -> Ordering,
    ) -> Option<FoundIn<K, V, M, W>> {
        // SAFETY: an inner node has an entry, and a start after each.
        unsafe {
            let (index, hit) = self.at.node.search(probe);
            self.at.index = index;
            hit.then(|| {
                let rank = if RANK { self.rank + self.at.node.start(index + 1) - 1 } else { 0 };
                Found { place: Ok(self.at), rank }
            })
        }
    }

    /// # Safety
    /// `inner` has just missed.
    #[inline(always)]
    pub unsafe fn go_down<const RANK: bool>(&mut self) {
        // SAFETY: an inner node has a child and a start for every index of a search.
        unsafe {
            if RANK {
                self.rank += self.at.node.start(self.at.index);
            }
            self.at = self.at.down();
        }
    }

    /// Starts to load all that the next step may read.
    #[inline(always)]
    pub fn prefetch(&self) {
        self.at.node.prefetch_keys();
        if self.at.height == 1 {
            self.at.node.prefetch_children();
        } else if self.at.height == 0 && size_of::<V>() <= 512 / Node::<K, V, M, W>::FAN {
            // A hit reads one value, and a change moves many.
            self.at.node.prefetch_values();
        }
    }

    /// The end of a descent that has reached a leaf, and searched it.
    #[inline(always)]
    pub fn arrive(&self, (index, hit): (usize, bool)) -> FoundIn<K, V, M, W> {
        let pos = Pos { index, height: 0, ..self.at };
        Found { place: if hit { Ok(pos) } else { Err(pos) }, rank: self.rank + index }
    }
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    #[inline(always)]
    pub(super) fn seek<const RANK: bool>(
        &self,
        mut probe: impl FnMut(&K) -> Ordering,
    ) -> FoundIn<K, V, M, W> {
        if self.len == 0 {
            return Found { place: Err(Pos::NOWHERE), rank: 0 };
        }
        // SAFETY: no node of a tree with entries is empty.
        unsafe {
            let mut descent = Descent { at: self.top(), rank: 0 };
            while descent.at.height > 0 {
                if let Some(found) = descent.inner::<RANK>(&mut probe) {
                    return found;
                }
                descent.go_down::<RANK>();
                descent.prefetch();
            }
            descent.arrive(descent.at.node.search(&mut probe))
        }
    }

    /// The entry of `rank` or, if not `ENTRY`, the gap in a leaf that has `rank` entries before it.
    ///
    /// # Safety
    /// `rank < self.len`.
    #[inline]
    pub(super) unsafe fn descend_to<const ENTRY: bool>(&self, mut rank: usize) -> Pos<K, V, M, W> {
        // SAFETY: the starts are exact, so `rank` stays within the subtree.
        unsafe {
            let (mut at, mut size) = (self.top(), self.len);
            while at.height > 0 {
                // The first entry is asked for often, and needs no search.
                if rank > 0 {
                    let child = at.node.child_at(rank, size);
                    (at.index, rank, size) = (child.index, rank - child.start, child.size);
                    if ENTRY && rank == size {
                        return at;
                    }
                }
                at = at.down();
            }
            Pos { index: rank, ..at }
        }
    }
}
