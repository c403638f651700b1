//! Queries on the metadata.

use core::borrow::Borrow;
use core::ops::RangeBounds;

use pbds_core::allocator::Allocator;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::positions;
use crate::policy::update::NodeUpdate;
use crate::store::Node;

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// The fold of the entries in `range`, in key order; the identity if there is none. O(log n) combines.
    ///
    /// ```
    /// let mut heights = pbds_branch::TreeMap::with_update(pbds_branch::tree::Max);
    /// heights.extend([(1, 30), (2, 10), (3, 20)]);
    /// assert_eq!((heights.fold_range(2..), heights.fold_range(7..)), (Some(20), None));
    /// ```
    #[inline]
    pub fn fold_range<Q: ?Sized, R: RangeBounds<Q>>(&self, range: R) -> U::Metadata
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        let (from, to) = self.store.ranks(&self.order, &range);
        self.store.fold(from, to)
    }

    /// The fold of the entries at the positions in `range`, which is clamped. O(log n) combines.
    ///
    /// ```
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// assert_eq!(sales.fold_range_by_order(..2), 30);
    /// ```
    pub fn fold_range_by_order(&self, range: impl RangeBounds<usize>) -> U::Metadata {
        let (from, to) = positions(&range);
        self.store.fold(from, to)
    }

    /// The length of the longest run of first entries whose fold `accept` accepts. Once it refuses a run,
    /// it must refuse every longer one. O(log n) combines.
    ///
    /// ```
    /// let mut asks = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// asks.extend([(101, 5), (102, 1), (110, 7)]);
    /// // An order for 8 clears two levels, and ends in the third.
    /// assert_eq!(asks.fold_partition_point(|&quantity| quantity <= 8), 2);
    /// ```
    pub fn fold_partition_point(&self, accept: impl FnMut(&U::Metadata) -> bool) -> usize {
        self.store.partition_point(accept)
    }

    /// A read-only view of the structure, for queries of one's own; `None` if the map is empty. O(1).
    ///
    /// ```
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let root = sales.root().unwrap();
    /// assert_eq!((root.entry_count(), *root.metadata()), (3, 60));
    /// ```
    #[doc(alias = "node_begin")]
    #[must_use]
    pub fn root(&self) -> Option<Node<'_, K, V, Tag, U::Metadata>> {
        self.store.root()
    }
}
