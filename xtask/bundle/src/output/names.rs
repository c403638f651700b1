//! The name that each thing has in the text. The most frequent get the shortest.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Position;
use crate::job::Job;
use crate::program::{Id, Kind, Program, Token, is_format_trait};
use crate::prune::Facts;
use crate::syntax::is_capitalised;

pub struct Names<'a> {
    facts: &'a Facts,
    /// Items, and paths in std: all that is named at the top of our module.
    top: BTreeMap<Top<'a>, String>,
    members: BTreeMap<&'a str, String>,
    fields: BTreeMap<&'a str, String>,
    /// The members that keep their names.
    kept: HashSet<Id>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Top<'a> {
    Item(Id),
    Std(&'a str),
}

/// Unlike an item's own name, it is unique across the modules.
pub fn long_name(program: &Program, id: Id) -> String {
    format!("{}_{id}", program.units[id].name.trim_start_matches("r#"))
}

impl<'a> Names<'a> {
    pub fn new(job: &'a Job, order: &[Position], facts: &'a Facts) -> Self {
        let units = &job.program.units;
        let (top, members, fields) = Default::default();
        let mut names = Self { facts, top, members, fields, kept: kept_members(job, order, facts) };
        // A derived `Debug` prints the names of the type and its fields.
        let is_shown = |id: &Id| {
            units[*id].std_trait() == Some("Debug")
                && facts.solution.as_ref().is_none_or(|usage| usage.instantiated.contains(id))
        };
        let shown: BTreeSet<Id> =
            order.iter().map(|&(id, _)| id).filter(is_shown).filter_map(|id| units[id].parent).collect();
        // Ranges have the only fields in std that containers touch.
        let mut kept_fields: HashSet<&str> =
            job.solution.words.iter().map(String::as_str).chain(["start", "end"]).collect();
        let (mut top, mut members, mut fields, mut taken) =
            (Vec::new(), Vec::new(), Vec::new(), HashSet::new());
        for &(id, at) in order {
            match (&units[id].tokens[at], names.member(&job.program, (id, at))) {
                (_, Some(name)) => members.push(name),
                (Token::Item(item), _) => top.push(Top::Item(*item)),
                (Token::Std(path), _) => {
                    top.push(Top::Std(path));
                    taken.insert(path.clone());
                }
                (Token::Field(name), _) if shown.contains(&id) => _ = kept_fields.insert(name),
                (Token::Field(name), _) => fields.push(name.as_str()),
                (Token::Plain(word), _) => _ = taken.insert(word.clone()),
                _ => {}
            }
        }
        let is_asked = |id: &Id| {
            matches!(units[*id].kind, Kind::Type)
                && job.solution.words.iter().any(|word| word.starts_with("type_name"))
        };
        for id in shown
            .iter()
            .copied()
            .chain(order.iter().filter(|&&(_, at)| at == 0).map(|&(id, _)| id).filter(is_asked))
        {
            if taken.insert(units[id].name.clone()) {
                names.top.insert(Top::Item(id), units[id].name.clone());
            }
        }
        let mut unused = short_names(false).filter(|name| !taken.contains(name));
        for (thing, count) in by_frequency(top) {
            let is_worth_it = match thing {
                Top::Item(_) => !names.top.contains_key(&thing),
                Top::Std(path) if is_format_trait(path) => false,
                Top::Std(path) => count * path.len().saturating_sub(2) > path.len() + " as Ab,".len(),
            };
            names.top.extend(is_worth_it.then(|| unused.next().map(|name| (thing, name))).flatten());
        }
        let in_use: HashSet<&str> =
            units.iter().map(|unit| unit.name.as_str()).chain(kept_fields.iter().copied()).collect();
        let fresh = || short_names(true).filter(|name| !in_use.contains(name.as_str()));
        fields.retain(|name| !kept_fields.contains(name));
        names.members = by_frequency(members).map(|(name, _)| name).zip(fresh()).collect();
        names.fields = by_frequency(fields).map(|(name, _)| name).zip(fresh()).collect();
        names
    }

    /// The token's text, which is empty for a needless `pub`.
    pub fn spell(&self, job: &Job, (id, at): Position) -> String {
        let unit = &job.program.units[id];
        if let Some(short) = self.member(&job.program, (id, at)).and_then(|name| self.members.get(name)) {
            return short.clone();
        }
        match &unit.tokens[at] {
            Token::Item(item) => self.item(*item),
            Token::Std(path) => self.top.get(&Top::Std(path)).unwrap_or(path).clone(),
            Token::Macro(name) if job.solution.macros.contains(name) => format!("std::{name}"),
            Token::Field(name) => self.fields.get(name.as_str()).unwrap_or(name).clone(),
            Token::Plain(text) | Token::Macro(text) | Token::Member(text) => text.clone(),
            Token::OwnName => unit.name.clone(),
            Token::Pub if self.needs_pub(job, (id, at)) => "pub".to_owned(),
            Token::Pub | Token::Child(_) => String::new(),
        }
    }

