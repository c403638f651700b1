//! The work of ordinary programs on a map, beside the fastest crates for it.

use std::collections::{BTreeMap, BTreeSet};
use std::hint::black_box;

use brie_tree::nonmax::NonMaxU64;
use pbds_benches::data::{self, Rng, keyed};
use pbds_benches::{Batch, EVERY_SIZE, Input, Job, MILLION, Round, Suite, Work, Workload, each, encode};
use pbds_branch::{TreeMap, TreeSet};

use crate::EFFORT;

type Embed = embed_btree::large::BTreeMap<u64, u64>;
type Brie = brie_tree::BTree<NonMaxU64, u64>;

const MAP: &str = "insert find lower-bound scan-10 range-10 iterate remove bytes";
const QUEUE: &str = "push-pop";
const TINY: &str = "insert find scan-10 iterate bytes";
const IDS: &str = "insert find remove";
const BULK: &str = "collect-sorted clone backward change-values into-iter retain intersection";

pub fn enter(suite: &mut Suite) {
    let about = "A map of random `u64` keys: look-ups, `for` loops, and short scans from a key.";
    let map = suite.add("map", maps, about).operations(MAP).sizes(&[1_000, MILLION]);
    contest(map, MAP, [life::<BTreeMap<u64, u64>>, life::<Brie>, life::<Embed>, life::<TreeMap<u64, u64>>]);

    let tiny = suite.add("tiny-maps", maps, "Many maps of five entries.").operations(TINY).sizes(&[5]);
    contest(tiny, TINY, [life::<BTreeMap<u64, u64>>, life::<Brie>, life::<Embed>, life::<TreeMap<u64, u64>>]);

    let ids = suite.add("ids", maps, "A map whose keys are 16 random bytes.").operations(IDS);
    let ids = ids.sizes(&[5, 1_000, MILLION]).peer("BTreeMap", std_ids).ours("TreeMap", our_ids);
    ids.against("BTreeMap").target(EVERY_SIZE, IDS, 0.95);

    let queues = [queue::<BTreeMap<u64, u64>>, queue::<Brie>, queue::<Embed>, queue::<TreeMap<u64, u64>>];
    let about = "A timer queue: each step inserts within 64 places of the end, and pops the first.";
    contest(suite.add("queue", timers::<64>, about).operations(QUEUE).sizes(&[1_000]), QUEUE, queues);
    let about = "A queue whose keys arrive in order: each step inserts at the end, and pops the first.";
    contest(suite.add("fifo", timers::<1>, about).operations(QUEUE).sizes(&[1_000]), QUEUE, queues);

    let about = "Whole maps. `retain` keeps half, and the two sets of `intersection` share half their keys.";
    let whole = suite.add("bulk", maps, about).operations(BULK).sizes(&[5, 1_000, MILLION]);
    whole
        .peer("BTreeMap", std_bulk)
        .ours("TreeMap", our_bulk)
        .against("BTreeMap")
        .target(EVERY_SIZE, BULK, 0.95);
}

fn contest(workload: &mut Workload, operations: &'static str, [std, brie, embed, ours]: [fn(&mut Job); 4]) {
    workload.peer("BTreeMap", std).peer("brie-tree", brie).peer("embed-btree", embed).ours("TreeMap", ours);
    for (rival, ratio) in [("BTreeMap", 0.95), ("brie-tree", 0.8), ("embed-btree", 0.8)] {
        workload.against(rival).target(EVERY_SIZE, operations, ratio);
    }
}

/// The probes are absent keys, and the numbers are pairs of keys that lie ten apart, or as far as they can.
fn maps(size: usize) -> Input {
    let mut rounds = keyed(size, EFFORT, data::random);
    for round in &mut rounds {
        let mut sorted = round.keys.clone();
        sorted.sort_unstable();
        round.probes = round.hits.iter().map(|key| key ^ 1).collect();
        let ends = |&at: &u64| [sorted[at as usize], sorted[(at as usize + 10).min(size - 1)]];
        round.numbers = round.numbers.iter().step_by(4).flat_map(ends).collect();
    }
    Ok(encode(&rounds))
}

