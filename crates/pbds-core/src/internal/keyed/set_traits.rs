//! The template of the set's traits.

/// Expands to the traits of `Set`, but for `IntoIterator` and the operators.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_set_traits {
    ([$($g:tt)*] [$($a:tt)*] [$($keyed:tt)*]) => {
        impl<K, $($g)*> $crate::traits::SetContainer for Set<K, $($a)*> where $($keyed)* {
            type Key = K;

            #[inline]
            fn insert(&mut self, key: K) -> bool {
                self.insert(key)
            }

            #[inline]
            fn contains(&self, key: &K) -> bool {
                self.contains(key)
            }

            #[inline]
            fn contains_batch<'k>(&self, keys: impl IntoIterator<Item = &'k K>) -> impl Iterator<Item = bool>
            where K: 'k {
                self.contains_batch(keys)
            }

            #[inline]
            fn remove(&mut self, key: &K) -> bool {
                self.remove(key)
            }

            fn erase_if(&mut self, pred: impl FnMut(&K) -> bool) -> usize {
                self.erase_if(pred)
            }

            #[inline]
            fn iter(&self) -> impl ExactSizeIterator<Item = &K> {
                self.iter()
            }
        }

        impl<K: core::fmt::Debug, $($g)*> core::fmt::Debug for Set<K, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_set().entries(self).finish()
            }
        }

        /// The same keys, in any order.
        impl<K, $($g)*> PartialEq for Set<K, $($a)*> where $($keyed)* {
            fn eq(&self, other: &Self) -> bool {
                self.len() == other.len() && self.is_subset(other)
            }
        }

        impl<K, $($g)*> Eq for Set<K, $($a)*> where $($keyed)* {}

        impl<K, $($g)*> Extend<K> for Set<K, $($a)*> where $($keyed)* {
            fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
                let keys = keys.into_iter();
                $crate::internal::keyed::Resize::expect(&mut self.store, keys.size_hint().0);
                keys.for_each(|key| _ = self.insert(key));
            }
        }

        impl<'a, K: Copy, $($g)*> Extend<&'a K> for Set<K, $($a)*> where $($keyed)* {
            fn extend<I: IntoIterator<Item = &'a K>>(&mut self, keys: I) {
                self.extend(keys.into_iter().copied());
            }
        }

        impl<K, $($g)*> FromIterator<K> for Set<K, $($a)*> where Self: Default, $($keyed)* {
            fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
                let (mut set, keys) = (Self::default(), keys.into_iter());
                $crate::internal::keyed::Resize::expect(&mut set.store, keys.size_hint().0);
                keys.for_each(|key| {
                    $crate::internal::keyed::Resize::expect_one(&mut set.store);
                    set.insert(key);
                });
                set
            }
        }

        /// A sequence, in the order of iteration.
        #[cfg(feature = "serde")]
        impl<K: serde::Serialize, $($g)*> serde::Serialize for Set<K, $($a)*> {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_seq(self)
            }
        }

        /// A sequence. The first of several equal keys stays.
        #[cfg(feature = "serde")]
        impl<'de, K: serde::Deserialize<'de>, $($g)*> serde::Deserialize<'de> for Set<K, $($a)*>
        where Self: Default, $($keyed)* {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let mut set = Self::default();
                $crate::internal::serde::read_seq(from, |key| {
                    $crate::internal::keyed::Resize::expect_one(&mut set.store);
                    set.insert(key);
                })?;
                $crate::internal::keyed::Store::restore_order(&mut set.store);
                Ok(set)
            }
        }

        /// Offers the keys as a sequence.
        #[cfg(feature = "serde")]
        impl<'de, Fault: serde::de::Error, K, $($g)*> serde::de::IntoDeserializer<'de, Fault> for Set<K, $($a)*>
        where K: serde::de::IntoDeserializer<'de, Fault> {
            type Deserializer = serde::de::value::SeqDeserializer<IntoIter<K, $($a)*>, Fault>;

            fn into_deserializer(self) -> Self::Deserializer {
                Self::Deserializer::new(self.into_iter())
            }
        }
    };
}
