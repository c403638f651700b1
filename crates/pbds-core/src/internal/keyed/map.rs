//! The template of the map.

/// Expands to the methods and traits of `Map`. The types of `entry!` and `map_iter!` must be in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_map {
    (
        store $Store:ident; params [$($params:tt)*]; bounds [$($g:tt)*]; args [$($a:tt)*];
        walk [$W:ident: $walk:path = $default:ty => $Cursor:ty];
        keyed [$($keyed:tt)*]; query [$($query:tt)*];
        docs [$krate:literal, $map:literal, $set:literal, $search:literal, $whole:literal];
    ) => {
        $crate::__keyed_common!(Map [K, V] [$($g)*] [$($a)*] [$($keyed)*] $whole);

        impl<K, V, $($g)*> Map<K, V, $($a)*> {
            /// Every entry. The whole walk is
            #[doc = $whole]
            #[inline]
            pub fn iter(&self) -> Iter<'_, K, V, $W> {
                Iter { inner: $crate::internal::keyed::Iter::new(&self.store) }
            }

            /// Every entry, with its value open to change. The whole walk is
            #[doc = $whole]
            #[inline]
            pub fn iter_mut(&mut self) -> IterMut<'_, K, V, $W> {
                IterMut { inner: $crate::internal::keyed::IterMut::new(&mut self.store) }
            }

            /// Every key. The whole walk is
            #[doc = $whole]
            #[inline]
            pub fn keys(&self) -> Keys<'_, K, V, $W> {
                Keys { inner: self.iter().inner }
            }

            /// Every value. The whole walk is
            #[doc = $whole]
            #[inline]
            pub fn values(&self) -> Values<'_, K, V, $W> {
                Values { inner: self.iter().inner }
            }

            /// Every value, open to change. The whole walk is
            #[doc = $whole]
            #[inline]
            pub fn values_mut(&mut self) -> ValuesMut<'_, K, V, $W> {
                ValuesMut { inner: self.iter_mut().inner }
            }

            /// Turns the map into its keys. The whole walk is
            #[doc = $whole]
            #[inline]
            pub fn into_keys(self) -> IntoKeys<K, V, $($a)*> {
                IntoKeys { inner: self.into_iter().inner }
            }

            /// Turns the map into its values. The whole walk is
            #[doc = $whole]
            #[inline]
            pub fn into_values(self) -> IntoValues<K, V, $($a)*> {
                IntoValues { inner: self.into_iter().inner }
            }

            /// Takes every entry out. Dropping the iterator [`clear`](Self::clear)s the map.
            #[doc = $whole]
            #[inline]
            pub fn drain(&mut self) -> Drain<'_, K, V, $($a)*> {
                Drain { inner: $crate::internal::keyed::Drain::new(&mut self.store) }
            }
        }

        impl<K, V, $($g)*> Map<K, V, $($a)*> where $($keyed)* {
            /// Stores `value` under `key`, and returns the value that it replaces. An old key stays.
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $map, " as Map;")]
            /// let mut stock = Map::new();
            /// assert_eq!(stock.insert("bolt", 40), None);
            /// assert_eq!(stock.insert("bolt", 25), Some(40));
            /// ```
            ///
            /// # Panics
            /// Only in a probing hash table, where `checked_insert` would return an error.
            #[inline]
            pub fn insert(&mut self, key: K, value: V) -> Option<V> {
                match $crate::internal::keyed::search(&mut self.store, &key) {
                    Ok(mut old) => Some(old.replace_value(value)),
                    Err(vacant) => {
                        vacant.fill(key, value);
                        None
                    }
                }
            }

            /// The place of `key`, to read, fill, change or empty after a single search.
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $map, " as Map;")]
            /// let mut seen = Map::new();
            /// "banana".chars().for_each(|letter| *seen.entry(letter).or_insert(0) += 1);
            /// assert_eq!(seen[&'a'], 3);
            /// ```
            #[inline]
            pub fn entry(&mut self, key: K) -> Entry<'_, K, V, $($a)*> {
                match $crate::internal::keyed::search(&mut self.store, &key) {
                    Ok(inner) => Entry::Occupied(OccupiedEntry { inner }),
                    Err(inner) => Entry::Vacant(VacantEntry { inner, key }),
                }
            }

            /// The value under `key`.
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $map, " as Map;")]
            /// let ports = Map::from([(String::from("ssh"), 22)]);
            /// assert_eq!((ports.get("ssh"), ports.get("ftp")), (Some(&22), None));
            /// ```
            #[inline]
            pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&V> where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::get(&self.store, key).map(|(_, value)| value)
            }

            /// The stored key that equals `key`, and its value.
            #[doc = $search]
            #[inline]
            pub fn get_key_value<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::get(&self.store, key).map(|(key, value)| (key, value))
            }

            /// The value under `key`, open to change.
            #[doc = $search]
            #[inline]
            pub fn get_mut<Q: ?Sized>(&mut self, key: &Q) -> Option<&mut V>
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::occupied(&mut self.store, key).map(|entry| entry.into_value())
            }

            /// Whether `key` is present.
            #[doc = $search]
            #[inline]
            pub fn contains_key<Q: ?Sized>(&self, key: &Q) -> bool where K: core::borrow::Borrow<Q>, $($query)* {
                self.get(key).is_some()
            }

            /// What [`get`](Self::get) gives for each key, in order. A hash table reads some keys ahead,
            /// so that their cache misses overlap. Each key is
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $map, " as Map;")]
            /// let squares = Map::from([(2, 4), (3, 9)]);
            /// assert!(squares.get_batch(&[3, 5, 2]).eq([Some(&9), None, Some(&4)]));
            /// ```
            #[inline]
            pub fn get_batch<'a, 'k, Q: ?Sized + 'k>(
                &'a self,
                keys: impl IntoIterator<Item = &'k Q>,
            ) -> impl Iterator<Item = Option<&'a V>>
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::get_batch(&self.store, keys.into_iter())
                    .map(|found| found.map(|(_, value)| value))
            }

            /// The values under several keys, all open to change at once. O(N²), and each key is
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $map, " as Map;")]
            /// let mut funds = Map::from([("ann", 10), ("bo", 0)]);
            /// let [Some(from), Some(to)] = funds.get_disjoint_mut(["ann", "bo"]) else { panic!() };
            /// (*from, *to) = (*from - 3, *to + 3);
            /// assert_eq!(funds["bo"], 3);
            /// ```
            ///
            /// # Panics
            /// If two of the keys find the same entry.
            #[inline]
            #[track_caller]
            pub fn get_disjoint_mut<Q: ?Sized, const N: usize>(&mut self, keys: [&Q; N]) -> [Option<&mut V>; N]
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::get_disjoint_mut(&mut self.store, keys)
            }

            /// [`get_disjoint_mut`](Self::get_disjoint_mut), at the same cost, under std's other name.
            ///
            /// # Safety
            /// No two of the keys may find the same entry.
            #[inline]
            #[allow(unsafe_code)]
            pub unsafe fn get_disjoint_unchecked_mut<Q: ?Sized, const N: usize>(
                &mut self,
                keys: [&Q; N],
            ) -> [Option<&mut V>; N]
            where K: core::borrow::Borrow<Q>, $($query)* {
                self.get_disjoint_mut(keys)
            }

            /// Takes `key` out, and returns its value.
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $map, " as Map;")]
            /// let mut jobs = Map::from([(7, "build")]);
            /// assert_eq!((jobs.remove(&7), jobs.remove(&7)), (Some("build"), None));
            /// ```
            #[doc(alias = "erase")]
            #[inline]
            pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> Option<V> where K: core::borrow::Borrow<Q>, $($query)* {
                self.remove_entry(key).map(|(_, value)| value)
            }

            /// Takes `key` out, and returns the stored key and its value.
            #[doc = $search]
            #[inline]
            pub fn remove_entry<Q: ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::occupied(&mut self.store, key).map(|entry| entry.remove())
            }

            /// Takes out, as the iterator advances, the entries that `pred` accepts. Those that it does not
            /// reach stay. Besides the removals, the whole walk is
            #[doc = $whole]
            #[inline]
            pub fn extract_if<F>(&mut self, pred: F) -> ExtractIf<'_, K, V, F, $($a)*>
            where F: FnMut(&K, &mut V) -> bool {
                ExtractIf { inner: $crate::internal::keyed::Extract::new(&mut self.store), pred }
            }

            /// Asks `keep` once about each entry, and drops those that it rejects. Besides the removals,
            #[doc = $whole]
            pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
                self.extract_if(|key, value| !keep(key, value)).for_each(drop);
            }

            /// Asks `pred` once about each entry, drops those that it accepts, and returns how many they
            /// were. Besides the removals,
            #[doc = $whole]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $map, " as Map;")]
            /// let mut ages = Map::from([("ann", 31), ("bo", 9), ("cy", 12)]);
            /// assert_eq!(ages.erase_if(|_, age| *age < 18), 2);
            /// ```
            pub fn erase_if(&mut self, mut pred: impl FnMut(&K, &V) -> bool) -> usize {
                self.extract_if(|key, value| pred(key, value)).count()
            }
        }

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
                &$crate::internal::keyed::get(&self.store, key).expect("the key is not in the map").1
            }
        }

        impl<K, V, $($g)*> Extend<(K, V)> for Map<K, V, $($a)*> where $($keyed)* {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                let entries = entries.into_iter();
                self.store.expect(entries.size_hint().0);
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
                map.store.expect(entries.size_hint().0);
                entries.for_each(|(key, value)| {
                    map.store.expect_one();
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
                    map.store.expect_one();
                    map.insert(key, value);
                })?;
                $crate::internal::keyed::Store::restore_order(&mut map.store);
                Ok(map)
            }
        }
    };
}
