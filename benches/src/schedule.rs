//! Decides how many turns each heat gets, and says how long that may still take.

use std::path::Path;
use std::time::Instant;

use crate::Error;
use crate::options::{Heat, Options};
use crate::results::Cost;
use crate::suite::highest;
use crate::text::{grouped, minutes};
use crate::turns::Turns;

/// No heat gets more turns than this out of a budget.
const MOST_TURNS: usize = 9;

/// Runs every heat, then spends what is left of a budget on further turns.
pub(crate) fn run(
    family: &str,
    heats: &[Heat],
    options: &Options,
    gnu: Option<&Path>,
) -> Result<Vec<Cost>, Error> {
    let start = Instant::now();
    let elapsed = || start.elapsed().as_secs_f64();
    let announce = |stage: String, left: f64, heat: &Heat| {
        let left = minutes(left + options.then as f64);
        eprintln!("[{family} {stage}, about {left} left] {} at {}", heat.workload.name, grouped(heat.size));
    };
    let budget = options.budget.unwrap_or(0) as f64;
    let runs = options.runs.unwrap_or(if options.quick || options.budget.is_some() { 1 } else { 3 });

    // A guess at the seconds that each heat takes, which the pace of those already run corrects.
    let guess = |heat: &Heat| (runs * heat.contestants.len()) as f64 * (0.1 + heat.size as f64 * 1e-6);
    let mut all: Vec<Turns> = heats.iter().map(|heat| Turns::new(heat, gnu)).collect();
    for (index, turns) in all.iter_mut().enumerate() {
        let [done, left] =
            [&heats[..index], &heats[index..]].map(|heats| heats.iter().map(guess).sum::<f64>());
        let prior = (done + left) / 5.0;
        let left = (left * (elapsed() + prior) / (done + prior)).max(budget - elapsed());
        announce(format!("{}/{}", index + 1, heats.len()), left, turns.heat);
        turns.take(runs)?;
    }

    loop {
        let left = budget - elapsed();
        let open =
            all.iter_mut().filter(|turns| (1..MOST_TURNS).contains(&turns.count) && turns.seconds < left);
        let Some(turns) = open.min_by(|a, b| price(a).total_cmp(&price(b))) else { break };
        announce(format!("turn {}", turns.count + 1), left, turns.heat);
        turns.take(1)?;
    }
    Ok(all.iter().flat_map(Turns::costs).collect())
}

/// What another turn costs against what it tells. Each tells much less than the one before, and one for the
/// table of ratios more than one for a plot, above all where a target is judged.
fn price(turns: &Turns) -> f64 {
    let Heat { workload, size, operations, .. } = turns.heat;
    let judged = |goals| operations.iter().any(|operation| highest(goals, *size, operation).is_some());
    let comparisons = || workload.comparisons.iter();
    let worth = if comparisons().any(|comparison| judged(&comparison.targets)) {
        200.0
    } else if workload.sizes.contains(size) || comparisons().any(|comparison| judged(&comparison.aims)) {
        20.0
    } else {
        2.0
    };
    turns.seconds * (turns.count as f64).powi(4) / worth
}
