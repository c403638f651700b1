//! The hash tables, their policies, and the types that their methods return.
//!
//! A key becomes a slot in two steps, a [`HashFn`] and a [`RangeHash`], or in one, a [`RangedHash`]. A
//! probing table then follows its [`Probe`]. A [`Trigger`] says when to resize, and a [`SizePolicy`] which
//! sizes there are. A [`Builder`] chooses them, and [`Policies`] names the choice in a type.

pub use crate::engine::TableTag;
pub use crate::front::builder::Builder;
pub use crate::front::map::{
    Drain, Entry, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Map, OccupiedEntry,
    VacantEntry, Values, ValuesMut,
};
pub use crate::front::set::Set;
pub use crate::policy::bundle::{
    AutoResize, ManualResize, Policies, PoliciesFor, PolicySet, Rehash, Resizable, StoredHash,
    WithManualResize, WithProbe, WithRangeHash, WithSizePolicy, WithStoredHash, WithTrigger,
};
pub use crate::policy::hash_fn::{DefaultHashFn, DefaultHasher, HashFn, RandomState, Ranged, RangedHash};
pub use crate::policy::probe::{Group, Linear, Probe, Probing, Quadratic};
pub use crate::policy::range::{Mask, Modulo, RangeHash};
pub use crate::policy::size::{Exponential, Prime, SizePolicy};
pub use crate::policy::trigger::{LoadCheck, MaxCollision, Never, Trigger};
pub use crate::store::stats::Stats;

/// The hash set, and its iterators.
pub mod set {
    pub use crate::front::set::{
        Difference, Drain, ExtractIf, Intersection, IntoIter, Iter, Set, SymmetricDifference, Union,
    };
}
