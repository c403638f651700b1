//! An allocator that refuses when a test tells it to.
#![allow(unsafe_code)]

use std::alloc::Layout;
use std::cell::Cell;
use std::ptr::NonNull;

use pbds_core::allocator::{AllocError, Allocator};

use crate::ledger::Ledger;

/// A [`Ledger`] that grants only so many more blocks. `&Rationed` is the allocator; it starts without a limit.
#[derive(Debug, Default)]
pub struct Rationed {
    ledger: Ledger,
    left: Cell<Option<usize>>,
}

impl Rationed {
    /// Grants `blocks` more allocations, and refuses all after them.
    pub fn allow(&self, blocks: usize) {
        self.left.set(Some(blocks));
    }

    /// Grants every allocation again.
    pub fn lift(&self) {
        self.left.set(None);
    }

    /// The bytes that are out on loan.
    pub fn lent(&self) -> usize {
        self.ledger.lent()
    }
}

// SAFETY: every block comes from the ledger and goes back to it.
unsafe impl Allocator for Rationed {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        if let Some(left) = self.left.get() {
            self.allow(left.checked_sub(1).ok_or(AllocError)?);
        }
        self.ledger.allocate(layout)
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: `allocate` took this block, with this layout, from the ledger.
        unsafe { self.ledger.deallocate(block, layout) }
    }
}
