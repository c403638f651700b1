//! The ordered vector: the entries side by side in key order, searched by halving.
//!
//! A removal leaves a hole, which the next removal moves to itself and any other change closes. So removals
//! in key order, from an iterator that may be abandoned at any step, move each entry once.
//!
//! A position is a slot, and a gap a rank. Tracked metadata is kept for the nodes of an implicit tree over
//! the slots.
#![allow(unsafe_code)]

mod block;
mod implicit;
mod search;
mod vector;

use core::alloc::Layout;
use core::cmp::Ordering;
use core::mem;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::tags::{BasicInvalidation, OvTreeTag};

use crate::engine::select::SelectsTree;
use crate::engine::{Engine, Found, RawEntry, RawPart, TreeEngine, drop_entry};
use crate::policy::update::NodeUpdate;
use block::Block;
use implicit::Slots;
use vector::{OrderedVector, granted};

impl SelectsTree for OvTreeTag {
    type Tree<K, V, M> = OrderedVector<K, V, M>;
    type TreeInvalidation = BasicInvalidation;
}

// SAFETY: `slots` says which slots hold the entries. A change allocates before it moves any out, and only
// `sieve` drops entries, once their slots are in the hole. A node's span includes its children's, so it is
// stale if they are.
unsafe impl<K, V, M> Engine<K, V, M> for OrderedVector<K, V, M> {
    const EMPTY: Self = Self { block: Block::EMPTY, slots: Slots::dense(0) };
    const FLAT: bool = true;
    const STRIDES: [isize; 2] = [size_of::<K>() as isize, size_of::<V>() as isize];

    type Pos = usize;
    type Gap = usize;
    type Node = usize;

    #[inline]
    fn len(&self) -> usize {
        self.slots.len
    }

    #[inline]
    unsafe fn select(&self, rank: usize) -> usize {
        self.slots.of_rank(rank)
    }

    #[inline]
    unsafe fn step<const FORWARD: bool>(&self, pos: usize) -> usize {
        match FORWARD {
            true if pos + 1 == self.slots.hole => self.slots.resume(),
            true => pos + 1,
            false if pos == self.slots.resume() => self.slots.hole - 1,
            false => pos - 1,
        }
    }

    #[inline]
    unsafe fn run<const FORWARD: bool>(&self, pos: usize) -> (usize, usize) {
        let run = self.slots.run(pos);
        if FORWARD { (run.end - pos, run.end - 1) } else { (pos + 1 - run.start, run.start) }
    }

    #[inline]
    unsafe fn beside<const FORWARD: bool>(&self, gap: usize) -> Option<usize> {
        let rank = if FORWARD { gap } else { gap.wrapping_sub(1) };
        (rank < self.len()).then(|| self.slots.of_rank(rank))
    }

    #[inline]
    unsafe fn entry(&self, pos: usize) -> RawEntry<K, V> {
        // SAFETY: a position is below the capacity.
        unsafe { (self.block.keys().add(pos), self.block.values().add(pos)) }
    }

    #[inline]
    unsafe fn unlink(&mut self, pos: usize, _: &impl Allocator) {
        // SAFETY: a valid position is the slot of an entry.
        unsafe { self.vacate(pos) }
    }

    unsafe fn sieve(&mut self, _: usize, doomed: impl Fn(usize) -> bool, _: &impl Allocator) {
        /// Closes the hole, which may have reached the end, also if a `Drop` unwinds.
        struct Close<'a, K, V, M>(&'a mut OrderedVector<K, V, M>);

