//! The entry API for a borrowed key, which is copied only to be inserted.

use alloc::borrow::ToOwned;
use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};

use pbds_core::Natural;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::entry_methods;
use pbds_core::tags::BTreeTag;

use super::{Map, OccupiedEntry};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::Vacant;

/// The place in a [`Map`] of a key that is borrowed as a `Q`, from [`Map::entry_ref`].
///
/// The methods that return a bare `&mut V` exist only without a node update.
///
/// ```
/// use pbds_branch::{TreeMap, tree::EntryRef};
///
/// let mut owners: TreeMap<String, u32> = TreeMap::new();
/// for user in [1, 2] {
///     match owners.entry_ref("lock") {
///         EntryRef::Vacant(free) => _ = free.insert(user),
///         EntryRef::Occupied(taken) => assert_eq!(taken.get(), &1),
///     }
/// }
/// ```
pub enum EntryRef<
    'a,
    'q,
    K,
    Q: ?Sized,
    V,
    Tag: BranchTag = BTreeTag,
    C = Natural,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
> {
    /// The key is absent.
    Vacant(VacantEntryRef<'a, 'q, K, Q, V, Tag, C, U, A>),
    /// The key is present.
    Occupied(OccupiedEntry<'a, K, V, Tag, U, A>),
}

/// The place of an absent key that is borrowed as a `Q`: one variant of [`EntryRef`].
///
/// ```
/// let mut ids = pbds_branch::TreeMap::<String, usize>::new();
/// if let pbds_branch::tree::EntryRef::Vacant(free) = ids.entry_ref("ada") {
///     let id = free.key().len();
///     assert_eq!(free.insert(id), &3);
/// }
/// assert_eq!(ids["ada"], 3);
/// ```
pub struct VacantEntryRef<
    'a,
    'q,
    K,
    Q: ?Sized,
    V,
    Tag: BranchTag = BTreeTag,
    C = Natural,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
> {
    gap: Vacant<'a, K, V, Tag, U, A>,
    order: &'a C,
    key: &'q Q,
}

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// [`entry`](Self::entry) for a borrowed key, which is copied only if it is inserted. O(log n).
    ///
    /// ```
    /// let mut counts = pbds_branch::TreeMap::<String, u32>::new();
    /// for word in "to be or not to be".split(' ') {
    ///     *counts.entry_ref(word).or_default() += 1;
    /// }
    /// assert_eq!((counts.len(), counts["be"]), (4, 2));
    /// ```
    #[inline]
    pub fn entry_ref<'q, Q>(&mut self, key: &'q Q) -> EntryRef<'_, 'q, K, Q, V, Tag, C, U, A>
    where
        Q: ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        match self.store.spot_of(&self.order, key) {
            Ok(entry) => EntryRef::Occupied(OccupiedEntry { entry }),
            Err(gap) => EntryRef::Vacant(VacantEntryRef { gap, order: &self.order, key }),
        }
    }
}

impl<'a, K, Q: ToOwned<Owned = K> + ?Sized, V, Tag: BranchTag, C: KeyOrder<K, Tag>, A: Allocator>
    EntryRef<'a, '_, K, Q, V, Tag, C, NoUpdate, A>
{
    entry_methods!(@or_insert 'a, Q, V);
}

impl<'a, K, Q: ?Sized, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator>
    EntryRef<'a, '_, K, Q, V, Tag, C, U, A>
{
    /// The stored key, or else the one that was asked for. O(1).
    ///
    /// ```
    /// let mut hits = pbds_branch::TreeMap::from([(String::from("/"), 1)]);
    /// assert_eq!(hits.entry_ref("/help").key(), "/help");
    /// ```
    pub fn key(&self) -> &Q
    where
        K: Borrow<Q>,
    {
        match self {
            Self::Vacant(entry) => entry.key(),
            Self::Occupied(entry) => entry.key().borrow(),
        }
    }

    /// Calls `change` on the value, if there is one. O(1), and O(log n) to repair any metadata.
    ///
    /// ```
    /// let mut hits = pbds_branch::TreeMap::from([(String::from("/"), 1)]);
    /// hits.entry_ref("/").and_modify(|count| *count += 1).or_insert(1);
    /// assert_eq!(hits["/"], 2);
    /// ```
    #[inline]
    pub fn and_modify<F: FnOnce(&mut V)>(mut self, change: F) -> Self {
        if let Self::Occupied(entry) = &mut self {
            entry.update(change);
        }
        self
    }

    /// Stores `value`, in the place of any other, and returns the entry. O(log n).
    ///
    /// ```
    /// let mut hits = pbds_branch::TreeMap::from([(String::from("/"), 1)]);
    /// assert_eq!(hits.entry_ref("/").insert_entry(0).get(), &0);
    /// ```
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, Tag, U, A>
    where
        Q: ToOwned<Owned = K>,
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

impl<'a, 'q, K, Q: ?Sized, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator>
    VacantEntryRef<'a, 'q, K, Q, V, Tag, C, U, A>
{
    /// The key that was asked for. O(1).
    ///
    /// ```
    /// let mut hits = pbds_branch::TreeMap::from([(String::from("/"), 1)]);
    /// let pbds_branch::tree::EntryRef::Vacant(free) = hits.entry_ref("/help") else { panic!() };
    /// assert_eq!(free.key(), "/help");
    /// ```
    pub fn key(&self) -> &'q Q {
        self.key
    }

    /// Inserts a copy of the key with `value`, and returns the entry. O(log n).
    ///
    /// ```
    /// let mut hits = pbds_branch::TreeMap::from([(String::from("/"), 1)]);
    /// let pbds_branch::tree::EntryRef::Vacant(free) = hits.entry_ref("/help") else { panic!() };
    /// assert_eq!(free.insert_entry(1).key(), "/help");
    /// ```
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, Tag, U, A>
    where
        Q: ToOwned<Owned = K>,
        C: KeyOrder<K, Tag>,
    {
        OccupiedEntry { entry: self.gap.insert(self.order, self.key.to_owned(), value) }
    }
}

impl<'a, K, Q: ToOwned<Owned = K> + ?Sized, V, Tag: BranchTag, C: KeyOrder<K, Tag>, A: Allocator>
    VacantEntryRef<'a, '_, K, Q, V, Tag, C, NoUpdate, A>
{
    /// Inserts a copy of the key with `value`, and returns the value in its place. O(log n).
    ///
    /// ```
    /// let mut hits = pbds_branch::TreeMap::from([(String::from("/"), 1)]);
    /// let pbds_branch::tree::EntryRef::Vacant(free) = hits.entry_ref("/help") else { panic!() };
    /// *free.insert(1) += 1;
    /// assert_eq!(hits["/help"], 2);
    /// ```
    #[inline]
    pub fn insert(self, value: V) -> &'a mut V {
        self.insert_entry(value).into_mut()
    }
}

impl<K: Debug, Q: Debug + ?Sized, V: Debug, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Debug
    for EntryRef<'_, '_, K, Q, V, Tag, C, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let entry: &dyn Debug = match self {
            Self::Vacant(entry) => entry,
            Self::Occupied(entry) => entry,
        };
        f.debug_tuple("EntryRef").field(entry).finish()
    }
}

impl<K, Q: Debug + ?Sized, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Debug
    for VacantEntryRef<'_, '_, K, Q, V, Tag, C, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntryRef").field(&self.key).finish()
    }
}
