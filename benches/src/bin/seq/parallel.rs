//! Collecting and summing on all of rayon's threads. It says little on a machine with one free core.

use std::collections::BTreeMap;

use pbds_benches::{Batch, Input, Job, MILLION, Suite, Work, data, encode};
use pbds_branch::TreeMap;
use rayon::prelude::*;

/// How often a map is summed.
const PASSES: usize = 5;

pub fn enter(suite: &mut Suite) {
    let parallel = suite
        .add("parallel", keys, "Unsorted pairs of `u64` are collected, and their values summed, with rayon.")
        .operations("collect sum")
        .sizes(&[MILLION]);
    parallel.peer("std-rayon", with_rayon::<BTreeMap<u64, u64>>).ours("TreeMap", serial);
    parallel.ours("TreeMap-rayon", with_rayon::<TreeMap<u64, u64>>);
    parallel
        .against("std-rayon")
        .target(MILLION, "sum", 3.0)
        .against("TreeMap")
        .target(MILLION, "collect", 1.5);
}

fn keys(size: usize) -> Input {
    Ok(encode(&data::keys_only(size, size, data::random)))
}

fn pair(&key: &u64) -> (u64, u64) {
    (key, key >> 32)
}

fn script<M: Default>(job: &mut Job, collect: impl Fn(&[u64]) -> M, sum: impl Fn(&M) -> u64) {
    // Starts the threads.
    rayon::broadcast(|_| ());
    job.run(M::default, |batch: &mut Batch<M, u64>| {
        batch.build("collect", |map, round| {
            *map = collect(&round.keys);
            Work { count: round.keys.len(), checksum: 0 }
        });
        batch.time("sum", |map, round| Work {
            count: PASSES * round.keys.len(),
            checksum: (0..PASSES).map(|_| sum(std::hint::black_box(map))).sum(),
        });
    });
}

fn serial(job: &mut Job) {
    script(job, |keys| keys.iter().map(pair).collect(), |map: &TreeMap<u64, u64>| map.values().sum());
}

fn with_rayon<M: Default + FromParallelIterator<(u64, u64)>>(job: &mut Job)
where
    for<'a> &'a M: IntoParallelIterator<Item = (&'a u64, &'a u64)>,
{
    script(
        job,
        |keys| keys.par_iter().map(pair).collect(),
        |map: &M| map.into_par_iter().map(|(_, value)| value).sum(),
    );
}
