//! Holds today's crates to the public API of the last release.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::workspace::{
    Run, cargo, command, entries, is_installed, libraries, root, scratch_package, selecting, target,
};

/// The commit of the last release.
const RELEASED: &str = "a99c0ad";

/// `compat`
pub fn run() -> Result {
    let known = command("git", &format!("cat-file -e {RELEASED}^{{commit}}")).output();
    if !known.is_ok_and(|output| output.status.success()) {
        println!("Skipped: this clone does not have the released commit, {RELEASED}.");
        return Ok(());
    }
    let directory = target()?.join("compat").join(RELEASED);
    let released = directory.join("checkout");
    fs::create_dir_all(&released)?;
    let archive = directory.join("checkout.tar");
    command("git", &format!("archive {RELEASED} --output")).arg(&archive).run()?;
    command("tar", "-xf").arg(archive).current_dir(&released).run()?;
    programs(&released, &directory.join("programs"))?;
    signatures(&released)
}

/// Checks the release's examples, and runs its doc tests, against today's crates.
fn programs(released: &Path, scratch: &Path) -> Result {
    let mut manifest = String::from(
        "[dependencies]\nbumpalo = { version = \"3\", features = [\"allocator-api2\"] }\n\
         csv = \"1\"\nserde_json = \"1\"\n",
    );
    for library in libraries()? {
        let path = root().join("crates").join(&library);
        manifest += &format!("{library} = {{ path = {path:?}, features = [\"serde\"] }}\n");
    }
    scratch_package(scratch, &format!("{manifest}[profile.dev]\ndebug = false\n"))?;
    command("cp", "-R").arg(released.join("crates/pbds/examples")).arg(scratch).run()?;

    let mut blocks = Vec::new();
    for file in files(released)? {
        let is = |end: &str| file.extension().is_some_and(|own| own == end);
        if is("md") || is("rs") {
            blocks.extend(doc_tests(&fs::read_to_string(&file)?, is("rs")));
        }
    }
    fs::write(scratch.join("src/tests.md"), blocks.join("\n"))?;
    fs::write(scratch.join("src/lib.rs"), "#![doc = include_str!(\"tests.md\")]\n")?;
    for arguments in ["check --quiet --examples", "test --quiet --doc"] {
        cargo(arguments).current_dir(scratch).env("CARGO_TARGET_DIR", target()?).run()?;
    }
    println!("The examples and {} doc tests of {RELEASED} work on today's crates.", blocks.len());
    Ok(())
}

fn signatures(released: &Path) -> Result {
    if !is_installed("cargo-semver-checks") {
        println!("Signatures skipped: run `cargo install --locked cargo-semver-checks`.");
        return Ok(());
    }
    let mut check = cargo("semver-checks --all-features --release-type minor --baseline-root");
    check.arg(released).args(selecting(&libraries()?)).run()
}

fn files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let own = entries(path)?.into_iter().filter(|entry| !entry.ends_with("target"));
    Ok(own.map(|entry| files(&entry)).collect::<Result<Vec<_>>>()?.concat())
}

/// The fenced programs that must work, from a page or from the doc comments of a source file. One that a
/// macro completes with an attribute is left out.
fn doc_tests(text: &str, is_source: bool) -> Vec<String> {
    let lines = text.lines().map(|line| {
        let comment = ["///", "//!"].into_iter().find_map(|mark| line.trim_start().strip_prefix(mark));
        if is_source {
            comment.map(|comment| comment.strip_prefix(' ').unwrap_or(comment))
        } else {
            Some(line)
        }
    });
    let lines: Vec<Option<&str>> = lines.collect();
    let fences: Vec<usize> =
        (0..lines.len()).filter(|&at| lines[at].is_some_and(|line| line.starts_with("```"))).collect();
    let blocks = fences.as_chunks().0.iter().filter_map(|&[open, close]| {
        let block: Vec<&str> = lines[open..=close].iter().copied().collect::<Option<_>>()?;
        ["```", "```rust"].contains(&block[0]).then(|| block.join("\n") + "\n")
    });
    blocks.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_programs_that_must_work_are_taken() {
        let source = "/// ```\n/// f();\n/// ```\nfn f() {}\n//! ```compile_fail\n//! g();\n//! ```\n\
                      /// ```\n#[doc = concat!(\"h();\")]\n/// ```\n";
        assert_eq!(doc_tests(source, true), ["```\nf();\n```\n"]);
        assert_eq!(doc_tests("```sh\nls\n```\ntext\n```rust\nf();\n```", false), ["```rust\nf();\n```\n"]);
    }
}
