//! Iteration over a probing table.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use pbds_core::internal::keyed::Cursor;

use crate::engine::scan::Scan;

/// A full slot. It carries the entry's address, which the search has worked out already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub slot: usize,
    pub entry: NonNull<u8>,
}

#[derive(Clone, Debug)]
pub struct Walk {
    scan: Scan,
    /// The end of the entry at the scan's base.
    end: NonNull<u8>,
    left: usize,
}

plain!(Place, Walk);

impl Walk {
    /// A walk that ends after `len` of the full slots that `scan` finds.
    #[inline]
    pub fn new(scan: Scan, len: usize) -> Self {
        Self { end: scan.bytes, scan, left: len }
    }

    /// # Safety
    /// The entries are of `size` bytes, and the table has changed only by losing some that the walk has passed.
    #[inline]
    pub unsafe fn advance(&mut self, size: usize) -> Option<Place> {
        if self.left == 0 {
            return None;
        }
        self.left -= 1;
        // SAFETY: an entry is left, so the scan finds its slot, which is within the table.
        unsafe {
            if self.scan.lanes.0 == 0 {
                self.scan.refill();
                self.end = self.scan.bytes.sub(self.scan.base * size);
            }
            let lane = self.scan.pop();
            Some(Place { slot: self.scan.base + lane, entry: self.end.sub((lane + 1) * size) })
        }
    }
}

impl Default for Walk {
    fn default() -> Self {
        Self::new(Scan::straight(NonNull::dangling(), 0, 0), 0)
    }
}

// SAFETY: `next` stops when `left` is 0, as it is by default.
unsafe impl Cursor for Walk {
    #[inline]
    fn left(&self) -> usize {
        self.left
    }

    #[inline]
    unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        // SAFETY: the table is unchanged and holds `T`.
        Some(unsafe { self.advance(size_of::<T>()) }?.entry.cast())
    }
}
