//! The quick heap (after Paredes and Navarro): a quicksort that is done only as far as the pops need it.
//!
//! One array holds a sorted *run*, which starts with the top, and then unsorted *buckets* with a *pivot*
//! between each two. No element is less than a pivot behind it, or than one behind the run's end. A pop takes
//! from the run, and when that is used up, the nearest bucket is split until it is small enough to sort. A
//! push enters the run from the front, or the buckets from the back, moving two elements for each pivot it passes.
#![allow(unsafe_code)]

mod enter;
mod pivots;
mod refill;
mod room;
mod split;

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::can_adopt_nodes;

use self::pivots::Pivots;
use self::split::SMALL;
use super::contract::{Engine, Housed};
use super::handles::Id;
use super::memory::{Buffer, Shortage, expected, is_global};
use super::sift::first_greatest;
use super::walk::Walk;

/// Entries `head..tail` of `items` hold the elements, of which `head..sorted` are the run. The pivots fall
/// strictly and lie in `sorted..tail`, and have room for an array of this size. `alloc` lent both blocks.
/// An ordered heap that is not empty has a run.
#[repr(C)]
pub struct Quick<T, A: Allocator> {
    items: Buffer<T>,
    head: usize,
    sorted: usize,
    tail: usize,
    pivots: Pivots,
    alloc: A,
}

impl<T, A: Allocator> Quick<T, A> {
    #[inline(always)]
    fn as_slice(&self) -> &[T] {
        // SAFETY: the entries `head..tail` hold elements.
        unsafe { NonNull::slice_from_raw_parts(self.items.at(self.head), self.len()).as_ref() }
    }

    /// The elements at some positions of the array.
    #[inline(always)]
    fn part(&mut self, positions: Range<usize>) -> &mut [T] {
        assert!(
            self.head <= positions.start && positions.start <= positions.end && positions.end <= self.tail
        );
        // SAFETY: the entries `head..tail` hold elements.
        unsafe { NonNull::slice_from_raw_parts(self.items.at(positions.start), positions.len()).as_mut() }
    }

    /// Makes all the elements one bucket.
    fn forget_order(&mut self) {
        self.sorted = self.head;
        self.pivots.clear();
    }

    /// Makes sure that the run has another element after the top, unless the heap has none.
    #[inline(always)]
    fn prepare_successor(&mut self, cmp: &impl Compare<T>) {
        while self.sorted - self.head < 2 && self.sorted < self.tail {
            self.extend_run(cmp);
        }
    }
}

impl<T, A: Allocator> Drop for Quick<T, A> {
    fn drop(&mut self) {
        // SAFETY: `alloc` lent both blocks.
        unsafe {
            self.items.free(&self.alloc);
            self.pivots.free(&self.alloc);
        }
    }
}

// SAFETY: the struct is `repr(C)` with its allocator last, owns its blocks, and has no cells.
unsafe impl<T, A: Allocator> Housed for Quick<T, A> {
    type Bare = Quick<T, Global>;
    const EMPTY: Self::Bare =
        Quick { items: Buffer::EMPTY, head: 0, sorted: 0, tail: 0, pivots: Pivots::NONE, alloc: Global };

    fn clear(&mut self) {
        // SAFETY: the walk owns the elements, and the array is left alone meanwhile.
        unsafe { self.abandon().drop_rest() }
    }
}

impl<T, A: Allocator> Engine<T, A> for Quick<T, A> {
    type Place = usize;

    fn alloc(&self) -> &A {
        &self.alloc
    }

    #[inline]
    fn len(&self) -> usize {
        self.tail - self.head
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.usable().max(self.len())
    }

    #[inline]
    fn top(&self) -> Option<usize> {
        (self.head < self.tail).then_some(self.head)
    }

    #[inline]
    unsafe fn item(&self, place: usize) -> NonNull<T> {
        // SAFETY: a current place is below `tail`.
        unsafe { self.items.at(place) }
    }

    fn places(&self, report: impl FnMut(usize)) {
        (self.head..self.tail).for_each(report);
    }

    /// The run is a chain. Below its end, and below each pivot, are the next bucket and its pivot.
    unsafe fn below(&self, place: usize, report: impl FnMut(usize)) {
        let pivots = self.pivots.as_slice();
        let end = if place + 1 < self.sorted {
            place + 2
        } else if place < self.sorted || pivots.contains(&place) {
            pivots.iter().rfind(|pivot| **pivot > place).map_or(self.tail, |pivot| pivot + 1)
        } else {
            place
        };
        (place + 1..end).for_each(report);
    }

    #[inline]
    fn walk(&self) -> Walk<T> {
        // SAFETY: `head` is within the capacity.
        Walk::Array { first: unsafe { self.items.at(self.head) }, len: self.len() }
    }

    fn abandon(&mut self) -> Walk<T> {
        let walk = self.walk();
        (self.head, self.tail) = (0, 0);
        self.forget_order();
        walk
    }

    fn take_vec(&mut self) -> Option<Vec<T>> {
        let first = self.head;
        is_global::<A>().then(|| {
            let len = self.abandon().len();
            // SAFETY: the allocator is the global one, and the heap has given up those entries.
            unsafe { self.items.take_vec(first, len) }
        })
    }

    fn take_sorted_vec(&mut self, cmp: &impl Compare<T>) -> Option<Vec<T>> {
        while self.sorted < self.tail {
            self.extend_run(cmp);
        }
        let mut items = self.take_vec()?;
        items.reverse();
        Some(items)
    }

