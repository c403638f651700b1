//! A safe heap over any engine. It keeps the engine's contract, and it alone deals with panics.
//!
//! A panic in the middle of an operation leaves every element in place but the order unknown. The heap then
//! notes that it is *disordered*: `peek` searches for the greatest element, and the next operation that needs
//! the order rebuilds it. A forgotten `PeekMut` is the same case.
#![allow(unsafe_code)]

mod owned;

use core::mem;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use self::owned::Store;
pub use self::owned::{Drain, IntoIter, Iter};
use crate::engine::handles::Handle;
use crate::engine::memory::Shortage;
use crate::engine::{Dary, Engine, Table};

/// Finds the top of a disordered heap. Its types are erased, so that `peek` needs no bound, as in std,
/// and the heap stays covariant. Whatever adds or changes an element replaces or clears it first, so it
/// only ever sees elements of the type that it was made for.
type Search = unsafe fn(NonNull<()>) -> Option<NonNull<()>>;

pub struct RawHeap<T, E: Engine, C, A: Allocator> {
    store: Store<T, E, A>,
    cmp: C,
    /// `None` only if the engine is ordered.
    disorder: Option<Search>,
}

impl<T, E: Engine, C, A: Allocator> RawHeap<T, E, C, A> {
    pub const fn new(cmp: C, alloc: A) -> Self {
        Self { store: Store::new(alloc), cmp, disorder: None }
    }

    pub fn cmp(&self) -> &C {
        &self.cmp
    }

    pub fn alloc(&self) -> &A {
        self.store.table.alloc()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.store.engine.len()
    }

    pub fn capacity(&self) -> usize {
        self.store.engine.capacity::<T>()
    }

    pub fn reserve(&mut self, additional: usize, exact: bool) -> Result<(), Shortage> {
        // SAFETY: a store keeps the engine's contract.
        unsafe { self.store.engine.reserve::<T>(additional, exact, self.store.table.alloc()) }
    }

    pub fn shrink_to(&mut self, floor: usize) {
        let Store { engine, table, .. } = &mut self.store;
        // SAFETY: a store keeps the engine's contract.
        unsafe { engine.shrink_to::<T, A>(floor, self.disorder.is_none(), table) };
        if table.live() == 0 {
            table.free();
        }
    }

    #[inline]
    pub fn peek(&self) -> Option<&T> {
        let engine = &self.store.engine;
        // SAFETY: an ordered engine knows its top, and the search was made for a heap of this type.
        unsafe {
            match self.disorder {
                None => Some(engine.item(engine.top()?).as_ref()),
                Some(search) => Some(search(NonNull::from(self).cast())?.cast().as_ref()),
            }
        }
    }

    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        // SAFETY: the table leads only to elements that the engine holds.
        Some(unsafe { self.store.engine.item(self.store.find(handle)?).as_ref() })
    }

    pub fn iter(&self) -> Iter<'_, T, E> {
        self.store.iter()
    }

    pub fn drain(&mut self) -> Drain<'_, T, E> {
        self.disorder = None;
        self.store.drain()
    }

    /// The search of a disordered heap whose greatest element is the first of its walk.
    ///
    /// # Safety
    /// `heap` points to a `Self` that may be read.
    unsafe fn first(heap: NonNull<()>) -> Option<NonNull<()>> {
        // SAFETY: the caller's promise.
        unsafe { heap.cast::<Self>().as_ref() }.iter().next().map(|item| NonNull::from(item).cast())
    }

    pub fn into_items(self) -> IntoIter<T, E, A> {
        self.store.into_iter()
    }

    /// Asserts every invariant, with `less` as the order.
    #[cfg(test)]
    pub fn check(&self, less: fn(&T, &T) -> bool) {
        // SAFETY: a store keeps the engine's contract, and the links are checked only if they are ordered.
        unsafe { self.store.engine.check(&self.store.table, self.disorder.is_none().then_some(less)) }
    }
}

impl<T, C, A: Allocator, const D: usize> RawHeap<T, Dary<D>, C, A> {
    pub fn as_slice(&self) -> &[T] {
        // SAFETY: the array holds `len` elements of this type.
        unsafe { self.store.engine.items().as_ref() }
    }
}

