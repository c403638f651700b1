//! An item's unit, and those of its members, derives and defaults.

use std::mem;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{GenericParam, ImplItem, Item, TraitItem, Visibility};

use super::{Lowering, short_name};
use crate::program::{Id, Impl, Kind, Token, Trait, Unit};
use crate::syntax::parse_all;

impl Lowering<'_> {
    pub(super) fn item(&mut self, mut item: Item) {
        let (name, vis, generics) = match &mut item {
            Item::Struct(it) => (&mut it.ident, &mut it.vis, &it.generics),
            Item::Enum(it) => (&mut it.ident, &mut it.vis, &it.generics),
            Item::Union(it) => (&mut it.ident, &mut it.vis, &it.generics),
            Item::Type(it) => (&mut it.ident, &mut it.vis, &it.generics),
            Item::Trait(it) => (&mut it.ident, &mut it.vis, &it.generics),
            Item::Fn(it) => (&mut it.sig.ident, &mut it.vis, &it.sig.generics),
            Item::Const(it) => (&mut it.ident, &mut it.vis, &it.generics),
            Item::Static(it) => (&mut it.ident, &mut it.vis, &syn::Generics::default()),
            Item::Impl(it) => return self.impl_block(it),
            _ => return,
        };
        self.declare(generics);
        *name = self.placeholder(Token::Item(self.unit));
        *vis = Visibility::Public(Default::default());
        let (mut derives, mut members) = (TokenStream::new(), Vec::new());
        match &mut item {
            Item::Struct(syn::ItemStruct { attrs, .. })
            | Item::Enum(syn::ItemEnum { attrs, .. })
            | Item::Union(syn::ItemUnion { attrs, .. }) => derives = self.derives(attrs),
            Item::Trait(it) => members = mem::take(&mut it.items),
            _ => {}
        }
        self.visit_item_mut(&mut item);
        match &mut item {
            Item::Trait(it) => it.items = self.trait_members(members),
            Item::Static(it) if it.attrs.last().is_some_and(|last| last.path().is_ident("thread_local")) => {
                it.attrs.pop();
                let thread_local = self.placeholder(Token::Macro("thread_local".to_owned()));
                item = Item::Verbatim(quote!(#thread_local! { #it }));
            }
            _ => {}
        }
        self.finish(&quote!(#derives #item));
    }

    /// Brings type and constant parameters into scope.
    fn declare(&mut self, generics: &syn::Generics) {
        self.generics.extend(generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) => Some(parameter.ident.clone()),
            GenericParam::Const(parameter) => Some(parameter.ident.clone()),
            GenericParam::Lifetime(_) => None,
        }));
    }

    /// Renames a parameter where it is declared, and makes a unit of its default.
    pub(super) fn parameter(&mut self, parameter: &mut GenericParam) {
        let name = match parameter {
            GenericParam::Type(parameter) => &mut parameter.ident,
            GenericParam::Const(parameter) => &mut parameter.ident,
            GenericParam::Lifetime(_) => return,
        };
        let position = self.generics.iter().rposition(|known| known == name).unwrap_or_default();
        *name = short_name(b'A', position);
        match parameter {
            GenericParam::Type(parameter) => {
                parameter.bounds.iter_mut().for_each(|bound| self.visit_type_param_bound_mut(bound));
                if let Some(mut default) = parameter.default.take() {
                    let child = self.child("", Kind::Default(position), |this| {
                        this.visit_type_mut(&mut default);
                        quote!(= #default)
                    });
                    parameter.default = Some(syn::Type::Verbatim(child));
                }
            }
            GenericParam::Const(parameter) => {
                self.visit_type_mut(&mut parameter.ty);
                if let Some(mut default) = parameter.default.take() {
                    let child = self.child("", Kind::Default(position), |this| {
                        this.visit_expr_mut(&mut default);
                        quote!(= #default)
                    });
                    parameter.default = Some(syn::parse_quote!(#child));
                }
            }
            GenericParam::Lifetime(_) => {}
        }
    }

    fn impl_block(&mut self, block: &mut syn::ItemImpl) {
        self.declare(&block.generics);
        self.visit_generics_mut(&mut block.generics);
        self.visit_type_mut(&mut block.self_ty);
        let mut header = self.flatten(&block.self_ty);
        let mut of = None;
        if let Some((_, path, _)) = &mut block.trait_ {
            self.type_path(path);
            let path = self.flatten(path);
            of = Some(match &path[0] {
                Token::Item(id) => Trait::Ours(*id),
                Token::Std(path) => Trait::Std(path.rsplit("::").next().unwrap_or(path).to_owned()),
                _ => Trait::Std(String::new()),
            });
            header.extend(path);
        }
        let subjects =
            header.iter().filter_map(|token| if let Token::Item(id) = token { Some(*id) } else { None });
        self.library.program.units[self.unit].kind = Kind::Impl(Impl { of, subjects: subjects.collect() });
        block.items = self.impl_members(mem::take(&mut block.items));
        self.finish(block);
    }

    fn impl_members(&mut self, members: Vec<ImplItem>) -> Vec<ImplItem> {
        let mut lowered = Vec::new();
        for mut member in members {
            let is_function = matches!(member, ImplItem::Fn(_));
            let (name, generics) = match &mut member {
                ImplItem::Fn(it) => (&mut it.sig.ident, &it.sig.generics),
                ImplItem::Type(it) => (&mut it.ident, &it.generics),
                ImplItem::Const(it) => (&mut it.ident, &it.generics),
                ImplItem::Macro(it) => {
                    let generated = self.generated(&it.mac);
                    lowered.extend(self.impl_members(generated));
                    continue;
                }
                _ => continue,
            };
            let (name, generics) = (mem::replace(name, self.placeholder(Token::OwnName)), generics.clone());
            lowered.push(ImplItem::Verbatim(self.child(
                &name.to_string(),
                Kind::Member { is_function },
                |this| {
                    this.declare(&generics);
                    this.visit_impl_item_mut(&mut member);
                    member
                },
            )));
        }
        lowered
    }

    fn trait_members(&mut self, members: Vec<TraitItem>) -> Vec<TraitItem> {
        let mut lowered = Vec::new();
        for mut member in members {
            let is_function = matches!(member, TraitItem::Fn(_));
            let (name, generics) = match &mut member {
                TraitItem::Fn(it) => (&mut it.sig.ident, &it.sig.generics),
                TraitItem::Type(it) => (&mut it.ident, &it.generics),
                TraitItem::Const(it) => (&mut it.ident, &it.generics),
                TraitItem::Macro(it) => {
                    let generated = self.generated(&it.mac);
                    lowered.extend(self.trait_members(generated));
                    continue;
                }
                _ => continue,
            };
            let (name, generics) = (mem::replace(name, self.placeholder(Token::OwnName)), generics.clone());
            lowered.push(TraitItem::Verbatim(self.child(
                &name.to_string(),
                Kind::Member { is_function },
                |this| {
                    this.declare(&generics);
                    this.visit_trait_item_mut(&mut member);
                    member
                },
            )));
        }
        lowered
    }

    fn generated<T: syn::parse::Parse>(&mut self, call: &syn::Macro) -> Vec<T> {
        self.expand(call, parse_all).unwrap_or_default()
    }

    /// Takes the `derive`s out of `attributes`, and returns them as one, with a unit for each trait.
    fn derives(&mut self, attributes: &mut Vec<syn::Attribute>) -> TokenStream {
        let lists = attributes.extract_if(.., |attribute| attribute.path().is_ident("derive"));
        let parser = Punctuated::<syn::Path, syn::Token![,]>::parse_terminated;
        let paths: Vec<syn::Path> = lists.flat_map(|list| list.parse_args_with(parser)).flatten().collect();
        let names = paths.iter().filter_map(|path| path.segments.last()).map(|segment| {
            let name = &segment.ident;
            let header = Impl { of: Some(Trait::Std(name.to_string())), subjects: vec![self.unit] };
            self.child("", Kind::Impl(header), |_| quote!(#name,))
        });
        quote!(#[derive(#(#names)*)])
    }

    /// Makes a unit inside the current one of what `write` returns, and gives its placeholder.
    fn child<T: ToTokens>(
        &mut self,
        name: &str,
        kind: Kind,
        write: impl FnOnce(&mut Self) -> T,
    ) -> TokenStream {
        let (parent, generics) = (self.unit, self.generics.len());
        let origin = self.library.program.units[parent].origin;
        let child: Id = self.library.program.add(Unit::new(name, kind, Some(parent), origin));
        self.unit = child;
        let node = write(self);
        self.finish(&node);
        self.unit = parent;
        self.generics.truncate(generics);
        self.variables.clear();
        self.is_unsafe = false;
        self.placeholder(Token::Child(child)).into_token_stream()
    }

    fn finish(&mut self, node: &impl ToTokens) {
        let mut tokens = self.flatten(node);
        // A default brings its own `=`, which must go when it goes.
        tokens.dedup_by(|next, last| {
            let is_default = matches!((&*last, &*next), (Token::Plain(mark), Token::Child(_)) if mark == "=");
            if is_default {
                *last = next.clone();
            }
            is_default
        });
        self.library.program.units[self.unit].tokens = tokens;
    }
}
