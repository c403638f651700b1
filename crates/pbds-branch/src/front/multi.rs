//! The multimap and the multiset: a B-tree that is searched with an order in which no keys are equal.

mod map;
mod set;
mod ties;
mod traits;

pub use map::TreeMultiMap;
pub use set::TreeMultiSet;
