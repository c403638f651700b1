//! The trie's workloads.

mod ours;
mod peers;
mod scripts;

use std::process::ExitCode;

use pbds_benches::data::{self, Rng, WORD_DECADES, WORDS, keyed};
use pbds_benches::{Input, Key, MILLION, Suite, encode};

/// About how many operations of each kind a contestant does.
const EFFORT: usize = 200_000;

const OPERATIONS: &str = "insert find miss remove bytes";

fn main() -> ExitCode {
    let mut suite = Suite::new("trie");
    suite
        .add("words", words, "A set of English words, in random order. The bytes include the words' own.")
        .operations("insert find miss iterate remove bytes")
        .sizes(&[1_000, WORDS])
        .sweep(&WORD_DECADES);
    suite
        .add(
            "prefixes",
            prefixes,
            "Words: counting those with the first three letters of one, rank, and a cut.",
        )
        .operations("count-prefix rank split-join")
        .sizes(&[1_000, WORDS])
        .sweep(&[100, 10_000, WORDS / 10]);
    suite
        .add(
            "urls",
            |size| with_misses(size, size / 10, urls),
            "URLs of about 80 bytes, in which long shared runs alternate with parts that differ.",
        )
        .operations(OPERATIONS)
        .sizes(&[1_000, 200_000]);
    suite
        .add("dna", |size| with_misses(size, size / 10, dna), "Random strings of 32 letters from ACGT.")
        .operations(OPERATIONS)
        .sizes(&[200_000]);
    suite
        .add("integers", |size| with_misses(size, size / 10, data::random), "Random `u64` keys.")
        .operations(OPERATIONS)
        .sizes(&[MILLION]);
    peers::enter(&mut suite);
    ours::enter(&mut suite);
    suite.main()
}

/// Rounds whose probes are `absent` further keys of the same source.
fn with_misses<K: Key>(
    size: usize,
    absent: usize,
    mut source: impl FnMut(&mut Rng, usize) -> Vec<K>,
) -> Input {
    let mut misses = Vec::new();
    let mut rounds = keyed(size, EFFORT, |rng, size| {
        let mut keys = source(rng, size + absent);
        misses.push(keys.split_off(size));
        keys
    });
    rounds.iter_mut().zip(misses).for_each(|(round, misses)| round.probes = misses);
    Ok(encode(&rounds))
}

fn words(size: usize) -> Input {
    // The list has few more words than the largest set.
    let absent = size.div_ceil(10).min(3_000);
    with_misses(size, absent, data::words(size + absent)?)
}

fn prefixes(size: usize) -> Input {
    let mut rounds = keyed(size, EFFORT / 2, data::words(size)?);
    for round in &mut rounds {
        round.probes = round.hits.iter().map(|word| word.chars().take(3).collect()).collect();
    }
    Ok(encode(&rounds))
}

/// Some of 500 hosts are far more common than others, and each has 20 sections.
fn urls(rng: &mut Rng, count: usize) -> Vec<String> {
    let mut name = |_| (0..7 + rng.below(8)).map(|_| char::from(b'a' + rng.below(26) as u8)).collect();
    let names: Vec<String> = (0..520).map(&mut name).collect();
    let (hosts, sections) = names.split_at(500);
    let url = |_| {
        let host = &hosts[(rng.below(500) * rng.below(500) / 500) as usize];
        let (section, source) = (rng.pick(sections), rng.pick(sections));
        format!("https://www.{host}.org/shop/en/{section}/pages/{}?from={source}", rng.bits() >> 24)
    };
    (0..count).map(url).collect()
}

fn dna(rng: &mut Rng, count: usize) -> Vec<String> {
    let strand =
        |bits: u64| (0..32).map(|at| ['A', 'C', 'G', 'T'][(bits >> (2 * at)) as usize % 4]).collect();
    data::random(rng, count).into_iter().map(strand).collect()
}
