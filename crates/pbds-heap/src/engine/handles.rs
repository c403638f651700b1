//! Handles, and the table that turns one into the place of its element.
//!
//! A handle is a process-unique id and a hint: the slot that it was given in the table that issued it. An
//! element with a handle carries a *ticket*, the number of its slot in the table of the heap that holds it
//! now. Nothing is allocated before the first handle.
#![allow(unsafe_code)]

mod guests;
mod id;

use core::num::NonZeroU32;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use self::guests::Guests;
use self::id::{ID_BITS, IdSource};
use crate::engine::memory::{Buffer, Shortage};

/// Names one element for as long as it is in a heap.
///
/// It follows the element through [`join`](crate::heap::Heap::join) and
/// [`split_by`](crate::heap::Heap::split_by). Every other heap refuses it, a clone too, and once the
/// element is gone every heap refuses it for ever. It borrows nothing, and takes 12 bytes, in an `Option` too.
#[doc(alias = "point_iterator", alias = "point_const_iterator")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Handle {
    id: u64,
    hint: NonZeroU32,
}

static_assertions::assert_eq_size!(Handle, Option<Handle>, [u32; 3]);

impl Handle {
    /// The element's ticket in the table that issued the handle.
    #[inline]
    pub(crate) fn first_ticket(self) -> Ticket {
        self.hint.get()
    }
}

/// The number of a slot.
pub type Ticket = u32;

/// The ticket of an element without a handle. Slot 0 is a dummy, so that writing its place needs no branch.
pub const NO_TICKET: Ticket = 0;

/// The part of a handle that moves with its element from one table to another.
#[derive(Clone, Copy)]
pub struct Id(u64);

/// Marks the id of an element that is in the index of guests.
const GUEST: u64 = 1 << ID_BITS;
/// Marks a vacant slot; the low bits are the next vacant one.
const VACANT: u64 = GUEST << 1;

/// The handles of one heap, whose elements are at places of type `P`. It holds the heap's allocator.
pub struct Handles<P: Copy, A: Allocator> {
    /// The id of each slot. Slots `1..=used` are written.
    ids: Buffer<u64>,
    /// The place of each slot, with at least as much room as `ids`. A look-up goes on from the place while it
    /// waits for the id, so the places lie apart, where more of them stay in the cache.
    places: Buffer<P>,
    used: u32,
    live: u32,
    vacant: Ticket,
    source: IdSource,
    guests: Guests,
    alloc: A,
}

impl<P: Copy, A: Allocator> Handles<P, A> {
    pub const fn new(alloc: A) -> Self {
        Self {
            ids: Buffer::EMPTY,
            places: Buffer::EMPTY,
            used: 0,
            live: 0,
            vacant: NO_TICKET,
            source: IdSource::EMPTY,
            guests: Guests::EMPTY,
            alloc,
        }
    }

    #[inline]
    pub fn alloc(&self) -> &A {
        &self.alloc
    }

    /// How many elements have a handle.
    #[inline]
    pub fn live(&self) -> usize {
        self.live as usize
    }

    /// The places, indexed by ticket, for writing.
    #[inline]
    pub fn places(&mut self) -> NonNull<P> {
        self.places.start()
    }

    /// Starts to load what `release` touches.
    #[inline]
    pub fn prefetch_id(&self, ticket: Ticket) {
        prefetch(self.ids.start().as_ptr().wrapping_add(ticket as usize));
    }

    /// The ticket of a live handle, and the place noted in its slot.
    #[inline]
    pub fn find(&self, handle: Handle) -> Option<(Ticket, P)> {
        let hint = handle.hint.get();
        // SAFETY: slots `1..=used` are written, and the index holds only tickets of live guests.
        unsafe {
            let at_home = hint <= self.used && self.ids.get(hint as usize) == handle.id;
            let ticket = if at_home { hint } else { self.guests.find(handle.id, &self.ids)? };
            Some((ticket, self.places.get(ticket as usize)))
        }
    }

    #[inline]
    fn reserve_slots(&mut self, additional: usize) {
        if self.live().saturating_add(additional) >= self.ids.capacity() {
            self.grow(additional);
        }
    }

    #[cold]
    fn grow(&mut self, additional: usize) {
        let needed = self.live().saturating_add(additional);
        assert!(needed < Ticket::MAX as usize, "a heap holds fewer than {} handles", Ticket::MAX);
        let capacity = self.ids.capacity().saturating_mul(2).max(needed + 1).clamp(4, Ticket::MAX as usize);
        // SAFETY: `self.alloc` lent the blocks.
        unsafe {
            self.places.resize(capacity, &self.alloc).unwrap_or_else(Shortage::raise);
            self.ids.resize(capacity, &self.alloc).unwrap_or_else(Shortage::raise);
        }
    }

    /// Makes sure that the next `issue` cannot fail.
    #[inline]
    pub fn reserve_issue(&mut self) {
        self.reserve_slots(1);
        self.source.refill();
    }

    /// Makes sure that `count` calls of `admit` cannot fail.
    pub fn reserve_guests(&mut self, count: usize) {
        if count > 0 {
            self.reserve_slots(count);
            // SAFETY: the index holds only tickets of live guests, and `self.alloc` lent its cells.
            unsafe { self.guests.reserve(count, &self.ids, &self.alloc) }.unwrap_or_else(Shortage::raise);
        }
    }