impl<T, E: Engine, C: Compare<T>, A: Allocator> RawHeap<T, E, C, A> {
    /// # Safety
    /// `heap` points to a `Self` that may be read.
    unsafe fn search(heap: NonNull<()>) -> Option<NonNull<()>> {
        // SAFETY: the caller's promise.
        let heap = unsafe { heap.cast::<Self>().as_ref() };
        let greatest = heap.iter().reduce(|best, item| if heap.cmp.less(best, item) { item } else { best });
        greatest.map(|item| NonNull::from(item).cast())
    }

    /// Makes the engine ordered.
    #[inline]
    fn repair(&mut self) {
        if self.disorder.is_some() {
            self.rebuild();
        }
    }

    #[cold]
    #[inline(never)]
    fn rebuild(&mut self) {
        // SAFETY: a store keeps the engine's contract.
        unsafe { self.store.engine.rebuild(&mut self.store.table, &self.cmp) };
        self.disorder = None;
    }

    /// Runs `operation`, and notes the disorder if it unwinds.
    #[inline(always)]
    fn watch<R>(&mut self, operation: impl FnOnce(&mut E, &mut Table<E, A>, &C) -> R) -> R {
        struct Unwinding<'a>(&'a mut Option<Search>, Search);

        impl Drop for Unwinding<'_> {
            fn drop(&mut self) {
                *self.0 = Some(self.1);
            }
        }

        debug_assert!(self.disorder.is_none());
        let unwinding = Unwinding(&mut self.disorder, Self::search);
        let outcome = operation(&mut self.store.engine, &mut self.store.table, &self.cmp);
        mem::forget(unwinding);
        outcome
    }

    #[inline]
    pub fn push<const TRACK: bool>(&mut self, item: T) -> Option<Handle> {
        self.repair();
        // SAFETY: the engine is ordered.
        self.watch(|engine, table, cmp| unsafe { engine.push::<T, A, TRACK>(item, table, cmp) })
    }

    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.repair();
        // SAFETY: the engine is ordered.
        self.watch(|engine, table, cmp| unsafe { engine.extend(items, table, cmp) });
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.repair();
        // SAFETY: the engine is ordered, and not empty.
        (self.len() > 0).then(|| self.watch(|engine, table, cmp| unsafe { engine.pop(table, cmp) }))
    }

    /// The place of an element in an engine that is then ordered. A stale handle changes nothing.
    #[inline]
    fn locate(&mut self, handle: Handle) -> Option<E::Place> {
        if self.disorder.is_some() {
            self.store.find(handle)?;
            self.rebuild();
        }
        self.store.find(handle)
    }

    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        let place = self.locate(handle)?;
        // SAFETY: the engine is ordered, and holds an element there.
        Some(self.watch(|engine, table, cmp| unsafe { engine.remove(place, table, cmp) }))
    }

    /// Returns the old element, or `item` as the error if the handle is stale.
    #[inline]
    pub fn modify(&mut self, handle: Handle, item: T) -> Result<T, T> {
        let Some(place) = self.locate(handle) else { return Err(item) };
        // SAFETY: the engine is ordered, and holds an element there. Only that element changes.
        unsafe {
            let held = self.store.engine.item::<T>(place);
            let rises = self.cmp.less(held.as_ref(), &item);
            let sinks = !rises && self.cmp.less(&item, held.as_ref());
            let old = held.replace(item);
            if rises {
                self.watch(|engine, table, cmp| engine.raise(place, table, cmp));
            } else if sinks {
                self.watch(|engine, table, cmp| engine.lower(place, table, cmp));
            }
            Ok(old)
        }
    }

    pub fn top_mut(&mut self) -> Option<TopMut<'_, T, E, C, A>> {
        self.repair();
        (self.len() > 0).then(|| TopMut { heap: self })
    }

    pub fn join(&mut self, other: &mut Self) {
        self.repair();
        other.repair();
        let Store { engine: other, table: other_table, .. } = &mut other.store;
        // SAFETY: both engines are ordered, and each goes with its table.
        self.watch(|engine, table, cmp| unsafe { engine.join(table, other, other_table, cmp) });
    }

    /// Drops the elements that `pred` accepts. It asks before it compares anything, so it can rid a heap of
    /// an element whose comparisons panic.
    pub fn erase_if(&mut self, pred: impl FnMut(&T) -> bool) {
        let Self { store, disorder, .. } = self;
        // SAFETY: a store keeps the engine's contract, and the disorder is noted before any drop can panic.
        unsafe { store.engine.extract(&mut store.table, pred, |_item, _| *disorder = Some(Self::search)) };
        self.repair();
    }

    /// Moves the elements that `pred` accepts to `to`, leaving both heaps disordered if there are any.
    fn transfer(&mut self, to: &mut Self, pred: impl FnMut(&T) -> bool) {
        let Self { store, disorder, .. } = self;
        // SAFETY: each store keeps its engine's contract, and the disorder is noted before anything can panic.
        unsafe {
            store.engine.extract(&mut store.table, pred, |item, id| {
                *disorder = Some(Self::search);
                to.disorder = *disorder;
                to.store.engine.append(item, id, &mut to.store.table);
            });
        }
    }

    /// Moves the elements that `pred` accepts to the empty heap `to`. A panic brings them all back.
    pub fn split_into(&mut self, to: &mut Self, pred: impl FnMut(&T) -> bool) {
        struct Undo<'a, T, E: Engine, C: Compare<T>, A: Allocator>([&'a mut RawHeap<T, E, C, A>; 2]);

        impl<T, E: Engine, C: Compare<T>, A: Allocator> Drop for Undo<'_, T, E, C, A> {
            fn drop(&mut self) {
                let [from, to] = &mut self.0;
                to.transfer(from, |_| true);
            }
        }

        let mut undo = Undo([self, to]);
        let [from, to] = &mut undo.0;
        from.transfer(to, pred);
        from.repair();
        to.repair();
        mem::forget(undo);
    }
}

