//! The template of the entries that borrow their key.

/// Expands to `Map::entry_ref`, `EntryRef` and `VacantEntryRef`.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_entry_ref {
    (
        $Store:ident [$($params:tt)*] [$($g:tt)*] [$($a:tt)*] [$($query:tt)*]
        [$($resizes:tt)*] [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<K, V, $($g)*> Map<K, V, $($a)*> where $($resizes)* {
            /// [`entry`](Self::entry) for a borrowed key, which is copied only if it is inserted.
            #[doc = $search]
            ///
            /// ```
            #[doc = $import]
            /// let mut words = Map::<String, u32>::new();
            /// "to be or not to be".split(' ').for_each(|word| *words.entry_ref(word).or_default() += 1);
            /// assert_eq!(words["be"], 2);
            /// ```
            #[inline]
            pub fn entry_ref<'q, Q>(&mut self, key: &'q Q) -> EntryRef<'_, 'q, K, Q, V, $($a)*>
            where Q: alloc::borrow::ToOwned<Owned = K> + ?Sized, K: core::borrow::Borrow<Q>, $($query)* {
                match $crate::internal::keyed::search(&mut self.store, key) {
                    Ok(inner) => EntryRef::Occupied(OccupiedEntry { inner }),
                    Err(inner) => EntryRef::Vacant(VacantEntryRef { inner, key }),
                }
            }
        }

        /// The place of one borrowed key in a map, from [`entry_ref`](Map::entry_ref).
        ///
        /// ```
        #[doc = $import]
        /// let mut hits = Map::<String, u32>::new();
        /// hits.entry_ref("/").and_modify(|count| *count += 1).or_insert(1);
        /// assert_eq!(hits["/"], 1);
        /// ```
        pub enum EntryRef<'a, 'q, K, Q: ?Sized, V, $($params)*> {
            /// The key is present.
            Occupied(OccupiedEntry<'a, K, V, $($a)*>),
            /// The key is absent, and has not been copied.
            Vacant(VacantEntryRef<'a, 'q, K, Q, V, $($a)*>),
        }

        /// The place of a borrowed key that is absent.
        ///
        /// ```
        #[doc = $import]
        /// let mut lengths = Map::<String, usize>::new();
        /// if let EntryRef::Vacant(entry) = lengths.entry_ref("four") {
        ///     let length = entry.key().len();
        ///     entry.insert(length);
        /// }
        /// assert_eq!(lengths["four"], 4);
        /// ```
        pub struct VacantEntryRef<'a, 'q, K, Q: ?Sized, V, $($params)*> {
            inner: $crate::internal::keyed::Vacant<'a, $Store<K, V, $($a)*>>,
            key: &'q Q,
        }

        impl<'a, K, Q: alloc::borrow::ToOwned<Owned = K> + ?Sized, V, $($g)*> EntryRef<'a, '_, K, Q, V, $($a)*> {
            $crate::internal::entry_methods!('a, Q, V);
        }

        impl<'a, 'q, K, Q: ?Sized, V, $($g)*> VacantEntryRef<'a, 'q, K, Q, V, $($a)*> {
            /// The key that was asked for. O(1).
            #[inline]
            pub fn key(&self) -> &'q Q {
                self.key
            }

            /// Stores `value` under a copy of the key, and returns it open to change. Besides the copy, it
            /// costs and fails as [`VacantEntry::insert`] does.
            #[inline]
            pub fn insert(self, value: V) -> &'a mut V where Q: alloc::borrow::ToOwned<Owned = K> {
                self.inner.fill(self.key.to_owned(), value).into_value()
            }
        }

        impl<K: core::fmt::Debug, Q: core::fmt::Debug + ?Sized, V: core::fmt::Debug, $($g)*> core::fmt::Debug
            for EntryRef<'_, '_, K, Q, V, $($a)*>
        {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                match self {
                    Self::Occupied(entry) => f.debug_tuple("EntryRef").field(entry).finish(),
                    Self::Vacant(entry) => f.debug_tuple("EntryRef").field(entry).finish(),
                }
            }
        }

        impl<K, Q: core::fmt::Debug + ?Sized, V, $($g)*> core::fmt::Debug for VacantEntryRef<'_, '_, K, Q, V, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_tuple("VacantEntryRef").field(&self.key).finish()
            }
        }
    };
}
