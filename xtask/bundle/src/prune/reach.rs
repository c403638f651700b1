//! Which units the solution leads to.

use std::collections::{HashMap, HashSet};

use super::{Facts, Live, Usage};
use crate::job::Job;
use crate::program::{Id, Impl, Kind, Program, Token, Trait};
use crate::syntax::is_capitalised;

/// Without `facts`, a member is in as soon as its name is used and its type is in.
pub fn reach(job: &Job, facts: Option<&Facts>) -> Live {
    let program = &job.program;
    let usage = facts.and_then(|facts| facts.solution.as_ref());
    let mut walk = Walk {
        job,
        facts,
        usage,
        live: vec![false; program.units.len()],
        names: HashSet::new(),
        traits_in_scope: HashSet::new(),
        idly_used: HashSet::new(),
        fewest_arguments: job.exports.items().map(|id| (id, 0)).collect(),
        namesakes: namesakes(program),
    };
    job.exports
        .items()
        .chain(usage.into_iter().flat_map(|usage| usage.members.iter().copied()))
        .for_each(|id| walk.keep(id));
    loop {
        let due: Vec<Id> = (0..program.units.len()).filter(|&id| !walk.live[id] && walk.is_due(id)).collect();
        if due.is_empty() {
            return walk.live;
        }
        due.into_iter().for_each(|id| walk.keep(id));
    }
}

struct Walk<'a> {
    job: &'a Job,
    facts: Option<&'a Facts>,
    usage: Option<&'a Usage>,
    live: Live,
    /// The members that are used, and known only by name.
    names: HashSet<&'a str>,
    traits_in_scope: HashSet<Id>,
    /// The traits whose members are used by a function that is in and never runs, such as a derived `clone`.
    idly_used: HashSet<Id>,
    fewest_arguments: HashMap<Id, usize>,
    namesakes: HashMap<(Id, &'a str), usize>,
}

