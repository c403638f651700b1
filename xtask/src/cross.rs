//! Other compilers and other processors: the oldest Rust, targets without an operating system, and emulation.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::workspace::{Run, cargo_of, command, families, is_installed, libraries, selecting, target};

const MINIMUM: &str = env!("CARGO_PKG_RUST_VERSION");

/// Targets that are only built. The first two have no atomic addition, and the last no source of seeds.
const BUILT: [&str; 3] = ["thumbv6m-none-eabi", "riscv32imc-unknown-none-elf", "wasm32-unknown-unknown"];

/// Targets whose unit tests run, each with the prefix of its cross gcc and its emulator.
const EMULATED: [(&str, &str, &str); 2] = [
    ("aarch64-unknown-linux-gnu", "aarch64-linux-gnu", "qemu-aarch64"),
    ("i686-unknown-linux-gnu", "i686-linux-gnu", "qemu-i386"),
];

/// The oldest Rust that the libraries support.
pub enum Oldest {
    Rustup(String),
    /// A directory with `bin/cargo`, such as a conda environment.
    Directory(PathBuf),
}

impl Oldest {
    pub fn find() -> Result<Self> {
        let oldest = if let Some(directory) = env::var_os("PBDS_OLDEST_RUST") {
            Self::Directory(directory.into())
        } else {
            let installed = command("rustup", "toolchain list").read().unwrap_or_default();
            let name = installed.split_whitespace().find(|name| is_minimum(name)).ok_or(format!(
                "Rust {MINIMUM} is not installed: run `rustup toolchain install {MINIMUM}`, or set \
                 PBDS_OLDEST_RUST to a directory that has it in `bin`"
            ))?;
            Self::Rustup(name.to_owned())
        };
        let version = oldest.rustc("--version").read()?;
        if !version.split(' ').any(is_minimum) {
            return Err(format!("the oldest Rust is {MINIMUM}, not {}", version.trim()).into());
        }
        Ok(oldest)
    }

    pub fn rustc(&self, arguments: &str) -> Command {
        match self {
            Self::Rustup(name) => command("rustup", &format!("run {name} rustc {arguments}")),
            Self::Directory(directory) => command(directory.join("bin/rustc"), arguments),
        }
    }

    fn cargo(&self, arguments: &str) -> Result<Command> {
        let mut cargo = match self {
            Self::Rustup(name) => cargo_of(name, arguments),
            Self::Directory(directory) => {
                let mut cargo = command(directory.join("bin/cargo"), arguments);
                cargo.env("RUSTC", directory.join("bin/rustc"));
                cargo
            }
        };
        cargo.env("CARGO_TARGET_DIR", target()?.join("oldest"));
        Ok(cargo)
    }

    /// A cargo command for `triple`, which builds `crates` of the standard library from source where they are
    /// not installed. `None` if the source is missing too.
    fn cargo_for(&self, triple: &str, crates: &str, arguments: &str) -> Result<Option<Command>> {
        let rustlib = Path::new(self.rustc("--print sysroot").read()?.trim()).join("lib/rustlib");
        let mut cargo = self.cargo(&format!("{arguments} --locked --target {triple}"))?;
        if !rustlib.join(triple).exists() {
            if !rustlib.join("src").exists() {
                println!("{triple} ... skipped: run `rustup target add --toolchain {MINIMUM} {triple}`");
                return Ok(None);
            }
            cargo.arg(format!("-Zbuild-std={crates}")).env("RUSTC_BOOTSTRAP", "1");
        }
        Ok(Some(cargo))
    }
}

fn is_minimum(version: &str) -> bool {
    version.strip_prefix(MINIMUM).is_some_and(|rest| rest.starts_with(['.', '-']))
}

/// Checks the libraries, with every feature, on the oldest Rust.
pub fn rust_version() -> Result {
    Oldest::find()?.cargo("check --locked --all-features")?.args(selecting(&libraries()?)).run()
}

/// Builds every family, and serde, for the targets that have no operating system.
pub fn build_bare() -> Result {
    let (oldest, features) = (Oldest::find()?, families()?.join(","));
    for triple in BUILT {
        let build = format!("build --quiet --package pbds --no-default-features --features serde,{features}");
        if let Some(mut cargo) = oldest.cargo_for(triple, "core,alloc", &build)? {
            cargo.run()?;
            println!("{triple} ... built");
        }
    }
    Ok(())
}

/// `cross`
pub fn run() -> Result {
    let Ok(oldest) = Oldest::find().inspect_err(|reason| println!("Skipped: {reason}.")) else {
        return Ok(());
    };
    build_bare()?;
    for (triple, gcc, qemu) in EMULATED {
        let linker = format!("{gcc}-gcc");
        if let Some(missing) = [&linker, qemu].into_iter().find(|program| !is_installed(program)) {
            println!("{triple} ... skipped: {missing} is not installed (Debian: qemu-user and gcc-{gcc})");
            continue;
        }
        let Some(mut tests) = oldest.cargo_for(triple, "std", "test --lib --quiet --no-fail-fast")? else {
            continue;
        };
        let setting = format!("CARGO_TARGET_{}", triple.to_uppercase().replace('-', "_"));
        tests.env(format!("{setting}_LINKER"), linker);
        tests.env(format!("{setting}_RUNNER"), format!("{qemu} -L /usr/{gcc}"));
        tests.args(selecting(&libraries()?)).run()?;
        println!("{triple} ... passed");
    }
    Ok(())
}
