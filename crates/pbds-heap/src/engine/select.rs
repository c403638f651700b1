//! Which tag selects which engine.

use core::mem::MaybeUninit;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::{
    BinomialHeapTag, DaryHeapTag, IndexedHeapTag, PairingHeapTag, QuickHeapTag, RcBinomialHeapTag,
    ThinHeapTag,
};

use super::contract::{Engine, Housed, Tracking};
use super::dary::Dary;
use super::forest::Forest;
use super::indexed::Indexed;
use super::quick::Quick;

/// A tag that selects a heap structure: [`DaryHeapTag`] with at least two children a node,
/// [`PairingHeapTag`], [`BinomialHeapTag`], [`RcBinomialHeapTag`] or [`ThinHeapTag`]. It is sealed.
pub trait HeapTag: SelectsTracking + 'static {}

/// Any [`HeapTag`], or [`QuickHeapTag`]: the queues that share their iterators. It is sealed.
pub trait QueueTag: Selects + 'static {}

/// The private half of [`HeapTag`].
#[doc(hidden)]
pub trait SelectsTracking {
    type Room: Unpin;
    /// The bound on `Self` keeps [`HeapTag`] dyn compatible.
    type Engine<T, A: Allocator>: Tracking<T, A>
    where
        Self: Sized;
}

/// The private half of [`QueueTag`].
#[doc(hidden)]
pub trait Selects {
    type Room: Unpin;
    type Engine<T, A: Allocator>: Engine<T, A>;
}

/// The engines of one structure, for every element and allocator.
pub trait Family {
    /// Words enough for any of them, less its allocator.
    type Room: Unpin;
    type Engine<T, A: Allocator>: Housed;
}

/// Implements `$trait` with the room that `$sample` takes.
macro_rules! select {
    ($trait:ident [$($generics:tt)*] $tag:ty => $engine:ty, $sample:ty) => {
        impl<$($generics)*> $trait for $tag {
            type Room = [MaybeUninit<usize>; size_of::<$sample>() / size_of::<usize>()];
            type Engine<T, A: Allocator> = $engine;
        }
    };
}

select!(SelectsTracking [const D: usize] DaryHeapTag<D> => Dary<T, A, D>, Dary<(), Global, 2>);
select!(SelectsTracking [] PairingHeapTag => Forest<T, A, Self>, Forest<(), Global, PairingHeapTag>);
select!(SelectsTracking [] BinomialHeapTag => Forest<T, A, Self>, Forest<(), Global, BinomialHeapTag>);
select!(SelectsTracking [] RcBinomialHeapTag => Forest<T, A, Self>, Forest<(), Global, RcBinomialHeapTag>);
select!(SelectsTracking [] ThinHeapTag => Forest<T, A, Self>, Forest<(), Global, ThinHeapTag>);
select!(Selects [] QuickHeapTag => Quick<T, A>, Quick<(), Global>);
select!(Family [] IndexedHeapTag => Indexed<T, A>, Indexed<(), Global>);

impl<const D: usize> HeapTag for DaryHeapTag<D> {}
impl HeapTag for PairingHeapTag {}
impl HeapTag for BinomialHeapTag {}
impl HeapTag for RcBinomialHeapTag {}
impl HeapTag for ThinHeapTag {}

impl<Tag: HeapTag> QueueTag for Tag {}
impl QueueTag for QuickHeapTag {}

impl<Tag: HeapTag> Selects for Tag {
    type Room = <Tag as SelectsTracking>::Room;
    type Engine<T, A: Allocator> = <Tag as SelectsTracking>::Engine<T, A>;
}

impl<Tag: QueueTag> Family for Tag {
    type Room = <Tag as Selects>::Room;
    type Engine<T, A: Allocator> = <Tag as Selects>::Engine<T, A>;
}
