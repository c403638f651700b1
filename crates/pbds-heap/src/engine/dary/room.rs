//! The memory of a d-ary heap: growing, shrinking, and moving one array into another.
#![allow(unsafe_code)]

use core::mem;

use pbds_core::allocator::Allocator;

use super::{Dary, tracked};
use crate::engine::handles::{NO_TICKET, Table, Ticket};
use crate::engine::memory::{Buffer, Shortage, grown};
use crate::engine::track::Track;

/// Makes the tickets cover `len` positions.
///
/// # Safety
/// `alloc` lent the tickets.
#[inline]
pub unsafe fn cover(table: &mut Table<u32>, len: usize, alloc: &impl Allocator) -> Result<(), Shortage> {
    if len <= table.tickets.capacity() {
        Ok(())
    } else {
        // SAFETY: `alloc` lent the tickets, which are too few.
        unsafe { grow_tickets(&mut table.tickets, len, alloc) }
    }
}

/// # Safety
/// `alloc` lent the tickets, and `len` is above their capacity.
#[cold]
unsafe fn grow_tickets(
    tickets: &mut Buffer<Ticket>,
    len: usize,
    alloc: &impl Allocator,
) -> Result<(), Shortage> {
    if len > u32::MAX as usize {
        return Err(Shortage::Handles);
    }
    let capacity = grown::<Ticket>(tickets.capacity(), len).min(u32::MAX as usize);
    let mut old = mem::replace(tickets, Buffer::zeroed(capacity, alloc)?);
    // SAFETY: the new block is the larger, and `alloc` lent the old one.
    unsafe {
        tickets.start().copy_from_nonoverlapping(old.start(), old.capacity());
        old.free(alloc);
    }
    Ok(())
}

impl<T, A: Allocator, const D: usize> Dary<T, A, D> {
    /// Makes room for `additional` elements, which do not fit.
    #[cold]
    pub(super) fn grow(&mut self, additional: usize, exact: bool) -> Result<(), Shortage> {
        let needed = self.len.checked_add(additional).ok_or(Shortage::Overflow)?;
        let capacity = if exact { needed } else { grown::<T>(self.items.capacity(), needed) };
        // SAFETY: `alloc` lent the array, and both capacities are at least `len`.
        unsafe { self.items.resize(capacity, self.len, &self.alloc) }
    }

    /// Makes room for `additional` elements with their tickets, and for `guests` or else one new handle.
    #[inline]
    pub(super) fn reserve_handles(
        &mut self,
        additional: usize,
        guests: usize,
    ) -> Result<&mut Table<u32>, Shortage> {
        if additional > self.items.capacity() - self.len {
            self.grow(additional, false)?;
        }
        // SAFETY: `alloc` lent the table's memory.
        unsafe {
            let table = self.handles.reserve(guests, &self.alloc)?;
            cover(table, self.len + additional, &self.alloc)?;
            Ok(table)
        }
    }

    /// Gives back the room beyond `capacity`, or beyond `len` if that is more.
    pub(super) fn shrink(&mut self, capacity: usize) -> Result<(), Shortage> {
        let capacity = capacity.max(self.len);
        // SAFETY: `alloc` lent every block, and each keeps at least `len` entries. Tickets are kept whole.
        unsafe {
            if capacity < self.items.capacity() {
                self.items.resize(capacity, self.len, &self.alloc)?;
            }
            match self.handles.active() {
                None => self.handles.free(&self.alloc),
                Some(Table { tickets, .. }) if capacity < tickets.capacity() => {
                    tickets.resize(capacity, capacity, &self.alloc)?;
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Moves all of `other` to the end of the array, or to its start if `in_front`.
    pub(super) fn splice(&mut self, other: &mut Self, in_front: bool) -> Result<(), Shortage> {
        let (own, count, guests) = (self.len, other.len, other.handles.live());
        if guests + self.handles.live() > 0 {
            self.reserve_handles(count, guests)?;
        } else if count > self.items.capacity() - own {
            self.grow(count, false)?;
        }
        let start = if in_front { 0 } else { own };
        // SAFETY: all room has been made, so nothing fails while an element is in both arrays. Each side's
        // tickets cover its positions if it has a live handle.
        unsafe {
            if in_front {
                self.items.at(count).copy_from(self.items.start(), own);
                if let Some(track) = self.handles.active().map(tracked) {
                    for at in (0..own).rev() {
                        track.put(at + count, track.ticket(at));
                        track.put(at, NO_TICKET);
                    }
                }
            }
            self.items.at(start).copy_from_nonoverlapping(other.items.start(), count);
            if let (Some(table), Some(theirs)) = (self.handles.table_mut(), other.handles.active()) {
                for at in 0..count {
                    let id = theirs.release(theirs.tickets.at(at).replace(NO_TICKET));
                    let ticket = table.admit(id, (start + at) as u32);
                    table.tickets.set(start + at, ticket);
                }
            }
        }
        (self.len, other.len) = (own + count, 0);
        Ok(())
    }
}
