//! Look-ups, iterators and cursors.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::{Bound, RangeBounds};

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::TreeMultiSet;
use crate::front::set::{Cursor, Iter, Range, key_of};

impl<K, C, A: Allocator> TreeMultiSet<K, C, A> {
    /// Whether there is a copy of `key`. O(log n).
    pub fn contains<Q: ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.contains_key(key)
    }

    /// What [`contains`](Self::contains) gives for each key, in order, batched. O(log n) each.
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert!(set.contains_batch(&[5, 3]).eq([true, false]));
    /// ```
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
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.count(&5), set.count(&3)), (2, 0));
    /// ```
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
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.order_of_key(&5), set.order_of_key(&6)), (1, 3));
    /// ```
    #[inline]
    pub fn order_of_key<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.order_of_key(key)
    }

    /// What [`order_of_key`](Self::order_of_key) gives for each key, in order, batched. O(log n) each.
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert!(set.order_of_key_batch(&[6, 5]).eq([3, 1]));
    /// ```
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
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.find_by_order(2), set.find_by_order(3)), (Some(&5), None));
    /// ```
    #[must_use]
    pub fn find_by_order(&self, order: usize) -> Option<&K> {
        self.copies.find_by_order(order).map(key_of)
    }

    /// The newest copy of the greatest key that is at most `key`. O(log n).
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.floor(&4), set.floor(&0)), (Some(&1), None));
    /// ```
    pub fn floor<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.floor(key).map(key_of)
    }

    /// The oldest copy of the least key that is at least `key`. O(log n).
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.ceiling(&4), set.ceiling(&6)), (Some(&5), None));
    /// ```
    pub fn ceiling<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.ceiling(key).map(key_of)
    }

    /// A cursor before the first copy that `bound` admits as a lower bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!(set.lower_bound(Bound::Included(&5)).order(), 1);
    /// ```
    pub fn lower_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Cursor(self.copies.lower_bound(bound))
    }

    /// A cursor after the last copy that `bound` admits as an upper bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!(set.upper_bound(Bound::Included(&5)).order(), 3);
    /// ```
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

    /// The copies in `range`; none if it is inverted. O(log n), and `len()` counts them without a visit:
    /// in O(1) if the range has both bounds, and otherwise in O(log n) at most.
    pub fn range<Q: ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Range { inner: self.copies.range(range).inner }
    }

    /// The copies at the positions in `range`, which is clamped. Costs as [`iter`](Self::iter).
    ///
    /// ```
    /// let set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert!(set.range_by_order(1..9).eq(&[5, 5]));
    /// ```
    pub fn range_by_order(&self, range: impl RangeBounds<usize>) -> Range<'_, K> {
        Range { inner: self.copies.range_by_order(range).inner }
    }
}
