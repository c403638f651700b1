//! A table of handles that is allocated with the first of them.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::try_allocate;

use super::{Id, Table, Ticket};
use crate::engine::memory::Shortage;

/// The table of one heap, if it has one. Its owner passes the same allocator to every call.
pub struct Handles<P>(Option<NonNull<Table<P>>>);

impl<P: Copy> Handles<P> {
    pub const NONE: Self = Self(None);

    #[inline(always)]
    pub fn table(&self) -> Option<&Table<P>> {
        // SAFETY: `make` wrote the table, which this alone points to.
        self.0.map(|table| unsafe { table.as_ref() })
    }

    #[inline(always)]
    pub fn table_mut(&mut self) -> Option<&mut Table<P>> {
        // SAFETY: `make` wrote the table, which this alone points to.
        self.0.map(|mut table| unsafe { table.as_mut() })
    }

    /// The table, if any handle is live.
    #[inline(always)]
    pub fn active(&mut self) -> Option<&mut Table<P>> {
        self.table_mut().filter(|table| table.live > 0)
    }

    /// How many elements have a handle.
    #[inline(always)]
    pub fn live(&self) -> usize {
        self.table().map_or(0, Table::live)
    }

    /// Makes sure that the table exists, and can issue a handle or, with `guests`, admit that many.
    ///
    /// # Safety
    /// `alloc` lent the table's memory, if there is any.
    #[inline]
    pub unsafe fn reserve(
        &mut self,
        guests: usize,
        alloc: &impl Allocator,
    ) -> Result<&mut Table<P>, Shortage> {
        let mut table = match self.0 {
            Some(table) => table,
            None => self.make(alloc)?,
        };
        // SAFETY: this alone points to the table, whose blocks `alloc` lent. The index holds only live guests.
        unsafe {
            let table = table.as_mut();
            if table.live().saturating_add(guests.max(1)) >= table.ids.capacity() {
                table.grow(guests.max(1), alloc)?;
            }
            if guests > 0 {
                table.guests.reserve(guests, &table.ids, alloc)?;
            } else {
                table.source.refill();
            }
            Ok(table)
        }
    }

    #[cold]
    fn make(&mut self, alloc: &impl Allocator) -> Result<NonNull<Table<P>>, Shortage> {
        let table = try_allocate(alloc, Layout::new::<Table<P>>()).map_err(Shortage::Refused)?;
        // SAFETY: the block is new, and has the layout of a table.
        unsafe { table.write(Table::EMPTY) };
        Ok(*self.0.insert(table))
    }

    /// Gives up the slot of an element that leaves, if it has one.
    ///
    /// # Safety
    /// `ticket` is live in this table, or is `NO_TICKET`.
    #[inline]
    pub unsafe fn release(&mut self, ticket: Ticket) -> Option<Id> {
        // SAFETY: the ticket is live or is `NO_TICKET`.
        unsafe { self.table_mut()?.release(ticket) }
    }

    /// Records that the element with `ticket`, if it has a handle, is now at `place`.
    ///
    /// # Safety
    /// `ticket` is live in this table, or is `NO_TICKET`.
    #[inline]
    pub unsafe fn moved(&mut self, ticket: Ticket, place: P) {
        if let (1.., Some(table)) = (ticket, self.table_mut()) {
            // SAFETY: a live slot is within the capacity.
            unsafe { table.places.set(ticket as usize, place) }
        }
    }

    /// Ends every handle and returns the memory.
    ///
    /// # Safety
    /// `alloc` lent the table's memory, if there is any.
    #[inline]
    pub unsafe fn free(&mut self, alloc: &impl Allocator) {
        if let Some(block) = self.0.take() {
            // SAFETY: `alloc` lent the table, which nothing points to any more.
            unsafe { Self::free_table(block, alloc) }
        }
    }

    /// # Safety
    /// `alloc` lent the table and its blocks, and nothing points to them any more.
    #[inline(never)]
    unsafe fn free_table(block: NonNull<Table<P>>, alloc: &impl Allocator) {
        // SAFETY: `alloc` lent every block, and nothing points to them any more.
        unsafe {
            let Table { mut ids, mut places, mut tickets, mut guests, .. } = block.read();
            guests.free(alloc);
            ids.free(alloc);
            places.free(alloc);
            tickets.free(alloc);
            alloc.deallocate(block.cast(), Layout::new::<Table<P>>());
        }
    }

    /// Asserts that the table holds exactly these tickets, and that `find` leads their handles to these places.
    #[cfg(test)]
    pub fn check<Q: PartialEq>(
        &self,
        held: impl Iterator<Item = (Ticket, Q)>,
        find: impl Fn(super::Handle) -> Option<Q>,
    ) {
        use super::{GUEST, NO_TICKET, VACANT};

        let mut count = 0;
        for (ticket, place) in held.filter(|(ticket, _)| *ticket != NO_TICKET) {
            let table = self.table().unwrap();
            assert!(ticket <= table.used);
            // SAFETY: slots `1..=used` are written.
            let id = unsafe { table.ids.get(ticket as usize) };
            assert_eq!(id & VACANT, 0, "an element holds a vacant slot");
            let handle = super::Handle { id: id & !GUEST, hint: ticket.try_into().unwrap() };
            assert!(find(handle) == Some(place), "a handle does not lead to its element");
            count += 1;
        }
        assert_eq!(count, self.live());
    }
}
