//! Learning from one compilation what each call means, and what runs.
//!
//! Every member is marked `#[deprecated]`, with its number as the note, so that the compiler reports each use of it
//! with the place. The text has one token a line, which makes a line number a token. The debug information of the
//! generated code has the line of every function that is instantiated.

use super::{Facts, Live, Usage};
use crate::Result;
use crate::job::Job;
use crate::output::Listing;
use crate::program::Token;
use crate::toolchain::Diagnostic;

/// The facts about the `live` units, or the errors that show that these are too few.
pub fn trace(job: &Job, live: &Live) -> Result<std::result::Result<Facts, Vec<Diagnostic>>> {
    let listing = Listing::new(job, live, true);
    let (mut reports, functions) = job.rustc.trace(&listing.text)?;
    if reports.iter().any(|report| report.is_error) {
        reports.retain(|report| report.is_error);
        return Ok(Err(reports));
    }
    let units = &job.program.units;
    let (mut facts, mut usage) = (Facts::default(), Usage::default());
    for report in reports {
        let Some(target) = Listing::marked(&report.message) else { continue };
        let Some((unit, start)) = listing.token_at(report.line) else {
            usage.members.insert(target);
            continue;
        };
        // A report may point to the start of the path.
        let name = Token::Member(units[target].name.clone());
        let at = units[unit].tokens.iter().skip(start).position(|token| *token == name);
        facts.targets.extend(at.map(|offset| ((unit, start + offset), target)));
    }
    usage.instantiated =
        functions.into_iter().filter_map(|line| listing.token_at(line)).map(|(unit, _)| unit).collect();
    facts.solution = job.is_checkable.then_some(usage);
    Ok(Ok(facts))
}
