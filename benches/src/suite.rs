//! Declares workloads, their contestants, and the ratios that ours should reach.

use crate::{Input, Job};

/// In place of a size: the goal holds at all of them.
pub const EVERY_SIZE: usize = 0;

/// The workloads of one family.
#[derive(Debug)]
pub struct Suite {
    pub(crate) family: &'static str,
    pub(crate) workloads: Vec<Workload>,
}

impl Suite {
    /// An empty suite. Its GNU contestants are in `gnu/FAMILY.cpp`.
    pub fn new(family: &'static str) -> Self {
        Self { family, workloads: Vec::new() }
    }

    /// Adds a workload. `input` makes its data for a size, and `about` describes it in the report.
    pub fn add(
        &mut self,
        name: &'static str,
        input: fn(usize) -> Input,
        about: &'static str,
    ) -> &mut Workload {
        self.workloads.push_mut(Workload {
            name,
            about,
            input,
            operations: Vec::new(),
            total: None,
            sizes: Vec::new(),
            sweep: Vec::new(),
            contestants: Vec::new(),
            comparisons: Vec::new(),
        })
    }

    /// The workload of this name, to enter more contestants.
    ///
    /// # Panics
    /// If there is none.
    pub fn workload(&mut self, name: &str) -> &mut Workload {
        let found = self.workloads.iter_mut().find(|workload| workload.name == name);
        found.unwrap_or_else(|| panic!("there is no workload {name}"))
    }
}

/// One input, and the contestants that run the same script on it.
///
/// The methods chain. [`up_to`](Self::up_to) and the `against` methods apply to the last contestant entered,
/// [`target`](Self::target) and [`aim`](Self::aim) to the last comparison. They panic on a name that the
/// workload does not have.
#[derive(Debug)]
pub struct Workload {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) input: fn(usize) -> Input,
    pub(crate) operations: Vec<&'static str>,
    pub(crate) total: Option<&'static str>,
    pub(crate) sizes: Vec<usize>,
    pub(crate) sweep: Vec<usize>,
    pub(crate) contestants: Vec<Contestant>,
    pub(crate) comparisons: Vec<Comparison>,
}

#[derive(Debug)]
pub(crate) struct Contestant {
    pub(crate) name: &'static str,
    pub(crate) ours: bool,
    pub(crate) program: Program,
    pub(crate) largest: usize,
}

#[derive(Debug)]
pub(crate) enum Program {
    Rust(fn(&mut Job)),
    /// The name of a script in the family's C++ program.
    Gnu(String),
}

#[derive(Debug)]
pub(crate) struct Comparison {
    pub(crate) ours: &'static str,
    pub(crate) rival: Rival,
    pub(crate) targets: Vec<Goal>,
    pub(crate) aims: Vec<Goal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rival {
    Contestant(&'static str),
    ItselfAt(usize),
    Bytes(f64),
}

#[derive(Debug)]
pub(crate) struct Goal {
    size: usize,
    operation: &'static str,
    ratio: f64,
}

/// The highest of `goals` that applies.
pub(crate) fn highest(goals: &[Goal], size: usize, operation: &str) -> Option<f64> {
    let applies = |goal: &&Goal| goal.operation == operation && [size, EVERY_SIZE].contains(&goal.size);
    goals.iter().filter(applies).map(|goal| goal.ratio).reduce(f64::max)
}

impl Workload {
    /// Names what the scripts measure, separated by spaces. `a+b` is the sum of two steps that always run.
    pub fn operations(&mut self, names: &'static str) -> &mut Self {
        self.operations = names.split(' ').collect();
        self.total = names.split(' ').find(|name| name.contains('+'));
        self
    }

    /// The sizes in the table of ratios, which run by default.
    pub fn sizes(&mut self, sizes: &[usize]) -> &mut Self {
        self.sizes = sizes.to_vec();
        self
    }

    /// Adds sizes for the plots.
    pub fn sweep(&mut self, sizes: &[usize]) -> &mut Self {
        self.sweep.extend(sizes);
        self
    }

    /// Enters one of our containers.
    pub fn ours(&mut self, name: &'static str, script: fn(&mut Job)) -> &mut Self {
        self.enter(name, true, Program::Rust(script))
    }

    /// Enters a container from std or another crate.
    pub fn peer(&mut self, name: &'static str, script: fn(&mut Job)) -> &mut Self {
        self.enter(name, false, Program::Rust(script))
    }

    /// Enters a GNU container, by the name that the family's C++ program gives its script.
    pub fn gnu(&mut self, name: &'static str, script: &str) -> &mut Self {
        self.enter(name, false, Program::Gnu(script.to_owned()))
    }

    fn enter(&mut self, name: &'static str, ours: bool, program: Program) -> &mut Self {
        assert!(self.contestant(name).is_none(), "{name} is in {} twice", self.name);
        self.contestants.push(Contestant { name, ours, program, largest: usize::MAX });
        self
    }

    pub(crate) fn contestant(&self, name: &str) -> Option<&Contestant> {
        self.contestants.iter().find(|contestant| contestant.name == name)
    }

    /// Keeps a slow contestant out of larger sizes.
    pub fn up_to(&mut self, size: usize) -> &mut Self {
        self.contestants.last_mut().expect("a contestant comes first").largest = size;
        self
    }

    /// Compares with a contestant that was entered earlier.
    pub fn against(&mut self, name: &'static str) -> &mut Self {
        assert!(self.contestant(name).is_some(), "{name} is not in {}", self.name);
        self.compare(Rival::Contestant(name))
    }

    /// Compares with the contestant's own cost at a smaller size.
    pub fn against_itself_at(&mut self, size: usize) -> &mut Self {
        self.compare(Rival::ItselfAt(size))
    }

    /// Compares the operation `bytes` with a fixed figure.
    pub fn against_bytes(&mut self, bytes: f64) -> &mut Self {
        self.compare(Rival::Bytes(bytes))
    }

    fn compare(&mut self, rival: Rival) -> &mut Self {
        let ours = self.contestants.last().expect("a contestant comes first").name;
        self.comparisons.push(Comparison { ours, rival, targets: Vec::new(), aims: Vec::new() });
        self
    }

    /// The ratio, the rival's cost over ours, that `operations` must reach at `size`.
    pub fn target(&mut self, size: usize, operations: &'static str, ratio: f64) -> &mut Self {
        let goals = self.goals(size, operations, ratio);
        self.comparisons.last_mut().expect("a comparison comes first").targets.extend(goals);
        self
    }

    /// A more ambitious ratio than the target.
    pub fn aim(&mut self, size: usize, operations: &'static str, ratio: f64) -> &mut Self {
        let goals = self.goals(size, operations, ratio);
        self.comparisons.last_mut().expect("a comparison comes first").aims.extend(goals);
        self
    }

    fn goals(&self, size: usize, operations: &'static str, ratio: f64) -> Vec<Goal> {
        let measured = size == EVERY_SIZE || self.sizes.contains(&size) || self.sweep.contains(&size);
        assert!(measured, "{} does not run at {size}", self.name);
        let goal = |operation| {
            assert!(self.operations.contains(&operation), "{} has no operation {operation}", self.name);
            Goal { size, operation, ratio }
        };
        operations.split(' ').map(goal).collect()
    }
}
