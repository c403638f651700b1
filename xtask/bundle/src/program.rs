//! The libraries as one flat list of units, each of which can be left out of the bundle.
//!
//! Modules, imports, macros and `cfg`s are gone by now. A token says what it refers to, so that the later steps can
//! follow references and choose names without parsing again.

use std::collections::BTreeSet;

/// A unit's place in [`Program::units`].
pub type Id = usize;

#[derive(Default)]
pub struct Program {
    pub units: Vec<Unit>,
    pub scopes: Vec<Scope>,
}

/// What one of the libraries' modules has in scope that a method call can use without naming it.
#[derive(Default)]
pub struct Scope {
    pub traits: BTreeSet<Id>,
    /// Paths in std: whatever may be a trait, and globs.
    pub imports: BTreeSet<String>,
}

pub struct Unit {
    pub name: String,
    pub kind: Kind,
    /// The unit among whose tokens this one stands.
    pub parent: Option<Id>,
    /// The crate that it comes from.
    pub origin: usize,
    /// The places in [`Program::scopes`] of the modules and blocks in which it uses members.
    pub scopes: BTreeSet<usize>,
    pub tokens: Vec<Token>,
    /// The generic items that it names, and how many arguments it gives each. The defaults supply the rest.
    pub applies: Vec<(Id, usize)>,
}

pub enum Kind {
    /// A struct, enum or union.
    Type,
    Alias,
    Trait,
    /// A function, constant or static.
    Value,
    /// An `impl` block, or one name in a `derive`.
    Impl(Impl),
    /// A function, type or constant of a trait or an `impl` block.
    Member {
        is_function: bool,
    },
    /// The default of the generic parameter at this position, lifetimes aside.
    Default(usize),
}

#[derive(Default)]
pub struct Impl {
    pub of: Option<Trait>,
    /// The libraries' types and aliases in `Self` and in the trait's arguments, the outermost first.
    pub subjects: Vec<Id>,
}

#[derive(Clone, PartialEq)]
pub enum Trait {
    Ours(Id),
    /// By the last segment of its path.
    Std(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Token {
    Plain(String),
    Item(Id),
    /// A path into std, or a name of the prelude.
    Std(String),
    /// The name of one of std's macros.
    Macro(String),
    /// A name that only types can resolve: a method, an associated item or a variant.
    Member(String),
    /// The name of the member that this unit defines.
    OwnName,
    Field(String),
    /// `pub`, on a member or on the field that follows.
    Pub,
    Child(Id),
}

/// These all have a method `fmt`, so they come into scope only around a call of it.
pub fn is_format_trait(path: &str) -> bool {
    let traits =
        ["Binary", "Debug", "Display", "LowerExp", "LowerHex", "Octal", "Pointer", "UpperExp", "UpperHex"];
    path.strip_prefix("std::fmt::").is_some_and(|name| traits.contains(&name))
}

impl Unit {
    pub fn new(name: impl Into<String>, kind: Kind, parent: Option<Id>, origin: usize) -> Self {
        Self {
            name: name.into(),
            kind,
            parent,
            origin,
            scopes: BTreeSet::new(),
            tokens: Vec::new(),
            applies: Vec::new(),
        }
    }

    pub fn as_impl(&self) -> Option<&Impl> {
        if let Kind::Impl(header) = &self.kind { Some(header) } else { None }
    }

    /// The name of the trait of std's that it implements.
    pub fn std_trait(&self) -> Option<&str> {
        if let Some(Trait::Std(name)) = &self.as_impl()?.of { Some(name) } else { None }
    }

    pub fn is_function(&self) -> bool {
        matches!(self.kind, Kind::Member { is_function: true })
    }

    pub fn children(&self) -> impl Iterator<Item = Id> {
        self.tokens.iter().filter_map(|token| if let Token::Child(id) = token { Some(*id) } else { None })
    }

    pub fn items(&self) -> impl Iterator<Item = Id> {
        self.tokens.iter().filter_map(|token| if let Token::Item(id) = token { Some(*id) } else { None })
    }
}

impl Program {
    pub fn add(&mut self, unit: Unit) -> Id {
        self.units.push(unit);
        self.units.len() - 1
    }

    /// The types without which an `impl` has nothing to apply to, the outermost first.
    pub fn types_of(&self, header: &Impl) -> Vec<Id> {
        let mut types = Vec::new();
        let mut left: Vec<Id> = header.subjects.iter().rev().copied().collect();
        while let Some(id) = left.pop() {
            let unit = &self.units[id];
            match unit.kind {
                Kind::Type => types.push(id),
                Kind::Alias => {
                    left.extend(unit.items().filter(|&item| item != id).collect::<Vec<_>>().iter().rev())
                }
                _ => {}
            }
        }
        types
    }

    /// The member that calls resolve to: for one in an `impl` of our trait, the trait's own. `None` if that is std's.
    pub fn declaration(&self, member: Id) -> Option<Id> {
        let unit = &self.units[member];
        match self.units[unit.parent?].as_impl().and_then(|header| header.of.as_ref()) {
            None => Some(member),
            Some(Trait::Std(_)) => None,
            Some(&Trait::Ours(id)) => {
                self.units[id].children().find(|&child| self.units[child].name == unit.name)
            }
        }
    }
}
