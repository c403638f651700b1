//! Cargo and rustc, as the bundler uses them.

mod cargo;
mod rustc;

use std::env;
use std::process::{Command, Output};

pub use cargo::{Build, build, package};
pub use rustc::{Diagnostic, Rustc};

use crate::Result;

/// The program that the environment variable names, as Cargo's do, or else the one on the path.
fn tool(variable: &str) -> Command {
    Command::new(env::var_os(variable).unwrap_or_else(|| variable.to_lowercase().into()))
}

fn run(command: &mut Command) -> Result<Output> {
    command
        .output()
        .map_err(|error| format!("cannot run {}: {error}", command.get_program().display()).into())
}

/// The standard output of a command that must succeed.
fn read(command: &mut Command) -> Result<String> {
    let output = run(command)?;
    if !output.status.success() {
        let (program, message) = (command.get_program().display(), String::from_utf8_lossy(&output.stderr));
        return Err(format!("{program} failed:\n{message}").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The strings of a JSON array.
fn strings(array: &serde_json::Value) -> impl Iterator<Item = &str> {
    array.as_array().into_iter().flatten().filter_map(serde_json::Value::as_str)
}
