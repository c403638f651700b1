//! The iterators of a heap. None follows the order of the elements.

use core::fmt::{self, Debug, Formatter};

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::forward_iterator;
use pbds_core::tags::DaryHeapTag;

use super::heap::Heap;
use crate::engine::HeapTag;
use crate::store;

/// The elements of a heap by reference, from [`iter`](Heap::iter).
///
/// It crosses threads only where `&T` does:
///
/// ```compile_fail,E0277
/// fn send(_: impl Send) {}
/// send(pbds_heap::ThinHeap::<std::cell::Cell<u8>>::new().iter());
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, T, Tag: HeapTag = DaryHeapTag<4>> {
    pub(super) inner: store::Iter<'a, T, Tag::Engine>,
}

/// The elements taken out of a heap by [`drain`](Heap::drain).
pub struct Drain<'a, T, Tag: HeapTag = DaryHeapTag<4>> {
    pub(super) inner: store::Drain<'a, T, Tag::Engine>,
}

/// The elements of a heap by value, from `into_iter`.
pub struct IntoIter<T, Tag: HeapTag = DaryHeapTag<4>, A: Allocator = Global> {
    inner: store::IntoIter<T, Tag::Engine, A>,
}

forward_iterator!(['a, T, Tag: HeapTag] Iter<'a, T, Tag> => &'a T, |item| item; exact double_ended);
forward_iterator!([T, Tag: HeapTag] Drain<'_, T, Tag> => T, |item| item; exact double_ended);
forward_iterator!([T, Tag: HeapTag, A: Allocator] IntoIter<T, Tag, A> => T, |item| item; exact double_ended);

impl<T, Tag: HeapTag> Clone for Iter<'_, T, Tag> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone() }
    }
}

impl<T: Clone, Tag: HeapTag, A: Allocator + Clone> Clone for IntoIter<T, Tag, A> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone() }
    }
}

impl<T, Tag: HeapTag> Default for Iter<'_, T, Tag> {
    fn default() -> Self {
        Self { inner: store::Iter::EMPTY }
    }
}

impl<T, Tag: HeapTag, A: Allocator + Default> Default for IntoIter<T, Tag, A> {
    fn default() -> Self {
        Heap::<T, Tag, _, A>::new_in(A::default()).into_iter()
    }
}

/// Writes `name([items])`.
fn show(name: &str, items: impl Iterator<Item: Debug> + Clone, f: &mut Formatter<'_>) -> fmt::Result {
    f.debug_tuple(name).field(&fmt::from_fn(|f| f.debug_list().entries(items.clone()).finish())).finish()
}

impl<T: Debug, Tag: HeapTag> Debug for Iter<'_, T, Tag> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("Iter", self.clone(), f)
    }
}

impl<T: Debug, Tag: HeapTag> Debug for Drain<'_, T, Tag> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("Drain", self.inner.iter(), f)
    }
}

impl<T: Debug, Tag: HeapTag, A: Allocator> Debug for IntoIter<T, Tag, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("IntoIter", self.inner.iter(), f)
    }
}

impl<T, Tag: HeapTag, C, A: Allocator> IntoIterator for Heap<T, Tag, C, A> {
    type Item = T;
    type IntoIter = IntoIter<T, Tag, A>;

    fn into_iter(self) -> IntoIter<T, Tag, A> {
        IntoIter { inner: self.raw.into_items() }
    }
}

impl<'a, T, Tag: HeapTag, C, A: Allocator> IntoIterator for &'a Heap<T, Tag, C, A> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T, Tag>;

    fn into_iter(self) -> Iter<'a, T, Tag> {
        self.iter()
    }
}
