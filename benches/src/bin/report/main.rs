//! Writes `docs/performance.md`, its plots and its CSV from the results that the families saved.

mod catalogue;
mod losses;
mod machine;
mod page;
mod plot;
mod rows;
mod table;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use pbds_benches::results::{Ratio, Results};
use pbds_benches::{Error, directory, saved_results};

use crate::catalogue::{FAMILIES, Family};
use crate::table::Line;

/// A family's results, its table, and the plots drawn from them: each a title and a file name.
struct Section {
    family: &'static Family,
    results: Results,
    lines: Vec<Line>,
    plots: Vec<(&'static str, String)>,
}

impl Section {
    /// The comparisons with other containers that the family declares, and any more that its table makes.
    fn ratios(&self) -> impl Iterator<Item = &Ratio> {
        let declared = &self.results.ratios;
        let is_new =
            |new: &&Ratio| !declared.iter().any(|old| (&old.ours, &old.rival) == (&new.ours, &new.rival));
        let ratios = declared.iter().chain(self.lines.iter().flat_map(Line::ratios).filter(is_new));
        // A fixed number of bytes, or a container's own cost at another size, is a target and no rival.
        ratios.filter(|ratio| self.results.costs.contains(&ratio.rival))
    }
}

fn main() -> ExitCode {
    match write(env::args().any(|argument| argument == "--quick")) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("benches is in the workspace")
}

fn load(family: &str, quick: bool) -> Result<Results, Error> {
    let text = fs::read_to_string(saved_results(family, quick)?);
    let advice =
        |error| format!("no results for {family} ({error}): run `cargo xtask bench --report {family}`");
    Results::from_file(&text.map_err(advice)?)
}

fn write(quick: bool) -> Result<(), Error> {
    let floor = load("floor", quick)?.costs;
    let mut sections = Vec::new();
    let mut files = Vec::new();
    for family in &FAMILIES {
        let results = load(family.name, quick)?;
        let lines = family.rows.iter().map(|row| Line::of(row, family, &results));
        let lines =
            lines.filter_map(|line| line.inspect_err(|why| eprintln!("Leaving out a row: {why}.")).ok());
        let mut section = Section { family, lines: lines.collect(), results, plots: Vec::new() };
        for plot in family.plots {
            let name = format!("{}-{}-{}.svg", family.name, plot.workload, plot.operation.replace('+', "-"));
            match plot::draw(plot, &section.results, &floor)? {
                Some(svg) => {
                    section.plots.push((plot.title, name.clone()));
                    files.push((name, svg));
                }
                None => eprintln!("Leaving out {name}: it was not measured."),
            }
        }
        sections.push(section);
    }
    let (page, rows) = (page::write(&sections, &machine::describe()?), rows::write(&sections)?);

    // Nothing is replaced until all of it is ready.
    let docs = if quick { directory()?.join("quick") } else { checkout().join("docs") };
    let plots = docs.join("plots");
    if plots.exists() {
        fs::remove_dir_all(&plots)?;
    }
    fs::create_dir_all(&plots)?;
    files.iter().try_for_each(|(name, svg)| fs::write(plots.join(name), svg))?;
    fs::write(docs.join("performance.csv"), rows)?;
    let path = docs.join("performance.md");
    fs::write(&path, page)?;
    println!("Wrote {} and {} plots.", path.display(), files.len());
    Ok(())
}
