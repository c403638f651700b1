//! The multimap: its type, its constructors, and the changes of one pair.

mod cut;
mod iter;
mod query;

use core::borrow::Borrow;
use core::cmp::Ordering;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::out_of_memory;
use pbds_core::tags::BTreeTag;
use pbds_core::{Compare, InsertError, Natural};

use super::ties::{BreakTies, NO_TIES};
use crate::front::map::Map;
use crate::policy::update::NoUpdate;
use crate::store::Occupied;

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
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut map = pbds_branch::TreeMultiMap::new_in(&arena);
    /// map.insert(1, 'a');
    /// assert!(arena.allocated_bytes() > 0);
    /// ```
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Natural, alloc)
    }
}

impl<K, V, C> TreeMultiMap<K, V, C> {
    /// An empty multimap, ordered by `cmp`. O(1).
    ///
    /// ```
    /// let mut bids = pbds_branch::TreeMultiMap::with_cmp(pbds_branch::Reversed(pbds_branch::Natural));
    /// bids.extend([(99, 'a'), (101, 'b'), (101, 'c')]);
    /// assert_eq!(bids.pop_first(), Some((101, 'b')));
    /// ```
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, Global)
    }
}

impl<K, V, C, A: Allocator> TreeMultiMap<K, V, C, A> {
    /// An empty multimap with the given comparator and allocator. O(1).
    ///
    /// ```
    /// use pbds_branch::{Natural, Reversed, TreeMultiMap, allocator::Global};
    ///
    /// let mut map = TreeMultiMap::with_policies(Reversed(Natural), Global);
    /// map.extend([(1, 'a'), (5, 'b')]);
    /// assert_eq!(map.pop_first(), Some((5, 'b')));
    /// ```
    pub const fn with_policies(cmp: C, alloc: A) -> Self {
        Self { pairs: Map::with_policies(cmp, NoUpdate, alloc) }
    }

    /// The comparator. O(1).
    ///
    /// ```
    /// let map = pbds_branch::TreeMultiMap::<u8, u8, _>::with_cmp(|a: &u8, b: &u8| b.cmp(a));
    /// assert!(map.cmp_fn()(&2, &1).is_lt());
    /// ```
    pub fn cmp_fn(&self) -> &C {
        self.pairs.cmp_fn()
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut map = pbds_branch::TreeMultiMap::new_in(&arena);
    /// map.insert(1, 'a');
    /// assert!(core::ptr::eq(*map.allocator(), &arena));
    /// ```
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
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// map.insert(1, 'd');
    /// assert!(map.get_all(&1).eq(&['a', 'd']));
    /// ```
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

    /// Takes out the oldest pair that has `key`. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.remove_entry(&5), Some((5, 'b')));
    /// ```
    pub fn remove_entry<Q: ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        let Map { store, order } = &mut self.pairs;
        store.occupied_by(|stored| order.compare(stored.borrow(), key)).map(Occupied::remove)
    }

    /// Takes out the oldest pair that has `key`, and returns its value. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!((map.remove(&5), map.count(&5)), (Some('b'), 1));
    /// ```
    pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        C: Compare<Q>,
    {
        self.remove_entry(key).map(|(_, value)| value)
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
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMultiMap::from([(1, 'a'), (5, 'b'), (5, 'c')]);
    /// assert_eq!(map.remove_by_order(2), Some((5, 'c')));
    /// ```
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
}
