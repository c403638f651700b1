//! The harness that compares containers. Each family has a binary that declares a [`Suite`].
//!
//! The binary writes a workload's input to a file once, then starts every contestant on it in a fresh
//! process, in turns: itself for a Rust contestant, a program from `gnu/` for GNU pb_ds. A contestant prints
//! a cost and checksums for each operation, and the run fails unless the checksums agree.

pub mod data;
mod gnu;
mod input;
mod memory;
mod meter;
mod options;
mod reading;
pub mod results;
mod runner;
mod schedule;
mod suite;
pub mod text;
mod turns;

pub use input::{Input, Key, Round, encode};
pub use meter::{Batch, Job, Work, each};
pub use runner::{directory, saved_results};
pub use suite::{EVERY_SIZE, Suite, Workload};

/// A failure, with a message for the person who runs the benchmark.
pub type Error = Box<dyn std::error::Error>;

/// The size at which most targets are set.
pub const MILLION: usize = 1_000_000;

/// The sizes of a plot.
pub const DECADES: [usize; 6] = [100, 1_000, 10_000, 100_000, MILLION, 10 * MILLION];
