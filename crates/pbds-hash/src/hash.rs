//! The hash tables, their policies, and the types that their methods return.
//!
//! A key becomes a slot in two steps, a [`HashFn`] and a [`RangeHash`], or in one, a [`RangedHash`]. A
//! probing table then follows its [`Probe`]. A [`Trigger`] says when to resize, and a [`SizePolicy`] which
//! sizes there are. A [`Builder`] chooses them, and [`Policies`] names the choice in a type.

pub use crate::front::builder::Builder;
pub use crate::front::map::{
    Drain, Entry, EntryRef, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Map,
    OccupiedEntry, VacantEntry, VacantEntryRef, Values, ValuesMut,
};
#[cfg(feature = "rayon")]
pub use crate::front::parallel::{ParIter, ParIterMut};
pub use crate::front::set::Set;
pub use crate::policy::bundle::{
    AutoResize, ManualResize, Policies, PoliciesFor, PolicySet, Rehash, Resizable, StoredHash,
    WithManualResize, WithProbe, WithRangeHash, WithSizePolicy, WithStoredHash, WithTrigger,
};
pub use crate::policy::default_hash::{DefaultHashFn, DefaultHasher, RandomState};
pub use crate::policy::hash_fn::{HashFn, Ranged, RangedHash};
pub use crate::policy::probe::{Group, Linear, Probe, Probing, Quadratic};
pub use crate::policy::range::{Mask, Modulo, RangeHash};
pub use crate::policy::size::{Exponential, Prime, SizePolicy};
pub use crate::policy::trigger::{LoadCheck, MaxCollision, Never, Trigger};
pub use crate::store::stats::Stats;
pub use crate::store::tag::TableTag;

/// The hash set, and its iterators.
pub mod set {
    #[cfg(feature = "rayon")]
    pub use crate::front::parallel::ParKeys as ParIter;
    pub use crate::front::set::{
        Difference, Drain, ExtractIf, Intersection, IntoIter, Iter, Set, SymmetricDifference, Union,
    };
}
