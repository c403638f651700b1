//! Search trees: one [`Map`] and one [`Set`], on the structure that a tag selects.
//!
//! The aliases at the crate's root, such as [`TreeMap`](crate::TreeMap), name the usual choices. The
//! map's iterators, entries and cursors are here, and the set's in [`set`].

mod binary;
pub(crate) mod btree;
pub(crate) mod interval;
pub(crate) mod multi;
mod ov;
mod rb;
mod splay;

pub use crate::front::map::{
    Cursor, CursorMut, Entry, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Map,
    OccupiedEntry, Range, RangeMut, RemovingCursor, VacantEntry, Values, ValuesMut,
};
pub use crate::front::set::Set;
pub use crate::order::{BranchTag, KeyOrder, TreeTag};
pub use crate::store::{Node, Part, Parts};
pub use crate::update::{Max, Min, NoUpdate, NodeUpdate, Sum};
pub use interval::{Intervals, IntoIntervals, Overlapping};

/// The iterators and cursors of a [`Set`].
pub mod set {
    pub use crate::front::set::{
        Cursor, CursorMut, Difference, ExtractIf, Intersection, IntoIter, Iter, Range, SymmetricDifference,
        Union,
    };
}
