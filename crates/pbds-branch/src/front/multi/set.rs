//! The multiset.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::{Bound, RangeBounds};

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::out_of_memory;
use pbds_core::tags::BTreeTag;
use pbds_core::{Compare, InsertError, JoinError, Natural};

use super::TreeMultiMap;
use crate::front::set::{Cursor, ExtractIf, Iter, Range, key_of};
use crate::policy::update::NoUpdate;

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

    /// How many copies `pred` accepts, given that they all come first. O(log n).
    ///
    /// ```
    /// let latencies = pbds_branch::TreeMultiSet::from([3, 5, 5, 40]);
    /// assert_eq!(latencies.partition_point(|millis| millis * 10 < 100), 3);
    /// ```
    #[inline]
    pub fn partition_point(&self, pred: impl FnMut(&K) -> bool) -> usize {
        self.copies.partition_point(pred)
    }

    /// The first copy that `probe` calls equal. As in a slice's `binary_search_by`, `probe` says how a key
    /// compares with what is sought, and must agree with the order. O(log n).
    ///
    /// ```
    /// let latencies = pbds_branch::TreeMultiSet::from([3, 42, 47, 47]);
    /// assert_eq!(latencies.get_by(|millis| (millis / 10).cmp(&4)), Some(&42));
    /// ```
    #[inline]
    pub fn get_by(&self, probe: impl FnMut(&K) -> Ordering) -> Option<&K> {
        self.copies.get_by(probe).map(key_of)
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

    /// Moves in the m copies of `other`, each after the equal ones here. Costs as
    /// [`TreeMultiMap::append`].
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

    /// Visits the copies in `range`, in order, and takes out and yields those that `pred` accepts. Copies that
    /// the iterator does not reach stay. O(1) for each that it visits, and O(log n) for each that it takes out.
    ///
    /// ```
    /// let mut latencies = pbds_branch::TreeMultiSet::from([2, 4, 4, 5, 8]);
    /// assert!(latencies.extract_if(3..8, |millis| millis % 2 == 0).eq([4, 4]));
    /// assert!(latencies.iter().eq(&[2, 5, 8]));
    /// ```
    pub fn extract_if<F, R>(&mut self, range: R, pred: F) -> ExtractIf<'_, K, R, F, BTreeTag, NoUpdate, A>
    where
        C: Compare<K>,
        R: RangeBounds<K>,
        F: FnMut(&K) -> bool,
    {
        ExtractIf::new(self.copies.extractor(&range), pred)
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
