//! The command line of a family's binary, and what it selects.

use crate::suite::{Contestant, Rival};
use crate::{Error, Suite, Workload};

pub(crate) const USAGE: &str = "\
Arguments: [FILTER]... [OPTION]...

Each word of the filter is a workload, a contestant, an operation or a size (500, 20k, 1m).
One of our containers, named without a peer, brings the peers that it is compared with.

  --list      show the workloads with their operations, sizes and contestants
  --runs N    how many turns each contestant takes (default 3)
  --budget N  run everything once, then take more turns until N seconds have passed
  --sweep     run the sizes of the plots too
  --quick     run small sizes only, once: a check that everything works
  --prepare   compile the GNU contestants, and stop
  --save      sweep, and keep the results for the report";

/// The largest size of a quick run.
const QUICK: usize = 10_000;

#[derive(Debug, Default)]
pub(crate) struct Options {
    workloads: Vec<String>,
    contestants: Vec<String>,
    operations: Vec<String>,
    sizes: Vec<usize>,
    /// Words of the filter that mean nothing in this family.
    pub(crate) unknown: Vec<String>,
    pub(crate) runs: Option<usize>,
    pub(crate) budget: Option<usize>,
    /// Seconds of the report that come after this family.
    pub(crate) then: usize,
    sweep: bool,
    pub(crate) quick: bool,
    pub(crate) save: bool,
    pub(crate) list: bool,
    pub(crate) prepare: bool,
    pub(crate) help: bool,
}

/// One workload at one size.
#[derive(Debug)]
pub(crate) struct Heat<'a> {
    pub(crate) workload: &'a Workload,
    pub(crate) size: usize,
    pub(crate) contestants: Vec<&'a Contestant>,
    pub(crate) operations: Vec<&'static str>,
}

fn parse_size(word: &str) -> Option<usize> {
    let digits = word.to_lowercase().replace([',', '_'], "").replace('k', "000").replace('m', "000000");
    digits.parse().ok().filter(|&size| size > 1)
}

fn admits(filter: &[String], name: &str) -> bool {
    filter.is_empty() || names(filter, name)
}

fn names(filter: &[String], name: &str) -> bool {
    filter.iter().any(|word| word.eq_ignore_ascii_case(name))
}

impl Options {
    pub(crate) fn parse(suite: &Suite, arguments: Vec<String>) -> Result<Self, Error> {
        let mut options = Self::default();
        let mut arguments = arguments.into_iter();
        while let Some(word) = arguments.next() {
            let mut number = |least: usize| {
                let number = arguments.next().and_then(|text| text.parse().ok());
                number
                    .filter(|&number| number >= least)
                    .ok_or(format!("{word} needs a number from {least} up"))
            };
            match word.as_str() {
                "--runs" => options.runs = Some(number(1)?),
                "--budget" => options.budget = Some(number(0)?),
                "--then" => options.then = number(0)?,
                "--sweep" => options.sweep = true,
                "--quick" => options.quick = true,
                "--save" => options.save = true,
                "--list" => options.list = true,
                "--prepare" => options.prepare = true,
                "--help" | "-h" => options.help = true,
                _ if word.starts_with('-') => return Err(format!("unknown option {word}\n\n{USAGE}").into()),
                _ => options.add_filter(suite, word),
            }
        }
        let filtered = [&options.workloads, &options.contestants, &options.operations];
        if options.save && !(options.sizes.is_empty() && filtered.iter().all(|words| words.is_empty())) {
            return Err("--save takes no filter: it replaces the results of the whole family".into());
        }
        Ok(options)
    }

    fn add_filter(&mut self, suite: &Suite, word: String) {
        let is = |name: &str| name.eq_ignore_ascii_case(&word);
        let mut workloads = suite.workloads.iter();
        if let Some(size) = parse_size(&word) {
            self.sizes.push(size);
        } else if workloads.clone().any(|workload| is(workload.name)) {
            self.workloads.push(word);
        } else if workloads.clone().flat_map(|workload| &workload.contestants).any(|entry| is(entry.name)) {
            self.contestants.push(word);
        } else if workloads.any(|workload| workload.operations.iter().any(|name| is(name))) {
            self.operations.push(word);
        } else {
            self.unknown.push(word);
        }
    }

    /// Everything that the options select, in the order in which it runs.
    pub(crate) fn heats<'a>(&self, suite: &'a Suite) -> Vec<Heat<'a>> {
        let mut heats = Vec::new();
        for workload in suite.workloads.iter().filter(|workload| admits(&self.workloads, workload.name)) {
            let mut operations = workload.operations.clone();
            operations.retain(|name| admits(&self.operations, name));
            for size in self.sizes_of(workload) {
                let mut contestants = self.contestants_of(workload);
                contestants.retain(|contestant| size <= contestant.largest);
                if !contestants.is_empty() && !operations.is_empty() {
                    heats.push(Heat { workload, size, contestants, operations: operations.clone() });
                }
            }
        }
        heats
    }

    fn sizes_of(&self, workload: &Workload) -> Vec<usize> {
        let mut sizes = if self.sizes.is_empty() { workload.sizes.clone() } else { self.sizes.clone() };
        if self.sweep || self.save {
            sizes.extend(&workload.sweep);
        }
        if self.quick {
            sizes.iter_mut().for_each(|size| *size = QUICK.min(*size));
        }
        sizes.sort_unstable();
        sizes.dedup();
        sizes
    }

    fn contestants_of<'a>(&self, workload: &'a Workload) -> Vec<&'a Contestant> {
        let is_rival = |name| {
            let mut comparisons = workload.comparisons.iter();
            comparisons
                .any(|pair| pair.rival == Rival::Contestant(name) && names(&self.contestants, pair.ours))
        };
        let rival_named = workload
            .contestants
            .iter()
            .any(|entry| names(&self.contestants, entry.name) && (!entry.ours || is_rival(entry.name)));
        let chosen = |entry: &&Contestant| {
            admits(&self.contestants, entry.name) || !rival_named && is_rival(entry.name)
        };
        workload.contestants.iter().filter(chosen).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selected(filter: &str) -> Vec<String> {
        let mut suite = Suite::new("test");
        let workload =
            suite.add("random", |_| Ok(Vec::new()), "").operations("insert find").sizes(&[10, 2000]);
        workload.peer("slow", |_| ()).up_to(10).peer("std", |_| ()).peer("other", |_| ());
        workload.ours("Ours", |_| ()).against("slow").against("std");
        let options = Options::parse(&suite, filter.split(' ').map(str::to_owned).collect()).unwrap();
        let describe = |heat: &Heat| {
            let names: Vec<_> = heat.contestants.iter().map(|contestant| contestant.name).collect();
            format!("{} {} {}", heat.size, names.join(","), heat.operations.join(","))
        };
        options.heats(&suite).iter().map(describe).collect()
    }

    #[test]
    fn our_container_brings_its_rivals_unless_one_is_named() {
        assert_eq!(selected("ours"), ["10 slow,std,Ours insert,find", "2000 std,Ours insert,find"]);
        assert_eq!(selected("Ours other find 3k"), ["3000 other,Ours find"]);
    }
}
