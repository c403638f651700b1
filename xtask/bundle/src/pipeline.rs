//! One solution's way to its bundle.

use std::collections::BTreeSet;
use std::path::Path;

use crate::job::Job;
use crate::library::Library;
use crate::output::{self, Form, Listing};
use crate::prune::{self, Facts, Live};
use crate::solution::{Exports, Link, Solution};
use crate::toolchain::{self, Build, Diagnostic, Rustc};
use crate::{Result, lower};

/// The lowest limit that a judge puts on a file, in bytes.
pub const TIGHT: usize = 65_535;

/// Each round finds the `impl`s that those of the last one need.
const ROUNDS: usize = 16;

pub struct Outcome {
    pub text: String,
    pub other_crates: BTreeSet<String>,
    pub is_checkable: bool,
    /// Whether a larger file stands in for one that did not compile.
    pub is_fallback: bool,
}

pub fn bundle(path: &Path, is_portable: bool) -> Result<Outcome> {
    let solution = Solution::read(path)?;
    let mut rustc = Rustc::new()?;
    let Build { crates, metadata } = toolchain::build(&Rustc::target(is_portable)?)?;
    let check = |rustc: &Rustc| rustc.check_against(&solution.text, path, &metadata);
    let mut missing = solution.other_crates(&check(&rustc)?)?;
    let other_crates = missing.clone();
    if missing.contains("proconio") {
        rustc.imitate_proconio(solution.words.contains("fastout"))?;
        let diagnostics = check(&rustc)?;
        // An error that may be the imitation's fault proves nothing.
        let is_in_doubt =
            |it: &Diagnostic| it.is_error && (it.code.is_empty() || it.rendered.contains("proconio"));
        if !diagnostics.iter().any(is_in_doubt) {
            missing = solution.other_crates(&diagnostics)?;
        }
    }
    let is_checkable = missing.is_empty();
    if !solution.words.contains("pbds") {
        return Ok(Outcome { text: solution.text, other_crates, is_checkable, is_fallback: false });
    }
    let mut library = Library::new(crates);
    let root = library.root("pbds").ok_or("Cargo did not check pbds")?;
    let exports = Exports::of(&solution, &mut library, root);
    lower::lower(&mut library);
    let Library { crates, program, troubles, .. } = library;
    let link = Link::new(&solution, &exports);
    let (text, is_fallback) =
        Job { solution, is_checkable, exports, link, crates, program, rustc, troubles }.run()?;
    Ok(Outcome { text, other_crates, is_checkable, is_fallback })
}

impl Job {
    /// The smallest file that compiles, and whether a smaller one failed to.
    fn run(&self) -> Result<(String, bool)> {
        let mut traced = prune::reach(self, None);
        let mut facts = match prune::trace(self, &traced)? {
            Ok(facts) => facts,
            Err(_) => {
                traced.fill(true);
                prune::trace(self, &traced)?.map_err(|errors| self.failure(&errors))?
            }
        };
        let pruned = self.prune(&traced, &mut facts)?;
        let has_all = facts.solution.as_ref().is_some_and(|usage| usage.restored.len() == traced.len());
        let (live, is_fallback) = (pruned.as_ref().unwrap_or(&traced), pruned.is_none() || has_all);
        let front = format!("{}\n{}", self.link.solution, output::credits(self, live)?);
        let errors = |library: &str| self.rustc.errors(&format!("{}{library}", self.checkable()));
        let flat = output::library(self, live, Form::Flat(&facts));
        if front.len() + flat.len() > TIGHT {
            let packed = output::library(self, live, Form::Packed(&facts));
            if front.len() + packed.len() <= TIGHT && errors(&packed)?.is_empty() {
                return Ok((front + &packed, is_fallback));
            }
        }
        if errors(&flat)?.is_empty() {
            return Ok((front + &flat, is_fallback));
        }
        let scoped = output::library(self, live, Form::Scoped);
        match &errors(&scoped)?[..] {
            [] => Ok((front + &scoped, true)),
            errors => Err(self.failure(errors).into()),
        }
    }

    /// The units that run, and those that the compiler asks for besides. `None` if its errors lead nowhere.
    fn prune(&self, traced: &Live, facts: &mut Facts) -> Result<Option<Live>> {
        for round in 1..=ROUNDS {
            let mut live = prune::reach(self, Some(facts));
            live.iter_mut().zip(traced).for_each(|(is_live, was_traced)| *is_live &= was_traced);
            let listing = Listing::new(self, &live, false);
            let errors = self.rustc.errors(&listing.text)?;
            if errors.is_empty() {
                return Ok(Some(live));
            }
            let Some(usage) = facts.solution.as_mut().filter(|usage| usage.restored.len() < traced.len())
            else {
                break;
            };
            let restored = prune::restore(&self.program, traced, &live, &listing, &errors);
            // The last attempt has every `impl` that applies.
            if restored.is_empty() || round + 1 == ROUNDS {
                usage.restored.extend(0..traced.len());
            }
            usage.restored.extend(restored);
        }
        Ok(None)
    }

    fn failure(&self, errors: &[Diagnostic]) -> String {
        let messages: String = errors.iter().take(5).map(|error| error.rendered.as_str()).collect();
        let troubles: String =
            self.troubles.iter().map(|trouble| format!("note: not understood: {trouble}\n")).collect();
        format!("the solution does not compile in one file with pbds\n\n{messages}{troubles}")
            .trim_end()
            .to_owned()
    }
}
