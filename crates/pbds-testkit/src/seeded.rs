//! Repeatable randomness. `PBDS_SEED` changes every stream; `cargo xtask fuzz` sets it.

use std::fmt::Debug;

use quickcheck::{Arbitrary, Gen, QuickCheck};

/// The seed of this run: `PBDS_SEED`, or a fixed one.
pub fn seed() -> u64 {
    std::env::var("PBDS_SEED").map_or(1, |text| text.parse().expect("PBDS_SEED is a whole number"))
}

/// Scatters the bits of `x` (the SplitMix64 finaliser).
pub fn mix(x: u64) -> u64 {
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// A stream of random numbers.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    /// The stream numbered `stream` of this run's seed.
    pub fn new(stream: u64) -> Self {
        Self(mix(seed()) ^ mix(!stream))
    }

    /// The next 64 bits.
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        mix(self.0)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: u32) -> u32 {
        (self.bits() % u64::from(bound)) as u32
    }
}

/// One step of a random script. A suite decodes `kind` into an operation, and `a` and `b` into its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Which operation.
    pub kind: u8,
    /// The first argument, usually a key.
    pub a: u32,
    /// The second argument.
    pub b: u32,
}

impl Arbitrary for Step {
    fn arbitrary(g: &mut Gen) -> Self {
        Self { kind: u8::arbitrary(g), a: u32::arbitrary(g), b: u32::arbitrary(g) }
    }
}

/// Runs `property`, which asserts, on `cases` random inputs of up to `size` elements, or on two short ones
/// where the tests are [`small`](crate::small).
///
/// # Panics
/// With the seed and the smallest failing input that shrinking finds.
pub fn for_all<T: Arbitrary + Debug>(cases: u64, size: usize, property: fn(T)) {
    let (cases, size) = crate::sized((cases, size), (cases.min(2), size.min(60)));
    let generator = Gen::from_size_and_seed(size, seed());
    if let Err(failure) = QuickCheck::new().rng(generator).tests(cases).max_tests(cases).quicktest(property) {
        panic!("failed with PBDS_SEED={}: {failure:?}", seed());
    }
}
