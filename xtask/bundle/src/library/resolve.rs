//! What a path means in a module.

use std::collections::BTreeSet;
use std::iter;

use super::{Binding, Library, Meaning, ModuleId, Namespace, Visibility};
use crate::program::{Kind, Scope};
use crate::syntax::is_capitalised;

/// Before a crate's name, it spells the `$crate` of that crate's macros.
pub const HOME: &str = "__crate_";

/// The look-ups under way. Imports may form circles, which lead nowhere.
type Trail = Vec<(ModuleId, String, Namespace)>;

/// Who looks into a module.
#[derive(Clone, Copy)]
enum Viewer {
    Library(ModuleId),
    Solution,
}

impl Library {
    /// `None` for the names of the prelude, and those that a glob brings from std.
    pub fn resolve(&mut self, module: ModuleId, path: &[String], namespace: Namespace) -> Option<Meaning> {
        self.follow(module, path, namespace, &mut Trail::new())
    }

    /// What a solution finds under this name in a module.
    pub fn export(&mut self, module: ModuleId, name: &str) -> Option<Meaning> {
        let mut find = |namespace| self.find(module, name, namespace, Viewer::Solution, &mut Trail::new());
        find(Namespace::Type).or_else(|| find(Namespace::Value))
    }

    /// Every name that a module may have.
    pub fn names(&mut self, module: ModuleId) -> BTreeSet<String> {
        let (mut modules, mut names) = (vec![module], BTreeSet::new());
        let mut next = 0;
        while let Some(&module) = modules.get(next) {
            names.extend(self.modules[module].names.keys().cloned());
            for (path, _) in self.modules[module].globs.clone() {
                match self.resolve(module, &path, Namespace::Type) {
                    Some(Meaning::Module(source)) if !modules.contains(&source) => modules.push(source),
                    _ => {}
                }
            }
            next += 1;
        }
        names
    }

    /// The module's place in the program's scopes.
    pub fn scope(&mut self, module: ModuleId) -> usize {
        if let Some(known) = self.modules[module].scope {
            return known;
        }
        let mut scope = Scope::default();
        for module in self.enclosing(module) {
            let mut paths: Vec<Vec<String>> = self.names(module).into_iter().map(|name| vec![name]).collect();
            for (binding, _) in self.modules[module].names.get("_").into_iter().flatten() {
                if let Binding::Imported(path) = binding {
                    paths.push(path.clone());
                }
            }
            for path in paths {
                match self.resolve(module, &path, Namespace::Type) {
                    Some(Meaning::Item(id, _)) if matches!(self.program.units[id].kind, Kind::Trait) => {
                        self.want(id);
                        scope.traits.insert(id);
                    }
                    Some(Meaning::Std(path))
                        if path.iter().position(|name| is_capitalised(name)) == Some(path.len() - 1) =>
                    {
                        scope.imports.insert(path.join("::"));
                    }
                    _ => {}
                }
            }
            for (path, _) in self.modules[module].globs.clone() {
                if let Some(Meaning::Std(path)) = self.resolve(module, &path, Namespace::Type) {
                    scope.imports.insert(path.join("::") + "::*");
                }
            }
        }
        self.program.scopes.push(scope);
        *self.modules[module].scope.insert(self.program.scopes.len() - 1)
    }

    /// A block, the blocks around it and their module; or just a module.
    fn enclosing(&self, module: ModuleId) -> Vec<ModuleId> {
        let outer = |&inner: &ModuleId| self.modules[inner].parent.filter(|_| self.modules[inner].is_block);
        iter::successors(Some(module), outer).collect()
    }

    fn follow(
        &mut self,
        module: ModuleId,
        path: &[String],
        namespace: Namespace,
        trail: &mut Trail,
    ) -> Option<Meaning> {
        let namespace_before = |rest: &[String]| if rest.is_empty() { namespace } else { Namespace::Type };
        let (mut meaning, mut rest) = match path {
            [] => return None,
            [colons, name, rest @ ..] if colons.is_empty() => (self.external(module, name, trail)?, rest),
            [name, rest @ ..] => (self.start(module, name, namespace_before(rest), trail)?, rest),
        };
        while let [name, after @ ..] = rest {
            match &mut meaning {
                Meaning::Module(inner) if name == "super" => {
                    meaning = self.start(*inner, name, Namespace::Type, trail)?
                }
                Meaning::Module(inner) => {
                    meaning =
                        self.find(*inner, name, namespace_before(after), Viewer::Library(*inner), trail)?;
                }
                Meaning::Item(_, tail) | Meaning::Std(tail) => tail.push(name.clone()),
                Meaning::Macro(_) => return None,
            }
            rest = after;
        }
        Some(meaning)
    }

