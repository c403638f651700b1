//! Our contestants, and what they are held to.

use pbds_benches::{EVERY_SIZE, Job, MILLION, Suite, Workload, each};
use pbds_hash::hash::{DefaultHashFn, WithStoredHash};
use pbds_hash::{CcHashMap, GpHashMap, Natural};

use crate::scripts::{basic, bulk, churn, count, get_all, insert_all, refill, table, tiny};

type StoredGp<K> = GpHashMap<K, u64, DefaultHashFn, Natural, WithStoredHash>;
type StoredCc<K> = CcHashMap<K, u64, DefaultHashFn, Natural, WithStoredHash>;
/// With hashbrown's hash function, to tell the cost of the table from that of the hash.
type FoldGp<K> = GpHashMap<K, u64, hashbrown::DefaultHashBuilder>;

table!(GpHashMap<K, u64>, Self::new());
table!(FoldGp<K>, Self::default());
table!(CcHashMap<K, u64>, Self::new());
table!(StoredGp<K>, Self::default());
table!(StoredCc<K>, Self::default());

const BASIC: &str = "insert hit miss remove";

/// Holds the last contestant to what is asked of every row: near hashbrown, and level with std.
fn hold(workload: &mut Workload, operations: &'static str) {
    workload.against("hashbrown").target(EVERY_SIZE, operations, 0.8);
    workload.against("HashMap").target(EVERY_SIZE, operations, 0.95);
}

pub fn enter(suite: &mut Suite) {
    let random = suite.workload("random");
    hold(random.ours("GpHashMap", basic::<GpHashMap<u64, u64>>), "insert hit miss iterate remove bytes");
    random.against("gnu-gp");
    random
        .ours("GpHashMap-foldhash", basic::<FoldGp<u64>>)
        .against("hashbrown")
        .target(EVERY_SIZE, BASIC, 0.95);
    random.ours("CcHashMap", basic::<CcHashMap<u64, u64>>).against("gnu-cc").target(MILLION, BASIC, 1.0);

    let skewed = suite.workload("skewed");
    hold(skewed.ours("GpHashMap", basic::<GpHashMap<u64, u64>>), "insert hit");
    skewed.against("gnu-gp").ours("CcHashMap", basic::<CcHashMap<u64, u64>>).against("gnu-cc");

    let words = suite.workload("words");
    hold(words.ours("GpHashMap", basic::<GpHashMap<String, u64>>), "insert hit miss remove bytes");
    words.against("gnu-gp").ours("GpHashMap-stored", basic::<StoredGp<String>>).against("gnu-gp-stored");
    words.ours("CcHashMap", basic::<CcHashMap<String, u64>>).against("gnu-cc");
    words.ours("CcHashMap-stored", basic::<StoredCc<String>>).against("gnu-cc-stored");

    let counts = suite.workload("count");
    hold(counts.ours("GpHashMap", count::<GpHashMap<String, u64>>), "count");
    counts.ours("GpHashMap-entry_ref", count_borrowed).against("GpHashMap").target(EVERY_SIZE, "count", 1.0);

    hold(suite.workload("tiny").ours("GpHashMap", tiny::<GpHashMap<u64, u64>>), "insert hit bytes drop");

    let whole = suite.workload("bulk");
    hold(whole.ours("GpHashMap", bulk::<GpHashMap<u64, u64>>), "collect clone retain first");
    whole.ours("CcHashMap", bulk::<CcHashMap<u64, u64>>).against("HashMap").target(EVERY_SIZE, "first", 0.95);

    suite.workload("churn").ours("GpHashMap", churn::<GpHashMap<u64, u64>>).against("hashbrown");
    suite.workload("refill").ours("GpHashMap", refill::<GpHashMap<u64, u64>>).against("hashbrown");

    let batch = suite.workload("batch");
    batch.ours("GpHashMap", look_up::<false>).ours("GpHashMap-batch", look_up::<true>).against("GpHashMap");
    batch.target(10 * MILLION, "hit", 2.0);
}

fn count_borrowed(job: &mut Job) {
    job.run(GpHashMap::<String, u64>::new, |batch| {
        batch.prepare(|table, round| _ = insert_all(table, round));
        batch.time("count", |table, round| {
            each(&round.hits, |word| {
                *table.entry_ref(word.as_str()).and_modify(|count| *count += 1).or_insert(1)
            })
        });
    });
}

fn look_up<const BATCHED: bool>(job: &mut Job) {
    job.run(GpHashMap::<u64, u64>::new, |batch| {
        batch.prepare(|table, round| _ = insert_all(table, round));
        batch.time("hit", |table, round| {
            if BATCHED {
                each(table.get_batch(&round.hits), |value| value.copied().unwrap_or(0))
            } else {
                get_all(table, &round.hits)
            }
        });
    });
}
