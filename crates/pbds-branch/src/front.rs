//! The one front of the trees and the trie: safe code over the store.

pub mod batch;
mod capacity;
pub mod impls;
pub mod interval;
pub mod lazy;
pub mod map;
pub mod multi;
#[cfg(feature = "rayon")]
pub mod parallel;
mod position;
pub mod prefix;
pub mod sequence;
#[cfg(feature = "serde")]
pub mod serde;
pub mod set;

use core::ops::{Bound, RangeBounds};

/// A range of positions as `(from, to)`. It may be inverted, or pass the end.
pub fn positions(range: &impl RangeBounds<usize>) -> (usize, usize) {
    let from = match range.start_bound() {
        Bound::Included(&from) => from,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let to = match range.end_bound() {
        Bound::Included(&last) => last.saturating_add(1),
        Bound::Excluded(&to) => to,
        Bound::Unbounded => usize::MAX,
    };
    (from, to)
}
