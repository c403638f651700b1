//! The contestant's side: runs a workload's script and measures it. `gnu/harness.hpp` is its C++ twin.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::input::decode;
use crate::memory::growth;
use crate::reading::Reading;
use crate::{Key, Round};

/// Tiny containers are timed together, this many elements at a time, so that reading the clock costs little.
const BATCH_ELEMENTS: usize = 1_000;

/// After this long, a contestant stops at the next checkpoint and leaves the other rounds out.
const ROUNDS_BUDGET: Duration = Duration::from_millis(300);

/// The same for the calls of one [`Batch::sample`].
const SAMPLE_BUDGET: Duration = Duration::from_millis(50);

/// What a timed step did.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    /// How many operations.
    pub count: usize,
    /// A digest of their answers.
    pub checksum: u64,
}

#[inline]
fn absorb(checksum: u64, answer: u64) -> u64 {
    checksum.rotate_left(5).wrapping_add(answer)
}

/// Calls `operation` on every item, and digests the answers in order.
#[inline]
pub fn each<T>(items: impl IntoIterator<Item = T>, mut operation: impl FnMut(T) -> u64) -> Work {
    let mut work = Work { count: 0, checksum: 0 };
    for item in items {
        work = Work { count: work.count + 1, checksum: absorb(work.checksum, operation(item)) };
    }
    work
}

#[derive(Debug, Default)]
struct Tally {
    operation: &'static str,
    /// Nanoseconds or bytes.
    amount: f64,
    count: usize,
    steps: usize,
    checksum: u64,
    checkpoints: Vec<(usize, u64)>,
}

impl Tally {
    fn add(&mut self, amount: f64, steps: usize, work: Work) {
        self.amount += amount;
        self.count += work.count;
        self.steps += steps;
        self.checksum = absorb(self.checksum, work.checksum);
        if self.steps.is_power_of_two() {
            self.checkpoint();
        }
    }

    /// Every contestant makes one wherever any of them may stop.
    fn checkpoint(&mut self) {
        self.checkpoints.push((self.steps, self.checksum));
    }
}

/// One contestant's run of one workload.
#[derive(Debug)]
pub struct Job {
    wanted: Vec<String>,
    tallies: Vec<Tally>,
}

impl Job {
    pub(crate) fn new(wanted: Vec<String>) -> Self {
        Self { wanted, tallies: Vec::new() }
    }

    /// Makes a container with `new` for each round of the input, and runs `script` on them, batch by batch.
    ///
    /// # Panics
    /// If standard input does not hold rounds of `K`.
    pub fn run<C, K: Key>(&mut self, new: impl Fn() -> C, script: impl Fn(&mut Batch<C, K>)) {
        let input = decode::<K>(&mut std::io::stdin().lock()).expect("standard input holds the rounds");
        self.play(&input, ROUNDS_BUDGET, new, script);
    }

    fn play<C, K>(
        &mut self,
        input: &[Round<K>],
        budget: Duration,
        new: impl Fn() -> C,
        script: impl Fn(&mut Batch<C, K>),
    ) {
        let batches = input.chunks((BATCH_ELEMENTS / input[0].keys.len()).max(1));
        let (total, start) = (batches.len(), Instant::now());
        for (done, rounds) in (1_usize..).zip(batches) {
            let (containers, held) = growth(|| rounds.iter().map(|_| new()).collect());
            let mut batch = Batch { job: self, rounds, containers, held };
            script(&mut batch);
            let containers = batch.containers;
            let may_stop = done == total || done.is_power_of_two();
            if may_stop {
                self.tallies.iter_mut().for_each(Tally::checkpoint);
            }
            if done == total || may_stop && start.elapsed() >= budget {
                // The process is about to end, and freeing ten million nodes takes seconds.
                std::mem::forget(containers);
                break;
            }
        }
    }

    fn wants(&self, operation: &str) -> bool {
        self.wanted.iter().any(|wanted| wanted == operation)
    }

    fn tally(&mut self, operation: &'static str) -> &mut Tally {
        let at = self.tallies.iter().position(|tally| tally.operation == operation).unwrap_or_else(|| {
            self.tallies.push(Tally { operation, ..Tally::default() });
            self.tallies.len() - 1
        });
        &mut self.tallies[at]
    }

