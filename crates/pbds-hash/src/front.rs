//! The public methods, in safe code.

/// Expands core's front for this family's `Map` or `Set`.
macro_rules! front {
    ($Name:ident) => {
        pbds_core::internal::keyed::front! {
            $Name;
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
            resizes [H: HashFn<K>];
            docs [
                "# use pbds_hash::{GpHashMap as Map, GpHashSet as Set, allocator::Global, hash::{Entry, EntryRef}};",
                "A search takes O(1) expected time, amortised.",
                "The walk takes O(slots + n) time."
            ];
        }
    };
}

pub mod builder;
pub mod map;
#[cfg(feature = "rayon")]
pub mod parallel;
mod policies;
pub mod set;
pub mod table;
