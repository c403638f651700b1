//! The methods that give or take a handle.

use pbds_core::allocator::Allocator;
use pbds_core::internal::stale_handle;
use pbds_core::{Compare, StaleHandle};

use super::heap::Heap;
use crate::engine::HeapTag;
use crate::engine::handles::Handle;

impl<T, Tag: HeapTag, C, A: Allocator> Heap<T, Tag, C, A> {
    /// The element that `handle` names, or `None` if it is not in this heap. It compares nothing. O(1) in
    /// a linked heap; a d-ary heap adds a step for each level that pops have lifted the element, O(log n) at most.
    #[must_use]
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        self.raw.get(handle)
    }
}

impl<T, Tag: HeapTag, C: Compare<T>, A: Allocator> Heap<T, Tag, C, A> {
    /// Adds `item` as [`push`](Self::push) does, at its cost, and returns a handle to it.
    ///
    /// ```
    /// let mut heap = pbds_heap::PriorityQueue::new();
    /// let handle = heap.push_with_handle("job");
    /// assert_eq!(heap.get(handle), Some(&"job"));
    /// heap.pop();
    /// assert_eq!(heap.get(handle), None);
    /// ```
    ///
    /// # Panics
    /// If the heap would have `u32::MAX` live handles, or a d-ary heap with handles more elements than that.
    #[inline]
    pub fn push_with_handle(&mut self, item: T) -> Handle {
        self.raw.push::<true>(item).expect("a tracked push issues a handle")
    }

    /// Puts `item` in the place of the element that `handle` names, and returns that element. The handle
    /// then names `item`, which may be greater or less.
    ///
    /// O(log n), amortised in a pairing or thin heap; upward in a thin heap, O(1) amortised.
    ///
    /// ```
    /// let mut heap = pbds_heap::ThinHeap::from([5]);
    /// let handle = heap.push_with_handle(1);
    /// assert_eq!(heap.modify(handle, 9), Ok(1));
    /// assert_eq!(heap.pop(), Some(9));
    /// assert_eq!(heap.modify(handle, 7).unwrap_err().into_inner(), 7);
    /// ```
    ///
    /// # Errors
    /// If the element is not in this heap. Nothing changes, and the error hands `item` back.
    #[doc(alias = "decrease_key", alias = "increase_key", alias = "change_priority")]
    #[inline]
    pub fn modify(&mut self, handle: Handle, item: T) -> Result<T, StaleHandle<T>> {
        self.raw.modify(handle, item).map_err(|item| stale_handle(item, self.len()))
    }

    /// Takes out the element that `handle` names, or returns `None` if it is not in this heap. O(log n),
    /// amortised in a pairing or thin heap.
    ///
    /// ```
    /// let mut heap = pbds_heap::PriorityQueue::from([1, 9]);
    /// let handle = heap.push_with_handle(5);
    /// assert_eq!([heap.remove(handle), heap.remove(handle)], [Some(5), None]);
    /// ```
    #[doc(alias = "erase")]
    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        self.raw.remove(handle)
    }
}
