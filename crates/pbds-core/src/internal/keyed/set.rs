//! The template of the set's methods that take a key.

/// Expands to the look-ups, insertions and removals of `Set`, whose store has `()` for values.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_set {
    (
        [$($g:tt)*] [$($a:tt)*] [$($keyed:tt)*]
        [$($query:tt)*] [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<K, $($g)*> Set<K, $($a)*> where $($keyed)* {
            /// Adds `key`, and returns whether it was new. An old key stays.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
            /// let mut visited = Set::new();
            /// assert!(visited.insert((0, 1)) && !visited.insert((0, 1)));
            /// ```
            ///
            /// # Panics
            /// If a probing hash table has no slot for the key: see [`checked_insert`](Self::checked_insert).
            #[inline]
            pub fn insert(&mut self, key: K) -> bool {
                $crate::internal::keyed::insert(&mut self.store, key, ()).is_none()
            }

            /// [`insert`](Self::insert), at the same cost, with an error in place of a panic or an abort.
            ///
            /// ```
            #[doc = $import]
            /// let mut visited = Set::new();
            /// assert_eq!([visited.checked_insert(7), visited.checked_insert(7)], [Ok(true), Ok(false)]);
            /// ```
            ///
            /// # Errors
            /// If the key is new, and the allocator refuses. Also if a probing hash table is full and may not
            /// grow, or has a probe of yours that reaches no free slot. The error hands the key back, and the
            /// contents are as they were.
            #[inline]
            pub fn checked_insert(&mut self, key: K) -> Result<bool, $crate::InsertError<K>> {
                let old = $crate::internal::keyed::Insert::checked_insert(&mut self.store, (key, ()));
                Ok(old.map_err($crate::internal::keyed::refused_key)?.is_none())
            }

            /// Adds `key`, and returns the equal key that it replaces. It costs and fails as
            /// [`insert`](Self::insert) does.
            #[inline]
            pub fn replace(&mut self, key: K) -> Option<K> {
                match $crate::internal::keyed::search(&mut self.store, &key) {
                    Ok(old) => Some(old.replace_key(key)),
                    Err(vacant) => {
                        vacant.fill(key, ());
                        None
                    }
                }
            }

            /// Whether `key` is present.
            #[doc = $search]
            #[inline]
            pub fn contains<Q: ?Sized>(&self, key: &Q) -> bool where K: core::borrow::Borrow<Q>, $($query)* {
                self.get(key).is_some()
            }

            /// What [`contains`](Self::contains) gives for each key, in order. A hash table reads some
            /// keys ahead, so that their cache misses overlap. Each is one search.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
            /// assert!(Set::from([2, 3, 5]).contains_batch(&[3, 4]).eq([true, false]));
            /// ```
            #[inline]
            pub fn contains_batch<'k, Q: ?Sized + 'k>(
                &self,
                keys: impl IntoIterator<Item = &'k Q>,
            ) -> impl Iterator<Item = bool>
            where K: core::borrow::Borrow<Q>, $($query)* {
                $crate::internal::keyed::get_batch(&self.store, keys.into_iter()).map(|found| found.is_some())
            }

            /// The stored key that equals `key`.
            #[doc = $search]
            #[inline]
            pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&K> where K: core::borrow::Borrow<Q>, $($query)* {
                Some($crate::internal::keyed::get(&self.store, key)?.key())
            }

            /// Takes `key` out, and returns whether it was present.
            #[doc = $search]
            #[doc(alias = "erase")]
            #[inline]
            pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> bool where K: core::borrow::Borrow<Q>, $($query)* {
                self.take(key).is_some()
            }

            /// Takes out the stored key that equals `key`.
            #[doc = $search]
            #[inline]
            pub fn take<Q: ?Sized>(&mut self, key: &Q) -> Option<K> where K: core::borrow::Borrow<Q>, $($query)* {
                Some($crate::internal::keyed::remove(&mut self.store, key)?.0)
            }
        }
    };
}
