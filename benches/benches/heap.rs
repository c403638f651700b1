//! Criterion benchmarks of the heaps, each held at 100,000 random elements.

use criterion::Criterion;
use pbds_benches::data::Rng;
use pbds_heap::{BinomialHeap, PairingHeap, PriorityQueue, RcBinomialHeap, ThinHeap};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut rng = Rng::default();
    macro_rules! measure {
        ($($heap:ident),*) => {$(
            let mut group = criterion.benchmark_group(stringify!($heap));
            // The top comes back lower by a random amount, which keeps the spread of the elements steady.
            let mut heap: $heap<u64> = (0..100_000).map(|_| !rng.below(1 << 32)).collect();
            group.bench_function("pop and push", |timer| {
                timer.iter(|| heap.pop().map(|top| heap.push(top - rng.below(1 << 32))));
            });
            heap.clear();
            let handles: Vec<_> = (0..100_000).map(|_| heap.push_with_handle(rng.bits())).collect();
            group.bench_function("modify", |timer| timer.iter(|| heap.modify(*rng.pick(&handles), rng.bits())));
            group.finish();
        )*};
    }
    measure!(PriorityQueue, PairingHeap, BinomialHeap, RcBinomialHeap, ThinHeap);
    criterion.final_summary();
}
