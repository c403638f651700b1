//! Searching a tree without a key.

use core::cmp::Ordering;

use pbds_core::allocator::Allocator;

use super::Map;
use crate::engine::select::TreeTag;
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::Occupied;

impl<K, V, Tag: TreeTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// How many keys `pred` accepts, given that they all come before those that it refuses. O(log n).
    ///
    /// ```
    /// let visits = pbds_branch::TreeMap::from([((2023, 9), 4), ((2024, 1), 7), ((2024, 6), 2)]);
    /// let start = visits.partition_point(|&(year, _)| year < 2024);
    /// assert_eq!(visits.range_by_order(start..).map(|(_, count)| count).sum::<u32>(), 9);
    /// ```
    #[inline]
    pub fn partition_point(&self, pred: impl FnMut(&K) -> bool) -> usize {
        self.store.count_leading(pred)
    }

    /// The first entry whose key `probe` calls equal. As in a slice's `binary_search_by`, `probe` says how a
    /// key compares with what is sought, and must agree with the tree's order. O(log n).
    ///
    /// ```
    /// let visits = pbds_branch::TreeMap::from([((2023, 9), 4), ((2024, 1), 7), ((2024, 6), 2)]);
    /// assert_eq!(visits.get_by(|(year, _)| year.cmp(&2024)), Some((&(2024, 1), &7)));
    /// ```
    #[inline]
    pub fn get_by(&self, probe: impl FnMut(&K) -> Ordering) -> Option<(&K, &V)> {
        self.store.get_by(probe)
    }

    /// Takes out the entry that [`get_by`](Self::get_by) finds. O(log n).
    ///
    /// ```
    /// let mut visits = pbds_branch::TreeMap::from([((2023, 9), 4), ((2024, 1), 7)]);
    /// assert_eq!(visits.remove_by(|(year, _)| year.cmp(&2023)), Some(((2023, 9), 4)));
    /// ```
    #[inline]
    pub fn remove_by(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<(K, V)> {
        self.store.occupied_by(probe).map(Occupied::remove)
    }
}

impl<K, V, Tag: TreeTag, C, A: Allocator> Map<K, V, Tag, C, NoUpdate, A> {
    /// The entry that [`get_by`](Self::get_by) finds, with its value to change. O(log n).
    ///
    /// ```
    /// let mut visits = pbds_branch::TreeMap::from([((2023, 9), 4), ((2024, 1), 7)]);
    /// *visits.get_mut_by(|(year, _)| year.cmp(&2024)).unwrap().1 += 1;
    /// assert_eq!(visits[&(2024, 1)], 8);
    /// ```
    #[inline]
    pub fn get_mut_by(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<(&K, &mut V)> {
        self.store.occupied_by(probe).map(Occupied::into_entry)
    }
}
