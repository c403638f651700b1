//! Compiling one file, and reading what the compiler says of it.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use super::{read, run, tool};
use crate::Result;
use crate::library::Cfg;

const FILE: &str = "submission.rs";

/// Runs in a directory of its own, so that several bundlers can work at once.
pub struct Rustc {
    directory: TempDir,
    has_proconio: bool,
}

#[derive(Default)]
pub struct Diagnostic {
    pub is_error: bool,
    pub code: String,
    pub message: String,
    /// As the compiler would print it, with its notes.
    pub rendered: String,
    /// Where it points, counted from 1. It is 0 if that is not in the file.
    pub line: usize,
    /// The text that it points to, and what it says there.
    pub subject: String,
    pub label: String,
    /// The texts that it offers to insert.
    pub suggestions: Vec<String>,
}

impl Rustc {
    pub fn new() -> Result<Self> {
        Ok(Self { directory: TempDir::with_prefix("pbds-bundle-")?, has_proconio: false })
    }

    /// The options of an optimised build on this processor, or on none in particular, under any system.
    pub fn target(is_portable: bool) -> Result<Cfg> {
        let printed = read(tool("RUSTC").args(["-O", "--print", "cfg"]))?;
        let general = ["panic", "target_endian", "target_has_atomic", "target_pointer_width"];
        let special: &[&str] = if is_portable { &[] } else { &["target_arch", "target_feature"] };
        let is_kept = |option: &&str| general.iter().chain(special).any(|name| option.starts_with(name));
        Ok(Cfg(printed.lines().filter(is_kept).map(str::to_owned).collect()))
    }

    /// From now on, programs compile against an imitation of the crate that most solutions for AtCoder read with.
    pub fn imitate_proconio(&mut self, with_fastout: bool) -> Result {
        let build = |name: &str, source: &str, flags: &str| {
            fs::write(self.directory.path().join(name), source)?;
            read(
                tool("RUSTC")
                    .current_dir(self.directory.path())
                    .args(["--edition=2024", name])
                    .args(flags.split(' ')),
            )
        };
        let mut flags = "--crate-type=lib".to_owned();
        if with_fastout {
            build("fastout.rs", include_str!("../../proconio/fastout.rs"), "--crate-type=proc-macro")?;
            flags += " --cfg=fastout --extern=fastout -L.";
        }
        build("proconio.rs", include_str!("../../proconio/lib.rs"), &flags)?;
        self.has_proconio = true;
        Ok(())
    }

    /// Checks a solution against the real crates. The messages call it `name`.
    pub fn check_against(&self, source: &str, name: &Path, metadata: &Path) -> Result<Vec<Diagnostic>> {
        let joined = |flag: &str, path: &Path| OsString::from_iter([flag.as_ref(), path.as_os_str()]);
        let (library, dependencies) =
            (joined("--extern=pbds=", metadata), joined("-Ldependency=", &metadata.with_file_name("")));
        let mut found = self.compile(source, &["--emit=metadata".into(), library, dependencies])?;
        for diagnostic in &mut found {
            diagnostic.rendered = diagnostic.rendered.replace(FILE, &name.display().to_string());
        }
        Ok(found)
    }

    /// The errors in a whole program.
    pub fn errors(&self, source: &str) -> Result<Vec<Diagnostic>> {
        let mut found = self.compile(source, &["--emit=metadata".into()])?;
        found.retain(|diagnostic| diagnostic.is_error);
        Ok(found)
    }

    /// The errors and the uses of deprecated items, and the first line of each function that is instantiated.
    pub fn trace(&self, source: &str) -> Result<(Vec<Diagnostic>, Vec<usize>)> {
        let flags = "--emit=llvm-ir=code.ll -Cdebuginfo=line-tables-only -Cno-prepopulate-passes -Ccodegen-units=1 \
            --cap-lints=allow --force-warn=deprecated";
        let found = self.compile(source, &flags.split(' ').map(OsString::from).collect::<Vec<_>>())?;
        let code = fs::read_to_string(self.directory.path().join("code.ll")).unwrap_or_default();
        let ours = code.lines().filter(|line| line.contains(&format!("!DIFile(filename: \"{FILE}\"")));
        let ours: Vec<&str> = ours.filter_map(|line| line.split(' ').next()).collect();
        let functions = code.lines().filter(|line| line.contains("!DISubprogram(")).filter_map(|line| {
            let field = |name: &str| line.split_once(name)?.1.split([',', ')']).next();
            field(", line: ")?
                .parse()
                .ok()
                .filter(|_| field(", file: ").is_some_and(|file| ours.contains(&file)))
        });
        Ok((found, functions.collect()))
    }

    fn compile(&self, source: &str, flags: &[OsString]) -> Result<Vec<Diagnostic>> {
        fs::write(self.directory.path().join(FILE), source)?;
        let mut rustc = tool("RUSTC");
        rustc.current_dir(self.directory.path()).args([
            "--edition=2024",
            "--error-format=json",
            "-Cdebug-assertions=off",
            FILE,
        ]);
        if self.has_proconio {
            rustc.args(["--extern=proconio", "-L."]);
        }
        let output = run(rustc.args(flags))?;
        let printed = String::from_utf8_lossy(&output.stderr);
        let found = printed.lines().filter_map(|line| serde_json::from_str(line).ok());
        let found: Vec<Diagnostic> = found.filter_map(|json| diagnostic(&json, source)).collect();
        if !output.status.success() && !found.iter().any(|diagnostic| diagnostic.is_error) {
            return Err(format!("rustc failed ({}):\n{printed}", output.status).into());
        }
        Ok(found)
    }
}

fn diagnostic(json: &Value, source: &str) -> Option<Diagnostic> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let number =
        |value: &Value| value.as_u64().and_then(|number| usize::try_from(number).ok()).unwrap_or_default();
    let is_ours = |span: &&Value| span["is_primary"] == true && span["file_name"] == FILE;
    let span = json["spans"].as_array()?.iter().find(is_ours).unwrap_or(&Value::Null);
    let offers = json["children"].as_array()?.iter().filter_map(|child| child["spans"].as_array()).flatten();
    let found = Diagnostic {
        is_error: json["level"] == "error",
        code: text(&json["code"]["code"]),
        message: text(&json["message"]),
        rendered: text(&json["rendered"]),
        line: number(&span["line_start"]),
        subject: source
            .get(number(&span["byte_start"])..number(&span["byte_end"]))
            .unwrap_or_default()
            .to_owned(),
        label: text(&span["label"]),
        suggestions: offers.map(|offer| text(&offer["suggested_replacement"])).collect(),
    };
    (!found.message.starts_with("aborting due to")).then_some(found)
}
