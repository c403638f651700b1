//! Reads `name,score` rows as people and spreadsheets save them.

use std::cmp::Reverse;
use std::{fmt, iter};

use crate::score::{Habit, Score};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// How many rows decide the delimiter.
const SAMPLE: usize = 100;

/// How many faults an error lists.
const LISTED: usize = 20;

/// The rows of a file, of which there is at least one.
#[derive(Debug, PartialEq)]
pub struct Table {
    pub rows: Vec<(String, Score)>,
    /// The line and the last cell of a header that does not say "score", and so might be a mistyped row.
    pub guessed_header: Option<(usize, String)>,
    /// The line of a last row that was left out for being a spreadsheet's total.
    pub total: Option<usize>,
}

/// Each line that could not be read, with the cause.
#[derive(Debug, PartialEq)]
pub struct Faults(Vec<(usize, String)>);

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().take(LISTED).try_for_each(|(line, cause)| write!(f, "\n  line {line}: {cause}"))?;
        if self.0.len() > LISTED {
            write!(f, "\n  and {} more", self.0.len() - LISTED)?;
        }
        Ok(())
    }
}

/// A row that is not blank, without its empty cells at the end.
struct Record {
    line: usize,
    cells: Vec<String>,
    /// Whether a quote in it lacks its partner, so that it may have swallowed the rows below.
    runs_on: bool,
}

/// Where the name and the score are, and how many cells a row may have.
#[derive(Clone, Copy)]
struct Columns {
    name: usize,
    score: usize,
    width: usize,
}

const PLAIN: Columns = Columns { name: 0, score: 1, width: 2 };

/// Reads every row, or none: a ranking with rows left out would be wrong without looking it.
pub fn read(bytes: &[u8]) -> Result<Table, Faults> {
    let text = decode(bytes)?;
    // The delimiter is the one that makes the most rows readable, or failing that, cuts the most.
    let merit = |&delimiter: &u8| {
        let sample = without_empty_columns(records(&text, delimiter).take(SAMPLE));
        let cut = sample.iter().filter(|record| record.cells.len() > 1).count();
        Reverse((interpret(&sample).0.rows.len(), cut))
    };
    let delimiter = DELIMITERS.into_iter().min_by_key(merit).unwrap_or(b',');
    match interpret(&without_empty_columns(records(&text, delimiter))) {
        (_, faults) if !faults.is_empty() => Err(Faults(faults)),
        (Table { rows, guessed_header, .. }, _) if rows.is_empty() => {
            Err(Faults(vec![match guessed_header {
                Some((line, text)) => (line, format!("the score {text:?} is not a number")),
                None => {
                    (text.lines().count().max(1), "the input ends before any `name,score` row".to_owned())
                }
            }]))
        }
        (table, _) => Ok(table),
    }
}

/// Decodes UTF-8 or UTF-16, and ends every line with `\n`.
fn decode(bytes: &[u8]) -> Result<String, Faults> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let decoded = char::decode_utf16(pairs.iter().copied().map(unit));
        let valid: String = decoded.map_while(Result::ok).collect();
        let complete = odd.is_empty() && valid.encode_utf16().count() == pairs.len();
        (valid, complete)
    };
    // Without a byte-order mark, UTF-16 shows by the zero half of its digits and delimiters.
    let zeros =
        |first: usize| bytes.iter().take(1000).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (text, complete) = match bytes {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ if zeros(1) > zeros(0) + 1 => utf16(u16::from_le_bytes),
        _ if zeros(0) > zeros(1) + 1 => utf16(u16::from_be_bytes),
        _ => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (valid.to_owned(), valid.len() == bytes.len())
        }
    };
    // Files that were glued together have a byte-order mark in the middle, and DOS ends one with Ctrl-Z.
    let text =
        text.trim_end_matches('\u{1a}').replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n");
    match text.find('\0').or((!complete).then_some(text.len())) {
        None => Ok(text),
        Some(at) => {
            let cause = "this is not UTF-8 or UTF-16 text; save the file as \"CSV UTF-8\"";
            Err(Faults(vec![(text[..at].matches('\n').count() + 1, cause.to_owned())]))
        }
    }
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let mut format = csv::ReaderBuilder::new();
    format.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(delimiter);
    let mut reader = format.from_reader(text.as_bytes()).into_records();
    let with_ends = iter::from_fn(move || Some((reader.next()?, reader.reader().position().byte() as usize)));
    with_ends.filter_map(move |(record, end)| {
        let record = record.expect("valid text in memory, with rows of any length, cannot fail");
        // The reader places a record before the empty lines that it skipped to reach it.
        let start = record.position()?;
        let skipped = text.bytes().skip(start.byte() as usize).take_while(|&byte| byte == b'\n').count();
        // It also keeps the quotes of a cell that has a space before them.
        let unquoted = |cell: &str| cell.strip_prefix('"')?.strip_suffix('"').map(str::to_owned);
        let mut cells: Vec<String> =
            record.iter().map(|cell| unquoted(cell).unwrap_or(cell.to_owned())).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let runs_on = leaves_a_quote_open(&text[start.byte() as usize + skipped..end], delimiter.into());
        Some(Record { line: start.line() as usize + skipped, cells, runs_on })
    })
}

