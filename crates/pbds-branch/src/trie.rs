//! The trie: an ordered [`Map`] and [`Set`] that find a key by its symbols, and answer for prefixes.
//!
//! [`TrieMap`] and [`TrieSet`] are the trees' map and set under another tag, so they have the trees' methods,
//! and a [`KeyAccess`] where a tree has its comparator. These they have alone:
//!
//! | method | result |
//! |---|---|
//! | [`prefix_range`](Map::prefix_range) | the keys that start with a prefix |
//! | [`prefix_range_mut`](Map::prefix_range_mut), [`longest_prefix_of_mut`](Map::longest_prefix_of_mut) | on a map, the values to change |
//! | [`count_prefix`](Map::count_prefix), [`fold_prefix`](Map::fold_prefix) | their number or fold, without visiting them |
//! | [`order_of_prefix`](Map::order_of_prefix) | their positions |
//! | [`remove_prefix`](Map::remove_prefix) | a trie of them, cut out of this one |
//! | [`prefixes_of`](Map::prefixes_of), [`longest_prefix_of`](Map::longest_prefix_of) | the stored keys that a key starts with |
//!
//! ```
//! use pbds_branch::TrieSet;
//!
//! let words = TrieSet::from(["tea", "team", "ten", "to"]);
//! assert!(words.prefix_range("te").eq(&["tea", "team", "ten"]));
//! assert_eq!(words.longest_prefix_of("teapot"), Some(&"tea"));
//! assert_eq!(words.order_of_key("ten"), 2);
//! ```
//!
//! Where a tree pays O(log n), the trie pays O(k), for the k symbols of the key that is given or found.
//! Entries move in memory as the trie changes, so its guarantee is `BasicInvalidation`.
//!
//! The iterators, entries, cursors and nodes are the trees' too. To name one, give it the tag, as in
//! `Iter<'a, K, V, PatTrieTag>`.

pub use crate::front::prefix::{PrefixKeys, Prefixes};
pub use crate::policy::access::{Bytes, KeyAccess};
pub use crate::tree::{
    Cursor, CursorMut, Entry, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Max, Min,
    NoUpdate, Node, NodeUpdate, OccupiedEntry, Part, Parts, Range, RangeMut, RemovingCursor, Sum,
    VacantEntry, Values, ValuesMut, set,
};
#[cfg(doc)]
use crate::{
    TrieMap, TrieSet,
    tree::{Map, Set},
};
