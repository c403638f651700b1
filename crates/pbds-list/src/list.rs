//! The self-organising list, its update policies, and the types that its methods return.

/// Expands one of core's templates of the front for this family.
macro_rules! front {
    ($template:ident) => {
        pbds_core::internal::keyed::$template! {
            store List;
            params [P: UpdatePolicy = MoveToFront, E = Natural, A: Allocator = Global];
            bounds [P: UpdatePolicy, E, A: Allocator];
            args [P, E, A];
            walk [P: UpdatePolicy = MoveToFront => Walk<P::Metadata>];
            keyed [E: EqFn<K>];
            query [E: EqFn<Q>];
            docs ["pbds_list", "ListMap", "ListSet", "O(n).", "O(n)."];
        }
    };
}

mod map;
mod methods;
mod policy;
pub mod set;
mod shift;
mod store;
#[cfg(test)]
mod tests;

pub use map::{
    Drain, Entry, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Map, OccupiedEntry,
    VacantEntry, Values, ValuesMut,
};
pub use policy::{Counter, MoveToFront, Transpose, UpdatePolicy};
#[doc(inline)]
pub use set::Set;
