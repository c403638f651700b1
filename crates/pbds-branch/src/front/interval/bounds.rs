//! Intervals with any bounds: their order, their reach, and when two meet.

use core::cell::Cell;
use core::cmp::Ordering;
use core::fmt::{self, Debug, Formatter};
use core::ops::Bound::{self, Excluded, Included, Unbounded};
use core::ops::RangeBounds;

use pbds_core::{Compare, Natural};

use super::query::Sought;
use crate::policy::update::NodeUpdate;
use crate::store::lend::KeysOnly;

/// The key of an [`IntervalMultiMap`](crate::IntervalMultiMap): a start and an end, each included, excluded
/// or unbounded. Read them through [`RangeBounds`].
///
/// Intervals sort by start and then by end. An included start comes before an excluded one, and an excluded
/// end before an included one.
///
/// ```
/// use std::ops::{Bound, RangeBounds};
///
/// let ports = pbds_branch::tree::Interval::new(49_152..=u16::MAX);
/// assert_eq!(ports.end_bound(), Bound::Included(&65_535));
/// assert!(ports.contains(&50_000));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Interval<K> {
    start: Bound<K>,
    end: Bound<K>,
}

impl<K> Interval<K> {
    /// An interval with copies of the bounds of `range`. O(1).
    ///
    /// ```
    /// # use pbds_branch::tree::Interval;
    /// assert!(Interval::new(..5) < Interval::new(0..5) && Interval::new(0..5) < Interval::new(0..=5));
    /// ```
    pub fn new(range: impl RangeBounds<K>) -> Self
    where
        K: Clone,
    {
        Self::from((range.start_bound().cloned(), range.end_bound().cloned()))
    }

    /// Whether it holds no point.
    #[inline]
    pub(super) fn is_void(&self, cmp: &impl Compare<K>) -> bool {
        !precedes(cmp, self.start_bound(), self.end_bound())
    }

    pub(super) fn order(&self, other: &Self, cmp: &impl Compare<K>) -> Ordering {
        order::<true, K>(cmp, self.start_bound(), other.start_bound())
            .then_with(|| order::<false, K>(cmp, self.end_bound(), other.end_bound()))
    }
}

impl<K> From<(Bound<K>, Bound<K>)> for Interval<K> {
    fn from((start, end): (Bound<K>, Bound<K>)) -> Self {
        Self { start, end }
    }
}

impl<K> From<Interval<K>> for (Bound<K>, Bound<K>) {
    fn from(interval: Interval<K>) -> Self {
        (interval.start, interval.end)
    }
}

impl<K> RangeBounds<K> for Interval<K> {
    #[inline]
    fn start_bound(&self) -> Bound<&K> {
        self.start.as_ref()
    }

    #[inline]
    fn end_bound(&self) -> Bound<&K> {
        self.end.as_ref()
    }
}

impl<K: Ord> Ord for Interval<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order(other, &Natural)
    }
}

#[allow(clippy::non_canonical_partial_ord_impl)]
impl<K: PartialOrd> PartialOrd for Interval<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let is_ordered = Cell::new(true);
        let cmp = |a: &K, b: &K| {
            let order = a.partial_cmp(b);
            is_ordered.set(order.is_some());
            // Anything but a tie ends the comparison.
            order.unwrap_or(Ordering::Less)
        };
        Some(self.order(other, &cmp)).filter(|_| is_ordered.get())
    }
}

/// As in mathematics: `[1, 5)`, or `(.., 5]` without a start.
impl<K: Debug> Debug for Interval<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.start_bound() {
            Included(start) => write!(f, "[{start:?}, "),
            Excluded(start) => write!(f, "({start:?}, "),
            Unbounded => f.write_str("(.., "),
        }?;
        match self.end_bound() {
            Included(end) => write!(f, "{end:?}]"),
            Excluded(end) => write!(f, "{end:?})"),
            Unbounded => f.write_str("..)"),
        }
    }
}

/// A pair of `Bound`s.
#[cfg(feature = "serde")]
impl<K: serde::Serialize> serde::Serialize for Interval<K> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        (self.start_bound(), self.end_bound()).serialize(to)
    }
}

#[cfg(feature = "serde")]
impl<'de, K: serde::Deserialize<'de>> serde::Deserialize<'de> for Interval<K> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        <(Bound<K>, Bound<K>)>::deserialize(from).map(Self::from)
    }
}

/// Whether a point lies both after `start` and before `end`.
#[inline(always)]
fn precedes<K>(cmp: &impl Compare<K>, start: Bound<&K>, end: Bound<&K>) -> bool {
    let (Included(low) | Excluded(low), Included(high) | Excluded(high)) = (start, end) else { return true };
    let order = cmp.compare(low, high);
    order.is_lt() || order.is_eq() && matches!((start, end), (Included(_), Included(_)))
}

/// The order of two starts, or else of two ends.
#[inline(always)]
fn order<const STARTS: bool, K>(cmp: &impl Compare<K>, a: Bound<&K>, b: Bound<&K>) -> Ordering {
    let outwardness = |bound| match bound {
        Excluded(_) => 0,
        Included(_) => 1,
        Unbounded => 2,
    };
    let tie = || {
        if STARTS { u8::cmp(&outwardness(b), &outwardness(a)) } else { outwardness(a).cmp(&outwardness(b)) }
    };
    match (a, b) {
        (Included(a) | Excluded(a), Included(b) | Excluded(b)) => cmp.compare(a, b).then_with(tie),
        _ => tie(),
    }
}

/// The last end of the intervals in a subtree that are not empty.
pub type Reach<K> = Option<Bound<K>>;

/// Keeps the [`Reach`], and with it the map's only comparator.
#[derive(Clone)]
pub struct Reaching<C>(pub C);

impl<K: Clone, V, C: Compare<K>> KeysOnly<Interval<K>, V> for Reaching<C> {}

impl<K: Clone, V, C: Compare<K>> NodeUpdate<Interval<K>, V> for Reaching<C> {
    type Metadata = Reach<K>;

    #[inline]
    fn identity(&self) -> Reach<K> {
        None
    }

    #[inline]
    fn of(&self, interval: &Interval<K>, _: &V) -> Reach<K> {
        (!interval.is_void(&self.0)).then(|| interval.end_bound().cloned())
    }

    #[inline]
    fn combine(&self, left: &Reach<K>, right: &Reach<K>) -> Reach<K> {
        match (left, right) {
            (Some(low), Some(high)) if order::<false, K>(&self.0, low.as_ref(), high.as_ref()).is_lt() => {
                right
            }
            (None, _) => right,
            _ => left,
        }
        .clone()
    }
}

/// A query for what meets `interval`, which is not empty.
pub struct Meeting<'a, K, C> {
    pub interval: &'a Interval<K>,
    pub cmp: &'a C,
}

impl<K, C: Compare<K>> Sought<Interval<K>, Reach<K>> for Meeting<'_, K, C> {
    #[inline(always)]
    fn is_within(&self, reach: &Reach<K>) -> bool {
        reach.as_ref().is_some_and(|end| precedes(self.cmp, self.interval.start_bound(), end.as_ref()))
    }

    #[inline(always)]
    fn is_before(&self, interval: &Interval<K>) -> bool {
        !precedes(self.cmp, interval.start_bound(), self.interval.end_bound())
    }

    #[inline(always)]
    fn meets(&self, interval: &Interval<K>) -> bool {
        precedes(self.cmp, self.interval.start_bound(), interval.end_bound()) && !interval.is_void(self.cmp)
    }
}
