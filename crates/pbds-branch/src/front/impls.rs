//! Trait implementations that are the same for every ordered container, given its inherent methods.

/// `PartialEq`, `Eq`, `PartialOrd`, `Ord` and `Hash`, over what `iter()` yields. The last list names the
/// type parameters that an item is made of.
macro_rules! compare_by_items {
    ([$($g:tt)*] $ty:ty, $($item:ident)*) => {
        impl<$($g)*> PartialEq for $ty where $($item: PartialEq),* {
            fn eq(&self, other: &Self) -> bool {
                self.len() == other.len() && self.iter().eq(other.iter())
            }
        }

        impl<$($g)*> Eq for $ty where $($item: Eq),* {}

        #[allow(clippy::non_canonical_partial_ord_impl)]
        impl<$($g)*> PartialOrd for $ty where $($item: PartialOrd),* {
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                self.iter().partial_cmp(other.iter())
            }
        }

        impl<$($g)*> Ord for $ty where $($item: Ord),* {
            fn cmp(&self, other: &Self) -> core::cmp::Ordering {
                self.iter().cmp(other.iter())
            }
        }

        impl<$($g)*> core::hash::Hash for $ty where $($item: core::hash::Hash),* {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                self.iter().for_each(|item| item.hash(state));
            }
        }
    };
}

/// `Container`, for a structure of tag `$tag`.
macro_rules! container {
    ($generics:tt $ty:ty, $tag:ty) => {
        container!($generics $ty, $tag, <$tag as crate::engine::select::SelectsEngine>::Invalidation);
    };
    ([$($g:tt)*] $ty:ty, $tag:ty, $invalidation:ty) => {
        impl<$($g)*> pbds_core::internal::Sealed for $ty {}

        impl<$($g)*> pbds_core::traits::Container for $ty {
            type Category = $tag;
            type Invalidation = $invalidation;
            const ORDER_PRESERVING: bool = true;

            fn len(&self) -> usize {
                self.len()
            }

            fn clear(&mut self) {
                self.clear();
            }
        }
    };
}

/// `BranchContainer` and, for a tree, `TreeContainer`. The closure gives the key of what `find_by_order`
/// returns.
macro_rules! branch_container {
    ([$($g:tt)*] $ty:ty, where [$($branch:tt)*], as a tree where [$($tree:tt)*], |$found:pat_param| $key:expr) => {
        impl<$($g)*> pbds_core::traits::BranchContainer for $ty where $($branch)* {
            type Key = K;

            fn order_of_key(&self, key: &K) -> usize {
                self.order_of_key(key)
            }

            fn order_of_key_batch<'k>(&self, keys: impl IntoIterator<Item = &'k K>) -> impl Iterator<Item = usize>
            where
                K: 'k,
            {
                self.order_of_key_batch(keys)
            }

            fn key_by_order(&self, order: usize) -> Option<&K> {
                let $found = self.find_by_order(order)?;
                Some($key)
            }

            fn split_off(&mut self, key: &K) -> Self {
                self.split_off(key)
            }

            fn split_after(&mut self, key: &K) -> Self {
                self.split_after(key)
            }

            fn split_at(&mut self, order: usize) -> Self {
                self.split_at(order)
            }

            fn join(&mut self, other: &mut Self) -> Result<(), pbds_core::JoinError> {
                self.join(other)
            }
        }

        impl<$($g)*> pbds_core::traits::TreeContainer for $ty where $($branch)*, $($tree)* {
            type CmpFn = C;

            fn cmp_fn(&self) -> &C {
                self.cmp_fn()
            }
        }
    };
}

pub(crate) use {branch_container, compare_by_items, container};
