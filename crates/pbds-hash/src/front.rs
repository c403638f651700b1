//! The public methods, in safe code.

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

pub mod builder;
pub mod map;
pub mod set;
pub mod table;
