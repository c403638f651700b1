//! Criterion benchmarks of the trie, on 100,000 random hexadecimal strings.

use criterion::Criterion;
use pbds_benches::data::{Rng, random};
use pbds_branch::TrieSet;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let keys: Vec<String> =
        random(&mut Rng::default(), 100_000).iter().map(|bits| format!("{bits:016x}")).collect();
    let mut trie: TrieSet<String> = keys.iter().cloned().collect();
    let mut queries = keys.iter().cycle();
    let mut next = || queries.next().expect("a cycle has no end").as_str();
    let mut group = criterion.benchmark_group("TrieSet");
    group.bench_function("find", |timer| timer.iter(|| trie.contains(next())));
    group.bench_function("rank", |timer| timer.iter(|| trie.order_of_key(next())));
    group.bench_function("count a prefix", |timer| timer.iter(|| trie.count_prefix(&next()[..3])));
    group.bench_function("remove and insert", |timer| {
        timer.iter(|| trie.take(next()).map(|key| trie.insert(key)))
    });
    group.finish();
    criterion.final_summary();
}
