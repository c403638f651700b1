//! Taking back the `impl`s that never run, but that a bound asks for.

use std::collections::HashSet;

use super::Live;
use crate::output::long_name;
use crate::program::{Id, Program, Trait};
use crate::toolchain::Diagnostic;

/// Those of the `impl`s in `traced` and not in `live` that the errors speak of.
pub fn restore(program: &Program, traced: &Live, live: &Live, errors: &[Diagnostic]) -> Vec<Id> {
    let mut restored = Vec::new();
    for error in errors {
        let words = |text: &'_ str| {
            text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                .map(str::to_owned)
                .collect::<HashSet<_>>()
        };
        let (headline, whole) =
            (words(&format!("{} {}", error.message, error.label)), words(&error.rendered));
        let mut best: (u8, Vec<Id>) = (1, Vec::new());
        for (id, unit) in program.units.iter().enumerate().filter(|&(id, _)| traced[id] && !live[id]) {
            let Some(header) = unit.as_impl() else { continue };
            let types = program.types_of(header);
            let of = match &header.of {
                Some(Trait::Ours(of)) if live[*of] => long_name(program, *of),
                Some(Trait::Std(of)) => of.clone(),
                _ => continue,
            };
            if !types.iter().all(|&ty| live[ty]) {
                continue;
            }
            let weight = |word: &String| u8::from(headline.contains(word)) + u8::from(whole.contains(word));
            let of_trait = unit
                .children()
                .map(|member| weight(&program.units[member].name) / 2)
                .fold(weight(&of), u8::max);
            let of_type = types.first().map_or(of_trait.min(1), |&ty| weight(&long_name(program, ty)));
            // Both in the headline is best, then both anywhere, then either alone.
            let score = 2 * of_trait * of_type + of_trait + of_type;
            if score > best.0 {
                best = (score, Vec::new());
            }
            if score == best.0 {
                best.1.push(id);
            }
        }
        restored.extend(best.1);
    }
    restored
}
