//! The heap and its iterators, under the names of `std::collections::binary_heap`.

pub use pbds_heap::heap::{Drain, DrainSorted, IntoIter, IntoIterSorted, Iter, PeekMut};

/// A [`PriorityQueue`](crate::PriorityQueue) with the default policies. Its nodes have four children; the
/// heap with two is [`pbds::BinaryHeap`](crate::BinaryHeap).
///
/// ```
/// use pbds::collections::BinaryHeap;
///
/// let mut heap = BinaryHeap::from([3, 9]);
/// let five = heap.push_with_handle(5);
/// assert_eq!((heap.pop(), heap.remove(five)), (Some(9), Some(5)));
/// ```
pub type BinaryHeap<T> = pbds_heap::PriorityQueue<T>;
