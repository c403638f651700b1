//! The sequence whose ranges can be changed and reversed.

pub mod iter;
mod traits;

use core::ops::RangeBounds;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::can_adopt_nodes;

use super::position::{check_insertion, clamped};
use crate::engine::lazy::LazyTree;
use crate::policy::range_update::RangeUpdate;
use crate::store::lazy::LazyStore;
use iter::{LazyIntoIter, LazyIter};

/// A list that can be edited, cut and glued anywhere, and folded, changed or reversed over a range, each in
/// O(log n): the job of an implicit treap, or of a lazy segment tree that can change its length.
///
/// ```
/// use pbds_branch::{LazySequence, sequence::Change, tree::Sum};
///
/// let mut numbers: LazySequence<i64, Sum> = (1..=6).collect();
/// numbers.update_range(..3, Change::Add(10));
/// numbers.reverse_range(1..5);
/// numbers.insert(2, 0);
/// assert!(numbers.iter().eq([11, 5, 0, 4, 13, 12, 6]));
/// assert_eq!(numbers.fold_range(3..), 35);
/// ```
///
/// The policy `U` says what is folded and how a range can change: [`Sum`], [`Min`] or [`Max`] with
/// [`Change`], [`NoUpdate`] for reversals alone, or a [`RangeUpdate`] of your own. A change waits high in the
/// tree until an edit passes it, so reads give copies, where a [`Sequence`] lends references.
///
/// A range that passes the end is clamped, and an inverted one is empty.
///
/// [`Sum`]: crate::tree::Sum
/// [`Min`]: crate::tree::Min
/// [`Max`]: crate::tree::Max
/// [`NoUpdate`]: crate::tree::NoUpdate
/// [`Change`]: crate::sequence::Change
/// [`Sequence`]: crate::Sequence
#[doc(alias = "treap", alias = "segment_tree")]
pub struct LazySequence<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone = Global> {
    pub(crate) store: LazyStore<T, U, A>,
    update: U,
}

impl<T: Clone, U: RangeUpdate<T>> LazySequence<T, U> {
    /// An empty sequence with the default value of its policy. It does not allocate.
    #[must_use]
    pub fn new() -> Self
    where
        U: Default,
    {
        Self::new_in(Global)
    }

    /// An empty sequence with the policy `update`. It does not allocate.
    ///
    /// ```
    /// let mut peaks = pbds_branch::LazySequence::with_update(pbds_branch::tree::Max);
    /// peaks.extend([3, 9, 4]);
    /// assert_eq!(peaks.fold_range(..), Some(9));
    /// ```
    pub const fn with_update(update: U) -> Self {
        Self::with_policies(update, Global)
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> LazySequence<T, U, A> {
    /// An empty sequence whose nodes will come from `alloc`. O(1).
    ///
    /// ```
    /// # use pbds_branch::{LazySequence, tree::Sum};
    /// let arena = bumpalo::Bump::new();
    /// let mut numbers = LazySequence::<u32, Sum, _>::new_in(&arena);
    /// numbers.push_back(7);
    /// assert!(numbers.allocator().allocated_bytes() > 0);
    /// ```
    pub fn new_in(alloc: A) -> Self
    where
        U: Default,
    {
        Self::with_policies(U::default(), alloc)
    }

    /// An empty sequence with both of its policies. O(1).
    ///
    /// ```
    /// # use pbds_branch::{LazySequence, allocator::Global, tree::Min};
    /// let numbers = LazySequence::<u32, _>::with_policies(Min, Global);
    /// assert_eq!(*numbers.node_update(), Min);
    /// ```
    pub const fn with_policies(update: U, alloc: A) -> Self {
        Self { store: LazyStore::new(alloc), update }
    }

    /// The range update, as given to [`with_policies`](Self::with_policies). O(1).
    ///
    /// ```
    /// # use pbds_branch::{LazySequence, tree::Sum};
    /// assert_eq!(*LazySequence::<u32, Sum>::new().node_update(), Sum);
    /// ```
    pub fn node_update(&self) -> &U {
        &self.update
    }

    /// The allocator, as given to [`new_in`](Self::new_in). O(1).
    ///
    /// ```
    /// # use pbds_branch::{LazySequence, tree::Sum};
    /// let arena = bumpalo::Bump::new();
    /// assert!(std::ptr::eq(*LazySequence::<u32, Sum, _>::new_in(&arena).allocator(), &arena));
    /// ```
    pub fn allocator(&self) -> &A {
        self.store.allocator()
    }

    /// The number of values. O(1).
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.store.get().map_or(0, LazyTree::len)
    }

    /// Whether there is no value. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Drops every value, and frees all memory. O(n).
    pub fn clear(&mut self) {
        self.store.take();
    }

    /// A copy of the value at `index`, or `None` past the end. O(log n).
    ///
    /// ```
    /// let numbers = pbds_branch::LazySequence::<u32, pbds_branch::tree::Sum>::from([4, 5]);
    /// assert_eq!((numbers.get(1), numbers.get(2)), (Some(5), None));
    /// ```
    #[must_use]
    pub fn get(&self, index: usize) -> Option<T> {
        self.range(index..).next()
    }

    /// Copies of all the values, in order. Costs as [`range`](Self::range).
    pub fn iter(&self) -> LazyIter<'_, T, U, A> {
        self.range(..)
    }

