//! The large, faithful form: each item that can call a method has a module of its own, with just the traits in
//! scope that it had in the library. So every call means what it meant there, under the library's own names.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::names::long_name;
use super::{Position, Word, positions, public_paths};
use crate::job::Job;
use crate::program::{Id, Kind, Token, Unit};
use crate::prune::Live;
use crate::solution::MODULE;

/// The libraries are `no_std`, so std's prelude would bring traits that they do not expect.
const PRELUDE: &str = "#![no_implicit_prelude]use ::std::{self,boxed::Box,string::String,vec::Vec};use ::core::prelude::rust_2024::*;";

/// The start of the module, and a word for each token.
pub fn write(job: &Job, live: &Live) -> (String, Vec<Word>) {
    let program = &job.program;
    let (mut words, mut globs) = (Vec::new(), BTreeSet::new());
    for id in (0..live.len()).filter(|&id| live[id] && program.units[id].parent.is_none()) {
        let positions = positions(program, live, (id, 0));
        let mut item: Vec<Word> =
            positions.iter().map(|&position| (position, spell(job, position))).collect();
        let units: BTreeSet<Id> = positions.iter().map(|&(unit, _)| unit).collect();
        let scopes = || {
            units.iter().flat_map(|&unit| &program.units[unit].scopes).map(|&scope| &program.scopes[scope])
        };
        let traits = scopes().flat_map(|scope| &scope.traits).filter(|&&other| live[other] && other != id);
        let imports: BTreeSet<String> = traits
            .map(|&other| path(job, other))
            .chain(scopes().flat_map(|scope| scope.imports.iter().cloned()))
            .collect();
        // Types stay outside, where every module sees their fields.
        if matches!(program.units[id].kind, Kind::Type | Kind::Alias) {
            globs.extend(imports.into_iter().filter(|path| path.ends_with('*')));
        } else if let [(_, first), .., (_, last)] = &mut item[..] {
            *first = format!("mod m{id}{{{PRELUDE}{}{first}", anonymous(&imports));
            last.push('}');
            if program.units[id].as_impl().is_none() {
                _ = write!(last, "pub use m{id}::{};", long_name(program, id));
            }
        }
        words.extend(item);
    }
    (public_paths(job, &|id| long_name(program, id)) + &anonymous(&globs), words)
}

fn anonymous(imports: &BTreeSet<String>) -> String {
    imports
        .iter()
        .map(|path| format!("use {path}{};", if path.ends_with('*') { "" } else { " as _" }))
        .collect()
}

fn path(job: &Job, id: Id) -> String {
    format!("crate::{MODULE}::{}", long_name(&job.program, id))
}

fn spell(job: &Job, (id, at): Position) -> String {
    let unit = &job.program.units[id];
    match &unit.tokens[at] {
        Token::Item(item) if *item == id => long_name(&job.program, id),
        Token::Item(item) => path(job, *item),
        Token::Macro(name) => format!("std::{name}"),
        Token::Plain(keyword) if lacks_pub(job, unit, at) => format!("pub {keyword}"),
        Token::Plain(text) | Token::Std(text) | Token::Member(text) | Token::Field(text) => text.clone(),
        Token::OwnName => unit.name.clone(),
        Token::Pub => "pub".to_owned(),
        Token::Child(_) => String::new(),
    }
}

/// Whether the token starts a private inherent member, which other modules have to see here.
fn lacks_pub(job: &Job, unit: &Unit, at: usize) -> bool {
    let is_start = |token: &Token| match token {
        Token::Plain(word) => matches!(word.as_str(), "const" | "fn" | "unsafe"),
        other => *other == Token::Pub,
    };
    let header = unit.parent.and_then(|parent| job.program.units[parent].as_impl());
    header.is_some_and(|header| header.of.is_none()) && unit.tokens.iter().position(is_start) == Some(at)
}
