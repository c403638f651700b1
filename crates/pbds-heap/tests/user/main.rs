//! The queues from outside, in one binary, which builds sooner than several.

mod allocator;
mod api;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(feature = "serde")]
mod serde;
