//! The public methods, in safe code.

/// Expands core's front for this family's `Map` or `Set`.
macro_rules! front {
    ($Name:ident) => {
        pbds_core::internal::keyed::front! {
            $Name;
            store List;
            params [P: UpdatePolicy = MoveToFront, E = Natural, A: Allocator = Global];
            bounds [P: UpdatePolicy, E, A: Allocator];
            args [P, E, A];
            walk [P: UpdatePolicy = MoveToFront => Walk<P::Metadata>];
            keyed [E: EqFn<K>];
            query [E: EqFn<Q>];
            resizes [];
            docs [
                "# use pbds_list::{ListMap as Map, ListSet as Set, allocator::Global, list::{Entry, EntryRef}};",
                "A search takes O(n) time.",
                "The walk takes O(n) time."
            ];
        }
    };
}

pub mod list;
pub mod map;
pub mod set;
