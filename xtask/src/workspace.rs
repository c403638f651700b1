//! Where things are in the workspace, and running commands in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::Result;

/// The packages and features of every step that generates code. Being the same, they compile everything once.
/// The benchmarks' features stay out: clippy covers them, and building the peers would take minutes.
pub const TESTED: &str = "--locked --workspace --exclude pbds-benches --all-features";

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

/// Cargo's target directory, which holds this program as `PROFILE/xtask`.
pub fn target() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).ok_or("xtask is not in a target directory")?.to_owned())
}

/// What a directory holds, in order. A missing directory holds nothing.
pub fn entries(directory: &Path) -> Result<Vec<PathBuf>> {
    let listing = match fs::read_dir(directory) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        listing => listing?,
    };
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// A file's name without its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The names of the published crates.
pub fn libraries() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for directory in entries(&root().join("crates"))? {
        let manifest = fs::read_to_string(directory.join("Cargo.toml"));
        if manifest.is_ok_and(|text| !text.contains("publish = false")) {
            names.push(stem(&directory));
        }
    }
    Ok(names)
}

/// The families, by the names of the facade's features.
pub fn families() -> Result<Vec<String>> {
    let libraries = libraries()?;
    let names = libraries.iter().filter_map(|name| name.strip_prefix("pbds-"));
    Ok(names.filter(|&name| name != "core").map(str::to_owned).collect())
}

/// Cargo's arguments that select `packages`.
pub fn selecting(packages: &[String]) -> impl Iterator<Item = &str> {
    packages.iter().flat_map(|name| ["--package", name])
}

/// A program that runs at the top of the checkout, with arguments separated by spaces.
pub fn command(program: impl AsRef<Path>, arguments: &str) -> Command {
    let mut command = Command::new(program.as_ref());
    command.current_dir(root()).args(arguments.split_whitespace());
    command
}

/// Whether `program` is on the path.
pub fn is_installed(program: &str) -> bool {
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|directory| directory.join(program).is_file())
}

/// The cargo that started this program.
pub fn cargo(arguments: &str) -> Command {
    command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), arguments)
}

/// The cargo of another toolchain.
pub fn cargo_of(toolchain: &str, arguments: &str) -> Command {
    command("rustup", &format!("run {toolchain} cargo {arguments}"))
}

/// Writes a package that is no member of the workspace, but starts from the same versions of dependencies.
pub fn scratch_package(directory: &Path, manifest_tail: &str) -> Result {
    fs::create_dir_all(directory.join("src"))?;
    let head = "[package]\nname = \"scratch\"\nedition = \"2024\"\n\n[workspace]\n\n";
    fs::write(directory.join("Cargo.toml"), format!("{head}{manifest_tail}"))?;
    fs::copy(root().join("Cargo.lock"), directory.join("Cargo.lock"))?;
    Ok(())
}

/// Runs a command to its end, and makes an error of its failure.
pub trait Run {
    /// Lets it print.
    fn run(&mut self) -> Result;
    /// Returns its standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result {
        self.stdout(Stdio::inherit()).read().map(drop)
    }

    fn read(&mut self) -> Result<String> {
        let words = [self.get_program()].into_iter().chain(self.get_args());
        let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
        let output = self.stderr(Stdio::inherit()).output().map_err(|error| format!("`{line}`: {error}"))?;
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        if !output.status.success() {
            print!("{printed}");
            return Err(format!("`{line}` failed ({})", output.status).into());
        }
        Ok(printed)
    }
}
