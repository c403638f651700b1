//! The multimap.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::{Bound, RangeBounds};

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::out_of_memory;
use pbds_core::tags::BTreeTag;
use pbds_core::{Compare, InsertError, JoinError, Natural};

use super::BreakTies;
use crate::engine::BATCH;
use crate::front::batch::batched;
use crate::front::map::{
    Cursor, ExtractIf, Extractor, Iter, IterMut, Keys, Map, Range, RangeMut, Values, ValuesMut,
};
use crate::policy::update::NoUpdate;
use crate::store::Occupied;

const NO_TIES: &str = "no keys are equal once ties are broken";

/// An ordered map that keeps every pair: those with equal keys stand in the order of their insertion.
///
/// Lengths and positions count pairs. It is a B-tree with one entry a pair, so keys that are equal but
/// not identical are all kept.
///
/// ```
/// let mut index = pbds_branch::TreeMultiMap::new();
/// index.extend([("fox", 3), ("dog", 9), ("fox", 1)]);
/// assert!(index.get_all("fox").eq(&[3, 1]));
/// assert_eq!((index.len(), index.remove_all("fox")), (3, 2));
/// ```
#[derive(Clone)]
pub struct TreeMultiMap<K, V, C = Natural, A: Allocator = Global> {
    /// Its own searches are never used, but for a key that may be any of the copies.
    pub(crate) pairs: Map<K, V, BTreeTag, C, NoUpdate, A, ()>,
}

impl<K, V> TreeMultiMap<K, V> {
    /// An empty multimap. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self::new_in(Global)
    }
}

impl<K, V, A: Allocator> TreeMultiMap<K, V, Natural, A> {
    /// An empty multimap whose nodes will come from `alloc`. O(1).
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Natural, alloc)
    }
}

impl<K, V, C> TreeMultiMap<K, V, C> {
    /// An empty multimap, ordered by `cmp`. O(1).
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, Global)
    }
}

impl<K, V, C, A: Allocator> TreeMultiMap<K, V, C, A> {
    /// An empty multimap with the given comparator and allocator. O(1).
    pub const fn with_policies(cmp: C, alloc: A) -> Self {
        Self { pairs: Map::with_policies(cmp, NoUpdate, alloc) }
    }

    /// The comparator. O(1).
    pub fn cmp_fn(&self) -> &C {
        self.pairs.cmp_fn()
    }

    /// The allocator. O(1).
    pub fn allocator(&self) -> &A {
        self.pairs.allocator()
    }

    /// The number of pairs. O(1).
    #[must_use]
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Whether there is no pair. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// Drops every pair. O(n).
    pub fn clear(&mut self) {
        self.pairs.clear();
    }

    /// Adds a pair, after any others of that key. O(log n).
    #[inline]
    pub fn insert(&mut self, key: K, value: V)
    where
        C: Compare<K>,
    {
        let order = BreakTies::after(&self.pairs.order);
        self.pairs.store.spot(&order, &key).err().expect(NO_TIES).insert(&order, key, value);
    }

    /// [`insert`](Self::insert), which survives an allocator that refuses. O(log n).
    ///
    /// ```
    /// let mut index = pbds_branch::TreeMultiMap::from([("fox", 3)]);
    /// assert!(index.checked_insert("fox", 1).is_ok() && index.len() == 2);
    /// ```
    ///
    /// # Errors
    /// If the allocator refuses. The error holds the pair, and the multimap is as it was.
    pub fn checked_insert(&mut self, key: K, value: V) -> Result<(), InsertError<(K, V)>>
    where
        C: Compare<K>,
    {
        let (len, order) = (self.len(), BreakTies::after(&self.pairs.order));
        let gap = self.pairs.store.spot(&order, &key).err().expect(NO_TIES);
        gap.checked_insert(&order, key, value).map_err(|pair| out_of_memory(pair, len))
    }

