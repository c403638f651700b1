//! Descents, by key and by rank.

use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::mem::needs_drop;

use super::{BTree, Node, Pos};
use crate::engine::{BATCH, Found};

type FoundIn<K, V, M, const W: usize> = Found<Pos<K, V, M, W>, Pos<K, V, M, W>>;

/// Whether comparing two keys probably reads nothing else. Such keys are searched without branches. For
/// the others a guessed branch is worth more, since it starts the next key's cache miss early. A niche in
/// a key of a word or more usually means a pointer.
const fn is_self_contained<K>() -> bool {
    let may_point = size_of::<K>() >= size_of::<usize>() && size_of::<Option<K>>() == size_of::<K>();
    !needs_drop::<K>() && !may_point && size_of::<K>() <= 32
}

impl<K, V, M, const W: usize> Node<K, V, M, W> {
    /// The first index in `0..=len` that `before` does not accept, found without a branch on its
    /// answers. Whatever they are, it is asked only about indices below `len`.
    #[inline(always)]
    fn partition(len: usize, mut before: impl FnMut(usize) -> bool) -> usize {
        // The answer is in `base..=base + width`. Two steps bring any ordinary length down to a fixed
        // width, with windows that may overlap, and the rest unroll.
        let quarter = Self::FAN / 4;
        let (mut base, mut width) = (0, len);
        if len >= quarter {
            for narrower in [len.min(2 * quarter - 1), quarter - 1] {
                base = select_unpredictable(before(base + width / 2), base + width - narrower, base);
                width = narrower;
            }
            for step in (0..quarter.ilog2()).rev().map(|bit| 1 << bit) {
                base = select_unpredictable(before(base + step - 1), base + step, base);
            }
        } else {
            while width > 0 {
                base = select_unpredictable(before(base + width / 2), base + width - width / 2, base);
                width /= 2;
            }
        }
        base
    }

    /// The index of the key that `probe` seeks, and whether it is there; if not, that of its gap.
    ///
    /// # Safety
    /// The node is live and not empty.
    #[inline(always)]
    unsafe fn search(self, probe: &mut impl FnMut(&K) -> Ordering) -> (usize, bool) {
        // SAFETY: only indices below the length are compared, whatever `probe` answers.
        let (len, mut compare) = unsafe { (self.len(), |index| probe(self.key(index).as_ref())) };
        if const { is_self_contained::<K>() } {
            let index = Self::partition(len, |index| compare(index).is_lt());
            return (index, compare(index.min(len - 1)).is_eq() & (index < len));
        }
        let (mut low, mut high) = (0, len);
        while low < high {
            let middle = (low + high) / 2;
            match compare(middle) {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => return (middle, true),
            }
        }
        (low, false)
    }

    /// The last child that starts at or before `rank`.
    ///
    /// # Safety
    /// The node is a live inner one.
    #[inline(always)]
    pub unsafe fn child_at(self, rank: usize) -> usize {
        // SAFETY: the starts `1..=len` are initialised.
        unsafe { Self::partition(self.len(), |index| self.start(index + 1) <= rank) }
    }
}

/// A search under way.
struct Descent<K, V, M, const W: usize> {
    at: Pos<K, V, M, W>,
    rank: usize,
}

impl<K, V, M, const W: usize> Descent<K, V, M, W> {
    /// Searches an inner node, and goes down unless the key is there.
    ///
    /// # Safety
    /// The descent is at a live inner node.
    #[inline(always)]
    unsafe fn inner<const RANK: bool>(
        &mut self,
        probe: &mut impl FnMut(&K) -> Ordering,
    ) -> Option<FoundIn<K, V, M, W>> {
        // SAFETY: an inner node has an entry, and a child and a start for every index of a search.
        unsafe {
            let (index, hit) = self.at.node.search(probe);
            self.at.index = index;
            if hit {
                let rank = if RANK { self.rank + self.at.node.start(index + 1) - 1 } else { 0 };
                return Some(Found { place: Ok(self.at), rank });
            }
            if RANK {
                self.rank += self.at.node.start(index);
            }
            self.at = self.at.down();
            self.at.node.prefetch_keys();
            if self.at.height == 1 {
                self.at.node.prefetch_children();
            }
            None
        }
    }

    /// # Safety
    /// The descent is at a live leaf that is not empty.
    #[inline(always)]
    unsafe fn leaf(&self, probe: &mut impl FnMut(&K) -> Ordering) -> FoundIn<K, V, M, W> {
        // SAFETY: the caller's promise.
        let (index, hit) = unsafe { self.at.node.search(probe) };
        let pos = Pos { index, height: 0, ..self.at };
        Found { place: if hit { Ok(pos) } else { Err(pos) }, rank: self.rank + index }
    }
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    const NOT_FOUND: FoundIn<K, V, M, W> = Found { place: Err(Pos::NOWHERE), rank: 0 };

    #[inline(always)]
    pub(super) fn find<const RANK: bool>(
        &self,
        mut probe: impl FnMut(&K) -> Ordering,
    ) -> FoundIn<K, V, M, W> {
        if self.len == 0 {
            return Self::NOT_FOUND;
        }
        // SAFETY: no node of a tree with entries is empty.
        unsafe {
            let mut descent = Descent { at: self.top(), rank: 0 };
            while descent.at.height > 0 {
                if let Some(found) = descent.inner::<RANK>(&mut probe) {
                    return found;
                }
            }
            descent.leaf(&mut probe)
        }
    }

    /// Takes all the searches down one level at a time, so that each one's next node loads while the
    /// others are at work.
    #[inline]
    pub(super) fn find_many<const RANK: bool>(
        &self,
        count: usize,
        mut probe: impl FnMut(usize, &K) -> Ordering,
        mut report: impl FnMut(usize, FoundIn<K, V, M, W>),
    ) {
        if self.len == 0 {
            return (0..count).for_each(|lane| report(lane, Self::NOT_FOUND));
        }
        // SAFETY: as in `find`; every descent that is still under way is at the same height.
        unsafe {
            let mut lanes = [(); BATCH].map(|()| Some(Descent { at: self.top(), rank: 0 }));
            for _ in 0..self.height {
                for (lane, slot) in lanes[..count].iter_mut().enumerate() {
                    if let Some(descent) = slot
                        && let Some(found) = descent.inner::<RANK>(&mut |key| probe(lane, key))
                    {
                        report(lane, found);
                        *slot = None;
                    }
                }
            }
            for (lane, slot) in lanes[..count].iter().enumerate() {
                if let Some(descent) = slot {
                    report(lane, descent.leaf(&mut |key| probe(lane, key)));
                }
            }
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
            let mut at = self.top();
            while at.height > 0 {
                at.index = if rank == 0 { 0 } else { at.node.child_at(rank) };
                if ENTRY && rank + 1 == at.node.start(at.index + 1) {
                    return at;
                }
                rank -= at.node.start(at.index);
                at = at.down();
                if at.height > 0 {
                    at.node.prefetch_counts();
                }
            }
            Pos { index: rank, ..at }
        }
    }
}
