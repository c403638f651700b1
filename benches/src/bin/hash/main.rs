//! The hash tables' workloads.

mod ours;
mod peers;
mod scripts;

use std::process::ExitCode;

use pbds_benches::data::{self, Rng, WORD_DECADES, WORDS, keyed};
use pbds_benches::{DECADES, Input, MILLION, Suite, encode};

/// About how many operations of each kind a contestant does.
const EFFORT: usize = MILLION;

/// The largest size at which a table that hashes by identity is given skewed keys: it takes quadratic time.
const SKEW_LIMIT: usize = 10_000;

fn main() -> ExitCode {
    let mut suite = Suite::new("hash");
    suite
        .add("random", |size| random(size, 1), "A map from random `u64` keys to `u64`, grown from empty.")
        .operations("insert hit miss iterate remove bytes")
        .sizes(&[1_000, MILLION])
        .sweep(&DECADES[..5]);
    suite
        .add("skewed", skewed, "The keys `i << 16`, in random order.")
        .operations("insert hit")
        .sizes(&[SKEW_LIMIT])
        .sweep(&DECADES[..5]);
    suite
        .add("words", words, "English words as keys; `-stored` tables keep each key's hash.")
        .operations("insert hit miss remove bytes")
        .sizes(&[1_000, WORDS])
        .sweep(&WORD_DECADES);
    suite
        .add("count", words, "Counts a stream of words by `entry` on a copy of each, or by `entry_ref`.")
        .operations("count")
        .sizes(&[1_000, 100_000]);
    suite
        .add(
            "tiny",
            |size| random(size, 0),
            "Many maps of four entries on average; costs are for each entry.",
        )
        .operations("insert hit bytes drop")
        .sizes(&[400_000]);
    suite
        .add(
            "bulk",
            |size| random(size, 0),
            "Whole maps; `first` empties one by taking its first key each time.",
        )
        .operations("collect clone retain first")
        .sizes(&[20_000]);
    suite
        .add("churn", |size| random(size, 4), "Every key is replaced four times over, the oldest first.")
        .operations("churn hit bytes")
        .sizes(&[100_000]);
    suite
        .add(
            "refill",
            |size| random(size, 0),
            "A new table, then an emptied clone, filled in another's order.",
        )
        .operations("refill refill-clone")
        .sizes(&[MILLION]);
    suite
        .add("batch", |size| random(size, 0), "Look-ups through `get_batch`, and one at a time.")
        .operations("hit")
        .sizes(&[10 * MILLION]);
    peers::enter(&mut suite);
    ours::enter(&mut suite);
    suite.main()
}

fn random(size: usize, absent_per_hit: usize) -> Input {
    let mut rounds = keyed(size, EFFORT, data::random);
    let mut rng = Rng::default();
    for round in &mut rounds {
        // The stream starts again, so its bits are turned round to make other keys.
        round.probes = (0..round.hits.len() * absent_per_hit).map(|_| rng.bits().reverse_bits()).collect();
    }
    Ok(encode(&rounds))
}

fn skewed(size: usize) -> Input {
    let mut rounds = keyed(size, EFFORT / 2, |rng, size| {
        let mut keys: Vec<u64> = (0..size as u64).map(|i| i << 16).collect();
        rng.draw(&mut keys, size).to_vec()
    });
    for round in &mut rounds {
        round.probes = round.hits.iter().rev().map(|key| key + ((size as u64) << 16)).collect();
    }
    Ok(encode(&rounds))
}

fn words(size: usize) -> Input {
    let mut rounds = keyed(size, EFFORT / 5, data::words(size)?);
    for round in &mut rounds {
        round.probes = round.hits.iter().map(|word| format!("{word}#")).collect();
    }
    Ok(encode(&rounds))
}
