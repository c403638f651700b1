//! The queue for graphs.

pub mod iter;
mod traits;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::out_of_memory;
use pbds_core::{Compare, InsertError, Natural};

use self::iter::Iter;
use crate::engine::indexed::{ID_LIMIT, refuse_id};
use crate::engine::memory::Shortage;
use crate::store::indexed::IndexedStore;

/// A priority for each of some small integer ids, such as a graph's vertices, with the greatest on top by the
/// order `C`.
///
/// An id finds its priority through a plain array, so changing one is quicker than through a
/// [`Handle`](crate::heap::Handle), and there are no handles to keep. Priorities that tie pop in any order.
///
/// ```
/// use pbds_heap::{IndexedQueue, Natural, Reversed};
///
/// // Dijkstra's algorithm, on the (vertex, length) arcs that leave each vertex.
/// let arcs = [vec![(1, 7), (2, 2)], vec![], vec![(1, 3)]];
/// let mut distances = [None; 3];
/// let mut open = IndexedQueue::with_capacity_and_cmp(3, Reversed(Natural));
/// open.push(0, 0);
/// while let Some((vertex, near)) = open.pop() {
///     distances[vertex] = Some(near);
///     for &(next, length) in arcs[vertex].iter().filter(|arc| distances[arc.0].is_none()) {
///         open.promote(next, near + length);
///     }
/// }
/// assert_eq!(distances, [Some(0), Some(5), Some(2)]);
/// ```
///
/// # Costs
///
/// `peek`, `get` and `contains` are O(1), and a change is O(log n). It takes 4 bytes for every id up to the
/// largest that it has held, and 4 beside each priority. Growing adds amortised constant time for each of those.
///
/// # Panics in a comparison
///
/// A comparison or predicate that panics loses no priority but the one being put in or taken out. The queue
/// goes on giving right answers: the next change restores the order in O(n), and until then
/// [`peek`](Self::peek) takes O(n).
pub struct IndexedQueue<P, C = Natural, A: Allocator = Global> {
    pub(crate) raw: IndexedStore<P, C, A>,
}

impl<P> IndexedQueue<P> {
    /// An empty queue in the natural order. O(1); it does not allocate.
    ///
    /// ```
    /// assert!(pbds_heap::IndexedQueue::<u32>::new().is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self::with_policies(Natural, Global)
    }

    /// An empty queue with room for all the ids below `ids`. It still grows for larger ones. O(ids) at most.
    ///
    /// ```
    /// assert!(pbds_heap::IndexedQueue::<u32>::with_capacity(100).capacity() >= 100);
    /// ```
    ///
    /// # Panics
    /// As [`reserve_ids`](Self::reserve_ids) does.
    #[must_use]
    pub fn with_capacity(ids: usize) -> Self {
        let mut queue = Self::new();
        queue.reserve_ids(ids);
        queue
    }
}

impl<P, C: Compare<P>> IndexedQueue<P, C> {
    /// An empty queue in the order `cmp`. O(1); it does not allocate.
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::with_cmp(f64::total_cmp);
    /// queue.extend([(0, 0.5), (1, 2.5)]);
    /// assert_eq!(queue.pop(), Some((1, 2.5)));
    /// ```
    #[must_use]
    pub const fn with_cmp(cmp: C) -> Self {
        Self::with_policies(cmp, Global)
    }

    /// [`with_capacity`](Self::with_capacity), at its cost, in the order `cmp`.
    ///
    /// ```
    /// use pbds_heap::{IndexedQueue, Natural, Reversed};
    ///
    /// let mut least_first = IndexedQueue::with_capacity_and_cmp(100, Reversed(Natural));
    /// least_first.extend([(0, 5), (99, 2)]);
    /// assert_eq!(least_first.pop(), Some((99, 2)));
    /// ```
    ///
    /// # Panics
    /// As [`reserve_ids`](Self::reserve_ids) does.
    #[must_use]
    pub fn with_capacity_and_cmp(ids: usize, cmp: C) -> Self {
        let mut queue = Self::with_cmp(cmp);
        queue.reserve_ids(ids);
        queue
    }
}

