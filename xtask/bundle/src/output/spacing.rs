//! Joining tokens with no more than the spaces and commas that they need.

/// Editors and judges' pages choke on endless lines.
const LINE: usize = 500;

/// The pairs of marks that would read as one, or as the start of a comment.
const FUSING: &str = ":: .. .= && || << <- <= == => != -> -= += *= /= %= ^= &= |= // /*";

/// Drops empty words, empty derives and trailing commas.
pub fn tidy<'a>(words: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut kept = Vec::new();
    for word in words.filter(|word| !word.is_empty()) {
        kept.pop_if(|last| *last == "," && matches!(word, "}" | "]" | ">"));
        kept.push(word);
        if let [before @ .., "#", "[", "derive", "(", ")", "]"] = &kept[..] {
            kept.truncate(before.len());
        }
    }
    kept
}

pub fn join(words: &[&str]) -> String {
    let (mut text, mut last, mut line_start) = (String::new(), "", 0);
    for word in words {
        if text.len() - line_start > LINE && matches!(last, ";" | "}") {
            text.push('\n');
            line_start = text.len();
        } else if needs_space(last, word) {
            text.push(' ');
        }
        text += word;
        last = word;
    }
    text
}

fn needs_space(left: &str, right: &str) -> bool {
    let is_in_word = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '"' | '\'');
    let (Some(end), Some(start)) = (left.chars().last(), right.chars().next()) else { return false };
    let is_open_number = end == '.' && left.starts_with(char::is_numeric);
    let is_pair = |pair: &str| pair.starts_with(end) && pair.ends_with(start);
    ((is_in_word(end) || is_open_number) && (is_in_word(start) || start == '#'))
        || (!is_in_word(end) && !is_in_word(start) && FUSING.split(' ').any(is_pair))
}

#[cfg(test)]
mod tests {
    fn join(words: &str) -> String {
        super::join(&super::tidy(words.split(' ')))
    }

    #[test]
    fn keeps_only_the_spaces_that_change_the_meaning() {
        assert_eq!(
            join("let a : & 'b mut T = c < - 1 && d & & e / * f ;"),
            "let a:&'b mut T=c< -1&&d& &e/ *f;"
        );
        assert_eq!(join("return \"x\" as * const u8"), "return \"x\" as*const u8");
    }

    #[test]
    fn drops_trailing_commas_but_that_of_a_tuple() {
        assert_eq!(join("S { a : [ 1 , ] , b : ( 2 , ) , }"), "S{a:[1],b:(2,)}");
        assert_eq!(join("# [ derive ( ) ] pub struct S ;"), "pub struct S;");
    }
}
