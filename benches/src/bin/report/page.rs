//! The text of the performance page.

use pbds_benches::results::{Cost, Ratio};
use pbds_benches::text::{figure, grouped};

use crate::Section;
use crate::catalogue::is_look_up;

const INTRODUCTION: &str = "\
# Performance

`cargo xtask bench --report` measures everything here and writes this page. The plots come first, then the
[table of ratios](#ratios) and the [method](#method). In a plot, lower is better, pbds is solid and its peers
are dashed; `gnu-` marks a container of GNU pb_ds.
";

const RATIOS: &str = "
## Ratios

A ratio is the rival's cost over ours, so above 1 pbds wins; **losses are bold**. The spread runs from the
lowest ratio of one turn to the highest, and is empty for memory, which is exact, and where there was only one
turn. A target is the ratio that a container is built to reach, and an aim is a more ambitious one. The floor
is the time of one dependent load at that size.

| workload | size | pbds | against | operation | our cost | its cost | floor | ratio | spread | turns | target | aim |
|---|--:|---|---|---|--:|--:|--:|--:|--:|--:|---|---|
";

const METHOD: &str = "\
- **Turns.** Each contestant runs in a fresh process, in turns, on the same input file, and the run fails unless
  the checksums of their answers agree. A figure is the median of one to nine turns. Everything runs once, and
  the rest of a fixed time goes to further turns, first where a target is judged; the largest sizes of the
  plots mostly have one.
- **Operations.** A container starts empty and reserves nothing. Look-ups go to random keys, up to a million of
  them. Every key is removed, in random order, except at ten million, where a sample is. A small size is
  repeated over many different sets of keys, so that the branch predictor cannot learn them.
- **Slow peers.** An operation that is linear for some contestant, such as a split or counting by prefix, runs
  for a fixed time and at least twice, and the repeats of a small size end after a fixed time too. Checksums are
  compared up to where the slower one stopped. Each workload above names the contestants that are left out of
  its largest sizes.
- **Memory** is the bytes requested from the allocator and still held, plus the container's own size, for each
  element put in. It includes the text of string keys, and leaves out the allocator's overhead, in Rust and
  C++ alike. Both use the system's `malloc`.
- **The floor** is the time of one load that waits for the one before it, at a random place in an array of that
  many `u64`: what a cache miss costs at that size. A container larger than its bare keys misses more.
  Independent look-ups overlap their loads, so they can cost less than the floor.
";

pub fn write(sections: &[Section], floor: &[Cost], machine: &str) -> String {
    let ratios: Vec<&Ratio> = sections.iter().flat_map(|section| &section.results.ratios).collect();
    let mut page = format!("{INTRODUCTION}\n{}\n", tally(&ratios));
    page.extend(sections.iter().map(family));
    page += RATIOS;
    for section in sections {
        page.extend(section.results.ratios.iter().map(|ratio| row(section.family.name, ratio, floor)));
    }
    page + "\n## Method\n\n" + machine + METHOD
}

fn tally(ratios: &[&Ratio]) -> String {
    let count = |goal: fn(&Ratio) -> Option<f64>| {
        let outcomes: Vec<bool> =
            ratios.iter().filter_map(|ratio| Some(ratio.reaches(goal(ratio)?))).collect();
        format!("{} of {}", outcomes.iter().filter(|&&met| met).count(), outcomes.len())
    };
    format!(
        "pbds is level or ahead in {} comparisons, and meets {} targets and {} aims.",
        count(|_| Some(1.0)),
        count(|ratio| ratio.target),
        count(|ratio| ratio.aim),
    )
}

fn family(section: &Section) -> String {
    let mut text = format!("\n## {}\n\n", section.family.heading);
    text.extend(section.results.workloads.iter().map(|(name, about)| format!("- `{name}`: {about}\n")));
    text += "\n| | |\n|---|---|\n";
    for pair in section.plots.chunks(2) {
        text.extend(pair.iter().map(|(title, file)| format!("| ![{title}](plots/{file}) ")));
        text += "|\n";
    }
    text
}

fn row(family: &str, ratio: &Ratio, floor: &[Cost]) -> String {
    let Ratio { ours, rival, target, aim } = ratio;
    let floor = floor.iter().find(|cost| cost.size == ours.size && is_look_up(&ours.operation));
    let value = figure(ratio.value());
    let cells = [
        format!("{family} {}", ours.workload),
        grouped(ours.size),
        ours.contestant.clone(),
        rival.contestant.clone(),
        ours.operation.clone(),
        ours.with_unit(),
        rival.with_unit(),
        floor.map_or_else(String::new, Cost::with_unit),
        if ratio.reaches(1.0) { value } else { format!("**{value}**") },
        ratio.spread(),
        ours.turns.len().to_string(),
        ratio.verdict(*target),
        ratio.verdict(*aim),
    ];
    format!("| {} |\n", cells.join(" | "))
}
