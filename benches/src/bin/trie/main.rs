//! The trie's workloads.

mod ours;
mod peers;
mod scripts;

use std::process::ExitCode;

use pbds_benches::data::{self, Rng, WORD_DECADES, WORDS, keyed};
use pbds_benches::{Input, MILLION, Suite, encode};

/// About how many operations of each kind a contestant does.
const EFFORT: usize = 200_000;

const OPERATIONS: &str = "insert find remove bytes";

fn main() -> ExitCode {
    let mut suite = Suite::new("trie");
    suite
        .add("words", words, "A set of English words, in random order. The bytes include the words' own.")
        .operations("insert find iterate remove bytes")
        .sizes(&[WORDS])
        .sweep(&WORD_DECADES);
    suite
        .add(
            "prefixes",
            |size| prefixes(size, size),
            "Words: counting those with the first three letters of one, rank, and a cut.",
        )
        .operations("count-prefix rank split-join")
        .sizes(&[WORDS])
        .sweep(&[100, 1_000, 10_000, WORDS / 10]);
    suite
        .add(
            "prefixes-cached",
            |size| prefixes(size, 200),
            "The same queries on only 200 of the words, so that cache misses do not hide what the structure costs.",
        )
        .operations("count-prefix rank split-join")
        .sizes(&[WORDS / 10, WORDS]);
    suite
        .add(
            "urls",
            |size| Ok(encode(&keyed(size, EFFORT, urls))),
            "URLs of about 80 bytes that share prefixes.",
        )
        .operations(OPERATIONS)
        .sizes(&[200_000]);
    suite
        .add("dna", |size| Ok(encode(&keyed(size, EFFORT, dna))), "Random strings of 32 letters from ACGT.")
        .operations(OPERATIONS)
        .sizes(&[200_000]);
    suite
        .add("integers", |size| Ok(encode(&keyed(size, EFFORT, data::random))), "Random `u64` keys.")
        .operations(OPERATIONS)
        .sizes(&[MILLION]);
    peers::enter(&mut suite);
    ours::enter(&mut suite);
    suite.main()
}

fn words(size: usize) -> Input {
    Ok(encode(&keyed(size, EFFORT, data::words(size)?)))
}

/// The queries are `different` words at most, over and over.
fn prefixes(size: usize, different: usize) -> Input {
    let mut rounds = keyed(size, EFFORT / 2, data::words(size)?);
    for round in &mut rounds {
        round.hits = round.hits.iter().take(different).cycle().take(round.hits.len()).cloned().collect();
        round.probes = round.hits.iter().map(|word| word.chars().take(3).collect()).collect();
    }
    Ok(encode(&rounds))
}

fn urls(rng: &mut Rng, count: usize) -> Vec<String> {
    let hosts = ["www.example.com", "docs.example.com", "static.example.org", "www.example.net"];
    let sections = ["catalogue/products", "catalogue/archive", "support/articles", "community/threads"];
    let url = |_| {
        let (host, section) = (rng.pick(&hosts), rng.pick(&sections));
        let (year, month) = (2000 + rng.below(25), 1 + rng.below(12));
        format!("https://{host}/{section}/{year}/{month:02}/item-{:016x}.html", rng.bits())
    };
    (0..count).map(url).collect()
}

fn dna(rng: &mut Rng, count: usize) -> Vec<String> {
    let strand =
        |bits: u64| (0..32).map(|at| ['A', 'C', 'G', 'T'][(bits >> (2 * at)) as usize % 4]).collect();
    data::random(rng, count).into_iter().map(strand).collect()
}
