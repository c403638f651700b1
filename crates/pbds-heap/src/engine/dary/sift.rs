//! Moving one element up or down an array heap.
#![allow(unsafe_code)]

use core::hint::select_unpredictable;
use core::mem::ManuallyDrop;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::internal::prefetch;

use super::array::{LINE, lookahead};
use crate::engine::handles::{NO_TICKET, Ticket};

/// Keeps the handles up to date as elements move. Each loop is compiled once for each implementation.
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

/// An element in hand, and the one empty position of the array. Dropping it puts the element there, so a
/// panic in a comparison loses nothing.
pub struct Hole<T, K: Track, const D: usize> {
    items: NonNull<T>,
    len: usize,
    at: usize,
    item: ManuallyDrop<T>,
    ticket: Ticket,
    track: K,
}

impl<T, K: Track, const D: usize> Hole<T, K, D> {
    /// # Safety
    /// `items` has `len` positions, all holding elements but `at`, and nothing else uses them or `track`
    /// while the hole lives.
    #[inline(always)]
    pub unsafe fn new(items: NonNull<T>, len: usize, at: usize, item: T, ticket: Ticket, track: K) -> Self {
        debug_assert!(at < len);
        Self { items, len, at, item: ManuallyDrop::new(item), ticket, track }
    }

    /// Picks up the element at `at`.
    ///
    /// # Safety
    /// As for `new`, but `at` holds an element too.
    #[inline(always)]
    pub unsafe fn open(items: NonNull<T>, len: usize, at: usize, track: K) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self::new(items, len, at, items.add(at).read(), track.ticket(at), track) }
    }

    /// # Safety
    /// `at` is a position other than the hole.
    #[inline(always)]
    unsafe fn get(&self, at: usize) -> &T {
        debug_assert!(at < self.len && at != self.at);
        // SAFETY: the caller's promise.
        unsafe { self.items.add(at).as_ref() }
    }

    /// Fills the hole from `from`, which becomes the hole.
    ///
    /// # Safety
    /// `from` is the parent of the hole, or if `CHILD`, a child.
    #[inline(always)]
    pub unsafe fn pull<const CHILD: bool>(&mut self, from: usize) {
        debug_assert!(from < self.len && from != self.at);
        // SAFETY: the caller's promise.
        unsafe {
            self.items.add(self.at).copy_from_nonoverlapping(self.items.add(from), 1);
            let ticket = self.track.ticket(from);
            if CHILD { self.track.lift(self.at, ticket) } else { self.track.put(self.at, ticket) }
        }
        self.at = from;
    }

    /// Rises past every lesser ancestor, and returns whether there was one.
    #[inline(always)]
    pub fn rise(&mut self, cmp: &impl Compare<T>) -> bool {
        let start = self.at;
        while self.at > 0 {
            let parent = (self.at - 1) / D;
            // SAFETY: the parent comes before the hole.
            unsafe {
                if !cmp.less(self.get(parent), &self.item) {
                    break;
                }
                self.pull::<false>(parent);
            }
        }
        self.at != start
    }

    /// Sinks past every greater child.
    #[inline(always)]
    pub fn sink(&mut self, cmp: &impl Compare<T>) {
        self.descend(cmp, |item, child| cmp.less(item, child));
    }

    #[inline(always)]
    pub fn rise_or_sink(&mut self, cmp: &impl Compare<T>) {
        if !self.rise(cmp) {
            self.sink(cmp);
        }
    }

    /// Sinks to a leaf without looking at the element, then rises. An element that came from the end of the
    /// array belongs near the leaves, so this saves a comparison and a hard branch on every level.
    #[inline(always)]
    pub fn sink_and_rise(&mut self, cmp: &impl Compare<T>) {
        self.descend(cmp, |_, _| true);
        self.rise(cmp);
    }

    #[inline(always)]
    fn descend(&mut self, cmp: &impl Compare<T>, passes: impl Fn(&T, &T) -> bool) {
        // The nodes before this one have all `D` children, and those after it have none.
        let ragged = (self.len - 1) / D;
        // SAFETY: each range of children lies after the hole and below `len`.
        unsafe {
            while self.at < ragged {
                let first = self.at * D + 1;
                self.prefetch_below();
                let child = self.greatest_of_full_group(first, cmp);
                if !passes(&self.item, self.get(child)) {
                    return;
                }
                self.pull::<true>(child);
            }
            if self.at == ragged && ragged * D + 1 < self.len {
                let child = self.greatest(ragged * D + 1, self.len, cmp);
                if passes(&self.item, self.get(child)) {
                    self.pull::<true>(child);
                }
            }
        }
    }

    /// Starts to load the descendants of the hole, some levels down, before it is known which are needed.
    /// No choice waits for a ticket, so those of the children are early enough.
    #[inline(always)]
    fn prefetch_below(&self) {
        self.track.prefetch(self.at * D + D / 2);
        let (first, count) = const { lookahead(D, size_of::<T>()) };
        let lines = size_of::<T>().saturating_mul(count).div_ceil(LINE);
        // Past the end, a prefetch would spend a walk of the page table on nothing.
        let at = self.at.wrapping_mul(count).wrapping_add(first).min(self.len);
        if lines <= 8 {
            let start = self.items.as_ptr().wrapping_add(at).cast::<u8>();
            (0..lines).for_each(|line| prefetch(start.wrapping_add(line * LINE)));
        }
    }

    /// # Safety
    /// Both are positions other than the hole.
    #[inline(always)]
    unsafe fn greater(&self, a: usize, b: usize, cmp: &impl Compare<T>) -> usize {
        // SAFETY: the caller's promise.
        select_unpredictable(unsafe { cmp.less(self.get(a), self.get(b)) }, b, a)
    }

    /// # Safety
    /// `first..end` are positions other than the hole, and there is at least one.
    #[inline(always)]
    unsafe fn greatest(&self, first: usize, end: usize, cmp: &impl Compare<T>) -> usize {
        // SAFETY: the caller's promise.
        (first + 1..end).fold(first, |best, at| unsafe { self.greater(best, at, cmp) })
    }

    /// # Safety
    /// `first..first + D` are positions other than the hole.
    #[inline(always)]
    unsafe fn greatest_of_full_group<'a>(&'a self, first: usize, cmp: &impl Compare<T>) -> usize {
        // SAFETY: the caller's promise.
        unsafe {
            if D == 4 {
                // A tournament, whose two first rounds run at once. Choosing the references as well as the
                // positions lets small elements stay in registers.
                let round = |a: (usize, &'a T), b: (usize, &'a T)| {
                    let b_wins = cmp.less(a.1, b.1);
                    (select_unpredictable(b_wins, b.0, a.0), select_unpredictable(b_wins, b.1, a.1))
                };
                let [a, b, c, d] = [first, first + 1, first + 2, first + 3].map(|at| (at, self.get(at)));
                round(round(a, b), round(c, d)).0
            } else {
                self.greatest(first, first + D, cmp)
            }
        }
    }
}

impl<T, K: Track, const D: usize> Drop for Hole<T, K, D> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the position is empty, and the element is not used again.
        unsafe {
            self.items.add(self.at).write(ManuallyDrop::take(&mut self.item));
            self.track.put(self.at, self.ticket);
        }
    }
}
