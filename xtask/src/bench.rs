//! Builds and starts the programs of `benches/`.

use std::process::Command;
use std::time::Instant;

use crate::Result;
use crate::workspace::{Run, cargo, command, target};

/// Each family, and the most seconds that the report gives it.
const FAMILIES: &[(&str, u64)] = &[
    ("floor", 5),
    ("list", 8),
    ("compile", 45),
    ("seq", 60),
    ("tree", 260),
    ("heap", 130),
    ("hash", 100),
    ("trie", 90),
];

/// The report's seconds in all, compiling included. The families share what the compilers leave.
const REPORT_SECONDS: u64 = 1200;

/// A family's exit status when the filter selects nothing in it.
const NO_MATCH: i32 = 3;

/// `bench ...`
pub fn run(arguments: &[&str]) -> Result {
    let is_family = |word: &&str| FAMILIES.iter().any(|(family, _)| family == word);
    let (mut families, mut rest): (Vec<&str>, Vec<&str>) = arguments.iter().copied().partition(is_family);
    if families.is_empty() {
        families = FAMILIES.iter().map(|&(family, _)| family).collect();
    }
    let mut take = |flag: &str| rest.extract_if(.., |word| *word == flag).count() > 0;
    if take("--criterion") {
        let features = format!("criterion,{}", families.join(","));
        return cargo(&format!("bench --package pbds-benches --features {features} --")).args(rest).run();
    }
    if !take("--report") {
        return compare(&families, &rest);
    }
    let (quick, redraw) = (take("--quick"), take("--redraw"));
    if let Some(word) = rest.first() {
        return Err(format!("--report takes families, --quick and --redraw, not `{word}`").into());
    }
    report(if redraw { &[] } else { &families }, quick)
}

/// Each program has a feature of its own name.
fn build(programs: &[&str]) -> Result {
    let mut build = cargo("build --release --package pbds-benches");
    build.args(programs.iter().flat_map(|name| ["--features", name, "--bin", name])).run()
}

fn program(name: &str, arguments: &str) -> Result<Command> {
    Ok(command(target()?.join("release").join(name), arguments))
}

fn compare(families: &[&str], filter: &[&str]) -> Result {
    build(families)?;
    let mut matched = false;
    for family in families {
        let status = program(family, "")?.args(filter).status()?;
        if !status.success() && status.code() != Some(NO_MATCH) {
            return Err(format!("the {family} benchmarks failed ({status})").into());
        }
        matched |= status.success();
    }
    if matched { Ok(()) } else { Err("the filter selects nothing".into()) }
}

/// Measures `families`, then draws the page from all saved results.
fn report(families: &[&str], quick: bool) -> Result {
    let (start, flag) = (Instant::now(), if quick { "--quick" } else { "" });
    build(&[families, &["report"]].concat())?;
    for family in families {
        program(family, "--prepare")?.run()?;
    }
    let mut shares = FAMILIES.to_vec();
    shares.retain(|(family, _)| families.contains(family));
    let mut failed = Vec::new();
    for (at, &(family, share)) in shares.iter().enumerate() {
        let wanted: u64 = shares[at..].iter().map(|(_, seconds)| seconds).sum();
        let left =
            if quick { 0 } else { REPORT_SECONDS.saturating_sub(start.elapsed().as_secs()).min(wanted) };
        let budget = left * share / wanted;
        let arguments = format!("--save --budget {budget} --then {} {flag}", left - budget);
        // One family's failure should not cost the minutes that the others take.
        if program(family, &arguments)?.run().is_err() {
            failed.push(family);
        }
    }
    if !failed.is_empty() {
        let again = format!("cargo xtask bench --report {} {flag}", failed.join(" "));
        return Err(format!("the other results are saved; `{}` finishes the report", again.trim()).into());
    }
    program("report", flag)?.run()
}
