//! Iteration over a chaining table.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::internal::keyed::Cursor;
use pbds_core::internal::prefetch;

use super::memory::{Cc, Link, Place, entry_of};
use crate::engine::scan::Scan;

#[derive(Clone, Debug)]
pub struct Walk {
    /// Over the filters.
    scan: Scan,
    heads: NonNull<Link>,
    slot: usize,
    /// The link to follow next, in the chain of `slot`.
    pub from: Option<NonNull<Link>>,
    left: usize,
}

plain!(Walk);

impl Walk {
    /// A walk that ends after `len` nodes, from the group of slots at `start` on.
    #[inline]
    pub fn new(table: &Cc, start: usize, len: usize) -> Self {
        let scan = Scan::straight(table.filters(), table.slots, start);
        Self { scan, heads: table.heads, slot: 0, from: None, left: len }
    }

    /// # Safety
    /// The table has changed only by losing nodes that the walk has passed, and `from` is a live link.
    #[inline]
    pub unsafe fn advance(&mut self) -> Option<Place> {
        self.left = self.left.checked_sub(1)?;
        // SAFETY: a node is left, in this chain or in that of a later slot, whose filter is then not 0.
        unsafe {
            loop {
                if let Some(from) = self.from
                    && let Some(node) = from.read().0
                {
                    self.from = Some(node);
                    return Some(Place { slot: self.slot, from, node });
                }
                if self.scan.lanes.0 == 0 {
                    self.scan.refill();
                    let heads = self.heads.add(self.scan.base);
                    self.scan
                        .lanes
                        .for_each(|lane| prefetch(heads.add(lane).read().0.unwrap_or(heads).as_ptr()));
                }
                self.slot = self.scan.base + self.scan.pop();
                self.from = Some(self.heads.add(self.slot));
            }
        }
    }
}

impl Default for Walk {
    fn default() -> Self {
        Self::new(&Cc::NEW, 0, 0)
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
        // SAFETY: the table is unchanged, and its nodes hold `T`.
        unsafe { Some(entry_of(Layout::new::<T>(), self.advance()?.node).cast()) }
    }
}
