//! What each workload does, over one small trait for each kind of contestant. `gnu/tree.cpp` does the same.

use std::ops::Range;

use pbds_benches::{Batch, Job, Key, Round, Work, each};

/// An ordered set, or a map that makes its values from its keys.
pub trait Set: Default {
    type Key: Key;
    fn insert(&mut self, key: Self::Key) -> bool;
    /// The look-up that may restructure.
    fn find(&mut self, key: &Self::Key) -> bool;
    fn remove(&mut self, key: &Self::Key) -> bool;
    fn keys(&self) -> impl Iterator<Item = &Self::Key>;
}

pub trait Ranked: Set {
    fn rank(&self, key: &Self::Key) -> usize;
    fn select(&self, position: usize) -> Option<&Self::Key>;
}

pub trait Splittable: Set<Key = u64> {
    /// Cuts off the keys above `key` and joins them back. Returns how many they were.
    fn split_join(&mut self, key: u64) -> usize;
}

pub trait Frozen: Set<Key = u64> {
    /// A set without spare capacity.
    fn from_sorted(keys: &[u64]) -> Self;
}

pub trait Intervals: Default {
    fn insert(&mut self, interval: Range<u64>, value: u64) -> bool;
    fn overlapping(&self, query: Range<u64>) -> impl Iterator<Item = &u64>;
}

pub trait MultiMap: Default {
    fn insert(&mut self, key: u64, value: u64);
    fn values_of(&self, key: &u64) -> impl Iterator<Item = &u64>;
}

/// The value of the workload `large-values`.
pub type Large = [u64; 32];

pub fn insert_all<S: Set>(set: &mut S, round: &Round<S::Key>) -> Work {
    each(&round.keys, |key| set.insert(key.clone()).into())
}

fn find_all<S: Set>(set: &mut S, round: &Round<S::Key>) -> Work {
    each(&round.hits, |key| set.find(key).into())
}

fn life_of_a_set<S: Set>(job: &mut Job, more_queries: fn(&mut Batch<S, S::Key>)) {
    job.run(S::default, |batch| {
        batch.build("insert", insert_all);
        batch.bytes("bytes");
        batch.time("find", find_all);
        more_queries(batch);
        batch.time("iterate", |set, _| each(set.keys(), Key::digest));
        batch.time("remove", |set, round| each(&round.victims, |key| set.remove(key).into()));
    });
}

pub fn basic<S: Set>(job: &mut Job) {
    life_of_a_set::<S>(job, |_| ());
}

pub fn ranked<S: Ranked>(job: &mut Job) {
    life_of_a_set::<S>(job, |batch| {
        batch.time("rank", |set, round| each(&round.hits, |key| set.rank(key) as u64));
        batch.time("select", |set, round| {
            each(&round.numbers, |&position| set.select(position as usize).map_or(0, Key::digest))
        });
    });
}

pub fn split_join<S: Splittable>(job: &mut Job) {
    job.run(S::default, |batch| {
        batch.prepare(|set, round| _ = insert_all(set, round));
        batch.sample("split-join", |round| &round.hits, |set, &key| set.split_join(key) as u64);
    });
}

pub fn frozen<S: Frozen>(job: &mut Job) {
    job.run(S::default, |batch| {
        batch.prepare(|set, round| *set = S::from_sorted(&round.keys));
        batch.bytes("bytes");
        batch.time("find", find_all);
    });
}

pub fn intervals<M: Intervals>(job: &mut Job) {
    job.run(M::default, |batch: &mut Batch<M, u64>| {
        batch.build("insert", |map, round| {
            each(round.keys.iter().zip(&round.numbers), |(&start, &end)| map.insert(start..end, end).into())
        });
        batch.bytes("bytes");
        batch.time("overlap", |map, round| {
            each(round.hits.iter().zip(&round.probes), |(&start, &end)| map.overlapping(start..end).sum())
        });
    });
}

pub fn multimap<M: MultiMap>(job: &mut Job) {
    job.run(M::default, |batch| {
        batch.build("insert", |map, round| {
            each(round.keys.iter().zip(0..), |(&key, value)| {
                map.insert(key, value);
                1
            })
        });
        batch.bytes("bytes");
        batch.sample("find", |round| &round.hits, |map, key| map.values_of(key).sum());
    });
}
