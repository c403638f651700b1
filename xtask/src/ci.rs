//! Every check that a change must pass.

use std::fs;
use std::time::Instant;

use crate::workspace::{
    Run, TESTED, cargo, command, entries, families, libraries, root, scratch_package, stem, target,
};
use crate::{Result, bundle, compat, cross, negative};

type Step = (&'static str, fn() -> Result);

const STEPS: &[Step] = &[
    ("format", format),
    ("clippy", || cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings").run()),
    ("features", features),
    ("rust-version", cross::rust_version),
    ("targets", cross::build_bare),
    ("build", || cargo(&format!("test {TESTED} --no-run")).run()),
    ("tests", tests),
    ("small", || cargo(&format!("test {TESTED} --lib --quiet")).env("PBDS_SMALL", "1").run()),
    ("doc-tests", || cargo(&format!("test {TESTED} --doc --quiet")).run()),
    ("examples", examples),
    ("negative", || build_examples().and_then(|()| negative::check())),
    ("bundle", bundle::check),
    ("compat", compat::run),
    ("docs", || {
        cargo("doc --locked --workspace --all-features --no-deps").env("RUSTDOCFLAGS", "-D warnings").run()
    }),
];

/// Runs the named steps, or all. A failure does not stop the later ones, so that one run shows every fault.
pub fn run(chosen: &[&str]) -> Result {
    if let Some(name) = chosen.iter().find(|&name| STEPS.iter().all(|(step, _)| step != name)) {
        return Err(format!("there is no step `{name}`; see --help").into());
    }
    let (mut summary, mut failed) = (String::new(), Vec::new());
    let start = Instant::now();
    for (name, step) in STEPS.iter().copied().filter(|(name, _)| chosen.is_empty() || chosen.contains(name)) {
        println!("\n== {name}");
        let step_start = Instant::now();
        let outcome = step();
        let verdict = if outcome.is_ok() { "ok" } else { "FAILED" };
        summary += &format!("{name:<13}{:>6.1} s  {verdict}\n", step_start.elapsed().as_secs_f64());
        if let Err(error) = outcome {
            eprintln!("error: {error}");
            failed.push(name);
        }
    }
    println!("\n{summary}{:<13}{:>6.1} s", "total", start.elapsed().as_secs_f64());
    if failed.is_empty() { Ok(()) } else { Err(format!("failed: {}", failed.join(", ")).into()) }
}

fn format() -> Result {
    cargo("fmt --all --check").run()?;
    // These belong to no Cargo target.
    let loose = [
        negative::files()?,
        bundle::solutions()?,
        entries(&root().join("xtask/bundle/proconio"))?,
        entries(&root().join("xtask/consumers"))?,
        vec![root().join("benches/src/bin/compile/subject.rs")],
    ]
    .concat();
    command("rustfmt", "--edition 2024 --check").args(loose).run()
}

/// Each library by itself, with and without `std`, and the facade with each family alone.
fn features() -> Result {
    let check = |flags: String| {
        println!("{flags}");
        cargo(&format!("check --locked --quiet {flags}")).run()
    };
    for library in libraries()? {
        check(format!("--package {library}"))?;
        check(format!("--package {library} --no-default-features"))?;
    }
    for family in families()? {
        check(format!("--package pbds --no-default-features --features {family}"))?;
    }
    links_without_std()
}

/// A crate with its own panic handler compiles only if nothing that it depends on, however far down, has std.
fn links_without_std() -> Result {
    println!("every family and serde, in a crate that cannot have std");
    let directory = target()?.join("no-std");
    let features = [families()?, vec!["serde".to_owned()]].concat();
    let facade = root().join("crates/pbds");
    let dependency =
        format!("pbds = {{ path = {facade:?}, default-features = false, features = {features:?} }}");
    scratch_package(&directory, &format!("[dependencies]\n{dependency}\n"))?;
    let source =
        "#![no_std]\npub use pbds;\n#[panic_handler]\nfn halt(_: &core::panic::PanicInfo) -> ! { loop {} }\n";
    fs::write(directory.join("src/lib.rs"), source)?;
    cargo("check --quiet --target-dir").arg(target()?).current_dir(directory).run()
}

fn tests() -> Result {
    cargo("test --locked --package pbds-benches --lib --quiet").run()?;
    cargo(&format!("test {TESTED} --tests --no-fail-fast --quiet")).run()
}

/// Also leaves the facade at `target/debug/libpbds.rlib`.
fn build_examples() -> Result {
    cargo(&format!("build {TESTED} --profile test --lib --examples --quiet")).run()
}

fn examples() -> Result {
    build_examples()?;
    let mut sources = entries(&root().join("crates/pbds/examples"))?;
    sources.retain(|path| path.extension().is_some_and(|end| end == "rs") || path.join("main.rs").exists());
    for name in sources.iter().map(|path| stem(path)) {
        let printed = command(target()?.join("debug/examples").join(&name), "").read()?;
        if printed.is_empty() {
            return Err(format!("the example {name} prints nothing").into());
        }
        println!("{name} ... ok");
    }
    println!("{} examples ran", sources.len());
    Ok(())
}
