//! The heap that every alias names.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::reserve_error;
use pbds_core::tags::DaryHeapTag;
use pbds_core::{Compare, Natural};

use super::iter::{Drain, Iter};
use super::peek_mut::PeekMut;
use crate::engine::HeapTag;
use crate::engine::memory::Shortage;
use crate::store::RawHeap;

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
    pub(crate) raw: RawHeap<T, Tag::Engine, C, A>,
}

impl<T, Tag: HeapTag> Heap<T, Tag> {
    /// An empty heap in the natural order. O(1); it does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self::with_policies(Natural, Global)
    }

    /// An empty heap with room for `capacity` elements. O(1).
    ///
    /// # Panics
    /// If the room would exceed `isize::MAX` bytes.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        let mut heap = Self::new();
        heap.reserve_exact(capacity);
        heap
    }

    /// [`FromIterator::from_iter`] with the default policies, so that the call needs no annotation, as on
    /// std's heap. For other policies, use `collect`. O(n).
    #[allow(clippy::should_implement_trait)]
    #[must_use]
    pub fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self
    where
        T: Ord,
    {
        items.into_iter().collect()
    }
}

impl<T, Tag: HeapTag, C: Compare<T>> Heap<T, Tag, C> {
    /// An empty heap in the order `cmp`. O(1); it does not allocate.
    ///
    /// ```
    /// use pbds_heap::{Natural, PriorityQueue, Reversed};
    ///
    /// let mut least_first = PriorityQueue::with_cmp(Reversed(Natural));
    /// least_first.extend([3, 1, 2]);
    /// assert_eq!(least_first.pop(), Some(1));
    ///
    /// let mut floats = PriorityQueue::with_cmp(f64::total_cmp);
    /// floats.extend([0.5, 2.5]);
    /// assert_eq!(floats.pop(), Some(2.5));
    /// ```
    #[must_use]
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, Global)
    }
}

impl<T, Tag: HeapTag, A: Allocator> Heap<T, Tag, Natural, A> {
    /// An empty heap that takes its memory from `alloc`. O(1); it does not allocate.
    #[must_use]
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Natural, alloc)
    }
}

impl<T, Tag: HeapTag, C, A: Allocator> Heap<T, Tag, C, A> {
    /// An empty heap in the order `cmp` that takes its memory from `alloc`. O(1); it does not allocate.
    #[must_use]
    pub const fn with_policies(cmp: C, alloc: A) -> Self {
        Self { raw: RawHeap::new(cmp, alloc) }
    }

    /// The comparator. O(1).
    #[doc(alias = "get_cmp_fn")]
    #[must_use]
    pub fn cmp_fn(&self) -> &C {
        self.raw.cmp()
    }

    /// The allocator. O(1).
    #[must_use]
    pub fn allocator(&self) -> &A {
        self.raw.alloc()
    }

    /// The number of elements. O(1).
    #[doc(alias = "size")]
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.raw.len()
    }

    /// Whether there is no element. O(1).
    #[doc(alias = "empty")]
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The greatest element, which is the one that [`pop`](Self::pop) would give. O(1).
    #[doc(alias = "top")]
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        self.raw.peek()
    }

    /// Every element, in no particular order.
    ///
    /// A whole pass takes O(n) in a d-ary heap. In the others it takes O(capacity), as in a hash table;
    /// [`shrink_to_fit`](Self::shrink_to_fit) speeds up a heap that was once much larger.
    pub fn iter(&self) -> Iter<'_, T, Tag> {
        Iter { inner: self.raw.iter() }
    }

    /// Takes out every element, in no particular order, and keeps the capacity. It costs as
    /// [`iter`](Self::iter) does.
    ///
    /// The heap is empty and its handles are stale at once. Dropping the iterator drops what it has not given.
    pub fn drain(&mut self) -> Drain<'_, T, Tag> {
        Drain { inner: self.raw.drain() }
    }

    /// Drops every element, and keeps the capacity. It costs at most as [`iter`](Self::iter) does.
    pub fn clear(&mut self) {
        self.drain();
    }

    /// The elements in a new vector, in no particular order. It costs as [`iter`](Self::iter) does.
    #[must_use = "`self` will be dropped if the result is not used"]
    pub fn into_vec(self) -> Vec<T> {
        self.into_iter().collect()
    }

    /// How many elements the heap can hold without allocating, handles aside. O(1).
    #[must_use]
    pub fn capacity(&self) -> usize {
        self.raw.capacity()
    }

    /// Makes room for at least `additional` more elements. O(n) if an array has to move, otherwise O(1).
    ///
    /// # Panics
    /// If the room would exceed `isize::MAX` bytes.
    pub fn reserve(&mut self, additional: usize) {
        self.raw.reserve(additional, false).unwrap_or_else(Shortage::raise);
    }

    /// [`reserve`](Self::reserve), at its cost, without spare room for later growth.
    ///
    /// # Panics
    /// If the room would exceed `isize::MAX` bytes.
    pub fn reserve_exact(&mut self, additional: usize) {
        self.raw.reserve(additional, true).unwrap_or_else(Shortage::raise);
    }

    /// [`reserve`](Self::reserve), at its cost, with an error in the place of a panic or an abort.
    ///
    /// # Errors
    /// If the size overflows or the allocator refuses; either reads as an overflow. The heap is unchanged.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.raw.reserve(additional, false).map_err(|_| reserve_error())
    }

    /// [`reserve_exact`](Self::reserve_exact), at its cost, with an error in the place of a panic or an abort.
    ///
    /// # Errors
    /// As for [`try_reserve`](Self::try_reserve).
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.raw.reserve(additional, true).map_err(|_| reserve_error())
    }

    /// Gives back all spare capacity, and the table of handles if none is live. Handles stay valid. O(n).
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0);
    }

    /// [`shrink_to_fit`](Self::shrink_to_fit), but it keeps room for `min_capacity` elements. O(n).
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.raw.shrink_to(min_capacity);
    }
}

