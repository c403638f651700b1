//! The last resort for size: the code becomes the body of a macro, whose variables stand for its frequent words.

use std::collections::HashMap;

use super::names::{by_frequency, short_names};
use super::spacing::join;

/// The one run of several tokens that is worth a variable.
const ALWAYS: [&str; 4] = ["inline", "(", "always", ")"];

pub fn pack(mut words: &[String]) -> String {
    let mut merged = Vec::new();
    while !words.is_empty() {
        let len = if words.get(..ALWAYS.len()).is_some_and(|run| run == ALWAYS) { ALWAYS.len() } else { 1 };
        merged.push(words[..len].concat());
        words = &words[len..];
    }
    // `derive` stays, so that an empty one is still seen and dropped.
    let is_one_tree = |word: &&String| {
        word.starts_with(|first: char| first.is_alphanumeric() || first == '_' || first == '"')
            && *word != "derive"
    };
    let mut gains: Vec<(&String, usize)> =
        by_frequency(merged.iter().filter(is_one_tree).collect()).collect();
    gains.retain(|&(word, count)| count * word.len().saturating_sub(3) > word.len() + "$Ab:tt ".len());
    let variables: Vec<(&String, String)> =
        gains.iter().zip(short_names(true)).map(|(&(word, _), name)| (word, format!("${name}"))).collect();
    let kind = |word: &str| if word == ALWAYS.concat() { "meta" } else { "tt" };
    // Only a comma may follow a `meta`.
    let end = |word: &str| if kind(word) == "meta" { "," } else { "" };
    let pattern: String =
        variables.iter().map(|(word, name)| format!("{name}:{}{}", kind(word), end(word))).collect();
    let arguments: Vec<String> = variables.iter().map(|(word, _)| format!("{word}{}", end(word))).collect();
    let variables: HashMap<&String, String> = variables.into_iter().collect();
    let body: Vec<String> = merged.iter().map(|word| variables.get(word).unwrap_or(word).clone()).collect();
    format!("macro_rules!packed{{({pattern})=>{{{}}}}}\npacked!{{{}}}", join(&body), arguments.join(" "))
}

#[cfg(test)]
mod tests {
    use crate::macros::Macro;
    use crate::syntax::trees;

    #[test]
    fn is_shorter_and_expands_to_the_same() {
        let function =
            "# [ inline ( always ) ] unsafe fn a ( & mut self ) { self . wrapping_add ( \"text\" ) } ";
        let words: Vec<String> = function.repeat(30).split_whitespace().map(str::to_owned).collect();
        let (packed, plain) = (super::pack(&words), super::join(&words));
        assert!(packed.len() < plain.len() * 3 / 4, "{packed}");
        let groups = trees(packed.parse().unwrap()).into_iter().filter_map(|tree| match tree {
            proc_macro2::TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        });
        let [rules, arguments] = groups.collect::<Vec<_>>().try_into().unwrap();
        let expansion = Macro::new(rules, "home".to_owned(), false).expand(arguments).unwrap();
        assert_eq!(expansion.to_string().replace(' ', ""), plain.replace([' ', '\n'], ""));
    }
}
