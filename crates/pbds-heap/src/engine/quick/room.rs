//! The memory of a quick heap: growing, shrinking, and sliding the elements along their array.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::Quick;
use crate::engine::contract::Engine;
use crate::engine::memory::{Shortage, grown};

/// An array has one slot beyond its capacity for this many within, so that a full heap slides rarely.
const SLACK: usize = 32;

/// The least room that a slide leaves in front, if there is twice as much to share.
const FRONT: usize = 16;

/// Elements that take less than this slide in one piece.
const WHOLE_BYTES: usize = if cfg!(test) { 256 } else { 4096 };

impl<T, A: Allocator> Quick<T, A> {
    /// The slots less the slack.
    #[inline]
    pub(super) fn usable(&self) -> usize {
        let slots = self.items.capacity();
        if size_of::<T>() == 0 { slots } else { slots - slots / (SLACK + 1) }
    }

    /// Makes room for `additional` elements, which do not fit.
    #[cold]
    pub(super) fn grow(&mut self, additional: usize, exact: bool) -> Result<(), Shortage> {
        let needed = self.len().checked_add(additional).ok_or(Shortage::Overflow)?;
        let capacity = if exact { needed } else { grown::<T>(self.usable(), needed) };
        let slots = capacity.checked_add(capacity / SLACK).ok_or(Shortage::Overflow)?;
        // SAFETY: `alloc` lent both blocks, and the array grows.
        unsafe {
            // The size is checked first, so that an absurd request allocates nothing.
            core::alloc::Layout::array::<T>(slots)?;
            self.pivots.reserve(slots, &self.alloc)?;
            self.items.resize(slots, self.tail, &self.alloc)
        }
    }

    /// Gives back the room beyond `capacity`, or beyond `len` if that is more.
    pub(super) fn shrink(&mut self, capacity: usize) -> Result<(), Shortage> {
        let capacity = capacity.max(self.len());
        let slots = capacity.saturating_add(capacity / SLACK);
        // SAFETY: `alloc` lent both blocks, and the elements are at the start of the array before it shrinks.
        unsafe {
            if slots == 0 {
                self.pivots.free(&self.alloc);
            }
            if slots < self.items.capacity() {
                self.slide(0, true);
                self.items.resize(slots, self.tail, &self.alloc)?;
            }
        }
        Ok(())
    }

    /// Makes sure that there is a free slot in front of the elements, or else behind them.
    #[cold]
    #[inline(never)]
    pub(super) fn make_room(&mut self, in_front: bool) {
        self.reserve(1, false).unwrap_or_else(Shortage::raise);
        if if in_front { self.head == 0 } else { self.tail == self.items.capacity() } {
            let free = self.items.capacity() - self.len();
            let share = if in_front { free.div_ceil(2) } else { free / 2 };
            // SAFETY: no more than the free slots are left in front.
            unsafe { self.slide(share.min(FRONT.max(self.sorted - self.head)), false) }
        }
    }

    /// Moves the elements so that they start at `head`. Unless they are to stay `in_sequence`, a bucket moves
    /// only the elements that it must, from one of its ends to the other.
    ///
    /// # Safety
    /// The array has room for the elements from `head` on.
    unsafe fn slide(&mut self, head: usize, in_sequence: bool) {
        let (old, len, items) = (self.head, self.len(), self.items.start());
        let (pivots, distance) = (self.pivots.as_slice(), old.abs_diff(head));
        let new = |at: usize| at - old + head;
        // SAFETY: every element lies within the array before and after. The parts move in the order in which
        // each finds its new slots empty, and a bucket's elements that stay are in its new range already.
        unsafe {
            let carry =
                |from: usize, to: usize, count: usize| items.add(to).copy_from(items.add(from), count);
            // Bucket `at` lies between the pivot `at`, or the run, and the pivot before that, or the tail.
            let bucket = |at: usize| {
                let start = pivots.get(at).map_or(self.sorted, |pivot| pivot + 1);
                let end = at.checked_sub(1).map_or(self.tail, |farther| pivots[farther]);
                (start, end, distance.min(end - start))
            };
            if in_sequence || len <= distance.max(WHOLE_BYTES / size_of::<T>().max(1)) {
                carry(old, head, len);
            } else if head < old {
                carry(old, head, self.sorted - old);
                for at in (0..=pivots.len()).rev() {
                    let (start, end, count) = bucket(at);
                    pivots.get(at).inspect(|pivot| carry(**pivot, new(**pivot), 1));
                    carry(end - count, new(start), count);
                }
            } else {
                for at in 0..=pivots.len() {
                    let (start, end, count) = bucket(at);
                    carry(start, new(end) - count, count);
                    pivots.get(at).inspect(|pivot| carry(**pivot, new(**pivot), 1));
                }
                carry(old, head, self.sorted - old);
            }
        }
        self.pivots.as_mut_slice().iter_mut().for_each(|pivot| *pivot = new(*pivot));
        (self.head, self.sorted, self.tail) = (head, new(self.sorted), new(self.tail));
    }
}
