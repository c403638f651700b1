//! The std traits, the container trait and the stored form of a lazy sequence.

use core::fmt::{self, Debug, Formatter};

use pbds_core::allocator::Allocator;
use pbds_core::tags::{BasicInvalidation, LazyTreeTag};

use super::LazySequence;
use super::iter::LazyIter;
use crate::front::impls::{compare_by_items, container};
use crate::policy::range_update::RangeUpdate;

container!([T: Clone, U: RangeUpdate<T>, A: Allocator + Clone] LazySequence<T, U, A>, LazyTreeTag, BasicInvalidation);
compare_by_items!([T: Clone, U: RangeUpdate<T>, A: Allocator + Clone] LazySequence<T, U, A>, T);

impl<T: Clone + Debug, U: RangeUpdate<T>, A: Allocator + Clone> Debug for LazySequence<T, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

impl<T: Clone, U: RangeUpdate<T> + Default, A: Allocator + Clone + Default> Default
    for LazySequence<T, U, A>
{
    fn default() -> Self {
        Self::new_in(A::default())
    }
}

/// O(n).
impl<T: Clone, U: RangeUpdate<T> + Default, A: Allocator + Clone + Default> FromIterator<T>
    for LazySequence<T, U, A>
{
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut sequence = Self::default();
        sequence.extend(values);
        sequence
    }
}

impl<T: Clone, U: RangeUpdate<T> + Default, const N: usize> From<[T; N]> for LazySequence<T, U> {
    fn from(values: [T; N]) -> Self {
        Self::from_iter(values)
    }
}

impl<'a, T: Copy + 'a, U: RangeUpdate<T>, A: Allocator + Clone> Extend<&'a T> for LazySequence<T, U, A> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, values: I) {
        self.extend(values.into_iter().copied());
    }
}

impl<'a, T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> IntoIterator for &'a LazySequence<T, U, A> {
    type Item = T;
    type IntoIter = LazyIter<'a, T, U, A>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(feature = "serde")]
crate::front::serde::as_sequence! {
    [T: Clone, U: RangeUpdate<T>, A: Allocator + Clone] LazySequence<T, U, A>, of T, made of T,
    read where [U: Default, A: Default]
}
