//! Raw arrays that borrow their allocator, so that one allocator value serves a whole heap.
#![allow(unsafe_code)]

use alloc::alloc::handle_alloc_error;
use alloc::vec::Vec;
use core::alloc::{Layout, LayoutError};
use core::any::TypeId;
use core::mem::{self, ManuallyDrop};
use core::ptr::NonNull;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::{capacity_overflow, erased_id};

pub const LINE: usize = 64;

/// Smaller arrays stay in the first cache, and are not worth a spare line.
const SHIFTED_FROM_BYTES: usize = 2048;

/// The most that `extend` allocates on the word of a `size_hint`.
const TRUSTED_BYTES: usize = 1 << 20;

/// Why a request for memory failed.
#[derive(Clone, Copy, Debug)]
pub enum Shortage {
    Overflow,
    /// Positions and tickets have 32 bits.
    Handles,
    Refused(Layout),
}

impl Shortage {
    /// Fails as std's collections do.
    #[cold]
    pub fn raise<R>(self) -> R {
        match self {
            Self::Overflow => capacity_overflow(),
            Self::Handles => {
                panic!("capacity overflow: handles, and an array's elements beside them, stop at u32::MAX")
            }
            Self::Refused(layout) => handle_alloc_error(layout),
        }
    }
}

impl From<LayoutError> for Shortage {
    fn from(_: LayoutError) -> Self {
        Self::Overflow
    }
}

/// How many of `items` it is safe to make room for before they come.
pub fn expected<I: Iterator>(items: &I) -> usize {
    items.size_hint().0.min(TRUSTED_BYTES / size_of::<I::Item>().max(1))
}

/// Whether `A` is the global allocator, whose blocks a `Vec` can own.
#[inline]
pub fn is_global<A>() -> bool {
    // `Global` has no lifetime, so no other type has its id.
    erased_id::<A>() == TypeId::of::<Global>()
}

/// The capacity that follows `capacity`, when it has to hold `needed` entries of `X`.
pub fn grown<X>(capacity: usize, needed: usize) -> usize {
    needed.max(capacity.saturating_mul(2)).max(if size_of::<X>() <= 1024 { 4 } else { 1 })
}

/// The level of a node's descendants that a sift prefetches: the position of its first element under the
/// root, and their number. It is the grandchildren, or a deeper level if that fits in two lines.
pub const fn lookahead(arity: usize, size: usize) -> (usize, usize) {
    let (mut first, mut count) = (arity.saturating_add(1), arity.saturating_mul(arity));
    while size > 0 && count.saturating_mul(arity).saturating_mul(size) <= 2 * LINE {
        (first, count) = (first + count, count * arity);
    }
    (first, count)
}

/// An array that neither initialises nor frees itself. Its owner passes the same allocator to every call.
///
/// With `D` above 0 it holds a `D`-ary heap, and a large one is *shifted*: it starts at an offset within its
/// block, so that groups of siblings do not straddle cache lines. Asking the allocator for that alignment
/// would make every growth a full copy. Either way the block is an array of `X`, as a `Vec`'s is.
pub struct Buffer<X, const D: usize = 0> {
    start: NonNull<X>,
    /// The capacity, plus `SHIFTED` if the byte before `start` holds its offset in the block.
    room: usize,
}

/// No capacity has this bit, for a block has at most `isize::MAX` bytes.
const SHIFTED: usize = !(usize::MAX >> 1);

impl<X, const D: usize> Buffer<X, D> {
    pub const EMPTY: Self = Self { start: NonNull::dangling(), room: 0 };

    /// The entries that a shifted block has beyond its capacity: a line's worth, or 0 if it is never shifted.
    const SPARE: usize = match size_of::<X>() {
        size @ 1..=LINE if D > 0 && align_of::<X>() < LINE => LINE.div_ceil(size),
        _ => 0,
    };

    #[inline]
    pub fn capacity(&self) -> usize {
        match (size_of::<X>(), Self::SPARE) {
            (0, _) => usize::MAX,
            (_, 0) => self.room,
            _ => self.room & !SHIFTED,
        }
    }

    #[inline]
    pub fn start(&self) -> NonNull<X> {
        self.start
    }

    /// # Safety
    /// `at` is no more than the capacity.
    #[inline(always)]
    pub unsafe fn at(&self, at: usize) -> NonNull<X> {
        debug_assert!(at <= self.capacity());
        // SAFETY: the block reaches to the capacity.
        unsafe { self.start.add(at) }
    }

    /// Moves an entry out, or copies it.
    ///
    /// # Safety
    /// Entry `at` is within the capacity and holds a value.
    #[inline(always)]
    pub unsafe fn get(&self, at: usize) -> X {
        debug_assert!(at < self.capacity());
        // SAFETY: the entry is in the block, and holds a value.
        unsafe { self.at(at).read() }
    }

    /// # Safety
    /// `at` is within the capacity.
    #[inline(always)]
    pub unsafe fn set(&mut self, at: usize, value: X) {
        debug_assert!(at < self.capacity());
        // SAFETY: the entry is in the block.
        unsafe { self.at(at).write(value) }
    }

    /// Writes `values` from entry `len` on, and counts them in `len`, through a panic too.
    ///
    /// # Safety
    /// They all fit in the capacity.
    #[inline]
    pub unsafe fn fill(&mut self, len: &mut usize, values: impl Iterator<Item = X>) {
        // A local count lets the loop become a block copy.
        let (start, mut count) = (self.start, Finally(*len, |count: &mut usize| *len = *count));
        for value in values {
            // SAFETY: the entry is within the capacity.
            unsafe { start.add(count.0).write(value) };
            count.0 += 1;
        }
    }

