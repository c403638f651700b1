//! The methods that give or take a handle.

use pbds_core::allocator::Allocator;
use pbds_core::internal::{out_of_memory, stale_handle};
use pbds_core::{Compare, InsertError, StaleHandle};

use super::heap::Heap;
use crate::engine::handles::Handle;
use crate::engine::select::HeapTag;

impl<T, Tag: HeapTag, C, A: Allocator> Heap<T, Tag, C, A> {
    /// The element that `handle` names, or `None` if it is not in this heap. It compares nothing. O(1) in
    /// a linked heap; a d-ary heap adds a step for each level that pops have lifted the element, O(log n) at most.
    ///
    /// ```
    /// let mut heap = pbds_heap::PriorityQueue::from([9]);
    /// let handle = heap.push_with_handle(5);
    /// assert_eq!(heap.get(handle), Some(&5));
    /// ```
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
        self.raw.push_tracked(item)
    }

    /// [`push_with_handle`](Self::push_with_handle), at its cost, with an error in the place of a panic or an abort.
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut heap = pbds_heap::PriorityQueue::new_in(&arena);
    /// arena.set_allocation_limit(Some(0));
    /// assert_eq!(heap.checked_push_with_handle("job").unwrap_err().into_inner(), "job");
    /// arena.set_allocation_limit(None);
    /// assert!(heap.checked_push_with_handle("job").is_ok_and(|handle| heap.get(handle) == Some(&"job")));
    /// ```
    ///
    /// # Errors
    /// If there is no memory for the element or for its handle. The elements and their handles are as they
    /// were, and the error hands `item` back.
    pub fn checked_push_with_handle(&mut self, item: T) -> Result<Handle, InsertError<T>> {
        match self.raw.reserve_tracked() {
            Ok(()) => Ok(self.push_with_handle(item)),
            Err(_) => Err(out_of_memory(item, self.len())),
        }
    }

    /// Lets `change` alter the element that `handle` names where it is, and restores the order. The element
    /// keeps its handle. It returns what `change` does, or `None` if the element is not in this heap.
    ///
    /// If `change` panics, what it has altered stays altered, and the heap goes on giving right answers.
    /// O(log n), amortised in a pairing or thin heap; it cannot know the direction, as [`modify`](Self::modify) does.
    ///
    /// ```
    /// let mut jobs = pbds_heap::PriorityQueue::from([(5, String::from("mail"))]);
    /// let audit = jobs.push_with_handle((1, String::from("audit")));
    /// assert_eq!(jobs.update(audit, |job| std::mem::replace(&mut job.0, 9)), Some(1));
    /// assert_eq!(jobs.peek().unwrap().1, "audit");
    /// ```
    #[inline]
    pub fn update<R>(&mut self, handle: Handle, change: impl FnOnce(&mut T) -> R) -> Option<R> {
        self.raw.update(handle, change)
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
