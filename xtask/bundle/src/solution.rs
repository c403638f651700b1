//! The user's file: reading it, and asking the compiler whether it is right.

mod exports;
mod link;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

pub use exports::{Export, Exports};
pub use link::{Link, MODULE};
use proc_macro2::{TokenStream, TokenTree};

use crate::Result;
use crate::syntax::{is_punct, is_word, trees};
use crate::toolchain::Diagnostic;

pub struct Solution {
    /// With Unix line ends, one of them last, and no byte-order mark.
    pub text: String,
    /// Every identifier in it.
    pub words: BTreeSet<String>,
    /// The macros that it defines, which are in scope in the bundled code too.
    pub macros: BTreeSet<String>,
    /// Its tokens: the list at the top, then that in each pair of brackets.
    lists: Vec<Vec<TokenTree>>,
}

impl Solution {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let text = String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = valid.split(|&byte| byte == b'\n').count();
            format!("{}:{line} is not UTF-8, which Rust requires: save it in that encoding", path.display())
        })?;
        Self::new(&text).map_err(|error| format!("{}: {error}", path.display()).into())
    }

    /// What cannot be split into tokens has none here, and gets its message from the compiler.
    pub fn new(text: &str) -> Result<Self> {
        let mut text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n");
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let mut lists = vec![trees(text.parse::<TokenStream>().unwrap_or_default())];
        let (mut words, mut macros, mut next) = (BTreeSet::new(), BTreeSet::new(), 0);
        while let Some(list) = lists.get(next).cloned() {
            for (at, tree) in list.iter().enumerate() {
                match tree {
                    TokenTree::Group(group) => lists.push(trees(group.stream())),
                    TokenTree::Ident(word) => {
                        let before = |distance: usize| list.get(at.wrapping_sub(distance));
                        if is_word(before(1), "mod") && is_punct(list.get(at + 1), ';') {
                            let line = word.span().start().line;
                            return Err(format!(
                                "line {line}: a judge takes one file, so write `mod {word} {{ ... }}` here"
                            )
                            .into());
                        }
                        if is_word(before(1), "mod") && word == MODULE {
                            return Err(
                                "it is a bundle already: bundle the solution that it was made from".into()
                            );
                        }
                        if is_word(before(2), "macro_rules") {
                            macros.insert(word.to_string());
                        }
                        words.insert(word.to_string());
                    }
                    _ => {}
                }
            }
            next += 1;
        }
        Ok(Self { text, words, macros, lists })
    }

    /// The other crates that it uses, given what the compiler said of it. Any other fault is an error.
    pub fn other_crates(&self, diagnostics: &[Diagnostic]) -> Result<BTreeSet<String>> {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error);
        let (missing, mut faults): (Vec<_>, Vec<_>) = errors.partition(|error| self.is_missing_crate(error));
        if !missing.is_empty() {
            // Without a crate, what its macros define and its traits add is unknown. The other errors stand.
            faults.retain(|fault| match fault.code.as_str() {
                "" => {
                    !fault.message.starts_with("cannot find")
                        && !fault.message.starts_with("cannot determine")
                }
                "E0433" => fault.suggestions.iter().any(|offer| offer.contains("use std::")),
                code => ["E0061", "E0308", "E0382", "E0384", "E0432", "E0499", "E0502", "E0596", "E0603"]
                    .contains(&code),
            });
        }
        if !faults.is_empty() {
            let messages: String = faults.iter().map(|fault| fault.rendered.as_str()).collect();
            return Err(format!("the solution does not compile\n\n{}", messages.trim_end()).into());
        }
        let name = |error: &Diagnostic| match error.code.as_str() {
            "E0463" => error.message.split('`').nth(1).unwrap_or_default().to_owned(),
            _ => error.subject.split(' ').next().unwrap_or_default().to_owned(),
        };
        Ok(missing.into_iter().map(name).collect())
    }

    /// A name that could be a crate's is not one if it is a module of the solution's or std's, or a slip of the pen.
    fn is_missing_crate(&self, error: &Diagnostic) -> bool {
        let labels = ["unlinked crate", "undeclared crate", "no external crate", "list of imported crates"];
        let is_own =
            |pair: &[TokenTree]| is_word(pair.first(), "mod") && is_word(pair.last(), &error.subject);
        let is_known = |offer: &String| {
            offer == "std" || offer == "pbds" || offer.contains("use std::") || offer.contains("use pbds::")
        };
        error.code == "E0463"
            || (labels.iter().any(|label| error.label.contains(label))
                && !self.lists.iter().any(|list| list.windows(2).any(is_own))
                && !error.suggestions.iter().any(is_known))
    }
}