    /// The block, its length in entries, and the offset of `start` in bytes.
    fn block(&self) -> (NonNull<u8>, usize, usize) {
        let start = self.start.cast::<u8>();
        if self.room & SHIFTED == 0 {
            return (start, self.room, 0);
        }
        // SAFETY: `resize` wrote the offset, which is at least 1, just before `start` and within the block.
        let offset = usize::from(unsafe { start.sub(1).read() });
        // SAFETY: the block starts that many bytes before `start`.
        (unsafe { start.sub(offset) }, self.capacity() + Self::SPARE, offset)
    }

    /// An array of zero bytes. Fresh pages are zero already, so a large one costs nothing until it is used.
    pub fn zeroed(capacity: usize, alloc: &impl Allocator) -> Result<Self, Shortage> {
        let layout = Layout::array::<X>(capacity)?;
        if layout.size() == 0 {
            return Ok(Self::EMPTY);
        }
        let block = alloc.allocate_zeroed(layout).map_err(|_| Shortage::Refused(layout))?;
        Ok(Self { start: block.cast(), room: capacity })
    }

    /// Changes the capacity, and keeps the first `kept` entries. If it fails, nothing has changed.
    ///
    /// # Safety
    /// `alloc` lent the block, if there is one, and `kept` is within both capacities.
    #[cold]
    #[inline(never)]
    pub unsafe fn resize(
        &mut self,
        capacity: usize,
        kept: usize,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage> {
        let (bytes, (old, old_len, old_offset)) = (Layout::array::<X>(capacity)?.size(), self.block());
        let shifted = Self::SPARE > 0 && bytes >= SHIFTED_FROM_BYTES;
        let old_layout = Layout::array::<X>(old_len)?;
        let layout = Layout::array::<X>(capacity + if shifted { Self::SPARE } else { 0 })?;
        if bytes == 0 {
            // SAFETY: `alloc` lent the block.
            unsafe { self.free(alloc) };
            return Ok(());
        }
        // A block that shrinks keeps only its first bytes, which need not cover the entries of a shifted one.
        let grows = old_layout.size() > 0 && layout.size() >= old_layout.size();
        let block = if grows {
            // SAFETY: `alloc` lent `old` with `old_layout`, which is no larger than the new one.
            unsafe { alloc.grow(old, old_layout, layout) }
        } else {
            alloc.allocate(layout)
        };
        let block = block.map_err(|_| Shortage::Refused(layout))?.cast::<u8>();
        // The level that is prefetched for the root starts a line, and with it that of every other node.
        let level =
            size_of::<X>().wrapping_mul(const { if D > 1 { lookahead(D, size_of::<X>()).0 } else { 0 } });
        let offset = if shifted { LINE - block.addr().get().wrapping_add(level) % LINE } else { 0 };
        // SAFETY: an offset is a multiple of the alignment and within the spare entries, so the kept entries
        // lie in their blocks before and after. A block that did not grow is still there to read and free.
        unsafe {
            let (from, start) = (if grows { block } else { old }.add(old_offset), block.add(offset));
            if from != start {
                start.copy_from(from, kept * size_of::<X>());
            }
            if shifted {
                start.sub(1).write(offset as u8);
            }
            // The new block is in place first, in case giving back the old one panics.
            let room = capacity | if shifted { SHIFTED } else { 0 };
            let mut old = mem::replace(self, Self { start: start.cast(), room });
            if !grows {
                old.free(alloc);
            }
        }
        Ok(())
    }

    /// # Safety
    /// `alloc` lent the block, if there is one.
    #[inline]
    pub unsafe fn free(&mut self, alloc: &impl Allocator) {
        let (block, len, _) = mem::replace(self, Self::EMPTY).block();
        if len > 0 {
            // SAFETY: `alloc` lent the block as an array of `len` entries, so that layout is valid.
            unsafe {
                alloc.deallocate(
                    block,
                    Layout::from_size_align_unchecked(len * size_of::<X>(), align_of::<X>()),
                )
            }
        }
    }

    /// The array of `items`, whose elements it then holds. The global allocator lent it.
    pub fn from_vec(items: Vec<X>) -> Self {
        let mut items = ManuallyDrop::new(items);
        let room = if size_of::<X>() == 0 { 0 } else { items.capacity() };
        NonNull::new(items.as_mut_ptr()).map_or(Self::EMPTY, |start| Self { start, room })
    }

    /// Gives the block to a vector of the `len` entries from `first` on.
    ///
    /// # Safety
    /// The global allocator lent the block, and those entries hold values that nothing else will use.
    pub unsafe fn take_vec(&mut self, first: usize, len: usize) -> Vec<X> {
        let this = mem::replace(self, Self::EMPTY);
        let (block, capacity, _) = this.block();
        // SAFETY: the block is an array of `capacity` entries from the global allocator, and the values go
        // to its start.
        unsafe {
            if block.cast() != this.at(first) {
                block.cast().copy_from(this.at(first), len);
            }
            Vec::from_raw_parts(block.cast().as_ptr(), len, capacity.max(len))
        }
    }
}

/// Runs a function on a value when it goes out of scope, during a panic too.
pub struct Finally<X, F: FnMut(&mut X)>(pub X, pub F);

impl<X, F: FnMut(&mut X)> Drop for Finally<X, F> {
    #[inline]
    fn drop(&mut self) {
        (self.1)(&mut self.0);
    }
}
