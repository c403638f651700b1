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
///
/// ```
/// let mut stock = pbds_hash::GpHashMap::new();
/// *stock.entry("bolt").or_insert(0) += 40;
/// assert_eq!(stock["bolt"], 40);
/// ```
#[doc(alias = "gp_hash_table")]
pub type GpHashMap<K, V, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Map<K, V, GpHashTag, H, E, C, A>;

/// A hash set by open addressing: the fastest and smallest. Its methods are those of [`hash::Set`].
///
/// ```
/// let mut seen = pbds_hash::GpHashSet::new();
/// assert!(seen.insert("bolt") && !seen.insert("bolt"));
/// ```
pub type GpHashSet<K, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Set<K, GpHashTag, H, E, C, A>;

/// A hash map of chains: an entry keeps its address. Its methods are those of [`hash::Map`].
///
/// ```
/// let mut squares = pbds_hash::CcHashMap::from([(2, 4)]);
/// let address = &raw const squares[&2];
/// squares.extend((3..100).map(|n| (n, n * n)));
/// assert_eq!(address, &raw const squares[&2]);
/// ```
#[doc(alias = "cc_hash_table")]
pub type CcHashMap<K, V, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Map<K, V, CcHashTag, H, E, C, A>;

/// A hash set of chains: a key keeps its address. Its methods are those of [`hash::Set`].
///
/// ```
/// assert!(pbds_hash::CcHashSet::from(["bolt"]).contains("bolt"));
/// ```
pub type CcHashSet<K, H = DefaultHashFn, E = Natural, C = Policies, A = Global> =
    hash::Set<K, CcHashTag, H, E, C, A>;
