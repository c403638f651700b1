//! `cargo xtask bundle`: one source file of a contest solution and the parts of pbds that it uses.
//!
//! | step | module |
//! |---|---|
//! | read the solution, and check it against the real crates | `solution`, `toolchain` |
//! | read the crates as Cargo configures them, and expand their macros | `library`, `macros` |
//! | resolve every path, and put all items in one flat list of units | `lower`, `program` |
//! | choose the units, with the compiler's help | `prune` |
//! | write them with short names, and compile the result | `output`, `pipeline` |

mod job;
mod library;
mod lower;
mod macros;
mod output;
mod pipeline;
mod program;
mod prune;
mod solution;
mod syntax;
mod toolchain;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "Usage: cargo xtask bundle SOLUTION.rs [-o FILE] [--portable]";

/// The judges' limits on a file, in bytes.
const LIMITS: [(&str, usize); 2] =
    [("Codeforces (64 KiB)", pipeline::TIGHT), ("AtCoder (512 KiB)", 512 * 1024)];

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result {
    let (mut solution, mut destination, mut is_portable) = (None, None, false);
    let mut arguments = env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-o" => {
                destination =
                    Some(PathBuf::from(arguments.next().ok_or(format!("`-o` needs a file\n\n{USAGE}"))?))
            }
            "--portable" => is_portable = true,
            word if word.starts_with('-') || solution.is_some() => {
                return Err(format!("unexpected `{word}`\n\n{USAGE}").into());
            }
            _ => solution = Some(PathBuf::from(&argument)),
        }
    }
    let solution = solution.ok_or(format!("name the solution\n\n{USAGE}"))?;
    if destination.as_ref().is_some_and(|file| is_same_file(file, &solution)) {
        return Err(
            format!("the bundle would overwrite {}: give `-o` another file", solution.display()).into()
        );
    }
    // Judges run on x86-64, whose vector code only such a machine can check.
    let outcome = pipeline::bundle(&solution, is_portable || !cfg!(target_arch = "x86_64"))?;
    match destination {
        Some(file) => fs::write(&file, &outcome.text)
            .map_err(|error| format!("cannot write {}: {error}", file.display()))?,
        None => io::stdout().write_all(outcome.text.as_bytes())?,
    }
    for name in &outcome.other_crates {
        eprintln!("note: the use of the crate `{name}` is left as it is, so the judge must offer that crate");
    }
    if !outcome.is_checkable {
        eprintln!("note: without it the solution is only partly checked, and more of pbds is kept");
    }
    if outcome.is_fallback {
        eprintln!("note: the smallest form did not compile, so this is a larger one");
    }
    eprintln!("{}", verdict(outcome.text.len()));
    Ok(())
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn verdict(size: usize) -> String {
    let verdicts = LIMITS
        .map(|(judge, limit)| format!("{} {judge}", if size <= limit { "fits" } else { "too large for" }));
    format!("{size} bytes: {}", verdicts.join(", "))
}

#[cfg(test)]
mod tests {
    #[test]
    fn says_which_limits_a_size_fits() {
        assert_eq!(super::verdict(65_535), "65535 bytes: fits Codeforces (64 KiB), fits AtCoder (512 KiB)");
        assert_eq!(
            super::verdict(65_536),
            "65536 bytes: too large for Codeforces (64 KiB), fits AtCoder (512 KiB)"
        );
    }
}
