//! What each workload does, over one small trait for each kind of contestant. `gnu/trie.cpp` does the same.

use pbds_benches::{Job, Key, Round, Work, each};

pub trait Trie: Default {
    type Key: Key;
    /// Only a contestant that stores whole keys pays for a copy.
    fn add(&mut self, key: &Self::Key) -> bool;
    fn has(&self, key: &Self::Key) -> bool;
    fn delete(&mut self, key: &Self::Key) -> bool;
    /// The [`Key::digest`] of every key.
    fn digests(&self) -> impl Iterator<Item = u64>;
}

pub trait Prefixed: Trie {
    fn count_prefix(&self, prefix: &Self::Key) -> usize;
}

pub trait Branch: Prefixed {
    fn rank(&self, key: &Self::Key) -> usize;
    /// Cuts off the keys from `key` on and joins them back. Returns how many they were.
    fn split_join(&mut self, key: &Self::Key) -> usize;
}

pub fn insert_all<T: Trie>(trie: &mut T, round: &Round<T::Key>) -> Work {
    each(&round.keys, |key| trie.add(key).into())
}

pub fn basic<T: Trie>(job: &mut Job) {
    job.run(T::default, |batch| {
        batch.build("insert", insert_all);
        batch.bytes("bytes");
        batch.time("find", |trie, round| each(&round.hits, |key| trie.has(key).into()));
        batch.time("miss", |trie, round| each(&round.probes, |key| trie.has(key).into()));
        // GNU orders by signed `char`, so this checksum leaves the order out.
        batch.time("iterate", |trie, round| Work { count: round.keys.len(), checksum: trie.digests().sum() });
        batch.time("remove", |trie, round| each(&round.victims, |key| trie.delete(key).into()));
    });
}

pub fn prefixes<T: Prefixed>(job: &mut Job) {
    job.run(T::default, |batch| {
        batch.prepare(|trie, round| _ = insert_all(trie, round));
        batch.sample("count-prefix", |round| &round.probes, |trie, prefix| trie.count_prefix(prefix) as u64);
    });
}

pub fn branch<T: Branch>(job: &mut Job) {
    job.run(T::default, |batch| {
        batch.prepare(|trie, round| _ = insert_all(trie, round));
        batch.sample("count-prefix", |round| &round.probes, |trie, prefix| trie.count_prefix(prefix) as u64);
        batch.sample("rank", |round| &round.hits, |trie, key| trie.rank(key) as u64);
        batch.sample("split-join", |round| &round.hits, |trie, key| trie.split_join(key) as u64);
    });
}