    /// # Safety
    /// A slot has been reserved.
    #[inline]
    unsafe fn occupy(&mut self, id: u64, place: P) -> Ticket {
        // SAFETY: a vacant slot is written; without one, `used` equals `live`, so the next is reserved.
        unsafe {
            let ticket = if self.vacant == NO_TICKET {
                self.used += 1;
                self.used
            } else {
                let next = self.ids.get(self.vacant as usize) as Ticket;
                core::mem::replace(&mut self.vacant, next)
            };
            self.ids.set(ticket as usize, id);
            self.places.set(ticket as usize, place);
            self.live += 1;
            ticket
        }
    }

    /// A new handle for the element at `place`.
    #[inline]
    pub fn issue(&mut self, place: P) -> Handle {
        self.reserve_slots(1);
        let id = self.source.draw();
        // SAFETY: a slot was just reserved, and slot 0 is never given out.
        Handle { id, hint: unsafe { NonZeroU32::new_unchecked(self.occupy(id, place)) } }
    }

    /// The ticket for an element that comes from another table, with its id if it has a handle.
    #[inline]
    pub fn admit(&mut self, id: Option<Id>, place: P) -> Ticket {
        let Some(Id(id)) = id else { return NO_TICKET };
        self.reserve_guests(1);
        // SAFETY: a slot and a cell were just reserved, and the slot is marked before it is indexed.
        unsafe {
            let ticket = self.occupy(GUEST | id, place);
            self.guests.insert(ticket, &self.ids);
            ticket
        }
    }

    /// Gives up the slot of an element that leaves, if it has one.
    ///
    /// # Safety
    /// `ticket` is live in this table, or is `NO_TICKET`.
    #[inline]
    pub unsafe fn release(&mut self, ticket: Ticket) -> Option<Id> {
        if ticket == NO_TICKET {
            return None;
        }
        // SAFETY: the slot is live, and a guest leaves the index before its id is overwritten.
        unsafe {
            let id = self.ids.get(ticket as usize);
            // Without guests, and with the id unused, nothing waits for the slot to reach the cache.
            if !self.guests.is_empty() && id & GUEST != 0 {
                self.guests.remove(ticket, &self.ids);
            }
            self.ids.set(ticket as usize, VACANT | u64::from(self.vacant));
            self.vacant = ticket;
            self.live -= 1;
            Some(Id(id & !GUEST))
        }
    }

    /// Records that the element with `ticket`, if it has a handle, is now at `place`.
    ///
    /// # Safety
    /// `ticket` is live in this table, or is `NO_TICKET`.
    #[inline]
    pub unsafe fn moved(&mut self, ticket: Ticket, place: P) {
        if ticket != NO_TICKET {
            // SAFETY: the slot is live.
            unsafe { self.places.set(ticket as usize, place) }
        }
    }

    /// Takes over every handle of `other`, and reports the new ticket of each place. If it fails, it does
    /// so before any change.
    pub fn absorb(&mut self, other: &mut Self, mut reticket: impl FnMut(P, Ticket)) {
        if other.live == 0 {
            return;
        }
        self.reserve_guests(other.live());
        for slot in 1..=other.used as usize {
            // SAFETY: slots `1..=used` are written.
            let (id, place) = unsafe { (other.ids.get(slot), other.places.get(slot)) };
            if id & VACANT == 0 {
                reticket(place, self.admit(Some(Id(id & !GUEST)), place));
            }
        }
        other.clear();
    }

    /// Ends every handle.
    pub fn clear(&mut self) {
        while !self.guests.is_empty() {
            // SAFETY: every guest is in one of the slots `1..=used`, which are written.
            unsafe {
                if self.ids.get(self.used as usize) & GUEST != 0 {
                    self.guests.remove(self.used, &self.ids);
                }
            }
            self.used -= 1;
        }
        (self.used, self.live, self.vacant) = (0, 0, NO_TICKET);
    }

    /// Ends every handle and returns the memory.
    pub fn free(&mut self) {
        (self.used, self.live, self.vacant) = (0, 0, NO_TICKET);
        // SAFETY: `self.alloc` lent every block.
        unsafe {
            self.guests.free(&self.alloc);
            self.ids.free(&self.alloc);
            self.places.free(&self.alloc);
        }
    }

    /// Asserts that the table holds exactly these tickets, at these places.
    #[cfg(test)]
    pub fn check(&self, held: impl Iterator<Item = (Ticket, P)>, trace: impl Fn(Ticket, P) -> P)
    where
        P: PartialEq,
    {
        let mut count = 0;
        for (ticket, place) in held.filter(|(ticket, _)| *ticket != NO_TICKET) {
            assert!(ticket <= self.used);
            // SAFETY: slots `1..=used` are written.
            let id = unsafe { self.ids.get(ticket as usize) };
            assert_eq!(id & VACANT, 0, "an element holds a vacant slot");
            let handle = Handle { id: id & !GUEST, hint: NonZeroU32::new(ticket).unwrap() };
            let found = self.find(handle).map(|(ticket, noted)| trace(ticket, noted));
            assert!(found == Some(place), "a handle does not lead to its element");
            count += 1;
        }
        assert_eq!(count, self.live);
    }
}

impl<P: Copy, A: Allocator> Drop for Handles<P, A> {
    fn drop(&mut self) {
        self.free();
    }
}
