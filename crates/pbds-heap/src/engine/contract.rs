//! What the store asks of a heap structure.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::ptr::NonNull;

use pbds_core::Compare;

use super::handles::{Handle, Id};
use super::memory::Shortage;
use super::walk::Walk;

/// An engine that the store can keep in untyped room. Dropping one frees its memory, but not its elements.
///
/// # Safety
/// `Self` is `repr(C)`: the fields of `Bare`, and then the allocator. It owns all that it points to, and
/// writes none of it through `&self`.
pub unsafe trait Housed: Sized {
    /// The same engine with the global allocator, which has no size.
    type Bare;
    const EMPTY: Self::Bare;

    /// Drops every element, even after one drop panics, and keeps the memory. It calls no policy.
    fn clear(&mut self);
}

/// A heap structure, which owns its elements, its memory and its allocator.
///
/// An engine is *ordered* when its structure is whole. `append` and `extract` end that, and so does a panic
/// in any method; `rebuild` restores it. Ordered or not, it holds each element once, and every handle leads
/// to its element. So no engine has to undo half of an operation. A method that needs order may give a wrong
/// answer or panic without it, and no worse.
pub trait Engine<T, A>: Housed {
    /// Where an element is. It is *current* until the engine next changes.
    type Place: Copy;

    fn alloc(&self) -> &A;

    fn len(&self) -> usize;

    fn capacity(&self) -> usize;

    /// The place of the greatest element. Needs order.
    fn top(&self) -> Option<Self::Place>;

    /// The address of an element, good for reading and writing while its place is current.
    ///
    /// # Safety
    /// `place` is current.
    unsafe fn item(&self, place: Self::Place) -> NonNull<T>;

    /// Reports every place.
    fn places(&self, report: impl FnMut(Self::Place));

    /// Reports places whose elements are no greater than that at `place`. Starting at the top, this reaches
    /// every other place once. Needs order.
    ///
    /// # Safety
    /// `place` is current.
    unsafe fn below(&self, place: Self::Place, report: impl FnMut(Self::Place));

    /// A walk over the elements in the order of `places`, good until the engine next changes.
    fn walk(&self) -> Walk<T>;

    /// Empties the engine and ends its handles. The elements stay where they are, and belong to the walk.
    fn abandon(&mut self) -> Walk<T>;

    /// Takes the elements out together with their array, if a `Vec` can own that.
    fn take_vec(&mut self) -> Option<Vec<T>> {
        None
    }

    /// `take_vec`, sorted from least to greatest. Needs order.
    fn take_sorted_vec(&mut self, _cmp: &impl Compare<T>) -> Option<Vec<T>> {
        None
    }

    /// Fills an empty engine from `items`, in their own array if it can, without ordering them. It is for
    /// the global allocator alone.
    fn adopt_vec(&mut self, items: Vec<T>) {
        self.reserve(items.len(), true).unwrap_or_else(Shortage::raise);
        items.into_iter().for_each(|item| self.append(item, None));
    }

    /// Makes sure that `additional` calls of `push` allocate nothing.
    fn reserve(&mut self, additional: usize, exact: bool) -> Result<(), Shortage>;

    /// Keeps the order of a walk, unless the engine is `ordered`.
    fn shrink_to(&mut self, floor: usize, ordered: bool);

    /// Adds an element without looking for its place.
    fn append(&mut self, item: T, id: Option<Id>);

    /// Asks `pred` once about each element, and hands those that it accepts to `sink`. The engine stays
    /// ordered until just before the first call of `sink`.
    fn extract(&mut self, pred: impl FnMut(&T) -> bool, sink: impl FnMut(T, Option<Id>));

    /// Makes sure that `rebuild` gives the top to the first of the greatest elements in a walk.
    fn elect(&mut self, _cmp: &impl Compare<T>) {}

    /// Makes the engine ordered, in O(n) comparisons.
    fn rebuild(&mut self, cmp: &impl Compare<T>);

    /// Fills the empty `copy` with clones that have no handles, in the same structure. Needs order.
    fn clone_into(&self, copy: &mut Self)
    where
        T: Clone;

    /// If the first comparison panics `item` stays out, so that a value that cannot be compared does not
    /// jam the heap. Needs order.
    fn push(&mut self, item: T, cmp: &impl Compare<T>);

    /// Needs order.
    fn extend(&mut self, items: impl Iterator<Item = T>, cmp: &impl Compare<T>) {
        items.for_each(|item| self.push(item, cmp));
    }

    /// Takes out the top without comparing it. Needs order.
    fn pop(&mut self, cmp: &impl Compare<T>) -> Option<T>;

    /// Moves a top that has changed in any way. Needs order, but for that element.
    fn settle_top(&mut self, cmp: &impl Compare<T>);

    /// Moves in all of `other`. Both need order, and `other` keeps it even through a panic.
    fn join(&mut self, other: &mut Self, cmp: &impl Compare<T>);

    /// Asserts that the handles are right and, given the order `less`, that the structure is.
    #[cfg(test)]
    fn check(&self, less: Option<fn(&T, &T) -> bool>);
}

/// How an element has changed.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Greater,
    Less,
    Unknown,
}

/// An engine with handles.
pub trait Tracking<T, A>: Engine<T, A> {
    /// Makes sure that the next `push_tracked` allocates nothing.
    fn reserve_tracked(&mut self) -> Result<(), Shortage>;

    /// `push`, with a handle.
    fn push_tracked(&mut self, item: T, cmp: &impl Compare<T>) -> Handle;

    /// The place of the element that `handle` names.
    fn find(&self, handle: Handle) -> Option<Self::Place>;

    /// Needs order.
    ///
    /// # Safety
    /// `place` is current.
    unsafe fn remove(&mut self, place: Self::Place, cmp: &impl Compare<T>) -> T;

    /// Moves an element that has changed. Needs order, but for that element.
    ///
    /// # Safety
    /// `place` is current.
    unsafe fn settle(&mut self, place: Self::Place, change: Change, cmp: &impl Compare<T>);
}
