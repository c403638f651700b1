//! The public paths of pbds that a solution may use.
//!
//! They are read from its tokens, so that paths inside its macros count too.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenTree};

use super::Solution;
use crate::library::{Library, Meaning, ModuleId};
use crate::program::{Id, Kind};
use crate::syntax::{is_punct, is_separator, is_word, trees};

/// The used part of each public module.
pub struct Exports {
    pub root: ModuleId,
    pub modules: BTreeMap<ModuleId, BTreeMap<String, Export>>,
    /// Whether the solution takes the top module whole, by a glob or under a name.
    pub takes_root: bool,
}

pub enum Export {
    Module(ModuleId),
    /// An item, or a variant of it.
    Item(Id, Vec<String>),
    Std(String),
}

impl Exports {
    pub fn of(solution: &Solution, library: &mut Library, root: ModuleId) -> Self {
        let exports = Self { root, modules: BTreeMap::from([(root, BTreeMap::new())]), takes_root: false };
        let mut search =
            Search { solution, library, exports, handles: BTreeSet::from([("pbds".to_owned(), root)]) };
        let mut followed = BTreeSet::new();
        while let Some((name, module)) = search.handles.difference(&followed).next().cloned() {
            for list in &solution.lists {
                for at in (0..list.len()).filter(|&at| is_word(list.get(at), &name)) {
                    if !is_word(list.get(at.wrapping_sub(3)), "std") {
                        search.after_module(module, &list[at + 1..]);
                    }
                }
            }
            followed.insert((name, module));
        }
        search.exports
    }

    pub fn items(&self) -> impl Iterator<Item = Id> {
        let all = self.modules.values().flat_map(BTreeMap::values);
        all.filter_map(|export| if let Export::Item(id, _) = export { Some(*id) } else { None })
    }
}

struct Search<'a> {
    solution: &'a Solution,
    library: &'a mut Library,
    exports: Exports,
    /// The names by which the solution may know a module.
    handles: BTreeSet<(String, ModuleId)>,
}

impl Search<'_> {
    fn after_module(&mut self, module: ModuleId, rest: &[TokenTree]) {
        if is_separator(rest, 0) {
            self.inside(module, &rest[2..]);
        } else if let [keyword, TokenTree::Ident(name), ..] = rest
            && is_word(Some(keyword), "as")
        {
            self.exports.takes_root |= module == self.exports.root;
            self.handles.insert((name.to_string(), module));
        }
    }

    /// Follows what comes after `module::`.
    fn inside(&mut self, module: ModuleId, path: &[TokenTree]) {
        match path {
            [TokenTree::Ident(name), rest @ ..] if name == "self" => {
                self.exports.takes_root |= module == self.exports.root;
                self.after_module(module, rest);
            }
            [TokenTree::Ident(name), rest @ ..] => match self.add(module, &name.to_string()) {
                Some(inner)
                    if rest.is_empty() || is_punct(rest.first(), ';') || is_word(rest.first(), "as") =>
                {
                    self.handles.insert((name.to_string(), inner));
                    self.after_module(inner, rest);
                }
                Some(inner) => {
                    if matches!(rest.get(2), Some(TokenTree::Group(list)) if trees(list.stream()).iter().any(|tree| is_word(Some(tree), "self")))
                    {
                        self.handles.insert((name.to_string(), inner));
                    }
                    self.after_module(inner, rest);
                }
                None => {}
            },
            [TokenTree::Group(list), ..] if list.delimiter() == Delimiter::Brace => {
                trees(list.stream())
                    .split(|tree| is_punct(Some(tree), ','))
                    .for_each(|part| self.inside(module, part));
            }
            // A glob, or a macro's variable.
            [TokenTree::Punct(_), ..] => self.everything(module),
            _ => {}
        }
    }

    /// Adds the names that the solution has anywhere, and the traits, whose methods need no name.
    fn everything(&mut self, module: ModuleId) {
        self.exports.takes_root |= module == self.exports.root;
        for name in self.library.names(module) {
            let is_trait = matches!(self.library.export(module, &name), Some(Meaning::Item(id, _))
                if matches!(self.library.program.units[id].kind, Kind::Trait));
            if (is_trait || self.solution.words.contains(&name))
                && let Some(inner) = self.add(module, &name)
            {
                self.handles.insert((name, inner));
            }
        }
    }

    /// Returns the module, if the name is one.
    fn add(&mut self, module: ModuleId, name: &str) -> Option<ModuleId> {
        let (export, inner) = match self.library.export(module, name)? {
            Meaning::Module(inner) => {
                self.exports.modules.entry(inner).or_default();
                (Export::Module(inner), Some(inner))
            }
            Meaning::Item(id, variant) => {
                self.library.want(id);
                (Export::Item(id, variant), None)
            }
            Meaning::Std(path) => (Export::Std(path.join("::")), None),
            Meaning::Macro(_) => return None,
        };
        self.exports.modules.entry(module).or_default().insert(name.to_owned(), export);
        inner
    }
}
