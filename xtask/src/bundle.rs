//! The bundler, which is a package of its own so that the other commands need not build its parser, and its check.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, thread};

use crate::Result;
use crate::cross::Oldest;
use crate::workspace::{Run, TESTED, cargo, command, entries, root, stem, target};

/// The bundler reports its own errors.
pub fn run(arguments: &[&str]) -> Result<ExitCode> {
    let mut bundler = cargo("run --quiet --package pbds-bundle --manifest-path");
    bundler.arg(root().join("Cargo.toml")).arg("--").args(arguments).current_dir(env::current_dir()?);
    Ok(if bundler.status()?.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

pub fn solutions() -> Result<Vec<PathBuf>> {
    entries(&root().join("xtask/bundle/solutions"))
}

/// Bundles each solution, builds it as a judge does, and runs it. Each checks its own answers against a model.
pub fn check() -> Result {
    cargo(&format!("build {TESTED} --profile test --bins --quiet")).run()?;
    let (oldest, directory) = (Oldest::find()?, target()?.join("bundled"));
    fs::create_dir_all(&directory)?;
    let solutions = solutions()?;
    let failures: Vec<String> = thread::scope(|scope| {
        let judge = |solution| {
            judge(solution, &directory, &oldest).map_err(|error| format!("{}: {error}", stem(solution)))
        };
        let running: Vec<_> = solutions.iter().map(|solution| scope.spawn(move || judge(solution))).collect();
        running.into_iter().filter_map(|thread| thread.join().expect("no check panics").err()).collect()
    });
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

fn judge(solution: &Path, directory: &Path, oldest: &Oldest) -> Result {
    let name = stem(solution);
    let (program, limit) = (directory.join(&name), if name == "every_family" { 512 * 1024 } else { 65_535 });
    let file = program.with_extension("rs");
    let bundling = command(target()?.join("debug/pbds-bundle"), "-o").arg(&file).arg(solution).output()?;
    // A note would mean that it fell back to a larger form.
    let report = String::from_utf8_lossy(&bundling.stderr);
    if !bundling.status.success() || report.contains("note:") {
        return Err(report.into());
    }
    let size = fs::metadata(&file)?.len();
    if size > limit {
        return Err(format!("{size} bytes is over the limit of {limit}").into());
    }
    oldest.rustc("--edition 2024 -O -D warnings -o").arg(&program).arg(&file).run()?;
    match command(&program, "").read()?.as_str() {
        "ok\n" => println!("{name} ... {size} bytes, ok"),
        other => return Err(format!("it prints {other:?}").into()),
    }
    Ok(())
}
