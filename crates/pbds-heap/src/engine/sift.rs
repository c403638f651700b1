//! Moving one element up or down an array heap.
#![allow(unsafe_code)]

use core::hint::select_unpredictable;
use core::mem::{ManuallyDrop, needs_drop};
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::internal::prefetch;

use super::contract::Change;
use super::handles::Ticket;
use super::memory::{LINE, lookahead};
use super::track::{Track, Untracked};

/// A heap that takes less than this stays in the cache, so it fetches nothing ahead.
const CACHED_BYTES: usize = 32 << 10;

/// An array heap on loan: `len` positions, where the children of `i` are `D·i + 1 ..= D·i + D`.
pub struct Tree<T, K, const D: usize> {
    items: NonNull<T>,
    len: usize,
    track: K,
}

impl<T, K: Track, const D: usize> Tree<T, K, D> {
    /// # Safety
    /// `items` has `len` positions, which `track` covers. They hold elements, but for one that is passed to
    /// `fill`. Nothing else uses either while the tree or a hole in it lives.
    #[inline(always)]
    pub unsafe fn new(items: NonNull<T>, len: usize, track: K) -> Self {
        Self { items, len, track }
    }

    /// Takes `item` in hand, to put it in the array.
    ///
    /// # Safety
    /// `at` is the empty position, `ticket` is live or is `NO_TICKET`, and there is no other hole.
    #[inline(always)]
    pub unsafe fn fill(&self, at: usize, item: T, ticket: Ticket) -> Hole<T, K, D> {
        debug_assert!(at < self.len);
        Hole {
            items: self.items,
            len: self.len,
            at,
            item: ManuallyDrop::new(item),
            ticket,
            track: self.track,
        }
    }

    /// Picks up the element at `at`.
    ///
    /// # Safety
    /// `at` is below `len`, and there is no other hole.
    #[inline(always)]
    pub unsafe fn open(&self, at: usize) -> Hole<T, K, D> {
        // SAFETY: `at` holds an element, and is empty once that is read.
        unsafe { self.fill(at, self.items.add(at).read(), self.track.ticket(at)) }
    }

    /// Restores the order when only the positions from `start` on may break it. A tie stays below the root.
    pub fn order_from(&self, start: usize, cmp: &impl Compare<T>) {
        let len = self.len;
        if len < 2 {
            return;
        }
        let height = (len.ilog2() / D.ilog2()) as usize + 1;
        // SAFETY: every position opened is below `len`, and each hole ends before the next.
        unsafe {
            if (len - start).saturating_mul(height) < len {
                (start..len).for_each(|at| _ = self.open(at).rise(cmp));
            } else {
                (0..(len - 2) / D + 1).rev().for_each(|at| self.open(at).sink(cmp));
            }
        }
    }

    /// Exchanges the root with the first of the greatest elements.
    pub fn elect(&self, cmp: &impl Compare<T>) {
        // SAFETY: all `len` positions hold elements.
        let items = unsafe { NonNull::slice_from_raw_parts(self.items, self.len).as_ref() };
        if let at @ 1.. = first_greatest(items, cmp) {
            // SAFETY: `at` is below `len`, and the root is another position.
            unsafe { self.open(at).pull::<false>(0) }
        }
    }
}

/// The position of the first of the greatest elements, or 0 if there is none.
pub fn first_greatest<T>(items: &[T], cmp: &impl Compare<T>) -> usize {
    let best =
        items.iter().enumerate().reduce(|best, next| if cmp.less(best.1, next.1) { next } else { best });
    best.map_or(0, |(at, _)| at)
}

/// Sorts from least to greatest in place, in O(n·log n). Unlike std's sorts, it never objects to a lie.
pub fn heap_sort<T>(items: &mut [T], cmp: &impl Compare<T>) {
    let len = items.len();
    // SAFETY: the slice is all elements, and the tree is used up at once.
    unsafe { Tree::<T, _, 4>::new(NonNull::from(&mut *items).cast(), len, Untracked) }.order_from(0, cmp);
    sort_heap::<T, 4>(items, cmp);
}

