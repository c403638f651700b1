//! Compiles a family's GNU contestants.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use crate::{Error, directory};

/// The program built from `gnu/FAMILY.cpp`, or `None` where there is no g++.
pub(crate) fn program(family: &str) -> Result<Option<PathBuf>, Error> {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("gnu");
    let source = sources.join(format!("{family}.cpp"));
    let version = match Command::new("g++").arg("--version").output() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            eprintln!("Skipping GNU pb_ds: g++ is not installed.");
            return Ok(None);
        }
        output => output?.stdout,
    };
    let mut hasher = DefaultHasher::new();
    (version, fs::read(&source)?, fs::read(sources.join("harness.hpp"))?).hash(&mut hasher);
    let program = directory()?.join(format!("gnu-{family}-{:016x}", hasher.finish()));
    if !program.exists() {
        eprintln!("Compiling {family}.cpp with g++ -O3");
        // An interrupted compiler must not leave something that passes for the program.
        let partial = program.with_extension("partial");
        let mut compiler = Command::new("g++");
        if !compiler.args(["-O3", "-std=c++20", "-o"]).arg(&partial).arg(&source).status()?.success() {
            return Err(format!("g++ could not compile {}", source.display()).into());
        }
        fs::rename(partial, &program)?;
    }
    Ok(Some(program))
}
