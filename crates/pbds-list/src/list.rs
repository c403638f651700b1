//! The self-organising list, its update policies, and the types that its methods return.

pub use crate::front::map::{
    Drain, Entry, EntryRef, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Map,
    OccupiedEntry, VacantEntry, VacantEntryRef, Values, ValuesMut,
};
pub use crate::front::set::Set;
pub use crate::policy::{Counter, MoveToFront, Transpose, UpdatePolicy};

/// The list set, and its iterators.
pub mod set {
    pub use crate::front::set::{
        Difference, Drain, ExtractIf, Intersection, IntoIter, Iter, Set, SymmetricDifference, Union,
    };
}
