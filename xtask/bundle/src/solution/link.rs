//! Making the name `pbds` work in a file that has no such crate, if possible without touching the solution.

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::TokenTree;
use syn::{Item, UseTree};

use super::{Exports, Solution};
use crate::syntax::{is_punct, is_separator, is_word};

/// The module that holds all that the bundler adds.
pub const MODULE: &str = "pbds_bundle";

pub struct Link {
    pub solution: String,
    /// Items to put at the top level.
    pub glue: String,
}

impl Link {
    pub fn new(solution: &Solution, exports: &Exports) -> Self {
        let mentions = mentions(solution);
        let nested = nested(solution);
        let is_at_top = |mention: &Mention| {
            mention.is_plain && !nested.iter().any(|body| body.contains(&mention.range.start))
        };
        let unchanged = |glue: String| Self { solution: solution.text.clone(), glue };
        if mentions.iter().all(is_at_top) && !is_taken(solution, &BTreeSet::from(["pbds"])) {
            return unchanged(format!("#[allow(unused)]use {MODULE}::pbds;"));
        }
        // Only a crate's name is seen in every module, so the program takes that name, and its top gets our names.
        let names = exports.modules[&exports.root].keys().map(String::as_str).collect();
        if !exports.takes_root
            && !mentions.iter().any(|mention| mention.is_extern)
            && !is_taken(solution, &names)
        {
            return unchanged(format!(
                "#[allow(unused)]extern crate self as pbds;#[allow(unused)]use {MODULE}::pbds::*;"
            ));
        }
        let mut text = solution.text.clone();
        for Mention { range, is_extern, .. } in mentions.into_iter().rev() {
            let keyword = if is_extern { "#[allow(unused)] use " } else { "" };
            text.replace_range(range, &format!("{keyword}crate::{MODULE}::pbds"));
        }
        Self { solution: text, glue: String::new() }
    }
}

/// A place where a path starts with `pbds`.
struct Mention {
    /// In bytes, with a leading `::` or `extern crate`.
    range: Range<usize>,
    is_extern: bool,
    /// Whether a module of that name would do.
    is_plain: bool,
}

/// In the order of the text.
fn mentions(solution: &Solution) -> Vec<Mention> {
    let mut found = Vec::new();
    for list in &solution.lists {
        for at in (0..list.len()).filter(|&at| is_word(list.get(at), "pbds")) {
            let before = |distance: usize| list.get(at.wrapping_sub(distance));
            let has_colons = at >= 2 && is_separator(list, at - 2);
            let is_extern = is_word(before(2), "extern");
            // A keyword, such as `use`, is no segment.
            let is_inner = matches!(before(3), Some(TokenTree::Ident(word))
                if has_colons && syn::parse_str::<syn::PathSegment>(&word.to_string()).is_ok());
            let is_path = is_separator(list, at + 1) || is_word(before(1), "use") || has_colons || is_extern;
            if is_path && !is_inner {
                let first = if has_colons || is_extern { at - 2 } else { at };
                let range = list[first].span().byte_range().start..list[at].span().byte_range().end;
                found.push(Mention { range, is_extern, is_plain: first == at });
            }
        }
    }
    found.sort_by_key(|mention| mention.range.start);
    found
}

/// The bytes of the solution's modules and, if it has any, of its macros, which may be called in them.
fn nested(solution: &Solution) -> Vec<Range<usize>> {
    let bodies = solution.lists.iter().flat_map(|list| list.windows(3)).filter_map(|window| match window {
        [first, name, TokenTree::Group(body)]
            if is_word(Some(first), "mod")
                || (is_punct(Some(first), '!') && solution.macros.contains(&name.to_string())) =>
        {
            Some(body.span().byte_range())
        }
        _ => None,
    });
    bodies.filter(|_| solution.words.contains("mod")).collect()
}

/// Whether the solution's top level may give one of `names` a meaning other than `pbds::NAME`.
fn is_taken(solution: &Solution, names: &BTreeSet<&str>) -> bool {
    let Ok(file) = syn::parse_file(&solution.text) else { return true };
    file.items.iter().any(|item| {
        let name = match item {
            Item::Use(import) => return imports(&import.tree, &[], names),
            Item::Const(it) => &it.ident,
            Item::Enum(it) => &it.ident,
            Item::Mod(it) => &it.ident,
            Item::Static(it) => &it.ident,
            Item::Struct(it) => &it.ident,
            Item::Trait(it) => &it.ident,
            Item::Type(it) => &it.ident,
            Item::Union(it) => &it.ident,
            _ => return false,
        };
        names.contains(name.to_string().as_str())
    })
}

fn imports(tree: &UseTree, path: &[String], names: &BTreeSet<&str>) -> bool {
    match tree {
        UseTree::Path(step) => imports(&step.tree, &[path, &[step.ident.to_string()]].concat(), names),
        UseTree::Group(group) => group.items.iter().any(|tree| imports(tree, path, names)),
        UseTree::Rename(it) => names.contains(it.rename.to_string().as_str()),
        UseTree::Name(it) if it.ident == "self" => {
            path.split_last().is_some_and(|(name, path)| path != ["pbds"] && names.contains(name.as_str()))
        }
        UseTree::Name(it) => path != ["pbds"] && names.contains(it.ident.to_string().as_str()),
        // The modules of std share no names with the top of pbds, but for `collections`.
        UseTree::Glob(_) => {
            !names.contains("pbds")
                && !matches!(path, [top, module, ..] if top == "std" && module != "collections")
        }
    }
}
