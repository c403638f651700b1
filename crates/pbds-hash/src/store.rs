//! The table under the map and the set: an engine, the types of its entries, and the policies that drive it.
//!
//! This module and its children keep the engine's contract. They always pass it `Table::KIND` and the table's
//! own allocator, and only homes that a [`Locator`](crate::engine::context::Locator) has brought into range.

mod batch;
mod hashing;
#[cfg(feature = "rayon")]
pub mod parallel;
mod raw;
mod search;
mod sizing;
pub mod stats;
pub mod table;
pub mod tag;
