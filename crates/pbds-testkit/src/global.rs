//! A global allocator that counts, to show that a container keeps to the allocator that it was given.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static BLOCKS: Cell<usize> = const { Cell::new(0) });

/// Install it with `#[global_allocator]`.
#[derive(Debug)]
pub struct Counting;

// SAFETY: `System` does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BLOCKS.set(BLOCKS.get() + 1);
        // SAFETY: `GlobalAlloc` asks the same of `layout` for `System`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `System`, through `alloc`, with this layout.
        unsafe { System.dealloc(block, layout) }
    }
}

/// How many blocks this thread has taken from [`Counting`].
pub fn blocks() -> usize {
    BLOCKS.get()
}
