//! What the front asks of a heap structure, and which tag selects which.
#![allow(unsafe_code)]

mod dary;
mod forest;
pub mod handles;
pub mod memory;

use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, RcBinomialHeapTag, ThinHeapTag};

pub use self::dary::Dary;
use self::forest::{Binomial, Forest, Pairing, RcBinomial, Thin};
use crate::engine::handles::{Handle, Handles, Id, Ticket};
use crate::engine::memory::Shortage;

/// A tag that selects a heap structure: [`DaryHeapTag`] with at least two children a node,
/// [`PairingHeapTag`], [`BinomialHeapTag`], [`RcBinomialHeapTag`] or [`ThinHeapTag`]. It is sealed.
pub trait HeapTag: Selects + 'static {}

/// The private half of [`HeapTag`].
pub trait Selects {
    type Engine: Engine;
}

macro_rules! select {
    ($([$($generics:tt)*] $tag:ty => $engine:ty;)*) => {$(
        impl<$($generics)*> HeapTag for $tag {}
        impl<$($generics)*> Selects for $tag {
            type Engine = $engine;
        }
    )*};
}

select! {
    [const D: usize] DaryHeapTag<D> => Dary<D>;
    [] PairingHeapTag => Forest<Pairing>;
    [] BinomialHeapTag => Forest<Binomial>;
    [] RcBinomialHeapTag => Forest<RcBinomial>;
    [] ThinHeapTag => Forest<Thin>;
}

/// The table of handles that goes with the engine `E`.
pub type Table<E, A> = Handles<<E as Engine>::Place, A>;

/// A heap structure. The element type is a parameter of the methods and not of the engine, which keeps a
/// heap covariant in it.
///
/// An engine is *ordered* when its structure is whole. `append` and `extract` end that, and so does a panic
/// in any method; `rebuild` restores it. Ordered or not, it holds each element once, and every handle leads
/// to its element. So no engine has to undo half of an operation.
///
/// # Safety
/// Every call on one engine names the same `T` and passes the same table, whose allocator lends the
/// engine's memory. A `Place` is that of an element that the engine holds now. Methods that say so need the
/// engine to be ordered.
#[allow(clippy::missing_safety_doc, reason = "the contract above covers every method")]
pub trait Engine: Sized + Unpin + 'static {
    /// Where an element is.
    type Place: Copy + Unpin;
    type Walk: Walk;
    const EMPTY: Self;

    fn len(&self) -> usize;

    fn capacity<T>(&self) -> usize;

    /// The place of the greatest element, if the engine is ordered.
    fn top(&self) -> Option<Self::Place>;

    /// A walk over the elements, good until the engine next changes.
    fn walk(&self) -> Self::Walk;

    /// The place of the element with a live `ticket`, given the place that is `noted` in its slot.
    #[inline]
    unsafe fn trace<T>(&self, _ticket: Ticket, noted: Self::Place) -> Self::Place {
        noted
    }

    unsafe fn item<T>(&self, place: Self::Place) -> NonNull<T>;

    unsafe fn reserve<T>(
        &mut self,
        additional: usize,
        exact: bool,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage>;

    unsafe fn shrink_to<T, A: Allocator>(&mut self, floor: usize, ordered: bool, table: &mut Table<Self, A>);

    /// Forgets the elements and their tickets, and keeps the memory.
    fn forget_all(&mut self);

    /// Forgets the elements, and returns the memory.
    unsafe fn free<T>(&mut self, alloc: &impl Allocator);

    /// Adds an element without looking for its place.
    unsafe fn append<T, A: Allocator>(&mut self, item: T, id: Option<Id>, table: &mut Table<Self, A>);

    /// Asks `pred` once about each element, and hands those that it accepts to `sink`. The engine stays
    /// ordered until just before the first call of `sink`.
    unsafe fn extract<T, A: Allocator>(
        &mut self,
        table: &mut Table<Self, A>,
        pred: impl FnMut(&T) -> bool,
        sink: impl FnMut(T, Option<Id>),
    );

    /// Makes the engine ordered, in O(n) comparisons.
    unsafe fn rebuild<T, A: Allocator>(&mut self, table: &mut Table<Self, A>, cmp: &impl Compare<T>);

    /// Fills the empty `copy` with clones that have no handles, in the same structure. Needs order.
    unsafe fn clone_into<T: Clone>(&self, copy: &mut Self, alloc: &impl Allocator);

    /// Adds an element, with a handle if `TRACK`. If its first comparison panics it stays out, so that a
    /// value that cannot be compared does not jam the heap. Needs order.
    unsafe fn push<T, A: Allocator, const TRACK: bool>(
        &mut self,
        item: T,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) -> Option<Handle>;

    /// Needs order.
    unsafe fn extend<T, A: Allocator>(
        &mut self,
        items: impl Iterator<Item = T>,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    );

    /// Takes out the top, which exists, without comparing it. Needs order.
    unsafe fn pop<T, A: Allocator>(&mut self, table: &mut Table<Self, A>, cmp: &impl Compare<T>) -> T;

    /// Needs order.
    unsafe fn remove<T, A: Allocator>(
        &mut self,
        place: Self::Place,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) -> T;

    /// Moves an element that has become greater. Needs order, but for that element.
    unsafe fn raise<T, A: Allocator>(
        &mut self,
        place: Self::Place,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    );

    /// Moves an element that has become less, or a top that has changed in any way. Needs order, but for
    /// that element.
    unsafe fn lower<T, A: Allocator>(
        &mut self,
        place: Self::Place,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    );

    /// Moves in all of `other`. Both need order, and `other` keeps it even through a panic.
    unsafe fn join<T, A: Allocator>(
        &mut self,
        table: &mut Table<Self, A>,
        other: &mut Self,
        other_table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    );

    /// Asserts that the handles are right and, given the order `less`, that the structure is.
    #[cfg(test)]
    unsafe fn check<T, A: Allocator>(&self, table: &Table<Self, A>, less: Option<fn(&T, &T) -> bool>);
}

/// The addresses of an engine's elements, each once, from either end.
///
/// # Safety
/// `T` is the engine's element type, and its memory has not been moved or reused since the walk began.
#[allow(clippy::missing_safety_doc, reason = "the contract above covers every method")]
pub trait Walk: Copy + Unpin {
    const EMPTY: Self;

    fn len(&self) -> usize;

    unsafe fn next<T>(&mut self) -> Option<NonNull<T>>;

    unsafe fn next_back<T>(&mut self) -> Option<NonNull<T>>;
}