    pub(crate) fn readings(self) -> impl Iterator<Item = Reading> {
        self.tallies.into_iter().map(|tally| {
            let cost = tally.amount / tally.count.max(1) as f64;
            Reading { operation: tally.operation.to_owned(), cost, checkpoints: tally.checkpoints }
        })
    }
}

/// Some containers, each with its round. Every method acts on all of them.
#[derive(Debug)]
pub struct Batch<'a, C, K> {
    job: &'a mut Job,
    rounds: &'a [Round<K>],
    containers: Vec<C>,
    held: isize,
}

/// Not inlined, so that a profile shows each step by itself.
#[inline(never)]
fn timed(step: impl FnOnce() -> Work) -> (f64, Work) {
    let start = Instant::now();
    let work = black_box(step());
    (start.elapsed().as_nanos() as f64, work)
}

impl<'a, C, K> Batch<'a, C, K> {
    /// The data of these containers.
    pub fn rounds(&self) -> &'a [Round<K>] {
        self.rounds
    }

    /// Runs a step that is not measured.
    pub fn prepare(&mut self, step: impl Fn(&mut C, &Round<K>)) {
        let pairs = self.containers.iter_mut().zip(self.rounds);
        self.held += growth(|| pairs.for_each(|(container, round)| step(container, round))).1;
    }

    /// Times a step that later ones depend on, so it runs whatever the filter says.
    pub fn build(&mut self, operation: &'static str, step: impl Fn(&mut C, &Round<K>) -> Work) {
        let pairs = black_box(&mut self.containers).iter_mut().zip(self.rounds);
        let all = || {
            pairs.fold(Work { count: 0, checksum: 0 }, |sum, (container, round)| {
                let work = step(container, round);
                Work { count: sum.count + work.count, checksum: absorb(sum.checksum, work.checksum) }
            })
        };
        let ((nanoseconds, work), grown) = growth(|| timed(all));
        self.held += grown;
        self.job.tally(operation).add(nanoseconds, 1, work);
    }

    /// Times a step, unless the filter leaves it out.
    pub fn time(&mut self, operation: &'static str, step: impl Fn(&mut C, &Round<K>) -> Work) {
        if self.job.wants(operation) {
            self.build(operation, step);
        }
    }

    /// Times a call that takes some contestants linear time: on as many of `queries` as fit a fixed time,
    /// and on two at least. The call must leave the contents as they were.
    pub fn sample(
        &mut self,
        operation: &'static str,
        queries: fn(&Round<K>) -> &[K],
        call: impl Fn(&mut C, &K) -> u64,
    ) {
        if !self.job.wants(operation) {
            return;
        }
        let tally = self.job.tally(operation);
        for (container, round) in self.containers.iter_mut().zip(self.rounds) {
            let mut rest = queries(round);
            while !rest.is_empty() {
                let at_checkpoint = tally.steps > 1 && tally.steps.is_power_of_two();
                if at_checkpoint && tally.amount > SAMPLE_BUDGET.as_nanos() as f64 {
                    return;
                }
                let to_checkpoint = (tally.steps + 1).next_power_of_two() - tally.steps;
                let (now, later) = rest.split_at(to_checkpoint.min(rest.len()));
                let ((nanoseconds, work), grown) =
                    growth(|| timed(|| each(now, |query| call(container, query))));
                self.held += grown;
                tally.add(nanoseconds, now.len(), work);
                rest = later;
            }
        }
    }

    /// Records the bytes that the containers hold now, their own size included, for each key of their rounds.
    /// The operation's name starts with `bytes`.
    pub fn bytes(&mut self, operation: &'static str) {
        let count = self.rounds.iter().map(|round| round.keys.len()).sum();
        self.job.tally(operation).add(self.held as f64, 1, Work { count, checksum: count as u64 });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{keyed, random};

    fn reading(budget: Duration, answer: fn(u64) -> u64) -> Reading {
        let mut job = Job::new(vec!["query".to_owned()]);
        job.play(
            &keyed(1_000, 3_000, random),
            budget,
            || (),
            |batch| {
                batch.sample("query", |round| &round.hits, |(), &key| answer(key));
            },
        );
        job.readings().next().unwrap()
    }

    #[test]
    fn a_sample_cut_short_by_the_rounds_is_still_checked() {
        let whole = reading(Duration::MAX, |key| key);
        assert!(whole.agrees_with(&reading(Duration::ZERO, |key| key)));
        assert!(!whole.agrees_with(&reading(Duration::ZERO, |key| !key)));
    }
}
