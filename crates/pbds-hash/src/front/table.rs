//! What the map and the set both have as hash tables: constructors and sizes.

use pbds_core::allocator::{Allocator, Global};
use pbds_core::traits::{Container, HashContainer};
use pbds_core::{Natural, ResizeError};

use super::builder::Builder;
use super::map::Map;
use super::set::Set;
use crate::policy::bundle::{Policies, PoliciesFor, Resizable};
use crate::policy::default_hash::DefaultHashFn;
use crate::policy::hash_fn::HashFn;
use crate::policy::trigger::LoadCheck;
use crate::store::stats::Stats;
use crate::store::table::Table;
use crate::store::tag::TableTag;

macro_rules! table_methods {
    ($Name:ident<$($kv:ident),*>) => {
        impl<$($kv,)* Tag: TableTag> $Name<$($kv,)* Tag> {
            /// An empty table with the default policies. O(1), and does not allocate.
            #[must_use]
            #[inline]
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
            ///
            /// ```
            /// let mut ids = pbds_hash::GpHashSet::builder().initial_slots(100).build();
            /// assert!(ids.insert(1) && ids.slot_count() == 128);
            /// ```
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
            ///
            /// ```
            /// let arena = bumpalo::Bump::new();
            /// assert!(pbds_hash::GpHashSet::new_in(&arena).insert(1) && arena.allocated_bytes() > 0);
            /// ```
            #[must_use]
            #[inline]
            pub fn new_in(alloc: A) -> Self {
                Self { store: Table::new(DefaultHashFn::new(), Natural, Policies::DEFAULT, alloc) }
            }

            /// [`with_capacity`](Self::with_capacity) and [`new_in`](Self::new_in) at once.
            ///
            /// ```
            /// let mut ids = pbds_hash::GpHashSet::with_capacity_in(100, pbds_hash::allocator::Global);
            /// assert!(ids.insert(1) && ids.capacity() >= 100);
            /// ```
            #[must_use]
            pub fn with_capacity_in(capacity: usize, alloc: A) -> Self {
                Self { store: Self::new_in(alloc).store.start_with_capacity(capacity) }
            }
        }

        impl<$($kv,)* Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> $Name<$($kv,)* Tag, H, E, C, A> {
            /// The number of slots, used or not. O(1).
            ///
            /// ```
            /// assert_eq!(pbds_hash::GpHashSet::<u8>::with_capacity(100).slot_count(), 128);
            /// ```
            #[doc(alias = "get_actual_size")]
            #[inline]
            pub fn slot_count(&self) -> usize {
                self.store.slots()
            }

            /// The load, the lengths of the probes or chains, and the tombstones. It costs a search for
            /// every key.
            ///
            /// ```
            /// let ids: pbds_hash::GpHashSet<u32> = (0..1000).collect();
            /// assert!(ids.stats().mean_probe < 1.5);
            /// ```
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
        }

        impl<$($kv,)* Tag: TableTag, H, E, C, A: Allocator> $Name<$($kv,)* Tag, H, E, C, A>
        where
            C: PoliciesFor<Tag, Trigger = LoadCheck>,
        {
            /// The minimum and the maximum load. O(1).
            ///
            /// ```
            /// assert_eq!(pbds_hash::GpHashSet::from([1]).loads(), (0.0, 0.875));
            /// ```
            #[doc(alias = "get_loads")]
            pub fn loads(&self) -> (f32, f32) {
                self.trigger().loads()
            }

            /// Changes the load limits, and resizes at once if the table is outside them. O(slots + n).
            ///
            /// ```
            /// let mut ids = pbds_hash::GpHashSet::builder().manual_resize().build();
            /// ids.extend(0..100);
            /// assert!(ids.set_loads(0.0, 0.25).is_ok() && ids.slot_count() == 512);
            /// ```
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
            #[inline]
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
