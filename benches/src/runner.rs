//! Runs the contestants in turns, checks their answers against each other, and works out the ratios.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{env, io};

use crate::options::{Heat, Options, USAGE};
use crate::progress::Progress;
use crate::reading::Reading;
use crate::results::{Cost, Ratio, Results, distinct};
use crate::suite::{Comparison, Contestant, Program, Rival, highest};
use crate::text::grouped;
use crate::{Error, Job, MILLION, Suite, Workload, gnu};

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

/// How many turns a heat gets: `least`, and more, up to `most`, until it has taken `patience`.
#[derive(Debug)]
struct Turns {
    least: usize,
    most: usize,
    patience: Duration,
}

impl Turns {
    fn of(heat: &Heat, options: &Options) -> Self {
        let (least, most, seconds) = match options.runs {
            Some(runs) => (runs, runs, 0.0),
            None if options.quick => (1, 1, 0.0),
            None if !options.save => (3, 3, 0.0),
            None if heat.size > MILLION => (1, 3, 5.0),
            None if heat.workload.sizes.contains(&heat.size) => (3, 9, 2.5),
            None => (1, 5, 0.8),
        };
        Self { least, most, patience: Duration::from_secs_f64(seconds) }
    }
}

/// An input file, which is removed however the heat ends.
#[derive(Debug)]
struct InputFile(PathBuf);

impl Drop for InputFile {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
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
            gnu::program(self.family)?;
        } else if options.save {
            fs::write(saved_results(self.family, options.quick)?, self.measure(heats, options)?.to_file())?;
        } else {
            print!("{}", self.measure(heats, options)?.tables());
        }
        Ok(ExitCode::SUCCESS)
    }

    fn measure(&self, mut heats: Vec<Heat>, options: &Options) -> Result<Results, Error> {
        let is_gnu = |contestant: &&Contestant| matches!(contestant.program, Program::Gnu(_));
        let needs_gnu = heats.iter().flat_map(|heat| &heat.contestants).any(is_gnu);
        let gnu = if needs_gnu { gnu::program(self.family)? } else { None };
        if gnu.is_none() {
            heats.iter_mut().for_each(|heat| heat.contestants.retain(|contestant| !is_gnu(contestant)));
            heats.retain(|heat| !heat.contestants.is_empty());
        }

        let mut results = Results::default();
        let progress = Progress::new(&heats, |heat| Turns::of(heat, options).least, options.then);
        let file = InputFile(directory()?.join(format!("input-{}", process::id())));
        for (index, heat) in heats.iter().enumerate() {
            progress.announce(self.family, index, heat);
            match (heat.workload.input)(heat.size) {
                Ok(input) => fs::write(&file.0, input)?,
                Err(reason) => {
                    eprintln!("Skipping {}: {reason}.", heat.workload.name);
                    continue;
                }
            }
            let costs = run_heat(heat, &Turns::of(heat, options), &file.0, gnu.as_deref());
            let place = format!("{} at {}", heat.workload.name, grouped(heat.size));
            results.costs.extend(costs.map_err(|error| format!("{place}: {error}"))?);
        }

        for workload in &self.workloads {
            let costs: Vec<&Cost> =
                results.costs.iter().filter(|cost| cost.workload == workload.name).collect();
            results.workloads.push((workload.name.to_owned(), describe(workload, &costs)));
            for comparison in &workload.comparisons {
                let mut ratios = ratios(comparison, &costs);
                if options.save && !options.quick {
                    // The report's table has the goals and the largest chosen size. The plots have the rest.
                    let sizes = ratios.iter().map(|ratio| ratio.ours.size);
                    let largest = sizes.filter(|size| workload.sizes.contains(size)).max();
                    ratios.retain(|ratio| {
                        Some(ratio.ours.size) == largest || ratio.target.or(ratio.aim).is_some()
                    });
                }
                results.ratios.extend(ratios);
            }
        }
        let ours =
            self.workloads.iter().flat_map(|workload| &workload.contestants).filter(|entry| entry.ours);
        results.ours = distinct(ours.map(|contestant| contestant.name.to_owned()));
        Ok(results)
    }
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

fn run_heat(heat: &Heat, turns: &Turns, input: &Path, gnu: Option<&Path>) -> Result<Vec<Cost>, Error> {
    let mut readings: Vec<(&str, Reading)> = Vec::new();
    let start = Instant::now();
    for turn in (0..turns.most).take_while(|&turn| turn < turns.least || start.elapsed() < turns.patience) {
        // Each turn starts with another contestant, so that none always runs first.
        for contestant in heat.contestants.iter().cycle().skip(turn).take(heat.contestants.len()) {
            for reading in run_contestant(heat, contestant, input, gnu)? {
                let mut earlier = readings.iter().filter(|(_, other)| other.operation == reading.operation);
                if let Some((other, _)) = earlier.find(|(_, other)| !other.agrees_with(&reading)) {
                    let (name, operation) = (contestant.name, reading.operation);
                    return Err(format!("the checksums of {name} and {other} differ in {operation}").into());
                }
                readings.push((contestant.name, reading));
            }
        }
    }

    let mut costs = Vec::new();
    for &operation in &heat.operations {
        for contestant in &heat.contestants {
            let own =
                readings.iter().filter(|(name, own)| *name == contestant.name && own.operation == operation);
            costs.push(Cost {
                workload: heat.workload.name.to_owned(),
                size: heat.size,
                operation: operation.to_owned(),
                contestant: contestant.name.to_owned(),
                turns: own.map(|(_, reading)| reading.cost).collect(),
            });
        }
    }
    costs.retain(|cost| !cost.turns.is_empty());
    Ok(costs)
}

fn run_contestant(
    heat: &Heat,
    contestant: &Contestant,
    input: &Path,
    gnu: Option<&Path>,
) -> Result<Vec<Reading>, Error> {
    let (program, arguments) = match &contestant.program {
        Program::Rust(_) => (env::current_exe()?, vec!["--contestant", heat.workload.name, contestant.name]),
        Program::Gnu(script) => (gnu.ok_or("g++ is not installed")?.to_owned(), vec![script.as_str()]),
    };
    let mut command = Command::new(program);
    command.args(arguments).args(&heat.operations).stdin(File::open(input)?).stderr(Stdio::inherit());
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{} failed: {}", contestant.name, output.status).into());
    }
    let lines = String::from_utf8(output.stdout)?;
    let mut readings: Vec<Reading> = lines.lines().map(str::parse).collect::<Result<_, _>>()?;
    if let Some(total) = heat.workload.total {
        let parts = total.split('+').filter_map(|part| readings.iter().find(|step| step.operation == part));
        let sum = parts.cloned().reduce(|sum, part| Reading { cost: sum.cost + part.cost, ..part });
        readings.extend(sum.map(|sum| Reading { operation: total.to_owned(), ..sum }));
    }
    Ok(readings)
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
