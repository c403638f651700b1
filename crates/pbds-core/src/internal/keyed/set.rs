//! The template of the set.

/// Expands to the methods, iterators and traits of `Set`, whose store has `()` for values.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_set {
    (
        store $Store:ident; params [$($params:tt)*]; bounds [$($g:tt)*]; args [$($a:tt)*];
        walk [$W:ident: $walk:path = $default:ty => $Cursor:ty];
        keyed [$($keyed:tt)*]; query [$($query:tt)*];
        docs [$krate:literal, $map:literal, $set:literal, $search:literal, $whole:literal];
    ) => {
        $crate::__keyed_common!(Set [K] [$($g)*] [$($a)*] [$($keyed)*] $whole);

        impl<K, $($g)*> Set<K, $($a)*> {
            /// Every key. The whole walk is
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

        impl<K, $($g)*> Set<K, $($a)*> where $($keyed)* {
            /// Adds `key`, and returns whether it was new. An old key stays.
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $set, " as Set;")]
            /// let mut visited = Set::new();
            /// assert!(visited.insert((0, 1)) && !visited.insert((0, 1)));
            /// ```
            ///
            /// # Panics
            /// Only in a probing hash table, where `checked_insert` would return an error.
            #[inline]
            pub fn insert(&mut self, key: K) -> bool {
                $crate::internal::keyed::search(&mut self.store, &key).map_err(|vacant| vacant.fill(key, ())).is_err()
            }

            /// Adds `key`, and returns the equal key that it replaces. It costs and fails as
            /// [`insert`](Self::insert) does.
            #[inline]
            pub fn replace(&mut self, key: K) -> Option<K> {
                match $crate::internal::keyed::search(&mut self.store, &key) {
                    Ok(mut old) => Some(core::mem::replace(&mut old.pair_mut().0, key)),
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
            /// keys ahead, so that their cache misses overlap. Each key is
            #[doc = $search]
            ///
            /// ```
            #[doc = concat!("# use ", $krate, "::", $set, " as Set;")]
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
                $crate::internal::keyed::get(&self.store, key).map(|(key, ())| key)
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
                $crate::internal::keyed::occupied(&mut self.store, key).map(|entry| entry.remove().0)
            }

            /// Takes out, as the iterator advances, the keys that `pred` accepts. Those that it does not
            /// reach stay. Besides the removals, the whole walk is
            #[doc = $whole]
            #[inline]
            pub fn extract_if<F: FnMut(&K) -> bool>(&mut self, pred: F) -> ExtractIf<'_, K, F, $($a)*> {
                ExtractIf { inner: $crate::internal::keyed::Extract::new(&mut self.store), pred }
            }

            /// Asks `keep` once about each key, and drops those that it rejects. Besides the removals,
            #[doc = $whole]
            pub fn retain<F: FnMut(&K) -> bool>(&mut self, mut keep: F) {
                self.erase_if(|key| !keep(key));
            }

            /// Asks `pred` once about each key, drops those that it accepts, and returns how many they were.
            /// Besides the removals,
            #[doc = $whole]
            pub fn erase_if(&mut self, pred: impl FnMut(&K) -> bool) -> usize {
                self.extract_if(pred).count()
            }
        }

        $crate::__keyed_iterator! {
            /// The keys of a set, from [`iter`](Set::iter).
            shared Iter ['a, K, $W: $walk = $default] ['a, K, $W: $walk] ['a, K, $W]
            $crate::internal::keyed::Iter<'a, (K, ()), $Cursor> => &'a K,
            |(key, _)| key, debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The keys of a set that was consumed.
            unique IntoIter [K, $($params)*] [K, $($g)*] [K, $($a)*]
            $crate::internal::keyed::IntoIter<$Store<K, (), $($a)*>, $Cursor> => K,
            |(key, _)| key, debug [K] key
        }
        $crate::__keyed_iterator! {
            /// The keys that leave a set, from [`drain`](Set::drain).
            draining Drain ['a, K, $($params)*] ['a, K, $($g)*] ['a, K, $($a)*]
            $crate::internal::keyed::Drain<'a, $Store<K, (), $($a)*>> => K,
            |(key, _)| key, debug [K] key
        }

        /// The keys that a predicate takes out of a set, from [`extract_if`](Set::extract_if).
        #[must_use = "it takes nothing out until it is advanced; `retain` and `erase_if` do so at once"]
        pub struct ExtractIf<'a, K, F, $($params)*> {
            inner: $crate::internal::keyed::Extract<'a, $Store<K, (), $($a)*>>,
            pred: F,
        }

        impl<K, F: FnMut(&K) -> bool, $($g)*> Iterator for ExtractIf<'_, K, F, $($a)*> where $($keyed)* {
            type Item = K;

            #[inline]
            fn next(&mut self) -> Option<K> {
                self.inner.next_if(|key, ()| (self.pred)(key)).map(|(key, ())| key)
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

        impl<K, $($g)*> $crate::traits::SetContainer for Set<K, $($a)*> where $($keyed)* {
            type Key = K;

            #[inline]
            fn insert(&mut self, key: K) -> bool {
                self.insert(key)
            }

            #[inline]
            fn contains(&self, key: &K) -> bool {
                self.contains(key)
            }

            #[inline]
            fn contains_batch<'k>(&self, keys: impl IntoIterator<Item = &'k K>) -> impl Iterator<Item = bool>
            where K: 'k {
                self.contains_batch(keys)
            }

            #[inline]
            fn remove(&mut self, key: &K) -> bool {
                self.remove(key)
            }

            fn erase_if(&mut self, pred: impl FnMut(&K) -> bool) -> usize {
                self.erase_if(pred)
            }

            #[inline]
            fn iter(&self) -> impl ExactSizeIterator<Item = &K> {
                self.iter()
            }
        }

        impl<K: core::fmt::Debug, $($g)*> core::fmt::Debug for Set<K, $($a)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_set().entries(self).finish()
            }
        }

        /// The same keys, in any order.
        impl<K, $($g)*> PartialEq for Set<K, $($a)*> where $($keyed)* {
            fn eq(&self, other: &Self) -> bool {
                self.len() == other.len() && self.is_subset(other)
            }
        }

        impl<K, $($g)*> Eq for Set<K, $($a)*> where $($keyed)* {}

        impl<K, $($g)*> Extend<K> for Set<K, $($a)*> where $($keyed)* {
            fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
                let keys = keys.into_iter();
                self.store.expect(keys.size_hint().0);
                keys.for_each(|key| _ = self.insert(key));
            }
        }

        impl<'a, K: Copy, $($g)*> Extend<&'a K> for Set<K, $($a)*> where $($keyed)* {
            fn extend<I: IntoIterator<Item = &'a K>>(&mut self, keys: I) {
                self.extend(keys.into_iter().copied());
            }
        }

        impl<K, $($g)*> FromIterator<K> for Set<K, $($a)*> where Self: Default, $($keyed)* {
            fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
                let (mut set, keys) = (Self::default(), keys.into_iter());
                set.store.expect(keys.size_hint().0);
                keys.for_each(|key| {
                    set.store.expect_one();
                    set.insert(key);
                });
                set
            }
        }

        /// A sequence, in the order of iteration.
        #[cfg(feature = "serde")]
        impl<K: serde::Serialize, $($g)*> serde::Serialize for Set<K, $($a)*> {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_seq(self)
            }
        }

        /// A sequence. The first of several equal keys stays.
        #[cfg(feature = "serde")]
        impl<'de, K: serde::Deserialize<'de>, $($g)*> serde::Deserialize<'de> for Set<K, $($a)*>
        where Self: Default, $($keyed)* {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let mut set = Self::default();
                $crate::internal::serde::read_seq(from, |key| {
                    set.store.expect_one();
                    set.insert(key);
                })?;
                $crate::internal::keyed::Store::restore_order(&mut set.store);
                Ok(set)
            }
        }
    };
}
