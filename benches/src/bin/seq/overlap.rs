//! Overlap queries, beside two indexes that cannot change once they are built.

use std::ops::Range;

use coitrees::{BasicCOITree, IntervalTree};
use pbds_benches::{Batch, EVERY_SIZE, Input, Job, MILLION, Round, Suite, Work, data, each, encode};
use pbds_branch::{IntervalMap, IntervalMultiMap};
use rust_lapper::Lapper;

/// About how many queries a contestant answers.
const EFFORT: usize = 200_000;

/// The mean distance between two starts.
const SPACING: u64 = 200;

pub fn enter(suite: &mut Suite) {
    let overlap = suite
        .add(
            "overlap",
            features,
            "Distinct intervals of `u32`, collected in random order; a query meets about four.",
        )
        .operations("build query bytes")
        .sizes(&[10_000, MILLION]);
    overlap
        .peer("coitrees", script::<BasicCOITree<u32, u32>>)
        .peer("rust-lapper", script::<Lapper<u32, u32>>);
    overlap.ours("IntervalMap", script::<IntervalMap<u32, u32>>).against("coitrees").against("rust-lapper");
    overlap
        .ours("IntervalMultiMap", script::<IntervalMultiMap<u32, u32>>)
        .against("coitrees")
        .against("rust-lapper");
    overlap.against("IntervalMap").target(EVERY_SIZE, "query", 0.9);
}

/// A key or a probe is an interval: its start in the high half, and its end in the low one.
fn features(size: usize) -> Input {
    Ok(encode(&data::rounds(size, EFFORT, |rng| {
        let mut slots: Vec<u64> = (0..size as u64).collect();
        rng.draw(&mut slots, size);
        let probed: Vec<u64> = (0..size.min(EFFORT)).map(|_| *rng.pick(&slots)).collect();
        let mut interval = |slot: u64| {
            let start = slot * SPACING + rng.below(SPACING);
            start << 32 | (start + 1 + rng.below(4 * SPACING))
        };
        let keys = slots.into_iter().map(&mut interval).collect();
        Round { keys, probes: probed.into_iter().map(interval).collect(), ..Round::default() }
    })))
}

fn unpacked(&interval: &u64) -> Range<u32> {
    (interval >> 32) as u32..interval as u32
}

trait Index: Sized {
    fn of(entries: impl Iterator<Item = (Range<u32>, u32)>) -> Self;
    /// The sum of the values of the intervals that meet `query`.
    fn total(&self, query: Range<u32>) -> u64;
}

fn script<I: Index>(job: &mut Job) {
    job.run(
        || I::of(std::iter::empty()),
        |batch: &mut Batch<I, u64>| {
            batch.build("build", |index, round| {
                *index = I::of(round.keys.iter().map(unpacked).zip(0..));
                Work { count: round.keys.len(), checksum: 0 }
            });
            batch.bytes("bytes");
            batch.time("query", |index, round| each(&round.probes, |query| index.total(unpacked(query))));
        },
    );
}

macro_rules! ours {
    ($($map:ident)*) => {$(
        impl Index for $map<u32, u32> {
            fn of(entries: impl Iterator<Item = (Range<u32>, u32)>) -> Self {
                entries.collect()
            }
            fn total(&self, query: Range<u32>) -> u64 {
                self.overlapping(query).map(|(_, &value)| u64::from(value)).sum()
            }
        }
    )*};
}

ours!(IntervalMap IntervalMultiMap);

impl Index for Lapper<u32, u32> {
    fn of(entries: impl Iterator<Item = (Range<u32>, u32)>) -> Self {
        Self::new(
            entries
                .map(|(Range { start, end }, val)| rust_lapper::Interval { start, stop: end, val })
                .collect(),
        )
    }
    fn total(&self, query: Range<u32>) -> u64 {
        self.find(query.start, query.end).map(|found| u64::from(found.val)).sum()
    }
}

/// Its intervals are closed.
impl Index for BasicCOITree<u32, u32> {
    fn of(entries: impl Iterator<Item = (Range<u32>, u32)>) -> Self {
        let closed = |(range, value): (Range<u32>, u32)| {
            coitrees::Interval::new(range.start as i32, range.end as i32 - 1, value)
        };
        Self::new(&entries.map(closed).collect::<Vec<_>>())
    }
    fn total(&self, query: Range<u32>) -> u64 {
        let mut sum = 0;
        self.query(query.start as i32, query.end as i32 - 1, |found| sum += u64::from(found.metadata));
        sum
    }
}
