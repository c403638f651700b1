//! The contestants from std, indexset, iset and GNU.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use pbds_benches::{Key, MILLION, Suite};

use crate::scripts::{
    Frozen, Intervals, Large, MultiMap, Ranked, Set, Splittable, basic, frozen, intervals, multimap, ranked,
    split_join,
};

/// The largest size at which a sorted vector is filled in random order.
pub const VECTOR_LIMIT: usize = 20_000;

pub fn enter(suite: &mut Suite) {
    let random = suite.workload("random");
    random.peer("BTreeSet", basic::<BTreeSet<u64>>).peer("indexset", ranked::<indexset::BTreeSet<u64>>);
    random.peer("sorted-Vec", ranked::<SortedVec>).up_to(VECTOR_LIMIT);
    random.gnu("gnu-rb", "rb").gnu("gnu-splay", "splay").up_to(MILLION).gnu("gnu-ov", "ov").up_to(1_000);
    for order in ["ascending", "descending"] {
        suite.workload(order).peer("BTreeSet", basic::<BTreeSet<u64>>).gnu("gnu-rb", "rb");
    }
    suite.workload("large-values").peer("BTreeMap", basic::<BTreeMap<u64, Large>>);
    let words = suite.workload("words");
    words.peer("BTreeSet", basic::<BTreeSet<String>>).peer("indexset", basic::<indexset::BTreeSet<String>>);
    words.gnu("gnu-rb", "rb-text");
    suite.workload("hot-keys").peer("BTreeSet", basic::<BTreeSet<u64>>).gnu("gnu-splay", "splay");
    let split = suite.workload("split");
    split.peer("BTreeSet", split_join::<BTreeSet<u64>>);
    split.gnu("gnu-rb", "rb-split").up_to(MILLION).gnu("gnu-splay", "splay-split").up_to(MILLION);
    suite.workload("frozen").peer("sorted-Vec", frozen::<SortedVec>).gnu("gnu-ov", "ov-frozen");
    suite.workload("sums").gnu("gnu-rb", "rb-sums");
    suite.workload("intervals").peer("iset", intervals::<iset::IntervalMap<u64, u64>>);
    let of_vectors = multimap::<BTreeMap<u64, Vec<u64>>>;
    suite.workload("multimap-few").peer("BTreeMap-of-Vec", of_vectors).gnu("gnu-rb-of-lists", "rb-of-lists");
    suite.workload("multimap-many").peer("BTreeMap-of-Vec", of_vectors).gnu("gnu-rb-of-cc", "rb-of-tables");
}

/// Implements [`Set`] for a type with the methods of `BTreeSet`.
macro_rules! like_std {
    ($set:ty) => {
        impl<K: Key + Ord> Set for $set {
            type Key = K;
            fn insert(&mut self, key: K) -> bool {
                self.insert(key)
            }
            fn find(&mut self, key: &K) -> bool {
                self.contains(key)
            }
            fn remove(&mut self, key: &K) -> bool {
                self.remove(key)
            }
            fn keys(&self) -> impl Iterator<Item = &K> {
                self.iter()
            }
        }
    };
}

like_std!(BTreeSet<K>);
like_std!(indexset::BTreeSet<K>);

impl Splittable for BTreeSet<u64> {
    fn split_join(&mut self, key: u64) -> usize {
        let mut upper = self.split_off(&(key + 1));
        let moved = upper.len();
        self.append(&mut upper);
        moved
    }
}

impl Ranked for indexset::BTreeSet<u64> {
    fn rank(&self, key: &u64) -> usize {
        self.rank(key)
    }
    fn select(&self, position: usize) -> Option<&u64> {
        self.get_index(position)
    }
}

impl Set for BTreeMap<u64, Large> {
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

#[derive(Default)]
struct SortedVec(Vec<u64>);

impl Set for SortedVec {
    type Key = u64;
    fn insert(&mut self, key: u64) -> bool {
        self.0.binary_search(&key).map_err(|at| self.0.insert(at, key)).is_err()
    }
    fn find(&mut self, key: &u64) -> bool {
        self.0.binary_search(key).is_ok()
    }
    fn remove(&mut self, key: &u64) -> bool {
        self.0.binary_search(key).map(|at| self.0.remove(at)).is_ok()
    }
    fn keys(&self) -> impl Iterator<Item = &u64> {
        self.0.iter()
    }
}

impl Ranked for SortedVec {
    fn rank(&self, key: &u64) -> usize {
        self.0.partition_point(|other| other < key)
    }
    fn select(&self, position: usize) -> Option<&u64> {
        self.0.get(position)
    }
}

impl Frozen for SortedVec {
    fn from_sorted(keys: &[u64]) -> Self {
        Self(keys.to_vec())
    }
}

impl Intervals for iset::IntervalMap<u64, u64> {
    fn insert(&mut self, interval: Range<u64>, value: u64) -> bool {
        self.insert(interval, value).is_none()
    }
    fn overlapping(&self, query: Range<u64>) -> impl Iterator<Item = &u64> {
        self.values(query)
    }
}

impl MultiMap for BTreeMap<u64, Vec<u64>> {
    fn insert(&mut self, key: u64, value: u64) {
        self.entry(key).or_default().push(value);
    }
    fn values_of(&self, key: &u64) -> impl Iterator<Item = &u64> {
        self.get(key).into_iter().flatten()
    }
}
