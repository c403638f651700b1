//! `macro_rules`, expanded here because a stable compiler does not print expansions, and what a template generates
//! can only be pruned once it is written out.
//!
//! The input has passed the compiler, so nothing here looks for mistakes in it.

mod matching;
#[cfg(test)]
mod tests;
mod transcription;

use std::collections::HashMap;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::syntax::{is_punct, trees};

pub struct Macro {
    rules: Vec<(Vec<Piece>, Vec<Piece>)>,
    /// What `$crate` becomes.
    home: String,
    /// Whether it is defined inside a function, whose variables it can see.
    is_local: bool,
}

/// A part of a rule's pattern or template.
enum Piece {
    Token(TokenTree),
    Group(Delimiter, Vec<Piece>),
    /// `$name`, with its fragment specifier in a pattern.
    Variable(String, String),
    Repeat {
        body: Vec<Piece>,
        separator: Vec<TokenTree>,
        at_most_once: bool,
    },
}

#[derive(Clone)]
enum Capture {
    One(Vec<TokenTree>),
    Many(Vec<Capture>),
}

type Captures = HashMap<String, Capture>;

impl Macro {
    pub fn new(definition: TokenStream, home: String, is_local: bool) -> Self {
        let sides = definition.into_iter().filter_map(|tree| match tree {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        });
        let sides: Vec<TokenStream> = sides.collect();
        let rule = |sides: &[TokenStream]| (pieces(sides[0].clone(), true), pieces(sides[1].clone(), false));
        Self { rules: sides.chunks_exact(2).map(rule).collect(), home, is_local }
    }

    /// `None` if no rule matches.
    pub fn expand(&self, arguments: TokenStream) -> Option<TokenStream> {
        let arguments = trees(arguments);
        self.rules.iter().find_map(|(pattern, template)| {
            let mut captures = matching::whole(pattern, &arguments)?;
            let home = Ident::new(&self.home, Span::call_site());
            captures.insert("crate".to_owned(), Capture::One(vec![home.into()]));
            let captures = captures.iter().map(|(name, capture)| (name.as_str(), capture)).collect();
            Some(transcription::write(template, &captures, (!self.is_local).then(fresh_span)))
        })
    }
}

/// Hygiene rides on spans: each expansion's own words get a span in a source text of their own.
fn fresh_span() -> Span {
    trees("_".parse().expect("`_` is a token"))[0].span()
}

/// Whether two words can be the same variable: they are spelt alike, and come from the same file or expansion.
pub fn same_variable(a: &Ident, b: &Ident) -> bool {
    a == b && a.span().join(b.span()).is_some()
}

fn pieces(tokens: TokenStream, is_pattern: bool) -> Vec<Piece> {
    let tokens = trees(tokens);
    let (mut rest, mut found) = (&tokens[..], Vec::new());
    while let [first, after @ ..] = rest {
        let (piece, len) = match (is_punct(Some(first), '$'), first, after) {
            (true, _, [TokenTree::Ident(name), _, TokenTree::Ident(kind), ..]) if is_pattern => {
                (Piece::Variable(name.to_string(), kind.to_string()), 4)
            }
            (true, _, [TokenTree::Ident(name), ..]) => (Piece::Variable(name.to_string(), String::new()), 2),
            (true, _, [TokenTree::Group(body), tail @ ..]) => {
                let is_operator =
                    |at: usize| ['*', '+', '?'].iter().any(|&mark| is_punct(tail.get(at), mark));
                let end = (0..tail.len()).find(|&at| is_operator(at)).unwrap_or(0);
                let (separator, at_most_once) = (tail[..end].to_vec(), is_punct(tail.get(end), '?'));
                (Piece::Repeat { body: pieces(body.stream(), is_pattern), separator, at_most_once }, end + 3)
            }
            (_, TokenTree::Group(group), _) => {
                (Piece::Group(group.delimiter(), pieces(group.stream(), is_pattern)), 1)
            }
            _ => (Piece::Token(first.clone()), 1),
        };
        found.push(piece);
        rest = rest.get(len..).unwrap_or_default();
    }
    found
}

fn variables(pieces: &[Piece]) -> Vec<&str> {
    let mut names = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Token(_) => {}
            Piece::Variable(name, _) => names.push(name.as_str()),
            Piece::Group(_, body) | Piece::Repeat { body, .. } => names.extend(variables(body)),
        }
    }
    names
}
