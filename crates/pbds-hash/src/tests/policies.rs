//! The arithmetic of the shipped policies.

use core::hash::{BuildHasher, Hash};
use std::vec::Vec;

use pbds_testkit::sized;

use crate::hash::*;

#[test]
fn primes_agree_with_trial_division() {
    for n in 1..sized(20_000usize, 60) {
        assert_eq!(Prime.round_up(n) == Some(n), n > 1 && (2..=n.isqrt()).all(|d| n % d != 0), "{n}");
    }
    assert_eq!((Prime.round_up(200), Prime.round_up(usize::MAX)), (Some(211), None));
    // The second passes the test for every witness up to 23.
    for (n, is_prime) in [((1u64 << 61) - 1, true), (3_825_123_056_546_413_051, false)] {
        if let Ok(n) = usize::try_from(n) {
            assert_eq!(Prime.round_up(n) == Some(n), is_prime);
        }
    }
}

#[test]
fn the_collision_limit_follows_its_formula() {
    for slots in (1..usize::BITS - 4).map(|shift| (1 << shift) + 3) {
        let m = slots as f64;
        let limit = (2.0 * m * m.ln()).ln().sqrt().ceil() as usize;
        let grows = |collisions| MaxCollision::default().should_grow(slots, slots, collisions);
        assert!(grows(limit) && !grows(limit - 1), "{slots}");
    }
}

/// The mean length of a search of chains for each of the keys, in twice as many slots. Chance gives 1.25.
fn mean_chain<K: Hash>(seed: u64, keys: impl ExactSizeIterator<Item = K>) -> f64 {
    let (hash_fn, len) = (DefaultHashFn { seed: pbds_testkit::seeded::mix(seed) }, keys.len());
    let mut chains = std::vec![0; 2 * len];
    let steps = keys.map(|key| {
        let chain = &mut chains[hash_fn.hash_one(key) as usize % (2 * len)];
        *chain += 1;
        f64::from(*chain)
    });
    steps.sum::<f64>() / len as f64
}

#[test]
fn the_default_hash_spreads_keys_that_differ_in_any_field() {
    for bits in sized(&[7, 10, 13][..], &[5]) {
        for shift in (0..=64 - bits).step_by(sized(1, 20)) {
            let mean = mean_chain(shift, (0..1u32 << bits).map(|n| u64::from(n) << shift));
            assert!(mean < 1.7, "{bits} bits at {shift}: {mean}");
        }
        assert!(mean_chain(1, (0..1u32 << bits).map(|n| ((n >> 5) as u8, 0xffu8, n as u8 & 31))) < 1.7);
    }
}

#[test]
fn the_default_hash_reads_every_byte_and_the_length() {
    let (hash_fn, mut hashes) = (DefaultHashFn { seed: pbds_testkit::seeded::mix(1) }, Vec::new());
    for len in 0..sized(70, 18) {
        // The last turn changes no byte.
        let text = |changed| {
            (0..len).map(|at| if at == changed { 'b' } else { 'a' }).collect::<std::string::String>()
        };
        hashes.extend((0..=len).map(|changed| hash_fn.hash_one(text(changed))));
    }
    hashes.sort_unstable();
    assert!(hashes.is_sorted_by(|a, b| a < b));
}
