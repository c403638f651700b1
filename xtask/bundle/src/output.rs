//! Writing units as text.

mod credits;
mod flat;
mod names;
mod packing;
mod scoped;
mod spacing;

use std::fmt::Write;

pub use credits::credits;
pub use names::long_name;

use crate::job::Job;
use crate::program::{Id, Kind, Program, Token};
use crate::prune::{Facts, Live};
use crate::solution::{Export, MODULE};

/// The note of a member's `#[deprecated]`, before its number.
const MARK: &str = "pbds member ";

/// A token, by its unit and its position there.
type Position = (Id, usize);

type Word = (Position, String);

/// From the largest to the smallest.
#[derive(Clone, Copy)]
pub enum Form<'a> {
    Scoped,
    Flat(&'a Facts),
    Packed(&'a Facts),
}

/// All that follows the solution and the credits.
pub fn library(job: &Job, live: &Live, form: Form) -> String {
    let (opening, words) = match form {
        Form::Scoped => scoped::write(job, live),
        Form::Flat(facts) | Form::Packed(facts) => flat::write(job, live, facts),
    };
    let words = spacing::tidy(words.iter().map(|(_, word)| word.as_str()));
    let code = if let Form::Packed(_) = form { packing::pack(&words) } else { spacing::join(&words) };
    format!("{opening}{code}}}\n")
}

/// The program in the scoped form with one token a line, for the compiler to comment on.
pub struct Listing {
    pub text: String,
    first_line: usize,
    order: Vec<Position>,
}

impl Listing {
    pub fn new(job: &Job, live: &Live, marks_members: bool) -> Self {
        let (opening, words) = scoped::write(job, live);
        let mut text = format!("{}{opening}\n", job.checkable());
        let first_line = text.lines().count() + 1;
        for &((id, at), ref word) in &words {
            let is_member = matches!(job.program.units[id].kind, Kind::Member { .. });
            if marks_members && at == 0 && is_member && job.program.declaration(id) == Some(id) {
                _ = write!(text, "#[deprecated = \"{MARK}{id}\"] ");
            }
            _ = writeln!(text, "{word}");
        }
        Self {
            text: text + "}\n",
            first_line,
            order: words.into_iter().map(|(position, _)| position).collect(),
        }
    }

    /// `None` in the solution.
    pub fn token_at(&self, line: usize) -> Option<Position> {
        self.order.get(line.checked_sub(self.first_line)?).copied()
    }

    /// The member that a warning of deprecation is about.
    pub fn marked(message: &str) -> Option<Id> {
        message.rsplit_once(MARK)?.1.parse().ok()
    }
}

/// A unit's tokens from a position on, with those of its live children in their places.
fn positions(program: &Program, live: &Live, (id, start): Position) -> Vec<Position> {
    let mut order = Vec::new();
    for (at, token) in program.units[id].tokens.iter().enumerate().skip(start) {
        match *token {
            Token::Child(child) if live[child] => order.extend(positions(program, live, (child, 0))),
            Token::Child(_) => {}
            _ => order.push((id, at)),
        }
    }
    order
}

/// Opens our module, and gives the items in it the paths that the solution knows.
fn public_paths(job: &Job, name_of: &dyn Fn(Id) -> String) -> String {
    let public = public_module(job, name_of, "pbds", &mut vec![job.exports.root]);
    format!(
        "{}\n#[allow(warnings,unused,nonstandard_style,unsafe_code,missing_docs)]mod {MODULE}{{{public}",
        job.link.glue
    )
}

/// The last module of `path`, with those inside it.
fn public_module(job: &Job, name_of: &dyn Fn(Id) -> String, name: &str, path: &mut Vec<usize>) -> String {
    let mut text = format!("pub mod {name}{{");
    for (name, export) in &job.exports.modules[&path[path.len() - 1]] {
        let source = match export {
            Export::Module(inner) if path.contains(inner) => continue,
            Export::Module(inner) => {
                path.push(*inner);
                text += &public_module(job, name_of, name, path);
                path.pop();
                continue;
            }
            Export::Item(id, variant) => {
                [&[format!("crate::{MODULE}"), name_of(*id)], &variant[..]].concat().join("::")
            }
            Export::Std(path) => path.clone(),
        };
        _ = write!(text, "pub use {source} as {name};");
    }
    text + "}"
}