impl<P, A: Allocator> IndexedQueue<P, Natural, A> {
    /// An empty queue that takes its memory from `alloc`. O(1); it does not allocate.
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut queue = pbds_heap::IndexedQueue::new_in(&arena);
    /// queue.push(3, 'a');
    /// assert!(queue.allocator().allocated_bytes() > 0);
    /// ```
    #[must_use]
    pub const fn new_in(alloc: A) -> Self {
        Self::with_policies(Natural, alloc)
    }
}

impl<P, C, A: Allocator> IndexedQueue<P, C, A> {
    /// An empty queue in the order `cmp` that takes its memory from `alloc`. O(1); it does not allocate.
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// let mut queue = pbds_heap::IndexedQueue::with_policies(f64::total_cmp, &arena);
    /// assert!(queue.promote(3, 0.5));
    /// ```
    #[must_use]
    pub const fn with_policies(cmp: C, alloc: A) -> Self {
        Self { raw: IndexedStore::new(cmp, alloc) }
    }

    /// The comparator. O(1).
    ///
    /// ```
    /// assert_eq!(pbds_heap::IndexedQueue::<u32>::new().cmp_fn(), &pbds_heap::Natural);
    /// ```
    #[must_use]
    pub fn cmp_fn(&self) -> &C {
        self.raw.cmp()
    }

    /// The allocator. O(1).
    ///
    /// ```
    /// let arena = bumpalo::Bump::new();
    /// assert!(std::ptr::eq(*pbds_heap::IndexedQueue::<u8, _, _>::new_in(&arena).allocator(), &arena));
    /// ```
    #[must_use]
    pub fn allocator(&self) -> &A {
        self.raw.engine().alloc()
    }

    /// The number of ids in the queue. O(1).
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.raw.engine().len()
    }

    /// Whether there is no id in the queue. O(1).
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The priority of `id`, if it is in the queue. O(1).
    ///
    /// ```
    /// let queue = pbds_heap::IndexedQueue::from([(4, 'a')]);
    /// assert_eq!((queue.get(4), queue.get(5)), (Some(&'a'), None));
    /// ```
    #[must_use]
    #[inline]
    pub fn get(&self, id: usize) -> Option<&P> {
        self.raw.engine().get(id)
    }

    /// Whether `id` is in the queue. O(1).
    ///
    /// ```
    /// let queue = pbds_heap::IndexedQueue::from([(4, 'a')]);
    /// assert!(queue.contains(4) && !queue.contains(usize::MAX));
    /// ```
    #[must_use]
    #[inline]
    pub fn contains(&self, id: usize) -> bool {
        self.get(id).is_some()
    }

    /// Every id with its priority, in no particular order. A whole pass takes O(n).
    ///
    /// ```
    /// let queue = pbds_heap::IndexedQueue::from([(4, 10), (9, 20)]);
    /// assert_eq!(queue.iter().map(|(id, priority)| id * priority).sum::<usize>(), 220);
    /// ```
    pub fn iter(&self) -> Iter<'_, P> {
        Iter::of(self.raw.engine())
    }

    /// Drops every priority, and keeps the capacity. O(n), however large the ids are.
    pub fn clear(&mut self) {
        self.raw.clear();
    }

    /// The queue can hold all the ids below this at once, without allocating. O(1).
    #[must_use]
    pub fn capacity(&self) -> usize {
        self.raw.engine().capacity()
    }

    /// Makes room for all the ids below `ids`. O(ids) at most.
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::from([(4, 'a')]);
    /// queue.reserve_ids(1000);
    /// assert!(queue.capacity() >= 1000);
    /// ```
    ///
    /// # Panics
    /// If `ids` is above `u32::MAX`, or the room would exceed `isize::MAX` bytes.
    pub fn reserve_ids(&mut self, ids: usize) {
        if ids > ID_LIMIT {
            refuse_id(ids - 1);
        }
        self.raw.reserve(ids, ids).unwrap_or_else(Shortage::raise);
    }

    /// Gives back the memory that the ids now in the queue do not need. O(n + the largest id) at most.
    pub fn shrink_to_fit(&mut self) {
        self.raw.shrink_to_fit();
    }
}

