//! The iterators of an [`IntervalMap`](crate::IntervalMap).

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::ops::Range;

use pbds_core::allocator::Global;
use pbds_core::internal::forward_iterator;
use pbds_core::tags::BTreeTag;

use super::query::{Path, Sought, Verdict, View};
use crate::front::map::{IntoIter, Iter};
use crate::store::lend::PartsMut;
use crate::store::{Parts, WalkMut};

/// The entries of an [`IntervalMap`](crate::IntervalMap), by start and then by end.
///
/// ```
/// let shifts = pbds_branch::IntervalMap::from([(9..17, 'd'), (6..14, 'e')]);
/// let mut entries: pbds_branch::tree::Intervals<u8, char> = shifts.iter();
/// assert_eq!(entries.next(), Some((&(6..14), &'e')));
/// ```
pub type Intervals<'a, K, V> = Iter<'a, Range<K>, V, BTreeTag, Option<K>>;
/// The entries of an [`IntervalMap`](crate::IntervalMap), moved out by start and then by end.
///
/// ```
/// let shifts = pbds_branch::IntervalMap::from([(9..17, 'd'), (6..14, 'e')]);
/// let mut entries: pbds_branch::tree::IntoIntervals<u8, char> = shifts.into_iter();
/// assert_eq!(entries.next_back(), Some((9..17, 'd')));
/// ```
pub type IntoIntervals<K, V, A = Global> = IntoIter<Range<K>, V, BTreeTag, Option<K>, A>;

/// The entries of either interval map in order, with values to change. `I` is the type of its intervals, and
/// `R` that of its metadata.
///
/// ```
/// let mut rooms = pbds_branch::IntervalMap::from([(9..12, 1), (11..13, 2)]);
/// assert_eq!(rooms.iter_mut().next_back(), Some((&(11..13), &mut 2)));
/// ```
#[must_use = "iterators are lazy"]
pub struct IterMut<'a, I, V, R> {
    pub(super) inner: WalkMut<'a, I, V, BTreeTag, R>,
}

forward_iterator!(['a, I, V, R] IterMut<'a, I, V, R> => (&'a I, &'a mut V), |entry| entry; exact double_ended);

impl<I: Debug, V: Debug, R> Debug for IterMut<'_, I, V, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.inner.rest()).finish()
    }
}

/// A half-open interval that is not empty, or without an `end` the single point `start`.
#[derive(Clone, Debug)]
pub(super) struct HalfOpen<K> {
    pub start: K,
    pub end: Option<K>,
}

impl<K: Ord> Sought<Range<K>, Option<K>> for HalfOpen<K> {
    #[inline(always)]
    fn is_within(&self, reach: &Option<K>) -> bool {
        reach.as_ref().is_some_and(|reach| *reach > self.start)
    }

    #[inline(always)]
    fn judge(&self, interval: &Range<K>) -> Verdict {
        if self.end.as_ref().map_or_else(|| interval.start > self.start, |end| interval.start >= *end) {
            Verdict::Beyond
        } else if interval.end > self.start && interval.start < interval.end {
            Verdict::Meets
        } else {
            Verdict::Misses
        }
    }

    #[inline(always)]
    fn skim<'a>(&self, node: &mut impl View<'a, Range<K>, Option<K>>) {
        node.pass(|interval| interval.end > self.start, |reach| self.is_within(reach));
    }
}

/// The iterator of [`IntervalMap::overlapping`](crate::IntervalMap::overlapping) and `containing`.
///
/// ```
/// let rooms = pbds_branch::IntervalMap::from([(9..12, "lecture"), (15..16, "tea")]);
/// assert!(rooms.overlapping(8..10).eq([(&(9..12), &"lecture")]));
/// ```
#[must_use = "iterators are lazy"]
pub struct Overlapping<'a, K, V> {
    pub(super) path: Path<Parts<'a, Range<K>, V, BTreeTag, Option<K>>>,
    pub(super) sought: HalfOpen<K>,
}

impl<'a, K: Ord, V> Iterator for Overlapping<'a, K, V> {
    type Item = (&'a Range<K>, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        self.path.find(&self.sought)
    }
}

impl<K: Ord, V> FusedIterator for Overlapping<'_, K, V> {}

impl<K: Clone, V> Clone for Overlapping<'_, K, V> {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), sought: self.sought.clone() }
    }
}

impl<K: Ord + Clone + Debug, V: Debug> Debug for Overlapping<'_, K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The iterator of [`IntervalMap::overlapping_mut`](crate::IntervalMap::overlapping_mut).
///
/// ```
/// let mut guests = pbds_branch::IntervalMap::from([(9..12, 30), (15..16, 4)]);
/// assert!(guests.overlapping_mut(8..10).eq([(&(9..12), &mut 30)]));
/// ```
#[must_use = "iterators are lazy"]
pub struct OverlappingMut<'a, K, V> {
    pub(super) path: Path<PartsMut<'a, Range<K>, V, Option<K>>>,
    pub(super) sought: HalfOpen<K>,
}

impl<'a, K: Ord, V> Iterator for OverlappingMut<'a, K, V> {
    type Item = (&'a Range<K>, &'a mut V);

    fn next(&mut self) -> Option<Self::Item> {
        self.path.find(&self.sought)
    }
}

impl<K: Ord, V> FusedIterator for OverlappingMut<'_, K, V> {}

impl<K: Debug, V> Debug for OverlappingMut<'_, K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("OverlappingMut").field("sought", &self.sought).finish_non_exhaustive()
    }
}
