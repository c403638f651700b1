//! The d-ary heap: one array, where the children of position `i` are `D·i + 1 ..= D·i + D`.
#![allow(unsafe_code)]

mod array;
mod sift;

use core::mem;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::internal::{can_adopt_nodes, prefetch};

use self::array::{Array, Span};
use self::sift::{Hole, Track, Tracked, Untracked};
use super::{Engine, Table};
use crate::engine::handles::{Handle, Id, NO_TICKET, Ticket};
use crate::engine::memory::{Buffer, Shortage};

/// The most that `extend` allocates on the word of a `size_hint`.
const TRUSTED_BYTES: usize = 1 << 20;

pub struct Dary<const D: usize> {
    array: Array<D>,
    /// The ticket of each position, beside the array so that elements stay dense. It covers the array while
    /// any handle is live. Every other entry is `NO_TICKET`, so a heap without handles need not touch it.
    tickets: Buffer<Ticket>,
}

/// Evaluates `$body` with `$track` bound to the [`Track`] that the heap needs now.
macro_rules! tracking {
    ($heap:expr, $table:expr, |$track:ident| $body:expr) => {
        if $table.live() == 0 {
            let $track = Untracked;
            $body
        } else {
            let $track = $heap.tracked($table);
            $body
        }
    };
}

/// The private methods share the contract of [`Engine`].
impl<const D: usize> Dary<D> {
    #[inline]
    fn tracked<A: Allocator>(&mut self, table: &mut Table<Self, A>) -> Tracked {
        debug_assert!(self.tickets.capacity() >= self.len());
        Tracked { tickets: self.tickets.start(), places: table.places() }
    }

    /// Makes room for `additional` elements, and for their tickets if `tracked`.
    #[inline]
    unsafe fn make_room<T>(&mut self, additional: usize, tracked: bool, alloc: &impl Allocator) {
        // SAFETY: the engine's contract.
        unsafe {
            self.array.reserve::<T>(additional, false, alloc).unwrap_or_else(Shortage::raise);
            if tracked && self.len() + additional > self.tickets.capacity() {
                self.grow_tickets(self.len() + additional, alloc);
            }
        }
    }

    #[cold]
    unsafe fn grow_tickets(&mut self, needed: usize, alloc: &impl Allocator) {
        assert!(
            needed <= u32::MAX as usize,
            "an array heap with handles holds at most {} elements",
            u32::MAX
        );
        let capacity = needed.max(self.tickets.capacity() * 2).clamp(4, u32::MAX as usize);
        let grown = Buffer::zeroed(capacity, alloc).unwrap_or_else(Shortage::raise);
        let mut old = mem::replace(&mut self.tickets, grown);
        // SAFETY: the new block is the larger, and `alloc` lent the old one.
        unsafe {
            self.tickets.start().copy_from_nonoverlapping(old.start(), old.capacity());
            old.free(alloc);
        }
    }

    /// Takes out the element at `at`. Unless it was the last, the last fills its position, once `settle` has
    /// moved that.
    #[inline(always)]
    unsafe fn take<T, K: Track, A: Allocator>(
        &mut self,
        at: usize,
        track: K,
        table: &mut Table<Self, A>,
        settle: impl FnOnce(&mut Hole<T, K, D>),
    ) -> (T, Option<Id>) {
        let (items, last) = (self.array.start::<T>(), self.len() - 1);
        // SAFETY: `at` and `last` hold elements, and each is read once. `release` does not move the places.
        unsafe {
            let (id, ticket) = (table.release(track.ticket(at)), track.ticket(last));
            track.prefetch_place(ticket);
            track.lift(last, NO_TICKET);
            self.array.len = last;
            let taken = (items.add(at).read(), id);
            if at < last {
                settle(&mut Hole::new(items, last, at, items.add(last).read(), ticket, track));
            }
            taken
        }
    }

