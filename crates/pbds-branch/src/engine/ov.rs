//! The ordered vector: the entries side by side in key order, searched by halving.
//!
//! A position is a rank. Tracked metadata is kept for the nodes of an [`Implicit`] tree over those ranks.
#![allow(unsafe_code)]

mod block;
mod implicit;

use core::alloc::Layout;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::ops::Range;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;
use pbds_core::tags::{BasicInvalidation, OvTreeTag};

use crate::engine::select::SelectsTree;
use crate::engine::{Engine, Found, RawPart, TreeEngine, borrow, drop_entry};
use crate::policy::update::NodeUpdate;
use block::Block;
use implicit::Implicit;

impl SelectsTree for OvTreeTag {
    type Tree<K, V, M> = OrderedVector<K, V, M>;
    type TreeInvalidation = BasicInvalidation;
}

/// Keys that take more bytes than this are unlikely to be in the nearer caches, so a search prefetches.
const CACHED_BYTES: usize = 256 << 10;

/// Up to this many bytes, a few spare entries cost less than growing one by one.
const SMALL_ENTRY: usize = 256;

#[derive(Debug)]
#[repr(C)]
pub struct OrderedVector<K, V, M> {
    block: Block<K, V, M>,
    len: usize,
}

impl<K, V, M> OrderedVector<K, V, M> {
    pub fn capacity(&self) -> usize {
        self.block.capacity()
    }

    /// Makes room for `additional` more entries, at least doubling the capacity if it must grow.
    ///
    /// # Safety
    /// `alloc` is the allocator of this engine.
    #[inline]
    pub unsafe fn reserve(&mut self, additional: usize, alloc: &impl Allocator) {
        if additional > self.capacity() - self.len {
            // SAFETY: the caller's promise.
            unsafe { self.grow(additional, alloc) }
        }
    }

    /// # Safety
    /// As for [`reserve`](Self::reserve).
    #[cold]
    unsafe fn grow(&mut self, additional: usize, alloc: &impl Allocator) {
        let needed = self.len.checked_add(additional).expect("capacity overflow");
        let least = if size_of::<(K, V)>() <= SMALL_ENTRY { 4 } else { 1 };
        let capacity = needed.max(self.capacity().saturating_mul(2)).max(least);
        // SAFETY: the capacity does not fall.
        unsafe { self.block.reallocate(self.len, capacity, alloc) }
    }

    /// Lowers the capacity to `min_capacity`, or as near to it as the entries allow.
    ///
    /// # Safety
    /// As for [`reserve`](Self::reserve).
    pub unsafe fn shrink_to(&mut self, min_capacity: usize, alloc: &impl Allocator) {
        self.block.truncate_folds(self.len);
        let capacity = min_capacity.max(self.len);
        if capacity < self.capacity() {
            // SAFETY: no more than `len` slots hold metadata now.
            unsafe { self.block.reallocate(self.len, capacity, alloc) }
        }
    }

    /// Marks as stale the nodes that span any of `ranks`.
    #[inline]
    fn mark(&mut self, ranks: Range<usize>) {
        if let Some(mut status) = self.block.status() {
            // SAFETY: the block is ours, and we are borrowed mutably.
            let changed = unsafe { &mut status.as_mut().changed };
            let before = if Range::is_empty(changed) { &ranks } else { &*changed };
            *changed = ranks.start.min(before.start)..ranks.end.max(before.end);
        }
    }

    /// Sets the length after a change that left the entries before `first_changed` alone.
    #[inline]
    fn resize(&mut self, len: usize, first_changed: usize) {
        self.len = len;
        self.mark(first_changed..usize::MAX);
    }
}

/// Closes the hole that a sieve has opened, also if a `Drop` unwinds.
struct Hole<'a, K, V, M> {
    vector: &'a mut OrderedVector<K, V, M>,
    ranks: Range<usize>,
}

impl<K, V, M> Drop for Hole<'_, K, V, M> {
    fn drop(&mut self) {
        let OrderedVector { block, len } = &mut *self.vector;
        // SAFETY: the entries after the hole are all there, and move down within the block.
        unsafe { block.copy(self.ranks.end..*len, block, self.ranks.start) };
        *len -= self.ranks.len();
    }
}

// SAFETY: the first `len` slots hold the entries. A change allocates before it moves anything, and only
// `sieve` drops entries, behind a guard. A node's span includes its children's, so it is stale if they are.
// Each slot below `len` either holds metadata or is stale: a rank is marked when it comes into use.
unsafe impl<K, V, M> Engine<K, V, M> for OrderedVector<K, V, M> {
    const EMPTY: Self = Self { block: Block::EMPTY, len: 0 };
    const FLAT: bool = true;
    const STRIDES: [isize; 2] = [size_of::<K>() as isize, size_of::<V>() as isize];

