//! The parts that the map and set templates share.

/// Expands to the methods and traits that do not tell a map from a set.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_common {
    (
        $Name:ident [$($kv:tt)*] [$($g:tt)*] [$($a:tt)*] [$($resizes:tt)*]
        [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<$($kv)*, $($g)*> $Name<$($kv)*, $($a)*> {
            /// The number of keys. O(1).
            #[doc(alias = "size")]
            #[inline]
            pub fn len(&self) -> usize {
                $crate::internal::keyed::Store::count(&self.store)
            }

            /// Whether there is no key. O(1).
            #[doc(alias = "empty")]
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// How many keys it can hold before it may have to grow. O(1).
            #[inline]
            pub fn capacity(&self) -> usize {
                $crate::internal::keyed::Store::capacity(&self.store)
            }

            /// Drops everything. The capacity stays, except in a hash table with a minimum load.
            #[doc = $whole]
            pub fn clear(&mut self) {
                $crate::internal::keyed::Store::clear(&mut self.store);
            }

            /// The allocator. O(1).
            ///
            /// ```
            #[doc = $import]
            /// let _: &Global = Set::from([1]).allocator();
            /// ```
            #[inline]
            pub fn allocator(&self) -> &A {
                $crate::internal::keyed::Store::allocator(&self.store)
            }
        }

        impl<$($kv)*, $($g)*> $Name<$($kv)*, $($a)*> where $($resizes)* {
            /// Makes the capacity at least `additional` more than the length. Growing visits every key.
            #[doc = $whole]
            ///
            /// # Panics
            /// If the size overflows.
            pub fn reserve(&mut self, additional: usize) {
                $crate::internal::keyed::Resize::reserve(&mut self.store, additional);
            }

            /// [`reserve`](Self::reserve), at the same cost, with an error in place of a panic or an abort.
            ///
            /// After it succeeds, a probing hash table or a list takes that many new keys without calling
            /// the allocator. In a chaining table it covers only the slots, since each key has a node of its
            /// own: [`checked_insert`](Self::checked_insert) reports a refusal of that.
            ///
            /// # Errors
            /// If the size overflows, or the allocator refuses it. Nothing changes.
            pub fn try_reserve(&mut self, additional: usize) -> Result<(), alloc::collections::TryReserveError> {
                $crate::internal::keyed::Resize::try_reserve(&mut self.store, additional)
            }

            /// Gives back as much spare capacity as the policies allow.
            #[doc = $whole]
            pub fn shrink_to_fit(&mut self) {
                self.shrink_to(0);
            }

            /// Gives back spare capacity, but keeps room for `min_capacity` keys if it has that now.
            #[doc = $whole]
            pub fn shrink_to(&mut self, min_capacity: usize) {
                $crate::internal::keyed::Resize::shrink_to(&mut self.store, min_capacity);
            }
        }

        impl<$($kv)*, $($g)*> $crate::internal::Sealed for $Name<$($kv)*, $($a)*> {}
    };
}

/// Expands to a public iterator over one of the walks. The three lists of generics are the declaration, the
/// bounds and the arguments; `debug` names the method of a `Pair` that gives what it shows.
/// A `shared` iterator is `Clone`, and all but a `draining` one are `Default`.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_iterator {
    (@rest shared $inner:expr) => { $inner.clone() };
    (@rest $kind:ident $inner:expr) => { $inner.rest() };
    (@traits draining $($ignored:tt)*) => {};
    (@traits unique [$($g:tt)*] $ty:ty) => {
        impl<$($g)*> Default for $ty {
            fn default() -> Self {
                Self { inner: Default::default() }
            }
        }
    };
    (@traits shared [$($g:tt)*] $ty:ty) => {
        $crate::__keyed_iterator!(@traits unique [$($g)*] $ty);

        impl<$($g)*> Clone for $ty {
            fn clone(&self) -> Self {
                Self { inner: self.inner.clone() }
            }
        }
    };
    (
        $(#[$doc:meta])* $kind:ident $Name:ident [$($params:tt)*] [$($g:tt)*] [$($a:tt)*]
        $Inner:ty => $Item:ty, |$entry:pat_param| $item:expr, debug [$($Shown:ident),*] $shown:ident
    ) => {
        $(#[$doc])*
        pub struct $Name<$($params)*> {
            inner: $Inner,
        }

        $crate::internal::forward_iterator!([$($g)*] $Name<$($a)*> => $Item, |$entry| $item; exact);
        $crate::__keyed_iterator!(@traits $kind [$($g)*] $Name<$($a)*>);

        impl<$($g)*> core::fmt::Debug for $Name<$($a)*> where $($Shown: core::fmt::Debug),* {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let rest = $crate::__keyed_iterator!(@rest $kind self.inner);
                f.debug_list().entries(rest.map(|entry| entry.$shown())).finish()
            }
        }
    };
}
