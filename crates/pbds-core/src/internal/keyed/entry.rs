//! The template of the entry API.

/// Expands to `Entry`, `OccupiedEntry` and `VacantEntry`.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_entry {
    (
        store $Store:ident; params [$($params:tt)*]; bounds [$($g:tt)*]; args [$($a:tt)*];
        walk [$W:ident: $walk:path = $default:ty => $Cursor:ty];
        keyed [$($keyed:tt)*]; query [$($query:tt)*];
        docs [$krate:literal, $map:literal, $set:literal, $search:literal, $whole:literal];
    ) => {
        /// The place of one key in a map, from [`entry`](Map::entry).
        pub enum Entry<'a, K, V, $($params)*> {
            /// The key is present.
            Occupied(OccupiedEntry<'a, K, V, $($a)*>),
            /// The key is absent.
            Vacant(VacantEntry<'a, K, V, $($a)*>),
        }

        /// The place of a key that is present.
        pub struct OccupiedEntry<'a, K, V, $($params)*> {
            inner: $crate::internal::keyed::Occupied<'a, $Store<K, V, $($a)*>>,
        }

        /// The place of a key that is absent.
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
                &self.inner.pair().0
            }

            /// The value. O(1).
            #[inline]
            pub fn get(&self) -> &V {
                &self.inner.pair().1
            }

            /// The value, open to change while the entry lasts. O(1).
            #[inline]
            pub fn get_mut(&mut self) -> &mut V {
                &mut self.inner.pair_mut().1
            }

            /// The value, open to change while the map is borrowed. O(1).
            #[inline]
            pub fn into_mut(self) -> &'a mut V {
                self.inner.into_value()
            }

            /// Stores `value`, and returns the old one. O(1).
            #[inline]
            pub fn insert(&mut self, value: V) -> V {
                self.inner.replace_value(value)
            }

            /// Takes the entry out, and returns its value.
            #[doc = $search]
            #[inline]
            pub fn remove(self) -> V where $($keyed)* {
                self.inner.remove().1
            }

            /// Takes the entry out.
            #[doc = $search]
            #[inline]
            pub fn remove_entry(self) -> (K, V) where $($keyed)* {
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
            /// Only in a probing hash table, where `checked_insert` would return an error.
            #[inline]
            pub fn insert(self, value: V) -> &'a mut V {
                self.insert_entry(value).into_mut()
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
                let (key, value) = self.inner.pair();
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
