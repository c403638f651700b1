//! The hash tables, their policies, and the types that their methods return.
//!
//! A key becomes a slot in two steps, a [`HashFn`] and a [`RangeHash`], or in one, a [`RangedHash`]. A
//! probing table then follows its [`Probe`]. A [`Trigger`] says when to resize, and a [`SizePolicy`] which
//! sizes there are. A [`Builder`] chooses them, and [`Policies`] names the choice in a type.

/// Expands one of core's templates of the front for this family.
macro_rules! front {
    ($template:ident) => {
        pbds_core::internal::keyed::$template! {
            store Table;
            params [
                Tag: TableTag = GpHashTag, H = DefaultHashFn, E = Natural, C: PoliciesFor<Tag> = Policies,
                A: Allocator = Global
            ];
            bounds [Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator];
            args [Tag, H, E, C, A];
            walk [Tag: TableTag = GpHashTag => Tag::Cursor];
            keyed [H: HashFn<K>, E: EqFn<K>];
            query [H: HashFn<Q>, E: EqFn<Q>];
            docs ["pbds_hash", "GpHashMap", "GpHashSet", "O(1) expected, amortised.", "O(slots + n)."];
        }
    };
}

mod builder;
mod engine;
mod map;
mod methods;
mod policy;
pub mod set;
mod stats;
mod table;
#[cfg(test)]
mod tests;

pub use builder::Builder;
pub use engine::TableTag;
pub use map::{
    Drain, Entry, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Map, OccupiedEntry,
    VacantEntry, Values, ValuesMut,
};
pub use policy::bundle::{
    AutoResize, ManualResize, Policies, PoliciesFor, PolicySet, Rehash, Resizable, StoredHash,
    WithManualResize, WithProbe, WithRangeHash, WithSizePolicy, WithStoredHash, WithTrigger,
};
pub use policy::hash_fn::{DefaultHashFn, DefaultHasher, HashFn, RandomState, Ranged, RangedHash};
pub use policy::probe::{Group, Linear, Probe, Probing, Quadratic};
pub use policy::range::{Mask, Modulo, RangeHash};
pub use policy::size::{Exponential, Prime, SizePolicy};
pub use policy::trigger::{LoadCheck, MaxCollision, Never, Trigger};
#[doc(inline)]
pub use set::Set;
pub use stats::Stats;
