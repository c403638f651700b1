//! Runs a heat's contestants in turns, and checks their answers against each other.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::time::Instant;

use crate::options::Heat;
use crate::reading::Reading;
use crate::results::Cost;
use crate::suite::{Contestant, Program};
use crate::text::grouped;
use crate::{Error, directory};

/// An input file, which is removed however the turns end.
struct InputFile(PathBuf);

impl Drop for InputFile {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}

/// The turns that a heat has had so far.
#[derive(Debug)]
pub(crate) struct Turns<'a> {
    pub(crate) heat: &'a Heat<'a>,
    pub(crate) count: usize,
    /// How long one took, with the making of its input.
    pub(crate) seconds: f64,
    gnu: Option<&'a Path>,
    readings: Vec<(&'static str, Reading)>,
}

impl<'a> Turns<'a> {
    pub(crate) fn new(heat: &'a Heat<'a>, gnu: Option<&'a Path>) -> Self {
        Self { heat, count: 0, seconds: 0.0, gnu, readings: Vec::new() }
    }

    /// Runs `more` turns, or says why there is no input for any.
    pub(crate) fn take(&mut self, more: usize) -> Result<(), Error> {
        let (Heat { workload, size, .. }, start) = (self.heat, Instant::now());
        let file = InputFile(directory()?.join(format!("input-{}", process::id())));
        match (workload.input)(*size) {
            Ok(input) => fs::write(&file.0, input)?,
            Err(reason) => {
                eprintln!("Skipping {}: {reason}.", workload.name);
                return Ok(());
            }
        }
        for _ in 0..more {
            self.turn(&file.0)
                .map_err(|error| format!("{} at {}: {error}", workload.name, grouped(*size)))?;
        }
        self.seconds = start.elapsed().as_secs_f64() / more as f64;
        Ok(())
    }

    fn turn(&mut self, input: &Path) -> Result<(), Error> {
        let contestants = &self.heat.contestants;
        // Each turn starts with another contestant, so that none always runs first.
        for contestant in contestants.iter().cycle().skip(self.count).take(contestants.len()) {
            for reading in self.run(contestant, input)? {
                let mut earlier =
                    self.readings.iter().filter(|(_, other)| other.operation == reading.operation);
                if let Some((other, _)) = earlier.find(|(_, other)| !other.agrees_with(&reading)) {
                    let (name, operation) = (contestant.name, reading.operation);
                    return Err(format!("the checksums of {name} and {other} differ in {operation}").into());
                }
                self.readings.push((contestant.name, reading));
            }
        }
        self.count += 1;
        Ok(())
    }

    fn run(&self, contestant: &Contestant, input: &Path) -> Result<Vec<Reading>, Error> {
        let Heat { workload, operations, .. } = self.heat;
        let (program, arguments) = match &contestant.program {
            Program::Rust(_) => (env::current_exe()?, vec!["--contestant", workload.name, contestant.name]),
            Program::Gnu(script) => {
                (self.gnu.ok_or("g++ is not installed")?.to_owned(), vec![script.as_str()])
            }
        };
        let mut command = Command::new(program);
        command.args(arguments).args(operations).stdin(File::open(input)?).stderr(Stdio::inherit());
        let output = command.output()?;
        if !output.status.success() {
            return Err(format!("{} failed: {}", contestant.name, output.status).into());
        }
        let lines = String::from_utf8(output.stdout)?;
        let mut readings: Vec<Reading> = lines.lines().map(str::parse).collect::<Result<_, _>>()?;
        if let Some(total) = workload.total {
            let parts =
                total.split('+').filter_map(|part| readings.iter().find(|step| step.operation == part));
            let sum = parts.cloned().reduce(|sum, part| Reading { cost: sum.cost + part.cost, ..part });
            readings.extend(sum.map(|sum| Reading { operation: total.to_owned(), ..sum }));
        }
        Ok(readings)
    }

    /// What each operation cost each contestant that has it.
    pub(crate) fn costs(&self) -> Vec<Cost> {
        let mut costs = Vec::new();
        for &operation in &self.heat.operations {
            for &&Contestant { name, .. } in &self.heat.contestants {
                let own =
                    self.readings.iter().filter(|(whose, own)| *whose == name && own.operation == operation);
                costs.push(Cost {
                    workload: self.heat.workload.name.to_owned(),
                    size: self.heat.size,
                    operation: operation.to_owned(),
                    contestant: name.to_owned(),
                    turns: own.map(|(_, reading)| reading.cost).collect(),
                });
            }
        }
        costs.retain(|cost| !cost.turns.is_empty());
        costs
    }
}
