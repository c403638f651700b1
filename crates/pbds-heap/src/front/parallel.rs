//! Rayon's traits.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use rayon::iter::plumbing::{Consumer, ProducerCallback, UnindexedConsumer};
use rayon::iter::{
    Either, FromParallelIterator, IndexedParallelIterator, IntoParallelIterator, ParallelExtend,
};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};

use super::heap::Heap;
use super::indexed::IndexedQueue;
use super::iter::show;
use super::quick::QuickHeap;
use crate::engine::select::HeapTag;
use crate::store::iter::Iter;

/// The elements of a heap by reference, on rayon's threads, in the order of `iter`.
///
/// An array is split where it lies. A linked heap first lists its elements' addresses, in the global allocator.
///
/// ```
/// use rayon::prelude::*;
///
/// let heap: pbds_heap::PriorityQueue<u32> = (1..=100_u32).into_par_iter().collect();
/// assert_eq!(heap.par_iter().sum::<u32>(), 5050);
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct ParIter<'a, T>(Iter<'a, T>);

impl<'a, T: Sync> ParIter<'a, T> {
    fn inner(self) -> impl IndexedParallelIterator<Item = &'a T> {
        match self.0.as_slice() {
            Some(items) => Either::Left(items.par_iter()),
            None => Either::Right(self.0.collect::<Vec<_>>().into_par_iter()),
        }
    }

    fn size(&self) -> usize {
        self.0.size_hint().0
    }
}

impl<T: Debug> Debug for ParIter<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("ParIter", self.0.rest(), f)
    }
}

/// The ids of an [`IndexedQueue`], each with a reference to its priority, on rayon's threads.
///
/// ```
/// use rayon::prelude::*;
///
/// let queue: pbds_heap::IndexedQueue<u32> = (0..100_usize).into_par_iter().map(|id| (id, 2)).collect();
/// assert_eq!(queue.par_iter().map(|(_, priority)| priority).sum::<u32>(), 200);
/// ```
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct ParEntries<'a, P>(&'a [u32], &'a [P]);

impl<'a, P: Sync> ParEntries<'a, P> {
    fn inner(self) -> impl IndexedParallelIterator<Item = (usize, &'a P)> {
        self.0.par_iter().map(|id| *id as usize).zip(self.1)
    }

    fn size(&self) -> usize {
        self.0.len()
    }
}

/// Implements rayon's iterator traits through the methods `inner` and `size`.
macro_rules! parallel {
    ($name:ident => $item:ty) => {
        impl<'a, T: Sync> ParallelIterator for $name<'a, T> {
            type Item = $item;

            fn drive_unindexed<C: UnindexedConsumer<$item>>(self, consumer: C) -> C::Result {
                self.inner().drive_unindexed(consumer)
            }

            fn opt_len(&self) -> Option<usize> {
                Some(self.size())
            }
        }

        impl<'a, T: Sync> IndexedParallelIterator for $name<'a, T> {
            fn len(&self) -> usize {
                self.size()
            }

            fn drive<C: Consumer<$item>>(self, consumer: C) -> C::Result {
                self.inner().drive(consumer)
            }

            fn with_producer<CB: ProducerCallback<$item>>(self, callback: CB) -> CB::Output {
                self.inner().with_producer(callback)
            }
        }
    };
}

parallel!(ParIter => &'a T);
parallel!(ParEntries => (usize, &'a T));

/// The items are made in parallel, and then added as the serial `collect` and `extend` would add them.
macro_rules! gathering {
    ($name:ident [$($param:ident: $bound:ident)?] $item:ty) => {
        impl<T: Send, $($param: $bound,)? C, A> FromParallelIterator<$item> for $name<T, $($param,)? C, A>
        where
            C: Compare<T> + Default,
            A: Allocator + Default,
        {
            fn from_par_iter<I: IntoParallelIterator<Item = $item>>(items: I) -> Self {
                Vec::from_par_iter(items).into_iter().collect()
            }
        }

        impl<T: Send, $($param: $bound,)? C: Compare<T>, A: Allocator> ParallelExtend<$item>
            for $name<T, $($param,)? C, A>
        {
            fn par_extend<I: IntoParallelIterator<Item = $item>>(&mut self, items: I) {
                self.extend(Vec::from_par_iter(items));
            }
        }
    };
}

gathering!(Heap [Tag: HeapTag] T);
gathering!(QuickHeap [] T);
gathering!(IndexedQueue [] (usize, T));

impl<'a, T: Sync, Tag: HeapTag, C, A: Allocator> IntoParallelIterator for &'a Heap<T, Tag, C, A> {
    type Item = &'a T;
    type Iter = ParIter<'a, T>;

    fn into_par_iter(self) -> ParIter<'a, T> {
        ParIter(self.raw.iter())
    }
}

impl<'a, T: Sync, C, A: Allocator> IntoParallelIterator for &'a QuickHeap<T, C, A> {
    type Item = &'a T;
    type Iter = ParIter<'a, T>;

    fn into_par_iter(self) -> ParIter<'a, T> {
        ParIter(self.raw.iter())
    }
}

impl<'a, P: Sync, C, A: Allocator> IntoParallelIterator for &'a IndexedQueue<P, C, A> {
    type Item = (usize, &'a P);
    type Iter = ParEntries<'a, P>;

    fn into_par_iter(self) -> ParEntries<'a, P> {
        let (ids, priorities) = self.raw.engine().entries();
        ParEntries(ids, priorities)
    }
}
