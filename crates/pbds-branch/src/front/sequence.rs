//! The sequence that lends its values: the ordered B-tree with no keys, addressed by rank.

mod traits;

use core::ops::RangeBounds;

use pbds_core::Natural;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::map::{IntoValues, Map, Values, ValuesMut};
use super::position::{check_insertion, clamped};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::Occupied;

/// The values of a [`Sequence`], in order. `M` is its metadata.
///
/// ```
/// let list = pbds_branch::Sequence::from([7, 8]);
/// let values: pbds_branch::sequence::Iter<u8> = list.iter();
/// assert!(values.rev().eq(&[8, 7]));
/// ```
pub type Iter<'a, T, M = ()> = Values<'a, (), T, BTreeTag, M>;
/// The values of a [`Sequence`], in order, to change.
///
/// ```
/// let mut list = pbds_branch::Sequence::from([7, 8]);
/// let values: pbds_branch::sequence::IterMut<u8> = list.iter_mut();
/// values.for_each(|value| *value += 1);
/// assert_eq!(list[1], 9);
/// ```
pub type IterMut<'a, T> = ValuesMut<'a, (), T>;
/// The values of a [`Sequence`], moved out in order.
///
/// ```
/// let values: pbds_branch::sequence::IntoIter<u8> = pbds_branch::Sequence::from([7, 8]).into_iter();
/// assert!(values.eq([7, 8]));
/// ```
pub type IntoIter<T, M = (), A = Global> = IntoValues<(), T, BTreeTag, M, A>;

/// A list that is read, edited, cut and glued at any position in O(log n): a `Vec` for work in the middle.
///
/// ```
/// let mut playlist = pbds_branch::Sequence::from(["intro", "verse", "outro"]);
/// playlist.insert(2, "chorus");
/// let mut middle = playlist.remove_range(1..3);
/// playlist.append(&mut middle);
/// assert!(playlist.iter().eq(&["intro", "outro", "verse", "chorus"]));
/// assert_eq!(playlist[2], "verse");
/// ```
///
/// With a [`NodeUpdate`] as `U` it also folds any range in O(log n), and values change through
/// [`update`](Self::update). To change or reverse a whole range at once, take a
/// [`LazySequence`](crate::LazySequence). `M` is the metadata of `U`: leave it at its default.
///
/// A range that passes the end is clamped, and an inverted one is empty.
#[doc(alias = "rope")]
pub struct Sequence<
    T,
    U: NodeUpdate<(), T> = NoUpdate,
    A: Allocator = Global,
    M = <U as NodeUpdate<(), T>>::Metadata,
> {
    /// Never searched by key.
    pub(crate) tree: Map<(), T, BTreeTag, Natural, U, A, M>,
}

impl<T> Sequence<T> {
    /// An empty sequence. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self::new_in(Global)
    }
}

impl<T, U: NodeUpdate<(), T>> Sequence<T, U> {
    /// An empty sequence that keeps the folds of `update`. It does not allocate.
    ///
    /// ```
    /// let mut lengths = pbds_branch::Sequence::with_update(pbds_branch::tree::Sum);
    /// lengths.extend([12, 80, 7]);
    /// assert_eq!(lengths.fold_range(..2), 92);
    /// ```
    pub const fn with_update(update: U) -> Self {
        Self::with_policies(update, Global)
    }
}

impl<T, A: Allocator> Sequence<T, NoUpdate, A> {
    /// An empty sequence whose nodes will come from `alloc`. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// pbds_branch::Sequence::new_in(&arena).push_back(7);
    /// assert!(arena.allocated_bytes() > 0);
    /// ```
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(NoUpdate, alloc)
    }

    /// The value at `index`, to change, or `None` past the end. O(log n).
    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.tree.store.occupied_at(index).map(Occupied::into_mut)
    }

    /// Every value, in order, to change. Costs as [`iter`](Self::iter).
    #[inline]
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        self.tree.values_mut()
    }
}

impl<T, U: NodeUpdate<(), T>, A: Allocator> Sequence<T, U, A> {
    /// An empty sequence with both of its policies. O(1).
    ///
    /// ```
    /// # use pbds_branch::{Sequence, allocator::Global, tree::Min};
    /// assert_eq!(Sequence::<u32, _>::with_policies(Min, Global).fold_range(..), None);
    /// ```
    pub const fn with_policies(update: U, alloc: A) -> Self {
        Self { tree: Map::with_policies(Natural, update, alloc) }
    }

    /// The node update. O(1).
    ///
    /// ```
    /// # use pbds_branch::{Sequence, tree::Sum};
    /// assert_eq!(*Sequence::<u32, _>::with_update(Sum).node_update(), Sum);
    /// ```
    pub fn node_update(&self) -> &U {
        self.tree.node_update()
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// assert!(std::ptr::eq(*pbds_branch::Sequence::<u32, _, _>::new_in(&arena).allocator(), &arena));
    /// ```
    pub fn allocator(&self) -> &A {
        self.tree.allocator()
    }

    /// The number of values. O(1).
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// Whether there is no value. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.tree.is_empty()
    }

    /// Drops every value. O(n).
    pub fn clear(&mut self) {
        self.tree.clear();
    }

