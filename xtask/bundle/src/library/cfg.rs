//! Conditional compilation, and the attributes that are worth their bytes.

use std::collections::HashSet;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};

use crate::syntax::{group, is_punct, is_word, prefix_len, trees};

/// Those that change meaning, layout or speed, and those that the collection of items reads.
const KEPT: [&str; 9] =
    ["cold", "default", "derive", "inline", "macro_export", "macro_use", "path", "repr", "target_feature"];

/// The options that are set, spelt as `rustc --print cfg` spells them.
#[derive(Clone, Default)]
pub struct Cfg(pub HashSet<String>);

impl Cfg {
    pub fn holds(&self, predicate: &[TokenTree]) -> bool {
        match predicate {
            [TokenTree::Ident(operator), TokenTree::Group(operands)] => {
                let operands = trees(operands.stream());
                let mut values = list(&operands).map(|operand| self.holds(operand));
                match operator.to_string().as_str() {
                    "all" => values.all(|value| value),
                    "any" => values.any(|value| value),
                    _ => !values.any(|value| value),
                }
            }
            _ => {
                let option: String = predicate.iter().map(TokenTree::to_string).collect();
                option == "true" || self.0.contains(&option)
            }
        }
    }

    /// Removes what is configured out, and every needless attribute. Macros and their arguments stay as they are.
    pub fn apply(&self, tokens: TokenStream) -> TokenStream {
        let tokens = trees(tokens);
        let (mut at, mut output) = (0, Vec::new());
        while at < tokens.len() {
            let (mut kept, mut is_on) = (Vec::new(), true);
            while is_punct(tokens.get(at), '#') {
                let is_inner = is_punct(tokens.get(at + 1), '!');
                let Some(TokenTree::Group(body)) = tokens.get(at + 1 + usize::from(is_inner)) else { break };
                let body = trees(body.stream());
                if !is_inner {
                    is_on &= self.read(&body, &mut kept);
                } else if !self.read(&body, &mut Vec::new()) {
                    return TokenStream::new();
                }
                at += 2 + usize::from(is_inner);
            }
            if !is_on {
                at += element_len(&tokens[at..]);
                continue;
            }
            output.extend(kept);
            output.extend(tokens.get(at).map(|tree| match tree {
                TokenTree::Group(inner) if !is_macro_body(&tokens[..at]) => {
                    group(inner.delimiter(), self.apply(inner.stream()))
                }
                _ => tree.clone(),
            }));
            at += 1;
        }
        output.into_iter().collect()
    }

    /// Adds the attribute to `kept` if it is needed, and says whether what it is on exists.
    fn read(&self, attribute: &[TokenTree], kept: &mut Vec<TokenTree>) -> bool {
        match attribute {
            [TokenTree::Group(inner)] if inner.delimiter() == Delimiter::None => {
                self.read(&trees(inner.stream()), kept)
            }
            [TokenTree::Ident(name), TokenTree::Group(arguments)] if name == "cfg" || name == "cfg_attr" => {
                let arguments = trees(arguments.stream());
                let mut arguments = list(&arguments);
                let holds = arguments.next().is_some_and(|predicate| self.holds(predicate));
                if name == "cfg" { holds } else { !holds || arguments.all(|inner| self.read(inner, kept)) }
            }
            _ => {
                if KEPT.iter().any(|name| is_word(attribute.first(), name)) {
                    kept.extend(quote!(#[#(#attribute)*]));
                }
                true
            }
        }
    }
}

fn list(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|tree| is_punct(Some(tree), ',')).filter(|element| !element.is_empty())
}

fn is_macro_body(before: &[TokenTree]) -> bool {
    match before {
        [.., keyword, _, _] if is_word(Some(keyword), "macro_rules") => true,
        [.., TokenTree::Ident(_), mark] => is_punct(Some(mark), '!'),
        _ => false,
    }
}

/// The length of the item, statement, arm, field or argument that `tokens` start with.
fn element_len(tokens: &[TokenTree]) -> usize {
    fn listed<T>(input: ParseStream, parser: fn(ParseStream) -> syn::Result<T>) -> syn::Result<()> {
        parser(input)?;
        if input.is_empty() { Ok(()) } else { input.parse::<syn::Token![,]>().map(drop) }
    }
    prefix_len(tokens, syn::Item::parse)
        .or_else(|| prefix_len(tokens, syn::Arm::parse))
        .or_else(|| prefix_len(tokens, |input| listed(input, syn::Field::parse_named)))
        .or_else(|| prefix_len(tokens, |input| listed(input, syn::FieldValue::parse)))
        .or_else(|| prefix_len(tokens, |input| listed(input, syn::Variant::parse)))
        .or_else(|| prefix_len(tokens, |input| listed(input, syn::Expr::parse)))
        .or_else(|| prefix_len(tokens, syn::Stmt::parse))
        .or_else(|| prefix_len(tokens, syn::TraitItem::parse))
        .or_else(|| prefix_len(tokens, |input| listed(input, syn::FnArg::parse)))
        .or_else(|| prefix_len(tokens, |input| listed(input, syn::Field::parse_unnamed)))
        .unwrap_or(0)
}
