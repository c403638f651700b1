//! The order and equality policies.

mod strings;

use core::cmp::Ordering;
use core::fmt::{self, Debug, Formatter};

/// A total order on `T`, held as a value, so that it may carry state.
///
/// Any `Fn(&T, &T) -> Ordering` is one. An order that panics or is inconsistent makes a container's
/// answers wrong, never its memory unsafe.
///
/// ```
/// use pbds_core::Compare;
///
/// struct ByLength;
/// impl<T: AsRef<str> + ?Sized> Compare<T> for ByLength {
///     fn compare(&self, a: &T, b: &T) -> core::cmp::Ordering {
///         a.as_ref().len().cmp(&b.as_ref().len())
///     }
/// }
/// assert!(ByLength.compare("zz", "aaa").is_lt());
/// ```
#[doc(alias = "Cmp_Fn")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot order values of type `{T}`",
    note = "the default policy `Natural` needs `{T}: Ord`; otherwise pass a `Fn(&{T}, &{T}) -> Ordering`"
)]
pub trait Compare<T: ?Sized> {
    /// Where `a` stands relative to `b`.
    fn compare(&self, a: &T, b: &T) -> Ordering;

    /// Whether `a` comes before `b`, which is all that a heap asks. Override it where that is cheaper than
    /// [`compare`](Self::compare).
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        self.compare(a, b).is_lt()
    }
}

/// An equivalence on `T`, held as a value, so that it may carry state.
///
/// Any `Fn(&T, &T) -> bool` is one.
///
/// ```
/// use pbds_core::EqFn;
///
/// assert!(str::eq_ignore_ascii_case.equal("Host", "HOST"));
/// ```
#[doc(alias = "Eq_Fn")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot test values of type `{T}` for equality",
    note = "the default policy `Natural` needs `{T}: Eq`; otherwise pass a `Fn(&{T}, &{T}) -> bool`"
)]
pub trait EqFn<T: ?Sized> {
    /// Whether `a` and `b` are the same key.
    fn equal(&self, a: &T, b: &T) -> bool;
}

/// The type's own order and equality: [`Ord`] as a [`Compare`], [`Eq`] as an [`EqFn`].
///
/// ```
/// use pbds_core::{Compare, EqFn, Natural};
///
/// assert!(Natural.less(&1, &2) && Natural.equal("a", "a"));
/// ```
#[doc(alias = "less", alias = "equal_to")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Natural;

/// The opposite of the order `C`: a descending tree, or a heap with the least on top.
///
/// ```
/// use pbds_core::{Compare, Natural, Reversed};
///
/// assert!(Reversed(Natural).less(&2, &1));
/// ```
#[doc(alias = "greater")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reversed<C = Natural>(pub C);

/// Orders `f32` and `f64` by [`total_cmp`](f64::total_cmp), so that floats can be keys and priorities.
///
/// Negative zero comes before zero, and a NaN lies beyond the infinity of its sign.
///
/// ```
/// use pbds_core::{Compare, TotalOrder};
///
/// assert!(TotalOrder.less(&-0.0, &0.0));
/// assert!(TotalOrder.compare(&f64::NAN, &f64::NAN).is_eq());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TotalOrder;

/// Orders values by the key that a function takes from each, as [`sort_by_key`](slice::sort_by_key) does.
///
/// The function runs twice in each comparison, so it should be cheap. Values with equal keys are the same
/// key to a set.
///
/// ```
/// use pbds_core::{ByKey, Compare};
///
/// let by_weight = ByKey(|parcel: &(&str, u32)| parcel.1);
/// assert!(by_weight.less(&("zinc", 2), &("apples", 5)));
/// ```
#[derive(Clone, Copy, Default)]
pub struct ByKey<F>(pub F);

// Written out because closures are not `Debug`.
impl<F> Debug for ByKey<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ByKey").finish_non_exhaustive()
    }
}

impl Compare<f32> for TotalOrder {
    #[inline]
    fn compare(&self, a: &f32, b: &f32) -> Ordering {
        a.total_cmp(b)
    }
}

impl Compare<f64> for TotalOrder {
    #[inline]
    fn compare(&self, a: &f64, b: &f64) -> Ordering {
        a.total_cmp(b)
    }
}

impl<T: ?Sized, K: Ord, F: Fn(&T) -> K> Compare<T> for ByKey<F> {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        self.0(a).cmp(&self.0(b))
    }

    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        self.0(a) < self.0(b)
    }
}

impl<T: Ord + ?Sized> Compare<T> for Natural {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        // Without optimisation, asking whether `T` is a string would cost more than the comparison.
        if !cfg!(debug_assertions)
            && let Some(order) = strings::order_by_words(a, b)
        {
            return order;
        }
        a.cmp(b)
    }

    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        if !cfg!(debug_assertions)
            && let Some(order) = strings::order_by_words(a, b)
        {
            return order.is_lt();
        }
        a < b
    }
}

impl<T: ?Sized, C: Compare<T>> Compare<T> for Reversed<C> {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        self.0.compare(b, a)
    }

    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        self.0.less(b, a)
    }
}

impl<T: ?Sized, F: Fn(&T, &T) -> Ordering> Compare<T> for F {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        self(a, b)
    }
}

impl<T: Eq + ?Sized> EqFn<T> for Natural {
    #[inline]
    fn equal(&self, a: &T, b: &T) -> bool {
        a == b
    }
}

impl<T: ?Sized, F: Fn(&T, &T) -> bool> EqFn<T> for F {
    #[inline]
    fn equal(&self, a: &T, b: &T) -> bool {
        self(a, b)
    }
}