impl<P, C: Compare<P>, A: Allocator> IndexedQueue<P, C, A> {
    /// The id with the greatest priority, which is the one that [`pop`](Self::pop) would give. O(1).
    ///
    /// ```
    /// assert_eq!(pbds_heap::IndexedQueue::from([(4, 'a'), (2, 'z')]).peek(), Some((2, &'z')));
    /// ```
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<(usize, &P)> {
        self.raw.peek()
    }

    /// Takes out the id with the greatest priority. O(log n).
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::from([(4, 'a'), (2, 'z')]);
    /// assert_eq!([queue.pop(), queue.pop(), queue.pop()], [Some((2, 'z')), Some((4, 'a')), None]);
    /// ```
    #[inline]
    pub fn pop(&mut self) -> Option<(usize, P)> {
        self.raw.ordered(|engine, cmp| engine.pop(cmp))
    }

    /// Adds `id`, or changes its priority either way, and returns the old one. O(log n).
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::new();
    /// assert_eq!([queue.push(4, 'm'), queue.push(4, 'a')], [None, Some('m')]);
    /// assert_eq!(queue[4], 'a');
    /// ```
    ///
    /// # Panics
    /// If `id` is `u32::MAX` or more.
    #[doc(alias = "change_priority", alias = "insert")]
    #[inline]
    pub fn push(&mut self, id: usize, priority: P) -> Option<P> {
        self.raw.ordered(|engine, cmp| engine.push(id, priority, cmp))
    }

    /// [`push`](Self::push), at its cost, with an error in the place of a panic or an abort.
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::new();
    /// assert_eq!(queue.checked_push(4, 'a'), Ok(None));
    /// assert_eq!(queue.checked_push(usize::MAX, 'b').unwrap_err().into_inner(), (usize::MAX, 'b'));
    /// ```
    ///
    /// # Errors
    /// If there is no memory for `id`: the allocator refuses, or it is `u32::MAX` or more. Nothing changes, and
    /// the error hands both arguments back.
    pub fn checked_push(&mut self, id: usize, priority: P) -> Result<Option<P>, InsertError<(usize, P)>> {
        if !self.contains(id) && (id >= ID_LIMIT || self.raw.reserve(self.len() + 1, id + 1).is_err()) {
            return Err(out_of_memory((id, priority), self.len()));
        }
        Ok(self.push(id, priority))
    }

    /// Adds `id`, or gives it `priority` if that is greater than its own, and says whether it did. O(log n).
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::new();
    /// assert_eq!([queue.promote(4, 10), queue.promote(4, 5), queue.promote(4, 20)], [true, false, true]);
    /// assert_eq!(queue[4], 20);
    /// ```
    ///
    /// # Panics
    /// If `id` is `u32::MAX` or more.
    #[doc(alias = "decrease_key", alias = "increase_key", alias = "relax")]
    #[inline]
    pub fn promote(&mut self, id: usize, priority: P) -> bool {
        self.raw.ordered(|engine, cmp| engine.promote(id, priority, cmp))
    }

    /// Takes `id` out, if it is in the queue, and returns its priority. O(log n).
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::from([(4, 'a'), (2, 'z')]);
    /// assert_eq!([queue.remove(4), queue.remove(4)], [Some('a'), None]);
    /// ```
    pub fn remove(&mut self, id: usize) -> Option<P> {
        self.raw.ordered(|engine, cmp| engine.remove(id, cmp))
    }

    /// Asks `keep` once about each id, and drops those that it does not accept. O(n).
    ///
    /// ```
    /// let mut queue = pbds_heap::IndexedQueue::from([(4, 'a'), (3, 'z')]);
    /// queue.retain(|id, _| id % 2 == 0);
    /// assert_eq!(queue.peek(), Some((4, &'a')));
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(usize, &P) -> bool) {
        self.raw.retain(keep);
    }
}
