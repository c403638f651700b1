//! Searching a tree without a key.

use core::cmp::Ordering;

use pbds_core::allocator::Allocator;

use super::{Set, key_of};
use crate::engine::select::TreeTag;
use crate::policy::update::NodeUpdate;

impl<K, Tag: TreeTag, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// How many keys `pred` accepts, given that they all come before those that it refuses. O(log n).
    ///
    /// ```
    /// let sides = pbds_branch::TreeSet::from([3, 6, 9, 12]);
    /// assert_eq!(sides.partition_point(|side| side * side < 50), 2);
    /// ```
    #[inline]
    pub fn partition_point(&self, pred: impl FnMut(&K) -> bool) -> usize {
        self.map.partition_point(pred)
    }

    /// The first key that `probe` calls equal. As in a slice's `binary_search_by`, `probe` says how a key
    /// compares with what is sought, and must agree with the tree's order. O(log n).
    ///
    /// ```
    /// let staff = pbds_branch::TreeSet::from([(7, "Ada"), (12, "Lin")]);
    /// assert_eq!(staff.get_by(|(id, _)| id.cmp(&12)), Some(&(12, "Lin")));
    /// ```
    #[inline]
    pub fn get_by(&self, probe: impl FnMut(&K) -> Ordering) -> Option<&K> {
        self.map.get_by(probe).map(key_of)
    }

    /// Takes out the key that [`get_by`](Self::get_by) finds. O(log n).
    ///
    /// ```
    /// let mut staff = pbds_branch::TreeSet::from([(7, "Ada"), (12, "Lin")]);
    /// assert_eq!((staff.remove_by(|(id, _)| id.cmp(&7)), staff.len()), (Some((7, "Ada")), 1));
    /// ```
    #[inline]
    pub fn remove_by(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<K> {
        self.map.remove_by(probe).map(key_of)
    }
}
