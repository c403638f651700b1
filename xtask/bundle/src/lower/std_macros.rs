//! Calls of std's macros, whose arguments syn leaves unparsed.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, parse_quote};

use super::Lowering;
use crate::library::{Meaning, Namespace, segments};
use crate::program::Token;
use crate::syntax::trees;

/// Judges compile with `-O`, which turns these off.
pub fn is_debug_only(call: &syn::Macro) -> bool {
    call.path.segments.last().is_some_and(|last| last.ident.to_string().starts_with("debug_assert"))
}

impl Lowering<'_> {
    /// Lowers the call where it stands, or returns an expression to lower in its place.
    pub(super) fn std_macro(&mut self, call: &mut syn::Macro) -> Option<Expr> {
        let path = segments(&call.path);
        let name = path.last()?.clone();
        call.tokens = self.library.cfg(&self.place).apply(call.tokens.clone());
        let arguments = match name.as_str() {
            _ if is_debug_only(call) => return Some(parse_quote!(())),
            "cfg" => {
                let holds = self.library.cfg(&self.place).holds(&trees(call.tokens.clone()));
                return Some(parse_quote!(#holds));
            }
            "stringify" => {
                let text = call.tokens.to_string();
                return Some(parse_quote!(#text));
            }
            "matches" => return call.parse_body_with(as_match).ok(),
            "offset_of" => call.parse_body_with(|input: ParseStream| self.offset_of(input)),
            _ => call.parse_body_with(|input: ParseStream| self.expressions(input, &name)),
        };
        call.tokens = self.library.or_note(arguments.map_err(Into::into), &name);
        let meaning = match self.library.resolve(self.place.module, &path, Namespace::Macro) {
            Some(Meaning::Std(path)) if path.len() > 2 => Token::Std(path.join("::")),
            _ => Token::Macro(name),
        };
        call.path = self.placeholder(meaning).into();
        None
    }

    fn offset_of(&mut self, input: ParseStream) -> syn::Result<TokenStream> {
        let mut container: syn::Type = input.parse()?;
        self.visit_type_mut(&mut container);
        let mut fields = trees(input.parse()?);
        for tree in &mut fields {
            if let TokenTree::Ident(name) = tree {
                self.mark(name, Token::Field);
            }
        }
        Ok(quote!(#container #(#fields)*))
    }

    /// `vec![a; n]`, or a list, which may have a format string and named arguments.
    fn expressions(&mut self, input: ParseStream, name: &str) -> syn::Result<TokenStream> {
        if name == "vec" {
            let elements: TokenStream = input.parse()?;
            let mut array: Expr = syn::parse2(quote!([#elements]))?;
            self.visit_expr_mut(&mut array);
            return match array.into_token_stream().into_iter().next() {
                Some(TokenTree::Group(brackets)) => Ok(brackets.stream()),
                _ => Err(input.error("expected the elements of a vector")),
            };
        }
        let mut arguments: Vec<Expr> =
            Punctuated::<Expr, syn::Token![,]>::parse_terminated(input)?.into_iter().collect();
        let format_at = match name {
            "assert_eq" | "assert_ne" => Some(2),
            "assert" | "write" | "writeln" => Some(1),
            "concat" => None,
            _ => Some(0),
        };
        // What the string captures is about to be renamed, so it is passed under its old name.
        if let Some(Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(format), .. })) =
            format_at.and_then(|at| arguments.get(at)).cloned()
        {
            for captured in captures(&format.value()) {
                let is_it = |argument: &Expr| matches!(argument, Expr::Assign(it) if it.left.to_token_stream().to_string() == captured);
                if !arguments.iter().any(is_it) {
                    let captured = Ident::new(captured, format.span());
                    arguments.push(parse_quote!(#captured = #captured));
                }
            }
        }
        for argument in &mut arguments {
            match argument {
                Expr::Assign(named) => self.visit_expr_mut(&mut named.right),
                _ => self.visit_expr_mut(argument),
            }
        }
        Ok(quote!(#(#arguments),*))
    }
}

fn as_match(input: ParseStream) -> syn::Result<Expr> {
    let subject: Expr = input.parse()?;
    input.parse::<syn::Token![,]>()?;
    let pattern = syn::Pat::parse_multi_with_leading_vert(input)?;
    let guard =
        input.parse::<Option<syn::Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?.into_iter();
    input.parse::<Option<syn::Token![,]>>()?;
    let mut expansion: syn::ExprMatch = parse_quote!(match () { #pattern #(if #guard)* => true, _ => false });
    *expansion.expr = subject;
    Ok(expansion.into())
}

/// The names in a format string: `len` and `width` in `{len:width$}`.
fn captures(format: &str) -> Vec<&str> {
    let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    let specifications = format.split("{{").flat_map(|part| part.split('{').skip(1));
    let mut names = Vec::new();
    for (specification, _) in specifications.filter_map(|rest| rest.split_once('}')) {
        let (name, options) = specification.split_once(':').unwrap_or((specification, ""));
        names.push(name.trim());
        let counts = options.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
        names.extend(
            counts
                .filter_map(|part| part.rsplit(|letter| !is_in_name(letter)).next())
                .map(|name| name.trim_start_matches('0')),
        );
    }
    names.retain(|name| name.starts_with(|first: char| !first.is_numeric()) && name.chars().all(is_in_name));
    names
}
