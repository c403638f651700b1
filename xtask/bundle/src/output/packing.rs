//! The last resort for size: the code becomes the body of a macro, whose variables stand for repeated phrases.

use std::collections::{BTreeMap, BinaryHeap};

use super::names::short_names;
use super::spacing::join;

/// In words. Longer phrases seldom repeat.
const LONGEST: usize = 40;

/// A run of words with matched brackets, and every place where it starts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Phrase {
    len: usize,
    bytes: usize,
    /// One word or one pair of brackets, which `$a` can stand for. Anything else needs `$($a)*`.
    is_tree: bool,
    starts: Vec<usize>,
}

impl Phrase {
    fn gain(&self) -> usize {
        let (reference, definition) =
            if self.is_tree { ("$Ab", "$Ab:tt ") } else { ("$($Ab)*", "[$($Ab:tt)*][]") };
        (self.starts.len() * self.bytes.saturating_sub(reference.len()))
            .saturating_sub(self.bytes + definition.len())
    }
}

pub fn pack(words: &[&str]) -> String {
    let mut chosen = choose(words);
    chosen.sort_by_key(|phrase| std::cmp::Reverse(phrase.starts.len()));
    let mut body: Vec<String> = words.iter().map(|&word| word.to_owned()).collect();
    let (mut pattern, mut arguments) = (String::new(), Vec::new());
    for (phrase, name) in chosen.iter().zip(short_names(true)) {
        let text = join(&words[phrase.starts[0]..][..phrase.len]);
        let (declaration, argument, reference) = if phrase.is_tree {
            (format!("${name}:tt"), text, format!("${name}"))
        } else {
            (format!("[$(${name}:tt)*]"), format!("[{text}]"), format!("$(${name})*"))
        };
        pattern += &declaration;
        arguments.push(argument);
        for &start in &phrase.starts {
            body[start..start + phrase.len].fill(String::new());
            body[start].clone_from(&reference);
        }
    }
    let [body, arguments] = [body, arguments].map(|words| {
        join(&words.iter().map(String::as_str).filter(|word| !word.is_empty()).collect::<Vec<_>>())
    });
    format!("macro_rules!packed{{({pattern})=>{{{body}}}}}\npacked!{{{arguments}}}")
}

/// Phrases that do not overlap, the most gainful first.
fn choose(words: &[&str]) -> Vec<Phrase> {
    let mut queue: BinaryHeap<(usize, Phrase)> =
        phrases(words).into_iter().map(|phrase| (phrase.gain(), phrase)).collect();
    let (mut is_taken, mut chosen) = (vec![false; words.len()], Vec::new());
    while let Some((hoped @ 1.., mut phrase)) = queue.pop() {
        let mut free_from = 0;
        phrase.starts.retain(|&start| {
            let is_free = start >= free_from && !is_taken[start..start + phrase.len].contains(&true);
            free_from = if is_free { start + phrase.len } else { free_from };
            is_free
        });
        if phrase.gain() < hoped {
            queue.push((phrase.gain(), phrase));
        } else {
            phrase.starts.iter().for_each(|&start| is_taken[start..start + phrase.len].fill(true));
            chosen.push(phrase);
        }
    }
    // A `self` in the body would not be the `self` of a phrase, so none stays there.
    let starts: Vec<usize> = (0..words.len()).filter(|&at| words[at] == "self" && !is_taken[at]).collect();
    chosen.extend((!starts.is_empty()).then_some(Phrase {
        len: 1,
        bytes: "self".len(),
        is_tree: true,
        starts,
    }));
    chosen
}

/// All that are worth a variable, found by lengthening each repeated run a word at a time.
fn phrases(words: &[&str]) -> Vec<Phrase> {
    let mut found = Vec::new();
    // Each run's starts, length, bytes, open brackets and trees.
    let mut runs = vec![((0..words.len()).collect::<Vec<_>>(), 0, 0, 0, 0)];
    while let Some((starts, len, bytes, depth, trees)) = runs.pop() {
        let mut by_next: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for start in starts.into_iter().filter(|start| start + len < words.len()) {
            by_next.entry(words[start + len]).or_default().push(start);
        }
        for (word, starts) in
            by_next.into_iter().filter(|(word, starts)| starts.len() > 1 && !may_be_local(word))
        {
            // A path into std is one word here, and several trees.
            let trees = trees + if depth == 0 { 1 + word.matches("::").count() } else { 0 };
            let depth = match word {
                "(" | "[" | "{" => depth + 1,
                ")" | "]" | "}" if depth == 0 => continue,
                ")" | "]" | "}" => depth - 1,
                _ => depth,
            };
            let phrase = Phrase { len: len + 1, bytes: bytes + word.len(), is_tree: trees == 1, starts };
            if phrase.len < LONGEST {
                runs.push((phrase.starts.clone(), phrase.len, phrase.bytes, depth, trees));
            }
            if depth == 0 && phrase.gain() > 0 {
                found.push(phrase);
            }
        }
    }
    found
}

/// A variable or a label in an argument is not the one of that name in the body. Ours are `a`, `a_1` and `'a`.
fn may_be_local(word: &str) -> bool {
    matches!(word.as_bytes(), [b'a'..=b'z'] | [b'a'..=b'z', b'_', b'0'..=b'9', ..] | [b'\'', ..])
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenTree;

    use crate::macros::Macro;
    use crate::syntax::trees;

    #[test]
    fn is_shorter_and_expands_to_the_same() {
        let function =
            "# [ inline ( always ) ] unsafe fn F ( & mut self , a : u8 ) { self . wrapping_add ( a ) * a } "
                .repeat(30);
        let words: Vec<&str> = function.split_whitespace().collect();
        let (packed, plain) = (super::pack(&words), super::join(&words));
        assert!(packed.len() < plain.len() * 2 / 3, "{packed}");
        let groups = trees(packed.parse().unwrap()).into_iter().filter_map(|tree| match tree {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        });
        let [rules, arguments] = groups.collect::<Vec<_>>().try_into().unwrap();
        assert!(!arguments.to_string().split(|mark: char| !mark.is_alphanumeric()).any(|word| word == "a"));
        let expansion = Macro::new(rules, "home".to_owned(), false).expand(arguments).unwrap();
        assert_eq!(expansion.to_string().replace(' ', ""), plain.replace([' ', '\n'], ""));
    }
}
