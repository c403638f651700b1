//! The interval map. It uses nothing but the public API of the tree: an order, a node update and the view.

mod query;
mod traits;

use core::cmp::Ordering;
use core::ops::Range;

use pbds_core::Compare;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

pub use query::Overlapping;

use crate::TreeMap;
use crate::tree::{IntoIter, Iter, Keys, NodeUpdate, Values};

/// The entries of an [`IntervalMap`], by start and then by end.
pub type Intervals<'a, K, V> = Iter<'a, Range<K>, V, BTreeTag, Option<K>>;
/// The entries of an [`IntervalMap`], moved out by start and then by end.
pub type IntoIntervals<K, V, A = Global> = IntoIter<Range<K>, V, BTreeTag, Option<K>, A>;

#[derive(Clone, Default)]
struct ByStart;

impl<K: Ord> Compare<Range<K>> for ByStart {
    #[inline]
    fn compare(&self, a: &Range<K>, b: &Range<K>) -> Ordering {
        a.start.cmp(&b.start).then_with(|| a.end.cmp(&b.end))
    }
}

/// The greatest end of an interval that is not empty.
#[derive(Clone, Default)]
struct Reach;

impl<K: Ord + Clone, V> NodeUpdate<Range<K>, V> for Reach {
    type Metadata = Option<K>;

    #[inline]
    fn identity(&self) -> Option<K> {
        None
    }

    #[inline]
    fn of(&self, interval: &Range<K>, _: &V) -> Option<K> {
        (interval.start < interval.end).then(|| interval.end.clone())
    }

    #[inline]
    fn combine(&self, left: &Option<K>, right: &Option<K>) -> Option<K> {
        match (left, right) {
            (Some(left), Some(right)) => Some(left.clone().max(right.clone())),
            (only, None) | (None, only) => only.clone(),
        }
    }
}

/// A map from half-open intervals, which may overlap, that finds those which meet an interval or a point.
///
/// An interval that is empty or inverted can be a key like any other, and overlaps nothing.
///
/// ```
/// let mut rooms = pbds_branch::IntervalMap::new();
/// rooms.extend([(9..12, "lecture"), (11..13, "lunch"), (15..16, "tea")]);
/// assert!(rooms.containing(&11).map(|(_, name)| *name).eq(["lecture", "lunch"]));
/// assert_eq!(rooms.overlapping(13..15).next(), None);
/// ```
#[derive(Clone)]
pub struct IntervalMap<K: Ord + Clone, V, A: Allocator = Global> {
    tree: crate::front::map::Map<Range<K>, V, BTreeTag, ByStart, Reach, A, Option<K>>,
}

impl<K: Ord + Clone, V> IntervalMap<K, V> {
    /// An empty map. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self::new_in(Global)
    }
}

impl<K: Ord + Clone, V, A: Allocator> IntervalMap<K, V, A> {
    /// An empty map whose nodes will come from `alloc`. O(1).
    pub const fn new_in(alloc: A) -> Self {
        Self { tree: TreeMap::with_policies(ByStart, Reach, alloc) }
    }

    /// The allocator. O(1).
    pub fn allocator(&self) -> &A {
        self.tree.allocator()
    }

    /// The number of intervals. O(1).
    #[must_use]
    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// Whether there is no interval. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.tree.is_empty()
    }

    /// Drops every entry. O(n).
    pub fn clear(&mut self) {
        self.tree.clear();
    }

    /// Stores `value` under `interval`, and returns the value of the very same interval. O(log n).
    pub fn insert(&mut self, interval: Range<K>, value: V) -> Option<V> {
        self.tree.insert(interval, value)
    }

    /// Takes out the very same interval, and returns its value. O(log n).
    pub fn remove(&mut self, interval: &Range<K>) -> Option<V> {
        self.tree.remove(interval)
    }

    /// The value of the very same interval. O(log n).
    pub fn get(&self, interval: &Range<K>) -> Option<&V> {
        self.tree.get(interval)
    }

    /// What [`get`](Self::get) gives for each interval, in order, batched. O(log n) each.
    pub fn get_batch<'a, 'k>(
        &'a self,
        intervals: impl IntoIterator<Item = &'k Range<K>>,
    ) -> impl Iterator<Item = Option<&'a V>>
    where
        K: 'k,
    {
        self.tree.get_batch(intervals)
    }

    /// Whether the very same interval is present. O(log n).
    pub fn contains_key(&self, interval: &Range<K>) -> bool {
        self.tree.contains_key(interval)
    }

    /// Calls `change` on the value of the very same interval, and returns what it does. O(log n).
    pub fn update<R>(&mut self, interval: &Range<K>, change: impl FnOnce(&mut V) -> R) -> Option<R> {
        self.tree.update(interval, change)
    }

    /// Asks `keep` once about each entry, in order, and then drops those that it refused. O(n).
    pub fn retain<F: FnMut(&Range<K>, &mut V) -> bool>(&mut self, keep: F) {
        self.tree.retain(keep);
    }

    /// Asks `pred` once about each entry, drops those that it accepted, and returns how many they were. O(n).
    pub fn erase_if<F: FnMut(&Range<K>, &V) -> bool>(&mut self, pred: F) -> usize {
        self.tree.erase_if(pred)
    }

    /// Every entry, by start and then by end. O(1) a step, amortised.
    pub fn iter(&self) -> Intervals<'_, K, V> {
        self.tree.iter()
    }

    /// Every interval, by start and then by end. O(1) a step, amortised.
    pub fn keys(&self) -> Keys<'_, Range<K>, V, BTreeTag, Option<K>> {
        self.tree.keys()
    }

    /// Every value, in the order of the intervals. O(1) a step, amortised.
    pub fn values(&self) -> Values<'_, Range<K>, V, BTreeTag, Option<K>> {
        self.tree.values()
    }

    /// The entries that share a point with `interval`, by start and then by end. O(log n) each, at most.
    #[inline]
    pub fn overlapping(&self, interval: Range<K>) -> Overlapping<'_, K, V> {
        let root = self.tree.root().filter(|_| interval.start < interval.end);
        Overlapping::new(root, interval.start, Some(interval.end))
    }

    /// The entries that hold `point`, by start and then by end. O(log n) each, at most.
    #[inline]
    pub fn containing(&self, point: &K) -> Overlapping<'_, K, V> {
        Overlapping::new(self.tree.root(), point.clone(), None)
    }
}
