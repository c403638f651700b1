//! The d-ary heap: one array, where the children of position `i` are `D·i + 1 ..= D·i + D`.
#![allow(unsafe_code)]

mod room;

use alloc::vec::Vec;
use core::mem;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::can_adopt_nodes;

use super::contract::{Change, Engine, Housed, Tracking};
use super::handles::holder::Handles;
use super::handles::{Id, NO_TICKET, Table, Ticket};
use super::memory::{Buffer, Shortage, expected, is_global};
use super::sift::{Hole, Tree, sort_heap};
use super::track::{Track, Tracked, Untracked};
use super::walk::Walk;

/// The first `len` entries of `items` hold the elements, and `alloc` lent every block.
///
/// The ticket of each position is in the table, so that elements stay dense. The tickets cover the array
/// while any handle is live. Every other entry is `NO_TICKET`, so a heap without handles need not touch them.
#[repr(C)]
pub struct Dary<T, A: Allocator, const D: usize> {
    items: Buffer<T, D>,
    len: usize,
    handles: Handles<u32>,
    alloc: A,
}

#[inline(always)]
fn tracked(table: &mut Table<u32>) -> Tracked {
    Tracked { tickets: table.tickets.start(), places: table.places() }
}

/// Evaluates `$body` with `$track` bound to the [`Track`] that the heap needs now.
macro_rules! tracking {
    ($heap:expr, |$track:ident| $body:expr) => {
        match $heap.handles.active().map(tracked) {
            None => {
                let $track = Untracked;
                $body
            }
            Some($track) => $body,
        }
    };
}

// After the macro, which it uses.
mod tracking;

impl<T, A: Allocator, const D: usize> Dary<T, A, D> {
    pub const fn new(alloc: A) -> Self {
        const { assert!(D >= 2, "a d-ary heap needs at least two children a node") };
        Self { items: Buffer::EMPTY, len: 0, handles: Handles::NONE, alloc }
    }

    /// The elements, as they lie in the array.
    pub fn as_slice(&self) -> &[T] {
        // SAFETY: the first `len` entries hold elements.
        unsafe { NonNull::slice_from_raw_parts(self.items.start(), self.len).as_ref() }
    }

    /// # Safety
    /// `track` is the one that the heap needs now, and the heap is left alone while the tree is in use.
    #[inline(always)]
    unsafe fn tree<K: Track>(&self, track: K) -> Tree<T, K, D> {
        // SAFETY: the array has `len` positions, which the tickets cover if they are needed.
        unsafe { Tree::new(self.items.start(), self.len, track) }
    }

    /// Whether `item` is greater than the parent of the next position.
    #[inline(always)]
    fn would_rise(&self, item: &T, cmp: &impl Compare<T>) -> bool {
        // SAFETY: the parent comes before position `len`.
        self.len > 0 && cmp.less(unsafe { self.items.at((self.len - 1) / D).as_ref() }, item)
    }

    /// Adds an element at the end, and if it `rises`, sifts it up.
    ///
    /// # Safety
    /// As for `tree`. The position has room, in the tickets too, and has a parent if the element `rises`.
    #[inline(always)]
    unsafe fn enter(
        &mut self,
        ticket: Ticket,
        rises: bool,
        item: T,
        track: impl Track,
        cmp: &impl Compare<T>,
    ) {
        let at = self.len;
        self.len = at + 1;
        // SAFETY: the new position is the empty one.
        unsafe { self.tree(track).fill(at, item, ticket).rise_if(rises, cmp) }
    }

    /// Takes out the element at `at`. Unless it was the last, the last fills its position, once `settle` has
    /// moved that.
    ///
    /// # Safety
    /// As for `tree`, and `at` is below `len`.
    #[inline(always)]
    unsafe fn take<K: Track>(
        &mut self,
        at: usize,
        track: K,
        settle: impl FnOnce(&mut Hole<T, K, D>),
    ) -> (T, Option<Id>) {
        let last = self.len - 1;
        // SAFETY: `at` and `last` hold elements, and each is read once. `release` does not move the places.
        unsafe {
            let (id, ticket) = (self.handles.release(track.ticket(at)), track.ticket(last));
            track.prefetch_place(ticket);
            track.lift(last, NO_TICKET);
            self.len = last;
            let taken = (self.items.get(at), id);
            if at < last {
                settle(&mut self.tree(track).fill(at, self.items.get(last), ticket));
            }
            taken
        }
    }

