//! The iterators of a heap. None follows the order of the elements.

use core::cell::Cell;
use core::fmt::{self, Debug, Formatter};
use core::marker::PhantomData;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::forward_iterator;
use pbds_core::tags::DaryHeapTag;

use crate::engine::select::QueueTag;
use crate::store::iter as store;
use crate::store::queue::Queue;

/// The elements of a heap by reference, from [`iter`](crate::heap::Heap::iter).
///
/// ```
/// assert_eq!(pbds_heap::PriorityQueue::from([1, 2, 3]).iter().sum::<i32>(), 6);
/// ```
///
/// It crosses threads only where `&T` does:
///
/// ```compile_fail,E0277
/// fn send(_: impl Send) {}
/// send(pbds_heap::ThinHeap::<std::cell::Cell<u8>>::new().iter());
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, T, Tag: QueueTag = DaryHeapTag<4>> {
    pub(super) inner: store::Iter<'a, T>,
    pub(super) tag: PhantomData<fn() -> Tag>,
}

/// The elements taken out of a heap by [`drain`](crate::heap::Heap::drain).
///
/// ```
/// let mut heap = pbds_heap::PriorityQueue::from([1, 2, 3]);
/// assert_eq!((heap.drain().sum::<i32>(), heap.len()), (6, 0));
/// ```
pub struct Drain<'a, T, Tag: QueueTag = DaryHeapTag<4>> {
    pub(super) inner: store::Drain<'a, T>,
    pub(super) tag: PhantomData<fn() -> Tag>,
}

/// The elements of a heap by value, from `into_iter`.
///
/// ```
/// assert_eq!(pbds_heap::PriorityQueue::from([1, 2, 3]).into_iter().sum::<i32>(), 6);
/// ```
pub struct IntoIter<T, Tag: QueueTag = DaryHeapTag<4>, A: Allocator = Global> {
    pub(super) inner: store::IntoIter<T, Tag, A>,
}

forward_iterator!(['a, T, Tag: QueueTag] Iter<'a, T, Tag> => &'a T, |item| item; exact double_ended);
forward_iterator!([T, Tag: QueueTag] Drain<'_, T, Tag> => T, |item| item; exact double_ended);
forward_iterator!([T, Tag: QueueTag, A: Allocator] IntoIter<T, Tag, A> => T, |item| item; exact double_ended);

impl<T, Tag: QueueTag> Clone for Iter<'_, T, Tag> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.rest(), tag: PhantomData }
    }
}

impl<T: Clone, Tag: QueueTag, A: Allocator + Clone> Clone for IntoIter<T, Tag, A> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone() }
    }
}

impl<T, Tag: QueueTag> Default for Iter<'_, T, Tag> {
    fn default() -> Self {
        Self { inner: store::Iter::EMPTY, tag: PhantomData }
    }
}

impl<T, Tag: QueueTag, A: Allocator + Default> Default for IntoIter<T, Tag, A> {
    fn default() -> Self {
        Self { inner: Queue::new((), A::default()).into_items() }
    }
}

/// Writes `name([items])`.
pub fn show(name: &str, items: impl Iterator<Item: Debug>, f: &mut Formatter<'_>) -> fmt::Result {
    struct List<I>(Cell<Option<I>>);

    impl<I: Iterator<Item: Debug>> Debug for List<I> {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            f.debug_list().entries(self.0.take().into_iter().flatten()).finish()
        }
    }

    f.debug_tuple(name).field(&List(Cell::new(Some(items)))).finish()
}

impl<T: Debug, Tag: QueueTag> Debug for Iter<'_, T, Tag> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("Iter", self.clone(), f)
    }
}

impl<T: Debug, Tag: QueueTag> Debug for Drain<'_, T, Tag> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("Drain", self.inner.rest(), f)
    }
}

impl<T: Debug, Tag: QueueTag, A: Allocator> Debug for IntoIter<T, Tag, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("IntoIter", self.inner.rest(), f)
    }
}
