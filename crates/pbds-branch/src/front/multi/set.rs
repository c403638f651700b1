//! The multiset.

use core::borrow::Borrow;
use core::ops::{Bound, RangeBounds};

use pbds_core::allocator::{Allocator, Global};
use pbds_core::{Compare, JoinError, Natural};

use super::TreeMultiMap;
use crate::front::set::key_of;
use crate::tree::set::{Cursor, Iter, Range};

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
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Natural, alloc)
    }
}

impl<K, C> TreeMultiSet<K, C> {
    /// An empty multiset, ordered by `cmp`. O(1).
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, Global)
    }
}

impl<K, C, A: Allocator> TreeMultiSet<K, C, A> {
    /// An empty multiset with the given comparator and allocator. O(1).
    pub const fn with_policies(cmp: C, alloc: A) -> Self {
        Self { copies: TreeMultiMap::with_policies(cmp, alloc) }
    }

    /// The comparator. O(1).
    pub fn cmp_fn(&self) -> &C {
        self.copies.cmp_fn()
    }

    /// The allocator. O(1).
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
    #[inline]
    pub fn insert(&mut self, key: K)
    where
        C: Compare<K>,
    {
        self.copies.insert(key, ());
    }

    /// Whether there is a copy of `key`. O(log n).
    pub fn contains<Q: ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.contains_key(key)
    }

    /// What [`contains`](Self::contains) gives for each key, in order, batched. O(log n) each.
    pub fn contains_batch<'k, Q: ?Sized + 'k>(
        &self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = bool>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.pairs.get_batch(keys).map(|found| found.is_some())
    }

    /// The number of copies of `key`. O(log n).
    pub fn count<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.count(key)
    }

    /// The oldest copy of `key`. O(log n).
    pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.get_key_value(key).map(key_of)
    }

    /// Drops the oldest copy of `key`, and returns whether there was one. O(log n).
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

    /// Drops the m copies of `key`, and returns m. O(m log n), with O(log n) comparisons.
    pub fn remove_all<Q: ?Sized>(&mut self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.remove_all(key)
    }

    /// Takes out the copy at position `order`, from 0; `None` past the end. O(log n).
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

    /// The oldest copy of the least key. O(log n).
    #[must_use]
    pub fn first(&self) -> Option<&K> {
        self.copies.first_key_value().map(key_of)
    }

    /// The newest copy of the greatest key. O(log n).
    #[must_use]
    pub fn last(&self) -> Option<&K> {
        self.copies.last_key_value().map(key_of)
    }

    /// How many copies are smaller than `key`. O(log n).
    #[inline]
    pub fn order_of_key<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.order_of_key(key)
    }

    /// What [`order_of_key`](Self::order_of_key) gives for each key, in order, batched. O(log n) each.
    pub fn order_of_key_batch<'k, Q: ?Sized + 'k>(
        &self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = usize>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.order_of_key_batch(keys)
    }

    /// The copy at position `order`, from 0; `None` past the end. O(log n).
    #[must_use]
    pub fn find_by_order(&self, order: usize) -> Option<&K> {
        self.copies.find_by_order(order).map(key_of)
    }

    /// The newest copy of the greatest key that is at most `key`. O(log n).
    pub fn floor<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.floor(key).map(key_of)
    }

    /// The oldest copy of the least key that is at least `key`. O(log n).
    pub fn ceiling<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.ceiling(key).map(key_of)
    }

    /// A cursor before the first copy that `bound` admits as a lower bound. O(log n).
    pub fn lower_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Cursor(self.copies.lower_bound(bound))
    }

    /// A cursor after the last copy that `bound` admits as an upper bound. O(log n).
    pub fn upper_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Cursor(self.copies.upper_bound(bound))
    }

    /// Every copy, in order. O(log n) to start or to skip, and O(1) a step, amortised.
    pub fn iter(&self) -> Iter<'_, K> {
        self.copies.keys()
    }

    /// The copies in `range`; none if it is inverted. O(log n), and then `len()` counts them in O(1).
    pub fn range<Q: ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Range { inner: self.copies.range(range).inner }
    }

    /// The copies at the positions in `range`, which is clamped. Costs as [`iter`](Self::iter).
    pub fn range_by_order(&self, range: impl RangeBounds<usize>) -> Range<'_, K> {
        Range { inner: self.copies.range_by_order(range).inner }
    }

    /// Moves in all of `other`, as [`TreeMultiMap::join`] does, and at its cost.
    ///
    /// # Errors
    /// If the key ranges overlap by more than the key at the seam. Neither side changes.
    pub fn join(&mut self, other: &mut Self) -> Result<(), JoinError>
    where
        C: Compare<K>,
    {
        self.copies.join(&mut other.copies)
    }

    /// Moves in the m copies of `other`, each after the equal ones here. O(m log n).
    pub fn append(&mut self, other: &mut Self)
    where
        C: Compare<K>,
    {
        self.copies.append(&mut other.copies);
    }

    /// Asks `keep` once about each copy, in order, and then drops those that it refused. O(n).
    pub fn retain<F: FnMut(&K) -> bool>(&mut self, mut keep: F) {
        self.erase_if(|key| !keep(key));
    }

    /// Asks `pred` once about each copy, drops those that it accepted, and returns how many they were. O(n).
    pub fn erase_if<F: FnMut(&K) -> bool>(&mut self, mut pred: F) -> usize {
        self.copies.erase_if(|key, ()| pred(key))
    }
}

/// Where the allocator is not zero-sized, each of these adds O(m) for the m copies that leave.
impl<K, C: Clone, A: Allocator + Clone> TreeMultiSet<K, C, A> {
    /// Takes out the copies that are at least `key`. O(log n).
    pub fn split_off<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Self { copies: self.copies.split_off(key) }
    }

    /// Takes out the copies that are greater than `key`. O(log n).
    pub fn split_after<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Self { copies: self.copies.split_after(key) }
    }

    /// Takes out the copies from position `order` on; none if that is past the end. O(log n).
    pub fn split_at(&mut self, order: usize) -> Self {
        Self { copies: self.copies.split_at(order) }
    }

    /// Cuts out the copies in `range`, and returns them. O(log n).
    pub fn remove_range<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q> + Compare<K>,
    {
        Self { copies: self.copies.remove_range::<Q, R>(range) }
    }
}
