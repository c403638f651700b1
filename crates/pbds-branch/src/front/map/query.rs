//! Look-ups by key and by position.

use core::borrow::Borrow;
use core::ops::Bound;

use pbds_core::allocator::Allocator;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::batch::batched;
use crate::policy::update::NodeUpdate;

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// The value under `key`. O(log n).
    #[inline]
    pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// The stored key that equals `key`, and its value. O(log n).
    #[inline]
    pub fn get_key_value<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.store.get(&self.order, key)
    }

    /// Whether `key` is present. O(log n).
    #[inline]
    pub fn contains_key<Q: ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.get_key_value(key).is_some()
    }

    /// [`get_key_value`](Self::get_key_value), but a splay tree moves the key to its root, where it is
    /// cheap to find again. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::SplayTreeMap::from([(10, 'a'), (20, 'b')]);
    /// assert_eq!(map.find(&20), Some((&20, &'b')));
    /// ```
    #[inline]
    pub fn find<Q: ?Sized>(&mut self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.store.find(&self.order, key)
    }

    /// How many keys are smaller than `key`, which need not be present. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b')]);
    /// assert_eq!([10, 15, 99].map(|key| map.order_of_key(&key)), [0, 1, 2]);
    /// ```
    #[doc(alias = "rank")]
    #[inline]
    pub fn order_of_key<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.store.rank(&self.order, key).0
    }

    /// The entry at position `order`, from 0; `None` past the end. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert_eq!((map.find_by_order(1), map.find_by_order(3)), (Some((&20, &'b')), None));
    /// ```
    #[doc(alias = "select", alias = "nth")]
    #[inline]
    #[must_use]
    pub fn find_by_order(&self, order: usize) -> Option<(&K, &V)> {
        self.store.select(order)
    }

    /// The entry with the least key. O(log n).
    #[must_use]
    pub fn first_key_value(&self) -> Option<(&K, &V)> {
        self.store.select(0)
    }

    /// The entry with the greatest key. O(log n).
    #[must_use]
    pub fn last_key_value(&self) -> Option<(&K, &V)> {
        self.store.last()
    }

    /// The entry with the greatest key that is at most `key`. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b')]);
    /// assert_eq!((map.floor(&15), map.floor(&5)), (Some((&10, &'a')), None));
    /// ```
    #[inline]
    pub fn floor<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.upper_bound(Bound::Included(key)).peek_prev()
    }

    /// The entry with the least key that is at least `key`. O(log n).
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert_eq!((map.ceiling(&15), map.ceiling(&35)), (Some((&20, &'b')), None));
    /// ```
    #[inline]
    pub fn ceiling<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.lower_bound(Bound::Included(key)).peek_next()
    }

    /// What [`get`](Self::get) gives for each key, in order. O(log n) each.
    ///
    /// It reads a few dozen keys ahead. The B-tree and the trie search those together, so that their cache
    /// misses overlap, which pays once the map has outgrown the cache.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(1, 'a'), (3, 'c')]);
    /// assert!(map.get_batch(&[3, 2]).eq([Some(&'c'), None]));
    /// ```
    pub fn get_batch<'a, 'k, Q: ?Sized + 'k>(
        &'a self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = Option<&'a V>>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        batched(keys, |keys, answers| self.store.get_many(&self.order, keys, answers))
            .map(|entry| entry.map(|(_, value)| value))
    }

    /// What [`order_of_key`](Self::order_of_key) gives for each key, in order, batched as in
    /// [`get_batch`](Self::get_batch). O(log n) each.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert!(map.order_of_key_batch(&[25, 10]).eq([2, 0]));
    /// ```
    pub fn order_of_key_batch<'k, Q: ?Sized + 'k>(
        &self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = usize>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        batched(keys, |keys, answers| self.store.rank_many(&self.order, keys, answers))
    }
}