        impl<K, V, M> Drop for Close<'_, K, V, M> {
            fn drop(&mut self) {
                self.0.close();
            }
        }

        let Some(first) = (0..self.len()).find(|&rank| doomed(rank)) else { return };
        self.close();
        self.mark(first..usize::MAX);
        self.slots.hole = first;
        let guard = Close(self);
        for slot in first..guard.0.len() {
            let vector = &mut *guard.0;
            // SAFETY: `slot` holds the entry just after the hole, which either takes it in or passes it.
            unsafe {
                if doomed(slot) {
                    vector.slots.len -= 1;
                    vector.slots.width += 1;
                    drop_entry(vector.entry(slot));
                } else {
                    vector.block.copy(slot..slot + 1, &vector.block, vector.slots.hole);
                    vector.slots.hole += 1;
                }
            }
        }
    }

    /// The larger part keeps the block, so the cost in time and in memory follows the smaller.
    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator) {
        let len = self.len();
        let low_moves = rank < len - rank;
        let moved = if low_moves { 0..rank } else { rank..len };
        *high = Self { block: granted(Block::new(moved.len(), alloc)), slots: Slots::dense(moved.len()) };
        // SAFETY: the new block has room for these entries, and we give them up below.
        unsafe { self.copy_out(moved, &high.block, 0) };
        if low_moves {
            if self.slots.hole > rank {
                self.close();
            }
            self.slots = Slots { len: len - rank, hole: 0, width: self.slots.of_rank(rank) };
            self.mark(0..self.slots.width + 1);
            mem::swap(self, high);
        } else {
            self.mark(self.slots.of_rank(rank - 1) + 1..usize::MAX);
            self.slots =
                if self.slots.hole < rank { Slots { len: rank, ..self.slots } } else { Slots::dense(rank) };
        }
    }

    fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        copy.build(core::iter::repeat_with(next).take(self.len()), alloc);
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

    #[inline]
    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, _: &impl Allocator) {
        self.refold(update);
    }

    #[inline]
    fn root(&self) -> Option<usize> {
        self.slots.root()
    }

    #[inline]
    unsafe fn node_len(&self, node: usize) -> usize {
        self.slots.node_len(node)
    }

    #[inline]
    unsafe fn metadata(&self, node: usize) -> Option<&M> {
        // SAFETY: the slot of a node that is not stale is filled.
        unsafe {
            let stale = self.slots.is_stale(node, &self.block.status()?.as_ref().changed);
            (!stale).then(|| self.block.folds().add(node).as_ref())
        }
    }

    #[inline]
    unsafe fn part(&self, node: usize, cursor: &mut usize) -> Option<RawPart<K, V, usize>> {
        let [left, right] = self.slots.children(node);
        // SAFETY: the slot of a node is that of an entry.
        RawPart::of_binary_node(cursor, left, unsafe { self.entry(node) }, right)
    }

    #[cfg(test)]
    fn check(&self) {
        /// Walks the view from rank `start`, and returns the rank after `node`.
        fn walk<K, V, M>(vector: &OrderedVector<K, V, M>, node: Option<usize>, start: usize) -> usize {
            let (slots, Some(node)) = (vector.slots, node) else { return start };
            let [left, right] = slots.children(node);
            let rank = walk(vector, left, start);
            assert_eq!(slots.of_rank(rank), node, "the view is out of order");
            let end = walk(vector, right, rank + 1);
            assert_eq!(slots.node_len(node), end - start);
            if let Some(status) = vector.block.status() {
                // SAFETY: the block is ours.
                let status = unsafe { status.as_ref() };
                assert!(
                    node < status.filled || slots.is_stale(node, &status.changed),
                    "a fresh slot is empty"
                );
            }
            end
        }
        let Slots { len, hole, width } = self.slots;
        assert!(if width == 0 { hole == 0 } else { hole < len }, "no entry follows the hole");
        assert!(self.slots.end().max(self.block.filled()) <= self.capacity());
        assert_eq!(walk(self, self.root(), 0), len);
    }
}

// SAFETY: a search reads only slots that hold entries, and each change has its room before anything moves.
unsafe impl<K, V, M> TreeEngine<K, V, M> for OrderedVector<K, V, M> {
    #[inline]
    fn search<const RANK: bool>(&self, mut probe: impl FnMut(&K) -> Ordering) -> Found<usize, usize> {
        let Slots { len, hole, width } = self.slots;
        // SAFETY: an entry stands just before a hole that is not at the front.
        let is_low = hole > 0 && probe(unsafe { self.entry(hole - 1).0.as_ref() }).is_ge();
        let (ranks, shift) = if is_low { (0..hole, 0) } else { (hole..len, width) };
        // SAFETY: the entries on one side of the hole lie side by side.
        let keys = unsafe {
            NonNull::slice_from_raw_parts(self.block.keys().add(ranks.start + shift), ranks.end - ranks.start)
                .as_ref()
        };
        let found = search::halving(keys, probe);
        let rank = ranks.start + found.unwrap_or_else(|gap| gap);
        Found { place: if found.is_ok() { Ok(rank + shift) } else { Err(rank) }, rank }
    }

    #[inline]
    unsafe fn open(&mut self, gap: usize, alloc: &impl Allocator) -> Result<usize, Layout> {
        // SAFETY: `gap <= len`, and before anything moves up, the hole is closed and there is room for one
        // more.
        unsafe {
            self.try_reserve(1, alloc)?;
            self.block.copy(gap..self.len(), &self.block, gap + 1);
        }
        self.slots.len += 1;
        self.mark(gap..usize::MAX);
        Ok(gap)
    }

    unsafe fn concat(&mut self, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: there is room after our last slot for the entries of `high`, which gives them up.
        unsafe {
            self.reserve(high.len(), alloc);
            high.copy_out(0..high.len(), &self.block, self.len());
        }
        self.mark(self.len()..usize::MAX);
        high.mark(0..usize::MAX);
        self.slots.len += mem::replace(&mut high.slots, Slots::dense(0)).len;
    }

    fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator) {
        *self = Self::EMPTY;
        // SAFETY: `alloc` is our allocator, and each entry is written to a free slot before it is counted. A
        // new block's metadata is all stale.
        unsafe {
            self.reserve(entries.size_hint().0, alloc);
            entries.for_each(|(key, value)| {
                self.reserve(1, alloc);
                let slot = self.entry(self.len());
                slot.0.write(key);
                slot.1.write(value);
                self.slots.len += 1;
            });
        }
    }
}
