//! The heap that every alias names.

use pbds_core::tags::{DaryHeapTag, PointInvalidation};

use super::methods::names::*;
use super::methods::queue_methods;
use super::traits::queue_traits;
use crate::engine::select::HeapTag;

/// A priority queue with the greatest element on top, by the order `C`. `Tag` selects the structure.
///
/// It has the methods of std's `BinaryHeap`. An element pushed with
/// [`push_with_handle`](Self::push_with_handle) can also be read, changed or removed wherever it is, and
/// heaps can be [joined](Self::join) and [split](Self::split_by).
///
/// ```
/// use pbds_heap::heap::Heap;
/// use pbds_heap::tags::DaryHeapTag;
///
/// let mut heap = Heap::<u32, DaryHeapTag<8>>::from([3, 9]);
/// let five = heap.push_with_handle(5);
/// assert_eq!(heap.modify(five, 12), Ok(5));
/// assert_eq!(heap.into_sorted_vec(), [3, 9, 12]);
/// ```
///
/// # Costs
///
/// In comparisons and in time, where m is the size of the smaller heap and `*` marks an amortised bound.
/// Growing the memory adds amortised constant time, as in a `Vec`.
///
/// | structure | push | pop, remove, modify downward | modify upward | join |
/// |---|---|---|---|---|
/// | d-ary | log n | log n | log n | m·log n, at most n |
/// | pairing | 1 | log n `*` | log n `*` | 1 |
/// | binomial | 1 `*` | log n | log n | log n |
/// | rc binomial | 1 | log n | log n | log n |
/// | thin | 1 | log n `*` | 1 `*` | 1 |
///
/// # Panics in a comparison
///
/// A comparison or predicate that panics loses no element but the one being put in or taken out, and no
/// handle. The heap goes on giving right answers: the next change restores the order in O(n), and until
/// then [`peek`](Self::peek) takes O(n).
///
/// # Threads
///
/// A heap is `Send` and `Sync` when its elements, comparator and allocator are, and not otherwise:
///
/// ```compile_fail,E0277
/// fn send(_: impl Send) {}
/// send(pbds_heap::PairingHeap::<std::rc::Rc<u8>>::new());
/// ```
#[doc(alias = "priority_queue")]
pub struct Heap<T, Tag: HeapTag, C = Natural, A: Allocator = Global> {
    pub(crate) raw: Queue<T, Tag, C, A>,
}

queue_methods!(Heap [Tag: HeapTag] Tag, "use pbds_heap::PriorityQueue as Queue;");
queue_traits!(Heap [Tag: HeapTag] Tag, PointInvalidation);

impl<T, C, A: Allocator, const D: usize> Heap<T, DaryHeapTag<D>, C, A> {
    /// Every element, in no particular order. Only a d-ary heap is an array, so only it has this. O(1).
    #[must_use]
    pub fn as_slice(&self) -> &[T] {
        self.raw.engine().as_slice()
    }
}

impl<T, Tag: HeapTag, C: Compare<T>, A: Allocator> Heap<T, Tag, C, A> {
    /// Moves in all of `other`, which is left empty. Handles follow their elements. The two comparators
    /// must order alike.
    ///
    /// With m elements on the smaller side, whichever that is: O(min(m·log n, n)) in a d-ary heap, O(log n)
    /// in the binomial heaps, and O(1) in a pairing or thin heap. The smaller side's live handles add
    /// amortised O(1) each. If the allocator is not zero-sized, memory cannot change hands, so each element
    /// of `other` is moved too, with no more comparisons.
    ///
    /// Linked heaps pool their memory. Where over half of it would then be unused, the m elements move into
    /// that room instead, which adds amortised O(1) to the removals or the reservation that left it.
    ///
    /// ```
    /// use pbds_heap::PairingHeap;
    ///
    /// let (mut heap, mut other) = (PairingHeap::from([4, 6]), PairingHeap::new());
    /// let five = other.push_with_handle(5);
    /// heap.join(&mut other);
    /// assert_eq!((heap.get(five), other.get(five)), (Some(&5), None));
    /// ```
    ///
    /// # Panics
    /// If the heap would exceed `isize::MAX` bytes or `usize::MAX` elements.
    #[doc(alias = "meld", alias = "merge")]
    pub fn join(&mut self, other: &mut Self) {
        self.raw.join(&mut other.raw);
    }

    /// Asks `pred` once about each element, and moves those that it accepts to a new heap. Handles follow
    /// their elements. If `pred` or a comparison panics, they all stay here. O(n), after a pass of
    /// [`iter`](Self::iter).
    ///
    /// ```
    /// let mut heap = pbds_heap::PriorityQueue::from([1, 2, 3]);
    /// let four = heap.push_with_handle(4);
    /// let even = heap.split_by(|n| n % 2 == 0);
    /// assert_eq!((even.get(four), heap.into_sorted_vec()), (Some(&4), vec![1, 3]));
    /// ```
    #[doc(alias = "split")]
    #[must_use = "use `erase_if` to drop the elements"]
    pub fn split_by(&mut self, pred: impl FnMut(&T) -> bool) -> Self
    where
        C: Clone,
        A: Clone,
    {
        let mut taken = Self::with_policies(self.cmp_fn().clone(), self.allocator().clone());
        self.raw.split_into(&mut taken.raw, pred);
        taken
    }
}
