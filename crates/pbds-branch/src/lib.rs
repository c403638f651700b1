#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod engine;
mod front;
mod policy;
pub mod sequence;
mod store;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod trie;

pub use front::interval::map::IntervalMap;
pub use front::interval::multi::IntervalMultiMap;
pub use front::lazy::LazySequence;
pub use front::multi::{TreeMultiMap, TreeMultiSet};
pub use front::sequence::Sequence;
pub use pbds_core::{
    ByKey, Compare, ContainerError, InsertError, JoinError, Natural, Reversed, TotalOrder, allocator, tags,
    traits,
};

use allocator::Global;
use tree::NoUpdate;

/// An ordered map on a counted B-tree: the one to choose, unless entries must keep their addresses.
pub type TreeMap<K, V, C = Natural, U = NoUpdate, A = Global> = tree::Map<K, V, tags::BTreeTag, C, U, A>;
/// An ordered set on a counted B-tree: the one to choose, unless keys must keep their addresses.
pub type TreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::BTreeTag, C, U, A>;

/// An ordered map on a red-black tree, whose entries keep their addresses until they are removed.
///
/// They keep them through a split, a join and an `append` too, if the allocator is zero-sized.
pub type RbTreeMap<K, V, C = Natural, U = NoUpdate, A = Global> = tree::Map<K, V, tags::RbTreeTag, C, U, A>;
/// An ordered set on a red-black tree, whose keys keep their addresses as those of an [`RbTreeMap`] do.
pub type RbTreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::RbTreeTag, C, U, A>;

/// An ordered map on a splay tree, where a new key enters at the root, and `find` brings a key there.
///
/// Choose it where comparisons are dear and a few keys get most of the look-ups. Queries through `&self` do
/// not splay, and take O(log n) all the same, because every change bounds the height. Entries keep their
/// addresses as those of an [`RbTreeMap`] do.
///
/// ```
/// let mut routes: pbds_branch::SplayTreeMap<u32, &str> = (0..1000).map(|id| (id, "eth0")).collect();
/// routes.find(&42);
/// let root = routes.root().unwrap();
/// assert!(root.parts().any(|part| matches!(part, pbds_branch::tree::Part::Entry(42, _))));
/// ```
pub type SplayTreeMap<K, V, C = Natural, U = NoUpdate, A = Global> =
    tree::Map<K, V, tags::SplayTreeTag, C, U, A>;
/// An ordered set on a splay tree, which behaves as a [`SplayTreeMap`] does.
pub type SplayTreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::SplayTreeTag, C, U, A>;

/// An ordered map in one sorted block: the least memory, for a table that is built once and then read.
///
/// A search takes O(log n) and `find_by_order` O(1). An insertion or a removal moves all the entries after
/// it, so build it with `collect`, with `extend` or in ascending order.
pub type OvTreeMap<K, V, C = Natural, U = NoUpdate, A = Global> = tree::Map<K, V, tags::OvTreeTag, C, U, A>;
/// An ordered set in one sorted block, with the costs of an [`OvTreeMap`].
pub type OvTreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::OvTreeTag, C, U, A>;

/// An ordered map on a path-compressed trie: for string keys, and for questions about prefixes.
pub type TrieMap<K, V, X = trie::Bytes, U = NoUpdate, A = Global> =
    tree::Map<K, V, tags::PatTrieTag, X, U, A>;
/// An ordered set on a path-compressed trie: for string keys, and for questions about prefixes.
pub type TrieSet<K, X = trie::Bytes, U = NoUpdate, A = Global> = tree::Set<K, tags::PatTrieTag, X, U, A>;
