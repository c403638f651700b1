#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

#[allow(missing_debug_implementations, reason = "only the sealed halves of the tags reach these types")]
mod engine;
mod front;
mod store;
#[cfg(test)]
mod tests;

pub mod heap;

pub use pbds_core::{
    ByKey, Compare, ContainerError, InsertError, Natural, Reversed, StaleHandle, TotalOrder, allocator, tags,
    traits,
};

pub use self::front::indexed::IndexedQueue;
pub use self::front::quick::QuickHeap;

use allocator::Global;
use heap::Heap;
use tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, RcBinomialHeapTag, ThinHeapTag};

/// The default heap: an array whose nodes have four children. Its methods are those of [`Heap`].
///
/// ```
/// let mut heap = pbds_heap::PriorityQueue::from([3, 9]);
/// let five = heap.push_with_handle(5);
/// assert_eq!(heap.modify(five, 12), Ok(5));
/// assert_eq!([heap.pop(), heap.pop()], [Some(12), Some(9)]);
/// ```
pub type PriorityQueue<T, C = Natural, A = Global> = Heap<T, DaryHeapTag<4>, C, A>;

/// An array heap whose nodes have two children. Its methods are those of [`Heap`].
///
/// ```
/// let heap = pbds_heap::BinaryHeap::from([3, 9, 5]);
/// assert_eq!(heap.into_sorted_vec(), [3, 5, 9]);
/// ```
pub type BinaryHeap<T, C = Natural, A = Global> = Heap<T, DaryHeapTag<2>, C, A>;

/// A pairing heap: O(1) push and join. Its methods are those of [`Heap`].
///
/// ```
/// let mut heap = pbds_heap::PairingHeap::from([4, 6]);
/// heap.join(&mut [9, 5].into());
/// assert_eq!((heap.pop(), heap.len()), (Some(9), 3));
/// ```
pub type PairingHeap<T, C = Natural, A = Global> = Heap<T, PairingHeapTag, C, A>;

/// A binomial heap: O(log n) pop and join in the worst case. Its methods are those of [`Heap`].
///
/// ```
/// let mut heap = pbds_heap::BinomialHeap::from([4, 6]);
/// heap.join(&mut [9, 5].into());
/// assert_eq!((heap.pop(), heap.len()), (Some(9), 3));
/// ```
pub type BinomialHeap<T, C = Natural, A = Global> = Heap<T, BinomialHeapTag, C, A>;

/// A binomial heap on a redundant counter: O(1) push in the worst case. Its methods are those of [`Heap`].
///
/// ```
/// let mut heap = pbds_heap::RcBinomialHeap::new();
/// (0..100).for_each(|n| heap.push(n));
/// assert_eq!(heap.pop(), Some(99));
/// ```
pub type RcBinomialHeap<T, C = Natural, A = Global> = Heap<T, RcBinomialHeapTag, C, A>;

/// A thin heap: O(1) amortised to raise an element. Its methods are those of [`Heap`].
///
/// ```
/// let mut heap = pbds_heap::ThinHeap::from([5]);
/// let one = heap.push_with_handle(1);
/// assert_eq!((heap.modify(one, 9), heap.pop()), (Ok(1), Some(9)));
/// ```
pub type ThinHeap<T, C = Natural, A = Global> = Heap<T, ThinHeapTag, C, A>;
