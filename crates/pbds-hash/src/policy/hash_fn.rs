//! From a key to a hash, or straight to a slot.

use core::any::type_name;
use core::hash::{BuildHasher, Hash};

use super::default_hash::DefaultHashFn;

/// The hash function of a table. Every [`BuildHasher`] is one.
///
/// Keys that the table's [`EqFn`](crate::EqFn) finds equal must have equal hashes. To look up a borrowed form
/// of the key, implement it for that type too, with the same results.
///
/// ```
/// use pbds_hash::{GpHashSet, hash::HashFn};
///
/// struct Identity;
/// impl HashFn<u64> for Identity {
///     fn hash(&self, key: &u64) -> u64 {
///         *key
///     }
/// }
/// let mut ids = GpHashSet::with_hasher(Identity);
/// assert!(ids.insert(7));
/// ```
#[doc(alias = "Hash_Fn")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hash keys of type `{K}`",
    note = "a `BuildHasher`, such as the default, needs `{K}: Hash`; otherwise implement `HashFn<{K}>`"
)]
pub trait HashFn<K: ?Sized> {
    /// The hash of `key`.
    fn hash(&self, key: &K) -> u64;

    /// Whether [`ranged_slot`](Self::ranged_slot) places the keys. Only [`Ranged`] says so.
    #[doc(hidden)]
    #[inline(always)]
    fn is_ranged(&self) -> bool {
        false
    }

    /// Whether the high bits of a hash are good as they are, so that a table need not mix it.
    #[doc(hidden)]
    #[inline(always)]
    fn is_trusted(&self) -> bool {
        false
    }

    #[doc(hidden)]
    fn ranged_slot(&self, _key: &K, _slots: usize) -> usize {
        0
    }
}

impl<K: Hash + ?Sized, B: BuildHasher> HashFn<K> for B {
    #[inline]
    fn hash(&self, key: &K) -> u64 {
        self.hash_one(key)
    }

    // The optimiser settles this. Were another type to have the same name, its tables would only be slower.
    #[inline]
    fn is_trusted(&self) -> bool {
        type_name::<B>() == type_name::<DefaultHashFn>()
    }
}

/// A function from a key straight to a slot. It replaces both the [`HashFn`] and the
/// [`RangeHash`](crate::hash::RangeHash).
///
/// ```
/// use pbds_hash::{CcHashSet, hash::RangedHash};///
/// /// Spreads percentages evenly over a table of any size.
/// struct Proportional;
/// impl RangedHash<u8> for Proportional {
///     fn slot(&self, percent: &u8, slots: usize) -> usize {
///         usize::from(*percent) * slots / 101
///     }
/// }
/// let mut scores = CcHashSet::builder().ranged_hash(Proportional).build();
/// scores.extend(0..=100);
/// assert_eq!(scores.stats().longest_probe, 1);
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` cannot choose a slot for keys of type `{K}`")]
pub trait RangedHash<K: ?Sized> {
    /// The slot of `key` in a table of `slots` slots, which is never 0. A result out of range is wrapped.
    fn slot(&self, key: &K, slots: usize) -> usize;
}

/// A [`RangedHash`] in the place of a table's hash function: `CcHashMap<K, V, Ranged<R>>`.
///
/// There is no hash without a size, so as a [`HashFn`] it always gives 0; the table asks `R` for slots.
///
/// ```
/// # struct Ends(usize);
/// # impl pbds_hash::hash::RangedHash<usize> for Ends {
/// #     fn slot(&self, key: &usize, slots: usize) -> usize { key / self.0 % slots }
/// # }
/// let mut ids = pbds_hash::CcHashSet::with_hasher(pbds_hash::hash::Ranged(Ends(10)));
/// assert!(ids.insert(25));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ranged<R>(pub R);

impl<K: ?Sized, R: RangedHash<K>> HashFn<K> for Ranged<R> {
    #[inline]
    fn hash(&self, _: &K) -> u64 {
        0
    }

    #[inline(always)]
    fn is_ranged(&self) -> bool {
        true
    }

    #[inline]
    fn ranged_slot(&self, key: &K, slots: usize) -> usize {
        self.0.slot(key, slots)
    }
}
