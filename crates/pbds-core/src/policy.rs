//! The order and equality policies.

use core::cmp::Ordering;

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
#[doc(alias = "less", alias = "equal_to")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Natural;

/// The opposite of the order `C`: a descending tree, or a heap with the least on top.
#[doc(alias = "greater")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reversed<C = Natural>(pub C);

impl<T: Ord + ?Sized> Compare<T> for Natural {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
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
