//! Filling a rule's template.

use std::collections::HashMap;

use proc_macro2::{Punct, Spacing, Span, TokenStream, TokenTree};

use super::{Capture, Piece, variables};
use crate::syntax::group;

/// The template's own tokens get the span `mark`, if there is one.
pub fn write(template: &[Piece], captures: &HashMap<&str, &Capture>, mark: Option<Span>) -> TokenStream {
    let mut output: Vec<TokenTree> = Vec::new();
    for piece in template {
        if !matches!(piece, Piece::Token(_)) {
            end_operator(&mut output);
        }
        match piece {
            Piece::Token(token) => {
                let mut token = token.clone();
                token.set_span(mark.unwrap_or(token.span()));
                output.push(token);
            }
            Piece::Group(delimiter, body) => output.push(group(*delimiter, write(body, captures, mark))),
            Piece::Variable(name, _) => match captures.get(name.as_str()) {
                Some(Capture::One(tokens)) => output.extend(tokens.iter().cloned()),
                // It belongs to a macro that this one defines.
                _ => output.extend(format!("${name}").parse::<TokenStream>().unwrap_or_default()),
            },
            Piece::Repeat { body, separator, .. } => {
                let repeated = variables(body).into_iter().filter_map(|name| match captures.get(name) {
                    Some(Capture::Many(rounds)) => Some((name, rounds)),
                    _ => None,
                });
                let repeated: Vec<_> = repeated.collect();
                for round in 0..repeated.iter().map(|(_, rounds)| rounds.len()).min().unwrap_or(0) {
                    if round > 0 {
                        output.extend(separator.iter().cloned());
                        end_operator(&mut output);
                    }
                    let mut inner = captures.clone();
                    inner.extend(repeated.iter().map(|&(name, rounds)| (name, &rounds[round])));
                    output.extend(write(body, &inner, mark));
                }
            }
        }
    }
    output.into_iter().collect()
}

/// Keeps the last mark from fusing with what is spliced in after it, as `&` would in `&$x`.
fn end_operator(output: &mut [TokenTree]) {
    if let Some(TokenTree::Punct(last)) = output.last_mut().filter(|last| last.to_string() != "'") {
        *last = Punct::new(last.as_char(), Spacing::Alone);
    }
}
