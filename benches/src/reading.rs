//! What a contestant prints for each operation: `NAME COST STEPS:CHECKSUM...`.

use std::fmt;
use std::str::FromStr;

use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    pub(crate) operation: String,
    /// Nanoseconds for each operation, or bytes for each element.
    pub(crate) cost: f64,
    /// The steps and the checksum at each point where a slow contestant may stop, and at the end.
    pub(crate) checkpoints: Vec<(usize, u64)>,
}

impl Reading {
    /// Whether both gave the same answers, all the way to where the first of them stopped.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        let ends_in =
            |a: &Self, b: &Self| a.checkpoints.last().is_some_and(|end| b.checkpoints.contains(end));
        ends_in(self, other) || ends_in(other, self)
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.operation, self.cost)?;
        self.checkpoints.iter().try_for_each(|(steps, checksum)| write!(f, " {steps}:{checksum}"))
    }
}

impl FromStr for Reading {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        let malformed = || format!("not a reading: {line:?}");
        let mut words = line.split(' ');
        let (operation, cost) = words.next().zip(words.next()).ok_or_else(malformed)?;
        let checkpoints = words.map(|word| {
            let (steps, checksum) = word.split_once(':').ok_or_else(malformed)?;
            Ok((steps.parse()?, checksum.parse()?))
        });
        let checkpoints = checkpoints.collect::<Result<_, Error>>()?;
        Ok(Self { operation: operation.to_owned(), cost: cost.parse()?, checkpoints })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agree(a: &str, b: &str) -> bool {
        let [a, b] = [a, b].map(|sums| format!("find 1.5{sums}").parse::<Reading>().unwrap());
        assert_eq!(a.agrees_with(&b), b.agrees_with(&a));
        a.agrees_with(&b)
    }

    #[test]
    fn a_contestant_that_stops_early_agrees_on_what_it_did() {
        assert!(agree(" 1:5 2:6 3:7", " 1:5 2:6 3:7"));
        assert!(agree(" 1:5 2:6", " 1:5 2:6 3:7"));
    }

    #[test]
    fn other_answers_or_none_do_not_agree() {
        assert!(!agree(" 1:5 2:6 3:8", " 1:5 2:6 3:7"));
        assert!(!agree(" 1:5 2:9", " 1:5 2:6 3:7"));
        assert!(!agree("", " 1:5"));
    }
}
