//! Allocation and prefetching.

use alloc::alloc::handle_alloc_error;
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::alloc::Layout;
use core::ptr::NonNull;

use allocator_api2::alloc::Allocator;

/// A block for `layout`. Failure goes to the allocation error handler, as it does in std.
#[inline]
pub fn allocate<T>(alloc: &impl Allocator, layout: Layout) -> NonNull<T> {
    match alloc.allocate(layout) {
        Ok(block) => block.cast(),
        Err(_) => handle_alloc_error(layout),
    }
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

/// Starts to load the cache line at `address`, which need not be valid.
#[inline(always)]
#[allow(unsafe_code)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint that never faults, and every x86-64 processor has the instruction.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
