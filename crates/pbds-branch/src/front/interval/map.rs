//! The map from half-open intervals.

use core::cmp::Ordering;
use core::ops::Range;

use pbds_core::Compare;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::iter::{HalfOpen, Intervals, IterMut, Overlapping, OverlappingMut};
use super::query::Path;
use crate::front::map::{Keys, Map, Values};
use crate::policy::update::NodeUpdate;
use crate::store::lend::KeysOnly;
use crate::store::{Node, Occupied};

#[derive(Clone, Default)]
pub struct ByStart;

impl<K: Ord> Compare<Range<K>> for ByStart {
    #[inline]
    fn compare(&self, a: &Range<K>, b: &Range<K>) -> Ordering {
        a.start.cmp(&b.start).then_with(|| a.end.cmp(&b.end))
    }
}

/// The greatest end of an interval that is not empty.
#[derive(Clone, Default)]
pub struct Reach;

impl<K: Ord + Clone, V> KeysOnly<Range<K>, V> for Reach {}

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
/// An interval that is empty or inverted can be a key like any other, and overlaps nothing. For other bounds, or
/// for several values under one interval, take an [`IntervalMultiMap`](crate::IntervalMultiMap).
///
/// ```
/// let mut rooms = pbds_branch::IntervalMap::new();
/// rooms.extend([(9..12, "lecture"), (11..13, "lunch"), (15..16, "tea")]);
/// assert!(rooms.containing(&11).map(|(_, name)| *name).eq(["lecture", "lunch"]));
/// assert_eq!(rooms.overlapping(13..15).next(), None);
/// ```
#[derive(Clone)]
pub struct IntervalMap<K: Ord + Clone, V, A: Allocator = Global> {
    pub(crate) tree: Map<Range<K>, V, BTreeTag, ByStart, Reach, A, Option<K>>,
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
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut rooms = pbds_branch::IntervalMap::new_in(&arena);
    /// rooms.insert(9..12, 30);
    /// assert!(arena.allocated_bytes() > 0);
    /// ```
    pub const fn new_in(alloc: A) -> Self {
        Self { tree: Map::with_policies(ByStart, Reach, alloc) }
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// assert!(std::ptr::eq(*pbds_branch::IntervalMap::<u32, (), _>::new_in(&arena).allocator(), &arena));
    /// ```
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
    ///
    /// ```
    /// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert_eq!((rooms.insert(9..12, 25), rooms.insert(9..11, 8)), (Some(30), None));
    /// ```
    pub fn insert(&mut self, interval: Range<K>, value: V) -> Option<V> {
        self.tree.insert(interval, value)
    }

    /// Takes out the very same interval, and returns its value. O(log n).
    ///
    /// ```
    /// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert_eq!((rooms.remove(&(9..13)), rooms.remove(&(9..12))), (None, Some(30)));
    /// ```
    pub fn remove(&mut self, interval: &Range<K>) -> Option<V> {
        self.tree.remove(interval)
    }

    /// The value of the very same interval. O(log n).
    ///
    /// ```
    /// let rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert_eq!((rooms.get(&(9..12)), rooms.get(&(9..10))), (Some(&30), None));
    /// ```
    pub fn get(&self, interval: &Range<K>) -> Option<&V> {
        self.tree.get(interval)
    }

    /// The value of the very same interval, to change. O(log n).
    ///
    /// ```
    /// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// *rooms.get_mut(&(11..13)).unwrap() += 1;
    /// assert_eq!(rooms[&(11..13)], 5);
    /// ```
    pub fn get_mut(&mut self, interval: &Range<K>) -> Option<&mut V> {
        self.tree.store.occupied(&ByStart, interval).map(Occupied::into_lent)
    }

    /// What [`get`](Self::get) gives for each interval, in order, batched. O(log n) each.
    ///
    /// ```
    /// let rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert!(rooms.get_batch(&[11..13, 0..1]).eq([Some(&4), None]));
    /// ```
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
    ///
    /// ```
    /// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert_eq!(rooms.update(&(9..12), std::mem::take), Some(30));
    /// ```
    pub fn update<R>(&mut self, interval: &Range<K>, change: impl FnOnce(&mut V) -> R) -> Option<R> {
        self.get_mut(interval).map(change)
    }

    /// Asks `keep` once about each entry, in order, and then drops those that it refused. O(n).
    pub fn retain<F: FnMut(&Range<K>, &mut V) -> bool>(&mut self, keep: F) {
        self.tree.retain(keep);
    }

    /// Asks `pred` once about each entry, drops those that it accepted, and returns how many they were. O(n).
    ///
    /// ```
    /// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert_eq!((rooms.erase_if(|hours, _| hours.end <= 12), rooms.len()), (1, 1));
    /// ```
    pub fn erase_if<F: FnMut(&Range<K>, &V) -> bool>(&mut self, pred: F) -> usize {
        self.tree.erase_if(pred)
    }

    /// Every entry, by start and then by end. O(1) a step, amortised.
    pub fn iter(&self) -> Intervals<'_, K, V> {
        self.tree.iter()
    }

    /// Every entry, by start and then by end, with its value to change. O(1) a step, amortised.
    ///
    /// ```
    /// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// rooms.iter_mut().for_each(|(hours, cost)| *cost *= hours.end - hours.start);
    /// assert!(rooms.values().eq(&[90, 8]));
    /// ```
    pub fn iter_mut(&mut self) -> IterMut<'_, Range<K>, V, Option<K>> {
        IterMut { inner: self.tree.store.lend_all() }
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
    ///
    /// ```
    /// let rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert_eq!((rooms.overlapping(10..12).count(), rooms.overlapping(12..20).count()), (2, 1));
    /// ```
    #[inline]
    pub fn overlapping(&self, interval: Range<K>) -> Overlapping<'_, K, V> {
        let Range { start, end } = interval;
        let root = self.tree.root().filter(|_| start < end);
        Overlapping {
            path: Path::new(root.as_ref().map(Node::parts)),
            sought: HalfOpen { start, end: Some(end) },
        }
    }

    /// [`overlapping`](Self::overlapping), with values to change.
    ///
    /// ```
    /// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// rooms.overlapping_mut(12..20).for_each(|(_, guests)| *guests = 0);
    /// assert!(rooms.values().eq(&[30, 0]));
    /// ```
    #[inline]
    pub fn overlapping_mut(&mut self, interval: Range<K>) -> OverlappingMut<'_, K, V> {
        let Range { start, end } = interval;
        let root = self.tree.store.lend_root().0.filter(|_| start < end);
        OverlappingMut { path: Path::new(root), sought: HalfOpen { start, end: Some(end) } }
    }

    /// The entries that hold `point`, by start and then by end. O(log n) each, at most.
    ///
    /// ```
    /// let rooms = pbds_branch::IntervalMap::from([(9..12, 30), (11..13, 4)]);
    /// assert!(rooms.containing(&12).eq([(&(11..13), &4)]));
    /// ```
    #[inline]
    pub fn containing(&self, point: &K) -> Overlapping<'_, K, V> {
        let sought = HalfOpen { start: point.clone(), end: None };
        Overlapping { path: Path::new(self.tree.root().as_ref().map(Node::parts)), sought }
    }
}
