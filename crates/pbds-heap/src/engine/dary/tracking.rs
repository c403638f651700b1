//! A d-ary heap with handles.
#![allow(unsafe_code)]

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use super::{Dary, tracked};
use crate::engine::contract::{Change, Engine, Tracking};
use crate::engine::handles::{Handle, NO_TICKET};
use crate::engine::memory::Shortage;
use crate::engine::track::{Track, Untracked};

impl<T, A: Allocator, const D: usize> Dary<T, A, D> {
    /// Growth and handles are out of line, so that the plain `push` is small enough to inline.
    #[inline(never)]
    pub(super) fn push_in_general(&mut self, item: T, cmp: &impl Compare<T>) {
        self.reserve(1, false).unwrap_or_else(Shortage::raise);
        let rises = self.would_rise(&item, cmp);
        // SAFETY: room was just reserved, and only an element with a parent rises.
        tracking!(self, |track| unsafe { self.enter(NO_TICKET, rises, item, track, cmp) });
    }

    #[inline(never)]
    pub(super) fn pop_beside_handles(&mut self, cmp: &impl Compare<T>) -> Option<T> {
        let track = tracked(self.handles.active()?);
        // SAFETY: with a live handle the top exists, and its position keeps a ticket even if the heap is left empty.
        unsafe {
            let (item, _) = self.take(0, track, |hole| hole.sink_and_rise(cmp));
            // The next pop starts by releasing this slot.
            if let (ticket @ 1.., Some(table)) = (track.ticket(0), self.handles.table()) {
                table.prefetch_id(ticket);
            }
            Some(item)
        }
    }
}

impl<T, A: Allocator, const D: usize> Tracking<T, A> for Dary<T, A, D> {
    fn reserve_tracked(&mut self) -> Result<(), Shortage> {
        self.reserve_handles(1, 0).map(drop)
    }

    #[inline]
    fn push_tracked(&mut self, item: T, cmp: &impl Compare<T>) -> Handle {
        let (at, rises) = (self.len, self.would_rise(&item, cmp));
        let table = self.reserve_handles(1, 0).unwrap_or_else(Shortage::raise);
        // SAFETY: a slot, a position and its ticket were just reserved, and only an element with a parent rises.
        unsafe {
            let (handle, track) = (table.issue(at as u32), tracked(table));
            self.enter(handle.first_ticket(), rises, item, track, cmp);
            handle
        }
    }

    /// A sift does not tell the table of the elements that it moves up, so each is where noted or above that.
    #[inline]
    fn find(&self, handle: Handle) -> Option<usize> {
        let table = self.handles.table()?;
        let (ticket, noted) = table.find(handle)?;
        let mut at = noted as usize;
        // What the caller reads next is fetched beside the ticket, not after it.
        for near in [at, at.saturating_sub(1) / D] {
            prefetch(self.items.start().as_ptr().wrapping_add(near));
            prefetch(table.tickets.start().as_ptr().wrapping_add(near));
        }
        // SAFETY: with a live handle, the tickets cover the array.
        while at >= self.len || unsafe { table.tickets.get(at) } != ticket {
            at = (at - 1) / D;
        }
        Some(at)
    }

    unsafe fn remove(&mut self, place: usize, cmp: &impl Compare<T>) -> T {
        // SAFETY: a current place is below `len`.
        tracking!(self, |track| unsafe { self.take(place, track, |hole| hole.settle(Change::Unknown, cmp)) }
            .0)
    }

    #[inline(always)]
    unsafe fn settle(&mut self, place: usize, change: Change, cmp: &impl Compare<T>) {
        // SAFETY: a current place is below `len`.
        tracking!(self, |track| unsafe { self.tree(track).open(place) }.settle(change, cmp));
    }
}
