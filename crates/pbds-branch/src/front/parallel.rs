//! Parallel work with rayon, on every container that stands on an ordered engine.

mod collect;
mod containers;

use pbds_core::allocator::Allocator;
use rayon::iter::plumbing::{Consumer, Producer, ProducerCallback, UnindexedConsumer, bridge};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};

use super::map::{IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Values, ValuesMut};
use crate::engine::select::BranchTag;
use crate::store::Divide;

/// The parallel twin of the iterator `I`: the same items in the same order, divided among rayon's threads by
/// rank. It is indexed, and copies nothing. Each thread starts in O(log n).
///
/// ```
/// use rayon::prelude::*;
///
/// let mut squares: pbds_branch::TreeMap<u64, u64> = (0..10_000).into_par_iter().map(|n| (n, n)).collect();
/// squares.par_iter_mut().for_each(|(n, square)| *square *= n);
/// assert_eq!(squares.par_iter().position_first(|(_, &square)| square > 1000), Some(32));
/// ```
#[derive(Clone, Debug)]
#[must_use = "parallel iterators are lazy"]
pub struct Parallel<I>(I);

/// A walk, and what makes an item of each of its entries.
struct Share<W, F> {
    walk: W,
    item: F,
}

impl<T, W: Divide, F: Fn(W::Item) -> T> Iterator for Share<W, F> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.walk.next().map(&self.item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.walk.size_hint()
    }

    #[inline]
    fn fold<B, G: FnMut(B, T) -> B>(self, init: B, add: G) -> B {
        self.walk.map(self.item).fold(init, add)
    }
}

impl<T, W: Divide, F: Fn(W::Item) -> T> DoubleEndedIterator for Share<W, F> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.walk.next_back().map(&self.item)
    }
}

impl<T, W: Divide, F: Fn(W::Item) -> T> ExactSizeIterator for Share<W, F> {}

impl<T, W: Divide + Send, F: Fn(W::Item) -> T + Copy + Send> Producer for Share<W, F> {
    type Item = T;
    type IntoIter = Self;

    fn into_iter(self) -> Self {
        self
    }

    fn split_at(mut self, index: usize) -> (Self, Self) {
        let high = Self { walk: self.walk.split_off(index), item: self.item };
        (self, high)
    }
}

/// Makes `Parallel<$ty>` a parallel iterator. `$walk` is what is divided, given the serial iterator's own.
macro_rules! parallel {
    ([$($g:tt)*] $ty:ty, |$inner:ident| $walk:expr, |$entry:pat_param| $item:expr) => {
        impl<$($g)*> ParallelIterator for Parallel<$ty> {
            type Item = <$ty as Iterator>::Item;

            fn drive_unindexed<C: UnindexedConsumer<Self::Item>>(self, consumer: C) -> C::Result {
                bridge(self, consumer)
            }

            fn opt_len(&self) -> Option<usize> {
                Some(self.0.len())
            }
        }

        impl<$($g)*> IndexedParallelIterator for Parallel<$ty> {
            fn len(&self) -> usize {
                self.0.len()
            }

            fn drive<C: Consumer<Self::Item>>(self, consumer: C) -> C::Result {
                bridge(self, consumer)
            }

            #[allow(unused_mut)]
            fn with_producer<C: ProducerCallback<Self::Item>>(self, callback: C) -> C::Output {
                let mut $inner = self.0.inner;
                callback.callback(Share { walk: $walk, item: |$entry| $item })
            }
        }
    };
}

macro_rules! shared {
    ($name:ident, $($item:tt)*) => {
        parallel!(['a, K: Sync, V: Sync, Tag: BranchTag, M] $name<'a, K, V, Tag, M>, |walk| walk, $($item)*);
    };
}

macro_rules! mutable {
    ($name:ident, $($item:tt)*) => {
        parallel!(['a, K: Send + Sync, V: Send, Tag: BranchTag] $name<'a, K, V, Tag>, |walk| walk, $($item)*);
    };
}

macro_rules! owning {
    ($name:ident, $($item:tt)*) => {
        parallel! {
            [K: Send, V: Send, Tag: BranchTag, M: Send, A: Allocator + Send] $name<K, V, Tag, M, A>,
            |walk| walk.move_out(), $($item)*
        }
    };
}

shared!(Iter, |entry| entry);
shared!(Keys, |(key, _)| key);
shared!(Values, |(_, value)| value);
mutable!(IterMut, |entry| entry);
mutable!(ValuesMut, |(_, value)| value);
owning!(IntoIter, |entry| entry);
owning!(IntoKeys, |(key, _)| key);
owning!(IntoValues, |(_, value)| value);
