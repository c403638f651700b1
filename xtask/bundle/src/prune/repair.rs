//! Taking back the `impl`s that never run, but that code which is in asks for. A wrong guess only costs bytes.

use std::collections::{BTreeSet, HashSet};

use super::Live;
use crate::output::{Listing, long_name};
use crate::program::{Id, Kind, Program, Token, Trait};
use crate::toolchain::Diagnostic;

/// How the compiler speaks of traits without naming them.
const PARAPHRASES: [(&str, &str); 4] = [
    (" index", "Index IndexMut "),
    ("dereference", "Deref DerefMut "),
    ("as mutable", "DerefMut IndexMut "),
    ("not an iterator", "Iterator IntoIterator "),
];

/// An `impl` that was left out.
struct Candidate {
    id: Id,
    /// As the compiler spells it.
    of: String,
    outermost: Option<Id>,
    /// Whether its trait and types are in.
    applies: bool,
}

/// Those of the `impl`s in `traced` and not in `live` that the errors speak of, and those that these will need.
pub fn restore(
    program: &Program,
    traced: &Live,
    live: &Live,
    listing: &Listing,
    errors: &[Diagnostic],
) -> BTreeSet<Id> {
    let candidates = (0..live.len()).filter(|&id| traced[id] && !live[id]).filter_map(|id| {
        let header = program.units[id].as_impl()?;
        let (of, has_trait) = match header.of.as_ref()? {
            Trait::Ours(of) => (long_name(program, *of), live[*of]),
            Trait::Std(of) => (of.clone(), true),
        };
        let types = program.types_of(header);
        Some(Candidate {
            id,
            of,
            outermost: types.first().copied(),
            applies: has_trait && types.iter().all(|&ty| live[ty]),
        })
    });
    let candidates: Vec<Candidate> = candidates.collect();
    let applying: Vec<&Candidate> = candidates.iter().filter(|candidate| candidate.applies).collect();
    let (mut likely, mut possible): (Vec<&Candidate>, Vec<&Candidate>) = Default::default();
    for error in errors {
        let (is_sure, mut named) = named_by(program, &applying, error);
        match listing.token_at(error.line) {
            _ if is_sure => likely.extend(named),
            None => possible.extend(named),
            Some((unit, _)) => {
                // Without its `impl`, a call can fall through to another type's method, of which the error speaks.
                let is_called = |member: Id| {
                    program.units[unit].tokens.contains(&Token::Member(program.units[member].name.clone()))
                };
                named.extend(
                    applying.iter().filter(|candidate| program.units[candidate.id].children().any(is_called)),
                );
                let near = near(program, [unit].into_iter().chain(program.units[unit].parent));
                likely.extend(
                    named.iter().filter(|candidate| candidate.outermost.is_some_and(|ty| near.contains(&ty))),
                );
                possible.extend(named);
            }
        }
    }
    let (mut left, mut restored) = (if likely.is_empty() { possible } else { likely }, BTreeSet::new());
    while let Some(next) = left.pop() {
        if restored.insert(next.id) {
            let near = near(program, program.units[next.id].children().chain(next.outermost));
            let is_near = |other: &Candidate| other.outermost.is_some_and(|ty| near.contains(&ty));
            left.extend(candidates.iter().filter(|other| implies(program, next, other) && is_near(other)));
        }
    }
    restored
}

/// Trait and type both in the error's headline is best, then both anywhere in it, then either alone, which is not sure.
fn named_by<'a>(
    program: &Program,
    candidates: &[&'a Candidate],
    error: &Diagnostic,
) -> (bool, Vec<&'a Candidate>) {
    let meant = PARAPHRASES.iter().filter(|(phrase, _)| error.message.contains(phrase));
    let meant: String = meant.map(|&(_, traits)| traits).collect();
    let headline = format!("{} {} {meant}", error.message, error.label);
    let (headline, whole) = (words(&headline), words(&error.rendered));
    let weight = |word: &str| u8::from(headline.contains(word)) + u8::from(whole.contains(word));
    let score = |candidate: &Candidate| {
        let members =
            program.units[candidate.id].children().map(|member| weight(&program.units[member].name) / 2);
        let of_trait = members.fold(weight(&candidate.of), u8::max);
        let of_type = candidate.outermost.map_or(of_trait.min(1), |ty| weight(&long_name(program, ty)));
        2 * of_trait * of_type + of_trait + of_type
    };
    let best = candidates.iter().map(|candidate| score(candidate)).fold(1, u8::max);
    (best > 2, candidates.iter().copied().filter(|candidate| score(candidate) == best).collect())
}

fn words(text: &str) -> HashSet<&str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect()
}

/// The items that the units name, and the types in those: in their fields, signatures and definitions.
fn near(program: &Program, units: impl Iterator<Item = Id>) -> HashSet<Id> {
    let named: Vec<Id> = units.flat_map(|unit| program.units[unit].items()).collect();
    let inner = named.iter().flat_map(|&item| program.units[item].items());
    inner
        .filter(|&item| matches!(program.units[item].kind, Kind::Type))
        .chain(named.iter().copied())
        .collect()
}

/// What the next round's errors would ask of a type nearby: a supertrait, or the same trait of a field.
fn implies(program: &Program, restored: &Candidate, other: &Candidate) -> bool {
    let is_same_type = restored.outermost == other.outermost;
    match (restored.of.as_str(), other.of.as_str()) {
        ("Eq" | "PartialOrd", "PartialEq")
        | ("Ord", "Eq" | "PartialOrd")
        | ("Error", "Debug" | "Display") => is_same_type,
        ("IntoIterator", "Iterator") => true,
        (of, other_of) => {
            let is_derived = program.units[restored.id].parent.is_some();
            of == other_of
                && !is_same_type
                && (is_derived || matches!(of, "Clone" | "DoubleEndedIterator" | "Iterator"))
        }
    }
}
