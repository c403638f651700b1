//! Handles, and the table that turns one into the place of its element.
//!
//! A handle is a process-unique id and a hint: the slot that it was given in the table that issued it. An
//! element with a handle carries a *ticket*, the number of its slot in the table of the heap that holds it
//! now. Until its first handle, a heap has only a null pointer in the place of the table.
#![allow(unsafe_code)]

mod guests;
pub mod holder;
mod id;

use core::num::NonZeroU32;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use self::guests::Guests;
use self::id::{ID_BITS, IdSource};
use super::memory::{Buffer, Shortage, grown};

/// Names one element for as long as it is in a heap.
///
/// It follows the element through [`join`](crate::heap::Heap::join) and
/// [`split_by`](crate::heap::Heap::split_by). Every other heap refuses it, a clone too, and once the
/// element is gone every heap refuses it for ever. It borrows nothing, and takes 12 bytes, in an `Option` too.
///
/// ```
/// let mut heap = pbds_heap::PriorityQueue::from([5]);
/// let handle: pbds_heap::heap::Handle = heap.push_with_handle(1);
/// assert_eq!((heap.get(handle), heap.clone().get(handle)), (Some(&1), None));
/// ```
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

/// The handles of one heap, whose elements are at places of type `P`.
pub struct Table<P> {
    /// The id of each slot. Slots `1..=used` are written.
    ids: Buffer<u64>,
    /// The place of each slot, with at least as much room as `ids`. A look-up goes on from the place while it
    /// waits for the id, so the places lie apart, where more of them stay in the cache.
    places: Buffer<P>,
    /// For an array heap to keep: the ticket of each of its positions.
    pub tickets: Buffer<Ticket>,
    used: u32,
    live: u32,
    vacant: Ticket,
    source: IdSource,
    guests: Guests,
}

impl<P: Copy> Table<P> {
    const EMPTY: Self = Self {
        ids: Buffer::EMPTY,
        places: Buffer::EMPTY,
        tickets: Buffer::EMPTY,
        used: 0,
        live: 0,
        vacant: NO_TICKET,
        source: IdSource::EMPTY,
        guests: Guests::EMPTY,
    };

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

    /// # Safety
    /// `alloc` lent the blocks.
    #[cold]
    unsafe fn grow(&mut self, additional: usize, alloc: &impl Allocator) -> Result<(), Shortage> {
        let (needed, old) = (self.live().saturating_add(additional), self.ids.capacity());
        if needed >= Ticket::MAX as usize {
            return Err(Shortage::Handles);
        }
        let capacity = grown::<u64>(old, needed + 1).min(Ticket::MAX as usize);
        // SAFETY: `alloc` lent the blocks, and the places have at least the old capacity of the ids.
        unsafe {
            self.places.resize(capacity, old, alloc)?;
            self.ids.resize(capacity, old, alloc)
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
    ///
    /// # Safety
    /// Room for it has been reserved.
    #[inline]
    pub unsafe fn issue(&mut self, place: P) -> Handle {
        let id = self.source.draw();
        // SAFETY: a slot is reserved, and slot 0 is never given out.
        Handle { id, hint: unsafe { NonZeroU32::new_unchecked(self.occupy(id, place)) } }
    }

    /// The ticket for an element that comes from another table, with its id if it has a handle.
    ///
    /// # Safety
    /// If it has one, room for a guest has been reserved.
    #[inline]
    pub unsafe fn admit(&mut self, id: Option<Id>, place: P) -> Ticket {
        let Some(Id(id)) = id else { return NO_TICKET };
        // SAFETY: a slot and a cell are reserved, and the slot is marked before it is indexed.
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

    /// Takes over every handle of `other`, and reports the new ticket of each place.
    ///
    /// # Safety
    /// Room for that many guests has been reserved.
    pub unsafe fn absorb(&mut self, other: &mut Self, mut reticket: impl FnMut(P, Ticket)) {
        for slot in 1..=other.used as usize {
            // SAFETY: slots `1..=used` are written, and each live one has room here.
            unsafe {
                let (id, place) = (other.ids.get(slot), other.places.get(slot));
                if id & VACANT == 0 {
                    reticket(place, self.admit(Some(Id(id & !GUEST)), place));
                }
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
}
