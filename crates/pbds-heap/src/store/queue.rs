//! A safe heap over any engine.
//!
//! A panic in the middle of an operation leaves every element in place but the order unknown. The heap then
//! notes that it is *disordered*: `peek` searches for the first of the greatest elements, and the next
//! operation that needs the order rebuilds it with that one on top. A forgotten `PeekMut` is the same case.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::mem;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::internal::capacity_overflow;

use super::iter::{Drain, IntoIter, Iter};
use super::owned::Owned;
use crate::engine::contract::{Engine, Housed};
use crate::engine::memory::{Finally, Shortage};
use crate::engine::select::{QueueTag, Selects};

/// Finds the top of a disordered heap. Its types are erased, so that `peek` needs no bound, as in std,
/// and the heap stays covariant. Whatever adds or changes an element replaces or clears it first, so it
/// only ever sees elements of the type that it was made for.
type Search = unsafe fn(NonNull<()>) -> Option<NonNull<()>>;

pub type EngineOf<T, Tag, A> = <Tag as Selects>::Engine<T, A>;

pub struct Queue<T, Tag: QueueTag, C, A: Allocator> {
    pub(super) engine: Owned<T, Tag, A>,
    pub(super) cmp: C,
    /// `None` only if the engine is ordered.
    pub(super) disorder: Option<Search>,
}

impl<T, Tag: QueueTag, C, A: Allocator> Queue<T, Tag, C, A> {
    pub const fn new(cmp: C, alloc: A) -> Self {
        Self { engine: Owned::new(alloc), cmp, disorder: None }
    }

    pub fn cmp(&self) -> &C {
        &self.cmp
    }

    #[inline]
    pub fn engine(&self) -> &EngineOf<T, Tag, A> {
        &self.engine
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.engine.len()
    }

    #[inline]
    pub fn reserve(&mut self, additional: usize, exact: bool) -> Result<(), Shortage> {
        self.engine.reserve(additional, exact)
    }

    pub fn shrink_to(&mut self, floor: usize) {
        self.engine.shrink_to(floor, self.disorder.is_none());
    }

    #[inline]
    pub fn peek(&self) -> Option<&T> {
        // SAFETY: the place was just found, and the search was made for a heap of this type.
        unsafe {
            match self.disorder {
                None => Some(self.engine.item(self.engine.top()?).as_ref()),
                Some(search) => Some(search(NonNull::from(self).cast())?.cast().as_ref()),
            }
        }
    }

    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::of(self.engine())
    }

    pub fn drain(&mut self) -> Drain<'_, T> {
        self.disorder = None;
        Drain::of(&mut *self.engine)
    }

    pub fn clear(&mut self) {
        self.disorder = None;
        self.engine.clear();
    }

    pub fn into_items(self) -> IntoIter<T, Tag, A> {
        IntoIter::of(self.engine)
    }

    pub fn into_vec(mut self) -> Vec<T> {
        self.engine.take_vec().unwrap_or_else(|| self.into_items().collect())
    }

    /// The search of a disordered heap whose greatest element is the first of its walk.
    ///
    /// # Safety
    /// `heap` points to a `Self` that may be read.
    unsafe fn first(heap: NonNull<()>) -> Option<NonNull<()>> {
        // SAFETY: `heap` points to a `Self`.
        unsafe { heap.cast::<Self>().as_ref() }.iter().next().map(|item| NonNull::from(item).cast())
    }

    /// Asserts every invariant, with `less` as the order.
    #[cfg(test)]
    pub fn check(&self, less: fn(&T, &T) -> bool) {
        self.engine.check(self.disorder.is_none().then_some(less));
    }

    /// A heap of `items` as they lie, for elements that are all alike and too many to compare.
    #[cfg(test)]
    pub fn adopt_unordered(&mut self, items: Vec<T>) {
        self.engine.adopt_vec(items);
    }
}

impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> Queue<T, Tag, C, A> {
    /// # Safety
    /// `heap` points to a `Self` that may be read.
    unsafe fn search(heap: NonNull<()>) -> Option<NonNull<()>> {
        // SAFETY: `heap` points to a `Self`.
        let heap = unsafe { heap.cast::<Self>().as_ref() };
        let greatest = heap.iter().reduce(|best, item| if heap.cmp.less(best, item) { item } else { best });
        greatest.map(|item| NonNull::from(item).cast())
    }

    /// Notes that the order may end, before an element changes or the engine loses it.
    #[inline]
    pub(super) fn note_disorder(&mut self) {
        self.disorder = Some(Self::search);
    }

    /// Makes the engine ordered, with the top that `peek` shows.
    #[inline]
    pub(super) fn repair(&mut self) {
        if self.disorder.is_some() {
            self.recover();
        }
    }

    #[cold]
    #[inline(never)]
    fn recover(&mut self) {
        self.engine.elect(&self.cmp);
        self.rebuild();
    }

    /// Makes the engine ordered, where nobody has seen the top.
    fn rebuild(&mut self) {
        if self.disorder.is_some() {
            self.engine.rebuild(&self.cmp);
            self.disorder = None;
        }
    }

    /// Runs `operation` on an ordered engine, and notes the disorder if it unwinds.
    #[inline(always)]
    pub(super) fn watch<R>(&mut self, operation: impl FnOnce(&mut EngineOf<T, Tag, A>, &C) -> R) -> R {
        debug_assert!(self.disorder.is_none());
        let unwinding =
            Finally(&mut self.disorder, |disorder: &mut &mut Option<Search>| **disorder = Some(Self::search));
        let outcome = operation(&mut self.engine, &self.cmp);
        mem::forget(unwinding);
        outcome
    }

    /// Refuses `more` elements that `len` cannot count. Only those without size can be so many.
    #[inline(always)]
    pub(super) fn assert_room(&self, more: usize) {
        if size_of::<T>() == 0 && more > usize::MAX - self.len() {
            capacity_overflow();
        }
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.assert_room(1);
        self.repair();
        self.watch(|engine, cmp| engine.push(item, cmp));
    }

    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.repair();
        self.watch(|engine, cmp| engine.extend(items, cmp));
    }

    /// Fills an empty heap whose allocator is the global one.
    pub fn adopt_vec(&mut self, items: Vec<T>) {
        self.note_disorder();
        self.engine.adopt_vec(items);
        self.rebuild();
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.repair();
        self.watch(|engine, cmp| engine.pop(cmp))
    }

    pub fn join(&mut self, other: &mut Self) {
        self.assert_room(other.len());
        self.repair();
        other.repair();
        self.watch(|engine, cmp| engine.join(&mut other.engine, cmp));
    }

    pub fn update_all(&mut self, mut change: impl FnMut(&mut T)) {
        self.note_disorder();
        // Changed elements are dropped as the present `T`, which taking the engine mutably sees to.
        let engine: &mut EngineOf<T, Tag, A> = &mut self.engine;
        let mut walk = engine.walk();
        // SAFETY: the engine is borrowed mutably, and the walk gives each element once.
        unsafe {
            while let Some(mut item) = walk.next() {
                change(item.as_mut());
            }
        }
        self.rebuild();
    }

    /// Drops the elements that `pred` accepts. It asks before it compares anything, so it can rid a heap of
    /// an element whose comparisons panic.
    pub fn erase_if(&mut self, pred: impl FnMut(&T) -> bool) {
        let (len, disorder) = (self.len(), &mut self.disorder);
        // The disorder is noted before the element's drop can panic.
        self.engine.extract(pred, |_item, _| *disorder = Some(Self::search));
        if self.len() < len { self.rebuild() } else { self.repair() }
    }

    /// Moves the elements that `pred` accepts to `to`, leaving both heaps disordered if there are any.
    fn transfer(&mut self, to: &mut Self, pred: impl FnMut(&T) -> bool) {
        self.engine.extract(pred, |item, id| {
            self.disorder = Some(Self::search);
            to.note_disorder();
            to.engine.append(item, id);
        });
    }

    /// Moves the elements that `pred` accepts to the empty heap `to`. A panic brings them all back.
    pub fn split_into(&mut self, to: &mut Self, pred: impl FnMut(&T) -> bool) {
        let mut undo =
            Finally((self, to), |(from, to): &mut (&mut Self, &mut Self)| to.transfer(from, |_| true));
        let (from, to) = &mut undo.0;
        from.transfer(to, pred);
        if to.len() > 0 {
            from.rebuild()
        } else {
            from.repair()
        }
        to.rebuild();
        mem::forget(undo);
    }

    /// An array is sorted where it is.
    pub fn into_sorted_vec(mut self) -> Vec<T> {
        self.rebuild();
        if let Some(items) = self.engine.take_sorted_vec(&self.cmp) {
            return items;
        }
        let mut sorted = Vec::with_capacity(self.len());
        sorted.extend(core::iter::from_fn(|| self.pop()));
        sorted.reverse();
        sorted
    }
}

impl<T: Clone, Tag: QueueTag, C: Clone, A: Allocator + Clone> Clone for Queue<T, Tag, C, A> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.cmp.clone(), self.engine.alloc().clone());
        if self.disorder.is_some() {
            // The clones must not meet a search that was made for a subtype of `T`, so the greatest goes first.
            copy.disorder = Some(Self::first);
            let top = self
                .peek()
                .and_then(|top| self.iter().position(|item| core::ptr::eq(item, top)))
                .unwrap_or(0);
            self.iter()
                .skip(top)
                .chain(self.iter().take(top))
                .for_each(|item| copy.engine.append(item.clone(), None));
        } else {
            // If a clone panics, the half-made copy is only dropped.
            self.engine().clone_into(&mut copy.engine);
        }
        copy
    }
}
