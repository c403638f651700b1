//! The default hash function.

use core::fmt::{self, Debug, Formatter};
use core::hash::{BuildHasher, Hasher};

/// The default hash function: aHash, with a seed of its own for each table.
///
/// Strings and other runs of bytes go through all of aHash. An integer takes one wide multiplication, as it
/// does there, and a shift in place of the last round. It is not a cryptographic hash.
///
/// With the `std` feature the seeds come from where std's do: the operating system. Without that feature, and
/// on `wasm32-unknown-unknown`, which has no such source, they come from addresses and a counter. Those may
/// be the same in every run, so give `with_hasher` a secret of your own if an attacker chooses the keys.
///
/// ```
/// use pbds_hash::hash::DefaultHashFn;
/// use std::hash::BuildHasher;
///
/// let (one, other) = (DefaultHashFn::new(), DefaultHashFn::new());
/// assert_eq!(one.hash_one("key"), one.clone().hash_one("key"));
/// assert_ne!(one.hash_one("key"), other.hash_one("key"));
/// ```
#[derive(Clone)]
pub struct DefaultHashFn {
    pub(crate) seed: u64,
}

/// [`DefaultHashFn`] under the name of std's default, for programs that import it from `hash_map`.
///
/// ```
/// let mut ids = pbds_hash::GpHashSet::with_hasher(pbds_hash::hash::RandomState::new());
/// assert!(ids.insert(7));
/// ```
pub type RandomState = DefaultHashFn;

/// The [`Hasher`] that [`DefaultHashFn`] builds.
///
/// ```
/// use pbds_hash::hash::DefaultHasher;
/// use std::hash::{BuildHasher, BuildHasherDefault};
///
/// let digest = |text| BuildHasherDefault::<DefaultHasher>::new().hash_one(text);
/// assert_eq!(digest("pear"), digest("pear"));
/// ```
#[derive(Clone)]
pub struct DefaultHasher {
    state: u64,
    seed: u64,
    /// Whether it ends with a last round, so that every bit of the result depends on every bit of the input.
    thorough: bool,
}

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
/// Odd, and with no long run of equal bits, so that keys which differ in any field spread over all slots.
const FACTOR: u64 = 0xd134_2543_de82_ef95;

/// Scatters the bits of `x` (the SplitMix64 finaliser).
#[inline]
fn scatter(x: u64) -> u64 {
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// Both halves of the product, so that high bits reach low ones too.
#[inline]
fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// aHash, going on from `state`.
#[cfg(target_has_atomic = "ptr")]
#[inline]
fn ahash(state: u64, seed: u64) -> ahash::AHasher {
    // Rotations, since words that differed by a known constant would let an attacker swap two operands.
    ahash::RandomState::with_seeds(state, seed.rotate_left(17), seed, seed.rotate_left(41)).build_hasher()
}

/// Kept out of line, so that the common lengths are few enough instructions to inline.
#[cfg(target_has_atomic = "ptr")]
fn hash_any(state: u64, seed: u64, bytes: &[u8]) -> u64 {
    let mut hasher = ahash(state, seed);
    hasher.write(bytes);
    hasher.finish()
}

/// A word that differs from call to call. aHash's own source allocates, which `new` must not.
#[cfg(feature = "std")]
#[inline]
fn entropy() -> u64 {
    std::thread_local! {
        static WORD: core::cell::Cell<u64> = core::cell::Cell::new(std::hash::RandomState::new().hash_one(()));
    }
    WORD.with(|word| word.replace(word.get().wrapping_add(GOLDEN)))
}

#[cfg(not(feature = "std"))]
fn entropy() -> u64 {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    static CALLS: AtomicUsize = AtomicUsize::new(0);
    // Some targets have no atomic addition, and a lost update only lets two tables share a seed.
    let call = CALLS.load(Relaxed);
    CALLS.store(call.wrapping_add(1), Relaxed);
    let places = scatter((&raw const CALLS).addr() as u64) ^ (&raw const call).addr() as u64;
    scatter(places).wrapping_add((call as u64).wrapping_mul(GOLDEN))
}

impl DefaultHashFn {
    /// A function with a fresh seed. O(1), and does not allocate.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self { seed: scatter(entropy()) }
    }
}

impl Default for DefaultHashFn {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for DefaultHashFn {
    type Hasher = DefaultHasher;

    #[inline]
    fn build_hasher(&self) -> DefaultHasher {
        DefaultHasher { state: self.seed, seed: self.seed, thorough: false }
    }
}

impl DefaultHasher {
    /// A hasher with a fixed seed, so that all made this way agree, and that skips no round. Their results may
    /// differ between platforms and releases: do not store them. O(1).
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self { state: scatter(1), seed: scatter(1), thorough: true }
    }
}

impl Default for DefaultHasher {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Hasher for DefaultHasher {
    #[cfg(target_has_atomic = "ptr")]
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let len = bytes.len();
        if !(4..=16).contains(&len) {
            self.state = hash_any(self.state, self.seed, bytes);
            return;
        }
        // Four words that may overlap cover every such length, with no branch on it to mispredict.
        let word =
            |at: usize| u128::from(bytes[at..].first_chunk().map_or(0, |four| u32::from_le_bytes(*four)));
        let (last, second) = (len - 4, (len - 4).min(4));
        let mut hasher = ahash(self.state.wrapping_add(len as u64), self.seed);
        hasher.write_u128(word(0) | word(second) << 32 | word(last - second) << 64 | word(last) << 96);
        self.state = hasher.finish();
    }

    /// aHash needs compare-and-swap, which these targets lack.
    #[cfg(not(target_has_atomic = "ptr"))]
    fn write(&mut self, bytes: &[u8]) {
        self.write_usize(bytes.len());
        for chunk in bytes.chunks(8) {
            self.write_u64(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
        self.state = fold(self.state, self.seed | 1);
    }

    #[inline]
    fn write_u8(&mut self, number: u8) {
        // This byte ends every string, whose hash is well mixed already.
        if number == 0xff {
            self.state = self.state.wrapping_add(GOLDEN);
        } else {
            self.write_u64(number.into());
        }
    }

    #[inline]
    fn write_u16(&mut self, number: u16) {
        self.write_u64(number.into());
    }

    #[inline]
    fn write_u32(&mut self, number: u32) {
        self.write_u64(number.into());
    }

    #[inline]
    fn write_u64(&mut self, number: u64) {
        self.state = fold(self.state ^ number, FACTOR);
    }

    #[inline]
    fn write_u128(&mut self, number: u128) {
        self.write_u64(number as u64);
        self.write_u64((number >> 64) as u64);
    }

    #[inline]
    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    #[inline]
    fn finish(&self) -> u64 {
        // One multiplication alone leaves patterns in the low bits of keys that are a fixed stride apart.
        if self.thorough { scatter(self.state ^ self.seed) } else { self.state ^ self.state >> 32 }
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
