//! The queue for large sizes.

use pbds_core::tags::{BasicInvalidation, QuickHeapTag};

use super::methods::names::*;
use super::methods::queue_methods;
use super::traits::queue_traits;

/// A priority queue for many elements, with the greatest on top by the order `C`.
///
/// It has the methods of std's `BinaryHeap`, slices aside, and no handles. Where a heap sifts, and misses the
/// cache on each level, this runs a quicksort just as far as the pops need it, so it reads memory in sequence.
/// Elements that tie pop in any order.
///
/// ```
/// use pbds_heap::{Natural, QuickHeap, Reversed};
///
/// let mut events = QuickHeap::with_cmp(Reversed(Natural)); // the earliest on top
/// events.extend((0..10_000).map(|n| (n * 7919 % 10_000, "tick")));
/// events.push((-1, "start"));
/// assert_eq!((events.pop(), events.peek()), (Some((-1, "start")), Some(&(0, "tick"))));
/// ```
///
/// # Costs
///
/// `peek` is O(1). `push` and `pop` take O(log n), amortised and expected, for any order of pushes; a single
/// pop may take O(n), as the first one after many pushes can. A join moves the m elements of the smaller heap,
/// in O(min(m·log n, n)). Its array has one slot to spare for every 32, and `pop` never allocates.
///
/// # Panics in a comparison
///
/// A comparison or predicate that panics loses no element but the one being put in or taken out. The heap
/// goes on giving right answers: the next change restores the order in O(n), and until then
/// [`peek`](Self::peek) takes O(n).
pub struct QuickHeap<T, C = Natural, A: Allocator = Global> {
    pub(crate) raw: Queue<T, QuickHeapTag, C, A>,
}

queue_methods!(QuickHeap [] QuickHeapTag, "use pbds_heap::QuickHeap as Queue;");
queue_traits!(QuickHeap [] QuickHeapTag, BasicInvalidation);
