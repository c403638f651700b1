//! An indexed heap with its order. After a panic it is *disordered*, as [any other heap](super::queue) is.

use core::cmp::Ordering;
use core::mem;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::tags::IndexedHeapTag;

use super::owned::Owned;
use crate::engine::contract::Housed;
use crate::engine::indexed::Indexed;
use crate::engine::memory::{Finally, Shortage};
use crate::engine::sift::first_greatest;

pub struct IndexedStore<P, C, A: Allocator> {
    engine: Owned<P, IndexedHeapTag, A>,
    cmp: C,
    disordered: bool,
}

impl<P, C, A: Allocator> IndexedStore<P, C, A> {
    pub const fn new(cmp: C, alloc: A) -> Self {
        Self { engine: Owned::new(alloc), cmp, disordered: false }
    }

    pub fn cmp(&self) -> &C {
        &self.cmp
    }

    #[inline]
    pub fn engine(&self) -> &Indexed<P, A> {
        &self.engine
    }

    /// Makes room for `count` entries in all, with ids below `bound`.
    #[inline]
    pub fn reserve(&mut self, count: usize, bound: usize) -> Result<(), Shortage> {
        self.engine.reserve(count, bound)
    }

    pub fn shrink_to_fit(&mut self) {
        self.engine.shrink_to_fit().unwrap_or_else(Shortage::raise);
    }

    pub fn clear(&mut self) {
        self.disordered = false;
        self.engine.clear();
    }

    pub fn into_entries(self) -> IntoEntries<P, A> {
        IntoEntries(self.engine)
    }

    /// Asserts every invariant, with `less` as the order.
    #[cfg(test)]
    pub fn check(&self, less: fn(&P, &P) -> bool) {
        self.engine.check((!self.disordered).then_some(less));
    }
}

impl<P, C: Compare<P>, A: Allocator> IndexedStore<P, C, A> {
    #[inline]
    pub fn peek(&self) -> Option<(usize, &P)> {
        let (ids, priorities) = self.engine.entries();
        let at = if self.disordered { first_greatest(priorities, &self.cmp) } else { 0 };
        Some((*ids.get(at)? as usize, priorities.get(at)?))
    }

    #[cold]
    #[inline(never)]
    fn rebuild(&mut self) {
        self.engine.rebuild(&self.cmp);
        self.disordered = false;
    }

    /// Runs `operation` on an ordered engine, and notes the disorder if it unwinds.
    #[inline(always)]
    pub fn ordered<R>(&mut self, operation: impl FnOnce(&mut Indexed<P, A>, &C) -> R) -> R {
        if self.disordered {
            self.rebuild();
        }
        let unwinding = Finally(&mut self.disordered, |disordered: &mut &mut bool| **disordered = true);
        let outcome = operation(&mut self.engine, &self.cmp);
        mem::forget(unwinding);
        outcome
    }

    /// Adds `entries` without ordering each, and then orders all in O(n).
    pub fn load(&mut self, entries: impl Iterator<Item = (usize, P)>) {
        self.disordered = true;
        // Where every priority ties, nothing moves.
        entries
            .for_each(|(id, priority)| drop(self.engine.push(id, priority, &|_: &P, _: &P| Ordering::Equal)));
        self.rebuild();
    }

    /// It asks before it compares anything, so it can rid the queue of a priority whose comparisons panic.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, &P) -> bool) {
        for at in (0..self.engine.len()).rev() {
            let (ids, priorities) = self.engine.entries();
            if !keep(ids[at] as usize, &priorities[at]) {
                self.disordered = true;
                self.engine.pluck(at);
            }
        }
        self.ordered(|_, _| {});
    }
}

impl<P: Clone, C: Clone, A: Allocator + Clone> Clone for IndexedStore<P, C, A> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.cmp.clone(), self.engine.alloc().clone());
        self.engine().clone_into(&mut copy.engine);
        copy.disordered = self.disordered;
        copy
    }
}

/// The entries of an indexed heap, taken from the end of its array.
pub struct IntoEntries<P, A: Allocator>(Owned<P, IndexedHeapTag, A>);

impl<P, A: Allocator> IntoEntries<P, A> {
    pub fn engine(&self) -> &Indexed<P, A> {
        &self.0
    }
}

impl<P, A: Allocator> Iterator for IntoEntries<P, A> {
    type Item = (usize, P);

    #[inline]
    fn next(&mut self) -> Option<(usize, P)> {
        let last = self.0.len().checked_sub(1)?;
        self.0.pluck(last)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}