impl Walk<'_> {
    /// Takes a unit in, with all that it refers to.
    fn keep(&mut self, first: Id) {
        let program = &self.job.program;
        let mut left = vec![first];
        while let Some(id) = left.pop() {
            if std::mem::replace(&mut self.live[id], true) {
                continue;
            }
            let unit = &program.units[id];
            let is_idle = self.usage.is_some_and(|usage| !usage.instantiated.contains(&id));
            left.extend(unit.items().chain(unit.parent));
            for (at, token) in unit.tokens.iter().enumerate() {
                let Token::Member(name) = token else { continue };
                match self.facts.map(|facts| facts.targets.get(&(id, at))) {
                    Some(Some(&target)) => {
                        left.push(target);
                        self.idly_used.extend(
                            program.units[target]
                                .parent
                                .filter(|_| is_idle && program.units[target].is_function()),
                        );
                    }
                    Some(None) if !is_capitalised(name) => {}
                    _ => _ = self.names.insert(name),
                }
            }
            for &(item, given) in &unit.applies {
                self.fewest_arguments
                    .entry(item)
                    .and_modify(|fewest| *fewest = given.min(*fewest))
                    .or_insert(given);
            }
            self.traits_in_scope.extend(unit.scopes.iter().flat_map(|&scope| &program.scopes[scope].traits));
        }
    }

    /// Whether a unit that nothing refers to is needed all the same.
    fn is_due(&self, id: Id) -> bool {
        let program = &self.job.program;
        let unit = &program.units[id];
        match (&unit.kind, unit.parent) {
            (Kind::Impl(header @ Impl { of: Some(of), .. }), _) => {
                let has_trait = !matches!(of, &Trait::Ours(id) if !self.live[id]);
                has_trait
                    && program.types_of(header).iter().all(|&id| self.live[id])
                    && self.is_needed(id, of)
            }
            (Kind::Default(position), Some(parent)) => {
                self.live[parent]
                    && self.fewest_arguments.get(&parent).is_some_and(|fewest| fewest <= position)
            }
            (Kind::Member { .. }, Some(parent)) => self.is_member_due(id, parent),
            _ => false,
        }
    }

    fn is_member_due(&self, id: Id, parent: Id) -> bool {
        let program = &self.job.program;
        let unit = &program.units[id];
        let is_used = self.names.contains(unit.name.as_str());
        let is_mentioned = self.job.solution.words.contains(&unit.name);
        match program.units[parent].as_impl() {
            // The solution may implement the trait, which the compiler does not report as a use.
            None if is_mentioned
                && (self.usage.is_none() || self.job.exports.items().any(|id| id == parent)) =>
            {
                self.live[parent] || (is_used && self.traits_in_scope.contains(&parent))
            }
            None => {
                is_used
                    && (self.live[parent] || (self.facts.is_none() && self.traits_in_scope.contains(&parent)))
            }
            Some(header @ Impl { of: None, .. }) => {
                let types = program.types_of(header);
                let Some(&outermost) = types.first() else { return false };
                // Of several members with one name, each serves the arguments that its header names.
                let needed = if self.namesakes[&(outermost, unit.name.as_str())] > 1 {
                    &types[..]
                } else {
                    &types[..1]
                };
                let is_called = is_mentioned && self.usage.is_none() && unit.tokens.contains(&Token::Pub);
                (is_used || is_called) && needed.iter().all(|&id| self.live[id])
            }
            Some(Impl { of: Some(Trait::Ours(_)), .. }) => {
                self.live[parent] && program.declaration(id).is_some_and(|declared| self.live[declared])
            }
            Some(Impl { of: Some(Trait::Std(of)), .. }) => {
                let is_idle =
                    unit.is_function() && self.usage.is_some_and(|usage| !usage.instantiated.contains(&id));
                self.live[parent] && !(is_idle && is_optional(of, &unit.name))
            }
        }
    }

    /// Whether an `impl` that applies must stay. One that never runs is left out until the compiler asks for it.
    fn is_needed(&self, id: Id, of: &Trait) -> bool {
        let Some(usage) = self.usage else { return true };
        let program = &self.job.program;
        let unit = &program.units[id];
        let mut parts = unit.children().chain([id]);
        usage.restored.contains(&id)
            || parts.any(|part| usage.instantiated.contains(&part))
            || match of {
                // A marker, or a choice of types, never runs. Nor does an extension of std's types that idle code calls.
                Trait::Ours(of) => {
                    let is_extension =
                        unit.as_impl().is_some_and(|header| program.types_of(header).is_empty());
                    !unit.children().any(|member| program.units[member].is_function())
                        || (is_extension && self.idly_used.contains(of))
                }
                Trait::Std(name) => match name.as_str() {
                    // Without these, a program could compile and do something else.
                    "Drop" | "Copy" => true,
                    "Clone" => self.is_copy(id),
                    // `#[default]` on a variant needs its derive.
                    "Default" => unit.parent.is_some_and(|ty| {
                        program.units[ty].tokens.contains(&Token::Plain("default".to_owned()))
                    }),
                    _ => false,
                },
            }
    }

    /// Whether the type of this `impl` is `Copy`.
    fn is_copy(&self, id: Id) -> bool {
        let units = &self.job.program.units;
        let subject = |id: Id| units[id].as_impl().and_then(|header| header.subjects.first());
        (0..units.len())
            .any(|other| units[other].std_trait() == Some("Copy") && subject(other) == subject(id))
    }
}

/// Whether std has a default for the method that gives the same result, however slowly.
fn is_optional(of: &str, method: &str) -> bool {
    matches!(of, "Clone" | "DoubleEndedIterator" | "Hasher" | "Iterator")
        && !matches!(method, "clone" | "finish" | "next" | "next_back" | "size_hint" | "write")
}

/// How many inherent members of each name each type has.
fn namesakes(program: &Program) -> HashMap<(Id, &str), usize> {
    let mut counts = HashMap::new();
    for unit in &program.units {
        if let Some(header @ Impl { of: None, .. }) = unit.as_impl()
            && let Some(&outermost) = program.types_of(header).first()
        {
            unit.children().for_each(|member| {
                *counts.entry((outermost, program.units[member].name.as_str())).or_default() += 1
            });
        }
    }
    counts
}