    fn adopt_vec(&mut self, items: Vec<T>) {
        assert!(is_global::<A>() && self.abandon().len() == 0);
        // SAFETY: `alloc` lent both old blocks, and is the lender of the vector's too.
        unsafe {
            self.pivots.reserve(items.capacity(), &self.alloc).unwrap_or_else(Shortage::raise);
            self.items.free(&self.alloc);
        }
        (self.tail, self.items) = (items.len(), Buffer::from_vec(items));
    }

    #[inline]
    fn reserve(&mut self, additional: usize, exact: bool) -> Result<(), Shortage> {
        if additional <= self.capacity() - self.len() { Ok(()) } else { self.grow(additional, exact) }
    }

    fn shrink_to(&mut self, floor: usize, _: bool) {
        self.shrink(floor).unwrap_or_else(Shortage::raise);
    }

    #[inline]
    fn append(&mut self, item: T, _: Option<Id>) {
        self.forget_order();
        if self.tail == self.items.capacity() {
            self.make_room(false);
        }
        // SAFETY: the entry at `tail` is free.
        unsafe { self.items.set(self.tail, item) };
        self.tail += 1;
    }

    fn extract(&mut self, mut pred: impl FnMut(&T) -> bool, mut sink: impl FnMut(T, Option<Id>)) {
        let mut at = 0;
        while let Some(item) = self.as_slice().get(at) {
            if pred(item) {
                self.forget_order();
                self.tail -= 1;
                // SAFETY: the last element, which may be this one, is no longer counted where it was.
                let item = unsafe {
                    let item = self.items.get(self.head + at);
                    self.items.at(self.head + at).copy_from(self.items.at(self.tail), 1);
                    item
                };
                sink(item, None);
            } else {
                at += 1;
            }
        }
    }

    fn rebuild(&mut self, cmp: &impl Compare<T>) {
        self.forget_order();
        if self.len() > 0 {
            let items = self.part(self.head..self.tail);
            items.swap(0, first_greatest(items, cmp));
            self.sorted += 1;
        }
    }

    fn clone_into(&self, copy: &mut Self)
    where
        T: Clone,
    {
        assert!(copy.tail == 0);
        copy.reserve(self.len(), true).unwrap_or_else(Shortage::raise);
        // SAFETY: the copy is empty, and has room for every element.
        unsafe { copy.items.fill(&mut copy.tail, self.as_slice().iter().cloned()) };
        copy.sorted = self.sorted - self.head;
        if copy.tail > SMALL {
            self.pivots.as_slice().iter().for_each(|pivot| copy.pivots.push(pivot - self.head, 0, copy.tail));
        }
    }

    #[inline]
    fn push(&mut self, item: T, cmp: &impl Compare<T>) {
        let near = self.goes_near(&item, cmp);
        self.enter(item, near, cmp);
    }

    fn extend(&mut self, items: impl Iterator<Item = T>, cmp: &impl Compare<T>) {
        // If the hint cannot be met, the elements that really come will say so.
        _ = self.reserve(expected(&items), false);
        if items.size_hint().0 < self.len() {
            items.for_each(|item| self.push(item, cmp));
        } else {
            items.for_each(|item| self.append(item, None));
            self.rebuild(cmp);
        }
    }

    #[inline]
    fn pop(&mut self, cmp: &impl Compare<T>) -> Option<T> {
        if self.sorted - self.head < 2 {
            self.top()?;
            self.prepare_successor(cmp);
        }
        self.head += 1;
        // SAFETY: that was the first element of the run, and is no longer counted.
        Some(unsafe { self.items.get(self.head - 1) })
    }

    fn settle_top(&mut self, cmp: &impl Compare<T>) {
        self.prepare_successor(cmp);
        if let [top, _, ..] = self.as_slice() {
            // The comparisons that come before there is a hole are made while the top is still in the heap.
            let near = self.goes_near(top, cmp);
            if near.is_none() {
                self.cut_run();
            }
            self.head += 1;
            // SAFETY: that was the first of at least two elements of the run, and is no longer counted.
            self.enter(unsafe { self.items.get(self.head - 1) }, near.or(Some(false)), cmp);
        }
    }

    fn join(&mut self, other: &mut Self, cmp: &impl Compare<T>) {
        if can_adopt_nodes::<A>() && other.len() > self.len() {
            mem::swap(self, other);
        }
        self.reserve(other.len(), false).unwrap_or_else(Shortage::raise);
        // Pushing the elements one by one costs a pass of each pivot at most, and keeps the buckets.
        let few = other.len() < self.len() / 8;
        while other.len() > 0 {
            let near = if few { self.goes_near(&other.as_slice()[other.len() - 1], cmp) } else { None };
            other.tail -= 1;
            other.sorted = other.sorted.min(other.tail);
            other.pivots.clear();
            // SAFETY: that was the last element, and is no longer counted.
            let item = unsafe { other.items.get(other.tail) };
            if few { self.enter(item, near, cmp) } else { self.append(item, None) }
        }
        if self.sorted == self.head {
            self.rebuild(cmp);
        }
    }

    #[cfg(test)]
    fn check(&self, less: Option<fn(&T, &T) -> bool>) {
        let (items, pivots) = (self.as_slice(), self.pivots.as_slice());
        assert!(self.head <= self.sorted && self.sorted <= self.tail && self.tail <= self.items.capacity());
        assert!(
            pivots.is_sorted_by(|a, b| a > b)
                && pivots.iter().all(|at| (self.sorted..self.tail).contains(at))
        );
        let Some(less) = less else { return };
        assert!(items.is_empty() || self.head < self.sorted);
        let mut bound = 0;
        for at in 1..items.len() {
            assert!(!less(&items[bound], &items[at]));
            if self.head + at < self.sorted || pivots.contains(&(self.head + at)) {
                assert!(items[bound..at].iter().all(|ahead| !less(ahead, &items[at])));
                bound = at;
            }
        }
    }
}
