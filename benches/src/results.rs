//! Costs and ratios, as a terminal shows them and as a file keeps them for the report.

use std::fmt::Write;

use crate::Error;
use crate::text::{columns, figure, grouped};

/// What one operation cost one contestant in each turn: nanoseconds, or bytes for each element.
#[derive(Clone, Debug, PartialEq)]
pub struct Cost {
    /// The workload.
    pub workload: String,
    /// How many elements.
    pub size: usize,
    /// The operation.
    pub operation: String,
    /// The contestant.
    pub contestant: String,
    /// One figure for each turn.
    pub turns: Vec<f64>,
}

impl Cost {
    /// The median of the turns.
    pub fn median(&self) -> f64 {
        let mut sorted = self.turns.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
    }

    fn best(&self) -> f64 {
        self.turns.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// Whether this is memory and not time.
    pub fn is_memory(&self) -> bool {
        self.operation.starts_with("bytes")
    }

    /// The median with its unit.
    pub fn with_unit(&self) -> String {
        format!("{} {}", figure(self.median()), if self.is_memory() { "B" } else { "ns" })
    }

    fn fields(&self) -> String {
        let turns: Vec<String> = self.turns.iter().map(f64::to_string).collect();
        let Self { workload, size, operation, contestant, .. } = self;
        format!("{workload}\t{size}\t{operation}\t{contestant}\t{}", turns.join(" "))
    }

    fn from_fields(fields: &[&str]) -> Result<Self, Error> {
        let &[workload, size, operation, contestant, turns] = fields else {
            return Err(format!("not a cost: {fields:?}").into());
        };
        Ok(Self {
            workload: workload.to_owned(),
            size: size.parse()?,
            operation: operation.to_owned(),
            contestant: contestant.to_owned(),
            turns: turns.split(' ').map(str::parse).collect::<Result<_, _>>()?,
        })
    }
}

/// One of our costs beside a rival's.
#[derive(Clone, Debug, PartialEq)]
pub struct Ratio {
    /// Our cost.
    pub ours: Cost,
    /// The rival's cost.
    pub rival: Cost,
    /// The ratio to reach.
    pub target: Option<f64>,
    /// A more ambitious one.
    pub aim: Option<f64>,
}

impl Ratio {
    /// The rival's median over ours: above 1, we win.
    pub fn value(&self) -> f64 {
        self.rival.median() / self.ours.median()
    }

    /// Whether the rival is ahead by more than noise.
    pub fn is_loss(&self) -> bool {
        !self.reaches(0.95)
    }

    /// The lowest and the highest ratio of a single turn.
    pub fn extremes(&self) -> (f64, f64) {
        let turns = self.rival.turns.iter().zip(&self.ours.turns).map(|(rival, ours)| rival / ours);
        turns.fold((f64::INFINITY, 0.0_f64), |(low, high), x| (low.min(x), high.max(x)))
    }

    /// The extremes as text. Empty for one turn, and for memory, which is exact.
    fn spread(&self) -> String {
        if self.ours.turns.len() < 2 || self.ours.is_memory() {
            return String::new();
        }
        let (low, high) = self.extremes();
        format!("{}–{}", figure(low), figure(high))
    }

    /// Whether the ratio, as printed, reaches `goal`.
    pub fn reaches(&self, goal: f64) -> bool {
        (self.value() * 100.0).round() >= (goal * 100.0).round()
    }

    /// A target or an aim, and whether it holds.
    pub fn verdict(&self, goal: Option<f64>) -> String {
        let outcome = |goal| if self.reaches(goal) { "met" } else { "missed" };
        goal.map_or_else(String::new, |goal| format!("{} {}", (goal * 100.0).round() / 100.0, outcome(goal)))
    }
}

/// Everything that one family's run found.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results {
    /// Each workload's name and description, with what was left out of it.
    pub workloads: Vec<(String, String)>,
    /// The names of our contestants.
    pub ours: Vec<String>,
    /// Every measurement.
    pub costs: Vec<Cost>,
    /// The comparisons.
    pub ratios: Vec<Ratio>,
}

impl Results {
    /// The results as lines of tab-separated fields.
    pub fn to_file(&self) -> String {
        let goal = |goal: Option<f64>| goal.map_or_else(String::new, |ratio| ratio.to_string());
        let workloads = self.workloads.iter().map(|(name, about)| format!("workload\t{name}\t{about}\n"));
        let ours = self.ours.iter().map(|name| format!("ours\t{name}\n"));
        let costs = self.costs.iter().map(|cost| format!("cost\t{}\n", cost.fields()));
        let ratios = self.ratios.iter().map(|Ratio { ours, rival, target, aim }| {
            format!("ratio\t{}\t{}\t{}\t{}\n", goal(*target), goal(*aim), ours.fields(), rival.fields())
        });
        workloads.chain(ours).chain(costs).chain(ratios).collect()
    }

