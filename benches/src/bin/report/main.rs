//! Writes `docs/performance.md` and its plots from the results that the families saved.

mod catalogue;
mod machine;
mod page;
mod plot;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use pbds_benches::results::Results;
use pbds_benches::{Error, directory, saved_results};

use crate::catalogue::{FAMILIES, Family};

/// A family's results, and the plots drawn from them: each a title and a file name.
struct Section {
    family: &'static Family,
    results: Results,
    plots: Vec<(&'static str, String)>,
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
        let mut section = Section { family, results: load(family.name, quick)?, plots: Vec::new() };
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
    let page = page::write(&sections, &floor, &machine::describe()?);

    // Nothing is replaced until all of it is ready.
    let docs = if quick { directory()?.join("quick") } else { checkout().join("docs") };
    let plots = docs.join("plots");
    if plots.exists() {
        fs::remove_dir_all(&plots)?;
    }
    fs::create_dir_all(&plots)?;
    files.iter().try_for_each(|(name, svg)| fs::write(plots.join(name), svg))?;
    let path = docs.join("performance.md");
    fs::write(&path, page)?;
    println!("Wrote {} and {} plots.", path.display(), files.len());
    Ok(())
}
