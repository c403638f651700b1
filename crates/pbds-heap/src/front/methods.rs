//! The methods that `Heap` and `QuickHeap` share: those of std's `BinaryHeap`, and a few more.

/// Gives them to `$name<T, Tag?, C, A>`, whose field `raw` is a store of the tag `$tag`. `$import` brings in the
/// type that the examples call `Queue`.
macro_rules! queue_methods {
    ($name:ident [$($param:ident: $bound:ident)?] $tag:ty, $import:literal) => {
        impl<T, $($param: $bound)?> $name<T, $($param)?> {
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

            /// [`FromIterator::from_iter`] with the default policies, so that the call needs no annotation, as
            /// on std's heap. For other policies, use `collect`. O(n).
            #[allow(clippy::should_implement_trait)]
            #[must_use]
            pub fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self
            where
                T: Ord,
            {
                items.into_iter().collect()
            }
        }

        impl<T, $($param: $bound,)? C: Compare<T>> $name<T, $($param,)? C> {
            /// An empty heap in the order `cmp`. O(1); it does not allocate.
            ///
            /// ```
            #[doc = $import]
            /// use pbds_heap::{Natural, Reversed};
            ///
            /// let mut least_first = Queue::with_cmp(Reversed(Natural));
            /// least_first.extend([3, 1, 2]);
            /// assert_eq!(least_first.pop(), Some(1));
            ///
            /// let mut floats = Queue::with_cmp(f64::total_cmp);
            /// floats.extend([0.5, 2.5]);
            /// assert_eq!(floats.pop(), Some(2.5));
            /// ```
            #[must_use]
            pub const fn with_cmp(cmp: C) -> Self {
                Self::with_policies(cmp, Global)
            }
        }

        impl<T, $($param: $bound,)? A: Allocator> $name<T, $($param,)? Natural, A> {
            /// An empty heap that takes its memory from `alloc`. O(1); it does not allocate.
            ///
            /// ```
            #[doc = $import]
            /// let arena = bumpalo::Bump::new();
            /// let mut heap = Queue::new_in(&arena);
            /// heap.push(7);
            /// assert!(heap.allocator().allocated_bytes() > 0);
            /// ```
            #[must_use]
            pub const fn new_in(alloc: A) -> Self {
                Self::with_policies(Natural, alloc)
            }
        }

        impl<T, $($param: $bound,)? C, A: Allocator> $name<T, $($param,)? C, A> {
            /// An empty heap in the order `cmp` that takes its memory from `alloc`. O(1); it does not allocate.
            ///
            /// ```
            #[doc = $import]
            /// let arena = bumpalo::Bump::new();
            /// let mut heap = Queue::with_policies(f64::total_cmp, &arena);
            /// heap.extend([0.5, 2.5]);
            /// assert_eq!(heap.peek(), Some(&2.5));
            /// ```
            #[must_use]
            pub const fn with_policies(cmp: C, alloc: A) -> Self {
                Self { raw: Queue::new(cmp, alloc) }
            }

            /// The comparator. O(1).
            ///
            /// ```
            #[doc = $import]
            /// assert_eq!(Queue::from([1]).cmp_fn(), &pbds_heap::Natural);
            /// ```
            #[doc(alias = "get_cmp_fn")]
            #[must_use]
            pub fn cmp_fn(&self) -> &C {
                self.raw.cmp()
            }

            /// The allocator. O(1).
            ///
            /// ```
            #[doc = $import]
            /// let arena = bumpalo::Bump::new();
            /// assert!(std::ptr::eq(*Queue::<u8, _, _>::new_in(&arena).allocator(), &arena));
            /// ```
            #[must_use]
            pub fn allocator(&self) -> &A {
                self.raw.engine().alloc()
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
            /// A whole pass takes O(n) in an array. In a linked heap it takes O(capacity), as in a hash table;
            /// [`shrink_to_fit`](Self::shrink_to_fit) speeds up one that was once much larger.
            #[inline]
            pub fn iter(&self) -> Iter<'_, T, $tag> {
                Iter { inner: self.raw.iter(), tag: PhantomData }
            }

            /// Takes out every element, in no particular order, and keeps the capacity. It costs as
            /// [`iter`](Self::iter) does.
            ///
            /// The heap is empty, and any handles are stale, at once. Dropping the iterator drops what it has
            /// not given.
            pub fn drain(&mut self) -> Drain<'_, T, $tag> {
                Drain { inner: self.raw.drain(), tag: PhantomData }
            }

            /// Drops every element, and keeps the capacity. It costs at most as [`iter`](Self::iter) does.
            pub fn clear(&mut self) {
                self.raw.clear();
            }

            /// The elements as a vector, in no particular order. It costs at most as [`iter`](Self::iter)
            /// does. An array from the global allocator becomes the vector's, so nothing is allocated.
            #[must_use = "`self` will be dropped if the result is not used"]
            pub fn into_vec(self) -> Vec<T> {
                self.raw.into_vec()
            }

            /// How many elements the heap can hold without allocating, handles aside. O(1).
            #[must_use]
            pub fn capacity(&self) -> usize {
                self.raw.engine().capacity()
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
            /// It covers that many calls of [`push`](Self::push), and any pops between them. It does not cover
            /// handles, which take memory of their own: for those there is
            /// [`checked_push_with_handle`](crate::heap::Heap::checked_push_with_handle).
            ///
            /// # Errors
            /// If the size overflows or the allocator refuses; either reads as an overflow. The elements are
            /// as they were.
            pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
                self.raw.reserve(additional, false).map_err(|_| reserve_error())
            }

            /// [`reserve_exact`](Self::reserve_exact), at its cost, with an error in the place of a panic or
            /// an abort. It covers what [`try_reserve`](Self::try_reserve) does.
            ///
            /// # Errors
            /// As for [`try_reserve`](Self::try_reserve).
            pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
                self.raw.reserve(additional, true).map_err(|_| reserve_error())
            }

            /// Gives back all spare capacity, and any table of handles if none is live. Handles stay valid. O(n).
            pub fn shrink_to_fit(&mut self) {
                self.shrink_to(0);
            }

            /// [`shrink_to_fit`](Self::shrink_to_fit), but it keeps room for `min_capacity` elements. O(n).
            pub fn shrink_to(&mut self, min_capacity: usize) {
                self.raw.shrink_to(min_capacity);
            }
        }

        impl<T, $($param: $bound,)? C: Compare<T>, A: Allocator> $name<T, $($param,)? C, A> {
            /// Adds `item`. If it ties with the top, the top stays. O(log n) at most, and O(1) on random
            /// input; see [Costs](#costs).
            ///
            /// # Panics
            /// If the heap would exceed `isize::MAX` bytes or `usize::MAX` elements.
            #[inline]
            pub fn push(&mut self, item: T) {
                self.raw.push(item);
            }

            /// [`push`](Self::push), at its cost, with an error in the place of an abort.
            ///
            /// ```
            #[doc = $import]
            /// let arena = bumpalo::Bump::new();
            /// arena.set_allocation_limit(Some(0));
            /// let mut heap = Queue::new_in(&arena);
            /// assert_eq!(heap.checked_push("job").unwrap_err().into_inner(), "job");
            /// ```
            ///
            /// # Errors
            /// If the allocator refuses or the size overflows. Nothing changes, and the error hands `item` back.
            #[inline]
            pub fn checked_push(&mut self, item: T) -> Result<(), InsertError<T>> {
                if self.raw.reserve(1, false).is_err() {
                    return Err(out_of_memory(item, self.len()));
                }
                self.push(item);
                Ok(())
            }

            /// Takes the greatest element out. O(log n), amortised in some structures; see [Costs](#costs).
            #[inline]
            pub fn pop(&mut self) -> Option<T> {
                self.raw.pop()
            }

            /// The greatest element, to change in place; it keeps any handle. O(1), and if it is changed, the
            /// cost of a [`pop`](Self::pop) when the guard is dropped.
            #[inline]
            pub fn peek_mut(&mut self) -> Option<PeekMut<'_, T, $tag, C, A>> {
                TopMut::of(&mut self.raw).map(|top| PeekMut { top })
            }

            /// Lets `change` alter every element where it is, and restores the order. Any handles stay with
            /// their elements. If `change` panics, what it has altered stays altered, and the heap goes on
            /// giving right answers. O(n), after a pass of [`iter`](Self::iter).
            ///
            /// ```
            #[doc = $import]
            /// let mut heap = Queue::from([1, 2, 3]);
            /// heap.update_all(|n| *n = 10 - *n);
            /// assert_eq!(heap.pop(), Some(9));
            /// ```
            pub fn update_all(&mut self, change: impl FnMut(&mut T)) {
                self.raw.update_all(change);
            }

            /// Moves in all of `other`, which is left empty. The two comparators must order alike. It costs
            /// as a join does; see [Costs](#costs).
            pub fn append(&mut self, other: &mut Self) {
                self.raw.join(&mut other.raw);
            }

            /// Asks `pred` once about each element, drops those that it accepts, and returns how many they were.
            /// O(n), after a pass of [`iter`](Self::iter).
            ///
            /// ```
            #[doc = $import]
            /// let mut heap = Queue::from([1, 2, 3, 4]);
            /// assert_eq!((heap.erase_if(|n| *n > 1), heap.peek()), (3, Some(&1)));
            /// ```
            pub fn erase_if(&mut self, pred: impl FnMut(&T) -> bool) -> usize {
                let before = self.len();
                self.raw.erase_if(pred);
                before - self.len()
            }

            /// Keeps only the elements that `keep` accepts: the opposite of [`erase_if`](Self::erase_if), at
            /// its cost.
            pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut keep: F) {
                self.erase_if(|item| !keep(item));
            }

            /// The elements as a vector, from least to greatest. O(n·log n). An array from the global
            /// allocator is sorted where it is.
            #[must_use = "`self` will be dropped if the result is not used"]
            pub fn into_sorted_vec(self) -> Vec<T> {
                self.raw.into_sorted_vec()
            }

            /// Every element, from the top down, found as it is asked for.
            ///
            /// The first k take O(k·log k) in a d-ary heap, and memory for O(k) from the heap's allocator. In
            /// the others, a step also looks at each element that the heap has not yet ordered, O(n) in all.
            ///
            /// ```
            #[doc = $import]
            /// let heap = Queue::from([2, 9, 4, 7]);
            /// assert!(heap.iter_sorted().take(2).eq(&[9, 7]));
            /// assert_eq!(heap.len(), 4);
            /// ```
            pub fn iter_sorted(&self) -> IterSorted<'_, T, $tag, C, A> {
                IterSorted { inner: Descent::of(&self.raw) }
            }

            /// Gives up every element, from the top down. Each step is a [`pop`](Self::pop).
            ///
            /// ```
            #[doc = $import]
            /// assert!(Queue::from([2, 9, 4]).into_iter_sorted().eq([9, 4, 2]));
            /// ```
            pub fn into_iter_sorted(self) -> IntoIterSorted<T, $tag, C, A> {
                IntoIterSorted { heap: self.raw }
            }

            /// Takes out every element, from the top down, and keeps the capacity. Each step is a
            /// [`pop`](Self::pop). Dropping the iterator drops the rest, without comparing them.
            ///
            /// ```
            #[doc = $import]
            /// let mut heap = Queue::from([2, 9, 4]);
            /// assert!(heap.drain_sorted().take(2).eq([9, 4]));
            /// assert!(heap.is_empty());
            /// ```
            pub fn drain_sorted(&mut self) -> DrainSorted<'_, T, $tag, C, A> {
                DrainSorted { heap: &mut self.raw }
            }
        }
    };
}

pub(super) use queue_methods;

/// What the templates name.
pub mod names {
    pub use alloc::collections::TryReserveError;
    pub use alloc::vec::Vec;
    pub use core::fmt::{self, Debug, Formatter};
    pub use core::marker::PhantomData;

    pub use pbds_core::allocator::{Allocator, Global};
    pub use pbds_core::internal::{Sealed, out_of_memory, reserve_error};
    pub use pbds_core::traits::Container;
    pub use pbds_core::{Compare, InsertError, Natural};

    pub use crate::engine::contract::Engine;
    pub use crate::engine::memory::Shortage;
    pub use crate::front::iter::{Drain, IntoIter, Iter};
    pub use crate::front::peek_mut::PeekMut;
    pub use crate::front::sorted::{DrainSorted, IntoIterSorted, IterSorted};
    pub use crate::store::queue::Queue;
    pub use crate::store::sorted::Descent;
    pub use crate::store::top::TopMut;
}
