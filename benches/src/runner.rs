//! A family's `main`: does what the command line asks, and works out the ratios.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

use crate::options::{Heat, Options, USAGE};
use crate::results::{Cost, Ratio, Results, distinct};
use crate::suite::{Comparison, Contestant, Program, Rival, highest};
use crate::text::grouped;
use crate::{Error, Job, Suite, Workload, gnu, schedule};

/// The exit status when the filter selects nothing in this family.
const NO_MATCH: u8 = 3;

/// Where compiled peers, inputs and saved results go: `bench` in Cargo's target directory.
///
/// # Errors
/// If it cannot be created.
pub fn directory() -> io::Result<PathBuf> {
    let program = env::current_exe()?;
    let directory = program.ancestors().nth(2).unwrap_or(Path::new(".")).join("bench");
    fs::create_dir_all(&directory)?;
    Ok(directory)
}

/// The file in which `--save` keeps a family's results.
///
/// # Errors
/// If its directory cannot be created.
pub fn saved_results(family: &str, quick: bool) -> io::Result<PathBuf> {
    Ok(directory()?.join(format!("{family}{}.tsv", if quick { "-quick" } else { "" })))
}

impl Suite {
    /// Does what the command line asks. This is the whole of a family's `main`.
    pub fn main(mut self) -> ExitCode {
        let arguments: Vec<String> = env::args().skip(1).collect();
        let outcome = match &arguments[..] {
            [flag, workload, contestant, operations @ ..] if flag == "--contestant" => {
                compete(self.workload(workload), contestant, operations)
            }
            _ => Options::parse(&self, arguments).and_then(|options| self.direct(&options)),
        };
        outcome.unwrap_or_else(|error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        })
    }

    fn direct(&self, options: &Options) -> Result<ExitCode, Error> {
        let heats = options.heats(self);
        if options.help {
            println!("{USAGE}");
        } else if options.list {
            self.workloads.iter().for_each(|workload| list(self.family, workload));
        } else if let Some(word) = options.unknown.first() {
            eprintln!("{}: no workload, contestant or operation is called {word:?}; see --list", self.family);
            return Ok(ExitCode::from(NO_MATCH));
        } else if heats.is_empty() {
            eprintln!("{}: no workload has all that the filter names; see --list", self.family);
            return Ok(ExitCode::from(NO_MATCH));
        } else if options.prepare {
            self.gnu_program(&heats)?;
        } else if options.save {
            fs::write(saved_results(self.family, options.quick)?, self.measure(heats, options)?.to_file())?;
        } else {
            print!("{}", self.measure(heats, options)?.tables());
        }
        Ok(ExitCode::SUCCESS)
    }

    fn gnu_program(&self, heats: &[Heat]) -> Result<Option<PathBuf>, Error> {
        let needed = heats.iter().flat_map(|heat| &heat.contestants).any(is_gnu);
        if needed { gnu::program(self.family) } else { Ok(None) }
    }

    fn measure(&self, mut heats: Vec<Heat>, options: &Options) -> Result<Results, Error> {
        let gnu = self.gnu_program(&heats)?;
        if gnu.is_none() {
            heats.iter_mut().for_each(|heat| heat.contestants.retain(|contestant| !is_gnu(contestant)));
            heats.retain(|heat| !heat.contestants.is_empty());
        }

        let costs = schedule::run(self.family, &heats, options, gnu.as_deref())?;
        let mut results = Results { costs, ..Results::default() };
        for workload in &self.workloads {
            let costs: Vec<&Cost> =
                results.costs.iter().filter(|cost| cost.workload == workload.name).collect();
            results.workloads.push((workload.name.to_owned(), describe(workload, &costs)));
            for comparison in &workload.comparisons {
                results.ratios.extend(ratios(comparison, &costs));
            }
        }
        let ours =
            self.workloads.iter().flat_map(|workload| &workload.contestants).filter(|entry| entry.ours);
        results.ours = distinct(ours.map(|contestant| contestant.name.to_owned()));
        Ok(results)
    }
}

fn is_gnu(contestant: &&Contestant) -> bool {
    matches!(contestant.program, Program::Gnu(_))
}

/// The child process of a Rust contestant.
fn compete(workload: &Workload, name: &str, operations: &[String]) -> Result<ExitCode, Error> {
    let Some(Contestant { program: Program::Rust(script), .. }) = workload.contestant(name) else {
        return Err(format!("{} has no Rust contestant {name}", workload.name).into());
    };
    let mut job = Job::new(operations.to_vec());
    script(&mut job);
    job.readings().for_each(|reading| println!("{reading}"));
    Ok(ExitCode::SUCCESS)
}

fn list(family: &str, workload: &Workload) {
    let sizes = |sizes: &[usize]| sizes.iter().map(|&size| grouped(size)).collect::<Vec<_>>().join(" ");
    let names: Vec<&str> = workload.contestants.iter().map(|contestant| contestant.name).collect();
    println!("{family} {}: {}", workload.name, workload.about);
    println!("    operations   {}", workload.operations.join(" "));
    println!("    contestants  {}", names.join(" "));
    println!("    sizes        {}", sizes(&workload.sizes));
    if !workload.sweep.is_empty() {
        println!("    --sweep      {}", sizes(&workload.sweep));
    }
}

/// The workload's description, and who did not run all of it.
fn describe(workload: &Workload, costs: &[&Cost]) -> String {
    let Some(largest) = costs.iter().map(|cost| cost.size).max() else {
        return format!("{} Not measured.", workload.about);
    };
    let mut text = workload.about.to_owned();
    let limits = workload.contestants.iter().map(|contestant| contestant.largest);
    for limit in distinct(limits.filter(|&limit| limit < largest)) {
        let stopped = workload.contestants.iter().filter(|contestant| contestant.largest == limit);
        let names: Vec<&str> = stopped.map(|contestant| contestant.name).collect();
        text += &format!(" Only up to {}: {}.", grouped(limit), names.join(", "));
    }
    text
}

/// Every ratio that `costs`, all of one workload, give for a comparison.
fn ratios(comparison: &Comparison, costs: &[&Cost]) -> Vec<Ratio> {
    let ratio = |&ours: &&Cost| {
        let find = |name: &str, size: usize| {
            let wanted = (name, size, &ours.operation);
            costs
                .iter()
                .copied()
                .find(|cost| (&*cost.contestant, cost.size, &cost.operation) == wanted)
                .cloned()
        };
        let rival = match comparison.rival {
            Rival::Contestant(name) => find(name, ours.size)?,
            Rival::ItselfAt(size) if size < ours.size => {
                Cost { contestant: format!("itself at {}", grouped(size)), ..find(comparison.ours, size)? }
            }
            Rival::Bytes(bytes) if ours.operation == "bytes" => {
                Cost { contestant: format!("{bytes} bytes"), turns: vec![bytes], ..ours.clone() }
            }
            Rival::ItselfAt(_) | Rival::Bytes(_) => return None,
        };
        let goal = |goals| highest(goals, ours.size, &ours.operation);
        Some(Ratio {
            ours: ours.clone(),
            rival,
            target: goal(&comparison.targets),
            aim: goal(&comparison.aims),
        })
    };
    costs.iter().filter(|cost| cost.contestant == comparison.ours).filter_map(ratio).collect()
}
