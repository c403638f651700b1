//! The same seeded operations on pbds and on GNU pb_ds, through `gnu.cpp`, must give the same answers.

#[cfg(feature = "heap")]
mod heaps;
#[cfg(any(feature = "branch", feature = "hash", feature = "list"))]
mod maps;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use pbds_testkit::seeded::seed;

/// How many operations a script has.
const STEPS: usize = 4_000;

/// The compiled `gnu.cpp`, or `None` where there is no g++.
static ORACLE: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/oracle/gnu.cpp");
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("oracle");
    match Command::new("g++").args(["-std=c++17", "-o"]).arg(&program).arg(source).status() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            // Not `eprintln!`, whose output the harness hides when a test passes.
            io::stderr().write_all(b"Skipping the comparison with GNU pb_ds: no g++.\n").unwrap();
            None
        }
        status => {
            assert!(status.unwrap().success(), "g++ could not compile gnu.cpp");
            Some(program)
        }
    }
});

/// Operations as `gnu.cpp` reads them, each with the answer that pbds gave.
#[derive(Default)]
struct Transcript(Vec<(String, String)>);

impl Transcript {
    fn record(&mut self, operation: &str, key: &str, number: u64, answer: String) {
        self.0.push((format!("{operation} {key} {number}\n"), answer));
    }

    /// Replays the operations of our container `ours` on the GNU container `theirs`.
    fn compare(&self, ours: &str, theirs: &str) {
        let Some(oracle) = &*ORACLE else { return };
        let script = oracle.with_file_name(format!("oracle-{ours}-{theirs}.txt"));
        fs::write(&script, self.0.iter().map(|(line, _)| line.as_str()).collect::<String>()).unwrap();
        let output = Command::new(oracle).arg(theirs).stdin(File::open(&script).unwrap()).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        let mut answers = printed.lines();
        for (number, (line, answer)) in (1..).zip(&self.0) {
            let place = format_args!("line {number} of {}, PBDS_SEED={}", script.display(), seed());
            assert_eq!(Some(answer.as_str()), answers.next(), "{ours} and GNU differ on {line:?}: {place}");
        }
        assert!(output.status.success(), "GNU's {theirs} failed: {}", output.status);
    }
}
