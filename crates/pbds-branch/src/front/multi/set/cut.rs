//! Changes of many copies: splits, joins and filters.

use core::borrow::Borrow;
use core::ops::RangeBounds;

use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;
use pbds_core::{Compare, JoinError};

use super::TreeMultiSet;
use crate::front::set::ExtractIf;
use crate::policy::update::NoUpdate;

impl<K, C, A: Allocator> TreeMultiSet<K, C, A> {
    /// Drops the m copies of `key`, and returns m. The lesser of O(m log n) and O(n), with
    /// O(log n) comparisons.
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.remove_all(&5), set.len()), (2, 1));
    /// ```
    pub fn remove_all<Q: ?Sized>(&mut self, key: &Q) -> usize
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.copies.remove_all(key)
    }

    /// Moves in all of `other`, as [`TreeMultiMap::join`](crate::TreeMultiMap::join) does, and at its cost.
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert!(set.join(&mut [5, 8].into()).is_ok() && set.join(&mut [3].into()).is_err());
    /// ```
    ///
    /// # Errors
    /// If the key ranges overlap by more than the key at the seam. Neither side changes.
    pub fn join(&mut self, other: &mut Self) -> Result<(), JoinError>
    where
        C: Compare<K>,
    {
        self.copies.join(&mut other.copies)
    }

    /// Moves in the m copies of `other`, each after the equal ones here. Costs as
    /// [`TreeMultiMap::append`](crate::TreeMultiMap::append).
    pub fn append(&mut self, other: &mut Self)
    where
        C: Compare<K>,
    {
        self.copies.append(&mut other.copies);
    }

    /// Asks `keep` once about each copy, in order, and then drops those that it refused. O(n).
    pub fn retain<F: FnMut(&K) -> bool>(&mut self, mut keep: F) {
        self.erase_if(|key| !keep(key));
    }

    /// Asks `pred` once about each copy, drops those that it accepted, and returns how many they were. O(n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!(set.erase_if(|key| *key > 2), 2);
    /// ```
    pub fn erase_if<F: FnMut(&K) -> bool>(&mut self, mut pred: F) -> usize {
        self.copies.erase_if(|key, ()| pred(key))
    }

    /// Visits the copies in `range`, in order, and takes out and yields those that `pred` accepts. Copies
    /// that the iterator does not reach stay. O(1) for each that it visits, and O(log n) for each that it
    /// takes out.
    ///
    /// ```
    /// let mut latencies = pbds_branch::TreeMultiSet::from([2, 4, 4, 5, 8]);
    /// assert!(latencies.extract_if(3..8, |millis| millis % 2 == 0).eq([4, 4]));
    /// assert!(latencies.iter().eq(&[2, 5, 8]));
    /// ```
    pub fn extract_if<F, R>(&mut self, range: R, pred: F) -> ExtractIf<'_, K, R, F, BTreeTag, NoUpdate, A>
    where
        C: Compare<K>,
        R: RangeBounds<K>,
        F: FnMut(&K) -> bool,
    {
        ExtractIf::new(self.copies.sifter(range), pred)
    }
}

/// Where the allocator is not zero-sized, each of these adds O(m) for the m copies that leave.
impl<K, C: Clone, A: Allocator + Clone> TreeMultiSet<K, C, A> {
    /// Takes out the copies that are at least `key`. O(log n).
    pub fn split_off<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Self { copies: self.copies.split_off(key) }
    }

    /// Takes out the copies that are greater than `key`. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert!(set.split_after(&1).iter().eq(&[5, 5]));
    /// ```
    pub fn split_after<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        Self { copies: self.copies.split_after(key) }
    }

    /// Takes out the copies from position `order` on; none if that is past the end. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert!(set.split_at(2).iter().eq(&[5]));
    /// ```
    pub fn split_at(&mut self, order: usize) -> Self {
        Self { copies: self.copies.split_at(order) }
    }

    /// Cuts out the copies in `range`, and returns them. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeMultiSet::from([1, 5, 5]);
    /// assert_eq!((set.remove_range(2..=5).len(), set.len()), (2, 1));
    /// ```
    pub fn remove_range<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> Self
    where
        K: Borrow<Q>,
        C: Compare<Q> + Compare<K>,
    {
        Self { copies: self.copies.remove_range::<Q, R>(range) }
    }
}
