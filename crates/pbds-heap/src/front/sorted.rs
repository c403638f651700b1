//! The iterators that go from the top down.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::forward_iterator;
use pbds_core::tags::DaryHeapTag;
use pbds_core::{Compare, Natural};

use super::iter::show;
use crate::engine::select::QueueTag;
use crate::store::queue::Queue;
use crate::store::sorted::Descent;

/// The elements of a heap by reference, the greatest first, from [`iter_sorted`](crate::heap::Heap::iter_sorted).
///
/// ```
/// let heap = pbds_heap::PairingHeap::from([2, 9, 4]);
/// let mut best = heap.iter_sorted();
/// assert_eq!((best.next(), best.len()), (Some(&9), 2));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IterSorted<'a, T, Tag: QueueTag = DaryHeapTag<4>, C = Natural, A: Allocator = Global> {
    pub(super) inner: Descent<'a, T, Tag, C, A>,
}

/// The elements of a heap by value, the greatest first, from
/// [`into_iter_sorted`](crate::heap::Heap::into_iter_sorted).
///
/// ```
/// let mut best = pbds_heap::PairingHeap::from([2, 9, 4]).into_iter_sorted();
/// assert_eq!((best.next(), best.len()), (Some(9), 2));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IntoIterSorted<T, Tag: QueueTag = DaryHeapTag<4>, C = Natural, A: Allocator = Global> {
    pub(super) heap: Queue<T, Tag, C, A>,
}

/// The elements taken out of a heap, the greatest first, by [`drain_sorted`](crate::heap::Heap::drain_sorted).
/// Dropping it empties the heap; forgetting it leaves the rest there.
///
/// ```
/// let mut heap = pbds_heap::PairingHeap::from([2, 9, 4]);
/// assert_eq!(heap.drain_sorted().next(), Some(9));
/// assert!(heap.is_empty());
/// ```
pub struct DrainSorted<'a, T, Tag: QueueTag = DaryHeapTag<4>, C = Natural, A: Allocator = Global> {
    pub(super) heap: &'a mut Queue<T, Tag, C, A>,
}

forward_iterator!(['a, T, Tag: QueueTag, C: Compare<T>, A: Allocator] IterSorted<'a, T, Tag, C, A> => &'a T, |item| item; exact);

impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> Debug for IterSorted<'_, T, Tag, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("IterSorted").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// Implements the traits of an iterator that pops its field `heap`.
macro_rules! popping {
    ($name:ident $($life:lifetime)?) => {
        impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> Iterator for $name<$($life,)? T, Tag, C, A> {
            type Item = T;

            #[inline]
            fn next(&mut self) -> Option<T> {
                self.heap.pop()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.heap.len(), Some(self.heap.len()))
            }
        }

        impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> ExactSizeIterator for $name<$($life,)? T, Tag, C, A> {}
        impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> FusedIterator for $name<$($life,)? T, Tag, C, A> {}

        impl<T: Debug, Tag: QueueTag, C, A: Allocator> Debug for $name<$($life,)? T, Tag, C, A> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                show(stringify!($name), self.heap.iter(), f)
            }
        }
    };
}

popping!(IntoIterSorted);
popping!(DrainSorted '_);

impl<T: Clone, Tag: QueueTag, C: Clone, A: Allocator + Clone> Clone for IntoIterSorted<T, Tag, C, A> {
    fn clone(&self) -> Self {
        Self { heap: self.heap.clone() }
    }
}

impl<T, Tag: QueueTag, C, A: Allocator> Drop for DrainSorted<'_, T, Tag, C, A> {
    fn drop(&mut self) {
        self.heap.clear();
    }
}
