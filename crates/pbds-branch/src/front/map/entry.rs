//! The entry API: one search, then a look at the place, an insertion or a removal.

use core::fmt::{self, Debug, Formatter};
use core::mem;

use pbds_core::Natural;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::entry_methods;
use pbds_core::tags::BTreeTag;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::{Occupied, Vacant};

/// The place of a key in a [`Map`].
///
/// The methods that return a bare `&mut V` exist only without a node update. With one, use
/// [`and_modify`](Self::and_modify) and [`insert_entry`](Self::insert_entry), or match on the variants.
///
/// ```
/// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
/// sales.extend([(1, 10), (2, 20), (3, 30)]);
/// sales.entry(2).and_modify(|amount| *amount += 5);
/// sales.entry(4).insert_entry(40);
/// assert_eq!(sales.fold_range(..), 105);
/// ```
pub enum Entry<
    'a,
    K,
    V,
    Tag: BranchTag = BTreeTag,
    C = Natural,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
> {
    /// The key is absent.
    Vacant(VacantEntry<'a, K, V, Tag, C, U, A>),
    /// The key is present.
    Occupied(OccupiedEntry<'a, K, V, Tag, U, A>),
}

/// The place of an absent key.
///
/// ```
/// let mut map = pbds_branch::TreeMap::new();
/// if let pbds_branch::tree::Entry::Vacant(free) = map.entry(7) {
///     free.insert('g');
/// }
/// assert_eq!(map[&7], 'g');
/// ```
pub struct VacantEntry<
    'a,
    K,
    V,
    Tag: BranchTag = BTreeTag,
    C = Natural,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
> {
    gap: Vacant<'a, K, V, Tag, U, A>,
    order: &'a C,
    key: K,
}

/// An entry of a [`Map`].
///
/// ```
/// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
/// let first = map.first_entry().unwrap();
/// assert_eq!((*first.key(), first.remove()), (10, 'a'));
/// ```
pub struct OccupiedEntry<
    'a,
    K,
    V,
    Tag: BranchTag = BTreeTag,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
> {
    pub(super) entry: Occupied<'a, K, V, Tag, U, A>,
}

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// The place of `key`, present or not. O(log n).
    ///
    /// ```
    /// let mut counts = pbds_branch::TreeMap::new();
    /// for word in ["to", "be", "or", "not", "to", "be"] {
    ///     *counts.entry(word).or_insert(0) += 1;
    /// }
    /// assert_eq!(counts["be"], 2);
    /// ```
    #[inline]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V, Tag, C, U, A>
    where
        C: KeyOrder<K, Tag>,
    {
        match self.store.spot(&self.order, &key) {
            Ok(entry) => Entry::Occupied(OccupiedEntry { entry }),
            Err(gap) => Entry::Vacant(VacantEntry { gap, order: &self.order, key }),
        }
    }

    /// The entry with the least key. O(log n).
    pub fn first_entry(&mut self) -> Option<OccupiedEntry<'_, K, V, Tag, U, A>> {
        self.store.occupied_at(0).map(|entry| OccupiedEntry { entry })
    }

    /// The entry with the greatest key. O(log n).
    pub fn last_entry(&mut self) -> Option<OccupiedEntry<'_, K, V, Tag, U, A>> {
        let last = self.len().checked_sub(1)?;
        self.store.occupied_at(last).map(|entry| OccupiedEntry { entry })
    }
}

impl<'a, K, V, Tag: BranchTag, C: KeyOrder<K, Tag>, A: Allocator> Entry<'a, K, V, Tag, C, NoUpdate, A> {
    entry_methods!(@or_insert 'a, K, V);
}

impl<'a, K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Entry<'a, K, V, Tag, C, U, A> {
    /// The stored key, or else the one that was asked for. O(1).
    pub fn key(&self) -> &K {
        match self {
            Self::Vacant(entry) => entry.key(),
            Self::Occupied(entry) => entry.key(),
        }
    }

