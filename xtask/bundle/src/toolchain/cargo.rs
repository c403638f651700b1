//! Asking Cargo which crates make up pbds, and how it configures them.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{read, strings, tool};
use crate::Result;
use crate::library::{Cfg, Crate};

pub struct Build {
    pub crates: Vec<Crate>,
    /// The checked facade, with its dependencies beside it.
    pub metadata: PathBuf,
}

/// Checks pbds with its default features, which also runs the build scripts that choose `cfg`s.
pub fn build(target: &Cfg) -> Result<Build> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../Cargo.toml");
    let directory = env::current_exe()?.with_file_name("bundle");
    let mut cargo = tool("CARGO");
    cargo.args(["check", "--quiet", "--package", "pbds", "--message-format", "json-render-diagnostics"]);
    cargo.arg("--manifest-path").arg(workspace).arg("--target-dir").arg(directory);
    // Flags such as `target-cpu=native` would choose code that the judge cannot run.
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "");
    let mut scripted: HashMap<String, Vec<String>> = HashMap::new();
    let (mut crates, mut metadata) = (Vec::new(), None);
    for line in read(&mut cargo)?.lines() {
        let message: Value = serde_json::from_str(line)?;
        let text = |pointer: &str| message.pointer(pointer).and_then(Value::as_str).unwrap_or_default();
        if text("/reason") == "build-script-executed" {
            scripted.insert(
                text("/package_id").to_owned(),
                strings(&message["cfgs"]).map(str::to_owned).collect(),
            );
        } else if text("/reason") == "compiler-artifact" && text("/target/kind/0").ends_with("lib") {
            let mut cfg = target.clone();
            cfg.0.extend(strings(&message["features"]).map(|feature| format!("feature={feature:?}")));
            cfg.0.extend(scripted.get(text("/package_id")).into_iter().flatten().cloned());
            let name = text("/target/name").replace('-', "_");
            if name == "pbds" {
                metadata = Some(text("/filenames/0").into());
            }
            crates.push(Crate {
                name,
                manifest: text("/manifest_path").into(),
                source: text("/target/src_path").into(),
                cfg,
            });
        }
    }
    Ok(Build { crates, metadata: metadata.ok_or("Cargo did not check pbds")? })
}

/// What a manifest says of its package.
pub fn package(manifest: &Path) -> Result<Value> {
    let mut cargo = tool("CARGO");
    cargo.args(["metadata", "--no-deps", "--format-version", "1", "--manifest-path"]).arg(manifest);
    let workspace: Value = serde_json::from_str(&read(&mut cargo)?)?;
    let mut packages = workspace["packages"].as_array().into_iter().flatten();
    let found = packages.find(|package| package["manifest_path"].as_str().map(Path::new) == Some(manifest));
    Ok(found.ok_or_else(|| format!("{} has no package", manifest.display()))?.clone())
}