impl<T: Clone, E: Engine, C: Clone, A: Allocator + Clone> Clone for RawHeap<T, E, C, A> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.cmp.clone(), self.alloc().clone());
        if self.disorder.is_some() {
            // The clones must not meet a search that was made for a subtype of `T`, so the greatest goes first.
            copy.disorder = Some(Self::first);
            let top = self
                .peek()
                .and_then(|top| self.iter().position(|item| core::ptr::eq(item, top)))
                .unwrap_or(0);
            copy.store.append_all(self.iter().skip(top).chain(self.iter().take(top)).cloned());
        } else {
            // SAFETY: the engine is ordered. If a clone panics, the half-made copy is only dropped.
            unsafe { self.store.engine.clone_into::<T>(&mut copy.store.engine, copy.store.table.alloc()) };
        }
        copy
    }
}

/// The top of a heap that is ordered but for the top. The heap counts as disordered from the first mutable
/// access until this is dropped.
pub struct TopMut<'a, T, E: Engine, C: Compare<T>, A: Allocator> {
    heap: &'a mut RawHeap<T, E, C, A>,
}

impl<T, E: Engine, C: Compare<T>, A: Allocator> TopMut<'_, T, E, C, A> {
    #[inline]
    fn place(&self) -> E::Place {
        self.heap.store.engine.top().expect("the heap is not empty")
    }

    #[inline]
    pub fn get(&self) -> &T {
        // SAFETY: the top is an element, and the heap is borrowed.
        unsafe { self.heap.store.engine.item(self.place()).as_ref() }
    }

    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        self.heap.disorder = Some(RawHeap::<T, E, C, A>::search);
        // SAFETY: the top is an element, and the heap is borrowed mutably.
        unsafe { self.heap.store.engine.item(self.place()).as_mut() }
    }

    #[inline]
    pub fn pop(self) -> T {
        let mut this = mem::ManuallyDrop::new(self);
        this.heap.disorder = None;
        this.heap.pop().expect("the heap is not empty")
    }
}

impl<T, E: Engine, C: Compare<T>, A: Allocator> Drop for TopMut<'_, T, E, C, A> {
    #[inline]
    fn drop(&mut self) {
        if self.heap.disorder.take().is_some() {
            let place = self.place();
            // SAFETY: only the top has changed.
            self.heap.watch(|engine, table, cmp| unsafe { engine.lower(place, table, cmp) });
        }
    }
}
