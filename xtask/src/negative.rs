//! Programs that must not compile, each for the reason that its `// error: TEXT` lines give.

use std::fs;
use std::path::PathBuf;

use crate::Result;
use crate::workspace::{command, entries, root, stem, target};

const MARK: &str = "// error:";

/// The programs.
pub fn files() -> Result<Vec<PathBuf>> {
    let facade = root().join("crates/pbds");
    let mut files = [entries(&facade.join("examples/neg"))?, entries(&facade.join("tests/neg"))?].concat();
    files.retain(|path| path.extension().is_some_and(|end| end == "rs"));
    Ok(files)
}

/// Compiles each program against the facade, which must be built already.
pub fn check() -> Result {
    let (built, scratch) = (target()?.join("debug"), target()?.join("negative"));
    fs::create_dir_all(&scratch)?;
    let files = files()?;
    for file in &files {
        let source = fs::read_to_string(file)?;
        let (code, expected) = separate(&source);
        let copy = scratch.join(stem(file)).with_extension("rs");
        fs::write(&copy, code)?;
        let mut rustc = command("rustc", "--edition 2024 --emit metadata --color never --cap-lints allow");
        rustc.arg(format!("--extern=pbds={}", built.join("libpbds.rlib").display()));
        let output =
            rustc.arg("-L").arg(built.join("deps")).arg("--out-dir").arg(&scratch).arg(copy).output()?;
        let messages = String::from_utf8_lossy(&output.stderr);
        judge(output.status.success(), &messages, &expected)
            .map_err(|fault| format!("{}: {fault}\n{messages}", file.display()))?;
        println!("{} ... refused", stem(file));
    }
    println!("{} programs were refused for the right reason", files.len());
    Ok(())
}

/// Takes the expected texts out of the code: the compiler quotes source lines, and would seem to say them.
fn separate(source: &str) -> (String, Vec<&str>) {
    let parts = source.lines().map(|line| line.split_once(MARK).unwrap_or((line, "")));
    let (code, mut expected): (Vec<&str>, Vec<&str>) = parts.map(|(code, text)| (code, text.trim())).unzip();
    expected.retain(|text| !text.is_empty());
    (code.join("\n"), expected)
}

fn judge(compiled: bool, messages: &str, expected: &[&str]) -> Result {
    if expected.is_empty() {
        Err(format!("it has no `{MARK} TEXT` line").into())
    } else if compiled {
        Err("it compiles".into())
    } else if let Some(text) = expected.iter().find(|&text| !messages.contains(text)) {
        Err(format!("the compiler does not say `{text}`").into())
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expected_texts_leave_the_code_and_its_lines_stay() {
        assert_eq!(
            separate("// error: E0599\nf(); // error: no f\n"),
            ("\nf(); ".into(), vec!["E0599", "no f"])
        );
    }

    #[test]
    fn only_a_refusal_with_every_text_passes() {
        assert!(judge(false, "one two", &["one", "two"]).is_ok());
        assert!(judge(false, "one", &["one", "two"]).is_err());
        assert!(judge(true, "one", &["one"]).is_err());
        assert!(judge(false, "one", &[]).is_err());
    }
}
