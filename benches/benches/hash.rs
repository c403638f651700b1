//! Criterion benchmarks of the hash tables, each on 100,000 random keys.

use criterion::Criterion;
use pbds_benches::data::{Rng, random};
use pbds_hash::{CcHashMap, GpHashMap};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let keys = random(&mut Rng::default(), 100_000);
    macro_rules! measure {
        ($($map:ident),*) => {$(
            let mut group = criterion.benchmark_group(stringify!($map));
            let mut map: $map<u64, u64> = keys.iter().map(|&key| (key, key)).collect();
            let mut queries = keys.iter().cycle();
            let mut next = || queries.next().expect("a cycle has no end");
            group.bench_function("hit", |timer| timer.iter(|| map.get(next()).copied()));
            group.bench_function("miss", |timer| timer.iter(|| map.get(&!next()).copied()));
            group.bench_function("remove and insert", |timer| {
                timer.iter(|| map.remove_entry(next()).map(|(key, value)| map.insert(key, value)));
            });
            group.finish();
        )*};
    }
    measure!(GpHashMap, CcHashMap);
    criterion.final_summary();
}
