//! What an array heap notes as its elements move.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use pbds_core::internal::prefetch;

use super::handles::{NO_TICKET, Ticket};

/// Keeps the handles, or the ids, up to date as elements move. Each loop is compiled once for each implementation.
///
/// # Safety
/// `at` is a position of the heap, and `ticket` is live or is `NO_TICKET`.
#[allow(clippy::missing_safety_doc, reason = "the contract above covers every method")]
pub trait Track: Copy {
    unsafe fn ticket(self, at: usize) -> Ticket;
    unsafe fn put(self, at: usize, ticket: Ticket);
    /// `put` for an element that comes from below `at`. Its place, a likely cache miss, is left as it is.
    unsafe fn lift(self, at: usize, ticket: Ticket);
    fn prefetch(self, at: usize);
    fn prefetch_place(self, ticket: Ticket);
}

/// For a heap without live handles.
#[derive(Clone, Copy)]
pub struct Untracked;

impl Track for Untracked {
    #[inline(always)]
    unsafe fn ticket(self, _: usize) -> Ticket {
        NO_TICKET
    }

    #[inline(always)]
    unsafe fn put(self, _: usize, _: Ticket) {}

    #[inline(always)]
    unsafe fn lift(self, _: usize, _: Ticket) {}

    #[inline(always)]
    fn prefetch(self, _: usize) {}

    #[inline(always)]
    fn prefetch_place(self, _: Ticket) {}
}

/// The ticket of each position, and for each ticket a position at or below that of its element.
#[derive(Clone, Copy)]
pub struct Tracked {
    pub tickets: NonNull<Ticket>,
    pub places: NonNull<u32>,
}

impl Track for Tracked {
    #[inline(always)]
    unsafe fn ticket(self, at: usize) -> Ticket {
        // SAFETY: every position has a ticket.
        unsafe { self.tickets.add(at).read() }
    }

    #[inline(always)]
    unsafe fn put(self, at: usize, ticket: Ticket) {
        // SAFETY: every position has a ticket, and every ticket a place, `NO_TICKET` too.
        unsafe {
            self.tickets.add(at).write(ticket);
            self.places.add(ticket as usize).write(at as u32);
        }
    }

    #[inline(always)]
    unsafe fn lift(self, at: usize, ticket: Ticket) {
        // SAFETY: every position has a ticket.
        unsafe { self.tickets.add(at).write(ticket) }
    }

    #[inline(always)]
    fn prefetch(self, at: usize) {
        prefetch(self.tickets.as_ptr().wrapping_add(at));
    }

    #[inline(always)]
    fn prefetch_place(self, ticket: Ticket) {
        prefetch(self.places.as_ptr().wrapping_add(ticket as usize));
    }
}