    /// Restores the order when only the positions from `start` on may break it.
    fn order_from(&mut self, start: usize, cmp: &impl Compare<T>) {
        // SAFETY: the tree is used up at once.
        tracking!(self, |track| unsafe { self.tree(track) }.order_from(start, cmp));
    }
}

impl<T, A: Allocator, const D: usize> Drop for Dary<T, A, D> {
    fn drop(&mut self) {
        // SAFETY: `alloc` lent every block.
        unsafe {
            self.items.free(&self.alloc);
            self.handles.free(&self.alloc);
        }
    }
}

// SAFETY: the struct is `repr(C)` with its allocator last, owns its blocks, and has no cells.
unsafe impl<T, A: Allocator, const D: usize> Housed for Dary<T, A, D> {
    type Bare = Dary<T, Global, D>;
    const EMPTY: Self::Bare = Dary::new(Global);

    fn clear(&mut self) {
        // SAFETY: the walk owns the elements, and the array is left alone meanwhile.
        unsafe { self.abandon().drop_rest() }
    }
}

impl<T, A: Allocator, const D: usize> Engine<T, A> for Dary<T, A, D> {
    type Place = usize;

    fn alloc(&self) -> &A {
        &self.alloc
    }

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    fn capacity(&self) -> usize {
        self.items.capacity()
    }

    #[inline]
    fn top(&self) -> Option<usize> {
        (self.len > 0).then_some(0)
    }

    #[inline]
    unsafe fn item(&self, place: usize) -> NonNull<T> {
        // SAFETY: a current place is below `len`.
        unsafe { self.items.at(place) }
    }

    fn places(&self, report: impl FnMut(usize)) {
        (0..self.len).for_each(report);
    }

    unsafe fn below(&self, place: usize, report: impl FnMut(usize)) {
        (place.saturating_mul(D).saturating_add(1)..self.len).take(D).for_each(report);
    }

    #[inline]
    fn walk(&self) -> Walk<T> {
        Walk::Array { first: self.items.start(), len: self.len }
    }

    fn abandon(&mut self) -> Walk<T> {
        if let Some(table) = self.handles.active() {
            // SAFETY: with a live handle, the tickets cover the array.
            unsafe { table.tickets.start().write_bytes(0, self.len) };
            table.clear();
        }
        Walk::Array { first: self.items.start(), len: mem::take(&mut self.len) }
    }

    fn take_vec(&mut self) -> Option<Vec<T>> {
        is_global::<A>().then(|| {
            let len = self.abandon().len();
            // SAFETY: the allocator is the global one, and the heap has given up its first `len` entries.
            unsafe { self.items.take_vec(0, len) }
        })
    }

    fn take_sorted_vec(&mut self, cmp: &impl Compare<T>) -> Option<Vec<T>> {
        let mut items = self.take_vec()?;
        sort_heap::<T, D>(&mut items, cmp);
        Some(items)
    }

    fn adopt_vec(&mut self, items: Vec<T>) {
        assert!(is_global::<A>() && self.len == 0);
        // SAFETY: `alloc` lent the old array, which is empty, and is the lender of the vector's too.
        unsafe { self.items.free(&self.alloc) };
        (self.len, self.items) = (items.len(), Buffer::from_vec(items));
    }

    #[inline]
    fn reserve(&mut self, additional: usize, exact: bool) -> Result<(), Shortage> {
        if additional > self.items.capacity() - self.len {
            self.grow(additional, exact)?;
        }
        match self.handles.active() {
            // SAFETY: `alloc` lent the tickets.
            Some(table) => unsafe { room::cover(table, self.len + additional, &self.alloc) },
            None => Ok(()),
        }
    }

    fn shrink_to(&mut self, floor: usize, _: bool) {
        self.shrink(floor).unwrap_or_else(Shortage::raise);
    }

    #[inline]
    fn append(&mut self, item: T, id: Option<Id>) {
        let at = self.len;
        self.reserve(1, false).unwrap_or_else(Shortage::raise);
        if id.is_some() {
            let table = self.reserve_handles(1, 1).unwrap_or_else(Shortage::raise);
            // SAFETY: a guest and the ticket of its position were just reserved.
            unsafe {
                let ticket = table.admit(id, at as u32);
                table.tickets.set(at, ticket);
            }
        }
        // SAFETY: the position was just reserved.
        unsafe { self.items.set(at, item) };
        self.len = at + 1;
    }

