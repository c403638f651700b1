//! A score, read as people and spreadsheets write numbers.

use std::cmp::Ordering;
use std::fmt;

/// A finite number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score(f64);

/// From here up, different whole numbers would become the same `f64`.
const LIMIT: f64 = (1_u64 << 53) as f64;

const SIGNS: [char; 3] = ['+', '-', '−'];

/// What may stand between groups of three digits, besides a point or a comma.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\'', '’', '_'];

/// Which decimal marks the scores of a file certainly use. That settles what `1,234` and `1.234` mean.
#[derive(Clone, Copy, Debug, Default)]
pub struct Habit {
    points: bool,
    commas: bool,
}

impl Habit {
    pub fn of<'a>(scores: impl IntoIterator<Item = &'a str>) -> Self {
        let marks =
            scores.into_iter().filter(|text| !is_ambiguous(text)).map(|text| split_at_decimal_mark(text).1);
        marks.fold(Self::default(), |habit, mark| Self {
            points: habit.points || mark == Some('.'),
            commas: habit.commas || mark == Some(','),
        })
    }
}

impl Score {
    /// Reads `12`, `-1.5`, `1e3`, `1,5`, `1 234`, `1,234.5` and `1.234,5`, or says what is wrong.
    pub fn parse(text: &str, habit: Habit) -> Result<Self, String> {
        let signed = text.replace('−', "-");
        let (mut whole, mut mark, mut fraction) = split_at_decimal_mark(&signed);
        if is_ambiguous(text) {
            match (mark == Some(','), habit.points, habit.commas) {
                (false, _, false) | (true, false, true) => {}
                (true, true, false) | (false, false, true) => (whole, mark, fraction) = (&signed, None, ""),
                _ => {
                    let (large, small) = (format!("{whole}{fraction}"), format!("{whole}.{fraction}0"));
                    return Err(format!("the score {text:?} is ambiguous: write {large} or {small}"));
                }
            }
        }
        let is_spacer = |c: char| SPACERS.contains(&c) || matches!(c, '.' | ',') && Some(c) != mark;
        let groups: Vec<&str> = whole.trim_start_matches(SIGNS).split(is_spacer).collect();
        let well_grouped =
            groups.len() == 1 || can_lead(groups[0]) && groups[1..].iter().all(|&g| is_group(g));
        let plain = whole.replace(is_spacer, "") + mark.map_or("", |_| ".") + fraction;
        match plain.parse::<f64>() {
            // Adding zero turns -0 into 0.
            Ok(value) if well_grouped && value.abs() < LIMIT => Ok(Self(value + 0.0)),
            Ok(value) if well_grouped && !value.is_nan() => {
                Err(format!("the score {text:?} is too large to rank exactly: the limit is {}", LIMIT - 1.0))
            }
            _ => Err(format!("the score {text:?} is not a number")),
        }
    }

    /// Whether this is the sum of `others`, but for rounding.
    pub fn is_sum_of(self, others: impl IntoIterator<Item = Self>) -> bool {
        (self.0 - others.into_iter().map(|score| score.0).sum::<f64>()).abs() <= 1e-9 * self.0.abs()
    }
}

/// Whether a number's only point or comma might as well stand before its thousands.
fn is_ambiguous(text: &str) -> bool {
    let (whole, _, fraction) = split_at_decimal_mark(text);
    is_group(fraction) && can_lead(whole.trim_start_matches(SIGNS))
}

/// The decimal mark is the last point or comma, if it is the only one of its kind.
fn split_at_decimal_mark(text: &str) -> (&str, Option<char>, &str) {
    let last = text.chars().rfind(|c| matches!(c, '.' | ','));
    match last.and_then(|mark| text.split_once(mark).filter(|(_, rest)| !rest.contains(mark))) {
        Some((whole, fraction)) => (whole, last, fraction),
        None => (text, None, ""),
    }
}

fn is_group(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether these digits could stand before groups of three.
fn can_lead(text: &str) -> bool {
    !text.starts_with('0') && text.parse::<u16>().is_ok_and(|number| number < 1000)
}

impl From<i32> for Score {
    fn from(points: i32) -> Self {
        Self(points.into())
    }
}

impl Eq for Score {}

impl Ord for Score {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Score {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_numbers() {
        let cases = [
            (1234.5, &["1234.5", "+1234,50", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345E+03"][..]),
            (1_234_567.0, &["1,234,567", "1.234.567", "1\u{a0}234\u{a0}567", "001234567"]),
            (-0.125, &["-0,125", "−.125"]),
            (1.234, &["1.234", "1,2340"]),
            (9_007_199_254_740_991.0, &["9007199254740991"]),
        ];
        for (value, spellings) in cases {
            spellings.iter().for_each(|text| {
                assert_eq!(Score::parse(text, Habit::default()), Ok(Score(value)), "{text}")
            });
        }
        assert_eq!(Score::parse("-0", Habit::default()).unwrap().cmp(&Score::from(0)), Ordering::Equal);
    }

    #[test]
    fn what_is_refused_and_why() {
        let cases = [
            ("not a number", &["", "ten", "NaN", "12 34", "1,2,3", "1.2.3", "--1", "5%", "1,23.4"][..]),
            ("too large", &["inf", "1e999", "9007199254740993"]),
            ("write 1234 or 1.2340", &["1,234"]),
        ];
        for (cause, spellings) in cases {
            spellings.iter().for_each(|text| {
                assert!(Score::parse(text, Habit::default()).unwrap_err().contains(cause), "{text}")
            });
        }
    }

    #[test]
    fn the_other_scores_settle_an_ambiguous_one() {
        let read = |others: &[&str]| {
            let habit = Habit::of(others.iter().copied());
            ["1,234", "1.234"].map(|text| Score::parse(text, habit).ok().map(|score| score.0))
        };
        assert_eq!(read(&["7", "5,678"]), [None, Some(1.234)]);
        assert_eq!(read(&["0.5"]), [Some(1234.0), Some(1.234)]);
        assert_eq!(read(&["0,5"]), [Some(1.234), Some(1234.0)]);
        assert_eq!(read(&["0,5", "0.5"]), [None, None]);
    }
}
