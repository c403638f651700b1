//! Changes of many entries: splits, joins and filters.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::RangeBounds;

use pbds_core::JoinError;
use pbds_core::allocator::Allocator;
use pbds_core::internal::join_error;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::positions;
use crate::policy::update::NodeUpdate;

/// The new map of a split gets clones of the policies. Where the allocator is not zero-sized, the entries
/// move to nodes of the clone, which adds O(m) for the m that leave.
impl<K, V, Tag: BranchTag, C: Clone, U: NodeUpdate<K, V> + Clone, A: Allocator + Clone>
    Map<K, V, Tag, C, U, A>
{
    /// Takes out the entries whose keys are at least `key`. O(log n).
    ///
    /// ```
    /// let mut low = pbds_branch::TreeMap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
    /// let high = low.split_off(&2);
    /// assert!(low.keys().eq(&[1]) && high.keys().eq(&[2, 3]));
    /// ```
    pub fn split_off<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.split_at(self.order_of_key(key))
    }

    /// Takes out the entries whose keys are greater than `key`. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert!(map.split_after(&20).into_keys().eq([30]));
    /// ```
    #[doc(alias = "split")]
    pub fn split_after<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        let (rank, present) = self.store.rank(&self.order, key);
        self.split_at(rank + usize::from(present))
    }

    /// Takes out the entries from position `order` on; none if that is past the end. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert!(map.split_at(1).into_keys().eq([20, 30]));
    /// ```
    pub fn split_at(&mut self, order: usize) -> Self {
        Self { order: self.order.clone(), store: self.store.split(order).into() }
    }

    /// Cuts out the entries in `range`, and returns them. O(log n).
    ///
    /// ```
    /// let mut map: pbds_branch::TreeMap<u32, ()> = (0..10).map(|key| (key, ())).collect();
    /// assert_eq!(map.remove_range(2..8).len(), 6);
    /// assert!(map.keys().eq(&[0, 1, 8, 9]));
    /// ```
    pub fn remove_range<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag> + KeyOrder<K, Tag>,
    {
        let (from, to) = self.store.ranks::<Q>(&self.order, &range);
        self.remove_range_by_order(from..to)
    }

    /// Cuts out the entries at the positions in `range`, which is clamped, and returns them. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert!(map.remove_range_by_order(1..2).into_keys().eq([20]));
    /// assert!(map.keys().eq(&[10, 30]));
    /// ```
    pub fn remove_range_by_order(&mut self, range: impl RangeBounds<usize>) -> Self
    where
        C: KeyOrder<K, Tag>,
    {
        let (from, to) = positions(&range);
        Self { order: self.order.clone(), store: self.store.cut_out(&self.order, from, to).into() }
    }
}

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// Moves in all of `other`, whose keys lie wholly above or wholly below these. O(log n), or O(m) for
    /// the m entries of `other` where the allocator is not zero-sized.
    ///
    /// The two maps must order and fold alike, as the halves of a split do: the metadata comes along.
    ///
    /// ```
    /// use pbds_branch::TreeMap;
    ///
    /// let mut map = TreeMap::from([(5, 'e'), (9, 'i')]);
    /// assert!(map.join(&mut TreeMap::from([(1, 'a')])).is_ok());
    /// assert!(map.join(&mut TreeMap::from([(7, 'g')])).is_err());
    /// ```
    ///
    /// # Errors
    /// If the key ranges overlap. Neither map changes.
    pub fn join(&mut self, other: &mut Self) -> Result<(), JoinError>
    where
        C: KeyOrder<K, Tag>,
    {
        self.join_where(other, Ordering::is_lt)
    }

    /// `precedes` says which orders of the two keys at the seam allow the join.
    pub(crate) fn join_where(
        &mut self,
        other: &mut Self,
        precedes: fn(Ordering) -> bool,
    ) -> Result<(), JoinError>
    where
        C: KeyOrder<K, Tag>,
    {
        let after = self
            .store
            .side_of(&other.store, &self.order, precedes)
            .ok_or(join_error(self.len(), other.len()))?;
        self.store.concat(&self.order, &mut other.store, after);
        Ok(())
    }

    /// Moves in all of `other`. Where a key is in both, this map's key stays, with the other's value.
    ///
    /// It is a [`join`](Self::join) where the key ranges do not overlap. Otherwise it inserts the m entries
    /// of `other`, in O(m log n); once m is a good part of n, a tree merges the two in O(n + m) instead.
    pub fn append(&mut self, other: &mut Self)
    where
        C: KeyOrder<K, Tag>,
    {
        self.store.append::<true>(&self.order, &mut other.store, |_, ours, theirs| *ours = theirs);
    }

    /// [`append`](Self::append), where `settle` decides the value of each key that is in both maps. It is
    /// given the key, this map's value to change and the other's, in key order, and the metadata follows.
    /// Costs as `append`, and O(log n) for each shared key.
    ///
    /// If `settle` panics, the entries that it has not seen are all in one map or the other.
    ///
    /// ```
    /// use pbds_branch::TreeMap;
    ///
    /// let mut stock = TreeMap::from([("fig", 2), ("nut", 4)]);
    /// stock.append_with(&mut TreeMap::from([("nut", 5), ("pea", 1)]), |_, ours, theirs| *ours += theirs);
    /// assert_eq!(stock, TreeMap::from([("fig", 2), ("nut", 9), ("pea", 1)]));
    /// ```
    pub fn append_with(&mut self, other: &mut Self, settle: impl FnMut(&K, &mut V, V))
    where
        C: KeyOrder<K, Tag>,
    {
        self.store.append::<false>(&self.order, &mut other.store, settle);
    }

    /// Asks `keep` once about each entry, in order, and then drops those that it refused. It may change
    /// the values, and the metadata follows. If it panics, every entry stays. O(n).
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, keep: F) {
        self.store.retain(keep);
    }

    /// Asks `pred` once about each entry, in order, then drops those that it accepted, and returns how
    /// many they were. If it panics, every entry stays. O(n).
    ///
    /// ```
    /// let mut stock = pbds_branch::TreeMap::from([("fig", 0), ("nut", 4), ("pea", 0)]);
    /// assert_eq!(stock.erase_if(|_, count| *count == 0), 2);
    /// ```
    pub fn erase_if<F: FnMut(&K, &V) -> bool>(&mut self, pred: F) -> usize {
        self.store.erase_if(pred)
    }
}