    /// The value at `index`, or `None` past the end. O(log n).
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.tree.find_by_order(index).map(|((), value)| value)
    }

    /// The first value. O(log n).
    #[must_use]
    pub fn front(&self) -> Option<&T> {
        self.tree.first_key_value().map(|((), value)| value)
    }

    /// The last value. O(log n).
    #[must_use]
    pub fn back(&self) -> Option<&T> {
        self.tree.last_key_value().map(|((), value)| value)
    }

    /// Every value, in order. O(log n) to start or to skip, and O(1) a step, amortised.
    #[inline]
    pub fn iter(&self) -> Iter<'_, T, U::Metadata> {
        self.tree.values()
    }

    /// The values in `range`. Costs as [`iter`](Self::iter).
    ///
    /// ```
    /// let numbers: pbds_branch::Sequence<u32> = (0..100).collect();
    /// assert!(numbers.range(97..500).rev().eq(&[99, 98, 97]));
    /// ```
    #[inline]
    pub fn range(&self, range: impl RangeBounds<usize>) -> Iter<'_, T, U::Metadata> {
        Values { inner: self.tree.range_by_order(range).inner }
    }

    /// The number of first values that `pred` accepts. Once it refuses a value, it must refuse all that follow.
    /// O(log n).
    ///
    /// ```
    /// let mut sorted = pbds_branch::Sequence::from([1, 4, 9]);
    /// sorted.insert(sorted.partition_point(|&value| value < 5), 5);
    /// assert!(sorted.iter().eq(&[1, 4, 5, 9]));
    /// ```
    pub fn partition_point(&self, pred: impl FnMut(&T) -> bool) -> usize {
        self.tree.store.engine().partition_values(pred)
    }

    /// The fold of the values in `range`, in their order; the identity if there is none. O(log n).
    ///
    /// ```
    /// let prices: pbds_branch::Sequence<u32, pbds_branch::tree::Min> = [7, 3, 9, 5].into_iter().collect();
    /// assert_eq!((prices.fold_range(2..), prices.fold_range(9..)), (Some(5), None));
    /// ```
    #[inline]
    pub fn fold_range(&self, range: impl RangeBounds<usize>) -> U::Metadata {
        self.tree.fold_range_by_order(range)
    }

    /// The length of the longest prefix whose fold `accept` accepts. Once it refuses a prefix, it must refuse
    /// every longer one. O(log n).
    ///
    /// ```
    /// let lengths: pbds_branch::Sequence<u32, pbds_branch::tree::Sum> = [12, 80, 7].into_iter().collect();
    /// // The line that holds byte 50.
    /// assert_eq!(lengths.fold_partition_point(|&bytes| bytes <= 50), 1);
    /// ```
    pub fn fold_partition_point(&self, accept: impl FnMut(&U::Metadata) -> bool) -> usize {
        self.tree.fold_partition_point(accept)
    }

    /// Puts `value` at `index`, and moves those after it up by one. O(log n).
    ///
    /// # Panics
    /// If `index` is greater than the length.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, index: usize, value: T) {
        check_insertion(index, self.len());
        self.tree.store.insert_at(index, (), value);
    }

    /// Takes out the value at `index`, or gives `None` past the end. O(log n).
    #[inline]
    pub fn remove(&mut self, index: usize) -> Option<T> {
        self.tree.remove_by_order(index).map(|((), value)| value)
    }

    /// Adds `value` at the end. O(log n).
    #[inline]
    pub fn push_back(&mut self, value: T) {
        self.insert(self.len(), value);
    }

    /// Adds `value` at the start. O(log n).
    #[inline]
    pub fn push_front(&mut self, value: T) {
        self.insert(0, value);
    }

    /// Takes out the last value. O(log n).
    #[inline]
    pub fn pop_back(&mut self) -> Option<T> {
        self.tree.pop_last().map(|((), value)| value)
    }

    /// Takes out the first value. O(log n).
    #[inline]
    pub fn pop_front(&mut self) -> Option<T> {
        self.tree.pop_first().map(|((), value)| value)
    }

    /// Calls `change` on the value at `index`, repairs the folds, and returns what it does, or `None` past the
    /// end. O(log n).
    ///
    /// ```
    /// let mut numbers: pbds_branch::Sequence<u32, pbds_branch::tree::Sum> = (1..=3).collect();
    /// assert_eq!(numbers.update(1, |value| std::mem::replace(value, 20)), Some(2));
    /// assert_eq!(numbers.fold_range(..), 24);
    /// ```
    #[inline]
    pub fn update<R>(&mut self, index: usize, change: impl FnOnce(&mut T) -> R) -> Option<R> {
        Some(self.tree.store.occupied_at(index)?.change(|_, value| change(value)))
    }

    /// Asks `keep` once about each value, in order, and then drops those that it refused. O(n).
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        self.tree.erase_if(|(), value| !keep(value));
    }

    /// Moves all of `other` in at the end. The two node updates must agree.
    ///
    /// O(log n) if the allocator is zero-sized. Otherwise the values move one by one.
    pub fn append(&mut self, other: &mut Self) {
        self.tree.store.concat(&Natural, &mut other.tree.store, true);
    }
}

impl<T, U: NodeUpdate<(), T> + Clone, A: Allocator + Clone> Sequence<T, U, A> {
    /// Takes out the values from `index` on, which is clamped. Costs as [`append`](Self::append).
    #[must_use = "use `remove_range` to drop the values"]
    pub fn split_off(&mut self, index: usize) -> Self {
        Self { tree: self.tree.split_at(index) }
    }

    /// Cuts the values in `range` out. Costs as [`append`](Self::append).
    ///
    /// ```
    /// let mut numbers: pbds_branch::Sequence<u32> = (0..6).collect();
    /// assert!(numbers.remove_range(1..4).into_iter().eq([1, 2, 3]));
    /// assert!(numbers.into_iter().eq([0, 4, 5]));
    /// ```
    pub fn remove_range(&mut self, range: impl RangeBounds<usize>) -> Self {
        let (from, to) = clamped(&range, self.len());
        Self { tree: Map { store: self.tree.store.cut_out(&Natural, from, to).into(), order: Natural } }
    }
}
