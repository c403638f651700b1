//! Taking back the `impl`s that never run, but that a bound asks for.

use std::collections::{BTreeSet, HashSet};

use super::Live;
use crate::output::long_name;
use crate::program::{Id, Program, Trait};
use crate::toolchain::Diagnostic;

/// An `impl` that was left out, though its trait and types are in.
struct Candidate {
    id: Id,
    /// As the compiler spells it.
    of: String,
    outermost: Option<Id>,
}

/// Those of the `impl`s in `traced` and not in `live` that the errors speak of.
pub fn restore(program: &Program, traced: &Live, live: &Live, errors: &[Diagnostic]) -> BTreeSet<Id> {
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
    let mut left: Vec<&Candidate> =
        errors.iter().flat_map(|error| likeliest(program, &candidates, error)).collect();
    let mut restored = BTreeSet::new();
    while let Some(next) = left.pop() {
        if restored.insert(next.id) {
            left.extend(candidates.iter().filter(|other| implies(program, next, other)));
        }
    }
    restored
}

/// Trait and type both in the error's headline is best, then both anywhere in it, then either alone.
fn likeliest<'a>(program: &Program, candidates: &'a [Candidate], error: &Diagnostic) -> Vec<&'a Candidate> {
    let headline = format!("{} {}", error.message, error.label);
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
    candidates.iter().filter(|candidate| score(candidate) == best).collect()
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
