//! The tests that need to see inside the crate.

mod conformance;
mod interval_conformance;
#[cfg(feature = "rayon")]
mod parallel;
mod sequence_conformance;
