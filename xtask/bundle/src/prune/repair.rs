//! Taking back the `impl`s that never run, but that a bound asks for.

use std::collections::{BTreeSet, HashSet};

use super::Live;
use crate::output::{Listing, long_name};
use crate::program::{Id, Program, Token, Trait};
use crate::toolchain::Diagnostic;

/// How the compiler speaks of traits without naming them.
const PARAPHRASES: [(&str, &str); 3] = [
    (" index", "Index IndexMut "),
    ("dereference", "Deref DerefMut "),
    ("not an iterator", "Iterator IntoIterator "),
];

/// An `impl` that was left out, though its trait and types are in.
struct Candidate {
    id: Id,
    /// As the compiler spells it.
    of: String,
    outermost: Option<Id>,
}

/// Those of the `impl`s in `traced` and not in `live` that the errors speak of.
pub fn restore(
    program: &Program,
    traced: &Live,
    live: &Live,
    listing: &Listing,
    errors: &[Diagnostic],
) -> BTreeSet<Id> {
    let candidates = (0..live.len()).filter(|&id| traced[id] && !live[id]).filter_map(|id| {
        let header = program.units[id].as_impl()?;
        let of = match header.of.as_ref()? {
            Trait::Ours(of) => live[*of].then(|| long_name(program, *of))?,
            Trait::Std(of) => of.clone(),
        };
        let types = program.types_of(header);
        types.iter().all(|&ty| live[ty]).then(|| Candidate { id, of, outermost: types.first().copied() })
    });
    let candidates: Vec<Candidate> = candidates.collect();
    let mut left: Vec<&Candidate> = Vec::new();
    for error in errors {
        let (is_sure, named) = likeliest(program, &candidates, error);
        let place = listing.token_at(error.line).filter(|_| !is_sure);
        let called = place.map(|(unit, _)| called_in(program, &candidates, unit)).unwrap_or_default();
        left.extend(if called.is_empty() { named } else { called });
    }
    let mut restored = BTreeSet::new();
    while let Some(next) = left.pop() {
        if restored.insert(next.id) {
            left.extend(candidates.iter().filter(|other| implies(program, next, other)));
        }
    }
    restored
}

/// Trait and type both in the error's headline is best, then both anywhere in it, then either alone, which is not sure.
fn likeliest<'a>(
    program: &Program,
    candidates: &'a [Candidate],
    error: &Diagnostic,
) -> (bool, Vec<&'a Candidate>) {
    let meant = PARAPHRASES.iter().filter(|(phrase, _)| error.message.contains(phrase));
    let headline =
        format!("{} {} {}", error.message, error.label, meant.map(|&(_, traits)| traits).collect::<String>());
    let (headline, whole) = (words(&headline), words(&error.rendered));
    let weight = |word: &str| u8::from(headline.contains(word)) + u8::from(whole.contains(word));
    let score = |candidate: &Candidate| {
        let members =
            program.units[candidate.id].children().map(|member| weight(&program.units[member].name) / 2);
        let of_trait = members.fold(weight(&candidate.of), u8::max);
        let of_type = candidate.outermost.map_or(of_trait.min(1), |ty| weight(&long_name(program, ty)));
        2 * of_trait * of_type + of_trait + of_type
    };
    let best = candidates.iter().map(score).fold(1, u8::max);
    (best > 2, candidates.iter().filter(|candidate| score(candidate) == best).collect())
}

/// Those with a method that the unit calls, if possible of a type near it. Without its `impl`, a call can
/// fall through to another type's method, and the error then speaks of that type.
fn called_in<'a>(program: &Program, candidates: &'a [Candidate], unit: Id) -> Vec<&'a Candidate> {
    let unit = &program.units[unit];
    let near: HashSet<Id> = unit.items().flat_map(|item| program.units[item].items()).collect();
    let is_called = |member: Id| unit.tokens.contains(&Token::Member(program.units[member].name.clone()));
    let called = candidates.iter().filter(|candidate| program.units[candidate.id].children().any(is_called));
    let (named, others): (Vec<_>, _) =
        called.partition(|candidate| candidate.outermost.is_some_and(|ty| near.contains(&ty)));
    if named.is_empty() { others } else { named }
}

fn words(text: &str) -> HashSet<&str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect()
}

/// What the next round's errors would ask for: a supertrait, or a derived trait on the fields' types.
fn implies(program: &Program, restored: &Candidate, other: &Candidate) -> bool {
    let is_supertrait = matches!(
        (restored.of.as_str(), other.of.as_str()),
        ("Eq" | "PartialOrd", "PartialEq") | ("Ord", "Eq" | "PartialOrd") | ("Error", "Debug" | "Display")
    );
    let mut in_fields =
        program.units[restored.id].parent.into_iter().flat_map(|ty| program.units[ty].items());
    (is_supertrait && restored.outermost == other.outermost)
        || (restored.of == other.of && in_fields.any(|ty| Some(ty) == other.outermost))
}