/// Whether a quoted cell of this row has no end, or crosses a line and ends at a quote that opens another
/// cell. The reader accepts both in silence.
fn leaves_a_quote_open(mut row: &str, delimiter: char) -> bool {
    loop {
        if let Some(quoted) = row.strip_prefix('"') {
            let mut quotes = quoted.match_indices('"').map(|(at, _)| at).peekable();
            let closing = loop {
                match quotes.next() {
                    Some(at) if quotes.next_if_eq(&(at + 1)).is_some() => {}
                    Some(at) => break at,
                    None => return true,
                }
            };
            row = quoted[closing + 1..].trim_start_matches(' ');
            if quoted[..closing].contains('\n') && !row.is_empty() && !row.starts_with([delimiter, '\n']) {
                return true;
            }
        }
        let Some((_, rest)) = row.split_once(delimiter) else { return false };
        row = rest;
    }
}

fn without_empty_columns(records: impl Iterator<Item = Record>) -> Vec<Record> {
    let mut records: Vec<Record> = records.collect();
    let mut used = vec![false; records.iter().map(|record| record.cells.len()).max().unwrap_or(0)];
    for record in &records {
        used.iter_mut().zip(&record.cells).for_each(|(used, cell)| *used |= !cell.is_empty());
    }
    for record in &mut records {
        let mut used = used.iter();
        record.cells.retain(|_| used.next() == Some(&true));
    }
    records
}

/// The columns, if this row names them.
fn named_columns(cells: &[String]) -> Option<Columns> {
    let find = |names: &[&str]| cells.iter().position(|cell| names.contains(&cell.to_lowercase().as_str()));
    let score = find(&["score", "points"])?;
    let name = find(&["name", "player"]).or((cells.len() == 2).then(|| 1 - score))?;
    Some(Columns { name, score, width: cells.len() })
}

fn interpret(records: &[Record]) -> (Table, Vec<(usize, String)>) {
    // Lone cells above a header are a title, or a spreadsheet's `sep=;`.
    let titles = records.iter().take_while(|record| record.cells.len() == 1).count();
    let header = records.get(titles);
    let (columns, body, guessed_header) =
        if let Some(columns) = header.and_then(|row| named_columns(&row.cells)) {
            (columns, &records[titles + 1..], None)
        } else if let [Record { line, cells, .. }, body @ ..] = records
            && let [_, label] = &cells[..]
            && label.starts_with(char::is_alphabetic)
            && label.parse::<f64>().is_err()
        {
            (PLAIN, body, Some((*line, label.clone())))
        } else {
            (PLAIN, records, None)
        };

    let habit =
        Habit::of(body.iter().filter_map(|record| record.cells.get(columns.score)).map(String::as_str));
    let unclosed = records.iter().filter(|record| record.runs_on);
    let mut faults: Vec<_> =
        unclosed.map(|record| (record.line, "a quote opens here and is never closed".to_owned())).collect();
    let mut rows = Vec::new();
    for record in body.iter().filter(|record| !record.runs_on) {
        match row(&record.cells, columns, habit) {
            Ok(row) => rows.push(row),
            // Files that were glued together repeat their header.
            Err(_) if body.len() < records.len() && header.is_some_and(|row| row.cells == record.cells) => {}
            Err(cause) => faults.push((record.line, cause)),
        }
    }
    faults.sort();
    let is_total = rows.split_last().is_some_and(|((name, score), others)| {
        ["total", "grand total", "sum"].contains(&name.trim_end_matches(':').to_lowercase().as_str())
            && others.len() > 1
            && score.is_sum_of(others.iter().map(|&(_, score)| score))
    });
    let total = rows.pop_if(|_| is_total).and(body.last()).map(|record| record.line);
    (Table { rows, guessed_header, total }, faults)
}

