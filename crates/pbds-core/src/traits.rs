//! What the containers have in common, for code that is generic over them.
//!
//! Every method here but `key_by_order` is also an inherent method of the container, where its cost is
//! documented, so only generic code needs these traits. They are sealed, so that they can gain methods.

use core::fmt::Debug;
use core::hash::Hash;

use crate::internal::Sealed;
use crate::{JoinError, StaleHandle};

/// What stays put while a container changes.
///
/// ```
/// use pbds::traits::{Container, Guarantee};
///
/// fn keeps_addresses<C: Container>() -> bool {
///     C::Invalidation::POINT
/// }
/// assert!(keeps_addresses::<pbds::RbTreeSet<u8>>() && !keeps_addresses::<pbds::TreeSet<u8>>());
/// ```
pub trait Guarantee: Sealed {
    /// An element keeps its address (in a heap: its handle) until it leaves the container.
    const POINT: bool;
    /// [`POINT`](Self::POINT) holds, and the elements keep their relative order.
    const RANGE: bool;
}

/// Any container, and the facts about its structure.
///
/// ```
/// fn describe<C: pbds::traits::Container>(all: &C) -> (usize, bool) {
///     (all.len(), C::ORDER_PRESERVING)
/// }
/// assert_eq!(describe(&pbds::GpHashSet::from([4, 8])), (2, false));
/// ```
#[doc(alias = "container_traits")]
pub trait Container: Sealed {
    /// The [tag](crate::tags) of the structure.
    #[doc(alias = "container_category")]
    type Category;
    /// What stays put while the container changes.
    #[doc(alias = "invalidation_guarantee")]
    type Invalidation: Guarantee;
    /// Whether iteration follows the order of the keys.
    const ORDER_PRESERVING: bool;

    /// The number of elements.
    #[doc(alias = "size")]
    fn len(&self) -> usize;

    /// Whether there is no element.
    #[doc(alias = "empty")]
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Drops every element.
    fn clear(&mut self);
}

/// A container of distinct keys, each with a value.
///
/// ```
/// fn count(tally: &mut impl pbds::traits::MapContainer<Key = char, Value = u32>, key: char) -> u32 {
///     let next = tally.get(&key).map_or(1, |seen| seen + 1);
///     tally.insert(key, next);
///     next
/// }
/// assert_eq!(count(&mut pbds::TreeMap::from([('a', 2)]), 'a'), 3);
/// assert_eq!(count(&mut pbds::ListMap::new(), 'a'), 1);
/// ```
pub trait MapContainer: Container {
    /// The type of the keys.
    type Key;
    /// The type of the values.
    type Value;

    /// Stores `value` under `key`, and returns the value that it replaces. An old key stays.
    fn insert(&mut self, key: Self::Key, value: Self::Value) -> Option<Self::Value>;

    /// The value under `key`.
    fn get(&self, key: &Self::Key) -> Option<&Self::Value>;

    /// Whether `key` is present.
    fn contains_key(&self, key: &Self::Key) -> bool {
        self.get(key).is_some()
    }

    /// What [`get`](Self::get) gives for each key, in order.
    fn get_batch<'a, 'k>(
        &'a self,
        keys: impl IntoIterator<Item = &'k Self::Key>,
    ) -> impl Iterator<Item = Option<&'a Self::Value>>
    where
        Self::Key: 'k,
    {
        keys.into_iter().map(|key| self.get(key))
    }

    /// Takes `key` out, and returns its value.
    #[doc(alias = "erase")]
    fn remove(&mut self, key: &Self::Key) -> Option<Self::Value>;

    /// Asks `pred` once about each entry, drops those that it accepts, and returns how many they were.
    fn erase_if(&mut self, pred: impl FnMut(&Self::Key, &Self::Value) -> bool) -> usize;

    /// Every entry.
    fn iter(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Value)>;
}

/// A container of distinct keys.
///
/// ```
/// fn drop_odd(mut keys: impl pbds::traits::SetContainer<Key = u32>) -> usize {
///     keys.erase_if(|key| key % 2 == 1)
/// }
/// assert_eq!(drop_odd(pbds::CcHashSet::from([1, 2, 3])), 2);
/// ```
pub trait SetContainer: Container {
    /// The type of the keys.
    type Key;

    /// Adds `key`, and returns whether it was new. An old key stays.
    fn insert(&mut self, key: Self::Key) -> bool;

    /// Whether `key` is present.
    fn contains(&self, key: &Self::Key) -> bool;

    /// What [`contains`](Self::contains) gives for each key, in order.
    fn contains_batch<'k>(&self, keys: impl IntoIterator<Item = &'k Self::Key>) -> impl Iterator<Item = bool>
    where
        Self::Key: 'k,
    {
        keys.into_iter().map(|key| self.contains(key))
    }

    /// Takes `key` out, and returns whether it was present.
    #[doc(alias = "erase")]
    fn remove(&mut self, key: &Self::Key) -> bool;

    /// Asks `pred` once about each key, drops those that it accepts, and returns how many they were.
    fn erase_if(&mut self, pred: impl FnMut(&Self::Key) -> bool) -> usize;

    /// Every key.
    fn iter(&self) -> impl ExactSizeIterator<Item = &Self::Key>;
}

/// A tree or a trie: its keys are in order, have ranks, and can be cut apart and glued together.
///
/// ```
/// fn median<B: pbds::traits::BranchContainer>(all: &B) -> Option<&B::Key> {
///     all.key_by_order(all.len() / 2)
/// }
/// assert_eq!(median(&pbds::TrieSet::from(["c", "a", "b"])), Some(&"b"));
/// ```
#[doc(alias = "basic_branch")]
pub trait BranchContainer: Container + Sized {
    /// The type of the keys.
    type Key;

