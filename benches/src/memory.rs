//! Counts the bytes that the process has requested and not given back, as `gnu/harness.hpp` does for C++.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static LIVE: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// A contestant has one thread, so a plain load and store suffice. A locked add would slow every allocation.
fn count(taken: usize, returned: usize) {
    LIVE.store(LIVE.load(Relaxed).wrapping_add(taken).wrapping_sub(returned), Relaxed);
}

/// Runs `action`, and returns its result with the change in live bytes.
pub(crate) fn growth<R>(action: impl FnOnce() -> R) -> (R, isize) {
    let before = LIVE.load(Relaxed);
    let result = action();
    (result, LIVE.load(Relaxed).wrapping_sub(before).cast_signed())
}

// SAFETY: every call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}
