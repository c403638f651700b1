//! The cost of one load that has to wait for the one before, in as much memory as `size` keys take.

use std::process::ExitCode;

use pbds_benches::data::{self, WORDS};
use pbds_benches::{Batch, DECADES, Input, Job, MILLION, Round, Suite, each, encode};

fn main() -> ExitCode {
    let mut suite = Suite::new("floor");
    suite
        .add("chase", cycle, "Each `u64` of an array says which to load next, in one random cycle.")
        .operations("load")
        .sizes(&[MILLION])
        .sweep(&DECADES[..5])
        .sweep(&[20_000, 200_000, WORDS])
        .peer("floor", chase);
    suite.main()
}

/// Sattolo's shuffle, which leaves a single cycle.
fn cycle(size: usize) -> Input {
    Ok(encode(&data::rounds(size, 1, |rng| {
        let mut keys: Vec<u64> = (0..size as u64).collect();
        (1..size).rev().for_each(|at| keys.swap(at, rng.below(at as u64) as usize));
        Round { keys, ..Round::default() }
    })))
}

fn chase(job: &mut Job) {
    job.run(u64::default, |batch: &mut Batch<u64, u64>| {
        batch.build("load", |place, round| {
            let mut at = *place;
            let work = each(0..2 * MILLION, |_| {
                at = round.keys[at as usize];
                at
            });
            *place = at;
            work
        });
    });
}
