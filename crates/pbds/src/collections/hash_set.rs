//! The hash set and its iterators, under the names of `std::collections::hash_set`.

pub use pbds_hash::hash::set::Iter;

use pbds_core::tags::GpHashTag;
use pbds_hash::GpHashSet;
use pbds_hash::hash::{RandomState, set};

/// A [`GpHashSet`] with the parameters of std's set.
///
/// ```
/// use pbds::collections::HashSet;
///
/// let primes = HashSet::from([2, 3, 5]);
/// assert!(primes.contains_batch(&[3, 4]).eq([true, false]));
/// ```
pub type HashSet<K, S = RandomState> = GpHashSet<K, S>;

/// The keys of a set that was consumed.
pub type IntoIter<K, S = RandomState> = set::IntoIter<K, GpHashTag, S>;

/// The keys that leave a set, from `drain`.
pub type Drain<'a, K, S = RandomState> = set::Drain<'a, K, GpHashTag, S>;

/// The keys that a predicate takes out of a set, from `extract_if`.
pub type ExtractIf<'a, K, F, S = RandomState> = set::ExtractIf<'a, K, F, GpHashTag, S>;

/// The keys of one set that are not in another.
pub type Difference<'a, K, S = RandomState> = set::Difference<'a, K, GpHashTag, S>;

/// The keys in just one of two sets.
pub type SymmetricDifference<'a, K, S = RandomState> = set::SymmetricDifference<'a, K, GpHashTag, S>;

/// The keys in both of two sets.
pub type Intersection<'a, K, S = RandomState> = set::Intersection<'a, K, GpHashTag, S>;

/// The keys in either of two sets.
pub type Union<'a, K, S = RandomState> = set::Union<'a, K, GpHashTag, S>;