    pub fn item(&self, id: Id) -> String {
        self.top[&Top::Item(id)].clone()
    }

    /// The `use` that gives std's items their short names, and brings the others of `in_scope` into scope.
    pub fn imports(&self, in_scope: &BTreeSet<&str>) -> String {
        let named = self.top.iter().filter_map(|(thing, name)| {
            if let Top::Std(path) = thing { Some((*path, name.as_str())) } else { None }
        });
        let imports: BTreeMap<&str, &str> = in_scope
            .iter()
            .filter(|path| !is_format_trait(path))
            .map(|&path| (path, "_"))
            .chain(named)
            .collect();
        let imports = imports.into_iter().map(|(path, name)| {
            if path.ends_with('*') { path.to_owned() } else { format!("{path} as {name}") }
        });
        let imports: Vec<String> = imports.collect();
        format!("use{{{}}};", nested(&imports.iter().map(String::as_str).collect::<Vec<_>>()))
    }

    /// The name of the member that the token means, if that is ours to rename.
    fn member(&self, program: &'a Program, (id, at): Position) -> Option<&'a str> {
        let member = match program.units[id].tokens[at] {
            Token::Member(_) => *self.facts.targets.get(&(id, at))?,
            Token::OwnName => program.declaration(id)?,
            _ => return None,
        };
        (!self.kept.contains(&member)).then_some(&program.units[member].name)
    }

    /// Inside one module, only what the solution touches needs it. That may be any type or trait.
    fn needs_pub(&self, job: &Job, (id, at): Position) -> bool {
        let unit = &job.program.units[id];
        match (&unit.kind, unit.tokens.get(at + 1)) {
            (Kind::Type, Some(Token::Field(name))) => job.solution.words.contains(name),
            (Kind::Member { .. }, _) => self.kept.contains(&id),
            (Kind::Alias | Kind::Value, _) => job.exports.items().any(|export| export == id),
            _ => true,
        }
    }
}

/// Those that the solution sees, and those with a use that the compiler may not have reported.
fn kept_members(job: &Job, order: &[Position], facts: &Facts) -> HashSet<Id> {
    let units = &job.program.units;
    let (mut kept, mut unreported) = (HashSet::new(), HashSet::new());
    for &(id, at) in order.iter().filter(|position| !facts.targets.contains_key(position)) {
        match &units[id].tokens[at] {
            Token::Member(name) if is_capitalised(name) => _ = unreported.insert(name),
            // The compiler is silent on a call of a deprecated function from itself.
            Token::Member(name) if *name == units[id].name => _ = kept.insert(id),
            _ => {}
        }
    }
    let exported: HashSet<Id> = job.exports.items().collect();
    kept.extend((0..units.len()).filter(|&id| {
        let is_mentioned = job.solution.words.contains(&units[id].name);
        let is_seen = facts.solution.as_ref().map_or(is_mentioned, |usage| {
            usage.members.contains(&id)
                || (is_mentioned && units[id].parent.is_some_and(|parent| exported.contains(&parent)))
        });
        is_seen || unreported.contains(&units[id].name)
    }));
    kept
}

/// Each distinct thing and its count, the most frequent first.
fn by_frequency<T: Ord>(things: Vec<T>) -> impl Iterator<Item = (T, usize)> {
    let mut counts = BTreeMap::new();
    things.into_iter().for_each(|thing| *counts.entry(thing).or_insert(0) += 1);
    let mut counts: Vec<(T, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts.into_iter()
}

/// The shortest first. A capital at the front keeps them from keywords, variables and std's methods.
pub fn short_names(with_small_letters: bool) -> impl Iterator<Item = String> {
    let capitals = || ('A'..='Z').map(String::from);
    let longer =
        |name: String| ('a'..='z').chain('A'..='Z').chain('0'..='9').map(move |last| format!("{name}{last}"));
    let small = ('a'..='z').filter(move |_| with_small_letters).map(String::from);
    small
        .chain(capitals())
        .chain(capitals().flat_map(longer))
        .chain(capitals().flat_map(longer).flat_map(longer))
}

/// Sorted paths as the inside of a `use`, with each shared front written once.
fn nested(paths: &[&str]) -> String {
    let front = |path: &'_ str| path.split_once("::").map(|(front, _)| front.to_owned());
    let groups = paths.chunk_by(|a, b| front(a).is_some() && front(a) == front(b)).map(|group| {
        match front(group[0]) {
            Some(front) if group.len() > 1 => {
                let rests: Vec<&str> = group.iter().map(|path| &path[front.len() + 2..]).collect();
                format!("{front}::{{{}}}", nested(&rests))
            }
            _ => group[0].to_owned(),
        }
    });
    groups.collect::<Vec<_>>().join(",")
}
