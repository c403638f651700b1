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
///
/// ```
/// let mut asks = pbds_branch::TreeMap::from([(101, 5), (110, 7)]);
/// asks.insert(103, 2);
/// assert_eq!((asks.order_of_key(&110), asks.find_by_order(1)), (2, Some((&103, &2))));
/// ```
pub type TreeMap<K, V, C = Natural, U = NoUpdate, A = Global> = tree::Map<K, V, tags::BTreeTag, C, U, A>;
/// An ordered set on a counted B-tree: the one to choose, unless keys must keep their addresses.
///
/// ```
/// let mut scores = pbds_branch::TreeSet::from([70, 95, 40]);
/// scores.insert(88);
/// assert_eq!((scores.order_of_key(&88), scores.find_by_order(0)), (2, Some(&40)));
/// ```
pub type TreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::BTreeTag, C, U, A>;

/// An ordered map on a red-black tree, whose entries keep their addresses until they are removed.
///
/// They keep them through a split, a join and an `append` too, if the allocator is zero-sized.
///
/// ```
/// let mut rooms = pbds_branch::RbTreeMap::from([(0, "hall")]);
/// let address = core::ptr::from_ref(&rooms[&0]);
/// rooms.extend((1..100).map(|number| (number, "guest")));
/// assert!(core::ptr::eq(address, &rooms[&0]));
/// ```
pub type RbTreeMap<K, V, C = Natural, U = NoUpdate, A = Global> = tree::Map<K, V, tags::RbTreeTag, C, U, A>;
/// An ordered set on a red-black tree, whose keys keep their addresses as those of an [`RbTreeMap`] do.
///
/// ```
/// let mut set: pbds_branch::RbTreeSet<u32> = (0..100).collect();
/// let address = core::ptr::from_ref(set.last().unwrap());
/// assert!(core::ptr::eq(address, set.split_off(&50).last().unwrap()));
/// ```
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
///
/// ```
/// let mut hosts = pbds_branch::SplayTreeSet::from(["db", "mail", "web"]);
/// assert_eq!(hosts.find("web"), Some(&"web"));
/// ```
pub type SplayTreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::SplayTreeTag, C, U, A>;

/// An ordered map in one sorted block: the least memory, for a table that is built once and then read.
///
/// A search takes O(log n) and `find_by_order` O(1). An insertion moves all the entries after it, so build it
/// with `collect`, with `extend` or in ascending order. A removal is O(n) too, but a run of removals in key
/// order moves each entry only once.
///
/// ```
/// let squares: pbds_branch::OvTreeMap<u32, u32> = (0..100).map(|n| (n * n, n)).collect();
/// assert_eq!((squares.floor(&50), squares.capacity()), (Some((&49, &7)), 100));
/// ```
pub type OvTreeMap<K, V, C = Natural, U = NoUpdate, A = Global> = tree::Map<K, V, tags::OvTreeTag, C, U, A>;
/// An ordered set in one sorted block, with the costs of an [`OvTreeMap`].
///
/// ```
/// let primes = pbds_branch::OvTreeSet::from([7, 2, 5, 3]);
/// assert_eq!((primes.contains(&5), primes.find_by_order(3)), (true, Some(&7)));
/// ```
pub type OvTreeSet<K, C = Natural, U = NoUpdate, A = Global> = tree::Set<K, tags::OvTreeTag, C, U, A>;

/// An ordered map on a path-compressed trie: for string keys, and for questions about prefixes.
///
/// ```
/// let routes = pbds_branch::TrieMap::from([("/", 'h'), ("/shop", 's')]);
/// assert_eq!(routes.longest_prefix_of("/shop/cart"), Some((&"/shop", &'s')));
/// ```
pub type TrieMap<K, V, X = trie::Bytes, U = NoUpdate, A = Global> =
    tree::Map<K, V, tags::PatTrieTag, X, U, A>;
/// An ordered set on a path-compressed trie: for string keys, and for questions about prefixes.
///
/// ```
/// let words = pbds_branch::TrieSet::from(["tea", "ten", "to"]);
/// assert!(words.prefix_range("te").eq(&["tea", "ten"]));
/// ```
pub type TrieSet<K, X = trie::Bytes, U = NoUpdate, A = Global> = tree::Set<K, tags::PatTrieTag, X, U, A>;
