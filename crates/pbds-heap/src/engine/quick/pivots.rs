//! The stack of a quick heap's pivots.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::split::SMALL;
use crate::engine::memory::{Buffer, Shortage};

/// Positions in the array, the farthest from the top first. Its owner passes the same allocator to every call.
pub struct Pivots {
    positions: Buffer<usize>,
    len: usize,
}

/// The most pivots that `len` elements have: twice what thinning leaves.
#[inline]
fn limit(len: usize) -> usize {
    if len <= SMALL { 0 } else { 2 * len.ilog2() as usize + 4 }
}

impl Pivots {
    pub const NONE: Self = Self { positions: Buffer::EMPTY, len: 0 };

    #[inline]
    pub fn as_slice(&self) -> &[usize] {
        // SAFETY: the first `len` entries are written.
        unsafe { NonNull::slice_from_raw_parts(self.positions.start(), self.len).as_ref() }
    }

    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [usize] {
        // SAFETY: the first `len` entries are written.
        unsafe { NonNull::slice_from_raw_parts(self.positions.start(), self.len).as_mut() }
    }

    #[inline]
    pub fn nearest(&self) -> Option<usize> {
        self.as_slice().last().copied()
    }

    #[inline]
    pub fn pop(&mut self) {
        self.len = self.len.saturating_sub(1);
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds a pivot that is nearer than the rest, in a heap whose elements are at `head..tail`.
    #[inline]
    pub fn push(&mut self, position: usize, head: usize, tail: usize) {
        if self.len >= limit(tail - head) {
            self.thin(head, tail);
        }
        assert!(self.len < self.positions.capacity());
        // SAFETY: the entry is within the capacity.
        unsafe { self.positions.set(self.len, position) };
        self.len += 1;
    }

    /// Forgets each pivot whose two buckets end within four times the distance from the top at which they
    /// start. So many pops come before them that those pay for splitting them again.
    #[cold]
    fn thin(&mut self, head: usize, tail: usize) {
        let positions = self.as_mut_slice();
        let (mut kept, mut start) = (positions.len(), head);
        for at in (0..positions.len()).rev() {
            let end = at.checked_sub(1).map_or(tail, |farther| positions[farther]);
            if (end - head) / 4 >= start - head {
                start = positions[at];
                kept -= 1;
                positions[kept] = start;
            }
        }
        positions.copy_within(kept.., 0);
        self.len -= kept;
    }

    /// Makes room for the pivots of an array of `slots`.
    ///
    /// # Safety
    /// `alloc` lent the block, if there is one.
    pub unsafe fn reserve(&mut self, slots: usize, alloc: &impl Allocator) -> Result<(), Shortage> {
        if limit(slots) <= self.positions.capacity() {
            return Ok(());
        }
        // SAFETY: `alloc` lent the block, which grows.
        unsafe { self.positions.resize(limit(slots).next_multiple_of(8), self.len, alloc) }
    }

    /// # Safety
    /// `alloc` lent the block, if there is one.
    pub unsafe fn free(&mut self, alloc: &impl Allocator) {
        self.len = 0;
        // SAFETY: `alloc` lent the block.
        unsafe { self.positions.free(alloc) }
    }
}
