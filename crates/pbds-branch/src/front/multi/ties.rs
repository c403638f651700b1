//! The order that a multimap is searched with.

use core::cmp::Ordering;
use core::ops::Bound;

use pbds_core::Compare;

pub const NO_TIES: &str = "no keys are equal once ties are broken";

/// The order `C`, except that a stored key which equals the one sought counts as `tie`. A search then ends
/// in the gap before all the copies of a key, or after them.
pub struct BreakTies<'a, C> {
    cmp: &'a C,
    tie: Ordering,
}

impl<'a, C> BreakTies<'a, C> {
    pub fn before(cmp: &'a C) -> Self {
        Self { cmp, tie: Ordering::Greater }
    }

    pub fn after(cmp: &'a C) -> Self {
        Self { cmp, tie: Ordering::Less }
    }

    /// For the start of a range.
    pub fn lower<T>(cmp: &'a C, bound: Bound<T>) -> Self {
        if matches!(bound, Bound::Excluded(_)) { Self::after(cmp) } else { Self::before(cmp) }
    }

    /// For the end of a range.
    pub fn upper<T>(cmp: &'a C, bound: Bound<T>) -> Self {
        if matches!(bound, Bound::Excluded(_)) { Self::before(cmp) } else { Self::after(cmp) }
    }
}

impl<Q: ?Sized, C: Compare<Q>> Compare<Q> for BreakTies<'_, C> {
    #[inline(always)]
    fn compare(&self, stored: &Q, sought: &Q) -> Ordering {
        let order = self.cmp.compare(stored, sought);
        let less = if self.tie.is_lt() { order.is_le() } else { order.is_lt() };
        if less { Ordering::Less } else { Ordering::Greater }
    }
}