    type Pos = usize;
    type Gap = usize;
    type Node = Implicit;

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    unsafe fn select(&self, rank: usize) -> usize {
        rank
    }

    #[inline]
    unsafe fn step<const FORWARD: bool>(&self, pos: usize) -> usize {
        if FORWARD { pos + 1 } else { pos - 1 }
    }

    #[inline]
    unsafe fn run<const FORWARD: bool>(&self, pos: usize) -> (usize, usize) {
        if FORWARD { (self.len - pos, self.len - 1) } else { (pos + 1, 0) }
    }

    #[inline]
    unsafe fn beside<const FORWARD: bool>(&self, gap: usize) -> Option<usize> {
        if FORWARD { (gap < self.len).then_some(gap) } else { gap.checked_sub(1) }
    }

    #[inline]
    unsafe fn entry(&self, pos: usize) -> (NonNull<K>, NonNull<V>) {
        // SAFETY: a position is below the capacity.
        unsafe { (self.block.keys().add(pos), self.block.values().add(pos)) }
    }

    #[inline]
    unsafe fn unlink(&mut self, pos: usize, _: &impl Allocator) {
        // SAFETY: the entries after `pos` are there, and move down within the block.
        unsafe { self.block.copy(pos + 1..self.len, &self.block, pos) };
        self.resize(self.len - 1, pos);
    }

    unsafe fn sieve(&mut self, _: usize, doomed: impl Fn(usize) -> bool, _: &impl Allocator) {
        let Some(first) = (0..self.len).find(|&rank| doomed(rank)) else { return };
        self.mark(first..usize::MAX);
        let mut hole = Hole { vector: self, ranks: first..first };
        for rank in first..hole.vector.len {
            let goes = doomed(rank);
            hole.ranks.end += 1;
            // SAFETY: the entry of `rank` is there, and the hole now includes its slot.
            unsafe {
                if goes {
                    drop_entry(hole.vector.entry(rank));
                } else {
                    hole.vector.block.copy(rank..rank + 1, &hole.vector.block, hole.ranks.start);
                    hole.ranks.start += 1;
                }
            }
        }
    }

    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator) {
        let moved = self.len - rank;
        *high = Self { block: Block::new(moved, alloc), len: moved };
        // SAFETY: the new block has room for these entries, and we give them up.
        unsafe { self.block.copy(rank..self.len, &high.block, 0) };
        self.resize(rank, rank);
    }

    unsafe fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        // SAFETY: `copy` is `EMPTY`.
        unsafe { copy.build(core::iter::repeat_with(next).take(self.len), alloc) }
    }

    unsafe fn release(self, alloc: &impl Allocator) {
        /// Frees the block, also if the `Drop` of some metadata unwinds.
        struct Free<'a, K, V, M, A: Allocator>(Block<K, V, M>, &'a A);

        impl<K, V, M, A: Allocator> Drop for Free<'_, K, V, M, A> {
            fn drop(&mut self) {
                // SAFETY: `release` was given the block's allocator, and the engine ends here.
                unsafe { self.0.free(self.1) }
            }
        }

        Free(self.block, alloc).0.truncate_folds(0);
    }

    #[inline]
    unsafe fn invalidate(&mut self, pos: usize) {
        self.mark(pos..pos + 1);
    }

    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, _: &impl Allocator) {
        let Some(status) = self.block.status().map(NonNull::as_ptr) else { return };
        // SAFETY: the block has a status, and we are borrowed mutably. The slots below `len` are filled
        // before any is read, and the nodes stay stale until all are done.
        unsafe {
            let (changed, folds) = ((*status).changed.clone(), self.block.folds());
            if changed.is_empty() {
                return;
            }
            self.block.truncate_folds(self.len);
            for slot in (*status).filled..self.len {
                folds.add(slot).write(update.identity());
                (*status).filled += 1;
            }
            Implicit::meeting(changed, self.len).for_each(|node| {
                let (key, value) = borrow(self, node.0);
                let mut fold = update.of(key, value);
                if let Some(left) = node.left() {
                    fold = update.combine(folds.add(left.0).as_ref(), &fold);
                }
                if let Some(right) = node.right(self.len) {
                    fold = update.combine(&fold, folds.add(right.0).as_ref());
                }
                drop(folds.add(node.0).replace(fold));
            });
            (*status).changed = 0..0;
        }
    }

    #[inline]
    fn root(&self) -> Option<Implicit> {
        Implicit::root(self.len)
    }

    #[inline]
    unsafe fn node_len(&self, node: Implicit) -> usize {
        node.len(self.len)
    }

    #[inline]
    unsafe fn metadata(&self, node: Implicit) -> Option<&M> {
        // SAFETY: the slot of a node that is not stale is filled.
        unsafe {
            let stale = node.meets(&self.block.status()?.as_ref().changed);
            (!stale).then(|| self.block.folds().add(node.0).as_ref())
        }
    }

    #[inline]
    unsafe fn part(&self, node: Implicit, cursor: &mut usize) -> Option<RawPart<K, V, Implicit>> {
        // SAFETY: the rank of a node is that of an entry.
        let entry = unsafe { self.entry(node.0) };
        RawPart::of_binary_node(cursor, node.left(), entry, node.right(self.len))
    }

    #[cfg(test)]
    fn check(&self) {
        /// Walks the view, and returns the rank after `node`.
        fn walk<K, V, M>(vector: &OrderedVector<K, V, M>, node: Option<Implicit>, start: usize) -> usize {
            let Some(node) = node else { return start };
            assert_eq!(walk(vector, node.left(), start), node.0, "the view is out of order");
            let end = walk(vector, node.right(vector.len), node.0 + 1);
            assert_eq!(node.len(vector.len), end - start);
            if let Some(status) = vector.block.status() {
                // SAFETY: the block is ours.
                let status = unsafe { status.as_ref() };
                assert!(node.0 < status.filled || node.meets(&status.changed), "a fresh slot is empty");
            }
            end
        }
        assert!(self.len.max(self.block.filled()) <= self.capacity());
        assert_eq!(walk(self, self.root(), 0), self.len);
    }
}

