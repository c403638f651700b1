//! The small form: all items in one module, under short names, which also keep the traits' methods apart.

use std::collections::{BTreeSet, HashMap};

use super::names::Names;
use super::{Position, Word, positions, public_paths};
use crate::job::Job;
use crate::program::{Program, Token};
use crate::prune::{Facts, Live};

/// The start of the module, and a word for each token.
pub fn write(job: &Job, live: &Live, facts: &Facts) -> (String, Vec<Word>) {
    let program = &job.program;
    let order = order(program, live);
    let names = Names::new(job, &order, facts);
    let units = program.units.iter().zip(live).filter(|(_, is_live)| **is_live);
    let scopes = units.flat_map(|(unit, _)| &unit.scopes).map(|&scope| &program.scopes[scope]);
    let in_scope: BTreeSet<&str> = scopes.flat_map(|scope| &scope.imports).map(String::as_str).collect();
    let opening = public_paths(job, &|id| names.item(id)) + &names.imports(&in_scope);
    (opening, order.into_iter().map(|position| (position, names.spell(job, position))).collect())
}

/// The tokens of the live units, in the order of the text. Inherent `impl`s with the same header become one.
fn order(program: &Program, live: &Live) -> Vec<Position> {
    let (mut items, mut headers): (Vec<Vec<Position>>, HashMap<&[Token], usize>) = Default::default();
    for (id, unit) in program.units.iter().enumerate().filter(|&(id, unit)| live[id] && unit.parent.is_none())
    {
        let is_inherent = unit.as_impl().is_some_and(|header| header.of.is_none());
        let body =
            unit.tokens.iter().position(|token| matches!(token, Token::Child(_))).filter(|_| is_inherent);
        let item =
            body.map_or(items.len(), |body| *headers.entry(&unit.tokens[..body]).or_insert(items.len()));
        if item == items.len() {
            items.push(Vec::new());
        }
        // The members go in the place of the earlier block's closing brace.
        let start = items[item].pop().and(body).unwrap_or(0);
        items[item].extend(positions(program, live, (id, start)));
    }
    items.concat()
}
