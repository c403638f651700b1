//! Reading a crate's files, and entering each item in its module.

use std::fs;
use std::path::Path;
use std::rc::Rc;

use proc_macro2::TokenStream;
use syn::{Item, UseTree};

use super::{
    Binding, Library, Meaning, Module, ModuleId, Namespace, Place, Visibility, is_thread_local, segments,
};
use crate::Result;
use crate::macros::Macro;
use crate::program::{Id, Impl, Kind, Unit};
use crate::syntax::parse_all;

/// All that aHash takes from zerocopy is a `transmute` behind checks, which Cargo's build has just passed.
const ZEROCOPY: &str =
    "#[macro_export] macro_rules! transmute { ($e:expr) => { unsafe { ::core::mem::transmute($e) } } }";

/// Calls of macros that are not known yet: a path can name one from further down the crate.
type Deferred = Vec<(syn::Macro, Place)>;

impl Library {
    /// The top module of the crate with this name.
    pub fn root(&mut self, name: &str) -> Option<ModuleId> {
        let origin = self.crates.iter().position(|known| known.name == name)?;
        if let Some(&root) = self.roots.get(&origin) {
            return Some(root);
        }
        let root = self.add_module(Module { origin, ..Module::default() });
        self.roots.insert(origin, root);
        let source = self.crates[origin].source.clone();
        let directory = Rc::new(source.parent()?.to_owned());
        let mut place = Place { module: root, macros: Rc::default(), directory };
        let items = match name {
            "zerocopy" => syn::parse_str(ZEROCOPY).into_iter().collect(),
            _ => self.read(&source, &place),
        };
        self.collect(items, &mut place);
        Some(root)
    }

    /// The place inside a block, for the items that it defines.
    pub fn open_block(&mut self, outer: &Place) -> Place {
        let origin = self.modules[outer.module].origin;
        let block = Module { origin, parent: Some(outer.module), is_block: true, ..Module::default() };
        Place { module: self.add_module(block), ..outer.clone() }
    }

    pub fn collect(&mut self, items: Vec<Item>, place: &mut Place) {
        let mut deferred = Deferred::new();
        self.enter_all(items, place, &mut deferred);
        loop {
            let mut has_advanced = false;
            for (call, mut place) in std::mem::take(&mut deferred) {
                has_advanced |= self.call(call, &mut place, &mut deferred);
            }
            if !has_advanced {
                return;
            }
        }
    }

    /// What a call of one of the libraries' macros stands for. `None` for one of std's.
    pub fn expand(&mut self, call: &syn::Macro, place: &Place) -> Option<TokenStream> {
        let path = segments(&call.path);
        let above = place.macros.iter().rev().find(|(name, _)| path == [name.as_str()]);
        let definition = match above {
            Some((_, definition)) => Rc::clone(definition),
            None => match self.resolve(place.module, &path, Namespace::Macro)? {
                Meaning::Macro(definition) => definition,
                _ => return None,
            },
        };
        let expansion = definition.expand(call.tokens.clone()).ok_or("no rule matches".into());
        let expansion = self.or_note(expansion, &path.join("::"));
        Some(self.cfg(place).apply(expansion))
    }

    /// The value, or else nothing, with a note among the troubles.
    pub fn or_note<T: Default>(&mut self, outcome: Result<T>, subject: &str) -> T {
        outcome.map_err(|error| self.troubles.push(format!("{subject}: {error}"))).unwrap_or_default()
    }

    fn add_module(&mut self, module: Module) -> ModuleId {
        self.modules.push(module);
        self.modules.len() - 1
    }

    fn read(&mut self, file: &Path, place: &Place) -> Vec<Item> {
        let parse = || Ok(parse_all(self.cfg(place).apply(fs::read_to_string(file)?.parse()?))?);
        self.or_note(parse(), &file.display().to_string())
    }

    fn call(&mut self, call: syn::Macro, place: &mut Place, deferred: &mut Deferred) -> bool {
        let Some(expansion) = self.expand(&call, place) else {
            deferred.push((call, place.clone()));
            return false;
        };
        let items = self.or_note(parse_all(expansion).map_err(Into::into), &segments(&call.path).join("::"));
        self.enter_all(items, place, deferred);
        true
    }

