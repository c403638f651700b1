//! Says how far a run has come, and how long it may still take.

use std::time::Instant;

use crate::options::Heat;
use crate::text::{grouped, minutes};

#[derive(Debug)]
pub(crate) struct Progress {
    start: Instant,
    /// A guess at the seconds that each heat takes, which the heats already run correct.
    guesses: Vec<f64>,
    then: f64,
}

impl Progress {
    /// `then` is the number of seconds that follow the last heat.
    pub(crate) fn new(heats: &[Heat], turns: impl Fn(&Heat) -> usize, then: usize) -> Self {
        let guess =
            |heat: &Heat| (turns(heat) * heat.contestants.len()) as f64 * (0.15 + heat.size as f64 * 6e-7);
        Self { start: Instant::now(), guesses: heats.iter().map(guess).collect(), then: then as f64 }
    }

    pub(crate) fn announce(&self, family: &str, index: usize, heat: &Heat) {
        let (done, left) = self.guesses.split_at(index);
        let (done, left): (f64, f64) = (done.iter().sum(), left.iter().sum());
        // The first few heats say little about the pace, so the guess starts with some weight of its own.
        let prior = (done + left) / 5.0;
        let pace = (self.start.elapsed().as_secs_f64() + prior) / (done + prior);
        eprintln!(
            "[{family} {}/{}, about {} left] {} at {}",
            index + 1,
            self.guesses.len(),
            minutes(left * pace + self.then),
            heat.workload.name,
            grouped(heat.size),
        );
    }
}
