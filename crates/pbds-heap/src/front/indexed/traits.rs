//! The std traits and the container trait of an indexed queue.

use core::fmt::{self, Debug, Formatter};
use core::ops::Index;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::internal::Sealed;
use pbds_core::tags::{BasicInvalidation, IndexedHeapTag};
use pbds_core::traits::Container;

use super::IndexedQueue;
use super::iter::{IntoIter, Iter};

/// O(n + the largest id in the queue) at most.
impl<P: Clone, C: Clone, A: Allocator + Clone> Clone for IndexedQueue<P, C, A> {
    fn clone(&self) -> Self {
        Self { raw: self.raw.clone() }
    }
}

impl<P: Debug, C, A: Allocator> Debug for IndexedQueue<P, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<P, C: Default, A: Allocator + Default> Default for IndexedQueue<P, C, A> {
    fn default() -> Self {
        Self::with_policies(C::default(), A::default())
    }
}

/// Two queues are equal if they hold the same ids with equal priorities. O(n).
impl<P: PartialEq, C, A: Allocator> PartialEq for IndexedQueue<P, C, A> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(id, priority)| other.get(id) == Some(priority))
    }
}

impl<P: Eq, C, A: Allocator> Eq for IndexedQueue<P, C, A> {}

/// The priority of an id, in O(1). It panics if the id is not in the queue.
impl<P, C, A: Allocator> Index<usize> for IndexedQueue<P, C, A> {
    type Output = P;

    fn index(&self, id: usize) -> &P {
        self.get(id).unwrap_or_else(|| panic!("the id {id} is not in the queue"))
    }
}

/// Pushes each pair, so a repeated id keeps its last priority.
impl<P, C: Compare<P>, A: Allocator> Extend<(usize, P)> for IndexedQueue<P, C, A> {
    fn extend<I: IntoIterator<Item = (usize, P)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(id, priority)| drop(self.push(id, priority)));
    }
}

impl<'a, P: Copy, C: Compare<P>, A: Allocator> Extend<(usize, &'a P)> for IndexedQueue<P, C, A> {
    fn extend<I: IntoIterator<Item = (usize, &'a P)>>(&mut self, entries: I) {
        self.extend(entries.into_iter().map(|(id, priority)| (id, *priority)));
    }
}

/// O(n + the largest id). A repeated id keeps its last priority.
impl<P, C: Compare<P> + Default, A: Allocator + Default> FromIterator<(usize, P)> for IndexedQueue<P, C, A> {
    fn from_iter<I: IntoIterator<Item = (usize, P)>>(entries: I) -> Self {
        let mut queue = Self::default();
        queue.raw.load(entries.into_iter());
        queue
    }
}

impl<P: Ord, const N: usize> From<[(usize, P); N]> for IndexedQueue<P> {
    fn from(entries: [(usize, P); N]) -> Self {
        entries.into_iter().collect()
    }
}

impl<P, C, A: Allocator> IntoIterator for IndexedQueue<P, C, A> {
    type Item = (usize, P);
    type IntoIter = IntoIter<P, A>;

    fn into_iter(self) -> IntoIter<P, A> {
        IntoIter { inner: self.raw.into_entries() }
    }
}

impl<'a, P, C, A: Allocator> IntoIterator for &'a IndexedQueue<P, C, A> {
    type Item = (usize, &'a P);
    type IntoIter = Iter<'a, P>;

    fn into_iter(self) -> Iter<'a, P> {
        self.iter()
    }
}

impl<P, C, A: Allocator> Sealed for IndexedQueue<P, C, A> {}

impl<P, C, A: Allocator> Container for IndexedQueue<P, C, A> {
    type Category = IndexedHeapTag;
    type Invalidation = BasicInvalidation;
    const ORDER_PRESERVING: bool = false;

    fn len(&self) -> usize {
        self.len()
    }

    fn clear(&mut self) {
        self.clear();
    }
}
