//! The std traits and the container traits.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};

use allocator_api2::vec::Vec as VecIn;
use pbds_core::allocator::Allocator;
use pbds_core::internal::Sealed;
use pbds_core::tags::PointInvalidation;
use pbds_core::traits::{Container, HeapContainer};
use pbds_core::{Compare, StaleHandle};

use super::heap::Heap;
use crate::BinaryHeap;
use crate::engine::HeapTag;
use crate::engine::handles::Handle;

/// Copies the structure as it is, in O(n). The copy refuses the handles of the original.
impl<T: Clone, Tag: HeapTag, C: Clone, A: Allocator + Clone> Clone for Heap<T, Tag, C, A> {
    fn clone(&self) -> Self {
        Self { raw: self.raw.clone() }
    }
}

impl<T: Debug, Tag: HeapTag, C, A: Allocator> Debug for Heap<T, Tag, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T, Tag: HeapTag, C: Default, A: Allocator + Default> Default for Heap<T, Tag, C, A> {
    fn default() -> Self {
        Self::with_policies(C::default(), A::default())
    }
}

/// Two heaps are equal if they hold the same elements, each as often, however they are arranged.
///
/// O(n·log n), and O(k²) for a run of k elements that tie in the order but differ. It sorts references in
/// scratch memory from each heap's allocator.
impl<T: PartialEq, Tag: HeapTag, C: Compare<T>, A: Allocator> PartialEq for Heap<T, Tag, C, A> {
    fn eq(&self, other: &Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        let cmp = self.cmp_fn();
        let [ours, mut theirs] = [self, other].map(|heap| {
            // std's sorts may panic on an order that lies, which a heap sort never does.
            let mut sorter = BinaryHeap::with_policies(|a: &&T, b: &&T| cmp.compare(b, a), heap.allocator());
            sorter.reserve_exact(heap.len());
            sorter.extend(heap.iter());
            let mut sorted = VecIn::with_capacity_in(heap.len(), heap.allocator());
            sorted.extend(core::iter::from_fn(|| sorter.pop()));
            sorted
        });
        ours.iter().enumerate().all(|(at, item)| {
            let mut ties = theirs[at..].iter().take_while(|other| !cmp.less(item, other));
            ties.position(|other| other == item).inspect(|ahead| theirs.swap(at, at + ahead)).is_some()
        })
    }
}

impl<T: Eq, Tag: HeapTag, C: Compare<T>, A: Allocator> Eq for Heap<T, Tag, C, A> {}

/// For m new elements: O(m), or O(min(m·log n, n)) in a d-ary heap.
impl<T, Tag: HeapTag, C: Compare<T>, A: Allocator> Extend<T> for Heap<T, Tag, C, A> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.raw.extend(items.into_iter());
    }
}

impl<'a, T: Copy + 'a, Tag: HeapTag, C: Compare<T>, A: Allocator> Extend<&'a T> for Heap<T, Tag, C, A> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        self.extend(items.into_iter().copied());
    }
}

/// O(n).
impl<T, Tag: HeapTag, C: Compare<T> + Default, A: Allocator + Default> FromIterator<T>
    for Heap<T, Tag, C, A>
{
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut heap = Self::default();
        heap.extend(items);
        heap
    }
}

/// O(n).
impl<T: Ord, Tag: HeapTag> From<Vec<T>> for Heap<T, Tag> {
    fn from(items: Vec<T>) -> Self {
        let mut heap = Self::with_capacity(items.len());
        heap.extend(items);
        heap
    }
}

/// O(n).
impl<T: Ord, Tag: HeapTag, const N: usize> From<[T; N]> for Heap<T, Tag> {
    fn from(items: [T; N]) -> Self {
        let mut heap = Self::with_capacity(N);
        heap.extend(items);
        heap
    }
}

/// See [`Heap::into_vec`].
impl<T, Tag: HeapTag, C, A: Allocator> From<Heap<T, Tag, C, A>> for Vec<T> {
    fn from(heap: Heap<T, Tag, C, A>) -> Self {
        heap.into_vec()
    }
}

impl<T, Tag: HeapTag, C, A: Allocator> Sealed for Heap<T, Tag, C, A> {}

impl<T, Tag: HeapTag, C, A: Allocator> Container for Heap<T, Tag, C, A> {
    type Category = Tag;
    type Invalidation = PointInvalidation;
    const ORDER_PRESERVING: bool = false;

    fn len(&self) -> usize {
        self.len()
    }

    fn clear(&mut self) {
        self.clear();
    }
}

impl<T, Tag: HeapTag, C: Compare<T> + Clone, A: Allocator + Clone> HeapContainer for Heap<T, Tag, C, A> {
    type Item = T;
    type Handle = Handle;

    #[inline]
    fn push(&mut self, item: T) {
        self.push(item);
    }

    #[inline]
    fn push_with_handle(&mut self, item: T) -> Handle {
        self.push_with_handle(item)
    }

    #[inline]
    fn peek(&self) -> Option<&T> {
        self.peek()
    }

    #[inline]
    fn pop(&mut self) -> Option<T> {
        self.pop()
    }

    #[inline]
    fn get(&self, handle: Handle) -> Option<&T> {
        self.get(handle)
    }

    #[inline]
    fn modify(&mut self, handle: Handle, item: T) -> Result<T, StaleHandle<T>> {
        self.modify(handle, item)
    }

    fn remove(&mut self, handle: Handle) -> Option<T> {
        self.remove(handle)
    }

    fn join(&mut self, other: &mut Self) {
        self.join(other);
    }

    fn split_by(&mut self, pred: impl FnMut(&T) -> bool) -> Self {
        self.split_by(pred)
    }

    fn erase_if(&mut self, pred: impl FnMut(&T) -> bool) -> usize {
        self.erase_if(pred)
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = &T> {
        self.iter()
    }
}