    /// Calls `change` on the value, if there is one. O(1), and O(log n) to repair any metadata.
    #[inline]
    pub fn and_modify<F: FnOnce(&mut V)>(mut self, change: F) -> Self {
        if let Self::Occupied(entry) = &mut self {
            entry.update(change);
        }
        self
    }

    /// Stores `value`, in the place of any other, and returns the entry. O(log n).
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, Tag, U, A>
    where
        C: KeyOrder<K, Tag>,
    {
        match self {
            Self::Vacant(entry) => entry.insert_entry(value),
            Self::Occupied(mut entry) => {
                entry.insert(value);
                entry
            }
        }
    }
}

impl<'a, K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> VacantEntry<'a, K, V, Tag, C, U, A> {
    /// The key that was asked for. O(1).
    pub fn key(&self) -> &K {
        &self.key
    }

    /// Gives the key back. O(1).
    pub fn into_key(self) -> K {
        self.key
    }

    /// Inserts the key with `value`, and returns the entry. O(log n).
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, Tag, U, A>
    where
        C: KeyOrder<K, Tag>,
    {
        OccupiedEntry { entry: self.gap.insert(self.order, self.key, value) }
    }
}

impl<'a, K, V, Tag: BranchTag, C: KeyOrder<K, Tag>, A: Allocator> VacantEntry<'a, K, V, Tag, C, NoUpdate, A> {
    /// Inserts the key with `value`, and returns the value in its place. O(log n).
    #[inline]
    pub fn insert(self, value: V) -> &'a mut V {
        self.insert_entry(value).into_mut()
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> OccupiedEntry<'_, K, V, Tag, U, A> {
    /// The stored key. O(1).
    #[must_use]
    pub fn key(&self) -> &K {
        self.entry.get().0
    }

    /// The value. O(1).
    #[must_use]
    pub fn get(&self) -> &V {
        self.entry.get().1
    }

    /// Calls `change` on the value, and returns what it does. O(1), and O(log n) to repair any metadata.
    ///
    /// ```
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// sales.last_entry().unwrap().update(|amount| *amount = 0);
    /// assert_eq!(sales.fold_range(..), 30);
    /// ```
    #[inline]
    pub fn update<R>(&mut self, change: impl FnOnce(&mut V) -> R) -> R {
        self.entry.change(|_, value| change(value))
    }

    /// Replaces the value, and returns the old one. O(1), and O(log n) to repair any metadata.
    pub fn insert(&mut self, value: V) -> V {
        self.update(|old| mem::replace(old, value))
    }

    /// Takes the entry out, and returns its value. O(log n).
    pub fn remove(self) -> V {
        self.remove_entry().1
    }

    /// Takes the entry out. O(log n).
    pub fn remove_entry(self) -> (K, V) {
        self.entry.remove()
    }
}

impl<'a, K, V, Tag: BranchTag, A: Allocator> OccupiedEntry<'a, K, V, Tag, NoUpdate, A> {
    /// The value, to change. O(1).
    #[inline]
    pub fn get_mut(&mut self) -> &mut V {
        self.entry.get_mut()
    }

    /// The value, to change for as long as the map is borrowed. O(1).
    #[inline]
    #[must_use = "the entry is dropped"]
    pub fn into_mut(self) -> &'a mut V {
        self.entry.into_mut()
    }
}

impl<K: Debug, V: Debug, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Debug
    for Entry<'_, K, V, Tag, C, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let entry: &dyn Debug = match self {
            Self::Vacant(entry) => entry,
            Self::Occupied(entry) => entry,
        };
        f.debug_tuple("Entry").field(entry).finish()
    }
}

impl<K: Debug, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Debug
    for VacantEntry<'_, K, V, Tag, C, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(self.key()).finish()
    }
}

impl<K: Debug, V: Debug, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Debug
    for OccupiedEntry<'_, K, V, Tag, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("OccupiedEntry").field("key", self.key()).field("value", self.get()).finish()
    }
}
