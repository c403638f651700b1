//! An allocator that checks that each block comes back to it, with the layout that it was lent with.
#![allow(unsafe_code)]

use std::alloc::Layout;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ptr::NonNull;

use pbds_core::allocator::{AllocError, Allocator, Global};

/// Records the blocks that it has lent out. `&Ledger` is the allocator.
#[derive(Debug, Default)]
pub struct Ledger {
    blocks: RefCell<HashMap<usize, Layout>>,
}

impl Ledger {
    /// The bytes that are out on loan.
    pub fn lent(&self) -> usize {
        self.blocks.borrow().values().map(Layout::size).sum()
    }
}

// SAFETY: every block comes from `Global` and goes back to it.
unsafe impl Allocator for Ledger {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        let block = Global.allocate(layout)?;
        if layout.size() > 0 {
            self.blocks.borrow_mut().insert(block.addr().get(), layout);
        }
        Ok(block)
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        if layout.size() > 0 {
            let lent = self.blocks.borrow_mut().remove(&block.addr().get());
            assert_eq!(
                lent,
                Some(layout),
                "a block went back to the wrong allocator, or with another layout"
            );
        }
        // SAFETY: `Global` lent this block with this layout, as was just checked.
        unsafe { Global.deallocate(block, layout) }
    }
}
