//! Every comparison, as CSV.

use pbds_benches::Error;
use pbds_benches::results::Ratio;

use crate::Section;

const HEADER: &str =
    "family,workload,size,operation,pbds,against,unit,our_cost,its_cost,ratio,lowest,highest,turns";

pub fn write(sections: &[Section]) -> Result<Vec<u8>, Error> {
    let mut file = csv::Writer::from_writer(Vec::new());
    file.write_record(HEADER.split(','))?;
    for section in sections {
        for ratio in section.ratios() {
            let Ratio { ours, rival, .. } = ratio;
            let (lowest, highest) = ratio.extremes();
            let unit = if ours.is_memory() { "bytes" } else { "ns" };
            let size = ours.size.to_string();
            let labels = [
                section.family.name,
                &ours.workload,
                &size,
                &ours.operation,
                &ours.contestant,
                &rival.contestant,
                unit,
            ];
            let figures = [ours.median(), rival.median(), ratio.value(), lowest, highest];
            let cells =
                labels.map(str::to_owned).into_iter().chain(figures.map(|figure| format!("{figure:.2}")));
            file.write_record(cells.chain([ours.turns.len().to_string()]))?;
        }
    }
    Ok(file.into_inner()?)
}
