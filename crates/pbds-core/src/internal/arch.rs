//! All vector and prefetch code.
//!
//! Each function here exists three times: in `portable`, which any target can run and which documents it,
//! and in one file for each processor. `native` is the file for this target, and the tests hold it to the
//! portable answers.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "arch/aarch64.rs"]
mod native;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "arch/x86_64.rs"]
mod native;
#[cfg(not(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "x86_64", target_feature = "sse2"),
)))]
use portable as native;

pub mod portable;
#[cfg(test)]
mod tests;

pub use native::{count_at_most, count_up_to, equal_lanes, prefetch};
