//! Criterion benchmarks of the list under each policy: 16 keys, the low ones wanted most.

use criterion::Criterion;
use pbds_benches::data::Rng;
use pbds_list::ListMap;
use pbds_list::list::{Counter, MoveToFront, Transpose};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut rng = Rng::default();
    let keys: Vec<u64> = (0..100_000).map(|_| rng.below(16).min(rng.below(16))).collect();
    let mut group = criterion.benchmark_group("ListMap");
    macro_rules! measure {
        ($($policy:ty),*) => {$(
            let mut list: ListMap<u64, u64, $policy> = (0..16).map(|key| (key, key)).collect();
            let mut queries = keys.iter().cycle();
            group.bench_function(stringify!($policy), |timer| timer.iter(|| list.find(queries.next()?).copied()));
        )*};
    }
    measure!(MoveToFront, Transpose, Counter);
    group.finish();
    criterion.final_summary();
}
