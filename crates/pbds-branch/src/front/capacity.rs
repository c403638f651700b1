//! What only the ordered vector offers: control over its one block of memory.

use pbds_core::allocator::Allocator;
use pbds_core::tags::OvTreeTag;

use super::map::Map;
use super::set::Set;
use crate::policy::update::NodeUpdate;

impl<K, V> Map<K, V, OvTreeTag> {
    /// An empty map with room for `capacity` entries. O(1).
    ///
    /// ```
    /// let mut map = pbds_branch::OvTreeMap::with_capacity(100);
    /// map.extend([(1, 10), (2, 20)]);
    /// assert_eq!((map.len(), map.capacity()), (2, 100));
    /// ```
    ///
    /// # Panics
    /// If they would take more than `isize::MAX` bytes.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        let mut map = Self::new();
        map.reserve(capacity);
        map
    }
}

impl<K, V, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, OvTreeTag, C, U, A> {
    /// How many entries the map can hold before an insertion allocates. O(1).
    ///
    /// `clear` frees the memory, and a split, a join or a merge may leave the map with another block, so
    /// they do not keep what was reserved.
    ///
    /// ```
    /// assert_eq!(pbds_branch::OvTreeMap::from([(1, 10), (2, 20)]).split_at(1).capacity(), 1);
    /// ```
    pub fn capacity(&self) -> usize {
        self.store.engine().capacity()
    }

    /// Makes room for at least `additional` more entries. O(n) if it must grow.
    ///
    /// ```
    /// let mut map = pbds_branch::OvTreeMap::from([(1, 10), (2, 20)]);
    /// map.reserve(50);
    /// assert!(map.capacity() >= 52);
    /// ```
    ///
    /// # Panics
    /// If the entries would take more than `isize::MAX` bytes.
    pub fn reserve(&mut self, additional: usize) {
        self.store.reserve(additional);
    }

    /// Gives back all spare capacity. Without a node update, the map then holds just its keys and values.
    /// O(n).
    ///
    /// ```
    /// let mut squares = pbds_branch::OvTreeMap::with_capacity(100);
    /// squares.extend((0..10).map(|n| (n, n * n)));
    /// assert_eq!(squares.capacity(), 100);
    /// squares.shrink_to_fit();
    /// assert_eq!(squares.capacity(), 10);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0);
    }

    /// Lowers the capacity to `min_capacity`, or to the length if that is more. O(n).
    ///
    /// ```
    /// let mut map = pbds_branch::OvTreeMap::with_capacity(100);
    /// map.extend([(1, 10), (2, 20)]);
    /// map.shrink_to(10);
    /// assert_eq!(map.capacity(), 10);
    /// ```
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.store.shrink_to(min_capacity);
    }
}

impl<K> Set<K, OvTreeTag> {
    /// An empty set with room for `capacity` keys. O(1).
    ///
    /// ```
    /// let mut set = pbds_branch::OvTreeSet::with_capacity(100);
    /// set.extend([1, 2]);
    /// assert_eq!((set.len(), set.capacity()), (2, 100));
    /// ```
    ///
    /// # Panics
    /// If they would take more than `isize::MAX` bytes.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self { map: Map::with_capacity(capacity) }
    }
}

impl<K, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, OvTreeTag, C, U, A> {
    /// How many keys the set can hold before an insertion allocates. O(1).
    ///
    /// `clear` frees the memory, and a split, a join or a merge may leave the set with another block, so
    /// they do not keep what was reserved.
    ///
    /// ```
    /// assert_eq!(pbds_branch::OvTreeSet::from([1, 2]).split_at(1).capacity(), 1);
    /// ```
    pub fn capacity(&self) -> usize {
        self.map.capacity()
    }

    /// Makes room for at least `additional` more keys. O(n) if it must grow.
    ///
    /// ```
    /// let mut set = pbds_branch::OvTreeSet::from([1, 2]);
    /// set.reserve(50);
    /// assert!(set.capacity() >= 52);
    /// ```
    ///
    /// # Panics
    /// If the keys would take more than `isize::MAX` bytes.
    pub fn reserve(&mut self, additional: usize) {
        self.map.reserve(additional);
    }

    /// Gives back all spare capacity. Without a node update, the set is then as small as a sorted `Vec`.
    /// O(n).
    ///
    /// ```
    /// let mut set = pbds_branch::OvTreeSet::with_capacity(100);
    /// set.extend([1, 2]);
    /// set.shrink_to_fit();
    /// assert_eq!(set.capacity(), 2);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.map.shrink_to_fit();
    }

    /// Lowers the capacity to `min_capacity`, or to the length if that is more. O(n).
    ///
    /// ```
    /// let mut set = pbds_branch::OvTreeSet::with_capacity(100);
    /// set.extend([1, 2]);
    /// set.shrink_to(10);
    /// assert_eq!(set.capacity(), 10);
    /// ```
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.map.shrink_to(min_capacity);
    }
}
