//! The multiset: its type, its constructors, and the changes of one copy.

mod cut;
mod query;

use core::borrow::Borrow;
use core::cmp::Ordering;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::out_of_memory;
use pbds_core::{Compare, InsertError, Natural};

use super::map::TreeMultiMap;
use crate::front::set::key_of;

/// An ordered set that keeps every copy of a key, in the order of their insertion.
///
/// Lengths and positions count copies.
///
/// ```
/// let mut window = pbds_branch::TreeMultiSet::from([5, 1, 5, 9, 5]);
/// assert_eq!((window.count(&5), window.order_of_key(&9)), (3, 4));
/// window.remove(&5);
/// assert_eq!(window.find_by_order(window.len() / 2), Some(&5));
/// ```
#[doc(alias = "multiset")]
#[derive(Clone)]
pub struct TreeMultiSet<K, C = Natural, A: Allocator = Global> {
    pub(crate) copies: TreeMultiMap<K, (), C, A>,
}

impl<K> TreeMultiSet<K> {
    /// An empty multiset. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self::new_in(Global)
    }
}

impl<K, A: Allocator> TreeMultiSet<K, Natural, A> {
    /// An empty multiset whose nodes will come from `alloc`. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut set = pbds_branch::TreeMultiSet::new_in(&arena);
    /// set.insert(1);
    /// assert!(arena.allocated_bytes() > 0);
    /// ```
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Natural, alloc)
    }
}

impl<K, C> TreeMultiSet<K, C> {
    /// An empty multiset, ordered by `cmp`. O(1).
    ///
    /// ```
    /// let mut times = pbds_branch::TreeMultiSet::with_cmp(pbds_branch::TotalOrder);
    /// times.extend([2.5, 0.5, 2.5]);
    /// assert_eq!(times.count(&2.5), 2);
    /// ```
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, Global)
    }
}

impl<K, C, A: Allocator> TreeMultiSet<K, C, A> {
    /// An empty multiset with the given comparator and allocator. O(1).
    ///
    /// ```
    /// use pbds_branch::{Natural, Reversed, TreeMultiSet, allocator::Global};
    ///
    /// let mut set = TreeMultiSet::with_policies(Reversed(Natural), Global);
    /// set.extend([1, 5]);
    /// assert_eq!(set.pop_first(), Some(5));
    /// ```
    pub const fn with_policies(cmp: C, alloc: A) -> Self {
        Self { copies: TreeMultiMap::with_policies(cmp, alloc) }
    }

    /// The comparator. O(1).
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::<u8, _>::with_cmp(|a: &u8, b: &u8| b.cmp(a));
    /// assert!(set.cmp_fn()(&2, &1).is_lt());
    /// ```
    pub fn cmp_fn(&self) -> &C {
        self.copies.cmp_fn()
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut set = pbds_branch::TreeMultiSet::new_in(&arena);
    /// set.insert(1);
    /// assert!(core::ptr::eq(*set.allocator(), &arena));
    /// ```
    pub fn allocator(&self) -> &A {
        self.copies.allocator()
    }

    /// The number of copies. O(1).
    #[must_use]
    pub fn len(&self) -> usize {
        self.copies.len()
    }

    /// Whether there is no key. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.copies.is_empty()
    }

    /// Drops every key. O(n).
    pub fn clear(&mut self) {
        self.copies.clear();
    }

    /// Adds `key`, after any equal ones. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// set.insert(5);
    /// assert_eq!(set.count(&5), 3);
    /// ```
    #[inline]
    pub fn insert(&mut self, key: K)
    where
        C: Compare<K>,
    {
        self.copies.insert(key, ());
    }

    /// [`insert`](Self::insert), which survives an allocator that refuses. O(log n).
    ///
    /// ```
    /// let mut rolls = pbds_branch::TreeMultiSet::from([6]);
    /// assert!(rolls.checked_insert(6).is_ok() && rolls.count(&6) == 2);
    /// ```
    ///
    /// # Errors
    /// If the allocator refuses. The error holds the key, and the multiset is as it was.
    pub fn checked_insert(&mut self, key: K) -> Result<(), InsertError<K>>
    where
        C: Compare<K>,
    {
        self.copies.checked_insert(key, ()).map_err(|error| out_of_memory(error.into_inner().0, self.len()))
    }

    /// Drops the oldest copy of `key`, and returns whether there was one. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.remove(&5), set.count(&5)), (true, 1));
    /// ```
    pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.take(key).is_some()
    }

    /// Takes out the oldest copy of `key`. O(log n).
    pub fn take<Q: ?Sized>(&mut self, key: &Q) -> Option<K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.remove_entry(key).map(key_of)
    }

    /// Takes out the copy that [`get_by`](Self::get_by) finds. O(log n).
    ///
    /// ```
    /// let mut latencies = pbds_branch::TreeMultiSet::from([3, 47, 47]);
    /// assert_eq!((latencies.remove_by(|millis| (millis / 10).cmp(&4)), latencies.len()), (Some(47), 2));
    /// ```
    #[inline]
    pub fn remove_by(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<K> {
        self.copies.remove_by(probe).map(key_of)
    }

    /// Takes out the copy at position `order`, from 0; `None` past the end. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.remove_by_order(2), set.remove_by_order(2)), (Some(5), None));
    /// ```
    pub fn remove_by_order(&mut self, order: usize) -> Option<K> {
        self.copies.remove_by_order(order).map(key_of)
    }

    /// Takes out the oldest copy of the least key. O(log n).
    pub fn pop_first(&mut self) -> Option<K> {
        self.copies.pop_first().map(key_of)
    }

    /// Takes out the newest copy of the greatest key. O(log n).
    pub fn pop_last(&mut self) -> Option<K> {
        self.copies.pop_last().map(key_of)
    }
}
