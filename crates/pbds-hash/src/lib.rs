#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod engine;
mod front;
pub mod hash;
mod policy;
mod store;
#[cfg(test)]
mod tests;

pub use pbds_core::{ContainerError, EqFn, InsertError, Natural, ResizeError, allocator, tags, traits};

use allocator::Global;
use hash::{DefaultHashFn, Policies};
use tags::{CcHashTag, GpHashTag};

/// A hash map by open addressing: the fastest and smallest. Its methods are those of [`hash::Map`].
#[doc(alias = "gp_hash_table")]
pub type GpHashMap<K, V, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Map<K, V, GpHashTag, H, E, C, A>;

/// A hash set by open addressing: the fastest and smallest. Its methods are those of [`hash::Set`].
pub type GpHashSet<K, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Set<K, GpHashTag, H, E, C, A>;

/// A hash map of chains: an entry keeps its address. Its methods are those of [`hash::Map`].
#[doc(alias = "cc_hash_table")]
pub type CcHashMap<K, V, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Map<K, V, CcHashTag, H, E, C, A>;

/// A hash set of chains: a key keeps its address. Its methods are those of [`hash::Set`].
pub type CcHashSet<K, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Set<K, CcHashTag, H, E, C, A>;
