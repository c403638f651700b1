//! The template of the map's traits.

/// Expands to the traits of `Map`, but for `IntoIterator`.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_map_traits {
    ([$($g:tt)*] [$($a:tt)*] [$($keyed:tt)*] [$($query:tt)*]) => {
        impl<K, V, $($g)*> $crate::traits::MapContainer for Map<K, V, $($a)*> where $($keyed)* {
            type Key = K;
            type Value = V;

            #[inline]
            fn insert(&mut self, key: K, value: V) -> Option<V> {
                self.insert(key, value)
            }

            #[inline]
            fn get(&self, key: &K) -> Option<&V> {
                self.get(key)
            }

            #[inline]
            fn get_batch<'a, 'k>(
                &'a self,
                keys: impl IntoIterator<Item = &'k K>,
            ) -> impl Iterator<Item = Option<&'a V>>
            where K: 'k {
                self.get_batch(keys)
            }

            #[inline]
            fn remove(&mut self, key: &K) -> Option<V> {
                self.remove(key)
            }

            fn erase_if(&mut self, pred: impl FnMut(&K, &V) -> bool) -> usize {
                self.erase_if(pred)
            }

            #[inline]
            fn iter(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
                self.iter()
            }
        }

        impl<K: core::fmt::Debug, V: core::fmt::Debug, $($g)*> core::fmt::Debug for Map<K, V, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_map().entries(self).finish()
            }
        }

        /// The same keys with equal values, in any order.
        impl<K, V: PartialEq, $($g)*> PartialEq for Map<K, V, $($a)*> where $($keyed)* {
            fn eq(&self, other: &Self) -> bool {
                self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
            }
        }

        impl<K, V: Eq, $($g)*> Eq for Map<K, V, $($a)*> where $($keyed)* {}

        impl<K, Q: ?Sized, V, $($g)*> core::ops::Index<&Q> for Map<K, V, $($a)*>
        where K: core::borrow::Borrow<Q>, $($query)* {
            type Output = V;

            /// # Panics
            /// If `key` is absent.
            #[inline]
            #[track_caller]
            fn index(&self, key: &Q) -> &V {
                $crate::internal::keyed::get(&self.store, key).expect("the key is not in the map").value()
            }
        }

        impl<K, V, $($g)*> Extend<(K, V)> for Map<K, V, $($a)*> where $($keyed)* {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                let entries = entries.into_iter();
                $crate::internal::keyed::Resize::expect(&mut self.store, entries.size_hint().0);
                entries.for_each(|(key, value)| _ = self.insert(key, value));
            }
        }

        impl<'a, K: Copy, V: Copy, $($g)*> Extend<(&'a K, &'a V)> for Map<K, V, $($a)*> where $($keyed)* {
            fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
                self.extend(entries.into_iter().map(|(key, value)| (*key, *value)));
            }
        }

        impl<K, V, $($g)*> FromIterator<(K, V)> for Map<K, V, $($a)*> where Self: Default, $($keyed)* {
            fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
                let (mut map, entries) = (Self::default(), entries.into_iter());
                $crate::internal::keyed::Resize::expect(&mut map.store, entries.size_hint().0);
                entries.for_each(|(key, value)| {
                    $crate::internal::keyed::Resize::expect_one(&mut map.store);
                    map.insert(key, value);
                });
                map
            }
        }

        /// A map, in the order of iteration.
        #[cfg(feature = "serde")]
        impl<K: serde::Serialize, V: serde::Serialize, $($g)*> serde::Serialize for Map<K, V, $($a)*> {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_map(self)
            }
        }

        /// A map. The last value of a repeated key wins.
        #[cfg(feature = "serde")]
        impl<'de, K, V, $($g)*> serde::Deserialize<'de> for Map<K, V, $($a)*>
        where Self: Default, K: serde::Deserialize<'de>, V: serde::Deserialize<'de>, $($keyed)* {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let mut map = Self::default();
                $crate::internal::serde::read_map(from, |key, value| {
                    $crate::internal::keyed::Resize::expect_one(&mut map.store);
                    map.insert(key, value);
                })?;
                $crate::internal::keyed::Store::restore_order(&mut map.store);
                Ok(map)
            }
        }

        /// Offers the entries as a map.
        #[cfg(feature = "serde")]
        impl<'de, Fault: serde::de::Error, K, V, $($g)*> serde::de::IntoDeserializer<'de, Fault> for Map<K, V, $($a)*>
        where K: serde::de::IntoDeserializer<'de, Fault>, V: serde::de::IntoDeserializer<'de, Fault> {
            type Deserializer = serde::de::value::MapDeserializer<'de, IntoIter<K, V, $($a)*>, Fault>;

            fn into_deserializer(self) -> Self::Deserializer {
                Self::Deserializer::new(self.into_iter())
            }
        }
    };
}
