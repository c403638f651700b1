//! What the map and the set both have as hash tables: constructors, policies and sizes.

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::GpHashTag;
use pbds_core::traits::{Container, HashContainer};
use pbds_core::{Natural, ResizeError};

use super::builder::Builder;
use super::map::Map;
use super::set::Set;
use crate::policy::bundle::{Policies, PoliciesFor, Resizable};
use crate::policy::default_hash::DefaultHashFn;
use crate::policy::hash_fn::{HashFn, Ranged};
use crate::policy::trigger::LoadCheck;
use crate::store::stats::Stats;
use crate::store::table::Table;
use crate::store::tag::TableTag;

macro_rules! table_methods {
    ($Name:ident<$($kv:ident),*>) => {
        impl<$($kv,)* Tag: TableTag> $Name<$($kv,)* Tag> {
            /// An empty table with the default policies. O(1), and does not allocate.
            #[must_use]
            pub fn new() -> Self {
                Self::new_in(Global)
            }

            /// An empty table that holds `capacity` keys before it grows. O(`capacity`).
            ///
            /// # Panics
            /// If the size overflows.
            #[must_use]
            pub fn with_capacity(capacity: usize) -> Self {
                Self::with_capacity_in(capacity, Global)
            }

            /// Starts to choose the policies of a table. O(1).
            pub fn builder() -> Builder<Self> {
                Builder::new()
            }
        }

        impl<$($kv,)* Tag: TableTag, H> $Name<$($kv,)* Tag, H> {
            /// An empty table with the hash function `hasher`. O(1), and does not allocate.
            #[must_use]
            pub const fn with_hasher(hasher: H) -> Self {
                Self { store: Table::new(hasher, Natural, Policies::DEFAULT, Global) }
            }

            /// [`with_capacity`](Self::with_capacity) and [`with_hasher`](Self::with_hasher) at once.
            #[must_use]
            pub fn with_capacity_and_hasher(capacity: usize, hasher: H) -> Self {
                Self { store: Self::with_hasher(hasher).store.start_with_capacity(capacity) }
            }
        }

        impl<$($kv,)* Tag: TableTag, A: Allocator> $Name<$($kv,)* Tag, DefaultHashFn, Natural, Policies, A> {
            /// An empty table whose memory will come from `alloc`. O(1), and does not allocate.
            #[must_use]
            pub fn new_in(alloc: A) -> Self {
                Self { store: Table::new(DefaultHashFn::new(), Natural, Policies::DEFAULT, alloc) }
            }

            /// [`with_capacity`](Self::with_capacity) and [`new_in`](Self::new_in) at once.
            #[must_use]
            pub fn with_capacity_in(capacity: usize, alloc: A) -> Self {
                Self { store: Self::new_in(alloc).store.start_with_capacity(capacity) }
            }
        }

        impl<$($kv,)* Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> $Name<$($kv,)* Tag, H, E, C, A> {
            /// The number of slots, used or not. O(1).
            #[doc(alias = "get_actual_size")]
            #[inline]
            pub fn slot_count(&self) -> usize {
                self.store.slots()
            }

            /// The load, the lengths of the probes or chains, and the tombstones. It costs a search for
            /// every key.
            pub fn stats(&self) -> Stats
            where
                H: HashFn<K>,
            {
                self.store.stats()
            }

            /// Changes to `slots` slots, rounded up by the size policy. The table goes on resizing by itself
            /// afterwards. O(slots + n).
            ///
            /// ```
            /// let mut ids = pbds_hash::GpHashSet::builder().manual_resize().build();
            /// ids.extend(0..100);
            /// assert!(ids.resize(200).is_ok() && ids.slot_count() == 256);
            /// assert!(ids.resize(64).is_err());
            /// ```
            ///
            /// # Errors
            /// If the load would be over its maximum, or the size cannot be allocated. Nothing changes.
            pub fn resize(&mut self, slots: usize) -> Result<(), ResizeError>
            where
                C: Resizable,
                H: HashFn<K>,
            {
                self.store.resize(slots)
            }

            /// The hash function. O(1).
            #[doc(alias = "get_hash_fn")]
            pub fn hash_fn(&self) -> &H {
                &self.store.hash_fn
            }

            /// [`hash_fn`](Self::hash_fn), under std's name. O(1).
            pub fn hasher(&self) -> &H {
                self.hash_fn()
            }

            /// The hash function, open to change. Keys whose hashes change can no longer be found. O(1).
            pub fn hash_fn_mut(&mut self) -> &mut H {
                &mut self.store.hash_fn
            }

            /// The key equality. O(1).
            #[doc(alias = "get_eq_fn")]
            pub fn eq_fn(&self) -> &E {
                &self.store.eq_fn
            }

            /// The key equality, open to change. It must go on agreeing with the hash function. O(1).
            pub fn eq_fn_mut(&mut self) -> &mut E {
                &mut self.store.eq_fn
            }

            /// The range hashing. O(1).
            #[doc(alias = "get_comb_hash_fn", alias = "get_comb_probe_fn")]
            pub fn range_hash(&self) -> &C::RangeHash {
                &self.store.policies.parts().range_hash
            }

            /// The range hashing, open to change. Keys whose slots change can no longer be found. O(1).
            pub fn range_hash_mut(&mut self) -> &mut C::RangeHash {
                &mut self.store.policies.parts_mut().range_hash
            }

            /// The size policy. O(1).
            #[doc(alias = "get_size_policy")]
            pub fn size_policy(&self) -> &C::SizePolicy {
                &self.store.policies.parts().size_policy
            }

            /// The size policy, open to change. A change counts from the next resize. O(1).
            pub fn size_policy_mut(&mut self) -> &mut C::SizePolicy {
                &mut self.store.policies.parts_mut().size_policy
            }

            /// The resize trigger. O(1).
            #[doc(alias = "get_trigger_policy", alias = "get_resize_policy")]
            pub fn trigger(&self) -> &C::Trigger {
                &self.store.policies.parts().trigger
            }

            /// The resize trigger, open to change. A change counts from the next insertion or removal. O(1).
            pub fn trigger_mut(&mut self) -> &mut C::Trigger {
                self.store.forget_limits();
                &mut self.store.policies.parts_mut().trigger
            }
        }

        impl<$($kv,)* H, E, C: PoliciesFor<GpHashTag>, A: Allocator> $Name<$($kv,)* GpHashTag, H, E, C, A> {
            /// The probe. O(1).
            #[doc(alias = "get_probe_fn")]
            pub fn probe(&self) -> &C::Probe {
                &self.store.policies.parts().probe
            }

            /// The probe, open to change. Keys whose paths change may no longer be found. O(1).
            pub fn probe_mut(&mut self) -> &mut C::Probe {
                &mut self.store.policies.parts_mut().probe
            }
        }

        impl<$($kv,)* Tag: TableTag, R, E, C: PoliciesFor<Tag>, A: Allocator> $Name<$($kv,)* Tag, Ranged<R>, E, C, A> {
            /// The ranged hash. O(1).
            pub fn ranged_hash(&self) -> &R {
                &self.store.hash_fn.0
            }

            /// The ranged hash, open to change. Keys whose slots change can no longer be found. O(1).
            pub fn ranged_hash_mut(&mut self) -> &mut R {
                &mut self.store.hash_fn.0
            }
        }

        impl<$($kv,)* Tag: TableTag, H, E, C, A: Allocator> $Name<$($kv,)* Tag, H, E, C, A>
        where
            C: PoliciesFor<Tag, Trigger = LoadCheck>,
        {
            /// The minimum and the maximum load. O(1).
            #[doc(alias = "get_loads")]
            pub fn loads(&self) -> (f32, f32) {
                self.trigger().loads()
            }

            /// Changes the load limits, and resizes at once if the table is outside them. O(slots + n).
            ///
            /// # Errors
            /// If [`LoadCheck::new`] refuses the limits, or the size that they need cannot be allocated.
            /// Nothing changes.
            pub fn set_loads(&mut self, min: f32, max: f32) -> Result<(), ResizeError>
            where
                C: Resizable,
                H: HashFn<K>,
            {
                self.store.set_loads(min, max)
            }
        }

        impl<$($kv,)* Tag: TableTag, H: Default, E: Default, C: PoliciesFor<Tag> + Default, A: Allocator + Default>
            Default for $Name<$($kv,)* Tag, H, E, C, A>
        {
            fn default() -> Self {
                Self { store: Table::new(H::default(), E::default(), C::default(), A::default()) }
            }
        }

        /// The copy has the same slots and the same order of iteration. No key is hashed. O(slots + n).
        impl<$($kv: Clone,)* Tag: TableTag, H: Clone, E: Clone, C: PoliciesFor<Tag> + Clone, A: Allocator + Clone>
            Clone for $Name<$($kv,)* Tag, H, E, C, A>
        {
            fn clone(&self) -> Self {
                Self { store: self.store.clone() }
            }
        }

        impl<$($kv,)* Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Container
            for $Name<$($kv,)* Tag, H, E, C, A>
        {
            type Category = Tag;
            type Invalidation = Tag::Invalidation;
            const ORDER_PRESERVING: bool = false;

            #[inline]
            fn len(&self) -> usize {
                self.len()
            }

            fn clear(&mut self) {
                self.clear();
            }
        }

        impl<$($kv,)* Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> HashContainer
            for $Name<$($kv,)* Tag, H, E, C, A>
        {
            type HashFn = H;
            type EqFn = E;

            fn hash_fn(&self) -> &H {
                self.hash_fn()
            }

            fn eq_fn(&self) -> &E {
                self.eq_fn()
            }

            fn slot_count(&self) -> usize {
                self.slot_count()
            }
        }
    };
}

table_methods!(Map<K, V>);
table_methods!(Set<K>);
