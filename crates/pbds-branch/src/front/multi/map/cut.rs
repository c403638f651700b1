//! Changes of many pairs: splits, joins and filters.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::{Bound, RangeBounds};

use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;
use pbds_core::{Compare, JoinError};

use super::TreeMultiMap;
use crate::front::map::ExtractIf;
use crate::front::multi::ties::{BreakTies, NO_TIES};
use crate::policy::update::NoUpdate;
use crate::store::Sifter;

/// Once more than one pair in this many goes, a pass over all of them costs less than a removal for each.
const ONE_PASS_SHARE: usize = 8;

impl<K, V, C, A: Allocator> TreeMultiMap<K, V, C, A> {
    /// The positions of the pairs in `range`.
    fn orders<Q: ?Sized>(&self, range: impl RangeBounds<Q>) -> core::ops::Range<usize>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.lower_bound(range.start_bound()).order()..self.upper_bound(range.end_bound()).order()
    }

    /// Drops the m pairs that have `key`, and returns m. The lesser of O(m log n) and O(n), with
    /// O(log n) comparisons.
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!((map.remove_all(&5), map.len()), (2, 1));
    /// ```
    pub fn remove_all<Q: ?Sized>(&mut self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        let orders = self.orders((Bound::Included(key), Bound::Included(key)));
        if orders.len() > self.len() / ONE_PASS_SHARE {
            let mut positions = 0..self.len();
            return self.erase_if(|_, _| positions.next().is_some_and(|at| orders.contains(&at)));
        }
        orders.rev().filter_map(|order| self.remove_by_order(order)).count()
    }

    /// Moves in all of `other`, whose keys are all at least, or all at most, these. The two may share
    /// the key at the seam, as the halves of a [`split_at`](Self::split_at) can; where all the keys of both
    /// are equal, `other` goes last. O(log n), or O(m) for the m pairs of `other` where the allocator is not
    /// zero-sized.
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert!(map.join(&mut [(5, 'd'), (8, 'e')].into()).is_ok());
    /// assert!(map.get_all(&5).eq(&['b', 'c', 'd']));
    /// ```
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
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.erase_if(|_, letter| *letter > 'a'), 2);
    /// ```
    pub fn erase_if<F: FnMut(&K, &V) -> bool>(&mut self, pred: F) -> usize {
        self.pairs.erase_if(pred)
    }

    /// Visits the pairs whose keys are in `range`, in order, and takes out and yields those that `pred`
    /// accepts. It may change the values. Pairs that the iterator does not reach stay. O(1) for each pair
    /// that it visits, and O(log n) for each that it takes out.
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
        ExtractIf::new(self.sifter(range), pred)
    }

    pub(in crate::front::multi) fn sifter(
        &mut self,
        range: impl RangeBounds<K>,
    ) -> Sifter<'_, K, V, BTreeTag, NoUpdate, A>
    where
        C: Compare<K>,
    {
        let orders = self.orders(range);
        self.pairs.store.sifter(orders.start, orders.end)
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
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert!(map.split_after(&1).values().eq(&['b', 'c']));
    /// ```
    pub fn split_after<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.split_at(self.upper_bound(Bound::Included(key)).order())
    }

    /// Takes out the pairs from position `order` on; none if that is past the end. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert!(map.split_at(2).values().eq(&['c']));
    /// ```
    pub fn split_at(&mut self, order: usize) -> Self {
        Self { pairs: self.pairs.split_at(order) }
    }

    /// Cuts out the pairs whose keys are in `range`, and returns them. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!((map.remove_range(2..=5).len(), map.len()), (2, 1));
    /// ```
    pub fn remove_range<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q> + Compare<K>,
    {
        Self { pairs: self.pairs.remove_range_by_order(self.orders::<Q>(range)) }
    }
}
