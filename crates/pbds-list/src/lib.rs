#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod engine;
mod front;
pub mod list;
mod policy;
mod store;
#[cfg(test)]
mod tests;

pub use pbds_core::{EqFn, InsertError, Natural, allocator, tags, traits};

use allocator::Global;
use list::MoveToFront;

/// A map kept as a self-organising list. Its methods are those of [`list::Map`].
///
/// ```
/// assert_eq!(pbds_list::ListMap::from([('a', 1)])[&'a'], 1);
/// ```
#[doc(alias = "list_update")]
pub type ListMap<K, V, P = MoveToFront, E = Natural, A = Global> = list::Map<K, V, P, E, A>;

/// A set kept as a self-organising list. Its methods are those of [`list::Set`].
///
/// ```
/// assert!(pbds_list::ListSet::from(['a']).contains(&'a'));
/// ```
pub type ListSet<K, P = MoveToFront, E = Natural, A = Global> = list::Set<K, P, E, A>;
