//! Replacing the front of each path by what it names.

use proc_macro2::Ident;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, Path, PathArguments, PathSegment, QSelf};

use super::{Lowering, short_name};
use crate::library::{Meaning, Namespace, segments};
use crate::macros::same_variable;
use crate::program::Token;
use crate::syntax::is_capitalised;

impl Lowering<'_> {
    pub(super) fn type_path(&mut self, path: &mut Path) {
        self.path(&mut None, path, Namespace::Type, true);
    }

    /// `takes_defaults` is false where missing generic arguments are inferred, as in an expression.
    pub(super) fn path(
        &mut self,
        qself: &mut Option<QSelf>,
        path: &mut Path,
        namespace: Namespace,
        takes_defaults: bool,
    ) {
        for segment in &mut path.segments {
            self.visit_path_arguments_mut(&mut segment.arguments);
        }
        let Some(qself) = qself else { return self.unqualified(path, namespace, takes_defaults) };
        self.visit_type_mut(&mut qself.ty);
        let mut members: Vec<PathSegment> = std::mem::take(&mut path.segments).into_iter().collect();
        path.segments.extend(members.drain(..qself.position));
        if qself.position > 0 {
            self.unqualified(path, Namespace::Type, true);
            qself.position = path.segments.len();
        }
        members.iter_mut().for_each(|segment| self.member(&mut segment.ident));
        path.segments.extend(members);
    }

    /// A constant among generic arguments looks like a type.
    pub(super) fn is_constant(&mut self, ty: &syn::TypePath) -> bool {
        let Some(name) = ty.path.get_ident().filter(|name| !self.generics.contains(name)) else {
            return false;
        };
        let mut find = |namespace| self.library.resolve(self.place.module, &[name.to_string()], namespace);
        is_capitalised(&name.to_string())
            && matches!(find(Namespace::Value), Some(Meaning::Item(..)))
            && find(Namespace::Type).is_none()
    }

    pub(super) fn member(&mut self, name: &mut Ident) {
        self.note_scope();
        self.mark(name, Token::Member);
    }

    fn note_scope(&mut self) {
        let scope = self.library.scope(self.place.module);
        self.library.program.units[self.unit].scopes.insert(scope);
    }

    fn unqualified(&mut self, path: &mut Path, namespace: Namespace, takes_defaults: bool) {
        let (head, members) = match self.local(path, namespace) {
            Some(name) => (Err(name), segments(path).split_off(1)),
            None => {
                let (head, members) = self.global(path, namespace);
                (Ok(head), members)
            }
        };
        // The arguments stay on their segments, counted from the end.
        let mut arguments =
            std::mem::take(&mut path.segments).into_iter().rev().map(|segment| segment.arguments);
        let mut lowered = Vec::new();
        for name in members.into_iter().rev() {
            self.note_scope();
            let ident = self.placeholder(Token::Member(name));
            lowered.push(PathSegment { ident, arguments: arguments.next().unwrap_or_default() });
        }
        let arguments = arguments.next().unwrap_or_default();
        if let Ok(Token::Item(id)) = head {
            self.library.want(id);
            if takes_defaults || !arguments.is_none() {
                self.library.program.units[self.unit].applies.push((id, given(&arguments)));
            }
        }
        let ident = head.map_or_else(|name| name, |head| self.placeholder(head));
        lowered.push(PathSegment { ident, arguments });
        *path = Path { leading_colon: None, segments: lowered.into_iter().rev().collect() };
    }

    /// The new name of the path's first segment, if that is a variable, a generic parameter or `Self`.
    fn local(&self, path: &Path, namespace: Namespace) -> Option<Ident> {
        let first = &path.segments.first().filter(|_| path.leading_colon.is_none())?.ident;
        let may_be_variable = namespace == Namespace::Value && path.segments.len() == 1;
        if first == "Self" || (may_be_variable && first == "self") {
            return Some(first.clone());
        }
        let variable =
            self.variables.iter().rposition(|known| may_be_variable && same_variable(known, first));
        (variable.map(|position| short_name(b'a', position))).or_else(|| {
            self.generics.iter().rposition(|known| known == first).map(|position| short_name(b'A', position))
        })
    }

    /// The item that a path starts with, and the names after it.
    fn global(&mut self, path: &Path, namespace: Namespace) -> (Token, Vec<String>) {
        let mut names = segments(path);
        match self.library.resolve(self.place.module, &names, namespace) {
            Some(Meaning::Item(id, members)) => (Token::Item(id), members),
            // `std::str` is a module, so a type or value of that name is the primitive.
            Some(Meaning::Std(mut path)) if path.len() > 2 => {
                let end = path.iter().position(|name| is_capitalised(name)).map_or(path.len(), |at| at + 1);
                let members = path.split_off(end);
                (Token::Std(path.join("::")), members)
            }
            _ => {
                self.note_scope();
                let members = names.split_off(1);
                (Token::Std(names.concat()), members)
            }
        }
    }
}

/// The number of type and constant arguments.
fn given(arguments: &PathArguments) -> usize {
    let PathArguments::AngleBracketed(list) = arguments else { return 0 };
    list.args
        .iter()
        .filter(|argument| matches!(argument, GenericArgument::Type(_) | GenericArgument::Const(_)))
        .count()
}
