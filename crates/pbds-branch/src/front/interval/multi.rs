//! The map from intervals of any shape, equal ones included.

pub mod iter;
mod traits;

use core::cmp::Ordering;
use core::ops::Bound::Included;
use core::ops::RangeBounds;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;
use pbds_core::{Compare, Natural};

use super::bounds::{Interval, Reach, Reaching};
use super::iter::IterMut;
use super::query::Path;
use crate::front::map::Map;
use crate::store::Node;
use iter::{ExtractOverlapping, MultiIter, MultiIterMut, MultiOverlapping, MultiOverlappingMut};

/// The comparator is in the node update, which needs it too.
type Tree<K, V, C, A> = Map<Interval<K>, V, BTreeTag, (), Reaching<C>, A, Reach<K>>;

/// A map from intervals with any bounds, which may overlap or be equal, that finds those which meet an interval
/// or a point: for genome features, port ranges and time lines.
///
/// ```
/// let mut ports = pbds_branch::IntervalMultiMap::<u16, &str>::new();
/// ports.insert(..1024, "system");
/// ports.insert(49_152..=u16::MAX, "dynamic");
/// ports.insert(80..=80, "http");
/// assert!(ports.containing(&80).map(|(_, name)| *name).eq(["system", "http"]));
/// assert_eq!(ports.overlapping(60_000..).count(), 1);
/// ```
///
/// Entries stand in the order of start, end and arrival, and queries answer in that order. Keys are points on
/// a line, even if they are integers: `1..2` overlaps `(Excluded(1), Included(3))`. An interval that is empty or
/// inverted is stored, and overlaps nothing.
#[derive(Clone)]
pub struct IntervalMultiMap<K: Clone, V, C: Compare<K> = Natural, A: Allocator = Global> {
    pub(crate) tree: Tree<K, V, C, A>,
}

impl<K: Clone + Ord, V> IntervalMultiMap<K, V> {
    /// An empty map. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self::new_in(Global)
    }
}

impl<K: Clone + Ord, V, A: Allocator> IntervalMultiMap<K, V, Natural, A> {
    /// An empty map whose nodes will come from `alloc`. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut map = pbds_branch::IntervalMultiMap::new_in(&arena);
    /// map.insert(1..4, ());
    /// assert!(map.allocator().allocated_bytes() > 0);
    /// ```
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Natural, alloc)
    }
}

impl<K: Clone, V, C: Compare<K>> IntervalMultiMap<K, V, C> {
    /// An empty map whose points are ordered by `cmp`. O(1).
    ///
    /// ```
    /// let mut bands = pbds_branch::IntervalMultiMap::<f64, _, _>::with_cmp(pbds_branch::TotalOrder);
    /// bands.insert(87.5..=108.0, "FM");
    /// assert_eq!(bands.containing(&99.9).count(), 1);
    /// ```
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, Global)
    }
}

impl<K: Clone, V, C: Compare<K>, A: Allocator> IntervalMultiMap<K, V, C, A> {
    /// An empty map with the given comparator and allocator. O(1).
    ///
    /// ```
    /// # use pbds_branch::{IntervalMultiMap, TotalOrder, allocator::Global};
    /// assert!(IntervalMultiMap::<f32, (), _>::with_policies(TotalOrder, Global).is_empty());
    /// ```
    pub const fn with_policies(cmp: C, alloc: A) -> Self {
        Self { tree: Map::with_policies((), Reaching(cmp), alloc) }
    }

    /// The comparator. O(1).
    ///
    /// ```
    /// # use pbds_branch::{Compare, IntervalMultiMap};
    /// assert!(IntervalMultiMap::<u32, ()>::new().cmp_fn().compare(&1, &2).is_lt());
    /// ```
    pub fn cmp_fn(&self) -> &C {
        &self.tree.node_update().0
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let map = pbds_branch::IntervalMultiMap::<u32, (), _, _>::new_in(&arena);
    /// assert!(std::ptr::eq(*map.allocator(), &arena));
    /// ```
    pub fn allocator(&self) -> &A {
        self.tree.allocator()
    }

    /// The number of entries. O(1).
    #[must_use]
    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// Whether there is no entry. O(1).
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.tree.is_empty()
    }

    /// Drops every entry. O(n).
    pub fn clear(&mut self) {
        self.tree.clear();
    }