    #[inline(always)]
    unsafe fn open<T, K: Track>(&mut self, at: usize, track: K) -> Hole<T, K, D> {
        // SAFETY: `at` holds an element, and the callers end the hole before they touch the array again.
        unsafe { Hole::open(self.array.start(), self.len(), at, track) }
    }

    /// Restores the order when only the positions from `start` on may break it.
    unsafe fn settle<T, A: Allocator>(
        &mut self,
        start: usize,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        let len = self.len();
        if len < 2 {
            return;
        }
        let height = (len.ilog2() / D.ilog2()) as usize + 1;
        // SAFETY: every position opened is below `len`.
        unsafe {
            if (len - start).saturating_mul(height) < len {
                tracking!(self, table, |track| (start..len)
                    .for_each(|at| _ = self.open(at, track).rise(cmp)));
            } else {
                let parents = (0..(len - 2) / D + 1).rev();
                tracking!(self, table, |track| parents.for_each(|at| self.open(at, track).sink(cmp)));
            }
        }
    }

    /// Moves all of `other` to the end of the array, or to its start if `in_front`.
    unsafe fn splice<T, A: Allocator>(
        &mut self,
        table: &mut Table<Self, A>,
        other: &mut Self,
        other_table: &mut Table<Self, A>,
        in_front: bool,
    ) {
        let (own, count) = (self.len(), other.len());
        // SAFETY: all room is made first, so nothing fails while an element is in both arrays.
        unsafe {
            self.make_room::<T>(count, table.live() + other_table.live() > 0, table.alloc());
            table.reserve_guests(other_table.live());
            let (items, start) = (self.array.start::<T>(), if in_front { 0 } else { own });
            if in_front {
                items.add(count).copy_from(items, own);
                if table.live() > 0 {
                    let track = self.tracked(table);
                    for at in (0..own).rev() {
                        track.put(at + count, track.ticket(at));
                        track.put(at, NO_TICKET);
                    }
                }
            }
            items.add(start).copy_from_nonoverlapping(other.array.start(), count);
            if other_table.live() > 0 {
                for at in 0..count {
                    let id = other_table.release(other.tickets.get(at));
                    other.tickets.set(at, NO_TICKET);
                    self.tickets.set(start + at, table.admit(id, (start + at) as u32));
                }
            }
        }
        (self.array.len, other.array.len) = (own + count, 0);
    }

    /// The elements, as they lie in the array.
    pub fn items<T>(&self) -> NonNull<[T]> {
        let start = if self.len() == 0 { NonNull::dangling() } else { self.array.start() };
        NonNull::slice_from_raw_parts(start, self.len())
    }
}

impl<const D: usize> Engine for Dary<D> {
    type Place = u32;
    type Walk = Span;

    const EMPTY: Self = {
        assert!(D >= 2, "a d-ary heap needs at least two children a node");
        Self { array: Array::EMPTY, tickets: Buffer::EMPTY }
    };

    #[inline]
    fn len(&self) -> usize {
        self.array.len
    }

    fn capacity<T>(&self) -> usize {
        self.array.capacity::<T>()
    }

    #[inline]
    fn top(&self) -> Option<u32> {
        (self.len() > 0).then_some(0)
    }

    fn walk(&self) -> Span {
        self.array.span()
    }

    /// A sift does not tell the table of the elements that it moves up, so each is at `noted` or above it.
    #[inline]
    unsafe fn trace<T>(&self, ticket: Ticket, noted: u32) -> u32 {
        let mut at = noted as usize;
        // What the caller reads next is fetched beside the ticket, not after it.
        for near in [at, at.saturating_sub(1) / D] {
            prefetch(self.array.start::<T>().as_ptr().wrapping_add(near));
            prefetch(self.tickets.start().as_ptr().wrapping_add(near));
        }
        // SAFETY: with a live handle, the tickets cover the array.
        while at >= self.len() || unsafe { self.tickets.get(at) } != ticket {
            at = (at - 1) / D;
        }
        at as u32
    }