    /// How many keys are smaller than `key`, which need not be present.
    fn order_of_key(&self, key: &Self::Key) -> usize;

    /// What [`order_of_key`](Self::order_of_key) gives for each key, in order.
    fn order_of_key_batch<'k>(
        &self,
        keys: impl IntoIterator<Item = &'k Self::Key>,
    ) -> impl Iterator<Item = usize>
    where
        Self::Key: 'k,
    {
        keys.into_iter().map(|key| self.order_of_key(key))
    }

    /// The key at position `order`, from 0: the key of what `find_by_order` gives.
    fn key_by_order(&self, order: usize) -> Option<&Self::Key>;

    /// Takes out the keys that are at least `key`.
    #[must_use = "the keys that were split off are dropped"]
    fn split_off(&mut self, key: &Self::Key) -> Self;

    /// Takes out the keys that are greater than `key`.
    #[doc(alias = "split")]
    #[must_use = "the keys that were split off are dropped"]
    fn split_after(&mut self, key: &Self::Key) -> Self;

    /// Takes out the keys from position `order` on. A position past the end takes none.
    #[must_use = "the keys that were split off are dropped"]
    fn split_at(&mut self, order: usize) -> Self;

    /// Moves in all of `other`, whose keys lie wholly above or wholly below these.
    ///
    /// # Errors
    /// If the two key ranges overlap. Neither side changes.
    fn join(&mut self, other: &mut Self) -> Result<(), JoinError>;
}

/// A search tree, ordered by a comparator.
///
/// ```
/// use pbds::{Compare, Natural, Reversed, TreeSet, traits::TreeContainer};
///
/// fn descends(tree: &impl TreeContainer<CmpFn: Compare<u8>>) -> bool {
///     tree.cmp_fn().less(&1, &0)
/// }
/// assert!(descends(&TreeSet::<u8, _>::with_cmp(Reversed(Natural))));
/// ```
pub trait TreeContainer: BranchContainer {
    /// The type of the comparator.
    type CmpFn;

    /// The comparator.
    #[doc(alias = "get_cmp_fn")]
    fn cmp_fn(&self) -> &Self::CmpFn;
}

/// A hash table.
///
/// ```
/// fn load(table: &impl pbds::traits::HashContainer) -> f64 {
///     table.len() as f64 / table.slot_count() as f64
/// }
/// assert!(load(&pbds::GpHashSet::from([1, 2, 3])) < 1.0);
/// ```
#[doc(alias = "basic_hash_table")]
pub trait HashContainer: Container {
    /// The type of the hash function.
    type HashFn;
    /// The type of the key equality.
    type EqFn;

    /// The hash function.
    #[doc(alias = "get_hash_fn")]
    fn hash_fn(&self) -> &Self::HashFn;

    /// The key equality.
    #[doc(alias = "get_eq_fn")]
    fn eq_fn(&self) -> &Self::EqFn;

    /// The number of slots, used or not.
    #[doc(alias = "get_actual_size")]
    fn slot_count(&self) -> usize;
}

/// A priority queue, with the greatest element on top.
///
/// ```
/// fn hurry(mut jobs: impl pbds::traits::HeapContainer<Item = u32>) -> Option<u32> {
///     let job = jobs.push_with_handle(1);
///     jobs.modify(job, 9).ok()?;
///     jobs.pop()
/// }
/// assert_eq!(hurry(pbds::PairingHeap::from([5])), Some(9));
/// ```
pub trait HeapContainer: Container + Sized {
    /// The type of the elements.
    type Item;
    /// What names an element for as long as it is in a heap.
    #[doc(alias = "point_iterator")]
    type Handle: Copy + Eq + Hash + Debug + Send + Sync + 'static;

    /// Adds `item`.
    fn push(&mut self, item: Self::Item);

    /// Adds `item`, and returns a handle to it.
    fn push_with_handle(&mut self, item: Self::Item) -> Self::Handle;

    /// The greatest element.
    #[doc(alias = "top")]
    fn peek(&self) -> Option<&Self::Item>;

    /// Takes the greatest element out.
    fn pop(&mut self) -> Option<Self::Item>;

    /// The element that `handle` names, if it is in this heap.
    fn get(&self, handle: Self::Handle) -> Option<&Self::Item>;

    /// Puts `item` in the place of the element that `handle` names, and returns that element.
    ///
    /// # Errors
    /// If the element is not in this heap. The error hands `item` back.
    fn modify(
        &mut self,
        handle: Self::Handle,
        item: Self::Item,
    ) -> Result<Self::Item, StaleHandle<Self::Item>>;

    /// Takes out the element that `handle` names, if it is in this heap.
    #[doc(alias = "erase")]
    fn remove(&mut self, handle: Self::Handle) -> Option<Self::Item>;

    /// Moves in all of `other`. Handles follow their elements.
    fn join(&mut self, other: &mut Self);

    /// Takes out the elements that `pred` accepts. Handles follow their elements.
    #[doc(alias = "split")]
    #[must_use = "use `erase_if` to drop the elements"]
    fn split_by(&mut self, pred: impl FnMut(&Self::Item) -> bool) -> Self;

    /// Asks `pred` once about each element, drops those that it accepts, and returns how many they were.
    fn erase_if(&mut self, pred: impl FnMut(&Self::Item) -> bool) -> usize;

    /// Every element, in no particular order.
    fn iter(&self) -> impl ExactSizeIterator<Item = &Self::Item>;
}
