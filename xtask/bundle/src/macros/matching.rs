//! Matching a rule's pattern against a macro's arguments.

use proc_macro2::{Delimiter, Spacing, TokenTree};
use syn::parse::Parse;

use super::{Capture, Captures, Piece, variables};
use crate::syntax::{group, is_punct, prefix_len, trees};

pub fn whole(pattern: &[Piece], input: &[TokenTree]) -> Option<Captures> {
    let mut captures = Captures::new();
    front(pattern, input, &mut captures)?.is_empty().then_some(captures)
}

/// Matches the front of `input`, and returns the rest.
fn front<'a>(
    pattern: &[Piece],
    mut input: &'a [TokenTree],
    captures: &mut Captures,
) -> Option<&'a [TokenTree]> {
    for piece in pattern {
        input = match piece {
            Piece::Token(token) => literally(std::slice::from_ref(token), input)?,
            Piece::Group(delimiter, body) => match input {
                [TokenTree::Group(group), rest @ ..] if group.delimiter() == *delimiter => {
                    captures.extend(whole(body, &trees(group.stream()))?);
                    rest
                }
                _ => return None,
            },
            Piece::Variable(name, kind) => {
                let (taken, rest) = input.split_at(fragment_len(kind, input)?);
                let taken = match kind.as_str() {
                    "ident" | "lifetime" | "tt" | "meta" | "vis" => taken.to_vec(),
                    // An invisible group keeps the fragment in one piece, as the compiler does.
                    _ if taken.len() > 1 => vec![group(Delimiter::None, taken.iter().cloned().collect())],
                    _ => taken.to_vec(),
                };
                captures.insert(name.clone(), Capture::One(taken));
                rest
            }
            Piece::Repeat { body, separator, at_most_once } => {
                let mut rounds: Vec<Captures> = Vec::new();
                while !input.is_empty() && (rounds.is_empty() || !at_most_once) {
                    let mut round = Captures::new();
                    let start = if rounds.is_empty() { Some(input) } else { literally(separator, input) };
                    match start.and_then(|start| front(body, start, &mut round)) {
                        Some(rest) if rest.len() < input.len() => input = rest,
                        _ => break,
                    }
                    rounds.push(round);
                }
                for name in variables(body) {
                    let each = rounds.iter_mut().filter_map(|round| round.remove(name));
                    captures.insert(name.to_owned(), Capture::Many(each.collect()));
                }
                input
            }
        };
    }
    Some(input)
}

fn literally<'a>(expected: &[TokenTree], input: &'a [TokenTree]) -> Option<&'a [TokenTree]> {
    let (found, rest) = input.split_at_checked(expected.len())?;
    let is_same = |pair: (&TokenTree, &TokenTree)| match pair {
        (TokenTree::Ident(a), TokenTree::Ident(b)) => a == b,
        (TokenTree::Punct(a), TokenTree::Punct(b)) => a.as_char() == b.as_char(),
        (TokenTree::Literal(a), TokenTree::Literal(b)) => a.to_string() == b.to_string(),
        _ => false,
    };
    expected.iter().zip(found).all(is_same).then_some(rest)
}

fn fragment_len(kind: &str, input: &[TokenTree]) -> Option<usize> {
    match kind {
        "tt" => tree_len(input),
        "ident" => matches!(input.first()?, TokenTree::Ident(ident) if ident != "_").then_some(1),
        "lifetime" => is_punct(input.first(), '\'').then_some(2),
        "block" => prefix_len(input, syn::Block::parse),
        "expr" | "expr_2021" => prefix_len(input, syn::Expr::parse),
        "item" => prefix_len(input, syn::Item::parse),
        "literal" => prefix_len(input, syn::Lit::parse),
        "meta" => prefix_len(input, syn::Meta::parse),
        "pat" => prefix_len(input, syn::Pat::parse_multi_with_leading_vert),
        "pat_param" => prefix_len(input, syn::Pat::parse_single),
        "path" => prefix_len(input, syn::TypePath::parse),
        "stmt" => prefix_len(input, syn::Expr::parse).or_else(|| prefix_len(input, syn::Stmt::parse)),
        "ty" => prefix_len(input, syn::Type::parse),
        "vis" => prefix_len(input, syn::Visibility::parse),
        _ => None,
    }
}

/// To the compiler, a lifetime or an operator of several marks is one tree.
fn tree_len(input: &[TokenTree]) -> Option<usize> {
    const OPERATORS: &str = "..= ... <<= >>= :: -> => == != <= >= && || += -= *= /= %= ^= &= |= << >> ..";
    let mut marks = String::new();
    for tree in input.iter().take(3) {
        let TokenTree::Punct(punct) = tree else { break };
        marks.push(punct.as_char());
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    let operator = OPERATORS.split(' ').find(|operator| marks.starts_with(operator));
    input.first().map(|_| if marks.starts_with('\'') { 2 } else { operator.map_or(1, str::len) })
}