impl<T, C, A: Allocator, const D: usize> Heap<T, DaryHeapTag<D>, C, A> {
    /// Every element, in no particular order. Only a d-ary heap is an array, so only it has this. O(1).
    #[must_use]
    pub fn as_slice(&self) -> &[T] {
        self.raw.as_slice()
    }
}

impl<T, Tag: HeapTag, C: Compare<T>, A: Allocator> Heap<T, Tag, C, A> {
    /// Adds `item`. If it ties with the top, the top stays.
    ///
    /// O(log n) in a d-ary heap, and O(1) there on random input; O(1) amortised in a binomial heap; O(1) in
    /// the others.
    ///
    /// # Panics
    /// If the heap would exceed `isize::MAX` bytes.
    #[inline]
    pub fn push(&mut self, item: T) {
        self.raw.push::<false>(item);
    }

    /// Takes the greatest element out. O(log n), amortised in a pairing or thin heap.
    ///
    /// ```
    /// let mut heap = pbds_heap::PriorityQueue::from([1, 3]);
    /// assert_eq!([heap.pop(), heap.pop(), heap.pop()], [Some(3), Some(1), None]);
    /// ```
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.raw.pop()
    }

    /// The greatest element, to change in place; it keeps its handle. O(1), and if it is changed, the cost
    /// of a [`pop`](Self::pop) when the guard is dropped.
    ///
    /// ```
    /// let mut heap = pbds_heap::PriorityQueue::from([1, 5, 3]);
    /// *heap.peek_mut().unwrap() = 2;
    /// assert_eq!(heap.peek(), Some(&3));
    /// ```
    #[inline]
    pub fn peek_mut(&mut self) -> Option<PeekMut<'_, T, Tag, C, A>> {
        self.raw.top_mut().map(|top| PeekMut { top })
    }

    /// Moves in all of `other`, which is left empty. Handles follow their elements. The two comparators
    /// must order alike.
    ///
    /// With m elements on the smaller side, whichever that is: O(min(m·log n, n)) in a d-ary heap, O(log n)
    /// in the binomial heaps, and O(1) in a pairing or thin heap. The smaller side's live handles add
    /// amortised O(1) each. If the allocator is not zero-sized, memory cannot change hands, so each element
    /// of `other` is moved too, with no more comparisons. Now and then a linked heap also gives back memory that
    /// earlier joins brought in and removals emptied, which adds amortised O(1) to each of those removals.
    ///
    /// ```
    /// use pbds_heap::PairingHeap;
    ///
    /// let (mut heap, mut other) = (PairingHeap::from([4, 6]), PairingHeap::new());
    /// let five = other.push_with_handle(5);
    /// heap.join(&mut other);
    /// assert_eq!((heap.get(five), other.get(five)), (Some(&5), None));
    /// ```
    #[doc(alias = "meld", alias = "merge")]
    pub fn join(&mut self, other: &mut Self) {
        self.raw.join(&mut other.raw);
    }

    /// [`join`](Self::join), at its cost, under std's name.
    pub fn append(&mut self, other: &mut Self) {
        self.join(other);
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

    /// Asks `pred` once about each element, drops those that it accepts, and returns how many they were.
    /// O(n), after a pass of [`iter`](Self::iter).
    ///
    /// ```
    /// let mut heap = pbds_heap::PriorityQueue::from([1, 2, 3, 4]);
    /// assert_eq!((heap.erase_if(|n| *n > 1), heap.peek()), (3, Some(&1)));
    /// ```
    pub fn erase_if(&mut self, pred: impl FnMut(&T) -> bool) -> usize {
        let before = self.len();
        self.raw.erase_if(pred);
        before - self.len()
    }

    /// Keeps only the elements that `keep` accepts: the opposite of [`erase_if`](Self::erase_if), at its cost.
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut keep: F) {
        self.erase_if(|item| !keep(item));
    }

    /// The elements in a new vector, from least to greatest. O(n·log n).
    #[must_use = "`self` will be dropped if the result is not used"]
    pub fn into_sorted_vec(mut self) -> Vec<T> {
        let mut sorted = Vec::with_capacity(self.len());
        sorted.extend(core::iter::from_fn(|| self.pop()));
        sorted.reverse();
        sorted
    }
}
