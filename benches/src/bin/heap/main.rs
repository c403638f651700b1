//! The priority queues' workloads.

mod ours;
mod peers;
mod scripts;

use std::process::ExitCode;

use pbds_benches::data::{self, Rng, keys_only};
use pbds_benches::{DECADES, Input, MILLION, Round, Suite, encode};

use crate::scripts::ARCS;

/// About how many elements a contestant pushes.
const EFFORT: usize = 200_000;

/// The size that fits the cache.
const SMALL: usize = 1000;

fn main() -> ExitCode {
    let mut suite = Suite::new("heap");
    suite
        .add("random", |size| numbers(size, data::random), "Random `u64` are pushed, then all popped.")
        .operations("push+pop push bytes bytes-emptied")
        .sizes(&[SMALL, MILLION])
        .sweep(&DECADES[..5]);
    suite
        .add(
            "hold",
            delays,
            "Pairs of `(u64, u32)`: the top is popped, and comes back lower by a random amount.",
        )
        .operations("hold")
        .sizes(&[100, SMALL, MILLION]);
    suite
        .add("ascending", |size| numbers(size, data::ascending), "Each push is the new top.")
        .operations("push+pop")
        .sizes(&[MILLION]);
    suite
        .add("descending", |size| numbers(size, data::descending), "Each push is the new bottom.")
        .operations("push+pop")
        .sizes(&[MILLION]);
    suite
        .add("words", words, "English words as strings are pushed, then all popped.")
        .operations("push+pop")
        .sizes(&[100_000]);
    suite
        .add(
            "dijkstra",
            graph,
            "Shortest paths over 8 random arcs a vertex, by duplicates, by handles or by ids.",
        )
        .operations("dijkstra")
        .sizes(&[SMALL, MILLION])
        .sweep(&DECADES[..5]);
    suite
        .add("modify", changes, "Random elements move up by a random amount, then down.")
        .operations("modify-up modify-down")
        .sizes(&[SMALL, MILLION]);
    suite
        .add(
            "join",
            |size| Ok(encode(&keys_only(size, 1, data::random))),
            "Two halves are joined, out of cache.",
        )
        .operations("join")
        .sizes(&[MILLION])
        .sweep(&DECADES[..5]);
    suite
        .add("steady", steady, "A pop and a push with a handle, ten times for each element.")
        .operations("bytes-before replace bytes")
        .sizes(&[20_000]);
    peers::enter(&mut suite);
    ours::enter(&mut suite);
    suite.main()
}

fn numbers(size: usize, source: fn(&mut Rng, usize) -> Vec<u64>) -> Input {
    Ok(encode(&keys_only(size, EFFORT, source)))
}

fn words(size: usize) -> Input {
    Ok(encode(&keys_only(size, EFFORT / 2, data::words(size)?)))
}

/// The keys are the distances at the start. An arc has its length in the high half and its head in the low.
fn graph(size: usize) -> Input {
    Ok(encode(&data::rounds(size, EFFORT, |rng| {
        let arc = |_| ((1 + rng.below(1 << 20)) << 32) | rng.below(size as u64);
        Round { keys: vec![u64::MAX; size], numbers: (0..size * ARCS).map(arc).collect(), ..Round::default() }
    })))
}

/// The element `numbers[i]` rises to `hits[i]`; once all have risen, it sinks to `probes[i]`.
fn changes(size: usize) -> Input {
    Ok(encode(&data::rounds(size, EFFORT / 2, |rng| {
        let keys = data::random(rng, size);
        let numbers = rng.draw(&mut (0..size as u64).collect::<Vec<_>>(), size.min(EFFORT / 2)).to_vec();
        let hits: Vec<u64> = numbers.iter().map(|&id| !rng.below(!keys[id as usize])).collect();
        let probes = hits.iter().map(|&value| rng.below(value)).collect();
        Round { keys, hits, probes, numbers, victims: Vec::new() }
    })))
}

/// Each popped element comes back, lower by one of `numbers`.
fn delays(size: usize) -> Input {
    Ok(encode(&data::rounds(size, EFFORT, |rng| Round {
        keys: (0..size).map(|_| !rng.below(1 << 32)).collect(),
        numbers: (0..size).map(|_| rng.below(1 << 32)).collect(),
        ..Round::default()
    })))
}

/// The same, for ten times as long.
fn steady(size: usize) -> Input {
    Ok(encode(&data::rounds(size, EFFORT / 10, |rng| Round {
        keys: (0..size).map(|_| !rng.below(1 << 40)).collect(),
        numbers: (0..size * 10).map(|_| rng.below(1 << 40)).collect(),
        ..Round::default()
    })))
}
