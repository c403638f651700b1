//! Our contestants, and the ratios that they should reach.

use std::ops::Range;

use pbds_benches::data::WORDS;
use pbds_benches::{Batch, EVERY_SIZE, Job, Key, MILLION, Suite, each};
use pbds_branch::tree::Sum;
use pbds_branch::{IntervalMap, Natural, OvTreeSet, RbTreeSet, SplayTreeSet, TreeMap, TreeMultiMap, TreeSet};

use crate::peers::VECTOR_LIMIT;
use crate::scripts::{
    Frozen, Intervals, Large, MultiMap, Ranked, Set, Splittable, basic, frozen, intervals, multimap, ranked,
    split_join,
};

const UPDATES: &str = "insert remove";
const SEARCHES: &str = "insert find remove";
const RANKED: &str = "insert find rank select remove";

pub fn enter(suite: &mut Suite) {
    b_tree(suite);
    other_engines(suite);
    built_on_trees(suite);
    batched(suite);
}

fn b_tree(suite: &mut Suite) {
    let random = suite.workload("random").ours("TreeSet", ranked::<TreeSet<u64>>);
    random.against("BTreeSet").target(1_000, UPDATES, 0.9).target(1_000, "find", 1.2);
    random.target(MILLION, UPDATES, 1.2).target(MILLION, "find", 2.0).target(MILLION, "iterate bytes", 1.0);
    random.aim(MILLION, UPDATES, 2.0).aim(MILLION, "find", 4.0).aim(EVERY_SIZE, SEARCHES, 1.0);
    random.against("indexset").target(MILLION, "rank", 3.0).target(MILLION, "select", 1.0);
    random.against("gnu-rb").target(MILLION, UPDATES, 4.0).target(MILLION, "find rank select", 8.0);
    for order in ["ascending", "descending"] {
        suite.workload(order).ours("TreeSet", basic::<TreeSet<u64>>).against("BTreeSet");
    }
    suite.workload("large-values").ours("TreeMap", basic::<TreeMap<u64, Large>>).against("BTreeMap");
    let words = suite.workload("words").ours("TreeSet", basic::<TreeSet<String>>);
    words
        .against("BTreeSet")
        .target(WORDS, "insert", 0.9)
        .target(WORDS, "find", 1.0)
        .aim(WORDS, SEARCHES, 1.0);
    suite.workload("hot-keys").ours("TreeSet", basic::<TreeSet<u64>>).against("BTreeSet");
    let split = suite.workload("split").ours("TreeSet", split_join::<TreeSet<u64>>);
    for peer in ["BTreeSet", "gnu-rb"] {
        split.against(peer).target(MILLION, "split-join", 1000.0);
    }
}

fn other_engines(suite: &mut Suite) {
    let random = suite.workload("random");
    random.ours("RbTreeSet", ranked::<RbTreeSet<u64>>);
    random.against("gnu-rb").target(MILLION, RANKED, 1.0).aim(MILLION, RANKED, 1.5);
    random.ours("SplayTreeSet", ranked::<SplayTreeSet<u64>>).up_to(MILLION);
    random.against("gnu-splay").target(MILLION, SEARCHES, 1.0).aim(MILLION, SEARCHES, 1.5);
    random.ours("OvTreeSet", ranked::<OvTreeSet<u64>>).up_to(VECTOR_LIMIT);
    random.against("sorted-Vec").against("gnu-ov").aim(1_000, SEARCHES, 1.5);
    for order in ["ascending", "descending"] {
        suite.workload(order).ours("RbTreeSet", basic::<RbTreeSet<u64>>).against("gnu-rb");
    }
    suite.workload("words").ours("RbTreeSet", basic::<RbTreeSet<String>>).against("gnu-rb");

    let hot = suite.workload("hot-keys").ours("RbTreeSet", basic::<RbTreeSet<u64>>);
    hot.ours("SplayTreeSet", basic::<SplayTreeSet<u64>>).against("RbTreeSet").against("gnu-splay");

    let split = suite.workload("split");
    split.ours("RbTreeSet", split_join::<RbTreeSet<u64>>).up_to(MILLION);
    split.against("gnu-rb").target(MILLION, "split-join", 1000.0);
    split.ours("SplayTreeSet", split_join::<SplayTreeSet<u64>>).up_to(MILLION);
    split.against("gnu-splay").target(MILLION, "split-join", 1000.0);

    let vector = suite.workload("frozen").ours("OvTreeSet", frozen::<OvTreeSet<u64>>);
    vector
        .against("sorted-Vec")
        .target(MILLION, "find bytes", 1.0)
        .against("gnu-ov")
        .aim(MILLION, "find", 1.5);
}

