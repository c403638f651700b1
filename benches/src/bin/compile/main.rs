//! What a map adds to the time that its user's program takes to compile.

use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::{env, fs};

use pbds_benches::{Batch, EVERY_SIZE, Error, Input, Job, Round, Suite, directory, each, encode};

const SUBJECT: &str = include_str!("subject.rs");

/// The instances in the subject, which stand in for a size.
const INSTANCES: usize = 12;

/// Each profile, with the flags that Cargo passes for it.
const PROFILES: [(&str, &str); 2] = [("debug", "-Cdebuginfo=2"), ("release", "-Copt-level=3")];

fn main() -> ExitCode {
    let mut suite = Suite::new("compile");
    let workload = suite
        .add("maps", libraries, "Twelve instances of a map, each with insert, entry, remove, get and a loop.")
        .operations("debug release")
        .sizes(&[INSTANCES])
        .peer("BTreeMap", |job| compile(job, "std::collections::BTreeMap"))
        .peer("HashMap", |job| compile(job, "std::collections::HashMap"));
    let mut enter = |name: &'static str, rival: &'static str, script: fn(&mut Job)| {
        workload.ours(name, script).against(rival);
        workload.target(EVERY_SIZE, "debug", 1.0 / 2.0).target(EVERY_SIZE, "release", 1.0 / 1.5);
    };
    enter("TreeMap", "BTreeMap", |job| compile(job, "pbds::TreeMap"));
    enter("GpHashMap", "HashMap", |job| compile(job, "pbds::GpHashMap"));
    suite.main()
}

fn scratch() -> Result<PathBuf, Error> {
    Ok(directory()?.join("compile"))
}

fn succeed(command: &mut Command) -> Result<(), Error> {
    if command.status()?.success() { Ok(()) } else { Err(format!("{command:?} failed").into()) }
}

/// Builds pbds in both profiles, which is done once for a project and so is not timed.
fn libraries(_: usize) -> Input {
    for profile in ["dev", "release"] {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.args(["build", "--quiet", "--package", "pbds", "--profile", profile, "--target-dir"]);
        succeed(cargo.arg(scratch()?).current_dir(env!("CARGO_MANIFEST_DIR")))?;
    }
    Ok(encode(&[Round { keys: vec![0_u64], ..Round::default() }]))
}

fn compile(job: &mut Job, map: &str) {
    let once = |profile: &str, flag: &str| -> Result<(), Error> {
        let (source, built) = (scratch()?.join("subject.rs"), scratch()?.join(profile));
        fs::write(&source, format!("{SUBJECT}\nuse {map} as Map;\n"))?;
        let mut rustc = Command::new("rustc");
        rustc.args(["--edition=2024", "--crate-type=rlib", "-Cembed-bitcode=no", flag]);
        rustc.arg(format!("--extern=pbds={}", built.join("libpbds.rlib").display()));
        succeed(rustc.arg("-L").arg(built.join("deps")).arg("--out-dir").arg(scratch()?).arg(source))
    };
    job.run(u64::default, |batch: &mut Batch<u64, u64>| {
        for (profile, flag) in PROFILES {
            batch
                .time(profile, |_, _| each([()], |()| once(profile, flag).map(|()| 0).expect("it compiles")));
        }
    });
}
