//! Allocation.

use alloc::alloc::handle_alloc_error;
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::alloc::Layout;
use core::ptr::NonNull;

use allocator_api2::alloc::Allocator;

/// A block for `layout`. Failure goes to the allocation error handler, as it does in std.
#[inline]
pub fn allocate<T>(alloc: &impl Allocator, layout: Layout) -> NonNull<T> {
    try_allocate(alloc, layout).unwrap_or_else(|layout| handle_alloc_error(layout))
}

/// A block for `layout`, or the layout that was refused.
#[inline]
pub fn try_allocate<T>(alloc: &impl Allocator, layout: Layout) -> Result<NonNull<T>, Layout> {
    alloc.allocate(layout).map(NonNull::cast).map_err(|_| layout)
}

/// Refuses a length or a size that does not fit its type, in std's words.
#[cold]
#[inline(never)]
pub fn capacity_overflow() -> ! {
    panic!("capacity overflow")
}

/// Whether a block from one `A` may be returned to another, so that nodes can change container.
pub const fn can_adopt_nodes<A>() -> bool {
    size_of::<A>() == 0
}

/// The error of `try_reserve`. Stable Rust has no constructor for it, so this provokes one, and it reads
/// as a capacity overflow even where the allocator refused.
#[cold]
pub fn reserve_error() -> TryReserveError {
    Vec::<u8>::new().try_reserve(usize::MAX).expect_err("no vector holds `usize::MAX` bytes")
}
