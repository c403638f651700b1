//! The accessors of the policies of a map or a set.

use pbds_core::allocator::Allocator;
use pbds_core::tags::GpHashTag;

use super::map::Map;
use super::set::Set;
use crate::policy::bundle::PoliciesFor;
use crate::policy::hash_fn::Ranged;
use crate::store::tag::TableTag;

macro_rules! accessors {
    ($Name:ident<$($kv:ident),*>) => {
        impl<$($kv,)* Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> $Name<$($kv,)* Tag, H, E, C, A> {
            /// The hash function. O(1).
            ///
            /// ```
            /// use pbds_hash::hash::HashFn;
            ///
            /// let ids = pbds_hash::GpHashSet::from([1]);
            /// assert_eq!(ids.hash_fn().hash(&1), ids.clone().hash_fn().hash(&1));
            /// ```
            #[doc(alias = "get_hash_fn")]
            pub fn hash_fn(&self) -> &H {
                &self.store.hash_fn
            }

            /// [`hash_fn`](Self::hash_fn), under std's name. O(1).
            pub fn hasher(&self) -> &H {
                self.hash_fn()
            }

            /// The hash function, open to change. Keys whose hashes change can no longer be found. O(1).
            ///
            /// ```
            /// let mut ids = pbds_hash::GpHashSet::from([1]);
            /// ids.clear();
            /// *ids.hash_fn_mut() = pbds_hash::hash::DefaultHashFn::new();
            /// assert!(ids.insert(1) && ids.contains(&1));
            /// ```
            pub fn hash_fn_mut(&mut self) -> &mut H {
                &mut self.store.hash_fn
            }

            /// The key equality. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).eq_fn(), pbds_hash::Natural);
            /// ```
            #[doc(alias = "get_eq_fn")]
            pub fn eq_fn(&self) -> &E {
                &self.store.eq_fn
            }

            /// The key equality, open to change. It must go on agreeing with the hash function. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).eq_fn_mut(), pbds_hash::Natural);
            /// ```
            pub fn eq_fn_mut(&mut self) -> &mut E {
                &mut self.store.eq_fn
            }

            /// The range hashing. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).range_hash(), pbds_hash::hash::Mask);
            /// ```
            #[doc(alias = "get_comb_hash_fn", alias = "get_comb_probe_fn")]
            pub fn range_hash(&self) -> &C::RangeHash {
                &self.store.policies.parts().range_hash
            }

            /// The range hashing, open to change. Keys whose slots change can no longer be found. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).range_hash_mut(), pbds_hash::hash::Mask);
            /// ```
            pub fn range_hash_mut(&mut self) -> &mut C::RangeHash {
                &mut self.store.policies.parts_mut().range_hash
            }

            /// The size policy. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).size_policy(), pbds_hash::hash::Exponential);
            /// ```
            #[doc(alias = "get_size_policy")]
            pub fn size_policy(&self) -> &C::SizePolicy {
                &self.store.policies.parts().size_policy
            }

            /// The size policy, open to change. A change counts from the next resize. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).size_policy_mut(), pbds_hash::hash::Exponential);
            /// ```
            pub fn size_policy_mut(&mut self) -> &mut C::SizePolicy {
                &mut self.store.policies.parts_mut().size_policy
            }

            /// The resize trigger. O(1).
            ///
            /// ```
            /// assert_eq!(pbds_hash::GpHashSet::from([1]).trigger().loads(), (0.0, 0.875));
            /// ```
            #[doc(alias = "get_trigger_policy", alias = "get_resize_policy")]
            pub fn trigger(&self) -> &C::Trigger {
                &self.store.policies.parts().trigger
            }

            /// The resize trigger, open to change. A change counts from the next insertion or removal. O(1).
            ///
            /// ```
            /// let mut ids = pbds_hash::GpHashSet::from([1]);
            /// *ids.trigger_mut() = pbds_hash::hash::LoadCheck::new(0.0, 0.125).unwrap();
            /// assert!(ids.insert(2) && ids.slot_count() == 16);
            /// ```
            pub fn trigger_mut(&mut self) -> &mut C::Trigger {
                self.store.forget_limits();
                &mut self.store.policies.parts_mut().trigger
            }
        }

        impl<$($kv,)* H, E, C: PoliciesFor<GpHashTag>, A: Allocator> $Name<$($kv,)* GpHashTag, H, E, C, A> {
            /// The probe. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).probe(), pbds_hash::hash::Group);
            /// ```
            #[doc(alias = "get_probe_fn")]
            pub fn probe(&self) -> &C::Probe {
                &self.store.policies.parts().probe
            }

            /// The probe, open to change. Keys whose paths change may no longer be found. O(1).
            ///
            /// ```
            /// assert_eq!(*pbds_hash::GpHashSet::from([1]).probe_mut(), pbds_hash::hash::Group);
            /// ```
            pub fn probe_mut(&mut self) -> &mut C::Probe {
                &mut self.store.policies.parts_mut().probe
            }
        }

        impl<$($kv,)* Tag: TableTag, R, E, C: PoliciesFor<Tag>, A: Allocator> $Name<$($kv,)* Tag, Ranged<R>, E, C, A> {
            /// The ranged hash. O(1).
            ///
            /// ```
            /// # struct Ends(usize);
            /// # impl pbds_hash::hash::RangedHash<usize> for Ends {
            /// #     fn slot(&self, key: &usize, slots: usize) -> usize { key / self.0 % slots }
            /// # }
            /// let mut ids = pbds_hash::GpHashSet::builder().ranged_hash(Ends(10)).build();
            /// assert!(ids.insert(25) && ids.ranged_hash().0 == 10);
            /// ```
            pub fn ranged_hash(&self) -> &R {
                &self.store.hash_fn.0
            }

            /// The ranged hash, open to change. Keys whose slots change can no longer be found. O(1).
            ///
            /// ```
            /// # struct Ends(usize);
            /// # impl pbds_hash::hash::RangedHash<usize> for Ends {
            /// #     fn slot(&self, key: &usize, slots: usize) -> usize { key / self.0 % slots }
            /// # }
            /// let mut ids = pbds_hash::GpHashSet::builder().ranged_hash(Ends(10)).build();
            /// ids.ranged_hash_mut().0 = 100;
            /// assert!(ids.insert(250) && ids.contains(&250));
            /// ```
            pub fn ranged_hash_mut(&mut self) -> &mut R {
                &mut self.store.hash_fn.0
            }
        }
    };
}

accessors!(Map<K, V>);
accessors!(Set<K>);
