//! What the later stages know of one solution and the library.

use crate::library::Crate;
use crate::program::Program;
use crate::solution::{Exports, Link, Solution};
use crate::toolchain::Rustc;

pub struct Job {
    pub solution: Solution,
    /// Whether the solution compiles here, which it does unless it uses another crate.
    pub is_checkable: bool,
    pub exports: Exports,
    pub link: Link,
    pub crates: Vec<Crate>,
    pub program: Program,
    pub rustc: Rustc,
    pub troubles: Vec<String>,
}

impl Job {
    /// The solution, or an empty program if that needs a crate which is not here.
    pub fn checkable(&self) -> &str {
        if self.is_checkable { &self.link.solution } else { "fn main() {}\n" }
    }
}