/// The keys fill the queue, and the probes pass through it. Each goes within `REACH` places of the end.
fn timers<const REACH: u64>(size: usize) -> Input {
    Ok(encode(&data::rounds(size, size, |rng: &mut Rng| {
        let mut keys: Vec<u64> =
            (0..(size + EFFORT) as u64).map(|at| (at + rng.below(REACH)) << 24 | at).collect();
        Round { probes: keys.split_off(size), keys, ..Round::default() }
    })))
}

/// Its iterators yield each key combined with its value.
trait Map: Default {
    fn put(&mut self, key: u64, value: u64) -> bool;
    fn find(&self, key: u64) -> Option<u64>;
    fn take(&mut self, key: u64) -> Option<u64>;
    fn take_first(&mut self) -> Option<u64>;
    fn all(&self) -> impl Iterator<Item = u64>;
    fn from(&self, low: u64) -> impl Iterator<Item = u64>;
    fn between(&self, low: u64, high: u64) -> impl Iterator<Item = u64>;
}

fn digest((key, value): (&u64, &u64)) -> u64 {
    key.wrapping_add(*value)
}

macro_rules! like_std {
    ($($type:ty: |$map:ident, $low:ident| $from:expr;)*) => {$(
        impl Map for $type {
            #[inline(always)]
            fn put(&mut self, key: u64, value: u64) -> bool {
                self.insert(key, value).is_none()
            }
            #[inline(always)]
            fn find(&self, key: u64) -> Option<u64> {
                self.get(&key).copied()
            }
            #[inline(always)]
            fn take(&mut self, key: u64) -> Option<u64> {
                self.remove(&key)
            }
            #[inline(always)]
            fn take_first(&mut self) -> Option<u64> {
                self.pop_first().map(|(key, _)| key)
            }
            #[inline(always)]
            fn all(&self) -> impl Iterator<Item = u64> {
                self.iter().map(digest)
            }
            #[inline(always)]
            fn from(&self, $low: u64) -> impl Iterator<Item = u64> {
                let $map = self;
                $from.map(digest)
            }
            #[inline(always)]
            fn between(&self, low: u64, high: u64) -> impl Iterator<Item = u64> {
                self.range(low..high).map(digest)
            }
        }
    )*};
}

like_std! {
    BTreeMap<u64, u64>: |map, low| map.range(low..);
    TreeMap<u64, u64>: |map, low| map.range(low..);
    // Its `range` panics on an unbounded end.
    Embed: |map, low| map.cursor(&low);
}

/// brie-tree reserves the greatest key.
fn packed(key: u64) -> NonMaxU64 {
    NonMaxU64::new(key).expect("no workload has the greatest key")
}

fn digest_packed((key, value): (NonMaxU64, &u64)) -> u64 {
    digest((&key.get(), value))
}

impl Map for Brie {
    #[inline(always)]
    fn put(&mut self, key: u64, value: u64) -> bool {
        self.insert(packed(key), value).is_none()
    }
    #[inline(always)]
    fn find(&self, key: u64) -> Option<u64> {
        self.get(packed(key)).copied()
    }
    #[inline(always)]
    fn take(&mut self, key: u64) -> Option<u64> {
        self.remove(packed(key))
    }
    #[inline(always)]
    fn take_first(&mut self) -> Option<u64> {
        let mut cursor = self.cursor_mut();
        (!cursor.is_end()).then(|| cursor.remove().0.get())
    }
    #[inline(always)]
    fn all(&self) -> impl Iterator<Item = u64> {
        self.iter().map(digest_packed)
    }
    #[inline(always)]
    fn from(&self, low: u64) -> impl Iterator<Item = u64> {
        self.iter_from(std::ops::Bound::Included(packed(low))).map(digest_packed)
    }
    #[inline(always)]
    fn between(&self, low: u64, high: u64) -> impl Iterator<Item = u64> {
        self.range(packed(low)..packed(high)).map(digest_packed)
    }
}

/// A `for` loop, which gets no help from a specialised `fold`.
#[inline(always)]
fn stepped(items: impl Iterator<Item = u64>) -> u64 {
    each(items, |item| item).checksum
}

