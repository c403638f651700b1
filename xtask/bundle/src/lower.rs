//! Turning items into units: macros are expanded, paths resolved, and variables and generic parameters shortened.
//!
//! The work is done on syn's tree, which holds only plain identifiers. So one with a meaning is replaced by a
//! placeholder, its number in a table, until the tree is flattened.

mod blocks;
mod bodies;
mod items;
mod paths;
mod std_macros;

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

use crate::library::{Library, Place};
use crate::program::{Id, Token};

const PLACEHOLDER: &str = "__token_";

/// Makes units of the items that are wanted, and of all that those name.
pub fn lower(library: &mut Library) {
    while let Some((id, item, place)) = library.next_wanted() {
        let (meanings, variables, generics) = Default::default();
        Lowering {
            library,
            place,
            unit: id,
            meanings,
            variables,
            pattern_start: 0,
            generics,
            is_unsafe: false,
        }
        .item(item);
    }
}

struct Lowering<'a> {
    library: &'a mut Library,
    place: Place,
    /// The unit being written.
    unit: Id,
    /// What each placeholder stands for.
    meanings: Vec<Token>,
    /// The variables in scope. Each is named after its position here.
    variables: Vec<Ident>,
    /// The first of the variables that the current pattern binds.
    pattern_start: usize,
    /// The type and constant parameters in scope, named likewise.
    generics: Vec<Ident>,
    /// Whether an `unsafe` block here would allow nothing new.
    is_unsafe: bool,
}

impl Lowering<'_> {
    fn placeholder(&mut self, meaning: Token) -> Ident {
        self.meanings.push(meaning);
        Ident::new(&format!("{PLACEHOLDER}{}", self.meanings.len() - 1), Span::call_site())
    }

    fn mark(&mut self, name: &mut Ident, meaning: fn(String) -> Token) {
        *name = self.placeholder(meaning(name.to_string()));
    }

    fn flatten(&self, node: &impl ToTokens) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.flatten_into(node.to_token_stream(), &mut tokens);
        tokens
    }

    fn flatten_into(&self, stream: TokenStream, tokens: &mut Vec<Token>) {
        // The start of an operator or a lifetime.
        let mut text = String::new();
        for tree in stream {
            match tree {
                TokenTree::Group(group) => {
                    let marks = match group.delimiter() {
                        Delimiter::Parenthesis => Some(["(", ")"]),
                        Delimiter::Brace => Some(["{", "}"]),
                        Delimiter::Bracket => Some(["[", "]"]),
                        Delimiter::None => None,
                    };
                    tokens.extend(marks.map(|[open, _]| Token::Plain(open.to_owned())));
                    self.flatten_into(group.stream(), tokens);
                    tokens.extend(marks.map(|[_, close]| Token::Plain(close.to_owned())));
                }
                TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => text.push(punct.as_char()),
                word => {
                    let word = std::mem::take(&mut text) + &word.to_string();
                    tokens.push(
                        match word.strip_prefix(PLACEHOLDER).and_then(|number| number.parse::<usize>().ok()) {
                            Some(number) => self.meanings[number].clone(),
                            None if word == "pub" => Token::Pub,
                            None if word.contains('\n') => Token::Plain(on_one_line(&word)),
                            None => Token::Plain(word),
                        },
                    );
                }
            }
        }
    }
}

/// One letter from `first` on, with a number once those run out.
fn short_name(first: u8, position: usize) -> Ident {
    let letter = char::from(first + (position % 26) as u8);
    let name = if position < 26 { letter.to_string() } else { format!("{letter}_{}", position / 26) };
    Ident::new(&name, Span::call_site())
}

/// The compiler's reports are read by line, so no token may have two.
fn on_one_line(literal: &str) -> String {
    match syn::parse_str(literal) {
        Ok(syn::Lit::ByteStr(bytes)) => proc_macro2::Literal::byte_string(&bytes.value()).to_string(),
        Ok(syn::Lit::Str(text)) => proc_macro2::Literal::string(&text.value()).to_string(),
        _ => literal.to_owned(),
    }
}
