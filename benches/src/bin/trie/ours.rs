//! Our contestants, and the ratios that they should reach.

use pbds_benches::data::{self, WORDS, keyed};
use pbds_benches::{Batch, EVERY_SIZE, Job, Key, MILLION, Suite, each, encode};
use pbds_branch::TrieSet;

use crate::scripts::{Branch, Prefixed, Trie, basic, branch, insert_all};

pub fn enter(suite: &mut Suite) {
    for name in ["words", "urls", "dna"] {
        let text = suite.workload(name).ours("TrieSet", basic::<TrieSet<String>>);
        text.against("BTreeSet").target(EVERY_SIZE, "insert find miss remove bytes", 0.95);
        text.against("blart").target(EVERY_SIZE, "insert find miss remove bytes", 0.8);
        // It stores no whole keys, and so cannot lend them: its bytes are no target.
        text.against("fast_radix").target(EVERY_SIZE, "insert find miss remove", 0.8);
        text.against("gnu-trie");
        if name == "words" {
            text.target(WORDS, "insert", 3.0).target(WORDS, "find", 2.0);
        }
    }

    let queries = suite.workload("prefixes").ours("TrieSet", branch::<TrieSet<String>>);
    queries.against("BTreeSet").against("blart").against("gnu-trie");
    let integers = suite.workload("integers").ours("TrieSet", basic::<TrieSet<u64>>);
    integers.against("BTreeSet").against("blart");

    let input = |size| Ok(encode(&keyed(size, MILLION, data::random)));
    let batch = suite.add("batch", input, "`contains_batch` on random `u64` keys, against a loop.");
    batch.operations("find").sizes(&[10 * MILLION]).ours("TrieSet-loop", look_ups::<false>);
    batch.ours("TrieSet-batch", look_ups::<true>).against("TrieSet-loop").target(10 * MILLION, "find", 2.0);
}

fn look_ups<const BATCHED: bool>(job: &mut Job) {
    job.run(TrieSet::new, |batch: &mut Batch<TrieSet<u64>, u64>| {
        batch.prepare(|trie, round| _ = insert_all(trie, round));
        if BATCHED {
            batch.time("find", |trie, round| each(trie.contains_batch(&round.hits), u64::from));
        } else {
            batch.time("find", |trie, round| each(&round.hits, |key| trie.contains(key).into()));
        }
    });
}

macro_rules! trie_sets {
    ($($key:ty),*) => {$(
        impl Trie for TrieSet<$key> {
            type Key = $key;
            fn add(&mut self, key: &$key) -> bool {
                self.insert(key.to_owned())
            }
            fn has(&self, key: &$key) -> bool {
                self.contains(key)
            }
            fn delete(&mut self, key: &$key) -> bool {
                self.remove(key)
            }
            fn digests(&self) -> impl Iterator<Item = u64> {
                self.iter().map(Key::digest)
            }
        }
    )*};
}

trie_sets!(String, u64);

impl Prefixed for TrieSet<String> {
    fn count_prefix(&self, prefix: &String) -> usize {
        self.count_prefix(prefix)
    }
}

impl Branch for TrieSet<String> {
    fn rank(&self, key: &String) -> usize {
        self.order_of_key(key)
    }
    fn split_join(&mut self, key: &String) -> usize {
        let mut upper = self.split_off(key);
        let moved = upper.len();
        self.join(&mut upper).expect("the halves do not overlap");
        moved
    }
}
