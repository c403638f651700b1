#![doc = include_str!("../README.md")]
#![no_std]

pub use pbds_core::{
    Compare, ContainerError, EqFn, InsertError, JoinError, Natural, ResizeError, Reversed, StaleHandle,
    allocator, tags, traits,
};
#[cfg(feature = "heap")]
pub use pbds_heap::{BinaryHeap, BinomialHeap, PairingHeap, PriorityQueue, RcBinomialHeap, ThinHeap, heap};
