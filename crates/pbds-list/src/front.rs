//! The public methods, in safe code.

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

pub mod list;
pub mod map;
pub mod set;
