//! Look-ups by key, by a closure and by position.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::Bound;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::TreeMultiMap;
use crate::engine::BATCH;
use crate::front::batch::batched;
use crate::front::multi::ties::BreakTies;

impl<K, V, C, A: Allocator> TreeMultiMap<K, V, C, A> {
    /// Whether any pair has `key`. O(log n).
    pub fn contains_key<Q: ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.pairs.contains_key(key)
    }

    /// The number of pairs that have `key`. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!((map.count(&5), map.count(&3)), (2, 0));
    /// ```
    pub fn count<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.get_all(key).len()
    }

    /// The oldest pair that has `key`. O(log n).
    pub fn get_key_value<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.get_by(|stored| self.cmp_fn().compare(stored.borrow(), key))
    }

    /// The oldest value under `key`. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.get(&5), Some(&'b'));
    /// ```
    pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// What [`get`](Self::get) gives for each key, in order, batched. O(log n) each.
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert!(map.get_batch(&[5, 3]).eq([Some(&'b'), None]));
    /// ```
    pub fn get_batch<'a, 'k, Q: ?Sized + 'k>(
        &'a self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = Option<&'a V>>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        batched(keys, |keys, answers| {
            let mut orders = [0; BATCH];
            self.pairs.store.rank_many(&BreakTies::before(self.cmp_fn()), keys, &mut orders);
            for ((answer, key), order) in answers.iter_mut().zip(keys).zip(orders) {
                let is_sought = |(found, _): &(&K, &V)| self.cmp_fn().compare((*found).borrow(), key).is_eq();
                *answer = self.find_by_order(order).filter(is_sought).map(|(_, value)| value);
            }
        })
    }

    /// How many pairs have a key that `pred` accepts, given that they all come first. O(log n).
    ///
    /// ```
    /// let orders = pbds_branch::TreeMultiMap::from([(99, 'a'), (99, 'b'), (104, 'c')]);
    /// assert_eq!(orders.partition_point(|price| price / 100 == 0), 2);
    /// ```
    #[inline]
    pub fn partition_point(&self, pred: impl FnMut(&K) -> bool) -> usize {
        self.pairs.partition_point(pred)
    }

    /// The first pair whose key `probe` calls equal. As in a slice's `binary_search_by`, `probe` says how a
    /// key compares with what is sought, and must agree with the order. O(log n).
    ///
    /// ```
    /// let orders = pbds_branch::TreeMultiMap::from([(99, 'a'), (104, 'b'), (104, 'c')]);
    /// assert_eq!(orders.get_by(|price| (price / 100).cmp(&1)), Some((&104, &'b')));
    /// ```
    #[inline]
    pub fn get_by(&self, probe: impl FnMut(&K) -> Ordering) -> Option<(&K, &V)> {
        self.pairs.get_by(probe)
    }

    /// The pair that [`get_by`](Self::get_by) finds, with its value to change. O(log n).
    ///
    /// ```
    /// let mut orders = pbds_branch::TreeMultiMap::from([(104, 5), (104, 9)]);
    /// *orders.get_mut_by(|price| price.cmp(&104)).unwrap().1 -= 2;
    /// assert!(orders.values().eq(&[3, 9]));
    /// ```
    #[inline]
    pub fn get_mut_by(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<(&K, &mut V)> {
        self.pairs.get_mut_by(probe)
    }

    /// The oldest pair of the least key. O(log n).
    #[must_use]
    pub fn first_key_value(&self) -> Option<(&K, &V)> {
        self.pairs.first_key_value()
    }

    /// The newest pair of the greatest key. O(log n).
    #[must_use]
    pub fn last_key_value(&self) -> Option<(&K, &V)> {
        self.pairs.last_key_value()
    }

    /// How many pairs have a key smaller than `key`. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!((map.order_of_key(&5), map.order_of_key(&6)), (1, 3));
    /// ```
    #[inline]
    pub fn order_of_key<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.lower_bound(Bound::Included(key)).order()
    }

    /// What [`order_of_key`](Self::order_of_key) gives for each key, in order, batched. O(log n) each.
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert!(map.order_of_key_batch(&[6, 5]).eq([3, 1]));
    /// ```
    pub fn order_of_key_batch<'k, Q: ?Sized + 'k>(
        &self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = usize>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        batched(keys, |keys, answers| {
            self.pairs.store.rank_many(&BreakTies::before(self.cmp_fn()), keys, answers)
        })
    }

    /// The pair at position `order`, from 0; `None` past the end. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.find_by_order(2), Some((&5, &'c')));
    /// ```
    #[must_use]
    pub fn find_by_order(&self, order: usize) -> Option<(&K, &V)> {
        self.pairs.find_by_order(order)
    }

    /// The newest pair of the greatest key that is at most `key`. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.floor(&7), Some((&5, &'c')));
    /// ```
    pub fn floor<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.upper_bound(Bound::Included(key)).peek_prev()
    }

    /// The oldest pair of the least key that is at least `key`. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.ceiling(&2), Some((&5, &'b')));
    /// ```
    pub fn ceiling<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.lower_bound(Bound::Included(key)).peek_next()
    }
}
