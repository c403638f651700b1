//! What each workload does, over one small trait. `gnu/hash.cpp` does the same.

use pbds_benches::{Batch, Job, Key, Round, Work, each};

/// A map to `u64`. [`table!`] implements it.
pub trait Table: Clone + FromIterator<(Self::Key, u64)> {
    type Key: Key;
    fn empty() -> Self;
    fn add(&mut self, key: Self::Key, value: u64) -> bool;
    fn value(&self, key: &Self::Key) -> Option<u64>;
    fn delete(&mut self, key: &Self::Key) -> bool;
    /// Adds one to the value, from 0, and returns it.
    fn bump(&mut self, key: Self::Key) -> u64;
    fn keep_even(&mut self);
    fn entries(&self) -> impl Iterator<Item = (&Self::Key, &u64)>;
    /// A clone, cleared and shrunk: a small table with whatever seed cloning gives.
    fn emptied_clone(&self) -> Self;
}

/// Implements [`Table`] for a map with the methods of std's, given its type over `K` and an empty one.
macro_rules! table {
    ($map:ty, $empty:expr) => {
        impl<K: pbds_benches::Key + std::hash::Hash + Eq> $crate::scripts::Table for $map {
            type Key = K;
            fn empty() -> Self {
                $empty
            }
            #[inline]
            fn add(&mut self, key: K, value: u64) -> bool {
                self.insert(key, value).is_none()
            }
            #[inline]
            fn value(&self, key: &K) -> Option<u64> {
                self.get(key).copied()
            }
            #[inline]
            fn delete(&mut self, key: &K) -> bool {
                self.remove(key).is_some()
            }
            #[inline]
            fn bump(&mut self, key: K) -> u64 {
                let count = self.entry(key).or_insert(0);
                *count += 1;
                *count
            }
            fn keep_even(&mut self) {
                self.retain(|_, value| *value % 2 == 0);
            }
            fn entries(&self) -> impl Iterator<Item = (&K, &u64)> {
                self.iter()
            }
            fn emptied_clone(&self) -> Self {
                let mut clone = self.clone();
                clone.clear();
                clone.shrink_to_fit();
                clone
            }
        }
    };
}
pub(crate) use table;

pub fn insert_all<T: Table>(table: &mut T, round: &Round<T::Key>) -> Work {
    each(&round.keys, |key| table.add(key.clone(), key.digest()).into())
}

pub fn get_all<T: Table>(table: &T, keys: &[T::Key]) -> Work {
    each(keys, |key| table.value(key).unwrap_or(0))
}

pub fn basic<T: Table>(job: &mut Job) {
    job.run(T::empty, |batch| {
        batch.build("insert", insert_all);
        batch.bytes("bytes");
        batch.time("hit", |table, round| get_all(table, &round.hits));
        batch.time("miss", |table, round| get_all(table, &round.probes));
        batch.time("iterate", |table, round| Work {
            count: round.keys.len(),
            checksum: table.entries().fold(0, |sum, (_, &value)| value.wrapping_add(sum)),
        });
        batch.build("remove", |table, round| each(&round.victims, |key| table.delete(key).into()));
    });
}

pub fn count<T: Table>(job: &mut Job) {
    job.run(T::empty, |batch| {
        batch.prepare(|table, round| _ = insert_all(table, round));
        batch.time("count", |table, round| each(&round.hits, |key| table.bump(key.clone())));
    });
}

pub fn tiny<T: Table<Key = u64>>(job: &mut Job) {
    // The high bits of a key say which map it is in.
    let home = |key: u64, maps: &[T]| (key >> 32) as usize % maps.len();
    job.run(Vec::<T>::new, |batch| {
        batch.build("insert", |maps, round| {
            maps.resize_with(round.keys.len() / 4, T::empty);
            each(&round.keys, |&key| {
                let at = home(key, maps);
                maps[at].add(key, key).into()
            })
        });
        batch.bytes("bytes");
        batch.time("hit", |maps, round| {
            each(&round.hits, |key| maps[home(*key, maps)].value(key).unwrap_or(0))
        });
        batch.time("drop", |maps, round| {
            maps.clear();
            Work { count: round.keys.len(), checksum: 0 }
        });
    });
}

pub fn bulk<T: Table<Key = u64>>(job: &mut Job) {
    let whole = |round: &Round<u64>| Work { count: round.keys.len(), checksum: 0 };
    let script = |batch: &mut Batch<(T, T), u64>| {
        batch.build("collect", |(table, _), round| {
            *table = round.keys.iter().map(|&key| (key, key)).collect();
            whole(round)
        });
        batch.build("clone", |(table, copy), round| {
            *copy = table.clone();
            whole(round)
        });
        batch.build("retain", |(_, copy), round| {
            copy.keep_even();
            whole(round)
        });
        batch.time("first", |(_, copy), _| {
            let take_first = || {
                let key = *copy.entries().next()?.0;
                copy.delete(&key).then_some(key)
            };
            let (count, checksum) =
                std::iter::from_fn(take_first).fold((0, 0), |(count, all), key| (count + 1, all ^ key));
            Work { count, checksum }
        });
    };
    job.run(|| (T::empty(), T::empty()), script);
}

pub fn churn<T: Table<Key = u64>>(job: &mut Job) {
    job.run(T::empty, |batch| {
        batch.prepare(|table, round| _ = insert_all(table, round));
        batch.build("churn", |table, round| {
            let oldest = round.keys.iter().chain(&round.probes);
            each(oldest.zip(&round.probes), |(old, &new)| (table.delete(old) & table.add(new, new)).into())
        });
        batch.bytes("bytes");
        batch.time("hit", |table, round| {
            get_all(table, &round.probes[round.probes.len() - round.hits.len()..])
        });
    });
}

pub fn refill<T: Table<Key = u64>>(job: &mut Job) {
    let copy = |(from, to): &mut (T, T), round: &Round<u64>| Work {
        count: round.keys.len(),
        checksum: from.entries().map(|(&key, &value)| u64::from(to.add(key, value))).sum(),
    };
    let script = |batch: &mut Batch<(T, T), u64>| {
        batch.prepare(|(from, _), round| _ = insert_all(from, round));
        batch.time("refill", copy);
        batch.prepare(|(from, to), _| *to = from.emptied_clone());
        batch.time("refill-clone", copy);
    };
    job.run(|| (T::empty(), T::empty()), script);
}
