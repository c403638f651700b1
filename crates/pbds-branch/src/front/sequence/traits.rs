//! The std traits, the container trait and the stored form of a sequence.

use core::fmt::{self, Debug, Formatter};
use core::ops::{Index, IndexMut};

use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;

use super::{IntoIter, Iter, IterMut, Sequence};
use crate::front::impls::{compare_by_items, container};
use crate::policy::update::{NoUpdate, NodeUpdate};

container!([T, U: NodeUpdate<(), T>, A: Allocator] Sequence<T, U, A>, BTreeTag);
compare_by_items!([T, U: NodeUpdate<(), T>, A: Allocator] Sequence<T, U, A>, T);

impl<T: Clone, U: NodeUpdate<(), T> + Clone, A: Allocator + Clone> Clone for Sequence<T, U, A> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone() }
    }
}

impl<T: Debug, U: NodeUpdate<(), T>, A: Allocator> Debug for Sequence<T, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T, U: NodeUpdate<(), T> + Default, A: Allocator + Default> Default for Sequence<T, U, A> {
    fn default() -> Self {
        Self::with_policies(U::default(), A::default())
    }
}

/// O(n).
impl<T, U: NodeUpdate<(), T> + Default, A: Allocator + Default> FromIterator<T> for Sequence<T, U, A> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut sequence = Self::default();
        sequence.extend(values);
        sequence
    }
}

impl<T, const N: usize> From<[T; N]> for Sequence<T> {
    fn from(values: [T; N]) -> Self {
        Self::from_iter(values)
    }
}

/// O(log n), and O(1) for each value.
impl<T, U: NodeUpdate<(), T>, A: Allocator> Extend<T> for Sequence<T, U, A> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        self.tree.store.push_all(values.into_iter().map(|value| ((), value)));
    }
}

impl<'a, T: Copy + 'a, U: NodeUpdate<(), T>, A: Allocator> Extend<&'a T> for Sequence<T, U, A> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, values: I) {
        self.extend(values.into_iter().copied());
    }
}

#[cold]
#[track_caller]
fn past_the_end(index: usize, len: usize) -> ! {
    panic!("there is no position {index} in a sequence of length {len}")
}

impl<T, U: NodeUpdate<(), T>, A: Allocator> Index<usize> for Sequence<T, U, A> {
    type Output = T;

    /// # Panics
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        let Some(value) = self.get(index) else { past_the_end(index, self.len()) };
        value
    }
}

impl<T, A: Allocator> IndexMut<usize> for Sequence<T, NoUpdate, A> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let len = self.len();
        let Some(value) = self.get_mut(index) else { past_the_end(index, len) };
        value
    }
}

impl<T, U: NodeUpdate<(), T>, A: Allocator> IntoIterator for Sequence<T, U, A> {
    type Item = T;
    type IntoIter = IntoIter<T, U::Metadata, A>;

    fn into_iter(self) -> Self::IntoIter {
        self.tree.into_values()
    }
}

impl<'a, T, U: NodeUpdate<(), T>, A: Allocator> IntoIterator for &'a Sequence<T, U, A> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T, U::Metadata>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T, A: Allocator> IntoIterator for &'a mut Sequence<T, NoUpdate, A> {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

#[cfg(feature = "serde")]
crate::front::serde::as_sequence! {
    [T, U: NodeUpdate<(), T>, A: Allocator] Sequence<T, U, A>, of T, made of T, read where [U: Default, A: Default]
}
