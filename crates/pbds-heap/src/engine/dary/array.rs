//! The growable array under a d-ary heap, placed so that sibling groups do not straddle cache lines.
//!
//! The block has the element's own alignment and one line to spare, and the elements start at an offset
//! within it. Asking the allocator for line alignment instead would make every growth a full copy.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use crate::engine::Walk;
use crate::engine::memory::{Shortage, reallocate};

pub const LINE: usize = 64;

/// Smaller arrays stay in the first cache, and are not worth the spare line.
const ALIGNED_FROM_BYTES: usize = 2048;

/// The level of a node's descendants that a sift prefetches: the position of its first element under the
/// root, and their number. It is the grandchildren, or a deeper level if that fits in two lines.
pub const fn lookahead(arity: usize, size: usize) -> (usize, usize) {
    let (mut first, mut count) = (arity.saturating_add(1), arity.saturating_mul(arity));
    while size > 0 && count.saturating_mul(arity).saturating_mul(size) <= 2 * LINE {
        (first, count) = (first + count, count * arity);
    }
    (first, count)
}

/// Every call names the same `T` and passes the same allocator.
pub struct Array<const D: usize> {
    start: NonNull<u8>,
    /// The distance from the start of the block to `start`.
    offset: usize,
    capacity: usize,
    pub len: usize,
}

impl<const D: usize> Array<D> {
    pub const EMPTY: Self = Self { start: NonNull::dangling(), offset: 0, capacity: 0, len: 0 };

    /// The first element. It is aligned unless the capacity is 0.
    #[inline]
    pub fn start<T>(&self) -> NonNull<T> {
        if size_of::<T>() == 0 { NonNull::dangling() } else { self.start.cast() }
    }

    #[inline]
    pub fn capacity<T>(&self) -> usize {
        if size_of::<T>() == 0 { usize::MAX } else { self.capacity }
    }

    pub fn span(&self) -> Span {
        Span { start: self.start, front: 0, back: self.len }
    }

    /// The layout of a block, and whether it has the spare line.
    fn layout<T>(capacity: usize) -> Result<(Layout, bool), Shortage> {
        let items = Layout::array::<T>(capacity)?;
        let spare = items.size() >= ALIGNED_FROM_BYTES && items.align() < LINE;
        Ok((Layout::from_size_align(items.size() + usize::from(spare) * LINE, items.align())?, spare))
    }

    /// # Safety
    /// See the type.
    #[inline]
    pub unsafe fn reserve<T>(
        &mut self,
        additional: usize,
        exact: bool,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage> {
        if additional <= self.capacity::<T>() - self.len {
            return Ok(());
        }
        let needed = self.len.checked_add(additional).ok_or(Shortage::Overflow)?;
        let least = if size_of::<T>() <= 1024 { 4 } else { 1 };
        let capacity = if exact { needed } else { needed.max(self.capacity * 2).max(least) };
        // SAFETY: the caller's promise. A zero-sized `T` has returned by now.
        unsafe { self.resize::<T>(capacity, alloc) }
    }

    /// # Safety
    /// See the type.
    pub unsafe fn shrink_to<T>(&mut self, floor: usize, alloc: &impl Allocator) {
        let capacity = floor.max(self.len);
        if capacity >= self.capacity {
            return;
        }
        // A block that shrinks keeps only its first bytes, so the elements go to a new one.
        let mut smaller = Self::EMPTY;
        // SAFETY: the new block has room for the elements, and the old one forgets them.
        unsafe {
            smaller.reserve::<T>(capacity, true, alloc).unwrap_or_else(Shortage::raise);
            smaller.start.copy_from_nonoverlapping(self.start, self.len * size_of::<T>());
            smaller.len = self.len;
            core::mem::replace(self, smaller).free::<T>(alloc);
        }
    }

    /// # Safety
    /// See the type. `T` has a size, and `capacity` is above the present one.
    #[cold]
    #[inline(never)]
    unsafe fn resize<T>(&mut self, capacity: usize, alloc: &impl Allocator) -> Result<(), Shortage> {
        let ((old, _), (new, spare)) = (Self::layout::<T>(self.capacity)?, Self::layout::<T>(capacity)?);
        // SAFETY: the block starts `offset` before the elements and has the layout `old`. Both offsets are
        // within the spare line of the new block, and are multiples of the element's alignment.
        unsafe {
            let block = reallocate(self.start.sub(self.offset), old, new, alloc)?;
            // The level that is prefetched for the root starts a line, and with it that of every other node.
            let level =
                block.addr().get().wrapping_add(size_of::<T>().wrapping_mul(lookahead(D, size_of::<T>()).0));
            let offset = if spare { level.wrapping_neg() % LINE } else { 0 };
            if offset != self.offset {
                block.add(offset).copy_from(block.add(self.offset), self.len * size_of::<T>());
            }
            (self.start, self.offset, self.capacity) = (block.add(offset), offset, capacity);
        }
        Ok(())
    }

    /// # Safety
    /// See the type.
    pub unsafe fn free<T>(&mut self, alloc: &impl Allocator) {
        let old = core::mem::replace(self, Self::EMPTY);
        if let (1.., Ok((layout, _))) = (old.capacity, Self::layout::<T>(old.capacity)) {
            // SAFETY: the block starts `offset` before the elements and has this layout.
            unsafe { alloc.deallocate(old.start.sub(old.offset), layout) }
        }
    }
}

/// The positions `front..back` of an array.
#[derive(Clone, Copy)]
pub struct Span {
    start: NonNull<u8>,
    front: usize,
    back: usize,
}

impl Span {
    /// # Safety
    /// The array has an element at `at`.
    #[inline]
    unsafe fn at<T>(&self, at: usize) -> NonNull<T> {
        // SAFETY: the caller's promise.
        if size_of::<T>() == 0 { NonNull::dangling() } else { unsafe { self.start.cast().add(at) } }
    }
}

impl Walk for Span {
    const EMPTY: Self = Self { start: NonNull::dangling(), front: 0, back: 0 };

    #[inline]
    fn len(&self) -> usize {
        self.back - self.front
    }

    #[inline]
    unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        (self.front < self.back).then(|| {
            self.front += 1;
            // SAFETY: the position was in the span.
            unsafe { self.at(self.front - 1) }
        })
    }

    #[inline]
    unsafe fn next_back<T>(&mut self) -> Option<NonNull<T>> {
        (self.front < self.back).then(|| {
            self.back -= 1;
            // SAFETY: the position was in the span.
            unsafe { self.at(self.back) }
        })
    }
}
