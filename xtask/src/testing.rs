//! The tests: as they are, under the sanitizer or Miri, and with fresh seeds.

use std::hash::{BuildHasher, RandomState};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::Result;
use crate::workspace::{Run, TESTED, cargo, cargo_of, command, libraries, selecting, target};

/// The package that `name` stands for: `hash` is `pbds-hash`.
fn package(name: &str) -> Result<String> {
    let all = [libraries()?, ["pbds-testkit", "pbds-benches", "xtask"].map(str::to_owned).to_vec()].concat();
    let found = all.iter().find(|&package| package == name || package.strip_prefix("pbds-") == Some(name));
    Ok(found.ok_or_else(|| format!("there is no crate `{name}`; there are {}", all.join(", ")))?.clone())
}

/// The named package, or every library.
fn packages(name: Option<&&str>) -> Result<Vec<String>> {
    name.map_or_else(libraries, |name| Ok(vec![package(name)?]))
}

/// `test [CRATE [FILTER]]`
pub fn test(arguments: &[&str]) -> Result {
    let Some((name, filter)) = arguments.split_first() else {
        test(&["pbds-benches"])?;
        return cargo(&format!("test {TESTED}")).run();
    };
    let package = package(name)?;
    let features = if package == "pbds-benches" { "" } else { "--all-features" };
    cargo(&format!("test --package {package} {features} --")).args(filter).run()
}

/// `sanitize [CRATE [FILTER]]`
pub fn sanitize(arguments: &[&str]) -> Result {
    let packages = packages(arguments.first())?;
    let host = command("rustup", "run nightly rustc --print host-tuple")
        .read()
        .map_err(|_| "the sanitizer needs nightly Rust: run `rustup toolchain install nightly`")?;
    let directory = target()?.join("sanitize");
    // Naming the target keeps the flags away from build scripts and procedural macros.
    let tests = |detect_leaks: u8| {
        let mut tests =
            cargo_of("nightly", &format!("test --lib --all-features --no-fail-fast --target {host}"));
        tests.args(selecting(&packages)).arg("--target-dir").arg(&directory).arg("--");
        tests.env("RUSTFLAGS", "-Zsanitizer=address -Cforce-frame-pointers=yes");
        tests.env("ASAN_OPTIONS", format!("detect_leaks={detect_leaks}:allocator_may_return_null=1"));
        tests
    };
    run_by_leaks(arguments.get(1..).unwrap_or_default(), |detect| tests(detect.into()))
}

/// `miri [CRATE [FILTER]]`
pub fn miri(arguments: &[&str]) -> Result {
    let packages = packages(arguments.first())?;
    if !cargo_of("nightly", "miri --version").output().is_ok_and(|output| output.status.success()) {
        return Err(
            "Miri is not installed: run `rustup toolchain install nightly --component miri,rust-src`".into(),
        );
    }
    let filter = arguments.get(1..).unwrap_or_default();
    let tests = |flags: &str| {
        let mut tests = cargo_of("nightly", "miri test --lib --features serde --no-fail-fast");
        tests.args(selecting(&packages)).arg("--");
        tests.env("MIRIFLAGS", format!("-Zmiri-strict-provenance -Zmiri-env-forward=PBDS_SEED {flags}"));
        tests
    };
    run_by_leaks(filter, |detect| tests(if detect { "" } else { "-Zmiri-ignore-leaks" }))
}

/// Runs the selected tests with leak detection, save those that leak on purpose, which run without.
fn run_by_leaks(filter: &[&str], tests: impl Fn(bool) -> Command) -> Result {
    let listing = tests(false).args(filter).arg("--list").read()?;
    let (leaking, clean): (Vec<&str>, Vec<&str>) =
        test_names(&listing).partition(|name| name.contains("leaks"));
    if leaking.is_empty() && clean.is_empty() {
        return Err("no test was selected".into());
    }
    tests(true).args(filter).args(["--skip", "leaks"]).run()?;
    if !leaking.is_empty() {
        tests(false).arg("--exact").args(&leaking).run()?;
    }
    println!("Clean: {} tests with leak detection, and {} that leak on purpose.", clean.len(), leaking.len());
    Ok(())
}

fn test_names(listing: &str) -> impl Iterator<Item = &str> {
    listing.lines().filter_map(|line| line.strip_suffix(": test"))
}

/// `fuzz [MINUTES [CRATE]]`
pub fn fuzz(arguments: &[&str]) -> Result {
    let minutes = arguments.first().unwrap_or(&"1");
    let length =
        minutes.parse().ok().and_then(|minutes: f64| Duration::try_from_secs_f64(minutes * 60.0).ok());
    let length = length.ok_or_else(|| format!("`{minutes}` is not a number of minutes"))?;
    let packages = packages(arguments.get(1))?;
    let suites = || {
        let mut suites = cargo("test --lib --all-features");
        suites.args(selecting(&packages)).arg("conformance");
        suites
    };
    let count = test_names(&suites().args(["--", "--list"]).read()?).count();
    if count == 0 {
        return Err("no test has `conformance` in its name".into());
    }
    let start = Instant::now();
    for round in 1_u64.. {
        let seed = RandomState::new().hash_one(round);
        println!("[{:.0} s of {:.0}] PBDS_SEED={seed}", start.elapsed().as_secs_f64(), length.as_secs_f64());
        if suites().arg("--quiet").env("PBDS_SEED", seed.to_string()).read().is_err() {
            return Err(
                format!("a test failed; to repeat it, run `PBDS_SEED={seed} cargo xtask test`").into()
            );
        }
        if start.elapsed() >= length {
            println!("{count} tests passed with each of {round} seeds.");
            break;
        }
    }
    Ok(())
}
