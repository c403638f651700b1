//! Criterion benchmarks of the trees, each on 100,000 random keys.

use criterion::Criterion;
use pbds_benches::data::{Rng, random};
use pbds_branch::{RbTreeSet, SplayTreeSet, TreeSet};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let keys = random(&mut Rng::default(), 100_000);
    macro_rules! measure {
        ($($set:ident),*) => {$(
            let mut group = criterion.benchmark_group(stringify!($set));
            let mut set: $set<u64> = keys.iter().copied().collect();
            let mut queries = keys.iter().cycle();
            let mut next = || queries.next().expect("a cycle has no end");
            group.bench_function("find", |timer| timer.iter(|| set.find(next()).is_some()));
            group.bench_function("rank", |timer| timer.iter(|| set.order_of_key(next())));
            group.bench_function("remove and insert", |timer| timer.iter(|| set.take(next()).map(|key| set.insert(key))));
            group.bench_function("split and join", |timer| {
                timer.iter(|| {
                    let mut upper = set.split_off(next());
                    set.join(&mut upper)
                });
            });
            group.finish();
        )*};
    }
    measure!(TreeSet, RbTreeSet, SplayTreeSet);
    criterion.final_summary();
}
