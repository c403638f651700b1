//! The self-organising list's workload. `gnu/list.cpp` runs the same script.

use std::process::ExitCode;

use pbds_benches::{EVERY_SIZE, Input, Job, Round, Suite, data, each, encode};
use pbds_list::ListMap;

/// About how many keys a contestant inserts.
const EFFORT: usize = 50_000;

const FINDS_PER_KEY: usize = 20;

fn main() -> ExitCode {
    let mut suite = Suite::new("list");
    let workload = suite
        .add("skewed", skewed, "Small maps; the i-th most wanted key gets a share of look-ups of 1/i.")
        .operations("insert find bytes")
        .sizes(&[4, 16, 64])
        .sweep(&[8, 32]);
    workload.peer("Vec", script::<Vec<(u64, u64)>>).gnu("gnu-list", "skewed");
    workload.ours("ListMap", script::<ListMap<u64, u64>>).against("gnu-list");
    workload.target(EVERY_SIZE, "find bytes", 1.0).aim(EVERY_SIZE, "find", 1.5).against("Vec");
    suite.main()
}

fn skewed(size: usize) -> Input {
    let running_weight = |sum: &mut u64, rank: u64| {
        *sum += (1 << 32) / rank;
        Some(*sum)
    };
    let bounds: Vec<u64> = (1..=size as u64).scan(0, running_weight).collect();
    Ok(encode(&data::rounds(size, EFFORT, |rng| {
        let keys = data::random(rng, size);
        let ranked = rng.draw(&mut keys.clone(), size).to_vec();
        let hit = |_| {
            let ticket = rng.below(bounds[size - 1]);
            ranked[bounds.partition_point(|&bound| bound <= ticket)]
        };
        Round { hits: (0..size * FINDS_PER_KEY).map(hit).collect(), keys, ..Round::default() }
    })))
}

trait List: Default {
    fn add(&mut self, key: u64, value: u64) -> bool;
    /// The look-up that may reorder.
    fn value(&mut self, key: u64) -> Option<u64>;
}

fn script<L: List>(job: &mut Job) {
    job.run(L::default, |batch| {
        batch.build("insert", |list, round| each(&round.keys, |&key| list.add(key, key).into()));
        batch.bytes("bytes");
        batch.time("find", |list, round| each(&round.hits, |&key| list.value(key).unwrap_or(0)));
    });
}

/// A plain scan, which never reorders.
impl List for Vec<(u64, u64)> {
    fn add(&mut self, key: u64, value: u64) -> bool {
        self.value(key).ok_or_else(|| self.push((key, value))).is_err()
    }
    fn value(&mut self, key: u64) -> Option<u64> {
        self.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }
}

impl List for ListMap<u64, u64> {
    fn add(&mut self, key: u64, value: u64) -> bool {
        self.insert(key, value).is_none()
    }
    fn value(&mut self, key: u64) -> Option<u64> {
        self.find(&key).copied()
    }
}