    fn enter_all(&mut self, items: Vec<Item>, place: &mut Place, deferred: &mut Deferred) {
        for item in items {
            match item {
                Item::Mod(module) => self.enter_module(module, place, deferred),
                Item::Use(import) => {
                    let path = import.leading_colon.map(|_| String::new()).into_iter().collect();
                    self.enter_use(&import.tree, path, place.module, visibility(&import.vis));
                }
                Item::ExternCrate(import) => {
                    let name = import.rename.as_ref().map_or(&import.ident, |(_, name)| name).to_string();
                    let path = match import.ident.to_string() {
                        own if own == "self" => vec!["crate".to_owned()],
                        other => vec![String::new(), other],
                    };
                    self.bind(
                        place.module,
                        name.clone(),
                        Binding::Imported(path.clone()),
                        visibility(&import.vis),
                    );
                    self.bind(
                        place.module,
                        format!("::{name}"),
                        Binding::Imported(path),
                        Visibility::Private,
                    );
                }
                Item::Macro(item) if item.ident.is_some() => self.enter_macro(item, place),
                Item::Macro(item) if is_thread_local(&item.mac) => {
                    let statics = parse_all::<syn::ItemStatic>(self.cfg(place).apply(item.mac.tokens));
                    for mut item in self.or_note(statics.map_err(Into::into), "thread_local") {
                        item.attrs.push(syn::parse_quote!(#[thread_local]));
                        self.enter_item(item.into(), place);
                    }
                }
                Item::Macro(item) => _ = self.call(item.mac, place, deferred),
                item => self.enter_item(item, place),
            }
        }
    }

    fn enter_module(&mut self, item: syn::ItemMod, outer: &mut Place, deferred: &mut Deferred) {
        let name = item.ident.to_string();
        let origin = self.modules[outer.module].origin;
        let module = self.add_module(Module { origin, parent: Some(outer.module), ..Module::default() });
        let binding = Binding::Defined(Namespace::Type, Meaning::Module(module));
        self.bind(outer.module, name.clone(), binding, visibility(&item.vis));
        let directory = Rc::new(outer.directory.join(&name));
        let mut place = Place { module, macros: Rc::clone(&outer.macros), directory };
        let items = item.content.map(|(_, items)| items).unwrap_or_else(|| {
            let files = match stated_path(&item.attrs) {
                Some(path) => [outer.directory.join("..").join(&path), outer.directory.join(&path)],
                None => [place.directory.with_extension("rs"), place.directory.join("mod.rs")],
            };
            self.read(files.iter().find(|file| file.exists()).unwrap_or(&files[0]), &place)
        });
        self.enter_all(items, &mut place, deferred);
        if has_attribute(&item.attrs, "macro_use") {
            outer.macros = place.macros;
        }
    }

    fn enter_use(&mut self, tree: &UseTree, mut path: Vec<String>, module: ModuleId, visibility: Visibility) {
        let (last, rename) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.enter_use(&step.tree, path, module, visibility);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.enter_use(tree, path.clone(), module, visibility));
            }
            UseTree::Glob(_) => return self.modules[module].globs.push((path, visibility)),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if last != "self" {
            path.push(last.to_string());
        }
        let name = rename.or_else(|| path.last().cloned()).unwrap_or_default();
        self.bind(module, name, Binding::Imported(path), visibility);
    }

    fn enter_macro(&mut self, item: syn::ItemMacro, place: &mut Place) {
        let name = item.ident.map(|name| name.to_string()).unwrap_or_default();
        let Module { origin, is_block, .. } = self.modules[place.module];
        let home = format!("{}{}", super::resolve::HOME, self.crates[origin].name);
        let definition = Rc::new(Macro::new(item.mac.tokens, home, is_block));
        Rc::make_mut(&mut place.macros).push((name.clone(), Rc::clone(&definition)));
        let binding = Binding::Defined(Namespace::Macro, Meaning::Macro(definition));
        if has_attribute(&item.attrs, "macro_export") {
            self.bind(self.roots[&origin], name.clone(), binding.clone(), Visibility::Public);
        }
        self.bind(place.module, name, binding, Visibility::Private);
    }

    fn enter_item(&mut self, item: Item, place: &Place) {
        use Namespace::{Type, Value};
        let origin = self.modules[place.module].origin;
        let (name, vis, kind, namespaces): (_, _, _, &[Namespace]) = match &item {
            Item::Struct(it) if matches!(it.fields, syn::Fields::Named(_)) => {
                (&it.ident, &it.vis, Kind::Type, &[Type])
            }
            Item::Struct(it) => (&it.ident, &it.vis, Kind::Type, &[Type, Value]),
            Item::Enum(it) => (&it.ident, &it.vis, Kind::Type, &[Type]),
            Item::Union(it) => (&it.ident, &it.vis, Kind::Type, &[Type]),
            Item::Type(it) => (&it.ident, &it.vis, Kind::Alias, &[Type]),
            Item::Trait(it) => (&it.ident, &it.vis, Kind::Trait, &[Type]),
            Item::Fn(it) => (&it.sig.ident, &it.vis, Kind::Value, &[Value]),
            Item::Const(it) => (&it.ident, &it.vis, Kind::Value, &[Value]),
            Item::Static(it) => (&it.ident, &it.vis, Kind::Value, &[Value]),
            Item::Impl(_) => {
                let id = self.program.add(Unit::new("", Kind::Impl(Impl::default()), None, origin));
                return self.wanted.push_back((id, item, place.clone()));
            }
            _ => return,
        };
        let id: Id = self.program.add(Unit::new(name.to_string(), kind, None, origin));
        for &namespace in namespaces {
            let binding = Binding::Defined(namespace, Meaning::Item(id, Vec::new()));
            self.bind(place.module, name.to_string(), binding, visibility(vis));
        }
        if let Item::Enum(it) = &item {
            self.variants.insert(id, it.variants.iter().map(|variant| variant.ident.to_string()).collect());
        }
        self.unused.insert(id, (item, place.clone()));
    }

    fn bind(&mut self, module: ModuleId, name: String, binding: Binding, visibility: Visibility) {
        self.modules[module].names.entry(name).or_default().push((binding, visibility));
    }
}

fn visibility(stated: &syn::Visibility) -> Visibility {
    match stated {
        syn::Visibility::Public(_) => Visibility::Public,
        syn::Visibility::Restricted(_) => Visibility::Restricted,
        syn::Visibility::Inherited => Visibility::Private,
    }
}

fn has_attribute(attributes: &[syn::Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

fn stated_path(attributes: &[syn::Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(path.value()),
        _ => None,
    }
}
