//! The ordered map: its type, its constructors, and the changes of one entry.

mod cursor;
mod cut;
mod entry;
mod entry_ref;
mod extract;
mod fold;
mod iter;
mod probe;
mod query;
mod traits;

use core::borrow::Borrow;
use core::mem;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::out_of_memory;
use pbds_core::tags::BTreeTag;
use pbds_core::{InsertError, Natural};

pub use cursor::{Cursor, CursorMut, RemovingCursor};
pub use entry::{Entry, OccupiedEntry, VacantEntry};
pub use entry_ref::{EntryRef, VacantEntryRef};
pub use extract::ExtractIf;
pub use iter::{IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Range, RangeMut, Values, ValuesMut};

use crate::engine::select::{BranchTag, KeyOrder, TreeTag};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::{Occupied, Owned};

/// An ordered map with rank, select, split and join, on the structure that `Tag` selects.
///
/// It has the API of std's `BTreeMap`. `C` orders the keys, `U` keeps metadata for each subtree, and `A`
/// allocates. Name it through an alias: `TreeMap`, `RbTreeMap`, `SplayTreeMap`, `OvTreeMap` or `TrieMap`.
/// `M` is always the metadata of `U`. Leave it out, except in the field of a struct that must be covariant,
/// or outlive what the entries borrow: there, write the type out, as `pbds::collections::BTreeMap` does.
///
/// The costs on the methods are those of the B-tree and the red-black tree. The splay tree's changes are
/// amortised, the ordered vector pays O(n) for any insertion, removal, split or join, and in the trie the
/// length of the key takes the place of log n.
///
/// ```
/// use pbds_branch::TreeMap;
///
/// let mut asks = TreeMap::from([(101, 5), (103, 2), (110, 7)]);
/// *asks.entry(102).or_insert(0) += 4;
/// assert_eq!(asks.order_of_key(&103), 2);
/// assert_eq!(asks.find_by_order(1), Some((&102, &4)));
///
/// let far = asks.split_off(&105);
/// assert_eq!((asks.len(), far.len()), (3, 1));
/// ```
#[doc(alias = "tree")]
pub struct Map<
    K,
    V,
    Tag: BranchTag = BTreeTag,
    C = Natural,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
    M = <U as NodeUpdate<K, V>>::Metadata,
> {
    pub(crate) store: Owned<K, V, Tag, U, A, M>,
    pub(crate) order: C,
}

impl<K, V, Tag: BranchTag> Map<K, V, Tag, Tag::DefaultOrder> {
    /// An empty map. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self::new_in(Global)
    }

    /// [`FromIterator::from_iter`] with the default policies, so that the call needs no annotation, as on
    /// std's map. For other policies, use `collect`. O(n log n), and O(n) for sorted input.
    #[allow(clippy::should_implement_trait)]
    pub fn from_iter<I: IntoIterator<Item = (K, V)>>(items: I) -> Self
    where
        Tag::DefaultOrder: KeyOrder<K, Tag> + Default,
    {
        items.into_iter().collect()
    }
}

impl<K, V, Tag: BranchTag, A: Allocator> Map<K, V, Tag, Tag::DefaultOrder, NoUpdate, A> {
    /// An empty map whose nodes will come from `alloc`. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut map = pbds_branch::TreeMap::new_in(&arena);
    /// map.insert(1, 'a');
    /// assert!(arena.allocated_bytes() > 0);
    /// ```
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Tag::DEFAULT_ORDER, NoUpdate, alloc)
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>> Map<K, V, Tag, Tag::DefaultOrder, U> {
    /// An empty map that keeps the metadata of `update`. O(1).
    ///
    /// ```
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// assert_eq!(sales.fold_range(2..), 50);
    /// ```
    pub const fn with_update(update: U) -> Self {
        Self::with_policies(Tag::DEFAULT_ORDER, update, Global)
    }
}

impl<K, V, Tag: TreeTag, C> Map<K, V, Tag, C> {
    /// An empty tree, ordered by `cmp`. O(1).
    ///
    /// ```
    /// let mut by_price = pbds_branch::TreeMap::with_cmp(f64::total_cmp);
    /// by_price.extend([(2.5, "tea"), (0.5, "water")]);
    /// assert_eq!(by_price.first_key_value(), Some((&0.5, &"water")));
    /// ```
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, NoUpdate, Global)
    }
}

