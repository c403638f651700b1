//! One solution's way to its bundle.

use std::collections::BTreeSet;
use std::path::Path;

use crate::library::{Crate, Library};
use crate::output::{self, Listing};
use crate::program::Program;
use crate::prune::{self, Facts, Live};
use crate::solution::{Exports, Link, Solution};
use crate::toolchain::{self, Build, Diagnostic, Rustc};
use crate::{Result, lower};

/// Each round finds the `impl`s that those of the last one need.
const ROUNDS: usize = 8;

pub struct Job {
    pub solution: Solution,
    /// Whether the solution compiles here, which it does unless it uses another crate.
    pub is_checkable: bool,
    pub exports: Exports,
    pub link: Link,
    pub crates: Vec<Crate>,
    pub program: Program,
    pub rustc: Rustc,
    troubles: Vec<String>,
}

pub struct Outcome {
    pub text: String,
    pub other_crates: BTreeSet<String>,
    /// Whether a larger file stands in for one that did not compile.
    pub is_fallback: bool,
}

pub fn bundle(path: &Path, is_portable: bool) -> Result<Outcome> {
    let solution = Solution::read(path)?;
    let rustc = Rustc::new()?;
    let Build { crates, metadata } = toolchain::build(&Rustc::target(is_portable)?)?;
    let other_crates = solution.other_crates(&rustc.check_against(&solution.text, path, &metadata)?)?;
    if !solution.words.contains("pbds") {
        return Ok(Outcome { text: solution.text, other_crates, is_fallback: false });
    }
    let mut library = Library::new(crates);
    let root = library.root("pbds").ok_or("Cargo did not check pbds")?;
    let exports = Exports::of(&solution, &mut library, root);
    lower::lower(&mut library);
    let Library { crates, program, troubles, .. } = library;
    let (link, is_checkable) = (Link::new(&solution, &exports), other_crates.is_empty());
    let (text, is_fallback) =
        Job { solution, is_checkable, exports, link, crates, program, rustc, troubles }.run()?;
    Ok(Outcome { text, other_crates, is_fallback })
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
        let choices = pruned.iter().chain([&traced]).flat_map(|live| [(live, Some(&facts)), (live, None)]);
        let mut errors = Vec::new();
        for (attempt, (live, facts)) in choices.enumerate() {
            let bundle = output::bundle(self, live, facts)?;
            errors = self.rustc.errors(&bundle.checkable)?;
            if errors.is_empty() {
                return Ok((bundle.text, attempt > 0 || pruned.is_none()));
            }
        }
        Err(self.failure(&errors).into())
    }

    /// The units that run, and those that the compiler asks for besides. `None` if its errors lead nowhere.
    fn prune(&self, traced: &Live, facts: &mut Facts) -> Result<Option<Live>> {
        for _ in 0..ROUNDS {
            let mut live = prune::reach(self, Some(facts));
            live.iter_mut().zip(traced).for_each(|(is_live, was_traced)| *is_live &= was_traced);
            let errors = self.rustc.errors(&Listing::new(self, &live, false).text)?;
            if errors.is_empty() {
                return Ok(Some(live));
            }
            let restored = prune::restore(&self.program, traced, &live, &errors);
            match &mut facts.solution {
                Some(usage) if !restored.is_empty() => usage.restored.extend(restored),
                _ => break,
            }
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
