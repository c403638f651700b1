//! The layout of `std::collections`, so that a program moves to pbds by replacing that one path.
//!
//! The maps, the sets and the heap are this library's containers under std's names, with all their other
//! methods. The rest is passed on from the standard library.
//!
//! ```
//! use pbds::collections::BTreeMap;
//! use pbds::collections::btree_map::Entry;
//!
//! let mut stock = BTreeMap::from([("fig", 3), ("plum", 8)]);
//! if let Entry::Vacant(entry) = stock.entry("lime") {
//!     entry.insert(5);
//! }
//! assert_eq!(stock.order_of_key("plum"), 2);
//! ```

#[cfg(feature = "heap")]
pub mod binary_heap;
#[cfg(feature = "branch")]
pub mod btree_map;
#[cfg(feature = "branch")]
pub mod btree_set;
#[cfg(feature = "hash")]
pub mod hash_map;
#[cfg(feature = "hash")]
pub mod hash_set;

pub use alloc::collections::{LinkedList, TryReserveError, VecDeque, linked_list, vec_deque};
pub use core::ops::Bound;

#[cfg(feature = "heap")]
pub use binary_heap::BinaryHeap;
#[cfg(feature = "branch")]
pub use {btree_map::BTreeMap, btree_set::BTreeSet};
#[cfg(feature = "hash")]
pub use {hash_map::HashMap, hash_set::HashSet};