/// The same, for a slice that is a `D`-ary heap already.
pub fn sort_heap<T, const D: usize>(items: &mut [T], cmp: &impl Compare<T>) {
    for last in (1..items.len()).rev() {
        items.swap(0, last);
        // SAFETY: the slice has more than `last` elements, which is at least 1, and the hole is used up at once.
        unsafe { Tree::<T, _, D>::new(NonNull::from(&mut *items).cast(), last, Untracked).open(0) }
            .sink_and_rise(cmp);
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
    /// Whether the element in hand is greater than that at `at`.
    ///
    /// # Safety
    /// `at` is a position other than the hole.
    #[inline(always)]
    pub unsafe fn beats(&self, at: usize, cmp: &impl Compare<T>) -> bool {
        // SAFETY: `at` is not the hole.
        cmp.less(unsafe { self.get(at) }, &self.item)
    }

    /// # Safety
    /// `at` is a position other than the hole.
    #[inline(always)]
    unsafe fn get(&self, at: usize) -> &T {
        debug_assert!(at < self.len && at != self.at);
        // SAFETY: every position but the hole holds an element.
        unsafe { self.items.add(at).as_ref() }
    }

    /// Fills the hole from `from`, which becomes the hole.
    ///
    /// # Safety
    /// `from` is a position, and if `CHILD`, a child of the hole.
    #[inline(always)]
    pub unsafe fn pull<const CHILD: bool>(&mut self, from: usize) {
        debug_assert!(from < self.len);
        // SAFETY: both are positions, and a ticket read from one is live or is `NO_TICKET`.
        unsafe {
            self.items.add(self.at).copy_from(self.items.add(from), 1);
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
                if !self.beats(parent, cmp) {
                    break;
                }
                self.pull::<false>(parent);
            }
        }
        self.at != start
    }

    /// Moves to the parent if it `rises`, and on past every lesser ancestor.
    ///
    /// The first step is a coin toss and the next is unlikely. So a plain element takes the first without a
    /// branch, at the price of a comparison that is made again if it stays.
    ///
    /// # Safety
    /// The hole has a parent if it `rises`.
    #[inline(always)]
    pub unsafe fn rise_if(&mut self, rises: bool, cmp: &impl Compare<T>) {
        let (start, parent) = (self.at, self.at.wrapping_sub(1) / D);
        // SAFETY: the parent is used only if there is one. Once the hole has its own ticket, pulling from the
        // hole itself changes nothing.
        unsafe {
            if !needs_drop::<T>() && size_of::<T>() <= 16 {
                self.track.lift(start, self.ticket);
                self.pull::<false>(select_unpredictable(rises, parent, start));
            } else if rises {
                self.pull::<false>(parent);
            } else {
                return;
            }
        }
        if start > D {
            self.rise(cmp);
        }
    }

    /// Sinks past every greater child.
    #[inline(always)]
    pub fn sink(&mut self, cmp: &impl Compare<T>) {
        self.descend(cmp, |item, child| cmp.less(item, child));
    }

    /// Moves an element that has changed.
    #[inline(always)]
    pub fn settle(&mut self, change: Change, cmp: &impl Compare<T>) {
        let rose = change != Change::Less && self.rise(cmp);
        if !rose && change != Change::Greater {
            self.sink(cmp);
        }
    }

    /// Sinks to a leaf without looking at the element, then rises. An element that came from the end of the
    /// array belongs near the leaves, so this saves a comparison and a hard branch on every level.
    #[inline(always)]
    pub fn sink_and_rise(&mut self, cmp: &impl Compare<T>) {
        self.descend(cmp, |_, _| true);
        // SAFETY: only the root has no parent.
        unsafe { self.rise_if(self.at > 0 && self.beats((self.at - 1) / D, cmp), cmp) }
    }

    #[inline(always)]
    fn descend(&mut self, cmp: &impl Compare<T>, passes: impl Fn(&T, &T) -> bool) {
        // The nodes before this one have all `D` children, and those after it have none.
        let ragged = (self.len - 1) / D;
        // SAFETY: each range of children lies after the hole and below `len`.
        unsafe {
            // The address of a group follows from that of the winner before it, sooner than from its position.
            let items = self.items.as_ptr();
            let group_of = |at: usize| items.wrapping_add(at.wrapping_mul(D)).wrapping_add(1);
            let mut group = group_of(self.at);
            while self.at < ragged {
                if size_of::<T>() > 0 && self.len > CACHED_BYTES / size_of::<T>().max(1) {
                    self.prefetch_below();
                }
                let child = self.greatest_of_full_group(NonNull::new_unchecked(group), cmp);
                group = group_of(child);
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
        // SAFETY: neither is the hole.
        select_unpredictable(unsafe { cmp.less(self.get(a), self.get(b)) }, b, a)
    }

    /// # Safety
    /// `first..end` are positions other than the hole, and there is at least one.
    #[inline(always)]
    unsafe fn greatest(&self, first: usize, end: usize, cmp: &impl Compare<T>) -> usize {
        // SAFETY: `best` and `at` are both in the range.
        (first + 1..end).fold(first, |best, at| unsafe { self.greater(best, at, cmp) })
    }

    /// # Safety
    /// The hole has all `D` children, and `group` is the first.
    #[inline(always)]
    unsafe fn greatest_of_full_group(&self, group: NonNull<T>, cmp: &impl Compare<T>) -> usize {
        // SAFETY: only the `D` children are read.
        unsafe {
            if D == 4 && size_of::<T>() > 0 {
                // A tournament, whose two first rounds run at once. It chooses addresses alone, which keeps it
                // in registers.
                let round = |a: NonNull<T>, b: NonNull<T>| {
                    select_unpredictable(cmp.less(a.as_ref(), b.as_ref()), b, a)
                };
                round(round(group, group.add(1)), round(group.add(2), group.add(3)))
                    .offset_from_unsigned(self.items)
            } else {
                self.greatest(self.at * D + 1, self.at * D + 1 + D, cmp)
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
