//! The bundler as its users meet it. `cargo xtask ci bundle` has the solutions for each family, and their sizes.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// The list is the quickest family to bundle.
const SMALL: &str = "use pbds::ListSet;\n\nfn main() {\n    print!(\"{:?}\", ListSet::from([7]));\n}\n";

struct Desk(TempDir);

impl Desk {
    fn with(solution: impl AsRef<[u8]>) -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("a.rs", solution);
        desk
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The standard output and the standard error, or the latter alone after a failure.
    fn run(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> Result<(String, String), String> {
        let output = Command::new(program)
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let [printed, said] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success() || printed.is_empty(), "a failure printed {printed}");
        if output.status.success() { Ok((printed, said)) } else { Err(said) }
    }

    fn bundle(&self, arguments: &str) -> Result<(String, String), String> {
        self.run(env!("CARGO_BIN_EXE_pbds-bundle"), arguments)
    }

    /// What the bundle prints. It must build without a warning.
    fn judge(&self, bundle: &str, flags: &str) -> String {
        self.write("b.rs", bundle);
        assert_eq!(self.run("rustc", &format!("--edition 2024 b.rs {flags}")).unwrap().1, "");
        self.run(self.0.path().join("b"), "").unwrap().0
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

fn refusal(solution: impl AsRef<[u8]>) -> String {
    Desk::with(solution).bundle("a.rs").unwrap_err()
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let desk = Desk::with(SMALL);
    let (bundle, said) = desk.bundle("a.rs").unwrap();
    assert!(bundle.starts_with(SMALL));
    assert_has(&bundle, &["// pbds 0.", "// allocator-api2 0.", "MIT OR Apache-2.0"]);
    assert!(!bundle.contains("ahash"));
    assert_eq!(said, format!("{} bytes: fits Codeforces (64 KiB), fits AtCoder (512 KiB)\n", bundle.len()));
    assert_eq!(desk.judge(&bundle, ""), "{7}");

    desk.write("windows.rs", format!("\u{feff}{}", SMALL.trim_end().replace('\n', "\r\n")));
    assert_eq!(desk.bundle("windows.rs -o out.rs").unwrap().0, "");
    assert_eq!(desk.read("out.rs"), bundle);
    assert_has(&desk.bundle("out.rs").unwrap_err(), &["it is a bundle already"]);
}

#[test]
fn a_file_just_over_the_limit_is_packed_under_it() {
    let solution = "fn main() {\n    print!(\"{:?}\", pbds::PriorityQueue::from([3, 9, 4]).pop());\n}\n";
    let desk = Desk::with(solution);
    let room = 65_535 - desk.bundle("a.rs").unwrap().0.len();
    desk.write("a.rs", format!("{solution}//{}\n", "-".repeat(room)));
    let bundle = desk.bundle("a.rs").unwrap().0;
    assert!(bundle.len() <= 65_535, "{} bytes", bundle.len());
    assert_eq!(desk.judge(&bundle, ""), "Some(9)");
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    assert_has(&Desk::with("").bundle("absent.rs").unwrap_err(), &["cannot read absent.rs"]);
    assert_has(&refusal(b"fn main() {}\n// caf\xe9\n"), &["a.rs:2 is not UTF-8"]);
    assert_has(&refusal("\nmod input;\nfn main() {}"), &["line 2: a judge takes one file"]);
}

#[test]
fn wrong_arguments_get_the_usage() {
    for arguments in ["", "a.rs -o", "a.rs b.rs", "a.rs --small"] {
        assert_has(&Desk::with(SMALL).bundle(arguments).unwrap_err(), &["Usage:"]);
    }
}

#[test]
fn a_failure_overwrites_nothing() {
    let desk = Desk::with("fn main() { 1 }");
    desk.write("out.rs", "earlier");
    assert_has(&desk.bundle("a.rs -o ./a.rs").unwrap_err(), &["would overwrite a.rs"]);
    assert_has(&desk.bundle("a.rs -o out.rs").unwrap_err(), &["does not compile"]);
    assert_eq!((desk.read("a.rs").as_str(), desk.read("out.rs").as_str()), ("fn main() { 1 }", "earlier"));
}

#[test]
fn a_fault_gets_the_compilers_message_and_its_own_line() {
    assert_has(&refusal(SMALL.replace("from", "form")), &["error[E0599]", "a.rs:4:"]);
    assert_has(&refusal(SMALL.replace("]));", "]);")), &["delimiter", "a.rs:"]);
    assert_has(&refusal(SMALL.replace("use pbds::L", "use pbds::Lost")), &["error[E0432]", "a.rs:1:5"]);
    assert_has(&refusal(""), &["`main` function not found"]);
}

#[test]
fn a_slip_is_not_taken_for_another_crate() {
    assert_has(&refusal(SMALL.replace("pbds", "pdbs")), &["error[E0432]", "a.rs:1:5"]);
    assert_has(&refusal("fn main() { io::stdin(); }"), &["error[E0433]", "use std::io"]);
    assert_has(
        &refusal("mod a { pub fn f() {} }\nmod b { use a::f; }\nfn main() {}"),
        &["error[E0432]", "a.rs:2:"],
    );
}

#[test]
fn another_crate_hides_no_fault_that_is_certain() {
    assert_has(
        &refusal("use rand::random;\nfn main() {\n    let _: u8 = \"\";\n}"),
        &["error[E0308]", "a.rs:3:"],
    );
    let reading = "fn main() {\n    proconio::input! { n: usize, a: [(u8, i64); n] }\n    a.lenght();\n}";
    assert_has(&refusal(reading), &["error[E0599]", "Vec<(u8, i64)>", "a.rs:3:"]);
}

#[test]
fn another_crate_is_left_as_it_is() {
    let solution = "use judge::seven;\nfn main() {\n    let mut set = pbds::ListSet::new();\n    \
        set.insert(seven());\n    judge::show(set.clone());\n}\n";
    let desk = Desk::with(solution);
    let (bundle, said) = desk.bundle("a.rs --portable").unwrap();
    assert!(bundle.starts_with(solution) && !bundle.contains("x86_64"));
    assert_has(&said, &["the crate `judge` is left as it is", "only partly checked"]);
    let judge = "pub fn seven() -> u8 { 7 }\n\
        pub fn show(all: impl IntoIterator<Item = u8> + std::fmt::Debug) { print!(\"{all:?}\") }";
    desk.write("judge.rs", judge);
    desk.run("rustc", "--edition 2024 --crate-type lib judge.rs").unwrap();
    assert_eq!(desk.judge(&bundle, "--extern judge -L ."), "{7}");
}

#[test]
fn the_solutions_own_names_do_not_clash_with_ours() {
    let solution = "#![deny(warnings)]
        extern crate pbds;
        macro_rules! assert { () => { 1 } }
        struct ListSet(u8);
        mod inner {
            use ::pbds::{self as lib};
            pub fn both() -> usize { lib::ListSet::from([1, 2]).len() + pbds::ListSet::from([3]).len() }
        }
        fn main() { print!(\"{} {}\", inner::both(), ListSet(assert!()).0) }";
    let desk = Desk::with(solution);
    let (bundle, said) = desk.bundle("a.rs").unwrap();
    assert!(!said.contains("note"), "{said}");
    assert_eq!(desk.judge(&bundle, ""), "3 1");
}

#[test]
fn a_solution_without_pbds_stays_as_it_is() {
    assert_eq!(Desk::with("fn main() {}\n").bundle("a.rs").unwrap().0, "fn main() {}\n");
}
