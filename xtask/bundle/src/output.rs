//! Writing units as text.

mod credits;
mod names;
mod spacing;

use std::collections::BTreeSet;
use std::fmt::Write;

use names::Names;
pub use names::long_name;

use crate::Result;
use crate::job::Job;
use crate::program::{Id, Kind, Token};
use crate::prune::{Facts, Live};
use crate::solution::{Export, MODULE};

/// The note of a member's `#[deprecated]`, before its number.
const MARK: &str = "pbds member ";

/// A token, by its unit and its position there.
type Position = (Id, usize);

/// The finished file. Names are shortened as far as `facts` show that to be safe, and not at all without them.
pub fn bundle(job: &Job, live: &Live, facts: Option<&Facts>) -> Result<Bundle> {
    let order = order(job, live);
    let names = facts.map_or_else(Names::default, |facts| Names::short(job, &order, facts));
    let mut words: Vec<String> = order.iter().map(|&position| names.spell(job, position)).collect();
    words.retain(|word| !word.is_empty());
    let library = format!("{}{}}}\n", opening(job, live, &names), spacing::join(&words));
    let credits = credits::credits(job, live)?;
    let file = |solution: &str| format!("{solution}\n{credits}{library}");
    Ok(Bundle { text: file(&job.link.solution), checkable: file(checkable(job)) })
}

pub struct Bundle {
    pub text: String,
    /// The same, or with a stand-in for a solution that needs another crate.
    pub checkable: String,
}

/// The program with long names and one token a line, for the compiler to comment on.
pub struct Listing {
    pub text: String,
    first_line: usize,
    order: Vec<Position>,
}

impl Listing {
    pub fn new(job: &Job, live: &Live, marks_members: bool) -> Self {
        let (order, names) = (order(job, live), Names::default());
        let mut text = format!("{}{}\n", checkable(job), opening(job, live, &names));
        let first_line = text.lines().count() + 1;
        for &(id, at) in &order {
            let is_member = matches!(job.program.units[id].kind, Kind::Member { .. });
            if marks_members && at == 0 && is_member && job.program.declaration(id) == Some(id) {
                _ = write!(text, "#[deprecated = \"{MARK}{id}\"] ");
            }
            _ = writeln!(text, "{}", names.spell(job, (id, at)));
        }
        Self { text: text + "}\n", first_line, order }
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

fn checkable(job: &Job) -> &str {
    if job.is_checkable { &job.link.solution } else { "fn main() {}\n" }
}

/// The tokens of the live units, in the order of the text.
fn order(job: &Job, live: &Live) -> Vec<Position> {
    fn add(job: &Job, live: &Live, id: Id, order: &mut Vec<Position>) {
        for (at, token) in job.program.units[id].tokens.iter().enumerate() {
            match *token {
                Token::Child(child) if live[child] => add(job, live, child, order),
                Token::Child(_) => {}
                _ => order.push((id, at)),
            }
        }
    }
    let mut order = Vec::new();
    let top = (0..live.len()).filter(|&id| live[id] && job.program.units[id].parent.is_none());
    top.for_each(|id| add(job, live, id, &mut order));
    order
}

/// The start of our module: the public paths, and the imports from std.
fn opening(job: &Job, live: &Live, names: &Names) -> String {
    let units = job.program.units.iter().zip(live).filter(|(_, is_live)| **is_live);
    let scopes = units.flat_map(|(unit, _)| &unit.scopes).map(|&scope| &job.program.scopes[scope]);
    let in_scope: BTreeSet<&str> = scopes.flat_map(|scope| &scope.imports).map(String::as_str).collect();
    let (glue, imports) = (&job.link.glue, names.imports(&in_scope));
    let public = public_module(job, names, "pbds", &mut vec![job.exports.root]);
    format!(
        "{glue}\n#[allow(warnings,unused,nonstandard_style,unsafe_code,missing_docs)]mod {MODULE}{{{public}{imports}"
    )
}

/// The last module of `path`, with those inside it.
fn public_module(job: &Job, names: &Names, name: &str, path: &mut Vec<usize>) -> String {
    let mut text = format!("pub mod {name}{{");
    for (name, export) in &job.exports.modules[&path[path.len() - 1]] {
        let source = match export {
            Export::Module(inner) if path.contains(inner) => continue,
            Export::Module(inner) => {
                path.push(*inner);
                text += &public_module(job, names, name, path);
                path.pop();
                continue;
            }
            Export::Item(id, variant) => {
                [&[format!("crate::{MODULE}"), names.item(&job.program, *id)], &variant[..]]
                    .concat()
                    .join("::")
            }
            Export::Std(path) => path.clone(),
        };
        _ = write!(text, "pub use {source} as {name};");
    }
    text + "}"
}
