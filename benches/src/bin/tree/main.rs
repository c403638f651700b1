//! The trees' workloads.

mod everyday;
mod ours;
mod peers;
mod scripts;

use std::process::ExitCode;

use pbds_benches::data::{self, WORD_DECADES, WORDS, keyed};
use pbds_benches::{DECADES, Input, MILLION, Round, Suite, encode};

/// About how many operations of each kind a contestant does.
const EFFORT: usize = 200_000;

const SET_OPERATIONS: &str = "insert find rank select iterate remove bytes";

fn main() -> ExitCode {
    let mut suite = Suite::new("tree");
    suite
        .add("random", random, "A set of random `u64` keys.")
        .operations(SET_OPERATIONS)
        .sizes(&[1_000, MILLION])
        .sweep(&[10])
        .sweep(&DECADES[..5]);
    suite
        .add("ascending", |size| Ok(encode(&keyed(size, EFFORT, data::ascending))), "Keys inserted in order.")
        .operations("insert find bytes")
        .sizes(&[MILLION]);
    suite
        .add(
            "descending",
            |size| Ok(encode(&keyed(size, EFFORT, data::descending))),
            "Keys inserted in reverse.",
        )
        .operations("insert find bytes")
        .sizes(&[MILLION]);
    suite
        .add("large-values", random, "A map from random `u64` keys to values of 256 bytes.")
        .operations("insert find remove bytes")
        .sizes(&[200_000]);
    suite
        .add("words", words, "A set of English words as strings, in random order.")
        .operations("insert find remove bytes")
        .sizes(&[WORDS])
        .sweep(&WORD_DECADES);
    suite
        .add("hot-keys", hot_keys, "Nine look-ups in ten go to the same hundred random keys.")
        .operations("find")
        .sizes(&[MILLION])
        .sweep(&DECADES[1..5]);
    suite
        .add("split", random, "A set of random keys is cut at a random key and joined again.")
        .operations("split-join")
        .sizes(&[MILLION])
        .sweep(&DECADES[..5]);
    suite
        .add(
            "frozen",
            |size| Ok(encode(&keyed(size, MILLION, data::ascending))),
            "A sorted vector, built once.",
        )
        .operations("find bytes")
        .sizes(&[MILLION]);
    suite
        .add("sums", random, "A map that sums its values, asked for the sum between two random keys.")
        .operations("insert range-sum bytes")
        .sizes(&[MILLION]);
    suite
        .add("intervals", intervals, "Random intervals; a query overlaps about four of them.")
        .operations("insert overlap bytes")
        .sizes(&[MILLION]);
    suite
        .add("multimap-few", |size| pairs(size, 3), "Pairs with about 3 values a key; `find` reads them all.")
        .operations("insert find bytes")
        .sizes(&[100_000])
        .sweep(&DECADES[..5]);
    suite
        .add(
            "multimap-many",
            |size| pairs(size, 100),
            "Pairs with about 100 values a key; `find` reads them all.",
        )
        .operations("insert find bytes")
        .sizes(&[100_000])
        .sweep(&DECADES[..5]);
    peers::enter(&mut suite);
    ours::enter(&mut suite);
    everyday::enter(&mut suite);
    suite.main()
}

fn random(size: usize) -> Input {
    Ok(encode(&keyed(size, EFFORT, data::random)))
}

fn words(size: usize) -> Input {
    Ok(encode(&keyed(size, EFFORT / 2, data::words(size)?)))
}

fn hot_keys(size: usize) -> Input {
    Ok(encode(&data::rounds(size, EFFORT, |rng| {
        let keys = data::random(rng, size);
        let hot: Vec<u64> = (0..100).map(|_| *rng.pick(&keys)).collect();
        let hit = |_| if rng.below(10) == 0 { *rng.pick(&keys) } else { *rng.pick(&hot) };
        Round { hits: (0..size.min(MILLION)).map(hit).collect(), keys, ..Round::default() }
    })))
}

/// The intervals are `keys[i]..numbers[i]`, and the queries `hits[i]..probes[i]`.
fn intervals(size: usize) -> Input {
    const SPACING: u64 = 1 << 20;
    Ok(encode(&data::rounds(size, EFFORT, |rng| {
        let mut interval = |_| {
            let start = rng.below(size as u64 * SPACING);
            (start, start + 1 + rng.below(4 * SPACING))
        };
        let (keys, numbers) = (0..size).map(&mut interval).unzip();
        let (hits, probes) = (0..size.min(EFFORT)).map(&mut interval).unzip();
        Round { keys, numbers, hits, probes, victims: Vec::new() }
    })))
}

fn pairs(size: usize, values_per_key: usize) -> Input {
    Ok(encode(&keyed(size, EFFORT / 2, |rng, size| {
        let keys = data::random(rng, size.div_ceil(values_per_key));
        (0..size).map(|_| *rng.pick(&keys)).collect()
    })))
}