    /// The meaning of a path's first name.
    fn start(
        &mut self,
        module: ModuleId,
        name: &str,
        namespace: Namespace,
        trail: &mut Trail,
    ) -> Option<Meaning> {
        let enclosing = self.enclosing(module);
        let own = *enclosing.last()?;
        match name {
            "self" => Some(Meaning::Module(own)),
            "super" => self.enclosing(self.modules[own].parent?).pop().map(Meaning::Module),
            "crate" => Some(Meaning::Module(self.roots[&self.modules[module].origin])),
            _ if name.starts_with(HOME) => self.root(&name[HOME.len()..]).map(Meaning::Module),
            _ => (enclosing.into_iter())
                .find_map(|module| self.find(module, name, namespace, Viewer::Library(module), trail))
                .or_else(|| (namespace == Namespace::Type).then(|| self.external(module, name, trail))?),
        }
    }

    /// A crate, by the name that the module's own crate has for it.
    fn external(&mut self, module: ModuleId, name: &str, trail: &mut Trail) -> Option<Meaning> {
        if matches!(name, "std" | "core" | "alloc") {
            return Some(Meaning::Std(vec!["std".to_owned()]));
        }
        let root = self.roots[&self.modules[module].origin];
        self.find(root, &format!("::{name}"), Namespace::Type, Viewer::Library(root), trail)
            .or_else(|| self.root(name).map(Meaning::Module))
    }

    fn find(
        &mut self,
        module: ModuleId,
        name: &str,
        namespace: Namespace,
        viewer: Viewer,
        trail: &mut Trail,
    ) -> Option<Meaning> {
        let step = (module, name.to_owned(), namespace);
        if trail.contains(&step) {
            return None;
        }
        trail.push(step);
        let mut found = None;
        for (binding, visibility) in self.modules[module].names.get(name).cloned().unwrap_or_default() {
            let meaning = match binding {
                _ if !self.sees(viewer, module, visibility) => None,
                Binding::Defined(defined_in, meaning) => (defined_in == namespace).then_some(meaning),
                Binding::Imported(path) => self.follow(module, &path, namespace, trail),
            };
            // The namespace of a name in std is not known, so any other meaning goes first.
            if matches!(found, None | Some(Meaning::Std(_))) {
                found = meaning.or(found);
            }
        }
        let found = found.or_else(|| self.find_in_globs(module, name, namespace, viewer, trail));
        trail.pop();
        found
    }

    fn find_in_globs(
        &mut self,
        module: ModuleId,
        name: &str,
        namespace: Namespace,
        viewer: Viewer,
        trail: &mut Trail,
    ) -> Option<Meaning> {
        self.modules[module].globs.clone().into_iter().find_map(|(path, visibility)| {
            if !self.sees(viewer, module, visibility) {
                return None;
            }
            let inner_viewer = if let Viewer::Solution = viewer { viewer } else { Viewer::Library(module) };
            match self.follow(module, &path, Namespace::Type, trail)? {
                Meaning::Module(source) => self.find(source, name, namespace, inner_viewer, trail),
                Meaning::Item(id, _) if self.variants.get(&id)?.iter().any(|variant| variant == name) => {
                    Some(Meaning::Item(id, vec![name.to_owned()]))
                }
                _ => None,
            }
        })
    }

    fn sees(&self, viewer: Viewer, module: ModuleId, visibility: Visibility) -> bool {
        match (viewer, visibility) {
            (_, Visibility::Public) => true,
            (Viewer::Solution, _) => false,
            (Viewer::Library(viewer), Visibility::Restricted) => {
                self.modules[viewer].origin == self.modules[module].origin
            }
            (Viewer::Library(viewer), Visibility::Private) => {
                iter::successors(Some(viewer), |&inner| self.modules[inner].parent)
                    .any(|outer| outer == module)
            }
        }
    }
}
