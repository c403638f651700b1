//! The index of elements whose handles another table issued, so that their hints say nothing here.
//!
//! It is a linear-probing table of tickets, at most half full; a ticket's key is the id in its slot.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::{GUEST, NO_TICKET, Ticket};
use crate::engine::memory::{Buffer, Shortage};

pub struct Guests {
    cells: Buffer<Ticket>,
    len: usize,
}

impl Guests {
    pub const EMPTY: Self = Self { cells: Buffer::EMPTY, len: 0 };

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    fn home(&self, key: u64) -> usize {
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.cells.capacity().trailing_zeros())) as usize
    }

    fn wrap(&self, cell: usize) -> usize {
        cell & (self.cells.capacity() - 1)
    }

    /// The first cell on the path of `key` that is empty or that `accept`s, and its ticket.
    fn probe(&self, key: u64, accept: impl Fn(Ticket) -> bool) -> (usize, Ticket) {
        assert!(self.cells.capacity() > 0);
        let mut cell = self.home(key);
        loop {
            // SAFETY: the capacity is a power of two that bounds `cell`, and every cell starts as zero.
            let ticket = unsafe { self.cells.get(cell) };
            if ticket == NO_TICKET || accept(ticket) {
                return (cell, ticket);
            }
            cell = self.wrap(cell + 1);
        }
    }

    /// # Safety
    /// `ids` holds `GUEST | id` at each ticket in the index.
    #[inline]
    pub unsafe fn find(&self, id: u64, ids: &Buffer<u64>) -> Option<Ticket> {
        if self.is_empty() {
            return None;
        }
        // SAFETY: the ticket is in the index.
        let (_, ticket) = self.probe(GUEST | id, |ticket| unsafe { ids.get(ticket as usize) } == GUEST | id);
        (ticket != NO_TICKET).then_some(ticket)
    }

    /// # Safety
    /// `ids` holds `GUEST | id` at each ticket in the index. Room has been reserved.
    pub unsafe fn insert(&mut self, ticket: Ticket, ids: &Buffer<u64>) {
        // SAFETY: the ticket's slot is written, and `probe` gives a cell within the capacity.
        unsafe {
            let (cell, _) = self.probe(ids.get(ticket as usize), |_| false);
            self.cells.set(cell, ticket);
        }
        self.len += 1;
    }

    /// Closes the gap by shifting later entries back, so that churn leaves no tombstones.
    ///
    /// # Safety
    /// `ids` holds `GUEST | id` at each ticket in the index. `ticket` is in the index.
    pub unsafe fn remove(&mut self, ticket: Ticket, ids: &Buffer<u64>) {
        // SAFETY: every ticket read from a cell is in the index, and `wrap` bounds every cell.
        unsafe {
            let (mut gap, _) = self.probe(ids.get(ticket as usize), |found| found == ticket);
            let mut cell = self.wrap(gap + 1);
            while let later @ 1.. = self.cells.get(cell) {
                let home = self.home(ids.get(later as usize));
                if self.wrap(cell.wrapping_sub(home)) >= self.wrap(cell.wrapping_sub(gap)) {
                    self.cells.set(gap, later);
                    gap = cell;
                }
                cell = self.wrap(cell + 1);
            }
            self.cells.set(gap, NO_TICKET);
        }
        self.len -= 1;
    }

    /// # Safety
    /// `ids` holds `GUEST | id` at each ticket in the index. `alloc` lent the cells.
    pub unsafe fn reserve(
        &mut self,
        additional: usize,
        ids: &Buffer<u64>,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage> {
        let needed = (self.len + additional).checked_mul(2).ok_or(Shortage::Overflow)?;
        if needed <= self.cells.capacity() {
            return Ok(());
        }
        let capacity = needed.max(8).checked_next_power_of_two().ok_or(Shortage::Overflow)?;
        let mut old = core::mem::replace(self, Self { cells: Buffer::zeroed(capacity, alloc)?, len: 0 });
        // SAFETY: the new cells have room for all of the old tickets, whose slots are written, and `alloc` lent the old cells.
        unsafe {
            for cell in 0..old.cells.capacity() {
                if let ticket @ 1.. = old.cells.get(cell) {
                    self.insert(ticket, ids);
                }
            }
            old.free(alloc);
        }
        Ok(())
    }

    /// # Safety
    /// `alloc` lent the cells.
    pub unsafe fn free(&mut self, alloc: &impl Allocator) {
        self.len = 0;
        // SAFETY: `alloc` lent the cells.
        unsafe { self.cells.free(alloc) }
    }
}
