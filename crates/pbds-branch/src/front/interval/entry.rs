//! The entry API of an [`IntervalMap`].

use core::fmt::{self, Debug, Formatter};
use core::mem;
use core::ops::Range;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::entry_methods;
use pbds_core::tags::BTreeTag;

use super::map::{ByStart, IntervalMap, Reach};
use crate::store::{Occupied, Vacant};

/// The place of an interval in an [`IntervalMap`].
///
/// ```
/// let mut guests = pbds_branch::IntervalMap::new();
/// for _ in 0..3 {
///     guests.entry(9..12).and_modify(|count| *count += 1).or_insert(1);
/// }
/// assert_eq!(guests[&(9..12)], 3);
/// ```
pub enum Entry<'a, K: Ord + Clone, V, A: Allocator = Global> {
    /// The interval is absent.
    Vacant(VacantEntry<'a, K, V, A>),
    /// The interval is present.
    Occupied(OccupiedEntry<'a, K, V, A>),
}

/// The place of an absent interval.
///
/// ```
/// # use pbds_branch::{IntervalMap, tree::interval::Entry};
/// let mut rooms = IntervalMap::new();
/// let Entry::Vacant(entry) = rooms.entry(9..12) else { unreachable!() };
/// assert_eq!(entry.insert("lecture"), &"lecture");
/// ```
pub struct VacantEntry<'a, K: Ord + Clone, V, A: Allocator = Global> {
    gap: Vacant<'a, Range<K>, V, BTreeTag, Reach, A>,
    interval: Range<K>,
}

/// An entry of an [`IntervalMap`].
///
/// ```
/// # use pbds_branch::{IntervalMap, tree::interval::Entry};
/// let mut rooms = IntervalMap::from([(9..12, "lecture")]);
/// let Entry::Occupied(entry) = rooms.entry(9..12) else { unreachable!() };
/// assert_eq!(entry.remove_entry(), (9..12, "lecture"));
/// ```
pub struct OccupiedEntry<'a, K: Ord + Clone, V, A: Allocator = Global> {
    entry: Occupied<'a, Range<K>, V, BTreeTag, Reach, A>,
}

impl<K: Ord + Clone, V, A: Allocator> IntervalMap<K, V, A> {
    /// The place of the very same interval, present or not. O(log n).
    ///
    /// ```
    /// let mut guests = pbds_branch::IntervalMap::<u32, u32>::new();
    /// *guests.entry(9..12).or_default() += 2;
    /// assert_eq!(guests.get(&(9..12)), Some(&2));
    /// ```
    pub fn entry(&mut self, interval: Range<K>) -> Entry<'_, K, V, A> {
        match self.tree.store.spot(&ByStart, &interval) {
            Ok(entry) => Entry::Occupied(OccupiedEntry { entry }),
            Err(gap) => Entry::Vacant(VacantEntry { gap, interval }),
        }
    }
}

impl<'a, K: Ord + Clone, V, A: Allocator> Entry<'a, K, V, A> {
    entry_methods!('a, Range<K>, V);

    /// The stored interval, or else the one that was asked for. O(1).
    pub fn key(&self) -> &Range<K> {
        match self {
            Self::Vacant(entry) => entry.key(),
            Self::Occupied(entry) => entry.key(),
        }
    }
}

impl<'a, K: Ord + Clone, V, A: Allocator> VacantEntry<'a, K, V, A> {
    /// The interval that was asked for. O(1).
    pub fn key(&self) -> &Range<K> {
        &self.interval
    }

    /// Gives the interval back. O(1).
    pub fn into_key(self) -> Range<K> {
        self.interval
    }

    /// Inserts the interval with `value`, and returns the value in its place. O(log n).
    pub fn insert(self, value: V) -> &'a mut V {
        self.gap.insert(&ByStart, self.interval, value).into_lent()
    }
}

impl<'a, K: Ord + Clone, V, A: Allocator> OccupiedEntry<'a, K, V, A> {
    /// The stored interval. O(1).
    #[must_use]
    pub fn key(&self) -> &Range<K> {
        self.entry.get().0
    }

    /// The value. O(1).
    #[must_use]
    pub fn get(&self) -> &V {
        self.entry.get().1
    }

    /// The value, to change. O(1).
    pub fn get_mut(&mut self) -> &mut V {
        self.entry.lend()
    }

    /// The value, to change for as long as the map is borrowed. O(1).
    #[must_use = "the entry is dropped"]
    pub fn into_mut(self) -> &'a mut V {
        self.entry.into_lent()
    }

    /// Replaces the value, and returns the old one. O(1).
    pub fn insert(&mut self, value: V) -> V {
        mem::replace(self.get_mut(), value)
    }

    /// Takes the entry out, and returns its value. O(log n).
    pub fn remove(self) -> V {
        self.remove_entry().1
    }

    /// Takes the entry out. O(log n).
    pub fn remove_entry(self) -> (Range<K>, V) {
        self.entry.remove()
    }
}

impl<K: Ord + Clone + Debug, V: Debug, A: Allocator> Debug for Entry<'_, K, V, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vacant(entry) => entry.fmt(f),
            Self::Occupied(entry) => entry.fmt(f),
        }
    }
}

impl<K: Ord + Clone + Debug, V, A: Allocator> Debug for VacantEntry<'_, K, V, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(self.key()).finish()
    }
}

impl<K: Ord + Clone + Debug, V: Debug, A: Allocator> Debug for OccupiedEntry<'_, K, V, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OccupiedEntry").field(self.key()).field(self.get()).finish()
    }
}
