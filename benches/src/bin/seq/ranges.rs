//! Sums over ranges, between changes to ranges or reversals of them.

use std::ops::Range;

use ac_library::{LazySegtree, MapMonoid, Monoid};
use pbds_benches::{Batch, EVERY_SIZE, Input, Job, MILLION, Round, Suite, Work, data, each, encode};
use pbds_branch::LazySequence;
use pbds_branch::sequence::RangeUpdate;
use pbds_branch::tree::{NodeUpdate, Sum};

use crate::treap::Treap;

const QUERIES: usize = 100_000;
const PRIME: u64 = 998_244_353;

pub fn enter(suite: &mut Suite) {
    let affine = suite
        .add("affine", queries, "Random ranges: half are summed modulo a prime, and half go through a·x + b.")
        .operations("build bytes mixed")
        .sizes(&[10_000, MILLION]);
    affine.peer("ac-library", script::<LazySegtree<Affine>>);
    affine.ours("LazySequence", script::<LazySequence<u32, Affine>>).against("ac-library");
    affine.target(EVERY_SIZE, "mixed", 1.0);

    let reverse = suite
        .add("reverse", queries, "Random ranges: half are summed, and half are reversed.")
        .operations("build bytes mixed")
        .sizes(&[10_000, MILLION])
        .sweep(&[1_000, 100_000]);
    reverse.peer("treap", script::<Treap>);
    reverse.ours("LazySequence", script::<LazySequence<u64, Sum>>).against("treap");
    reverse.target(10_000, "mixed", 2.0).target(MILLION, "mixed", 2.0);
}

/// `keys` are the values. A query is four `numbers`: two positions and a line, which if it is even is not used.
fn queries(size: usize) -> Input {
    Ok(encode(&data::rounds(size, size, |rng| {
        let bounds = [size as u64 + 1, size as u64 + 1, PRIME, PRIME];
        let numbers = bounds.into_iter().cycle().take(4 * QUERIES).map(|bound| rng.below(bound)).collect();
        Round { keys: (0..size).map(|_| rng.below(PRIME)).collect(), numbers, ..Round::default() }
    })))
}

/// The map x → a·x + b, modulo `PRIME`.
pub type Line = [u32; 2];

pub trait Ranged: Sized {
    fn of(values: impl Iterator<Item = u32>) -> Self;
    /// Passes the range through `line`, or reverses it.
    fn change(&mut self, range: Range<usize>, line: Line);
    fn sum(&mut self, range: Range<usize>) -> u64;
}

fn script<R: Ranged>(job: &mut Job) {
    job.run(
        || R::of(std::iter::empty()),
        |batch: &mut Batch<R, u64>| {
            batch.build("build", |list, round| {
                *list = R::of(round.keys.iter().map(|&value| value as u32));
                Work { count: round.keys.len(), checksum: list.sum(0..round.keys.len()) }
            });
            batch.bytes("bytes");
            batch.time("mixed", |list, round| {
                each(round.numbers.as_chunks().0, |&[i, j, a, b]| {
                    let range = i.min(j) as usize..i.max(j) as usize;
                    if b % 2 == 0 {
                        return list.sum(range);
                    }
                    list.change(range, [a as u32, b as u32]);
                    0
                })
            });
        },
    );
}

/// Sums under lines. Both contestants compute with `plus`, `through` and `after`.
#[derive(Default)]
struct Affine;

#[inline]
fn plus(a: u32, b: u32) -> u32 {
    (a + b).checked_sub(PRIME as u32).unwrap_or(a + b)
}

#[inline]
fn through(&[a, b]: &Line, sum: u32, len: u32) -> u32 {
    ((u64::from(a) * u64::from(sum) + u64::from(b) * u64::from(len)) % PRIME) as u32
}

#[inline]
fn after(then: &Line, &[a, b]: &Line) -> Line {
    [through(then, a, 0), through(then, b, 1)]
}

impl Monoid for Affine {
    type S = (u32, u32);
    fn identity() -> Self::S {
        (0, 0)
    }
    fn binary_operation(&(low, low_len): &Self::S, &(high, high_len): &Self::S) -> Self::S {
        (plus(low, high), low_len + high_len)
    }
}

impl MapMonoid for Affine {
    type M = Self;
    type F = Line;
    fn identity_map() -> Line {
        [1, 0]
    }
    fn mapping(line: &Line, &(sum, len): &(u32, u32)) -> (u32, u32) {
        (through(line, sum, len), len)
    }
    fn composition(then: &Line, first: &Line) -> Line {
        after(then, first)
    }
}

impl NodeUpdate<(), u32> for Affine {
    type Metadata = u32;
    fn identity(&self) -> u32 {
        0
    }
    fn of(&self, (): &(), &value: &u32) -> u32 {
        value
    }
    fn combine(&self, &low: &u32, &high: &u32) -> u32 {
        plus(low, high)
    }
}

impl RangeUpdate<u32> for Affine {
    type Change = Line;
    const COMMUTES: bool = true;
    fn apply(&self, line: &Line, value: &mut u32) {
        *value = through(line, *value, 1);
    }
    fn apply_to_fold(&self, line: &Line, sum: &mut u32, len: usize) {
        *sum = through(line, *sum, len as u32);
    }
    fn compose(&self, first: &Line, then: &Line) -> Line {
        after(then, first)
    }
}

impl Ranged for LazySegtree<Affine> {
    fn of(values: impl Iterator<Item = u32>) -> Self {
        Self::from(values.map(|value| (value, 1)).collect::<Vec<_>>())
    }
    fn change(&mut self, range: Range<usize>, line: Line) {
        self.apply_range(range, line);
    }
    fn sum(&mut self, range: Range<usize>) -> u64 {
        u64::from(self.prod(range).0)
    }
}

impl Ranged for LazySequence<u32, Affine> {
    fn of(values: impl Iterator<Item = u32>) -> Self {
        values.collect()
    }
    fn change(&mut self, range: Range<usize>, line: Line) {
        self.update_range(range, line);
    }
    fn sum(&mut self, range: Range<usize>) -> u64 {
        u64::from(self.fold_range(range))
    }
}

impl Ranged for LazySequence<u64, Sum> {
    fn of(values: impl Iterator<Item = u32>) -> Self {
        values.map(u64::from).collect()
    }
    fn change(&mut self, range: Range<usize>, _: Line) {
        self.reverse_range(range);
    }
    fn sum(&mut self, range: Range<usize>) -> u64 {
        self.fold_range(range)
    }
}

impl Ranged for Treap {
    fn of(values: impl Iterator<Item = u32>) -> Self {
        Self::new(values)
    }
    fn change(&mut self, range: Range<usize>, _: Line) {
        self.reverse(range.start as u32, range.end as u32);
    }
    fn sum(&mut self, range: Range<usize>) -> u64 {
        self.sum_of_first(range.end as u32) - self.sum_of_first(range.start as u32)
    }
}
