//! The template of the entry API.

/// Expands to `Map::entry`, `Entry`, `OccupiedEntry` and `VacantEntry`.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_entry {
    (
        $Store:ident [$($params:tt)*] [$($g:tt)*] [$($a:tt)*]
        [$($keyed:tt)*] [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<K, V, $($g)*> Map<K, V, $($a)*> where $($keyed)* {
            /// The place of `key`, to read, fill, change or empty after a single search.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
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
        }

        /// The place of one key in a map, from [`entry`](Map::entry).
        ///
        /// ```
        #[doc = $import]
        /// let mut seen = Map::new();
        /// seen.entry('a').and_modify(|count| *count += 1).or_insert(1);
        /// assert_eq!(seen[&'a'], 1);
        /// ```
        pub enum Entry<'a, K, V, $($params)*> {
            /// The key is present.
            Occupied(OccupiedEntry<'a, K, V, $($a)*>),
            /// The key is absent.
            Vacant(VacantEntry<'a, K, V, $($a)*>),
        }

        /// The place of a key that is present.
        ///
        /// ```
        #[doc = $import]
        /// let mut stock = Map::from([("nut", 0)]);
        /// if let Entry::Occupied(entry) = stock.entry("nut") {
        ///     assert_eq!(entry.remove(), 0);
        /// }
        /// assert!(stock.is_empty());
        /// ```
        pub struct OccupiedEntry<'a, K, V, $($params)*> {
            inner: $crate::internal::keyed::Occupied<'a, $Store<K, V, $($a)*>>,
        }

        /// The place of a key that is absent.
        ///
        /// ```
        #[doc = $import]
        /// let mut stock = Map::new();
        /// if let Entry::Vacant(entry) = stock.entry("nut") {
        ///     entry.insert(12);
        /// }
        /// assert_eq!(stock["nut"], 12);
        /// ```
        pub struct VacantEntry<'a, K, V, $($params)*> {
            inner: $crate::internal::keyed::Vacant<'a, $Store<K, V, $($a)*>>,
            key: K,
        }

        impl<'a, K, V, $($g)*> Entry<'a, K, V, $($a)*> {
            $crate::internal::entry_methods!('a, K, V);

            /// The stored key if there is one, or else the key that was asked for. O(1).
            #[inline]
            pub fn key(&self) -> &K {
                match self {
                    Self::Occupied(entry) => entry.key(),
                    Self::Vacant(entry) => entry.key(),
                }
            }

            /// Stores `value`, whether or not there was one. Costs at most one insertion.
            #[inline]
            pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, $($a)*> {
                match self {
                    Self::Occupied(mut entry) => {
                        entry.insert(value);
                        entry
                    }
                    Self::Vacant(entry) => entry.insert_entry(value),
                }
            }
        }

        impl<'a, K, V, $($g)*> OccupiedEntry<'a, K, V, $($a)*> {
            /// The stored key. O(1).
            #[inline]
            pub fn key(&self) -> &K {
                self.inner.pair().key()
            }

            /// The value. O(1).
            #[inline]
            pub fn get(&self) -> &V {
                self.inner.pair().value()
            }

            /// The value, open to change while the entry lasts. O(1).
            #[inline]
            pub fn get_mut(&mut self) -> &mut V {
                self.inner.value_mut()
            }

            /// The value, open to change while the map is borrowed. O(1).
            #[inline]
            pub fn into_mut(self) -> &'a mut V {
                self.inner.into_value()
            }

            /// Stores `value`, and returns the old one. O(1).
            #[inline]
            pub fn insert(&mut self, value: V) -> V {
                core::mem::replace(self.get_mut(), value)
            }

            /// Takes the entry out, and returns its value.
            #[doc = $search]
            #[inline]
            pub fn remove(self) -> V {
                self.inner.remove().1
            }

            /// Takes the entry out.
            #[doc = $search]
            #[inline]
            pub fn remove_entry(self) -> (K, V) {
                self.inner.remove()
            }
        }

        impl<'a, K, V, $($g)*> VacantEntry<'a, K, V, $($a)*> {
            /// The key that was asked for. O(1).
            #[inline]
            pub fn key(&self) -> &K {
                &self.key
            }

            /// Hands the key back. O(1).
            #[inline]
            pub fn into_key(self) -> K {
                self.key
            }

            /// Stores `value`, and returns it open to change. O(1) amortised.
            ///
            /// # Panics
            /// If a probing hash table has no slot for the key: see [`checked_insert`](Map::checked_insert).
            #[inline]
            pub fn insert(self, value: V) -> &'a mut V {
                self.inner.fill(self.key, value).into_value()
            }

            /// Stores `value`, and returns its entry. It costs and fails as [`insert`](Self::insert) does.
            #[inline]
            pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, $($a)*> {
                OccupiedEntry { inner: self.inner.fill(self.key, value) }
            }
        }

        impl<K: core::fmt::Debug, V: core::fmt::Debug, $($g)*> core::fmt::Debug for Entry<'_, K, V, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                match self {
                    Self::Occupied(entry) => f.debug_tuple("Entry").field(entry).finish(),
                    Self::Vacant(entry) => f.debug_tuple("Entry").field(entry).finish(),
                }
            }
        }

        impl<K: core::fmt::Debug, V: core::fmt::Debug, $($g)*> core::fmt::Debug
            for OccupiedEntry<'_, K, V, $($a)*>
        {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let (key, value) = self.inner.pair().both();
                f.debug_struct("OccupiedEntry").field("key", key).field("value", value).finish_non_exhaustive()
            }
        }

        impl<K: core::fmt::Debug, V, $($g)*> core::fmt::Debug for VacantEntry<'_, K, V, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_tuple("VacantEntry").field(&self.key).finish()
            }
        }
    };
}
