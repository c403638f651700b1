//! From a key to a hash, or straight to a slot.

use core::fmt::{self, Debug, Formatter};
use core::hash::{BuildHasher, Hash};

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
}

/// A function from a key straight to a slot. It replaces both the [`HashFn`] and the
/// [`RangeHash`](crate::hash::RangeHash).
///
/// ```
/// use pbds_hash::{CcHashSet, hash::RangedHash};
///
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

/// The default hash function: aHash, with a seed of its own for each table.
///
/// With the `std` feature the seeds come from the operating system. Without it they come from addresses and
/// a counter, which an attacker may guess. aHash is not a cryptographic hash.
#[derive(Clone)]
pub struct DefaultHashFn(ahash::RandomState);

/// [`DefaultHashFn`] under the name of std's default, for programs that import it from `hash_map`.
pub type RandomState = DefaultHashFn;

/// The [`Hasher`](core::hash::Hasher) that [`DefaultHashFn`] builds.
#[derive(Clone)]
pub struct DefaultHasher(ahash::AHasher);

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Scatters the bits of `x` (the SplitMix64 finaliser).
fn scatter(x: u64) -> u64 {
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// Four words that differ from call to call. aHash's own source allocates, which `new` must not.
#[cfg(feature = "std")]
fn entropy() -> [u64; 4] {
    std::thread_local! {
        static WORDS: core::cell::Cell<[u64; 4]> = {
            let secret = std::hash::RandomState::new();
            core::cell::Cell::new([0u8, 1, 2, 3].map(|n| secret.hash_one(n)))
        };
    }
    WORDS.with(|words| words.replace(words.get().map(|word| word.wrapping_add(GOLDEN))))
}

#[cfg(not(feature = "std"))]
fn entropy() -> [u64; 4] {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    static CALLS: AtomicUsize = AtomicUsize::new(0);
    // Some targets have no atomic addition, and a lost update only lets two tables share a seed.
    let call = CALLS.load(Relaxed);
    CALLS.store(call.wrapping_add(1), Relaxed);
    let places = scatter((&raw const CALLS).addr() as u64) ^ (&raw const call).addr() as u64;
    [0u64, 1, 2, 3].map(|n| scatter(places).wrapping_add(((call as u64) << 2 | n).wrapping_mul(GOLDEN)))
}

impl DefaultHashFn {
    /// A function with a fresh seed. O(1), and does not allocate.
    #[must_use]
    pub fn new() -> Self {
        let [a, b, c, d] = entropy().map(scatter);
        Self(ahash::RandomState::with_seeds(a, b, c, d))
    }
}

impl Default for DefaultHashFn {
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for DefaultHashFn {
    type Hasher = DefaultHasher;

    #[inline]
    fn build_hasher(&self) -> DefaultHasher {
        DefaultHasher(self.0.build_hasher())
    }
}

impl DefaultHasher {
    /// A hasher with a fixed seed, so that all made this way agree. Their results may differ between
    /// platforms and releases: do not store them. O(1).
    #[must_use]
    pub fn new() -> Self {
        let [a, b, c, d] = [1, 2, 3, 4].map(scatter);
        Self(ahash::RandomState::with_seeds(a, b, c, d).build_hasher())
    }
}

impl Default for DefaultHasher {
    fn default() -> Self {
        Self::new()
    }
}

macro_rules! forward_writes {
    ($($write:ident: $ty:ty),*) => {$(
        #[inline]
        fn $write(&mut self, data: $ty) {
            self.0.$write(data);
        }
    )*};
}

impl core::hash::Hasher for DefaultHasher {
    forward_writes!(
        write: &[u8], write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64, write_u128: u128,
        write_usize: usize
    );

    #[inline]
    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

// Written out so that a log does not give the seed away.
impl Debug for DefaultHashFn {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("DefaultHashFn").finish_non_exhaustive()
    }
}

impl Debug for DefaultHasher {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("DefaultHasher").finish_non_exhaustive()
    }
}
