//! What the map and the set both have as lists: constructors and policies.

use pbds_core::Natural;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::{BasicInvalidation, ListUpdateTag};
use pbds_core::traits::Container;

use super::map::Map;
use super::set::Set;
use crate::policy::{MoveToFront, UpdatePolicy};
use crate::store::List;

macro_rules! list_methods {
    ($Name:ident<$($kv:ident),*>) => {
        impl<$($kv),*> $Name<$($kv),*> {
            /// An empty list that moves a found key to the front. O(1), and does not allocate.
            #[must_use]
            pub const fn new() -> Self {
                Self::new_in(Global)
            }

            /// An empty list that holds `capacity` keys before it grows. One allocation.
            ///
            /// # Panics
            /// If the size overflows.
            #[must_use]
            pub fn with_capacity(capacity: usize) -> Self {
                Self::with_capacity_in(capacity, Global)
            }
        }

        impl<$($kv,)* P: UpdatePolicy> $Name<$($kv,)* P> {
            /// An empty list that `policy` reorders. O(1), and does not allocate.
            ///
            /// ```
            /// let mut set = pbds_list::ListSet::with_policy(pbds_list::list::Transpose);
            /// set.extend([3, 2, 1]);
            /// set.find(&3);
            /// assert!(set.iter().eq(&[1, 3, 2]));
            /// ```
            #[must_use]
            pub const fn with_policy(policy: P) -> Self {
                Self::with_policies(policy, Natural, Global)
            }
        }

        impl<$($kv,)* E> $Name<$($kv,)* MoveToFront, E> {
            /// An empty list whose keys `eq_fn` tells apart. O(1), and does not allocate.
            ///
            /// ```
            /// let mut names = pbds_list::ListSet::with_eq(|a: &&str, b: &&str| a.eq_ignore_ascii_case(b));
            /// assert!(names.insert("Ann") && !names.insert("ANN"));
            /// ```
            #[must_use]
            pub const fn with_eq(eq_fn: E) -> Self {
                Self::with_policies(MoveToFront, eq_fn, Global)
            }
        }

        impl<$($kv,)* A: Allocator> $Name<$($kv,)* MoveToFront, Natural, A> {
            /// An empty list whose memory will come from `alloc`. O(1), and does not allocate.
            ///
            /// ```
            /// let arena = bumpalo::Bump::new();
            /// assert!(pbds_list::ListSet::new_in(&arena).insert(1) && arena.allocated_bytes() > 0);
            /// ```
            #[must_use]
            pub const fn new_in(alloc: A) -> Self {
                Self::with_policies(MoveToFront, Natural, alloc)
            }

            /// [`with_capacity`](Self::with_capacity) and [`new_in`](Self::new_in) at once.
            ///
            /// ```
            /// let set = pbds_list::ListSet::<u8, _, _, _>::with_capacity_in(3, pbds_list::allocator::Global);
            /// assert_eq!(set.capacity(), 3);
            /// ```
            #[must_use]
            pub fn with_capacity_in(capacity: usize, alloc: A) -> Self {
                let mut list = Self::new_in(alloc);
                list.reserve(capacity);
                list
            }
        }

        impl<$($kv,)* P: UpdatePolicy, E, A: Allocator> $Name<$($kv,)* P, E, A> {
            /// An empty list with every policy chosen. O(1), and does not allocate.
            ///
            /// ```
            /// use pbds_list::{ListSet, Natural, allocator::Global, list::Counter};
            /// assert!(ListSet::with_policies(Counter::<2>, Natural, Global).insert(1));
            /// ```
            #[must_use]
            pub const fn with_policies(policy: P, eq_fn: E, alloc: A) -> Self {
                Self { store: List::new(policy, eq_fn, alloc) }
            }

            /// The update policy. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_list::ListSet::from([1]).policy(), pbds_list::list::MoveToFront);
            /// ```
            pub fn policy(&self) -> &P {
                &self.store.policy
            }

            /// The update policy, open to change. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_list::ListSet::from([1]).policy_mut(), pbds_list::list::MoveToFront);
            /// ```
            pub fn policy_mut(&mut self) -> &mut P {
                &mut self.store.policy
            }

            /// The key equality. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_list::ListSet::from([1]).eq_fn(), pbds_list::Natural);
            /// ```
            #[doc(alias = "get_eq_fn")]
            pub fn eq_fn(&self) -> &E {
                &self.store.eq_fn
            }

            /// The key equality, open to change. Of keys that become equal, the foremost is found. O(1).
            ///
            /// ```
            /// let mut set = pbds_list::ListSet::with_eq(u8::eq as fn(&u8, &u8) -> bool);
            /// set.insert(7);
            /// *set.eq_fn_mut() = |a, b| a % 10 == b % 10;
            /// assert!(set.contains(&17));
            /// ```
            pub fn eq_fn_mut(&mut self) -> &mut E {
                &mut self.store.eq_fn
            }
        }

        impl<$($kv,)* P: UpdatePolicy + Default, E: Default, A: Allocator + Default> Default
            for $Name<$($kv,)* P, E, A>
        {
            fn default() -> Self {
                Self::with_policies(P::default(), E::default(), A::default())
            }
        }

        /// The copy has the same order and the same metadata. O(n).
        impl<$($kv: Clone,)* P: UpdatePolicy<Metadata: Clone> + Clone, E: Clone, A: Allocator + Clone> Clone
            for $Name<$($kv,)* P, E, A>
        {
            fn clone(&self) -> Self {
                Self { store: self.store.clone() }
            }
        }

        impl<$($kv,)* P: UpdatePolicy, E, A: Allocator> Container for $Name<$($kv,)* P, E, A> {
            type Category = ListUpdateTag;
            type Invalidation = BasicInvalidation;
            const ORDER_PRESERVING: bool = false;

            #[inline]
            fn len(&self) -> usize {
                self.len()
            }

            fn clear(&mut self) {
                self.clear();
            }
        }
    };
}

list_methods!(Map<K, V>);
list_methods!(Set<K>);
