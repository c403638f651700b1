//! From a hash to a slot.

/// How a hash picks a slot.
///
/// ```
/// use pbds_hash::{GpHashSet, hash::RangeHash};
///
/// /// Uses the high bits of the hash, and suits a table of any size.
/// struct Scale;
/// impl RangeHash for Scale {
///     fn slot(&self, hash: u64, slots: usize) -> usize {
///         ((u128::from(hash) * slots as u128) >> 64) as usize
///     }
/// }
/// let mut set = GpHashSet::builder().range_hash(Scale).build();
/// assert!(set.insert("key"));
/// ```
#[doc(alias = "Comb_Hash_Fn", alias = "Comb_Probe_Fn")]
pub trait RangeHash {
    /// The slot for `hash` in a table of `slots` slots, which is never 0. A result out of range is wrapped.
    fn slot(&self, hash: u64, slots: usize) -> usize;

    /// Lets a table whose sizes are all powers of two skip [`Mask`]'s test of the size.
    #[doc(hidden)]
    #[inline(always)]
    fn is_mask(&self) -> bool {
        false
    }
}

/// Takes the low bits of the hash: the default, and the cheapest.
///
/// No mask spreads hashes evenly over a size that is not a power of two, so there it divides, as [`Modulo`].
///
/// ```
/// use pbds_hash::hash::{Mask, RangeHash};
///
/// assert_eq!(Mask.slot(0x1234, 256), 0x34);
/// ```
#[doc(alias = "direct_mask_range_hashing")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mask;

/// Takes the remainder of the hash. With [`Prime`](crate::hash::Prime) sizes, every bit of it counts.
///
/// ```
/// use pbds_hash::hash::{Modulo, RangeHash};
///
/// assert_eq!(Modulo.slot(100, 97), 3);
/// ```
#[doc(alias = "direct_mod_range_hashing")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Modulo;

impl RangeHash for Mask {
    #[inline]
    fn slot(&self, hash: u64, slots: usize) -> usize {
        let mask = slots.wrapping_sub(1);
        if slots & mask == 0 { hash as usize & mask } else { Modulo.slot(hash, slots) }
    }

    #[inline(always)]
    fn is_mask(&self) -> bool {
        true
    }
}

impl RangeHash for Modulo {
    #[inline]
    fn slot(&self, hash: u64, slots: usize) -> usize {
        (hash % slots as u64) as usize
    }
}