    /// Copies of the values in `range`. O(log n) to start, to skip and to reach the next leaf, which holds
    /// dozens of values, and O(1) a step within it.
    ///
    /// ```
    /// let numbers: pbds_branch::LazySequence<u32, pbds_branch::tree::Sum> = (0..100).collect();
    /// assert!(numbers.range(97..500).rev().eq([99, 98, 97]));
    /// ```
    pub fn range(&self, range: impl RangeBounds<usize>) -> LazyIter<'_, T, U, A> {
        LazyIter::new(self.store.get(), &self.update, clamped(&range, self.len()))
    }

    /// The fold of the values in `range`, in their order; the identity if there is none. O(log n).
    ///
    /// ```
    /// let prices = pbds_branch::LazySequence::<u32, pbds_branch::tree::Min>::from([7, 3, 9, 5]);
    /// assert_eq!((prices.fold_range(2..), prices.fold_range(9..)), (Some(5), None));
    /// ```
    #[inline]
    pub fn fold_range(&self, range: impl RangeBounds<usize>) -> U::Metadata {
        let (from, to) = clamped(&range, self.len());
        self.store.get().map_or_else(|| self.update.identity(), |tree| tree.fold(&self.update, from, to))
    }

    /// The length of the longest prefix whose fold `accept` accepts. Once it refuses a prefix, it must refuse
    /// every longer one. O(log n).
    ///
    /// ```
    /// let load = pbds_branch::LazySequence::<u32, pbds_branch::tree::Max>::from([2, 4, 9, 1]);
    /// // The first position whose load is over 5.
    /// assert_eq!(load.fold_partition_point(|&peak| peak <= Some(5)), 2);
    /// ```
    pub fn fold_partition_point(&self, accept: impl FnMut(&U::Metadata) -> bool) -> usize {
        self.store.get().map_or(0, |tree| tree.partition_point(&self.update, accept))
    }

    /// Puts `value` at `index`, and moves those after it up by one. O(log n).
    ///
    /// # Panics
    /// If `index` is greater than the length.
    #[track_caller]
    pub fn insert(&mut self, index: usize, value: T) {
        check_insertion(index, self.len());
        let tree = self.store.get_or_new();
        tree.edit(&self.update, index, tree.len_with(1), |leaf, at| leaf.insert(at, value));
    }

    /// Takes out the value at `index`, or gives `None` past the end. O(log n).
    pub fn remove(&mut self, index: usize) -> Option<T> {
        let len = Some(self.len()).filter(|&len| index < len)?;
        self.store.get_or_new().edit(&self.update, index, len - 1, |leaf, at| leaf.remove(at))
    }

    /// Adds `value` at the end. O(log n).
    pub fn push_back(&mut self, value: T) {
        self.insert(self.len(), value);
    }

    /// Adds `value` at the start. O(log n).
    pub fn push_front(&mut self, value: T) {
        self.insert(0, value);
    }

    /// Takes out the last value. O(log n).
    pub fn pop_back(&mut self) -> Option<T> {
        self.remove(self.len().checked_sub(1)?)
    }

    /// Takes out the first value. O(log n).
    pub fn pop_front(&mut self) -> Option<T> {
        self.remove(0)
    }

    /// Calls `change` on the value at `index`, and returns what it does, or `None` past the end. O(log n).
    ///
    /// If `change` panics, every value stays and the folds stay right, but take O(n) until the next change.
    ///
    /// ```
    /// let mut numbers = pbds_branch::LazySequence::<u32, pbds_branch::tree::Sum>::from([1, 2, 3]);
    /// assert_eq!(numbers.update(1, |value| std::mem::replace(value, 20)), Some(2));
    /// assert_eq!(numbers.fold_range(..), 24);
    /// ```
    pub fn update<R>(&mut self, index: usize, change: impl FnOnce(&mut T) -> R) -> Option<R> {
        let len = Some(self.len()).filter(|&len| index < len)?;
        self.store.get_or_new().edit(&self.update, index, len, |leaf, at| change(&mut leaf[at]))
    }

    /// Applies `change` to every value in `range`. O(log n).
    ///
    /// ```
    /// use pbds_branch::{LazySequence, sequence::Change, tree::Sum};
    ///
    /// let mut numbers: LazySequence<u64, Sum> = std::iter::repeat_n(1, 1000).collect();
    /// numbers.update_range(100..600, Change::Set(3));
    /// assert_eq!((numbers.get(599), numbers.fold_range(..)), (Some(3), 2000));
    /// ```
    #[inline]
    pub fn update_range(&mut self, range: impl RangeBounds<usize>, change: U::Change) {
        let (from, to) = clamped(&range, self.len());
        if from < to {
            self.store.get_or_new().update_range(&self.update, from, to, &change);
        }
    }

    /// Reverses the order of the values in `range`. O(log n).
    ///
    /// ```
    /// let mut letters: pbds_branch::LazySequence<char, pbds_branch::tree::NoUpdate> = "stressed!".chars().collect();
    /// letters.reverse_range(..8);
    /// assert_eq!(letters.iter().collect::<String>(), "desserts!");
    /// ```
    #[inline]
    pub fn reverse_range(&mut self, range: impl RangeBounds<usize>) {
        let (from, to) = clamped(&range, self.len());
        if from < to {
            self.store.get_or_new().reverse_range(&self.update, from, to);
        }
    }

    /// Moves all of `other` in at the end. The two policies must agree.
    ///
    /// O(log n) if the allocator is zero-sized. Otherwise the values move one by one.
    pub fn append(&mut self, other: &mut Self) {
        if other.is_empty() {
            return;
        }
        // Refuses a length that would overflow before anything has moved.
        self.store.get_or_new().len_with(other.len());
        other.store.get_or_new().mend(&other.update);
        self.store.get_or_new().mend(&self.update);
        if !can_adopt_nodes::<A>() {
            self.extend(iter::Drain::new(other.store.take()).values(&other.update));
        } else if let Some(tree) = other.store.take() {
            self.attach(tree);
        }
    }

    /// Adds the values of `tree`, whose allocator is a clone of this one, at the end.
    fn attach(&mut self, tree: LazyTree<T, U, A>) {
        if tree.len() > 0 {
            self.store.get_or_new().append(&self.update, tree);
        }
    }

    /// Takes out the values from `index` on, which is clamped. O(log n).
    #[must_use = "use `remove_range` to drop the values"]
    pub fn split_off(&mut self, index: usize) -> Self
    where
        U: Clone,
    {
        self.remove_range(index..)
    }

    /// Cuts the values in `range` out. O(log n).
    ///
    /// ```
    /// let mut numbers: pbds_branch::LazySequence<u32, pbds_branch::tree::Sum> = (0..6).collect();
    /// let mut cut = numbers.remove_range(1..4);
    /// numbers.append(&mut cut);
    /// assert!(numbers.iter().eq([0, 4, 5, 1, 2, 3]));
    /// ```
    pub fn remove_range(&mut self, range: impl RangeBounds<usize>) -> Self
    where
        U: Clone,
    {
        let (from, to) = clamped(&range, self.len());
        let mut cut = Self::with_policies(self.update.clone(), self.allocator().clone());
        if from < to {
            let (tree, room) = (self.store.get_or_new(), cut.store.get_or_new());
            let tail = (to < tree.len()).then(|| tree.split_off(&self.update, to));
            *room = tree.split_off(&self.update, from);
            tail.into_iter().for_each(|tail| self.attach(tail));
        }
        cut
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> IntoIterator for LazySequence<T, U, A> {
    type Item = T;
    type IntoIter = LazyIntoIter<T, U, A>;

    fn into_iter(mut self) -> Self::IntoIter {
        let mut tree = self.store.take();
        tree.iter_mut().for_each(|tree| tree.mend(&self.update));
        LazyIntoIter::new(tree, self.update)
    }
}

/// O(log n), and O(1) for each value.
impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> Extend<T> for LazySequence<T, U, A> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        self.attach(LazyTree::build(&self.update, values.into_iter(), self.allocator()));
    }
}

impl<T: Clone, U: RangeUpdate<T> + Clone, A: Allocator + Clone> Clone for LazySequence<T, U, A> {
    fn clone(&self) -> Self {
        let mut copy = Self::with_policies(self.update.clone(), self.allocator().clone());
        self.store.get().into_iter().for_each(|tree| copy.attach(tree.clone()));
        copy
    }
}
