#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

#[allow(missing_debug_implementations, reason = "only the sealed half of `HeapTag` reaches these types")]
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
pub type PriorityQueue<T, C = Natural, A = Global> = Heap<T, DaryHeapTag<4>, C, A>;

/// An array heap whose nodes have two children. Its methods are those of [`Heap`].
pub type BinaryHeap<T, C = Natural, A = Global> = Heap<T, DaryHeapTag<2>, C, A>;

/// A pairing heap: O(1) push and join. Its methods are those of [`Heap`].
pub type PairingHeap<T, C = Natural, A = Global> = Heap<T, PairingHeapTag, C, A>;

/// A binomial heap: O(log n) pop and join in the worst case. Its methods are those of [`Heap`].
pub type BinomialHeap<T, C = Natural, A = Global> = Heap<T, BinomialHeapTag, C, A>;

/// A binomial heap on a redundant counter: O(1) push in the worst case. Its methods are those of [`Heap`].
pub type RcBinomialHeap<T, C = Natural, A = Global> = Heap<T, RcBinomialHeapTag, C, A>;

/// A thin heap: O(1) amortised to raise an element. Its methods are those of [`Heap`].
pub type ThinHeap<T, C = Natural, A = Global> = Heap<T, ThinHeapTag, C, A>;
