#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

#[cfg(test)]
mod conformance;
mod engine;
mod front;
mod order;
mod store;
pub mod tree;
mod update;

pub use pbds_core::{Compare, ContainerError, JoinError, Natural, Reversed, allocator, tags, traits};

use allocator::Global;
use tree::NoUpdate;

/// An ordered map on a counted B-tree: the one to choose, unless entries must keep their addresses.
pub type TreeMap<K, V, C = Natural, U = NoUpdate, A = Global> = tree::Map<K, V, tags::BTreeTag, C, U, A>;
/// An ordered set on a counted B-tree: the one to choose, unless keys must keep their addresses.
pub type TreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::BTreeTag, C, U, A>;
