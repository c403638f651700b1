//! The walk over types, patterns and expressions, which follows the scopes of variables.

use std::mem;

use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::visit_mut::{self as walk, VisitMut};
use syn::{Block, Expr, Pat, Stmt, Type};

use super::{Lowering, short_name};
use crate::library::{Namespace, segments};
use crate::macros::same_variable;
use crate::program::{Token, is_format_trait};
use crate::syntax::is_capitalised;

impl Lowering<'_> {
    /// The parsed expansion of one of the libraries' macros. `None` for one of std's.
    pub(super) fn expand<T>(
        &mut self,
        call: &syn::Macro,
        parse: impl FnOnce(TokenStream) -> syn::Result<T>,
    ) -> Option<T> {
        let parsed = parse(self.library.expand(call, &self.place)?);
        self.library.or_note(parsed.map(Some).map_err(Into::into), &segments(&call.path).join("::"))
    }

    /// Forgets the variables that `visit` binds.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.variables.len();
        visit(self);
        self.variables.truncate(outer);
    }

    fn bind(&mut self, pattern: &mut Pat) {
        self.pattern_start = self.variables.len();
        self.visit_pat_mut(pattern);
    }
}

impl VisitMut for Lowering<'_> {
    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}

    fn visit_visibility_mut(&mut self, visibility: &mut syn::Visibility) {
        if !matches!(visibility, syn::Visibility::Public(_)) {
            *visibility = syn::Visibility::Inherited;
        }
    }

    fn visit_generic_param_mut(&mut self, parameter: &mut syn::GenericParam) {
        self.parameter(parameter);
    }

    fn visit_where_clause_mut(&mut self, clause: &mut syn::WhereClause) {
        clause.predicates.pop_punct();
        walk::visit_where_clause_mut(self, clause);
    }

    fn visit_captured_param_mut(&mut self, parameter: &mut syn::CapturedParam) {
        if let syn::CapturedParam::Ident(name) = parameter
            && let Some(position) = self.generics.iter().rposition(|known| known == name)
        {
            *name = short_name(b'A', position);
        }
    }

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        self.is_unsafe = signature.unsafety.is_some();
        signature.inputs.pop_punct();
        walk::visit_signature_mut(self, signature);
    }

    fn visit_receiver_mut(&mut self, receiver: &mut syn::Receiver) {
        if receiver.colon_token.is_some() {
            self.visit_type_mut(&mut receiver.ty);
        }
    }

    fn visit_field_mut(&mut self, field: &mut syn::Field) {
        field.ident.iter_mut().for_each(|name| self.mark(name, Token::Field));
        walk::visit_field_mut(self, field);
    }

    fn visit_member_mut(&mut self, member: &mut syn::Member) {
        if let syn::Member::Named(name) = member {
            self.mark(name, Token::Field);
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token = Some(Default::default());
        walk::visit_field_value_mut(self, field);
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token = Some(Default::default());
        walk::visit_field_pat_mut(self, field);
    }

    fn visit_assoc_type_mut(&mut self, binding: &mut syn::AssocType) {
        self.member(&mut binding.ident);
        walk::visit_assoc_type_mut(self, binding);
    }

    fn visit_constraint_mut(&mut self, constraint: &mut syn::Constraint) {
        self.member(&mut constraint.ident);
        walk::visit_constraint_mut(self, constraint);
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        self.type_path(path);
    }

    fn visit_expr_path_mut(&mut self, it: &mut syn::ExprPath) {
        self.path(&mut it.qself, &mut it.path, Namespace::Value, false);
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Path(it) if self.is_constant(it) => {
                self.path(&mut it.qself, &mut it.path, Namespace::Value, false);
                *ty = Type::Verbatim(quote::quote!({ #it }));
            }
            Type::Path(it) => self.path(&mut it.qself, &mut it.path, Namespace::Type, true),
            Type::Macro(call) => {
                if let Some(expansion) = self.expand(&call.mac, syn::parse2) {
                    *ty = expansion;
                    self.visit_type_mut(ty);
                }
            }
            _ => walk::visit_type_mut(self, ty),
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(it) if is_capitalised(&it.ident.to_string()) => {
                *pattern = Pat::Path(syn::ExprPath {
                    attrs: Vec::new(),
                    qself: None,
                    path: it.ident.clone().into(),
                });
                self.visit_pat_mut(pattern);
            }
            Pat::Ident(it) => {
                // The alternatives of a pattern bind the same variables.
                let mut own = self.pattern_start..self.variables.len();
                let position =
                    own.find(|&at| same_variable(&self.variables[at], &it.ident)).unwrap_or_else(|| {
                        self.variables.push(it.ident.clone());
                        self.variables.len() - 1
                    });
                it.ident = short_name(b'a', position);
                it.subpat.iter_mut().for_each(|(_, inner)| self.visit_pat_mut(inner));
            }
            Pat::Struct(it) => {
                self.path(&mut it.qself, &mut it.path, Namespace::Type, false);
                it.fields.iter_mut().for_each(|field| self.visit_field_pat_mut(field));
            }
            Pat::TupleStruct(it) => {
                self.path(&mut it.qself, &mut it.path, Namespace::Value, false);
                it.elems.iter_mut().for_each(|inner| self.visit_pat_mut(inner));
            }
            Pat::Macro(call) => {
                if let Some(expansion) = self.expand(&call.mac, |tokens| Pat::parse_multi.parse2(tokens)) {
                    *pattern = expansion;
                    self.visit_pat_mut(pattern);
                }
            }
            _ => walk::visit_pat_mut(self, pattern),
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        let outer = self.place.clone();
        block.stmts = self.open(mem::take(&mut block.stmts));
        self.scoped(|this| walk::visit_block_mut(this, block));
        self.place = outer;
        if let [Stmt::Expr(Expr::Block(inner), None)] = &mut block.stmts[..]
            && inner.label.is_none()
        {
            block.stmts = mem::take(&mut inner.block.stmts);
        }
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        self.bind(&mut local.pat);
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|this| {
            this.bind(&mut arm.pat);
            arm.guard.iter_mut().for_each(|(_, guard)| this.visit_expr_mut(guard));
            this.visit_expr_mut(&mut arm.body);
        });
        // syn prints the commas that are needed.
        arm.comma = None;
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            // syn prints the parentheses that are needed.
            Expr::Group(it) => {
                *expr = mem::replace(&mut it.expr, Expr::PLACEHOLDER);
                self.visit_expr_mut(expr);
            }
            Expr::Macro(call) => {
                if let Some(expansion) =
                    self.expand(&call.mac, syn::parse2).or_else(|| self.std_macro(&mut call.mac))
                {
                    *expr = expansion;
                    self.visit_expr_mut(expr);
                }
            }
            Expr::Unsafe(it) => {
                let was_unsafe = mem::replace(&mut self.is_unsafe, true);
                self.visit_block_mut(&mut it.block);
                self.is_unsafe = was_unsafe;
                if was_unsafe {
                    *expr = syn::ExprBlock { attrs: Vec::new(), label: None, block: it.block.clone() }.into();
                }
            }
            Expr::Struct(it) => {
                self.path(&mut it.qself, &mut it.path, Namespace::Type, false);
                it.fields.iter_mut().for_each(|field| self.visit_field_value_mut(field));
                it.rest.iter_mut().for_each(|rest| self.visit_expr_mut(rest));
            }
            Expr::Call(it) => {
                it.args.pop_punct();
                walk::visit_expr_call_mut(self, it);
            }
            Expr::MethodCall(it) => {
                it.args.pop_punct();
                let is_fmt = it.method == "fmt";
                self.member(&mut it.method);
                walk::visit_expr_method_call_mut(self, it);
                if is_fmt {
                    let scope = self.library.scope(self.place.module);
                    let imports = self.library.program.scopes[scope]
                        .imports
                        .iter()
                        .filter(|path| is_format_trait(path));
                    let imports: Vec<syn::Path> =
                        imports.filter_map(|path| syn::parse_str(path).ok()).collect();
                    *expr = syn::parse_quote!(({ #(use #imports as _;)* #it }));
                }
            }
            Expr::Closure(it) => self.scoped(|this| {
                it.inputs.iter_mut().for_each(|input| this.bind(input));
                this.visit_return_type_mut(&mut it.output);
                this.visit_expr_mut(&mut it.body);
            }),
            Expr::Let(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.bind(&mut it.pat);
            }
            Expr::If(it) => {
                self.scoped(|this| {
                    this.visit_expr_mut(&mut it.cond);
                    this.visit_block_mut(&mut it.then_branch);
                });
                it.else_branch.iter_mut().for_each(|(_, other)| self.visit_expr_mut(other));
            }
            Expr::While(it) => self.scoped(|this| walk::visit_expr_while_mut(this, it)),
            Expr::ForLoop(it) => self.scoped(|this| {
                this.visit_expr_mut(&mut it.expr);
                this.bind(&mut it.pat);
                this.visit_block_mut(&mut it.body);
            }),
            _ => walk::visit_expr_mut(self, expr),
        }
    }

    fn visit_fn_arg_mut(&mut self, argument: &mut syn::FnArg) {
        self.pattern_start = self.variables.len();
        walk::visit_fn_arg_mut(self, argument);
    }
}