    /// Reads what [`to_file`](Self::to_file) wrote.
    ///
    /// # Errors
    /// On any other text.
    pub fn from_file(text: &str) -> Result<Self, Error> {
        let mut results = Self::default();
        for line in text.lines() {
            match line.split('\t').collect::<Vec<_>>()[..] {
                ["workload", name, about] => results.workloads.push((name.to_owned(), about.to_owned())),
                ["ours", name] => results.ours.push(name.to_owned()),
                ["cost", ref fields @ ..] => results.costs.push(Cost::from_fields(fields)?),
                ["ratio", target, aim, ref fields @ ..] => {
                    let (ours, rival) = fields.split_at(fields.len() / 2);
                    let (ours, rival) = (Cost::from_fields(ours)?, Cost::from_fields(rival)?);
                    results.ratios.push(Ratio {
                        ours,
                        rival,
                        target: target.parse().ok(),
                        aim: aim.parse().ok(),
                    });
                }
                _ => return Err(format!("not a result: {line:?}").into()),
            }
        }
        Ok(results)
    }

    /// The costs of each workload and size, then the ratios.
    pub(crate) fn tables(&self) -> String {
        let mut text = String::new();
        for heat in self.costs.chunk_by(|a, b| (&a.workload, a.size) == (&b.workload, b.size)) {
            _ = write!(text, "\n{}", columns(&cost_rows(heat), 1));
        }
        if !self.ratios.is_empty() {
            let header =
                "workload,ours,against,operation,size,our cost,its cost,ratio,spread,best/best,target,aim";
            let mut rows = vec![header.split(',').map(str::to_owned).collect()];
            rows.extend(self.ratios.iter().map(ratio_row));
            _ = write!(
                text,
                "\nRatio: the rival's median cost over ours. Above 1, we win.\n{}",
                columns(&rows, 4)
            );
        }
        text
    }
}

/// The different items, in the order in which they first appear.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}

fn cost_rows(heat: &[Cost]) -> Vec<Vec<String>> {
    let operations = distinct(heat.iter().map(|cost| &cost.operation));
    let title = format!("{} at {}", heat[0].workload, grouped(heat[0].size));
    let mut rows = vec![[&title].into_iter().chain(operations.iter().copied()).cloned().collect()];
    for contestant in distinct(heat.iter().map(|cost| &cost.contestant)) {
        let cell = |operation: &&String| {
            let cost =
                heat.iter().find(|cost| cost.contestant == *contestant && cost.operation == **operation);
            cost.map_or_else(String::new, Cost::with_unit)
        };
        rows.push([format!("  {contestant}")].into_iter().chain(operations.iter().map(cell)).collect());
    }
    rows
}

fn ratio_row(ratio: &Ratio) -> Vec<String> {
    let Ratio { ours, rival, target, aim } = ratio;
    vec![
        ours.workload.clone(),
        ours.contestant.clone(),
        rival.contestant.clone(),
        ours.operation.clone(),
        grouped(ours.size),
        ours.with_unit(),
        rival.with_unit(),
        figure(ratio.value()),
        ratio.spread(),
        figure(rival.best() / ours.best()),
        ratio.verdict(*target),
        ratio.verdict(*aim),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ratio() -> Ratio {
        let cost = |name, turns| Cost::from_fields(&["random", "100", "find", name, turns]).unwrap();
        Ratio { ours: cost("a", "10 40 20"), rival: cost("b", "30 20 50"), target: Some(1.5), aim: None }
    }

    #[test]
    fn a_ratio_is_the_rivals_median_over_ours() {
        let ratio = ratio();
        assert_eq!((ratio.value(), ratio.spread().as_str()), (1.5, "0.50–3.00"));
        assert_eq!([1.5, 1.51].map(|goal| ratio.verdict(Some(goal))), ["1.5 met", "1.51 missed"]);
    }

    #[test]
    fn results_survive_the_file() {
        let results = Results {
            workloads: vec![("random".into(), "Some keys.".into())],
            ours: vec!["a".into()],
            costs: vec![ratio().ours],
            ratios: vec![ratio()],
        };
        assert_eq!(Results::from_file(&results.to_file()).unwrap(), results);
    }
}
