//! The template of the map's methods that take a key.

/// Expands to the look-ups, insertions and removals of `Map`.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_map {
    (
        [$($g:tt)*] [$($a:tt)*] [$($keyed:tt)*]
        [$($query:tt)*] [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<K, V, $($g)*> Map<K, V, $($a)*> where $($keyed)* {
            /// Stores `value` under `key`, and returns the value that it replaces. An old key stays.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
            /// let mut stock = Map::new();
            /// assert_eq!(stock.insert("bolt", 40), None);
            /// assert_eq!(stock.insert("bolt", 25), Some(40));
            /// ```
            ///
            /// # Panics
            /// If a probing hash table has no slot for the key: see [`checked_insert`](Self::checked_insert).
            #[inline]
            pub fn insert(&mut self, key: K, value: V) -> Option<V> {
                $crate::internal::keyed::insert(&mut self.store, key, value)
            }

            /// [`insert`](Self::insert), at the same cost, with an error in place of a panic or an abort.
            ///
            /// ```
            #[doc = $import]
            /// let mut seats = Map::new();
            /// assert_eq!(seats.checked_insert(1, "ann"), Ok(None));
            /// assert_eq!(seats.checked_insert(1, "bo"), Ok(Some("ann")));
            /// ```
            ///
            /// # Errors
            /// If the key is new, and the allocator refuses. Also if a probing hash table is full and may not
            /// grow, or has a probe of yours that reaches no free slot. The error hands the entry back, and the
            /// contents are as they were.
            #[inline]
            pub fn checked_insert(&mut self, key: K, value: V) -> Result<Option<V>, $crate::InsertError<(K, V)>> {
                $crate::internal::keyed::Insert::checked_insert(&mut self.store, (key, value))
            }

            /// The value under `key`.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
            /// let ports = Map::from([(String::from("ssh"), 22)]);
            /// assert_eq!((ports.get("ssh"), ports.get("ftp")), (Some(&22), None));
            /// ```
            #[inline]
            pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&V> where K: core::borrow::Borrow<Q>, $($query)* {
                Some($crate::internal::keyed::get(&self.store, key)?.value())
            }

            /// The stored key that equals `key`, and its value.
            #[doc = $search]
            #[inline]
            pub fn get_key_value<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
            where K: core::borrow::Borrow<Q>, $($query)* {
                Some($crate::internal::keyed::get(&self.store, key)?.both())
            }

            /// The value under `key`, open to change.
            #[doc = $search]
            #[inline]
            pub fn get_mut<Q: ?Sized>(&mut self, key: &Q) -> Option<&mut V>
            where K: core::borrow::Borrow<Q>, $($query)* {
                Some($crate::internal::keyed::get_mut(&mut self.store, key)?.value())
            }

            /// Whether `key` is present.
            #[doc = $search]
            #[inline]
            pub fn contains_key<Q: ?Sized>(&self, key: &Q) -> bool where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::get(&self.store, key).is_some()
            }

            /// What [`get`](Self::get) gives for each key, in order. A hash table reads some keys ahead,
            /// so that their cache misses overlap. Each is one search.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
            /// let squares = Map::from([(2, 4), (3, 9)]);
            /// assert!(squares.get_batch(&[3, 5, 2]).eq([Some(&9), None, Some(&4)]));
            /// ```
            #[inline]
            pub fn get_batch<'a, 'k, Q: ?Sized + 'k>(
                &'a self,
                keys: impl IntoIterator<Item = &'k Q>,
            ) -> impl Iterator<Item = Option<&'a V>>
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::get_batch(&self.store, keys.into_iter()).map(|found| Some(found?.value()))
            }

            /// The values under several keys, all open to change at once. It compares their places in
            /// O(N²) time, after one search for each.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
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
            #[doc = $import]
            /// let mut jobs = Map::from([(7, "build")]);
            /// assert_eq!((jobs.remove(&7), jobs.remove(&7)), (Some("build"), None));
            /// ```
            #[doc(alias = "erase")]
            #[inline]
            pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> Option<V> where K: core::borrow::Borrow<Q>, $($query)* {
                Some(self.remove_entry(key)?.1)
            }

            /// Takes `key` out, and returns the stored key and its value.
            #[doc = $search]
            #[inline]
            pub fn remove_entry<Q: ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::remove(&mut self.store, key)
            }
        }
    };
}
