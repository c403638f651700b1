//! The iterators of an indexed queue. Neither follows the order of the ids or of the priorities.

use core::fmt::{self, Debug, Formatter};
use core::iter::Zip;
use core::slice;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::forward_iterator;

use crate::engine::indexed::Indexed;
use crate::front::iter::show;
use crate::store::indexed::IntoEntries;

/// The ids of an [`IndexedQueue`](crate::IndexedQueue), each with a reference to its priority.
///
/// ```
/// assert!(pbds_heap::IndexedQueue::from([(4, 'a')]).iter().eq([(4, &'a')]));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, P> {
    inner: Zip<slice::Iter<'a, u32>, slice::Iter<'a, P>>,
}

/// The ids of an [`IndexedQueue`](crate::IndexedQueue), each with its priority.
///
/// ```
/// assert!(pbds_heap::IndexedQueue::from([(4, 'a')]).into_iter().eq([(4, 'a')]));
/// ```
pub struct IntoIter<P, A: Allocator = Global> {
    pub(super) inner: IntoEntries<P, A>,
}

forward_iterator!(['a, P] Iter<'a, P> => (usize, &'a P), |(id, priority)| (*id as usize, priority); exact double_ended);
forward_iterator!([P, A: Allocator] IntoIter<P, A> => (usize, P), |entry| entry; exact);

impl<'a, P> Iter<'a, P> {
    pub(super) fn of<A: Allocator>(engine: &'a Indexed<P, A>) -> Self {
        let (ids, priorities) = engine.entries();
        Self { inner: ids.iter().zip(priorities) }
    }
}

impl<P> Clone for Iter<'_, P> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone() }
    }
}

impl<P: Debug> Debug for Iter<'_, P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("Iter", self.clone(), f)
    }
}

impl<P: Debug, A: Allocator> Debug for IntoIter<P, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        show("IntoIter", Iter::of(self.inner.engine()).rev(), f)
    }
}
