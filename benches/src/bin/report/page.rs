//! The text of the performance page.

use pbds_benches::results::Ratio;

use crate::{Section, losses, table};

const INTRODUCTION: &str = "\
# Performance

Each figure is a ratio: the rival's time or memory over ours, in the same run. Above 1 pbds wins, and
**losses are bold**. A cell has a small size first and a large one second. In a plot lower is better, pbds is
solid and its rivals are dashed. [Choosing a container](choosing.md) draws the conclusions, the
[losses](#losses) are listed together, and [performance.csv](performance.csv) has every comparison.
";

const LOSSES: &str = "
## Losses

The kinds of loss, in short:

- **Specialists win at their one job.** brie-tree searches integer keys faster, a sorted `Vec` selects faster,
  static interval indexes answer sooner, and hashbrown's hasher is cheaper on small tables.
- **Wide nodes shift more.** std's tree takes large values or a hundred strings faster, and embed-btree pops its first
  entry sooner.
- **A small trie does not repay its hints.** std's tree takes a thousand URLs faster.
- **Guarantees have a price.** Stable addresses cost a node for each entry, and checked handles a cache miss more
  than a dense array of positions.
- **Memory is kept** by an emptied heap, as std's keeps it and GNU's does not.

Below is every operation on which a ratio is under 0.95, at its worst workload and size.
`cargo xtask bench --list` describes the workloads.

";

const METHOD: &str = "\
- **Turns.** Each contestant runs in a fresh process, in turns, on the same input file, and the run fails unless
  the checksums of their answers agree. A cost is the median of one to nine turns. The CSV has their number, and
  the lowest and highest ratio of a single turn: a ratio within a tenth of 1 can fall on either side.
- **Rivals.** The best rival, and GNU's figure, are those of the cheapest contestant of that kind in that row.
  hashbrown has its default hasher. radix-heap takes nothing above its last top, brie-tree only integer keys,
  `fast_radix` (fast_radix_trie) stores no whole keys, and ac-library's tree cannot change its length.
- **Operations.** A container starts empty and reserves nothing. Look-ups go to random keys. A small size is
  repeated over many different sets of keys, so that the branch predictor cannot learn them. An operation that is
  linear for some contestant runs for a fixed time, and checksums are compared up to where it stopped.
- **Memory** is the bytes requested from the allocator and still held, plus the container's own size, for each
  element. It includes the text of string keys and leaves out `malloc`'s overhead, in Rust and C++ alike.
- **A dependent load**, in the plots, waits for the load before it, at a random place in an array of that many
  `u64`: the cost of a cache miss at that size. Independent look-ups overlap their loads, and can cost less.
";

pub fn write(sections: &[Section], machine: &str) -> String {
    let ratios: Vec<&Ratio> = sections.iter().flat_map(Section::ratios).collect();
    let families: String = sections.iter().map(family).collect();
    let losses = losses::write(&ratios);
    let method = "## Method\n\n`cargo xtask bench --report` measures everything and writes this page.";
    format!("{INTRODUCTION}{families}{LOSSES}{losses}\n{method}\n\n{machine}{METHOD}")
}

fn family(section: &Section) -> String {
    let mut text = format!("\n## {}\n\n{}", section.family.heading, table::write(&section.lines));
    if !section.plots.is_empty() {
        let image = |(title, file): &(&str, String)| {
            format!("<img src=\"plots/{file}\" alt=\"{title}\" width=\"49%\">")
        };
        text += &format!("\n{}\n", section.plots.iter().map(image).collect::<Vec<_>>().join(" "));
    }
    text
}
