//! The ordered map, its entries and its iterators, under the names of `std::collections::btree_map`.

pub use pbds_branch::tree::{
    Cursor, CursorMut, Entry, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, OccupiedEntry,
    Range, RangeMut, VacantEntry, Values, ValuesMut,
};

use pbds_branch::tree::{Map, NoUpdate};
use pbds_core::Natural;
use pbds_core::allocator::Global;
use pbds_core::tags::BTreeTag;

/// A [`TreeMap`](crate::TreeMap) with the default policies, named so that it is covariant in a struct's
/// field too, as std's map is.
///
/// ```
/// use pbds::collections::BTreeMap;
///
/// let ports = BTreeMap::from([(22, "ssh"), (80, "http"), (443, "https")]);
/// assert_eq!((ports[&80], ports.order_of_key(&443)), ("http", 2));
/// ```
pub type BTreeMap<K, V> = Map<K, V, BTreeTag, Natural, NoUpdate, Global, ()>;
