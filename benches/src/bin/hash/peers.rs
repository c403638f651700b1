//! The contestants from std, hashbrown and GNU.

use std::collections::HashMap;

use pbds_benches::Suite;

use crate::SKEW_LIMIT;
use crate::scripts::{basic, bulk, churn, count, refill, table, tiny};

/// With its default hash function, foldhash.
type Hashbrown<K> = hashbrown::HashMap<K, u64>;

table!(Hashbrown<K>, Self::new());
table!(HashMap<K, u64>, Self::new());

pub fn enter(suite: &mut Suite) {
    for (name, gnu_limit) in [("random", usize::MAX), ("skewed", SKEW_LIMIT)] {
        let numbers = suite.workload(name);
        numbers.peer("hashbrown", basic::<Hashbrown<u64>>).peer("HashMap", basic::<HashMap<u64, u64>>);
        numbers.gnu("gnu-gp", "gp").up_to(gnu_limit).gnu("gnu-cc", "cc").up_to(gnu_limit);
    }
    let words = suite.workload("words");
    words.peer("hashbrown", basic::<Hashbrown<String>>).peer("HashMap", basic::<HashMap<String, u64>>);
    words.gnu("gnu-gp", "gp-text").gnu("gnu-cc", "cc-text");
    words.gnu("gnu-gp-stored", "gp-stored").gnu("gnu-cc-stored", "cc-stored");
    suite
        .workload("count")
        .peer("hashbrown", count::<Hashbrown<String>>)
        .peer("HashMap", count::<HashMap<String, u64>>);
    suite
        .workload("tiny")
        .peer("hashbrown", tiny::<Hashbrown<u64>>)
        .peer("HashMap", tiny::<HashMap<u64, u64>>);
    suite
        .workload("bulk")
        .peer("hashbrown", bulk::<Hashbrown<u64>>)
        .peer("HashMap", bulk::<HashMap<u64, u64>>);
    suite.workload("churn").peer("hashbrown", churn::<Hashbrown<u64>>);
    suite.workload("refill").peer("hashbrown", refill::<Hashbrown<u64>>);
}
