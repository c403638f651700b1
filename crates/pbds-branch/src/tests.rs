//! The tests that need to see inside the crate.

mod conformance;
mod interval_conformance;
mod sequence_conformance;
