//! Mutable access to the top.

use core::fmt::{self, Debug, Formatter};
use core::ops::{Deref, DerefMut};

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::DaryHeapTag;
use pbds_core::{Compare, Natural};

use crate::engine::select::QueueTag;
use crate::store::top::TopMut;

/// The greatest element of a heap, from [`peek_mut`](crate::heap::Heap::peek_mut). Dropping it moves a changed
/// element to its place. Forgetting it loses nothing, but the next change to the heap then takes O(n).
///
/// ```
/// let mut heap = pbds_heap::PriorityQueue::from([1, 5, 3]);
/// *heap.peek_mut().unwrap() = 2;
/// assert_eq!(heap.peek_mut().map(pbds_heap::heap::PeekMut::pop), Some(3));
/// ```
pub struct PeekMut<'a, T, Tag: QueueTag = DaryHeapTag<4>, C: Compare<T> = Natural, A: Allocator = Global> {
    pub(super) top: TopMut<'a, T, Tag, C, A>,
}

impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> PeekMut<'_, T, Tag, C, A> {
    /// Takes the element out, changed or not, at the cost of [`pop`](crate::heap::Heap::pop).
    #[inline]
    pub fn pop(this: Self) -> T {
        this.top.pop()
    }
}

impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> Deref for PeekMut<'_, T, Tag, C, A> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.top.get()
    }
}

impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> DerefMut for PeekMut<'_, T, Tag, C, A> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.top.get_mut()
    }
}

impl<T: Debug, Tag: QueueTag, C: Compare<T>, A: Allocator> Debug for PeekMut<'_, T, Tag, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PeekMut").field(&**self).finish()
    }
}
