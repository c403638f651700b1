//! The template of the map's iterators.

/// Expands to the iterators of `Map`, and its `IntoIterator`s.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_map_iter {
    (
        store $Store:ident; params [$($params:tt)*]; bounds [$($g:tt)*]; args [$($a:tt)*];
        walk [$W:ident: $walk:path = $default:ty => $Cursor:ty];
        keyed [$($keyed:tt)*]; query [$($query:tt)*];
        docs [$krate:literal, $map:literal, $set:literal, $search:literal, $whole:literal];
    ) => {
        $crate::__keyed_iterator! {
            /// The entries of a map, from [`iter`](Map::iter).
            shared Iter ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::Iter<'a, (K, V), $Cursor> => (&'a K, &'a V),
            |(key, value)| (key, value), debug [K, V] (key, value)
        }
        $crate::__keyed_iterator! {
            /// The keys of a map, from [`keys`](Map::keys).
            shared Keys ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::Iter<'a, (K, V), $Cursor> => &'a K,
            |(key, _)| key, debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The values of a map, from [`values`](Map::values).
            shared Values ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::Iter<'a, (K, V), $Cursor> => &'a V,
            |(_, value)| value, debug [V] value
        }
        $crate::__keyed_iterator! {
            /// The entries of a map, with their values open to change, from [`iter_mut`](Map::iter_mut).
            unique IterMut ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::IterMut<'a, K, V, $Cursor> => (&'a K, &'a mut V),
            |entry| entry, debug [K, V] entry
        }
        $crate::__keyed_iterator! {
            /// The values of a map, open to change, from [`values_mut`](Map::values_mut).
            unique ValuesMut ['a, K, V, $W: $walk = $default] ['a, K, V, $W: $walk] ['a, K, V, $W]
            $crate::internal::keyed::IterMut<'a, K, V, $Cursor> => &'a mut V,
            |(_, value)| value, debug [V] value
        }
        $crate::__keyed_iterator! {
            /// The entries of a map that was consumed.
            unique IntoIter [K, V, $($params)*] [K, V, $($g)*] [K, V, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, V, $($a)*>, $Cursor> => (K, V),
            |entry| entry, debug [K, V] entry
        }
        $crate::__keyed_iterator! {
            /// The keys of a map that was consumed, from [`into_keys`](Map::into_keys).
            unique IntoKeys [K, V, $($params)*] [K, V, $($g)*] [K, V, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, V, $($a)*>, $Cursor> => K,
            |(key, _)| key, debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The values of a map that was consumed, from [`into_values`](Map::into_values).
            unique IntoValues [K, V, $($params)*] [K, V, $($g)*] [K, V, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, V, $($a)*>, $Cursor> => V,
            |(_, value)| value, debug [V] value
        }
        $crate::__keyed_iterator! {
            /// The entries that leave a map, from [`drain`](Map::drain).
            draining Drain ['a, K, V, $($params)*] ['a, K, V, $($g)*] ['a, K, V, $($a)*]
            $crate::internal::keyed::Drain<'a, $Store<K, V, $($a)*>> => (K, V),
            |entry| entry, debug [K, V] entry
        }

        /// The entries that a predicate takes out of a map, from [`extract_if`](Map::extract_if).
        #[must_use = "it takes nothing out until it is advanced; `retain` and `erase_if` do so at once"]
        pub struct ExtractIf<'a, K, V, F, $($params)*> {
            inner: $crate::internal::keyed::Extract<'a, $Store<K, V, $($a)*>>,
            pred: F,
        }

        impl<K, V, F: FnMut(&K, &mut V) -> bool, $($g)*> Iterator for ExtractIf<'_, K, V, F, $($a)*>
        where $($keyed)* {
            type Item = (K, V);

            #[inline]
            fn next(&mut self) -> Option<(K, V)> {
                self.inner.next_if(&mut self.pred)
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
