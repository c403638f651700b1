//! Reads the `.gr` format of the ninth DIMACS challenge.

use std::fmt;
use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;

use crate::graph::{Arc, Graph};

/// The first line that could not be read, with the cause.
#[derive(Debug)]
pub struct Fault(usize, String);

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.0, self.1)
    }
}

/// What the `p` line promises.
#[derive(Clone, Copy)]
struct Problem {
    line: usize,
    vertices: u32,
    arcs: usize,
}

/// Reads the whole graph, or none of it: distances with arcs left out would be wrong without looking it.
pub fn read(bytes: &[u8]) -> Result<Graph, Fault> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        return Err(Fault(1, "this is a gzip archive; unpack it first".to_owned()));
    }
    // Comments may be in any encoding that leaves ASCII alone. A byte-order mark announces the others.
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n");
    let (mut problem, mut arcs) = (None, Vec::new());
    for (line, words) in (1..).zip(text.split(['\n', '\r'])) {
        take(line, words, &mut problem, &mut arcs).map_err(|cause| Fault(line, cause))?;
    }
    let ending =
        || Fault(text.lines().count().max(1), "the input ends before `p sp VERTICES ARCS`".to_owned());
    let Problem { line, vertices, arcs: promised } = problem.ok_or_else(ending)?;
    if arcs.len() < promised {
        return Err(Fault(line, format!("{promised} arcs are promised here, but {} follow", arcs.len())));
    }
    Ok(Graph::new(vertices, arcs))
}

fn take(line: usize, text: &str, problem: &mut Option<Problem>, arcs: &mut Vec<Arc>) -> Result<(), String> {
    if text.contains('\0') {
        return Err("this is not text, or is UTF-16 with no byte-order mark; save it as UTF-8".to_owned());
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    match (&words[..], *problem) {
        ([], _) => {}
        ([first, ..], _) if first.starts_with('c') => {}
        (["p", ..], Some(first)) => {
            return Err(format!("a second `p` line; the first is line {}", first.line));
        }
        (["p", "sp", vertices, count], None) => {
            let (vertices, arcs) =
                (number(vertices, "number of vertices")?, number(count, "number of arcs")?);
            if vertices == 0 {
                return Err("a graph needs at least one vertex".to_owned());
            }
            *problem = Some(Problem { line, vertices, arcs });
        }
        (["p", ..], None) => return Err("this should be `p sp VERTICES ARCS`".to_owned()),
        (["a", ..], None) => return Err("an arc comes before `p sp VERTICES ARCS`".to_owned()),
        (["a", ..], Some(problem)) if arcs.len() == problem.arcs => {
            return Err(format!(
                "one arc more than the {} that line {} promises",
                problem.arcs, problem.line
            ));
        }
        (["a", from, to, length], Some(Problem { vertices, .. })) => {
            let (from, to) = (vertex(from, vertices)?, vertex(to, vertices)?);
            arcs.push(Arc { from, to, length: number(length, "length")? });
        }
        (["a", ..], _) => return Err("this should be `a FROM TO LENGTH`".to_owned()),
        ([first, ..], _) => return Err(format!("a line starts with `c`, `p` or `a`, not {first:?}")),
    }
    Ok(())
}

/// The number of one of `count` vertices.
pub fn vertex(word: &str, count: u32) -> Result<u32, String> {
    let known = word.parse().ok().filter(|number| (1..=count).contains(number));
    known.ok_or_else(|| format!("there is no vertex {word:?}; they run from 1 to {count}"))
}

fn number<N: FromStr<Err = ParseIntError>>(word: &str, what: &str) -> Result<N, String> {
    word.parse().map_err(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow => format!("the {what} {word} is too large"),
        _ if word.parse::<f64>().is_ok_and(|value| value < 0.0) => format!("the {what} {word} is negative"),
        _ => format!("the {what} {word:?} is not a whole number"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_way_of_saving_changes_nothing() {
        let expected =
            Graph::new(3, vec![Arc { from: 1, to: 2, length: 7 }, Arc { from: 2, to: 3, length: 0 }]);
        let utf16: Vec<u8> =
            "\u{feff}p sp 3 2\r\na 1 2 7\r\na 2 3 0".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let files: [&[u8]; 4] = [
            b"c Z\xfcrich\np sp 3 2\nc\na 1 2 7\na 2 3 0\n",
            b"\xef\xbb\xbfp sp 3 2\r\n\r\n a\t1  2 7 \r\na 2 3 0\r\n\x1a",
            b"p sp 3 2\ra 2 3 0\ra 1 2 7",
            &utf16,
        ];
        for file in files {
            assert_eq!(read(file).unwrap(), expected);
        }
    }

    #[test]
    fn each_fault_gets_its_line_and_cause() {
        for (text, expected) in [
            ("", "line 1: the input ends before `p sp VERTICES ARCS`"),
            ("c\na 1 2 3", "line 2: an arc comes before `p sp VERTICES ARCS`"),
            ("p max 2 1", "line 1: this should be `p sp VERTICES ARCS`"),
            ("p sp 0 0", "line 1: a graph needs at least one vertex"),
            ("p sp 99999999999 0", "line 1: the number of vertices 99999999999 is too large"),
            ("p sp 2 0\r\n\r\np sp 2 0", "line 3: a second `p` line; the first is line 1"),
            ("c\np sp 2 2\na 1 2 3", "line 2: 2 arcs are promised here, but 1 follow"),
            ("p sp 2 0\na 1 2 3", "line 2: one arc more than the 0 that line 1 promises"),
            ("p sp 2 1\na 0 2 3", "line 2: there is no vertex \"0\"; they run from 1 to 2"),
            ("p sp 2 1\na 1 2 -3", "line 2: the length -3 is negative"),
            ("p sp 2 1\na 1 2 1.5", "line 2: the length \"1.5\" is not a whole number"),
            ("p sp 2 1\na 1 2", "line 2: this should be `a FROM TO LENGTH`"),
            ("p sp 2 1\ne 1 2", "line 2: a line starts with `c`, `p` or `a`, not \"e\""),
        ] {
            assert_eq!(read(text.as_bytes()).unwrap_err().to_string(), expected);
        }
    }
}