    /// Whether any pair has `key`. O(log n).
    pub fn contains_key<Q: ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.pairs.contains_key(key)
    }

    /// The number of pairs that have `key`. O(log n).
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
    pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// What [`get`](Self::get) gives for each key, in order, batched. O(log n) each.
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

    /// The values under `key`, oldest first. O(log n), and then `len()` counts them in O(1).
    #[inline]
    pub fn get_all<Q: ?Sized>(&self, key: &Q) -> Values<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Values { inner: self.range::<Q, _>((Bound::Included(key), Bound::Included(key))).inner }
    }

    /// The values under `key`, oldest first, to change. O(log n).
    pub fn get_all_mut<Q: ?Sized>(&mut self, key: &Q) -> ValuesMut<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        ValuesMut { inner: self.range_mut::<Q, _>((Bound::Included(key), Bound::Included(key))).inner }
    }

    /// Takes out the oldest pair that has `key`. O(log n).
    pub fn remove_entry<Q: ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        let Map { store, order } = &mut self.pairs;
        store.occupied_by(|stored| order.compare(stored.borrow(), key)).map(Occupied::remove)
    }

    /// Takes out the oldest pair that has `key`, and returns its value. O(log n).
    pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.remove_entry(key).map(|(_, value)| value)
    }

    /// Drops the m pairs that have `key`, and returns m. O(m log n), with O(log n) comparisons.
    pub fn remove_all<Q: ?Sized>(&mut self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        let orders = self.orders((Bound::Included(key), Bound::Included(key)));
        orders.rev().filter_map(|order| self.remove_by_order(order)).count()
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

    /// The first pair whose key `probe` calls equal. As in a slice's `binary_search_by`, `probe` says how a key
    /// compares with what is sought, and must agree with the order. O(log n).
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

    /// Takes out the pair that [`get_by`](Self::get_by) finds. O(log n).
    ///
    /// ```
    /// let mut orders = pbds_branch::TreeMultiMap::from([(99, 'a'), (104, 'b'), (104, 'c')]);
    /// assert_eq!(orders.remove_by(|price| (price / 100).cmp(&1)), Some((104, 'b')));
    /// ```
    #[inline]
    pub fn remove_by(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<(K, V)> {
        self.pairs.remove_by(probe)
    }

    /// Takes out the pair at position `order`, from 0; `None` past the end. O(log n).
    pub fn remove_by_order(&mut self, order: usize) -> Option<(K, V)> {
        self.pairs.remove_by_order(order)
    }

    /// Takes out the oldest pair of the least key. O(log n).
    pub fn pop_first(&mut self) -> Option<(K, V)> {
        self.pairs.pop_first()
    }

    /// Takes out the newest pair of the greatest key. O(log n).
    pub fn pop_last(&mut self) -> Option<(K, V)> {
        self.pairs.pop_last()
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
    #[inline]
    pub fn order_of_key<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.lower_bound(Bound::Included(key)).order()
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
        batched(keys, |keys, answers| {
            self.pairs.store.rank_many(&BreakTies::before(self.cmp_fn()), keys, answers)
        })
    }

    /// The pair at position `order`, from 0; `None` past the end. O(log n).
    #[must_use]
    pub fn find_by_order(&self, order: usize) -> Option<(&K, &V)> {
        self.pairs.find_by_order(order)
    }

    /// The newest pair of the greatest key that is at most `key`. O(log n).
    pub fn floor<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.upper_bound(Bound::Included(key)).peek_prev()
    }

    /// The oldest pair of the least key that is at least `key`. O(log n).
    pub fn ceiling<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.lower_bound(Bound::Included(key)).peek_next()
    }

    /// A cursor before the first pair that `bound` admits as a lower bound. O(log n).
    #[inline]
    pub fn lower_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Cursor { caret: self.pairs.store.caret::<true, Q>(&BreakTies::lower(self.cmp_fn(), bound), bound) }
    }

    /// A cursor after the last pair that `bound` admits as an upper bound. O(log n).
    #[inline]
    pub fn upper_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Cursor { caret: self.pairs.store.caret::<false, Q>(&BreakTies::upper(self.cmp_fn(), bound), bound) }
    }

    /// The positions of the pairs in `range`.
    fn orders<Q: ?Sized>(&self, range: impl RangeBounds<Q>) -> core::ops::Range<usize>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.lower_bound(range.start_bound()).order()..self.upper_bound(range.end_bound()).order()
    }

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
    pub fn range_by_order(&self, range: impl RangeBounds<usize>) -> Range<'_, K, V> {
        self.pairs.range_by_order(range)
    }

    /// Moves in all of `other`, whose keys are all at least, or all at most, these. The two may share
    /// the key at the seam, as the halves of a [`split_at`](Self::split_at) can; where all the keys of both
    /// are equal, `other` goes last. O(log n), or O(m) for the m pairs of `other` where the allocator is not
    /// zero-sized.
    ///
    /// # Errors
    /// If the key ranges overlap by more than that. Neither side changes.
    pub fn join(&mut self, other: &mut Self) -> Result<(), JoinError>
    where
        C: Compare<K>,
    {
        self.pairs.join_where(&mut other.pairs, Ordering::is_le)
    }

    /// Moves in the m pairs of `other`, each after those here that have its key. The lesser of O(m log n)
    /// and O(n + m), and as [`join`](Self::join) where the key ranges do not overlap.
    pub fn append(&mut self, other: &mut Self)
    where
        C: Compare<K>,
    {
        if self.pairs.join(&mut other.pairs).is_err() {
            let order = BreakTies::after(&self.pairs.order);
            self.pairs
                .store
                .interleave::<true>(&order, &mut other.pairs.store, |_, _, _| unreachable!("{NO_TIES}"));
        }
    }

    /// Asks `keep` once about each pair, in order, and then drops those that it refused. O(n).
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, keep: F) {
        self.pairs.retain(keep);
    }

    /// Asks `pred` once about each pair, drops those that it accepted, and returns how many they were. O(n).
    pub fn erase_if<F: FnMut(&K, &V) -> bool>(&mut self, pred: F) -> usize {
        self.pairs.erase_if(pred)
    }

    /// Visits the pairs whose keys are in `range`, in order, and takes out and yields those that `pred`
    /// accepts. It may change the values. Pairs that the iterator does not reach stay. O(1) for each pair that
    /// it visits, and O(log n) for each that it takes out.
    ///
    /// ```
    /// let mut orders = pbds_branch::TreeMultiMap::from([(100, "ann"), (100, "bob"), (101, "bob")]);
    /// assert_eq!(orders.extract_if(100..=100, |_, who| *who == "bob").next(), Some((100, "bob")));
    /// assert!(orders.into_iter().eq([(100, "ann"), (101, "bob")]));
    /// ```
    pub fn extract_if<F, R>(&mut self, range: R, pred: F) -> ExtractIf<'_, K, V, R, F, BTreeTag, NoUpdate, A>
    where
        C: Compare<K>,
        R: RangeBounds<K>,
        F: FnMut(&K, &mut V) -> bool,
    {
        ExtractIf::new(self.extractor(&range), pred)
    }

    pub(super) fn extractor(
        &mut self,
        range: &impl RangeBounds<K>,
    ) -> Extractor<'_, K, V, BTreeTag, NoUpdate, A>
    where
        C: Compare<K>,
    {
        let cmp = &self.pairs.order;
        let orders = [&BreakTies::lower(cmp, range.start_bound()), &BreakTies::upper(cmp, range.end_bound())];
        Extractor::new(&mut self.pairs.store, orders, range)
    }
}

/// Where the allocator is not zero-sized, each of these adds O(m) for the m pairs that leave.
impl<K, V, C: Clone, A: Allocator + Clone> TreeMultiMap<K, V, C, A> {
    /// Takes out the pairs whose keys are at least `key`. O(log n).
    pub fn split_off<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.split_at(self.order_of_key(key))
    }

    /// Takes out the pairs whose keys are greater than `key`. O(log n).
    pub fn split_after<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.split_at(self.upper_bound(Bound::Included(key)).order())
    }

    /// Takes out the pairs from position `order` on; none if that is past the end. O(log n).
    pub fn split_at(&mut self, order: usize) -> Self {
        Self { pairs: self.pairs.split_at(order) }
    }

    /// Cuts out the pairs whose keys are in `range`, and returns them. O(log n).
    pub fn remove_range<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q> + Compare<K>,
    {
        Self { pairs: self.pairs.remove_range_by_order(self.orders::<Q>(range)) }
    }
}
