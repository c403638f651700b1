//! The template of the map's walks.

/// Expands to the methods of `Map` that visit every entry, and their iterators.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_map_iter {
    (
        $Store:ident [$($params:tt)*] [$($g:tt)*] [$($a:tt)*] [$W:ident: $walk:path = $default:ty => $Cursor:ty]
        [$($resizes:tt)*] [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<K, V, $($g)*> Map<K, V, $($a)*> {
            /// Every entry.
            #[doc = $whole]
            #[inline]
            pub fn iter(&self) -> Iter<'_, K, V, $W> {
                Iter { inner: $crate::internal::keyed::Iter::new(&self.store) }
            }

            /// Every entry, with its value open to change.
            #[doc = $whole]
            #[inline]
            pub fn iter_mut(&mut self) -> IterMut<'_, K, V, $W> {
                IterMut { inner: $crate::internal::keyed::IterMut::new(&mut self.store) }
            }

            /// Every key.
            #[doc = $whole]
            #[inline]
            pub fn keys(&self) -> Keys<'_, K, V, $W> {
                Keys { inner: self.iter().inner }
            }

            /// Every value.
            #[doc = $whole]
            #[inline]
            pub fn values(&self) -> Values<'_, K, V, $W> {
                Values { inner: self.iter().inner }
            }

            /// Every value, open to change.
            #[doc = $whole]
            #[inline]
            pub fn values_mut(&mut self) -> ValuesMut<'_, K, V, $W> {
                ValuesMut { inner: self.iter_mut().inner }
            }

            /// Turns the map into its keys.
            #[doc = $whole]
            #[inline]
            pub fn into_keys(self) -> IntoKeys<K, V, $($a)*> {
                IntoKeys { inner: self.into_iter().inner }
            }

            /// Turns the map into its values.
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

        impl<K, V, $($g)*> Map<K, V, $($a)*> where $($resizes)* {
            /// Takes out, as the iterator advances, the entries that `pred` accepts. Those that it does not
            /// reach stay.
            #[doc = $whole]
            #[inline]
            pub fn extract_if<F>(&mut self, pred: F) -> ExtractIf<'_, K, V, F, $($a)*>
            where F: FnMut(&K, &mut V) -> bool {
                ExtractIf { inner: $crate::internal::keyed::Extract::new(&mut self.store), pred }
            }

            /// Asks `keep` once about each entry, and drops those that it rejects.
            #[doc = $whole]
            pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
                $crate::internal::keyed::erase_if(&mut self.store, |entry| {
                    let (key, value) = entry.both();
                    !keep(key, value)
                });
            }

            /// Asks `pred` once about each entry, drops those that it accepts, and returns how many they
            /// were.
            #[doc = $whole]
            ///
            /// ```
            #[doc = $import]
            /// let mut ages = Map::from([("ann", 31), ("bo", 9), ("cy", 12)]);
            /// assert_eq!(ages.erase_if(|_, age| *age < 18), 2);
            /// ```
            pub fn erase_if(&mut self, mut pred: impl FnMut(&K, &V) -> bool) -> usize {
                $crate::internal::keyed::erase_if(&mut self.store, |entry| {
                    let (key, value) = entry.shared().both();
                    pred(key, value)
                })
            }
        }

        $crate::__keyed_iterator! {
            /// The entries of a map, from [`iter`](Map::iter).
            ///
            /// ```
            #[doc = $import]
            /// assert!(Map::from([('a', 1)]).iter().eq([(&'a', &1)]));
            /// ```
            shared Iter ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::Iter<'a, (K, V), $Cursor> => (&'a K, &'a V),
            |entry| entry.both(), debug [K, V] both
        }
        $crate::__keyed_iterator! {
            /// The keys of a map, from [`keys`](Map::keys).
            ///
            /// ```
            #[doc = $import]
            /// assert!(Map::from([('a', 1)]).keys().eq(&['a']));
            /// ```
            shared Keys ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::Iter<'a, (K, V), $Cursor> => &'a K,
            |entry| entry.key(), debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The values of a map, from [`values`](Map::values).
            ///
            /// ```
            #[doc = $import]
            /// assert_eq!(Map::from([('a', 1), ('b', 2)]).values().sum::<u8>(), 3);
            /// ```
            shared Values ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::Iter<'a, (K, V), $Cursor> => &'a V,
            |entry| entry.value(), debug [V] value
        }
        $crate::__keyed_iterator! {
            /// The entries of a map, with their values open to change, from [`iter_mut`](Map::iter_mut).
            ///
            /// ```
            #[doc = $import]
            /// let mut map = Map::from([(2, 10)]);
            /// map.iter_mut().for_each(|(key, value)| *value += key);
            /// assert_eq!(map[&2], 12);
            /// ```
            unique IterMut ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::IterMut<'a, K, V, $Cursor> => (&'a K, &'a mut V),
            |entry| entry.both(), debug [K, V] both
        }
        $crate::__keyed_iterator! {
            /// The values of a map, open to change, from [`values_mut`](Map::values_mut).
            ///
            /// ```
            #[doc = $import]
            /// let mut map = Map::from([('a', 1)]);
            /// map.values_mut().for_each(|value| *value *= 2);
            /// assert_eq!(map[&'a'], 2);
            /// ```
            unique ValuesMut ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::IterMut<'a, K, V, $Cursor> => &'a mut V,
            |entry| entry.value(), debug [V] value
        }
        $crate::__keyed_iterator! {
            /// The entries of a map that was consumed.
            ///
            /// ```
            #[doc = $import]
            /// assert!(Map::from([('a', 1)]).into_iter().eq([('a', 1)]));
            /// ```
            unique IntoIter [K, V, $($params)*] [K, V, $($g)*] [K, V, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, V, $($a)*>, $Cursor> => (K, V),
            |entry| entry, debug [K, V] both
        }
        $crate::__keyed_iterator! {
            /// The keys of a map that was consumed, from [`into_keys`](Map::into_keys).
            ///
            /// ```
            #[doc = $import]
            /// assert!(Map::from([('a', 1)]).into_keys().eq(['a']));
            /// ```
            unique IntoKeys [K, V, $($params)*] [K, V, $($g)*] [K, V, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, V, $($a)*>, $Cursor> => K,
            |(key, _)| key, debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The values of a map that was consumed, from [`into_values`](Map::into_values).
            ///
            /// ```
            #[doc = $import]
            /// assert!(Map::from([('a', 1)]).into_values().eq([1]));
            /// ```
            unique IntoValues [K, V, $($params)*] [K, V, $($g)*] [K, V, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, V, $($a)*>, $Cursor> => V,
            |(_, value)| value, debug [V] value
        }
        $crate::__keyed_iterator! {
            /// The entries that leave a map, from [`drain`](Map::drain).
            ///
            /// ```
            #[doc = $import]
            /// let mut map = Map::from([('a', 1)]);
            /// assert!(map.drain().eq([('a', 1)]) && map.is_empty());
            /// ```
            draining Drain ['a, K, V, $($params)*] ['a, K, V, $($g)*] ['a, K, V, $($a)*]
            $crate::internal::keyed::Drain<'a, $Store<K, V, $($a)*>> => (K, V),
            |entry| entry, debug [K, V] both
        }

        /// The entries that a predicate takes out of a map, from [`extract_if`](Map::extract_if).
        ///
        /// ```
        #[doc = $import]
        /// let mut map = Map::from([('a', 1), ('b', 2)]);
        /// assert!(map.extract_if(|_, value| *value > 1).eq([('b', 2)]) && map.len() == 1);
        /// ```
        #[must_use = "it takes nothing out until it is advanced; `retain` and `erase_if` do so at once"]
        pub struct ExtractIf<'a, K, V, F, $($params)*> {
            inner: $crate::internal::keyed::Extract<'a, $Store<K, V, $($a)*>>,
            pred: F,
        }

        impl<K, V, F: FnMut(&K, &mut V) -> bool, $($g)*> Iterator for ExtractIf<'_, K, V, F, $($a)*>
        where $($resizes)* {
            type Item = (K, V);

            #[inline]
            fn next(&mut self) -> Option<(K, V)> {
                self.inner.next_if(|entry| {
                    let (key, value) = entry.both();
                    (self.pred)(key, value)
                })
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.inner.left()))
            }
        }

        impl<K, V, F, $($g)*> core::iter::FusedIterator for ExtractIf<'_, K, V, F, $($a)*>
        where Self: Iterator {}

        impl<K, V, F, $($g)*> core::fmt::Debug for ExtractIf<'_, K, V, F, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct("ExtractIf").finish_non_exhaustive()
            }
        }

        impl<K, V, $($g)*> IntoIterator for Map<K, V, $($a)*> {
            type Item = (K, V);
            type IntoIter = IntoIter<K, V, $($a)*>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                IntoIter { inner: $crate::internal::keyed::IntoIter::new(self.store) }
            }
        }

        impl<'a, K, V, $($g)*> IntoIterator for &'a Map<K, V, $($a)*> {
            type Item = (&'a K, &'a V);
            type IntoIter = Iter<'a, K, V, $W>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<'a, K, V, $($g)*> IntoIterator for &'a mut Map<K, V, $($a)*> {
            type Item = (&'a K, &'a mut V);
            type IntoIter = IterMut<'a, K, V, $W>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter_mut()
            }
        }
    };
}
