//! Our contestants, and what they are held to.

use pbds_benches::{EVERY_SIZE, Job, Key, MILLION, Suite, each};
use pbds_hash::hash::{DefaultHashFn, HashFn, WithStoredHash};
use pbds_hash::{CcHashMap, GpHashMap, Natural};

use crate::scripts::{basic, churn, get_all, insert_all, refill, table};

type StoredGp<K> = GpHashMap<K, u64, DefaultHashFn, Natural, WithStoredHash>;
type StoredCc<K> = CcHashMap<K, u64, DefaultHashFn, Natural, WithStoredHash>;

/// GNU's default hash of an integer, so that the two tables do the same work.
#[derive(Clone)]
struct Identity;

impl<K: Key> HashFn<K> for Identity {
    #[inline]
    fn hash(&self, key: &K) -> u64 {
        key.digest()
    }
}

table!(GpHashMap<K, u64>, Self::new());
table!(CcHashMap<K, u64, Identity>, Self::with_hasher(Identity));
table!(CcHashMap<K, u64>, Self::new());
table!(StoredGp<K>, Self::default());
table!(StoredCc<K>, Self::default());

const BASIC: &str = "insert hit miss remove";

pub fn enter(suite: &mut Suite) {
    let random = suite.workload("random");
    random.ours("GpHashMap", basic::<GpHashMap<u64, u64>>).against("hashbrown");
    random.target(MILLION, BASIC, 1.0).target(MILLION, "bytes", 1.0 / 1.1).target(20_000, BASIC, 0.9);
    random.aim(MILLION, "insert hit remove", 1.3).aim(EVERY_SIZE, "insert hit remove", 0.95);
    random.against("HashMap").against("gnu-gp");
    random.ours("CcHashMap", basic::<CcHashMap<u64, u64>>).against("gnu-cc");
    random.target(MILLION, BASIC, 1.0).aim(MILLION, BASIC, 1.5);
    random.ours("CcHashMap-identity", basic::<CcHashMap<u64, u64, Identity>>).against("gnu-cc");

    let skewed = suite.workload("skewed");
    skewed.ours("GpHashMap", basic::<GpHashMap<u64, u64>>).against("hashbrown").against("gnu-gp");
    skewed.ours("CcHashMap", basic::<CcHashMap<u64, u64>>).against("gnu-cc");

    let words = suite.workload("words");
    words.ours("GpHashMap", basic::<GpHashMap<String, u64>>).against("hashbrown").against("gnu-gp");
    words.ours("GpHashMap-stored", basic::<StoredGp<String>>).against("hashbrown").against("gnu-gp-stored");
    words.ours("CcHashMap", basic::<CcHashMap<String, u64>>).against("gnu-cc");
    words.ours("CcHashMap-stored", basic::<StoredCc<String>>).against("gnu-cc-stored");

    suite.workload("churn").ours("GpHashMap", churn::<GpHashMap<u64, u64>>).against("hashbrown");
    suite.workload("refill").ours("GpHashMap", refill::<GpHashMap<u64, u64>>).against("hashbrown");

    let batch = suite.workload("batch");
    batch.ours("GpHashMap", look_up::<false>).ours("GpHashMap-batch", look_up::<true>).against("GpHashMap");
    batch.target(10 * MILLION, "hit", 2.0);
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
