//! Look-ups, ranges and folds.

use core::borrow::Borrow;
use core::ops::RangeBounds;

use pbds_core::allocator::Allocator;

use super::{Iter, Range, Set, key_of};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::NodeUpdate;
use crate::store::Node;

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// Whether `key` is present. O(log n).
    #[inline]
    pub fn contains<Q: ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.contains_key(key)
    }

    /// The stored key that equals `key`. O(log n).
    #[inline]
    pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.get_key_value(key).map(key_of)
    }

    /// [`get`](Self::get), but a splay tree moves the key to its root, where it is cheap to find again.
    /// O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::SplayTreeSet::from([10, 20]);
    /// assert_eq!(set.find(&20), Some(&20));
    /// ```
    #[inline]
    pub fn find<Q: ?Sized>(&mut self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.find(key).map(key_of)
    }

    /// How many keys are smaller than `key`, which need not be present. O(log n).
    ///
    /// ```
    /// let set = pbds_branch::TreeSet::from([10, 20]);
    /// assert_eq!([10, 15, 99].map(|key| set.order_of_key(&key)), [0, 1, 2]);
    /// ```
    #[doc(alias = "rank")]
    #[inline]
    pub fn order_of_key<Q: ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.order_of_key(key)
    }

    /// The key at position `order`, from 0; `None` past the end. O(log n).
    ///
    /// ```
    /// let set = pbds_branch::TreeSet::from([30, 10, 20]);
    /// assert_eq!((set.find_by_order(set.len() / 2), set.find_by_order(3)), (Some(&20), None));
    /// ```
    #[doc(alias = "select", alias = "nth")]
    #[inline]
    #[must_use]
    pub fn find_by_order(&self, order: usize) -> Option<&K> {
        self.map.find_by_order(order).map(key_of)
    }

    /// The least key. O(log n).
    #[must_use]
    pub fn first(&self) -> Option<&K> {
        self.map.first_key_value().map(key_of)
    }

    /// The greatest key. O(log n).
    #[must_use]
    pub fn last(&self) -> Option<&K> {
        self.map.last_key_value().map(key_of)
    }

    /// The greatest key that is at most `key`. O(log n).
    ///
    /// ```
    /// let set = pbds_branch::TreeSet::from([10, 20]);
    /// assert_eq!((set.floor(&15), set.ceiling(&15), set.floor(&5)), (Some(&10), Some(&20), None));
    /// ```
    #[inline]
    pub fn floor<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.floor(key).map(key_of)
    }

    /// The least key that is at least `key`. O(log n).
    ///
    /// ```
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert_eq!((set.ceiling(&15), set.ceiling(&35)), (Some(&20), None));
    /// ```
    #[inline]
    pub fn ceiling<Q: ?Sized>(&self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.ceiling(key).map(key_of)
    }

    /// What [`contains`](Self::contains) gives for each key, in order, batched as in the map's
    /// `get_batch`. O(log n) each.
    ///
    /// ```
    /// assert!(pbds_branch::TreeSet::from([1, 3]).contains_batch(&[3, 2]).eq([true, false]));
    /// ```
    pub fn contains_batch<'k, Q: ?Sized + 'k>(
        &self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = bool>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.get_batch(keys).map(|found| found.is_some())
    }

    /// What [`order_of_key`](Self::order_of_key) gives for each key, in order, batched. O(log n) each.
    ///
    /// ```
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert!(set.order_of_key_batch(&[25, 10]).eq([2, 0]));
    /// ```
    pub fn order_of_key_batch<'k, Q: ?Sized + 'k>(
        &self,
        keys: impl IntoIterator<Item = &'k Q>,
    ) -> impl Iterator<Item = usize>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.order_of_key_batch(keys)
    }

    /// Every key, in order. O(log n) to start or to skip, and O(1) a step, amortised.
    #[inline]
    pub fn iter(&self) -> Iter<'_, K, Tag, U::Metadata> {
        self.map.keys()
    }

    /// The keys in `range`; none if it is inverted. O(log n), and `len()` counts them without a visit:
    /// in O(1) if the range has both bounds, and otherwise in O(log n) at most.
    ///
    /// ```
    /// let set: pbds_branch::TreeSet<u32> = (0..1000).map(|n| n * 3).collect();
    /// assert_eq!(set.range(100..200).len(), 33);
    /// ```
    #[inline(always)]
    pub fn range<Q: ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, Tag, U::Metadata>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Range { inner: self.map.range(range).inner }
    }

    /// The keys at the positions in `range`, which is clamped. Costs as [`iter`](Self::iter).
    ///
    /// ```
    /// assert!(pbds_branch::TreeSet::from([5, 7, 9]).range_by_order(1..10).eq(&[7, 9]));
    /// ```
    #[inline]
    pub fn range_by_order(&self, range: impl RangeBounds<usize>) -> Range<'_, K, Tag, U::Metadata> {
        Range { inner: self.map.range_by_order(range).inner }
    }

    /// The fold of the keys in `range`, in order; the identity if there is none. O(log n) combines.
    ///
    /// ```
    /// # use pbds_branch::{TreeSet, tree::NodeUpdate};
    /// #
    /// # struct Letters;
    /// # impl NodeUpdate<&str, ()> for Letters {
    /// #     type Metadata = usize;
    /// #     fn identity(&self) -> usize { 0 }
    /// #     fn of(&self, word: &&str, _: &()) -> usize { word.len() }
    /// #     fn combine(&self, left: &usize, right: &usize) -> usize { left + right }
    /// # }
    /// // `Letters` adds up the lengths of the keys; see `with_update`.
    /// let mut words = TreeSet::with_update(Letters);
    /// words.extend(["ash", "birch", "elm"]);
    /// assert_eq!(words.fold_range("b"..), 8);
    /// ```
    pub fn fold_range<Q: ?Sized, R: RangeBounds<Q>>(&self, range: R) -> U::Metadata
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.fold_range(range)
    }

    /// The fold of the keys at the positions in `range`, which is clamped. O(log n) combines.
    ///
    /// ```
    /// # use pbds_branch::{TreeSet, tree::NodeUpdate};
    /// #
    /// # struct Letters;
    /// # impl NodeUpdate<&str, ()> for Letters {
    /// #     type Metadata = usize;
    /// #     fn identity(&self) -> usize { 0 }
    /// #     fn of(&self, word: &&str, _: &()) -> usize { word.len() }
    /// #     fn combine(&self, left: &usize, right: &usize) -> usize { left + right }
    /// # }
    /// // `Letters` adds up the lengths of the keys; see `with_update`.
    /// let mut words = TreeSet::with_update(Letters);
    /// words.extend(["ash", "birch", "elm"]);
    /// assert_eq!(words.fold_range_by_order(..2), 8);
    /// ```
    pub fn fold_range_by_order(&self, range: impl RangeBounds<usize>) -> U::Metadata {
        self.map.fold_range_by_order(range)
    }

    /// The length of the longest run of first keys whose fold `accept` accepts. Once it refuses a run, it
    /// must refuse every longer one. O(log n) combines.
    ///
    /// ```
    /// # use pbds_branch::{TreeSet, tree::NodeUpdate};
    /// #
    /// # struct Letters;
    /// # impl NodeUpdate<&str, ()> for Letters {
    /// #     type Metadata = usize;
    /// #     fn identity(&self) -> usize { 0 }
    /// #     fn of(&self, word: &&str, _: &()) -> usize { word.len() }
    /// #     fn combine(&self, left: &usize, right: &usize) -> usize { left + right }
    /// # }
    /// // `Letters` adds up the lengths of the keys; see `with_update`.
    /// let mut words = TreeSet::with_update(Letters);
    /// words.extend(["ash", "birch", "elm"]);
    /// assert_eq!(words.fold_partition_point(|&letters| letters <= 10), 2);
    /// ```
    pub fn fold_partition_point(&self, accept: impl FnMut(&U::Metadata) -> bool) -> usize {
        self.map.fold_partition_point(accept)
    }

    /// A read-only view of the structure, for queries of one's own; `None` if the set is empty. O(1).
    ///
    /// ```
    /// # use pbds_branch::{TreeSet, tree::NodeUpdate};
    /// #
    /// # struct Letters;
    /// # impl NodeUpdate<&str, ()> for Letters {
    /// #     type Metadata = usize;
    /// #     fn identity(&self) -> usize { 0 }
    /// #     fn of(&self, word: &&str, _: &()) -> usize { word.len() }
    /// #     fn combine(&self, left: &usize, right: &usize) -> usize { left + right }
    /// # }
    /// // `Letters` adds up the lengths of the keys; see `with_update`.
    /// let mut words = TreeSet::with_update(Letters);
    /// words.extend(["ash", "birch", "elm"]);
    /// assert_eq!(words.root().map(|root| *root.metadata()), Some(11));
    /// ```
    #[doc(alias = "node_begin")]
    #[must_use]
    pub fn root(&self) -> Option<Node<'_, K, (), Tag, U::Metadata>> {
        self.map.root()
    }
}
