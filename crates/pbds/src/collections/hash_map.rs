//! The hash map, its entries and its iterators, under the names of `std::collections::hash_map`.
//!
//! The entries and the iterators that own or change the table name its hash function `S`, where std's do not.

pub use pbds_hash::hash::{
    DefaultHasher, Entry, EntryRef, Iter, IterMut, Keys, RandomState, VacantEntryRef, Values, ValuesMut,
};

use pbds_core::tags::GpHashTag;
use pbds_hash::{GpHashMap, hash};

/// A [`GpHashMap`] with the parameters of std's map.
///
/// ```
/// use pbds::collections::HashMap;
///
/// let mut ages = HashMap::from([("ann", 31), ("bo", 9)]);
/// assert_eq!(ages.erase_if(|_, age| *age < 18), 1);
/// ```
pub type HashMap<K, V, S = RandomState> = GpHashMap<K, V, S>;

/// The place of a key that is present.
pub type OccupiedEntry<'a, K, V, S = RandomState> = hash::OccupiedEntry<'a, K, V, GpHashTag, S>;

/// The place of a key that is absent.
pub type VacantEntry<'a, K, V, S = RandomState> = hash::VacantEntry<'a, K, V, GpHashTag, S>;

/// The entries of a map that was consumed.
pub type IntoIter<K, V, S = RandomState> = hash::IntoIter<K, V, GpHashTag, S>;

/// The keys of a map that was consumed.
pub type IntoKeys<K, V, S = RandomState> = hash::IntoKeys<K, V, GpHashTag, S>;

/// The values of a map that was consumed.
pub type IntoValues<K, V, S = RandomState> = hash::IntoValues<K, V, GpHashTag, S>;

/// The entries that leave a map, from `drain`.
pub type Drain<'a, K, V, S = RandomState> = hash::Drain<'a, K, V, GpHashTag, S>;

/// The entries that a predicate takes out of a map, from `extract_if`.
pub type ExtractIf<'a, K, V, F, S = RandomState> = hash::ExtractIf<'a, K, V, F, GpHashTag, S>;
