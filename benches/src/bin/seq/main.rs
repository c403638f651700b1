//! The workloads of the sequences, of the interval maps, and of parallel work on the trees.

mod edit;
mod overlap;
mod parallel;
mod ranges;
mod treap;

use std::process::ExitCode;

use pbds_benches::Suite;

fn main() -> ExitCode {
    let mut suite = Suite::new("seq");
    edit::enter(&mut suite);
    ranges::enter(&mut suite);
    overlap::enter(&mut suite);
    parallel::enter(&mut suite);
    suite.main()
}
