//! Search trees: one [`Map`] and one [`Set`], on the structure that a tag selects.
//!
//! The aliases at the crate's root, such as [`TreeMap`](crate::TreeMap), name the usual choices. The
//! map's iterators, entries and cursors are here, and the set's in [`set`].

pub use crate::engine::select::{BranchTag, KeyOrder, TreeTag};
pub use crate::front::interval::bounds::Interval;
pub use crate::front::interval::iter::{Intervals, IntoIntervals, Overlapping};
pub use crate::front::map::{
    Cursor, CursorMut, Entry, EntryRef, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Map,
    OccupiedEntry, Range, RangeMut, RemovingCursor, VacantEntry, VacantEntryRef, Values, ValuesMut,
};
#[cfg(feature = "rayon")]
pub use crate::front::parallel::Parallel;
pub use crate::front::set::Set;
pub use crate::policy::update::{Max, Min, NoUpdate, NodeUpdate, Sum};
pub use crate::store::{Node, Part, Parts};

/// The iterators and cursors of a [`Set`].
pub mod set {
    pub use crate::front::set::{
        Cursor, CursorMut, Difference, ExtractIf, Intersection, IntoIter, Iter, Range, SymmetricDifference,
        Union,
    };
}

/// The entries and iterators of an [`IntervalMap`](crate::IntervalMap), and the iterators of an
/// [`IntervalMultiMap`](crate::IntervalMultiMap).
pub mod interval {
    pub use crate::front::interval::entry::{Entry, OccupiedEntry, VacantEntry};
    pub use crate::front::interval::iter::{IterMut, OverlappingMut};
    pub use crate::front::interval::multi::iter::{
        ExtractOverlapping, MultiIntoIter, MultiIter, MultiIterMut, MultiOverlapping, MultiOverlappingMut,
    };
}