fn life<M: Map>(job: &mut Job) {
    job.run(M::default, |batch: &mut Batch<M, u64>| {
        batch.build("insert", |map, round| each(&round.keys, |&key| map.put(key, key >> 8).into()));
        batch.bytes("bytes");
        batch.time("find", |map, round| each(&round.hits, |&key| map.find(key).unwrap_or(0)));
        batch.time("lower-bound", |map, round| each(&round.probes, |&key| map.from(key).next().unwrap_or(0)));
        batch.time("scan-10", |map, round| each(&round.probes, |&key| stepped(map.from(key).take(10))));
        batch.time("range-10", |map, round| {
            each(round.numbers.as_chunks().0, |&[low, high]| stepped(map.between(low, high)))
        });
        batch.time("iterate", |map, _| each(map.all(), |item| item));
        batch.time("remove", |map, round| each(&round.victims, |&key| map.take(key).unwrap_or(0)));
    });
}

fn queue<M: Map>(job: &mut Job) {
    job.run(M::default, |batch: &mut Batch<M, u64>| {
        batch.prepare(|map, round| round.keys.iter().for_each(|&key| _ = map.put(key, 1)));
        batch.time("push-pop", |map, round| {
            each(&round.probes, |&key| u64::from(map.put(key, 1)) + map.take_first().unwrap_or(0))
        });
    });
}

/// Sixteen bytes that are as random as `key`.
#[inline(always)]
fn id(key: u64) -> [u8; 16] {
    (u128::from(key.swap_bytes()) << 64 | u128::from(!key)).to_le_bytes()
}

macro_rules! ids {
    ($name:ident: $map:ty) => {
        fn $name(job: &mut Job) {
            job.run(<$map>::new, |batch: &mut Batch<$map, u64>| {
                batch.build("insert", |map, round| {
                    each(&round.keys, |&key| map.insert(id(key), key).is_none().into())
                });
                batch.time("find", |map, round| each(&round.hits, |&key| map[&id(key)]));
                batch.time("remove", |map, round| {
                    each(&round.victims, |&key| map.remove(&id(key)).unwrap_or(0))
                });
            });
        }
    };
}

ids!(std_ids: BTreeMap<[u8; 16], u64>);
ids!(our_ids: TreeMap<[u8; 16], u64>);

/// What a bulk step made is kept in the state, so that its drop is not timed.
macro_rules! bulk {
    ($name:ident: $map:ty, $set:ty) => {
        fn $name(job: &mut Job) {
            #[derive(Default)]
            struct State {
                map: $map,
                made: [$map; 2],
                sorted: Vec<(u64, u64)>,
                sets: [$set; 3],
            }
            let whole = |count: usize, len: usize| Work { count: count as _, checksum: len as u64 };
            job.run(State::default, |batch: &mut Batch<State, u64>| {
                batch.prepare(|state, round| {
                    round.keys.iter().for_each(|&key| _ = state.map.insert(key, key));
                    state.sorted = state.map.iter().map(|(&key, &value)| (key, value)).collect();
                    state.sets[0] = round.keys.iter().copied().collect();
                    state.sets[1] = round.keys.iter().map(|&key| key ^ (key >> 1 & 1)).collect();
                });
                batch.build("collect-sorted", |state, _| {
                    state.made[0] = state.sorted.iter().copied().collect();
                    whole(state.sorted.len(), state.made[0].len())
                });
                batch.time("clone", |state, _| {
                    state.made[1] = black_box(&state.map).clone();
                    whole(state.map.len(), state.made[1].len())
                });
                batch.time("backward", |state, _| each(state.map.iter().rev(), digest));
                batch.time("change-values", |state, _| {
                    each(state.map.values_mut(), |value| std::mem::replace(value, *value / 2))
                });
                batch.time("into-iter", |state, _| each(std::mem::take(&mut state.made[0]), |(key, _)| key));
                batch.time("retain", |state, round| {
                    state.map.retain(|key, _| key & 1 == 0);
                    whole(round.keys.len(), state.map.len())
                });
                batch.time("intersection", |state, round| {
                    state.sets[2] = &state.sets[0] & &state.sets[1];
                    whole(2 * round.keys.len(), state.sets[2].len())
                });
            });
        }
    };
}

bulk!(std_bulk: BTreeMap<u64, u64>, BTreeSet<u64>);
bulk!(our_bulk: TreeMap<u64, u64>, TreeSet<u64>);
