//! A family's short table: each kind of work against std, the best rival and GNU, at two sizes.

use pbds_benches::results::{Cost, Ratio, Results, distinct};
use pbds_benches::text::{figure, short};
use pbds_benches::{Error, MILLION};

use crate::catalogue::{Family, Row};

/// The small size of a row, where the workload has it; otherwise its smallest is.
const SMALL: usize = 1_000;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Std,
    Crate,
    Gnu,
}

const COLUMNS: [Column; 3] = [Column::Std, Column::Crate, Column::Gnu];

/// A row's comparisons: for each column, one at each size at which it has a rival.
pub struct Line {
    row: &'static Row,
    sizes: Vec<usize>,
    cells: [Vec<Option<Ratio>>; 3],
}

impl Line {
    /// Finds the cheapest rival of each column.
    pub fn of(row: &'static Row, family: &Family, results: &Results) -> Result<Self, Error> {
        let in_row = |cost: &&Cost| cost.workload == row.workload && cost.operation == row.operation;
        let costs: Vec<&Cost> = results.costs.iter().filter(in_row).collect();
        let ours: Vec<&Cost> = costs.iter().copied().filter(|cost| cost.contestant == row.ours).collect();
        let missing =
            || format!("{} has no {} of {} in {}", family.name, row.operation, row.ours, row.workload);
        let small = ours.iter().min_by_key(|cost| (cost.size != SMALL, cost.size)).ok_or_else(missing)?;
        let large = ours.iter().min_by_key(|cost| cost.size.abs_diff(MILLION)).ok_or_else(missing)?;
        let ours = distinct([*small, *large]);

        // A workload may have several of std's containers, and the declared comparison says which is the counterpart.
        let declared = results.ratios.iter().filter(|ratio| ratio.ours == *ours[0]);
        let counterpart =
            declared.map(|ratio| ratio.rival.contestant.as_str()).find(|name| family.std.contains(name));
        let column_of = |name: &str| match name {
            _ if results.ours.iter().any(|ours| ours == name) => None,
            _ if family.std.contains(&name) => {
                counterpart.is_none_or(|own| own == name).then_some(Column::Std)
            }
            _ if name.starts_with("gnu-") => Some(Column::Gnu),
            _ => Some(Column::Crate),
        };
        let best = |column: Column, ours: &Cost| {
            let rivals = costs
                .iter()
                .filter(|cost| cost.size == ours.size && column_of(&cost.contestant) == Some(column));
            let rival = rivals.min_by(|a, b| a.median().total_cmp(&b.median()))?;
            Some(Ratio { ours: ours.clone(), rival: (*rival).clone(), target: None, aim: None })
        };
        let cells = COLUMNS.map(|column| ours.iter().map(|ours| best(column, ours)).collect());
        Ok(Self { row, sizes: ours.iter().map(|cost| cost.size).collect(), cells })
    }

    pub fn ratios(&self) -> impl Iterator<Item = &Ratio> {
        self.cells.iter().flatten().flatten()
    }

    fn text(&self) -> String {
        let sizes: Vec<String> = self.sizes.iter().map(|&size| short(size)).collect();
        let [std, rival, gnu] = self.cells.each_ref().map(|cell| figures(cell));
        let names = distinct(self.cells[1].iter().flatten().map(|ratio| ratio.rival.contestant.as_str()));
        let Row { ours, label, .. } = self.row;
        format!(
            "| `{ours}` | {label} | {} | {std} | {rival} | {} | {gnu} |\n",
            sizes.join(" / "),
            names.join(" / ")
        )
    }
}

fn figures(cell: &[Option<Ratio>]) -> String {
    let one = |ratio: &Option<Ratio>| match ratio {
        Some(ratio) if ratio.is_loss() => format!("**{}**", figure(ratio.value())),
        Some(ratio) => figure(ratio.value()),
        None => "–".to_owned(),
    };
    if cell.iter().all(Option::is_none) {
        return String::new();
    }
    cell.iter().map(one).collect::<Vec<_>>().join(" / ")
}

pub fn write(lines: &[Line]) -> String {
    let header =
        "| pbds | work | sizes | std | best rival | which is | GNU |\n|---|---|--:|--:|--:|---|--:|\n";
    lines.iter().fold(header.to_owned(), |text, line| text + &line.text())
}