    #[inline]
    unsafe fn item<T>(&self, place: u32) -> NonNull<T> {
        debug_assert!((place as usize) < self.len());
        // SAFETY: the place holds an element.
        unsafe { self.array.start().add(place as usize) }
    }

    unsafe fn reserve<T>(
        &mut self,
        additional: usize,
        exact: bool,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage> {
        // SAFETY: the engine's contract.
        unsafe { self.array.reserve::<T>(additional, exact, alloc) }
    }

    unsafe fn shrink_to<T, A: Allocator>(&mut self, floor: usize, _: bool, table: &mut Table<Self, A>) {
        // SAFETY: the engine's contract. With a live handle the array is not empty, and stays covered.
        unsafe {
            self.array.shrink_to::<T>(floor, table.alloc());
            if table.live() == 0 {
                self.tickets.free(table.alloc());
            } else if floor.max(self.len()) < self.tickets.capacity() {
                self.tickets.resize(floor.max(self.len()), table.alloc()).unwrap_or_else(Shortage::raise);
            }
        }
    }

    fn forget_all(&mut self) {
        // SAFETY: the count is within the capacity.
        unsafe { self.tickets.start().write_bytes(0, self.len().min(self.tickets.capacity())) };
        self.array.len = 0;
    }

    unsafe fn free<T>(&mut self, alloc: &impl Allocator) {
        // SAFETY: the engine's contract.
        unsafe {
            self.array.free::<T>(alloc);
            self.tickets.free(alloc);
        }
    }

    #[inline]
    unsafe fn append<T, A: Allocator>(&mut self, item: T, id: Option<Id>, table: &mut Table<Self, A>) {
        let at = self.len();
        // SAFETY: the position is reserved before it is written.
        unsafe {
            self.make_room::<T>(1, id.is_some() || table.live() > 0, table.alloc());
            if id.is_some() {
                self.tickets.set(at, table.admit(id, at as u32));
            }
            self.array.start().add(at).write(item);
        }
        self.array.len = at + 1;
    }

    unsafe fn extract<T, A: Allocator>(
        &mut self,
        table: &mut Table<Self, A>,
        mut pred: impl FnMut(&T) -> bool,
        mut sink: impl FnMut(T, Option<Id>),
    ) {
        let mut at = 0;
        while at < self.len() {
            // SAFETY: `at` holds an element, and the hole is closed before `sink` runs.
            unsafe {
                if pred(self.array.start().add(at).as_ref()) {
                    let (item, id) = tracking!(self, table, |track| self.take(at, track, table, |_| {}));
                    sink(item, id);
                } else {
                    at += 1;
                }
            }
        }
    }

    unsafe fn rebuild<T, A: Allocator>(&mut self, table: &mut Table<Self, A>, cmp: &impl Compare<T>) {
        // SAFETY: the engine's contract.
        unsafe { self.settle(0, table, cmp) }
    }

    unsafe fn clone_into<T: Clone>(&self, copy: &mut Self, alloc: &impl Allocator) {
        // SAFETY: the copy has room, and counts each clone as soon as it is written.
        unsafe {
            copy.array.reserve::<T>(self.len(), true, alloc).unwrap_or_else(Shortage::raise);
            let start = copy.array.start::<T>();
            for (at, item) in self.items::<T>().as_ref().iter().enumerate() {
                start.add(at).write(item.clone());
                copy.array.len = at + 1;
            }
        }
    }

    #[inline]
    unsafe fn push<T, A: Allocator, const TRACK: bool>(
        &mut self,
        item: T,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) -> Option<Handle> {
        let at = self.len();
        // SAFETY: the new position is reserved, and is counted only when a hole is there to fill it.
        unsafe {
            self.make_room::<T>(1, TRACK || table.live() > 0, table.alloc());
            let (items, parent) = (self.array.start::<T>(), at.wrapping_sub(1) / D);
            let rises = at > 0 && cmp.less(items.add(parent).as_ref(), &item);
            let handle = TRACK.then(|| table.issue(at as u32));
            let ticket = handle.map_or(NO_TICKET, Handle::first_ticket);
            self.array.len = at + 1;
            tracking!(self, table, |track| {
                let mut hole = Hole::<_, _, D>::new(items, at + 1, at, item, ticket, track);
                if rises {
                    hole.pull::<false>(parent);
                    hole.rise(cmp);
                }
            });
            handle
        }
    }

    unsafe fn extend<T, A: Allocator>(
        &mut self,
        items: impl Iterator<Item = T>,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        let (start, expected) = (self.len(), items.size_hint().0.min(TRUSTED_BYTES / size_of::<T>().max(1)));
        // SAFETY: the engine's contract.
        unsafe {
            // If the hint cannot be met, the elements that really come will say so.
            _ = self.array.reserve::<T>(expected, false, table.alloc());
            items.for_each(|item| self.append(item, None, table));
            self.settle(start, table, cmp);
        }
    }

    #[inline]
    unsafe fn pop<T, A: Allocator>(&mut self, table: &mut Table<Self, A>, cmp: &impl Compare<T>) -> T {
        // SAFETY: the top exists, and its position keeps a ticket even if the heap is left empty.
        unsafe {
            tracking!(self, table, |track| {
                let (item, _) = self.take(0, track, table, |hole| hole.sink_and_rise(cmp));
                // The next pop starts by releasing this slot.
                if let ticket @ 1.. = track.ticket(0) {
                    table.prefetch_id(ticket);
                }
                item
            })
        }
    }

    unsafe fn remove<T, A: Allocator>(
        &mut self,
        place: u32,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) -> T {
        // SAFETY: the place holds an element.
        unsafe {
            tracking!(self, table, |track| {
                self.take(place as usize, track, table, |hole| hole.rise_or_sink(cmp)).0
            })
        }
    }

    #[inline]
    unsafe fn raise<T, A: Allocator>(
        &mut self,
        place: u32,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        // SAFETY: the place holds an element.
        unsafe { tracking!(self, table, |track| _ = self.open(place as usize, track).rise(cmp)) }
    }

    #[inline]
    unsafe fn lower<T, A: Allocator>(
        &mut self,
        place: u32,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        // SAFETY: the place holds an element.
        unsafe { tracking!(self, table, |track| self.open(place as usize, track).sink(cmp)) }
    }

    unsafe fn join<T, A: Allocator>(
        &mut self,
        table: &mut Table<Self, A>,
        other: &mut Self,
        other_table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        // The larger heap keeps its order, at the start of the array.
        if can_adopt_nodes::<A>() && other.len() > self.len() {
            mem::swap(self, other);
            mem::swap(table, other_table);
        }
        if other.len() == 0 {
            return;
        }
        let (in_front, larger) = (other.len() > self.len(), other.len().max(self.len()));
        // SAFETY: each engine still goes with its own table.
        unsafe {
            self.splice::<T, A>(table, other, other_table, in_front);
            self.settle(larger, table, cmp);
        }
    }

    #[cfg(test)]
    unsafe fn check<T, A: Allocator>(&self, table: &Table<Self, A>, less: Option<fn(&T, &T) -> bool>) {
        // SAFETY: the engine's contract, and every ticket is initialised.
        let (items, tickets) = unsafe {
            (
                self.items::<T>().as_ref(),
                core::slice::from_raw_parts(self.tickets.start().as_ptr(), self.tickets.capacity()),
            )
        };
        assert!(table.live() == 0 || tickets.len() >= items.len());
        assert!(tickets.iter().skip(items.len()).all(|ticket| *ticket == NO_TICKET));
        // SAFETY: the table passes a live ticket and the place in its slot.
        table.check(tickets.iter().copied().zip(0..), |ticket, noted| unsafe {
            self.trace::<T>(ticket, noted)
        });
        if let Some(less) = less {
            assert!((1..items.len()).all(|at| !less(&items[(at - 1) / D], &items[at])));
        }
    }
}
