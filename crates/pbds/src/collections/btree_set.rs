//! The ordered set and its iterators, under the names of `std::collections::btree_set`.

pub use pbds_branch::tree::set::{
    Cursor, CursorMut, Difference, ExtractIf, Intersection, IntoIter, Iter, Range, SymmetricDifference, Union,
};

use pbds_branch::tree::{NoUpdate, Set};
use pbds_core::Natural;
use pbds_core::allocator::Global;
use pbds_core::tags::BTreeTag;

/// A [`TreeSet`](crate::TreeSet) with the default policies, named so that it is covariant in a struct's
/// field too, as std's set is.
///
/// ```
/// use pbds::collections::BTreeSet;
///
/// let primes = BTreeSet::from([7, 2, 5, 3]);
/// assert_eq!((primes.first(), primes.find_by_order(2)), (Some(&2), Some(&5)));
/// ```
pub type BTreeSet<K> = Set<K, BTreeTag, Natural, NoUpdate, Global, ()>;
