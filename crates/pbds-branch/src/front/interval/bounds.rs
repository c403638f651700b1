//! Intervals with any bounds: their order, their reach, and when two meet.

use core::cell::Cell;
use core::cmp::Ordering;
use core::fmt::{self, Debug, Formatter};
use core::ops::Bound::{self, Excluded, Included, Unbounded};
use core::ops::RangeBounds;

use pbds_core::{Compare, Natural};

use super::query::{Sought, Verdict, View};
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
pub struct Interval<K>(Shape<K>);

/// Smaller than a pair of `Bound`s, and the usual case takes one test. The flags say which bounds are included.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
enum Shape<K> {
    Bounded { has_start: bool, has_end: bool, start: K, end: K },
    From { has_start: bool, start: K },
    To { has_end: bool, end: K },
    Full,
}

#[inline(always)]
fn bound<K>(point: K, is_included: bool) -> Bound<K> {
    if is_included { Included(point) } else { Excluded(point) }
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
        let (has_start, has_end) = (matches!(start, Included(_)), matches!(end, Included(_)));
        Self(match (start, end) {
            (Included(start) | Excluded(start), Included(end) | Excluded(end)) => {
                Shape::Bounded { start, end, has_start, has_end }
            }
            (Included(start) | Excluded(start), Unbounded) => Shape::From { start, has_start },
            (Unbounded, Included(end) | Excluded(end)) => Shape::To { end, has_end },
            (Unbounded, Unbounded) => Shape::Full,
        })
    }
}

impl<K> From<Interval<K>> for (Bound<K>, Bound<K>) {
    fn from(interval: Interval<K>) -> Self {
        match interval.0 {
            Shape::Bounded { start, end, has_start, has_end } => {
                (bound(start, has_start), bound(end, has_end))
            }
            Shape::From { start, has_start } => (bound(start, has_start), Unbounded),
            Shape::To { end, has_end } => (Unbounded, bound(end, has_end)),
            Shape::Full => (Unbounded, Unbounded),
        }
    }
}

impl<K> RangeBounds<K> for Interval<K> {
    #[inline]
    fn start_bound(&self) -> Bound<&K> {
        match &self.0 {
            Shape::Bounded { start, has_start, .. } | Shape::From { start, has_start } => {
                bound(start, *has_start)
            }
            _ => Unbounded,
        }
    }

    #[inline]
    fn end_bound(&self) -> Bound<&K> {
        match &self.0 {
            Shape::Bounded { end, has_end, .. } | Shape::To { end, has_end } => bound(end, *has_end),
            _ => Unbounded,
        }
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
    order.is_le() && (order.is_lt() || matches!((start, end), (Included(_), Included(_))))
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

impl<K, C: Compare<K>> Meeting<'_, K, C> {
    #[inline(never)]
    fn judge_any(&self, interval: &Interval<K>) -> Verdict {
        let Self { interval: sought, cmp } = *self;
        if !precedes(cmp, interval.start_bound(), sought.end_bound()) {
            Verdict::Beyond
        } else if precedes(cmp, sought.start_bound(), interval.end_bound()) && !interval.is_void(cmp) {
            Verdict::Meets
        } else {
            Verdict::Misses
        }
    }
}

impl<K, C: Compare<K>> Sought<Interval<K>, Reach<K>> for Meeting<'_, K, C> {
    #[inline(always)]
    fn is_within(&self, reach: &Reach<K>) -> bool {
        if let (Shape::Bounded { start, .. }, Some(Included(end) | Excluded(end))) = (&self.interval.0, reach)
            && self.cmp.compare(start, end).is_lt()
        {
            return true;
        }
        reach.as_ref().is_some_and(|end| precedes(self.cmp, self.interval.start_bound(), end.as_ref()))
    }

    /// Where there are four points and no tie, it does not matter which of them are included.
    #[inline(always)]
    fn judge(&self, interval: &Interval<K>) -> Verdict {
        if let Shape::Bounded { start: from, end: to, .. } = &self.interval.0
            && let Shape::Bounded { start, end, .. } = &interval.0
        {
            let is_less = |a, b| self.cmp.compare(a, b).is_lt();
            match self.cmp.compare(start, to) {
                Ordering::Greater => return Verdict::Beyond,
                Ordering::Less if is_less(from, end) && is_less(start, end) => return Verdict::Meets,
                _ => {}
            }
        }
        self.judge_any(interval)
    }

    /// Leaves ties to the exact tests.
    #[inline(always)]
    fn skim<'a>(&self, node: &mut impl View<'a, Interval<K>, Reach<K>>) {
        let (Shape::Bounded { start, .. } | Shape::From { start, .. }) = &self.interval.0 else { return };
        let is_near = |end: &K| self.cmp.compare(start, end).is_le();
        node.pass(
            |interval| if let Shape::Bounded { end, .. } = &interval.0 { is_near(end) } else { true },
            |reach| {
                if let Some(Included(end) | Excluded(end)) = reach { is_near(end) } else { reach.is_some() }
            },
        );
    }
}
