#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

pub mod collections;

#[cfg(feature = "branch")]
pub use pbds_branch::{
    IntervalMap, IntervalMultiMap, LazySequence, OvTreeMap, OvTreeSet, RbTreeMap, RbTreeSet, Sequence,
    SplayTreeMap, SplayTreeSet, TreeMap, TreeMultiMap, TreeMultiSet, TreeSet, TrieMap, TrieSet, sequence,
    tree, trie,
};
pub use pbds_core::{
    ByKey, Compare, ContainerError, EqFn, InsertError, JoinError, Natural, ResizeError, Reversed,
    StaleHandle, TotalOrder, allocator, tags, traits,
};
#[cfg(feature = "hash")]
pub use pbds_hash::{CcHashMap, CcHashSet, GpHashMap, GpHashSet, hash};
#[cfg(feature = "heap")]
pub use pbds_heap::{
    BinaryHeap, BinomialHeap, IndexedQueue, PairingHeap, PriorityQueue, QuickHeap, RcBinomialHeap, ThinHeap,
    heap,
};
#[cfg(feature = "list")]
pub use pbds_list::{ListMap, ListSet, list};