// SAFETY: as for `Engine`.
unsafe impl<K, V, M> TreeEngine<K, V, M> for OrderedVector<K, V, M> {
    /// The number of rounds depends on the length alone, so that no branch waits for a comparison.
    #[inline]
    fn search<const RANK: bool>(&self, mut probe: impl FnMut(&K) -> Ordering) -> Found<usize, usize> {
        // SAFETY: the first `len` keys are there.
        let keys = unsafe { NonNull::slice_from_raw_parts(self.block.keys(), self.len).as_ref() };
        if keys.is_empty() {
            return Found { place: Err(0), rank: 0 };
        }
        // The last key that is not above the sought one, if there is one, is among the `width` from `start`.
        let (mut start, mut width) = (0, keys.len());
        let mut halve = |start: &mut usize, width: &mut usize| {
            let middle = *start + *width / 2;
            // SAFETY: `start + width` never exceeds the length, and `width` is not 0.
            let above = probe(unsafe { keys.get_unchecked(middle) }).is_gt();
            *start = select_unpredictable(above, *start, middle);
            *width -= *width / 2;
        };
        if size_of_val(keys) > CACHED_BYTES {
            while width > 1 && width * size_of::<K>() > 128 {
                // The four keys that the round after the next may ask for.
                let next = width - width / 2;
                let first = keys.as_ptr().wrapping_add(start + (next - next / 2) / 2);
                for offset in [0, next / 2, width / 2, width / 2 + next / 2] {
                    prefetch(first.wrapping_add(offset));
                }
                halve(&mut start, &mut width);
            }
        }
        while width > 1 {
            halve(&mut start, &mut width);
        }
        // SAFETY: as above.
        let order = probe(unsafe { keys.get_unchecked(start) });
        let rank = start + usize::from(order.is_lt());
        Found { place: if order.is_eq() { Ok(rank) } else { Err(rank) }, rank }
    }

    #[inline]
    unsafe fn open(&mut self, gap: usize, alloc: &impl Allocator) -> Result<usize, Layout> {
        // SAFETY: `gap <= len`, and there is room for one more before anything moves.
        unsafe {
            self.reserve(1, alloc);
            self.block.copy(gap..self.len, &self.block, gap + 1);
        }
        self.resize(self.len + 1, gap);
        Ok(gap)
    }

    unsafe fn concat(&mut self, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: there is room for the entries of `high`, which gives them up.
        unsafe {
            self.reserve(high.len, alloc);
            high.block.copy(0..high.len, &self.block, self.len);
        }
        self.resize(self.len + high.len, self.len);
        high.resize(0, 0);
    }

    unsafe fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator) {
        // SAFETY: `alloc` is our allocator, and the end is a gap.
        unsafe {
            self.reserve(entries.size_hint().0, alloc);
            entries.for_each(|(key, value)| {
                self.reserve(1, alloc);
                let slot = self.entry(self.len);
                slot.0.write(key);
                slot.1.write(value);
                self.resize(self.len + 1, self.len);
            });
        }
    }
}
