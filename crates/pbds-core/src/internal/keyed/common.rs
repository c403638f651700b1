//! The parts that the map and set templates share.

/// Expands to the methods and traits that do not tell a map from a set.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_common {
    ($Name:ident [$($kv:tt)*] [$($g:tt)*] [$($a:tt)*] [$($keyed:tt)*] $whole:literal) => {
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
                self.store.capacity()
            }

            /// Drops everything. The capacity stays, except in a hash table with a minimum load.
            #[doc = $whole]
            pub fn clear(&mut self) {
                $crate::internal::keyed::Store::clear(&mut self.store);
            }

            /// The allocator. O(1).
            #[inline]
            pub fn allocator(&self) -> &A {
                self.store.allocator()
            }
        }

        impl<$($kv)*, $($g)*> $Name<$($kv)*, $($a)*> where $($keyed)* {
            /// Makes the capacity at least `additional` more than the length. Where that takes growth,
            #[doc = $whole]
            ///
            /// # Panics
            /// If the size overflows.
            pub fn reserve(&mut self, additional: usize) {
                self.store.reserve(additional);
            }

            /// [`reserve`](Self::reserve), at the same cost, with an error in place of a panic or an abort.
            ///
            /// # Errors
            /// If the size overflows, or the allocator refuses it. Nothing changes.
            pub fn try_reserve(&mut self, additional: usize) -> Result<(), alloc::collections::TryReserveError> {
                self.store.try_reserve(additional).map_err(|_| $crate::internal::reserve_error())
            }

            /// Gives back as much spare capacity as the policies allow.
            #[doc = $whole]
            pub fn shrink_to_fit(&mut self) {
                self.shrink_to(0);
            }

            /// Gives back spare capacity, but keeps room for `min_capacity` keys if it has that now.
            #[doc = $whole]
            pub fn shrink_to(&mut self, min_capacity: usize) {
                self.store.shrink_to(min_capacity);
            }
        }

        impl<$($kv)*, $($g)*> $crate::internal::Sealed for $Name<$($kv)*, $($a)*> {}
    };
}

/// Expands to a public iterator over one of the walks. The three lists of generics are the declaration, the
/// bounds and the arguments. A `shared` iterator is `Clone`, and all but a `draining` one are `Default`.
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
        $Inner:ty => $Item:ty, |$entry:pat_param| $item:expr, debug [$($Shown:ident),*] $shown:expr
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
                f.debug_list().entries(rest.map(|$entry| $shown)).finish()
            }
        }
    };
}
