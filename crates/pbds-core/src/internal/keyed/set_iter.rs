//! The template of the set's walks.

/// Expands to the methods of `Set` that visit every key, and their iterators.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_set_iter {
    (
        $Store:ident [$($params:tt)*] [$($g:tt)*] [$($a:tt)*] [$W:ident: $walk:path = $default:ty => $Cursor:ty]
        [$($resizes:tt)*] [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<K, $($g)*> Set<K, $($a)*> {
            /// Every key.
            #[doc = $whole]
            #[inline]
            pub fn iter(&self) -> Iter<'_, K, $W> {
                Iter { inner: $crate::internal::keyed::Iter::new(&self.store) }
            }

            /// Takes every key out. Dropping the iterator [`clear`](Self::clear)s the set.
            #[doc = $whole]
            #[inline]
            pub fn drain(&mut self) -> Drain<'_, K, $($a)*> {
                Drain { inner: $crate::internal::keyed::Drain::new(&mut self.store) }
            }
        }

        impl<K, $($g)*> Set<K, $($a)*> where $($resizes)* {
            /// Takes out, as the iterator advances, the keys that `pred` accepts. Those that it does not
            /// reach stay.
            #[doc = $whole]
            #[inline]
            pub fn extract_if<F: FnMut(&K) -> bool>(&mut self, pred: F) -> ExtractIf<'_, K, F, $($a)*> {
                ExtractIf { inner: $crate::internal::keyed::Extract::new(&mut self.store), pred }
            }

            /// Asks `keep` once about each key, and drops those that it rejects.
            #[doc = $whole]
            pub fn retain<F: FnMut(&K) -> bool>(&mut self, mut keep: F) {
                self.erase_if(|key| !keep(key));
            }

            /// Asks `pred` once about each key, drops those that it accepts, and returns how many they were.
            #[doc = $whole]
            ///
            /// ```
            #[doc = $import]
            /// let mut sizes = Set::from([1, 20, 30]);
            /// assert_eq!(sizes.erase_if(|size| *size > 9), 2);
            /// ```
            pub fn erase_if(&mut self, mut pred: impl FnMut(&K) -> bool) -> usize {
                $crate::internal::keyed::erase_if(&mut self.store, |entry| pred(entry.shared().key()))
            }
        }

        $crate::__keyed_iterator! {
            /// The keys of a set, from [`iter`](Set::iter).
            ///
            /// ```
            #[doc = $import]
            /// assert_eq!(Set::from([1, 2]).iter().sum::<u8>(), 3);
            /// ```
            shared Iter ['a, K, $W: $walk = $default] ['a, K, $W: $walk] ['a, K, $W]
            $crate::internal::keyed::Iter<'a, (K, ()), $Cursor> => &'a K,
            |entry| entry.key(), debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The keys of a set that was consumed.
            ///
            /// ```
            #[doc = $import]
            /// assert!(Set::from(['a']).into_iter().eq(['a']));
            /// ```
            unique IntoIter [K, $($params)*] [K, $($g)*] [K, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, (), $($a)*>, $Cursor> => K,
            |(key, _)| key, debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The keys that leave a set, from [`drain`](Set::drain).
            ///
            /// ```
            #[doc = $import]
            /// let mut set = Set::from(['a']);
            /// assert!(set.drain().eq(['a']) && set.is_empty());
            /// ```
            draining Drain ['a, K, $($params)*] ['a, K, $($g)*] ['a, K, $($a)*]
            $crate::internal::keyed::Drain<'a, $Store<K, (), $($a)*>> => K,
            |(key, _)| key, debug [K] key
        }

        /// The keys that a predicate takes out of a set, from [`extract_if`](Set::extract_if).
        ///
        /// ```
        #[doc = $import]
        /// let mut set = Set::from([1, 2]);
        /// assert!(set.extract_if(|key| *key > 1).eq([2]) && set.len() == 1);
        /// ```
        #[must_use = "it takes nothing out until it is advanced; `retain` and `erase_if` do so at once"]
        pub struct ExtractIf<'a, K, F, $($params)*> {
            inner: $crate::internal::keyed::Extract<'a, $Store<K, (), $($a)*>>,
            pred: F,
        }

        impl<K, F: FnMut(&K) -> bool, $($g)*> Iterator for ExtractIf<'_, K, F, $($a)*> where $($resizes)* {
            type Item = K;

            #[inline]
            fn next(&mut self) -> Option<K> {
                self.inner.next_if(|entry| (self.pred)(entry.shared().key())).map(|(key, ())| key)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.inner.left()))
            }
        }

        impl<K, F, $($g)*> core::iter::FusedIterator for ExtractIf<'_, K, F, $($a)*> where Self: Iterator {}

        impl<K, F, $($g)*> core::fmt::Debug for ExtractIf<'_, K, F, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct("ExtractIf").finish_non_exhaustive()
            }
        }

        impl<K, $($g)*> IntoIterator for Set<K, $($a)*> {
            type Item = K;
            type IntoIter = IntoIter<K, $($a)*>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                IntoIter { inner: $crate::internal::keyed::IntoIter::new(self.store) }
            }
        }

        impl<'a, K, $($g)*> IntoIterator for &'a Set<K, $($a)*> {
            type Item = &'a K;
            type IntoIter = Iter<'a, K, $W>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }
    };
}
