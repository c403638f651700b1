//! The project's checks and benchmarks. `cargo xtask --help` lists them.

mod bench;
mod bundle;
mod ci;
mod compat;
mod cross;
mod negative;
mod package;
mod testing;
mod workspace;

use std::process::ExitCode;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  bundle SOLUTION.rs [-o FILE]    one file for an online judge: the solution and the parts of pbds that it uses
        --portable                without x86-64's vector code

  ci [STEP]...                    every check that a change must pass, or only the named steps:
                                  format clippy features rust-version targets build tests small
                                  doc-tests examples negative bundle compat docs
  test [CRATE [FILTER]]           unit, integration and doc tests; CRATE may leave out `pbds-`
  sanitize [CRATE [FILTER]]       unit tests under AddressSanitizer, with leak detection (needs nightly)
  miri [CRATE [FILTER]]           unit tests at small sizes under Miri, with strict provenance (needs nightly)
  fuzz [MINUTES [CRATE]]          the conformance suites with fresh seeds, for 1 minute by default
  cross                           build for bare metal and wasm; unit tests for aarch64 and i686 under qemu
  compat                          check the public API against the last release
  package                         package the crates, then use each from outside the checkout

  bench [FAMILY]... [FILTER]...   compare with the peers; FAMILY is tree, trie, hash, heap, list, seq, compile or floor.
                                  `bench tree --help` explains the filter, `bench --list` shows its words
  bench --report [FAMILY]...      measure all families, or the named ones, and rewrite docs/performance.md
        --quick                   small sizes only, written under target/bench instead
        --redraw                  measure nothing, and use the saved results
  bench --criterion [FAMILY]... [FILTER]
                                  the criterion benchmarks";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        [] | ["help"] | ["--help" | "-h"] | [_, "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        ["bundle", ref rest @ ..] => match bundle::run(rest) {
            Ok(code) => return code,
            Err(error) => Err(error),
        },
        ["ci", ref steps @ ..] => ci::run(steps),
        ["test", ref rest @ ..] => testing::test(rest),
        ["sanitize", ref rest @ ..] => testing::sanitize(rest),
        ["fuzz", ref rest @ ..] if rest.len() <= 2 => testing::fuzz(rest),
        ["miri", ref rest @ ..] => testing::miri(rest),
        ["cross"] => cross::run(),
        ["compat"] => compat::run(),
        ["package"] => package::run(),
        ["bench", ref rest @ ..] => bench::run(rest),
        _ => Err(format!("`{}` is not a command\n\n{USAGE}", arguments.join(" ")).into()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
