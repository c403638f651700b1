//! The policy of a lazy sequence, and the changes that ship.

use core::convert::Infallible;
use core::ops::{Add, Mul};

use super::update::{Max, Min, NoUpdate, NodeUpdate, Sum};

/// A fold that can follow a change to a whole run of values without visiting them: the policy of a
/// [`LazySequence`](crate::LazySequence).
///
/// A change treats every position alike. Changing a fold must give the fold of the changed values.
///
/// ```
/// use pbds_branch::{LazySequence, sequence::RangeUpdate, tree::NodeUpdate};
///
/// /// Counts the lamps that are on, while whole rows of them are switched.
/// struct Lit;
/// impl NodeUpdate<(), bool> for Lit {
///     type Metadata = usize;
///     fn identity(&self) -> usize { 0 }
///     fn of(&self, _: &(), on: &bool) -> usize { usize::from(*on) }
///     fn combine(&self, left: &usize, right: &usize) -> usize { left + right }
/// }
/// impl RangeUpdate<bool> for Lit {
///     type Change = bool;
///     const COMMUTES: bool = true;
///     fn apply(&self, switch: &bool, on: &mut bool) { *on ^= switch }
///     fn apply_to_fold(&self, switch: &bool, lit: &mut usize, len: usize) { if *switch { *lit = len - *lit } }
///     fn compose(&self, first: &bool, then: &bool) -> bool { first ^ then }
/// }
///
/// let mut lamps = LazySequence::with_update(Lit);
/// lamps.extend([false; 1000]);
/// lamps.update_range(..600, true);
/// lamps.update_range(500.., true);
/// assert_eq!(lamps.fold_range(..), 900);
/// ```
///
/// # If it panics
/// The sequence stays usable, its length agrees with its iterator, and nothing leaks. Its values are worth
/// little: any of them may have missed a change that was pending, an interrupted reversal leaves its range in
/// any order, and an interrupted `split_off`, `remove_range` or `append` drops the values that it was moving,
/// which are all those after the cut. The folds are those of the values that remain. They visit their whole
/// range until the next change, which takes O(n).
pub trait RangeUpdate<T>: NodeUpdate<(), T> {
    /// What can be done to a range.
    type Change: Clone;

    /// Whether `combine` gives the same for either order. `true` spares keeping each fold backwards too.
    const COMMUTES: bool = false;

    /// Changes one value.
    fn apply(&self, change: &Self::Change, value: &mut T);

    /// Changes the fold of `len` values into what it is once each of them has been changed. `len` is never 0.
    fn apply_to_fold(&self, change: &Self::Change, fold: &mut Self::Metadata, len: usize);

    /// The one change that does what `first` and `then` do in turn.
    fn compose(&self, first: &Self::Change, then: &Self::Change) -> Self::Change;
}

/// No change at all: for a sequence that is only edited and reversed.
impl<T> RangeUpdate<T> for NoUpdate {
    type Change = Infallible;
    const COMMUTES: bool = true;
    fn apply(&self, _: &Infallible, _: &mut T) {}
    fn apply_to_fold(&self, _: &Infallible, _: &mut (), _: usize) {}
    fn compose(&self, first: &Infallible, _: &Infallible) -> Infallible {
        *first
    }
}

/// What [`Sum`], [`Min`] and [`Max`] can do to a range of primitive integers, and `Sum` to one of floats.
///
/// Additions that are pending can overflow where no value does, so integer changes wrap in every build. If a
/// value itself wraps, `Min` and `Max` may be wrong for the ranges that hold it. Pending additions of floats
/// are added to each other first, so the last bits can differ from those of one addition after another.
///
/// ```
/// use pbds_branch::{LazySequence, sequence::Change, tree::Min};
///
/// let mut stock = LazySequence::<i32, Min>::from([5, 8, 2, 9]);
/// stock.update_range(..2, Change::Set(7));
/// stock.update_range(1.., Change::Add(-1));
/// assert!(stock.iter().eq([7, 6, 1, 8]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change<T> {
    /// Adds this to each value.
    Add(T),
    /// Replaces each value by this.
    Set(T),
}

/// A primitive integer or float, with arithmetic that never panics.
pub trait Primitive: Copy + Default + Add<Output = Self> {
    fn plus(self, other: Self) -> Self;
    fn times(self, count: usize) -> Self;
}

macro_rules! primitives {
    ($($ty:ty)*: $plus:ident $times:ident) => {$(
        impl Primitive for $ty {
            #[inline]
            fn plus(self, other: Self) -> Self {
                self.$plus(other)
            }

            #[inline]
            fn times(self, count: usize) -> Self {
                self.$times(count as Self)
            }
        }
    )*};
}

primitives!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize: wrapping_add wrapping_mul);
primitives!(f32 f64: add mul);

/// What `change` makes of the sum of `len` values.
#[inline]
fn changed<T: Primitive>(change: &Change<T>, sum: T, len: usize) -> T {
    match *change {
        Change::Add(more) => sum.plus(more.times(len)),
        Change::Set(value) => value.times(len),
    }
}

macro_rules! adds_and_sets {
    ($update:ident $(, $bound:ident)?: |$change:ident, $fold:ident, $len:pat_param| $changed:expr) => {
        impl<T: Primitive $(+ $bound)?> RangeUpdate<T> for $update {
            type Change = Change<T>;
            const COMMUTES: bool = true;

            #[inline]
            fn apply(&self, change: &Change<T>, value: &mut T) {
                *value = changed(change, *value, 1);
            }

            #[inline]
            fn apply_to_fold(&self, $change: &Change<T>, $fold: &mut Self::Metadata, $len: usize) {
                *$fold = $changed;
            }

            #[inline]
            fn compose(&self, first: &Change<T>, then: &Change<T>) -> Change<T> {
                match (*first, *then) {
                    (Change::Add(first), Change::Add(more)) => Change::Add(first.plus(more)),
                    (Change::Set(value), Change::Add(more)) => Change::Set(value.plus(more)),
                    (_, set) => set,
                }
            }
        }
    };
}

adds_and_sets!(Sum: |change, sum, len| changed(change, *sum, len));
adds_and_sets!(Min, Ord: |change, least, _| least.map(|least| changed(change, least, 1)));
adds_and_sets!(Max, Ord: |change, greatest, _| greatest.map(|greatest| changed(change, greatest, 1)));