    /// Adds an entry, after any others with the same bounds. O(log n).
    ///
    /// ```
    /// let mut genes = pbds_branch::IntervalMultiMap::new();
    /// genes.insert(100..=250, "exon");
    /// genes.insert(100..=250, "coding");
    /// assert!(genes.iter().map(|(_, kind)| *kind).eq(["exon", "coding"]));
    /// ```
    pub fn insert(&mut self, interval: impl RangeBounds<K>, value: V) {
        let (interval, cmp) = (Interval::new(interval), self.cmp_fn());
        let after_equals =
            |stored: &Interval<K>, new: &Interval<K>| stored.order(new, cmp).then(Ordering::Less);
        let rank = self.tree.store.rank(&after_equals, &interval).0;
        self.tree.store.insert_at(rank, interval, value);
    }

    /// Asks `keep` once about each entry, in order, and then drops those that it refused. O(n).
    pub fn retain<F: FnMut(&Interval<K>, &mut V) -> bool>(&mut self, keep: F) {
        self.tree.retain(keep);
    }

    /// Every entry, in order. O(1) a step, amortised.
    pub fn iter(&self) -> MultiIter<'_, K, V> {
        self.tree.iter()
    }

    /// Every entry, in order, with its value to change. O(1) a step, amortised.
    pub fn iter_mut(&mut self) -> MultiIterMut<'_, K, V> {
        IterMut { inner: self.tree.store.lend_all() }
    }

    /// The entries that share a point with `interval`, in order. O(log n) each, at most.
    ///
    /// ```
    /// let shifts = pbds_branch::IntervalMultiMap::<u32, _>::from([(6..14, "early"), (14..22, "late")]);
    /// assert_eq!((shifts.overlapping(..14).count(), shifts.overlapping(..=14).count()), (1, 2));
    /// ```
    #[inline]
    pub fn overlapping(&self, interval: impl RangeBounds<K>) -> MultiOverlapping<'_, K, V, C> {
        let (interval, cmp) = (Interval::new(interval), self.cmp_fn());
        let root = self.tree.root().filter(|_| !interval.is_void(cmp));
        MultiOverlapping { path: Path::new(root.as_ref().map(Node::parts)), interval, cmp }
    }

    /// The entries that hold `point`, in order. O(log n) each, at most.
    ///
    /// ```
    /// let shifts = pbds_branch::IntervalMultiMap::<u32, _>::from([(6..14, "early"), (14..22, "late")]);
    /// assert!(shifts.containing(&14).map(|(_, name)| *name).eq(["late"]));
    /// ```
    #[inline]
    pub fn containing(&self, point: &K) -> MultiOverlapping<'_, K, V, C> {
        self.overlapping((Included(point), Included(point)))
    }

    /// [`overlapping`](Self::overlapping), with values to change.
    ///
    /// ```
    /// let mut reads = pbds_branch::IntervalMultiMap::<u32, _>::from([(0..50, 0), (40..90, 0), (95..99, 0)]);
    /// reads.overlapping_mut(45..=60).for_each(|(_, hits)| *hits += 1);
    /// assert!(reads.iter().map(|(_, hits)| *hits).eq([1, 1, 0]));
    /// ```
    #[inline]
    pub fn overlapping_mut(&mut self, interval: impl RangeBounds<K>) -> MultiOverlappingMut<'_, K, V, C> {
        let (interval, (root, Reaching(cmp))) = (Interval::new(interval), self.tree.store.lend_root());
        MultiOverlappingMut { path: Path::new(root.filter(|_| !interval.is_void(cmp))), interval, cmp }
    }

    /// Asks `pred` about each entry that overlaps `interval`, in order, and takes out and yields those that it
    /// accepts. It may change the values. Entries that the iterator does not reach stay. O(log n) each, at most.
    ///
    /// ```
    /// let mut diary = pbds_branch::IntervalMultiMap::<u32, _>::from([(9..10, "call"), (9..17, "work"), (20..22, "film")]);
    /// let cancelled: Vec<_> = diary.extract_overlapping(..12, |_, what| *what != "work").collect();
    /// assert_eq!((cancelled.len(), cancelled[0].1, diary.len()), (1, "call", 2));
    /// ```
    pub fn extract_overlapping<F>(
        &mut self,
        interval: impl RangeBounds<K>,
        pred: F,
    ) -> ExtractOverlapping<'_, K, V, F, C, A>
    where
        F: FnMut(&Interval<K>, &mut V) -> bool,
    {
        let interval = Interval::new(interval);
        let from = if interval.is_void(self.cmp_fn()) { self.len() } else { 0 };
        ExtractOverlapping { tree: &mut self.tree, interval, from, pred }
    }
}