impl<K, V, Tag: TreeTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// The comparator. O(1).
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::<u8, u8, _>::with_cmp(|a: &u8, b: &u8| b.cmp(a));
    /// assert!(map.cmp_fn()(&2, &1).is_lt());
    /// ```
    #[doc(alias = "get_cmp_fn")]
    pub fn cmp_fn(&self) -> &C {
        &self.order
    }
}

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// An empty map with the given order policy, node update and allocator. O(1).
    ///
    /// ```
    /// use pbds_branch::{Natural, Reversed, TreeMap, allocator::Global, tree::Sum};
    ///
    /// let mut bids = TreeMap::with_policies(Reversed(Natural), Sum, Global);
    /// bids.extend([(99, 4), (101, 5), (100, 1)]);
    /// assert_eq!(bids.fold_range(..=100), 6);
    /// ```
    pub const fn with_policies(order: C, update: U, alloc: A) -> Self {
        Self { store: Owned::new(update, alloc), order }
    }

    /// The node update. O(1).
    ///
    /// ```
    /// use pbds_branch::{TreeMap, tree::Sum};
    ///
    /// assert_eq!(TreeMap::<u8, u32, _, _>::with_update(Sum).node_update(), &Sum);
    /// ```
    pub fn node_update(&self) -> &U {
        self.store.node_update()
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut map = pbds_branch::TreeMap::new_in(&arena);
    /// map.insert(1, 'a');
    /// assert!(core::ptr::eq(*map.allocator(), &arena));
    /// ```
    pub fn allocator(&self) -> &A {
        self.store.allocator()
    }

    /// The number of entries. O(1), after a split too.
    #[doc(alias = "size")]
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there is no entry. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Drops every entry, and frees the memory. O(n).
    pub fn clear(&mut self) {
        self.store.clear();
    }

    /// Stores `value` under `key`, and returns the value that it replaces. An old key stays. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::new();
    /// assert_eq!((map.insert('a', 1), map.insert('a', 2)), (None, Some(1)));
    /// ```
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V>
    where
        C: KeyOrder<K, Tag>,
    {
        match self.store.spot(&self.order, &key) {
            Ok(mut entry) => Some(entry.change(|_, old| mem::replace(old, value))),
            Err(gap) => {
                gap.insert(&self.order, key, value);
                None
            }
        }
    }

    /// [`insert`](Self::insert), which survives an allocator that refuses. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::new();
    /// assert_eq!((map.checked_insert('a', 1)?, map.checked_insert('a', 2)?), (None, Some(1)));
    /// # Ok::<(), pbds_branch::ContainerError>(())
    /// ```
    ///
    /// # Errors
    /// If the allocator refuses. The error holds the key and the value, and the map is as it was.
    pub fn checked_insert(&mut self, key: K, value: V) -> Result<Option<V>, InsertError<(K, V)>>
    where
        C: KeyOrder<K, Tag>,
    {
        let len = self.len();
        match self.store.spot(&self.order, &key) {
            Ok(mut entry) => Ok(Some(entry.change(|_, old| mem::replace(old, value)))),
            Err(gap) => {
                gap.checked_insert(&self.order, key, value).map_err(|entry| out_of_memory(entry, len))?;
                Ok(None)
            }
        }
    }

    /// Calls `change` on the value under `key`, repairs the metadata, and returns what `change` does;
    /// `None` if the key is absent. O(log n).
    ///
    /// ```
    /// let mut stock = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// stock.extend([(1, 10), (2, 20)]);
    /// stock.update(&2, |count| *count -= 5);
    /// assert_eq!(stock.fold_range(..), 25);
    /// ```
    #[inline]
    pub fn update<Q: ?Sized, R>(&mut self, key: &Q, change: impl FnOnce(&mut V) -> R) -> Option<R>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Some(self.store.occupied(&self.order, key)?.change(|_, value| change(value)))
    }

    /// Takes `key` out, and returns its value. O(log n).
    #[doc(alias = "erase")]
    #[inline]
    pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.remove_entry(key).map(|(_, value)| value)
    }

    /// Takes `key` out, and returns the stored key and its value. O(log n).
    #[inline]
    pub fn remove_entry<Q: ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.store.remove(&self.order, key)
    }

    /// Takes out the entry at position `order`, from 0; `None` past the end. O(log n).
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert_eq!((map.remove_by_order(1), map.remove_by_order(2)), (Some((20, 'b')), None));
    /// ```
    pub fn remove_by_order(&mut self, order: usize) -> Option<(K, V)> {
        self.store.occupied_at(order).map(Occupied::remove)
    }

    /// Takes out the entry with the least key. O(log n).
    pub fn pop_first(&mut self) -> Option<(K, V)> {
        Some(self.store.occupied_at(0)?.remove())
    }

    /// Takes out the entry with the greatest key. O(log n).
    pub fn pop_last(&mut self) -> Option<(K, V)> {
        let last = self.len().checked_sub(1)?;
        Some(self.store.occupied_at(last)?.remove())
    }
}

impl<K, V, Tag: BranchTag, C, A: Allocator> Map<K, V, Tag, C, NoUpdate, A> {
    /// The value under `key`, to change. With a node update, use [`update`](Self::update). O(log n).
    #[inline]
    pub fn get_mut<Q: ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.store.get_mut(&self.order, key)
    }
}
