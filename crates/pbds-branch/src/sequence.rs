//! Lists that are addressed by position, and can be edited, cut and glued anywhere in O(log n).
//!
//! A [`Sequence`] lends references and folds ranges. A [`LazySequence`] also changes and reverses whole ranges,
//! and gives copies of its values.

pub use crate::front::lazy::LazySequence;
pub use crate::front::lazy::iter::{LazyIntoIter, LazyIter};
pub use crate::front::sequence::{IntoIter, Iter, IterMut, Sequence};
pub use crate::policy::range_update::{Change, RangeUpdate};