fn row(cells: &[String], columns: Columns, habit: Habit) -> Result<(String, Score), String> {
    let cell = |at: usize| cells.get(at).filter(|cell| !cell.is_empty());
    if cells.len() > columns.width {
        let (found, width) = (cells.len(), columns.width);
        return Err(format!(
            "{found} cells where {width} belong; put quotes round a cell that holds the delimiter"
        ));
    }
    let name = cell(columns.name).ok_or("the name is missing")?;
    let score = cell(columns.score).ok_or_else(|| format!("the score of {name:?} is missing"))?;
    Ok((name.clone(), Score::parse(score, habit)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLAIN_FILE: &str = "Zoë,12.5\n\"Ng, Al\",-3\n李,7\n";

    fn rows(bytes: impl AsRef<[u8]>) -> Vec<String> {
        read(bytes.as_ref()).unwrap().rows.iter().map(|(name, score)| format!("{name}={score}")).collect()
    }

    fn faults(bytes: impl AsRef<[u8]>) -> String {
        read(bytes.as_ref()).unwrap_err().to_string().replace("\n  ", "|")
    }

    #[test]
    fn the_way_of_saving_changes_nothing() {
        let expected = ["Zoë=12.5", "Ng, Al=-3", "李=7"];
        let texts = [
            PLAIN_FILE,
            ",Zoë,,12.5\n,\"Ng, Al\",,-3\n,李,,7\n,Total,,16.5\n",
            "\u{feff}name,score\r\nZoë,12.5\r\n\"Ng, Al\",-3\r\n李,7",
            "Zoë;12,5\rNg, Al;-3\r李;7\r",
            "Spieler\tPunkte\nZoë\t12.5\n\n\t\nNg, Al\t-3\t\n  \n 李 \t \"7\"\n",
            "sep=;\nResults;;\n\nScore;Team;Name\n12.5;a;Zoë\n-3;;Ng, Al\nScore;Team;Name\n7;b;李\n\u{1a}",
        ];
        for text in texts {
            assert_eq!(rows(text), expected, "{text:?}");
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                for text in [text.to_owned(), format!("\u{feff}{text}")] {
                    assert_eq!(
                        rows(text.encode_utf16().flat_map(unit).collect::<Vec<_>>()),
                        expected,
                        "{text:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn a_header_that_might_be_a_row_is_reported() {
        assert_eq!(read(b"\nann,ten\nbob,1").unwrap().guessed_header, Some((2, "ten".to_owned())));
        assert_eq!(read(b"name,score\nbob,1").unwrap().guessed_header, None);
    }

    #[test]
    fn a_quoted_name_may_hold_a_line_break() {
        assert_eq!(rows("\"Ann\r\n\"\"Ace\"\" Lee\",3\r\nbob,1"), ["Ann\n\"Ace\" Lee=3", "bob=1"]);
        assert_eq!(rows("score;name\n3;\"Ann\n\nLee\""), ["Ann\n\nLee=3"]);
        assert_eq!(faults("\"Ann\nLee\",3\nbob\n"), "|line 3: the score of \"bob\" is missing");
    }

    #[test]
    fn a_quote_that_never_closes_swallows_no_rows() {
        for text in [
            "a,1\n\"b,2\n\"Ng, Al\",3\n",
            "a,1\nb,\"2",
            "name,score,team\na,1,\"red\nb,2,blue\n",
            "score,name\n1,\"a\n2,b\n",
        ] {
            assert_eq!(faults(text), "|line 2: a quote opens here and is never closed", "{text:?}");
        }
    }

    #[test]
    fn a_total_is_left_out_only_if_it_is_one() {
        assert_eq!(read(b"a,1\nb,2\n\nTotal,3").unwrap().total, Some(4));
        assert_eq!(rows("a,1\nb,2\nTotal,4"), ["a=1", "b=2", "Total=4"]);
    }

    #[test]
    fn every_bad_row_gets_its_line_and_cause() {
        assert_eq!(
            faults("ann,1O\r\n\r\n\r\nbob\r\nok,1\r\n,5\r\ncy,1,2\r\n\"di,4\r\ned,5\r\n"),
            "|line 1: the score \"1O\" is not a number\
             |line 4: the score of \"bob\" is missing\
             |line 6: the name is missing\
             |line 7: 3 cells where 2 belong; put quotes round a cell that holds the delimiter\
             |line 8: a quote opens here and is never closed"
        );
        assert!(faults("a;1\nb;1,234\n").starts_with("|line 2: the score \"1,234\" is ambiguous"));
        assert!(faults("x\n".repeat(25)).ends_with("|line 20: the score of \"x\" is missing|and 5 more"));
    }

    #[test]
    fn other_encodings_and_empty_files_are_refused() {
        assert!(faults(b"ann,1\r\nZo\xeb,2\r\n").starts_with("|line 2: this is not UTF-8"));
        assert!(faults(b"\xff\xfea\0,\x001\0\n\0b").starts_with("|line 2: this is not UTF-8"));
        assert!(faults(b"\xff\xfe\0\0a\0\0\0").starts_with("|line 1: this is not UTF-8"));
        for empty in ["", "\n", "name,score\n"] {
            assert_eq!(faults(empty), "|line 1: the input ends before any `name,score` row");
        }
    }
}
