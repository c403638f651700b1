//! Iterators and cursors.

use core::borrow::Borrow;
use core::ops::{Bound, RangeBounds};

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::TreeMultiMap;
use crate::front::map::{Cursor, Iter, IterMut, Keys, Range, RangeMut, Values, ValuesMut};
use crate::front::multi::ties::BreakTies;

impl<K, V, C, A: Allocator> TreeMultiMap<K, V, C, A> {
    /// Every pair, in order. O(log n) to start or to skip, and O(1) a step, amortised.
    pub fn iter(&self) -> Iter<'_, K, V> {
        self.pairs.iter()
    }

    /// Every pair, in order, with its value to change. Costs as [`iter`](Self::iter).
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        self.pairs.iter_mut()
    }

    /// The key of every pair, in order. Costs as [`iter`](Self::iter).
    pub fn keys(&self) -> Keys<'_, K, V> {
        self.pairs.keys()
    }

    /// The value of every pair, in order. Costs as [`iter`](Self::iter).
    pub fn values(&self) -> Values<'_, K, V> {
        self.pairs.values()
    }

    /// The value of every pair, in order, to change. Costs as [`iter`](Self::iter).
    pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
        self.pairs.values_mut()
    }

    /// The values under `key`, oldest first. O(log n), and then `len()` counts them in O(1).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert!(map.get_all(&5).eq(&['b', 'c']));
    /// ```
    #[inline]
    pub fn get_all<Q: ?Sized>(&self, key: &Q) -> Values<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Values { inner: self.range::<Q, _>((Bound::Included(key), Bound::Included(key))).inner }
    }

    /// The values under `key`, oldest first, to change. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// map.get_all_mut(&5).for_each(char::make_ascii_uppercase);
    /// assert!(map.values().eq(&['a', 'B', 'C']));
    /// ```
    pub fn get_all_mut<Q: ?Sized>(&mut self, key: &Q) -> ValuesMut<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        ValuesMut { inner: self.range_mut::<Q, _>((Bound::Included(key), Bound::Included(key))).inner }
    }

    /// The pairs whose keys are in `range`; none if it is inverted. O(log n).
    #[inline]
    pub fn range<Q: ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        let cmp = self.cmp_fn();
        let orders = [&BreakTies::lower(cmp, range.start_bound()), &BreakTies::upper(cmp, range.end_bound())];
        Range { inner: self.pairs.store.range(orders, &range) }
    }

    /// The pairs whose keys are in `range`, with their values to change. O(log n).
    pub fn range_mut<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> RangeMut<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        let cmp = &self.pairs.order;
        let orders = [&BreakTies::lower(cmp, range.start_bound()), &BreakTies::upper(cmp, range.end_bound())];
        RangeMut { inner: self.pairs.store.range_mut(orders, &range) }
    }

    /// The pairs at the positions in `range`, which is clamped. Costs as [`iter`](Self::iter).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert!(map.range_by_order(2..9).eq([(&5, &'c')]));
    /// ```
    pub fn range_by_order(&self, range: impl RangeBounds<usize>) -> Range<'_, K, V> {
        self.pairs.range_by_order(range)
    }

    /// A cursor before the first pair that `bound` admits as a lower bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.lower_bound(Bound::Included(&5)).peek_next(), Some((&5, &'b')));
    /// ```
    #[inline]
    pub fn lower_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Cursor { caret: self.pairs.store.caret::<true, Q>(&BreakTies::lower(self.cmp_fn(), bound), bound) }
    }

    /// A cursor after the last pair that `bound` admits as an upper bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.upper_bound(Bound::Included(&5)).peek_prev(), Some((&5, &'c')));
    /// ```
    #[inline]
    pub fn upper_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Cursor { caret: self.pairs.store.caret::<false, Q>(&BreakTies::upper(self.cmp_fn(), bound), bound) }
    }
}
