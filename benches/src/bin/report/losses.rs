//! Every comparison that pbds loses, gathered by container.

use pbds_benches::results::{Ratio, distinct};
use pbds_benches::text::{figure, short};

/// A table with a line for each of our containers that loses anywhere.
pub fn write(ratios: &[&Ratio]) -> String {
    let lost: Vec<&Ratio> = ratios.iter().copied().filter(|ratio| ratio.is_loss()).collect();
    let mut text = String::from("| pbds | loses to |\n|---|---|\n");
    for ours in distinct(lost.iter().map(|ratio| &ratio.ours.contestant)) {
        let own: Vec<&Ratio> = lost.iter().copied().filter(|ratio| ratio.ours.contestant == *ours).collect();
        let rivals = distinct(own.iter().map(|ratio| &ratio.rival.contestant));
        let clauses: Vec<String> = rivals.into_iter().map(|rival| against(rival, &own)).collect();
        text += &format!("| `{ours}` | {} |\n", clauses.join("<br>"));
    }
    text
}

/// Each operation that is lost to `rival`, with its worst case.
fn against(rival: &str, lost: &[&Ratio]) -> String {
    let lost = || lost.iter().filter(|ratio| ratio.rival.contestant == rival);
    let worst = |operation: &String| {
        let cases = lost().filter(|ratio| ratio.ours.operation == *operation);
        let worst = cases.min_by(|a, b| a.value().total_cmp(&b.value()))?;
        let (workload, size) = (&worst.ours.workload, short(worst.ours.size));
        Some(format!("{operation} {} ({workload}, {size})", figure(worst.value())))
    };
    let operations = distinct(lost().map(|ratio| &ratio.ours.operation));
    format!("**{rival}**: {}", operations.into_iter().filter_map(worst).collect::<Vec<_>>().join(", "))
}
