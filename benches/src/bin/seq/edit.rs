//! Reading and editing a list at random positions.

use pbds_benches::{Batch, EVERY_SIZE, Input, Job, MILLION, Round, Suite, Work, data, each, encode};
use pbds_branch::Sequence;

/// About how many values a contestant reads.
const EFFORT: usize = 200_000;

/// How many values it inserts and removes. Two of them take O(n) or so for each.
const EDITS: usize = 500;

pub fn enter(suite: &mut Suite) {
    let edit = suite
        .add("edit", positions, "A list of `u64`, built by pushes, then read and edited at random positions.")
        .operations("push get iterate insert remove")
        .sizes(&[10_000, MILLION]);
    edit.peer("Vec", script::<Vec<u64>>).peer("imbl", script::<imbl::Vector<u64>>);
    edit.ours("Sequence", script::<Sequence<u64>>).against("Vec").against("imbl");
    edit.target(EVERY_SIZE, "get iterate insert remove", 1.0);

    let fill = suite
        .add("fill", growing_positions, "A list of `u64`, built by insertions at random positions.")
        .operations("insert bytes")
        .sizes(&[10_000, MILLION]);
    fill.peer("Vec", fill_script::<Vec<u64>>).up_to(10_000);
    fill.ours("Sequence", fill_script::<Sequence<u64>>).against("Vec");
    fill.against_bytes(12.0).target(EVERY_SIZE, "bytes", 1.0);
}

/// `keys` are the values, `hits` the positions to read, `probes` those to insert at, and `victims` those to remove.
fn positions(size: usize) -> Input {
    Ok(encode(&data::rounds(size, EFFORT, |rng| {
        let [hits, probes, victims] = [size.min(EFFORT), EDITS, EDITS]
            .map(|count| (0..count).map(|_| rng.below(size as u64)).collect());
        Round { keys: data::random(rng, size), hits, probes, victims, numbers: Vec::new() }
    })))
}

fn growing_positions(size: usize) -> Input {
    Ok(encode(&data::keys_only(size, EFFORT, |rng, size| {
        (1..=size as u64).map(|len| rng.below(len)).collect()
    })))
}

trait List: Default {
    fn push(&mut self, value: u64);
    fn read(&self, at: u64) -> u64;
    fn put(&mut self, at: u64, value: u64);
    fn take(&mut self, at: u64) -> Option<u64>;
    fn values(&self) -> impl Iterator<Item = &u64>;
}

macro_rules! lists {
    ($($list:ty: $push:ident;)*) => {$(
        impl List for $list {
            #[inline]
            fn push(&mut self, value: u64) {
                self.$push(value);
            }
            #[inline]
            fn read(&self, at: u64) -> u64 {
                self[at as usize]
            }
            #[inline]
            fn put(&mut self, at: u64, value: u64) {
                self.insert(at as usize, value);
            }
            #[inline]
            fn take(&mut self, at: u64) -> Option<u64> {
                self.remove(at as usize).into()
            }
            #[inline]
            fn values(&self) -> impl Iterator<Item = &u64> {
                self.iter()
            }
        }
    )*};
}

lists! {
    Vec<u64>: push;
    imbl::Vector<u64>: push_back;
    Sequence<u64>: push_back;
}

/// Inserts each of `positions` at itself.
fn insert_all(list: &mut impl List, positions: &[u64]) -> Work {
    each(positions, |&at| {
        list.put(at, at);
        at
    })
}

fn script<L: List>(job: &mut Job) {
    job.run(L::default, |batch: &mut Batch<L, u64>| {
        batch.build("push", |list, round| {
            each(&round.keys, |&value| {
                list.push(value);
                value
            })
        });
        batch.time("get", |list, round| each(&round.hits, |&at| list.read(at)));
        batch.time("iterate", |list, _| each(list.values(), |&value| value));
        batch.build("insert", |list, round| insert_all(list, &round.probes));
        batch.time("remove", |list, round| each(&round.victims, |&at| list.take(at).unwrap_or(0)));
    });
}

fn fill_script<L: List>(job: &mut Job) {
    job.run(L::default, |batch: &mut Batch<L, u64>| {
        batch.build("insert", |list, round| insert_all(list, &round.keys));
        batch.bytes("bytes");
    });
}