    fn extract(&mut self, mut pred: impl FnMut(&T) -> bool, mut sink: impl FnMut(T, Option<Id>)) {
        let mut at = 0;
        while let Some(item) = self.as_slice().get(at) {
            if pred(item) {
                // SAFETY: `at` is below `len`, and the hole is closed before `sink` runs.
                let (item, id) = tracking!(self, |track| unsafe { self.take(at, track, |_| {}) });
                sink(item, id);
            } else {
                at += 1;
            }
        }
    }

    fn elect(&mut self, cmp: &impl Compare<T>) {
        // SAFETY: the tree is used up at once.
        tracking!(self, |track| unsafe { self.tree(track) }.elect(cmp));
    }

    fn rebuild(&mut self, cmp: &impl Compare<T>) {
        self.order_from(0, cmp);
    }

    fn clone_into(&self, copy: &mut Self)
    where
        T: Clone,
    {
        assert!(copy.len == 0);
        copy.reserve(self.len, true).unwrap_or_else(Shortage::raise);
        // SAFETY: the copy is empty, and has room for every element.
        unsafe { copy.items.fill(&mut copy.len, self.as_slice().iter().cloned()) };
    }

    #[inline]
    fn push(&mut self, item: T, cmp: &impl Compare<T>) {
        if self.len == self.items.capacity() || self.handles.live() > 0 {
            return self.push_in_general(item, cmp);
        }
        // SAFETY: there is room, no handle is live, and only an element with a parent rises.
        unsafe { self.enter(NO_TICKET, self.would_rise(&item, cmp), item, Untracked, cmp) }
    }

    fn extend(&mut self, mut items: impl Iterator<Item = T>, cmp: &impl Compare<T>) {
        let (start, expected) = (self.len, expected(&items));
        // If the hint cannot be met, the elements that really come will say so.
        if self.reserve(expected, false).is_ok() {
            // SAFETY: that many positions were just reserved, and their tickets, if any, are `NO_TICKET`.
            unsafe { self.items.fill(&mut self.len, items.by_ref().take(expected)) };
            if self.len - start < expected {
                return self.order_from(start, cmp);
            }
        }
        items.for_each(|item| self.append(item, None));
        self.order_from(start, cmp);
    }

    #[inline]
    fn pop(&mut self, cmp: &impl Compare<T>) -> Option<T> {
        if self.handles.live() > 0 {
            return self.pop_beside_handles(cmp);
        }
        // SAFETY: the top exists, and no handle is live.
        self.top().map(|top| unsafe { self.take(top, Untracked, |hole| hole.sink_and_rise(cmp)) }.0)
    }

    #[inline]
    fn settle_top(&mut self, cmp: &impl Compare<T>) {
        if let Some(top) = self.top() {
            // SAFETY: the place was just found.
            unsafe { self.settle(top, Change::Less, cmp) }
        }
    }

    fn join(&mut self, other: &mut Self, cmp: &impl Compare<T>) {
        // The larger heap keeps its order, at the start of the array.
        if can_adopt_nodes::<A>() && other.len > self.len {
            mem::swap(self, other);
        }
        if other.len > 0 {
            let larger = other.len.max(self.len);
            self.splice(other, other.len > self.len).unwrap_or_else(Shortage::raise);
            self.order_from(larger, cmp);
        }
    }

    #[cfg(test)]
    fn check(&self, less: Option<fn(&T, &T) -> bool>) {
        let items = self.as_slice();
        // SAFETY: every ticket is initialised.
        let tickets = self.handles.table().map_or(&[][..], |table| unsafe {
            core::slice::from_raw_parts(table.tickets.start().as_ptr(), table.tickets.capacity())
        });
        assert!(self.handles.live() == 0 || tickets.len() >= items.len());
        assert!(tickets.iter().skip(items.len()).all(|ticket| *ticket == NO_TICKET));
        self.handles.check(tickets.iter().copied().zip(0..), |handle| self.find(handle));
        if let Some(less) = less {
            assert!((1..items.len()).all(|at| !less(&items[(at - 1) / D], &items[at])));
        }
    }
}
