//! The ordered set, and its iterators and cursors.

mod algebra;
mod cursor;
mod cut;
mod merge;
mod probe;
mod query;
mod traits;

use core::borrow::Borrow;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::out_of_memory;
use pbds_core::tags::BTreeTag;
use pbds_core::{InsertError, Natural};

pub use algebra::{Difference, Intersection, SymmetricDifference, Union};
pub use cursor::{Cursor, CursorMut};
pub use cut::ExtractIf;

use super::map::{IntoKeys, Keys, Map};
use crate::engine::select::{BranchTag, KeyOrder, TreeTag};
use crate::policy::update::{NoUpdate, NodeUpdate};

/// Keys of a set, in order. `M` is the set's metadata.
///
/// ```
/// let set = pbds_branch::TreeSet::from([10, 20, 30]);
/// let mut keys = set.iter();
/// assert_eq!((keys.nth(1), keys.len()), (Some(&20), 1));
/// ```
pub type Iter<'a, K, Tag = BTreeTag, M = ()> = Keys<'a, K, (), Tag, M>;
/// The iterator of a set's `range`.
///
/// ```
/// let set = pbds_branch::TreeSet::from([10, 20, 30]);
/// assert_eq!(set.range(15..).len(), 2);
/// ```
pub type Range<'a, K, Tag = BTreeTag, M = ()> = Iter<'a, K, Tag, M>;
/// The keys of a set, moved out in order.
///
/// ```
/// let set = pbds_branch::TreeSet::from([10, 20, 30]);
/// assert!(set.into_iter().rev().eq([30, 20, 10]));
/// ```
pub type IntoIter<K, Tag = BTreeTag, M = (), A = Global> = IntoKeys<K, (), Tag, M, A>;

/// An ordered set with rank, select, split and join, on the structure that `Tag` selects.
///
/// It has the API of std's `BTreeSet`, and the policies and costs of a [`Map`] whose values are `()`.
/// Name it through an alias: `TreeSet`, `RbTreeSet`, `SplayTreeSet`, `OvTreeSet` or `TrieSet`.
///
/// ```
/// use pbds_branch::TreeSet;
///
/// let mut scores = TreeSet::from([70, 95, 40, 88]);
/// assert_eq!(scores.order_of_key(&88), 2);
/// assert_eq!(scores.find_by_order(0), Some(&40));
///
/// let mut best = scores.split_off(&80);
/// assert!(best.iter().eq(&[88, 95]));
/// scores.join(&mut best)?;
/// # Ok::<(), pbds_branch::JoinError>(())
/// ```
#[doc(alias = "ordered_set")]
pub struct Set<
    K,
    Tag: BranchTag = BTreeTag,
    C = Natural,
    U: NodeUpdate<K, ()> = NoUpdate,
    A: Allocator = Global,
    M = <U as NodeUpdate<K, ()>>::Metadata,
> {
    pub(crate) map: Map<K, (), Tag, C, U, A, M>,
}

/// The key of an entry.
pub(crate) fn key_of<K, V>((key, _): (K, V)) -> K {
    key
}

impl<K, Tag: BranchTag> Set<K, Tag, Tag::DefaultOrder> {
    /// An empty set. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self { map: Map::new() }
    }

    /// [`FromIterator::from_iter`] with the default policies, so that the call needs no annotation, as on
    /// std's set. For other policies, use `collect`. O(n log n), and O(n) for sorted input.
    #[allow(clippy::should_implement_trait)]
    pub fn from_iter<I: IntoIterator<Item = K>>(items: I) -> Self
    where
        Tag::DefaultOrder: KeyOrder<K, Tag> + Default,
    {
        items.into_iter().collect()
    }
}

impl<K, Tag: BranchTag, A: Allocator> Set<K, Tag, Tag::DefaultOrder, NoUpdate, A> {
    /// An empty set whose nodes will come from `alloc`. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut set = pbds_branch::TreeSet::new_in(&arena);
    /// set.insert(1);
    /// assert!(arena.allocated_bytes() > 0);
    /// ```
    pub const fn new_in(alloc: A) -> Self {
        Self { map: Map::new_in(alloc) }
    }
}

impl<K, Tag: BranchTag, U: NodeUpdate<K, ()>> Set<K, Tag, Tag::DefaultOrder, U> {
    /// An empty set that keeps the metadata of `update`. O(1).
    ///
    /// ```
    /// use pbds_branch::{TreeSet, tree::NodeUpdate};
    ///
    /// struct Letters;
    /// impl NodeUpdate<&str, ()> for Letters {
    ///     type Metadata = usize;
    ///     fn identity(&self) -> usize { 0 }
    ///     fn of(&self, word: &&str, _: &()) -> usize { word.len() }
    ///     fn combine(&self, left: &usize, right: &usize) -> usize { left + right }
    /// }
    ///
    /// let mut words = TreeSet::with_update(Letters);
    /// words.extend(["ash", "birch", "elm"]);
    /// assert_eq!(words.fold_range("b"..), 8);
    /// ```
    pub const fn with_update(update: U) -> Self {
        Self { map: Map::with_update(update) }
    }
}

