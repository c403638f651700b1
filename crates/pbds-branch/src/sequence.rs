//! Lists that are addressed by position, and can be edited, cut and glued anywhere in O(log n).
//!
//! A [`LazySequence`] folds, changes and reverses whole ranges, and gives copies of its values.

pub use crate::front::lazy::LazySequence;
pub use crate::front::lazy::iter::{LazyIntoIter, LazyIter};
pub use crate::policy::range_update::{Change, RangeUpdate};
