//! How the sequences read the positions that they are given.

use core::ops::RangeBounds;

use super::positions;

/// `range` as `(from, to)`, where `from <= to <= len`.
#[inline]
pub fn clamped(range: &impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let (from, to) = positions(range);
    (from.min(len), to.max(from).min(len))
}

#[inline]
#[track_caller]
pub fn check_insertion(index: usize, len: usize) {
    assert!(index <= len, "cannot insert at position {index} of a sequence of length {len}");
}