impl<K, Tag: TreeTag, C> Set<K, Tag, C> {
    /// An empty tree, ordered by `cmp`. O(1).
    ///
    /// ```
    /// use pbds_branch::{Natural, Reversed, TreeSet};
    ///
    /// let mut best_first = TreeSet::with_cmp(Reversed(Natural));
    /// best_first.extend([70, 95, 40]);
    /// assert_eq!(best_first.order_of_key(&95), 0);
    /// ```
    pub const fn with_cmp(cmp: C) -> Self {
        Self { map: Map::with_cmp(cmp) }
    }
}

impl<K, Tag: TreeTag, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// The comparator. O(1).
    ///
    /// ```
    /// let set = pbds_branch::TreeSet::<u8, _>::with_cmp(|a: &u8, b: &u8| b.cmp(a));
    /// assert!(set.cmp_fn()(&2, &1).is_lt());
    /// ```
    #[doc(alias = "get_cmp_fn")]
    pub fn cmp_fn(&self) -> &C {
        self.map.cmp_fn()
    }
}

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// An empty set with the given order policy, node update and allocator. O(1).
    ///
    /// ```
    /// use pbds_branch::{Natural, Reversed, TreeSet, allocator::Global, tree::NoUpdate};
    ///
    /// let mut set = TreeSet::with_policies(Reversed(Natural), NoUpdate, Global);
    /// set.extend([1, 2]);
    /// assert_eq!(set.first(), Some(&2));
    /// ```
    pub const fn with_policies(order: C, update: U, alloc: A) -> Self {
        Self { map: Map::with_policies(order, update, alloc) }
    }

    /// The node update. O(1).
    ///
    /// ```
    /// assert_eq!(pbds_branch::TreeSet::<u8>::new().node_update(), &pbds_branch::tree::NoUpdate);
    /// ```
    pub fn node_update(&self) -> &U {
        self.map.node_update()
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut set = pbds_branch::TreeSet::new_in(&arena);
    /// set.insert(1);
    /// assert!(core::ptr::eq(*set.allocator(), &arena));
    /// ```
    pub fn allocator(&self) -> &A {
        self.map.allocator()
    }

    /// The number of keys. O(1), after a split too.
    #[doc(alias = "size")]
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.map.len()
    }

    /// Whether there is no key. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.map.is_empty()
    }

    /// Drops every key, and frees the memory. O(n).
    pub fn clear(&mut self) {
        self.map.clear();
    }

    /// Adds `key`, and returns whether it was new. An old key stays. O(log n).
    #[inline]
    pub fn insert(&mut self, key: K) -> bool
    where
        C: KeyOrder<K, Tag>,
    {
        let Map { store, order } = &mut self.map;
        let Err(gap) = store.spot(order, &key) else { return false };
        gap.insert(order, key, ());
        true
    }

    /// [`insert`](Self::insert), which survives an allocator that refuses. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeSet::new();
    /// assert_eq!((set.checked_insert(7)?, set.checked_insert(7)?), (true, false));
    /// # Ok::<(), pbds_branch::ContainerError>(())
    /// ```
    ///
    /// # Errors
    /// If the allocator refuses. The error holds the key, and the set is as it was.
    pub fn checked_insert(&mut self, key: K) -> Result<bool, InsertError<K>>
    where
        C: KeyOrder<K, Tag>,
    {
        let (len, Map { store, order }) = (self.len(), &mut self.map);
        let Err(gap) = store.spot(order, &key) else { return Ok(false) };
        gap.checked_insert(order, key, ()).map(|()| true).map_err(|(key, ())| out_of_memory(key, len))
    }

    /// Adds `key`, and returns the equal key that it replaces. O(log n).
    pub fn replace(&mut self, key: K) -> Option<K>
    where
        C: KeyOrder<K, Tag>,
    {
        let Map { store, order } = &mut self.map;
        match store.spot(order, &key) {
            Ok(mut entry) => Some(entry.replace_key(key)),
            Err(gap) => {
                gap.insert(order, key, ());
                None
            }
        }
    }

    /// Takes `key` out, and returns whether it was present. O(log n).
    #[doc(alias = "erase")]
    #[inline]
    pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.take(key).is_some()
    }

    /// Takes `key` out, and returns the stored key. O(log n).
    #[inline]
    pub fn take<Q: ?Sized>(&mut self, key: &Q) -> Option<K>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.map.remove_entry(key).map(key_of)
    }

    /// Takes out the key at position `order`, from 0; `None` past the end. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert_eq!((set.remove_by_order(1), set.remove_by_order(2)), (Some(20), None));
    /// ```
    pub fn remove_by_order(&mut self, order: usize) -> Option<K> {
        self.map.remove_by_order(order).map(key_of)
    }

    /// Takes out the least key. O(log n).
    pub fn pop_first(&mut self) -> Option<K> {
        self.map.pop_first().map(key_of)
    }

    /// Takes out the greatest key. O(log n).
    pub fn pop_last(&mut self) -> Option<K> {
        self.map.pop_last().map(key_of)
    }
}