fn built_on_trees(suite: &mut Suite) {
    suite.workload("sums").ours("TreeMap", sums).against("gnu-rb").target(MILLION, "insert range-sum", 3.0);
    let overlaps = suite.workload("intervals").ours("IntervalMap", intervals::<IntervalMap<u64, u64>>);
    overlaps.against("iset").target(MILLION, "insert overlap", 1.0);
    for (name, gnu) in [("multimap-few", "gnu-rb-of-lists"), ("multimap-many", "gnu-rb-of-cc")] {
        let pairs = suite.workload(name).ours("TreeMultiMap", multimap::<TreeMultiMap<u64, u64>>);
        pairs.against("BTreeMap-of-Vec").against(gnu);
    }
}

/// The script of `sums` in `gnu/tree.cpp`.
fn sums(job: &mut Job) {
    type Summed = TreeMap<u64, u64, Natural, Sum>;
    job.run(Summed::default, |batch: &mut Batch<Summed, u64>| {
        batch.build("insert", |map, round| {
            each(&round.keys, |&key| map.insert(key, key & 0xffff).is_none().into())
        });
        batch.bytes("bytes");
        batch.time("range-sum", |map, round| {
            each(round.hits.as_chunks().0, |&[a, b]| map.fold_range(a.min(b)..a.max(b)))
        });
    });
}

macro_rules! tree_sets {
    ($($set:ident),*) => {$(
        impl<K: Key + Ord> Set for $set<K> {
            type Key = K;
            fn insert(&mut self, key: K) -> bool {
                self.insert(key)
            }
            fn find(&mut self, key: &K) -> bool {
                self.find(key).is_some()
            }
            fn remove(&mut self, key: &K) -> bool {
                self.remove(key)
            }
            fn keys(&self) -> impl Iterator<Item = &K> {
                self.iter()
            }
        }

        impl Ranked for $set<u64> {
            fn rank(&self, key: &u64) -> usize {
                self.order_of_key(key)
            }
            fn select(&self, position: usize) -> Option<&u64> {
                self.find_by_order(position)
            }
        }

        impl Splittable for $set<u64> {
            fn split_join(&mut self, key: u64) -> usize {
                let mut upper = self.split_after(&key);
                let moved = upper.len();
                self.join(&mut upper).expect("the halves do not overlap");
                moved
            }
        }
    )*};
}

tree_sets!(TreeSet, RbTreeSet, SplayTreeSet, OvTreeSet);

impl Frozen for OvTreeSet<u64> {
    fn from_sorted(keys: &[u64]) -> Self {
        let mut set: Self = keys.iter().copied().collect();
        set.shrink_to_fit();
        set
    }
}

impl Set for TreeMap<u64, Large> {
    type Key = u64;
    fn insert(&mut self, key: u64) -> bool {
        self.insert(key, [key; _]).is_none()
    }
    fn find(&mut self, key: &u64) -> bool {
        self.get(key).is_some_and(|value| value[0] == *key)
    }
    fn remove(&mut self, key: &u64) -> bool {
        self.remove(key).is_some()
    }
    fn keys(&self) -> impl Iterator<Item = &u64> {
        self.keys()
    }
}

impl Intervals for IntervalMap<u64, u64> {
    fn insert(&mut self, interval: Range<u64>, value: u64) -> bool {
        self.insert(interval, value).is_none()
    }
    fn overlapping(&self, query: Range<u64>) -> impl Iterator<Item = &u64> {
        self.overlapping(query).map(|(_, value)| value)
    }
}

impl MultiMap for TreeMultiMap<u64, u64> {
    fn insert(&mut self, key: u64, value: u64) {
        self.insert(key, value);
    }
    fn values_of(&self, key: &u64) -> impl Iterator<Item = &u64> {
        self.get_all(key)
    }
}

fn batched(suite: &mut Suite) {
    let input = |size| {
        Ok(pbds_benches::encode(&pbds_benches::data::keyed(size, MILLION, pbds_benches::data::random)))
    };
    let workload = suite.add("batch", input, "A map's `get_batch` and `order_of_key_batch`, against a loop.");
    workload.operations("get rank").sizes(&[10 * MILLION]).ours("TreeMap-loop", look_ups::<false>);
    workload.ours("TreeMap-batch", look_ups::<true>).against("TreeMap-loop").target(
        10 * MILLION,
        "get rank",
        2.0,
    );
}

fn look_ups<const BATCHED: bool>(job: &mut Job) {
    job.run(TreeMap::new, |batch: &mut Batch<TreeMap<u64, u64>, u64>| {
        batch.prepare(|map, round| round.keys.iter().for_each(|&key| _ = map.insert(key, key)));
        let digest = |value: Option<&u64>| value.map_or(0, |&value| value);
        if BATCHED {
            batch.time("get", |map, round| each(map.get_batch(&round.hits), digest));
            batch.time("rank", |map, round| each(map.order_of_key_batch(&round.hits), |rank| rank as u64));
        } else {
            batch.time("get", |map, round| each(&round.hits, |key| digest(map.get(key))));
            batch.time("rank", |map, round| each(&round.hits, |key| map.order_of_key(key) as u64));
        }
    });
}
