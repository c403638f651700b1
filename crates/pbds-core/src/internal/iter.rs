//! The one macro behind the public iterators.

/// Implements `Iterator` and `FusedIterator` for a struct by mapping the items of its field `inner`.
///
/// The form is `[generics] Type => Item, |pattern| expression; extras`, where the extras are any of
/// `exact` (`ExactSizeIterator`) and `double_ended`. Bounds go with the generics. `nth`, `count` and `last`
/// go to `inner` without mapping what they skip, so the expression must have no effect of its own.
#[doc(hidden)]
#[macro_export]
macro_rules! __forward_iterator {
    (@exact [$($g:tt)*] $ty:ty, $p:pat_param, $e:expr) => {
        impl<$($g)*> ::core::iter::ExactSizeIterator for $ty {}
    };
    (@double_ended [$($g:tt)*] $ty:ty, $p:pat_param, $e:expr) => {
        impl<$($g)*> ::core::iter::DoubleEndedIterator for $ty {
            #[inline]
            fn next_back(&mut self) -> Option<Self::Item> {
                self.inner.next_back().map(|$p| $e)
            }

            #[inline]
            fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
                self.inner.nth_back(n).map(|$p| $e)
            }
        }
    };
    (@iterator [$($g:tt)*] $ty:ty, $item:ty, $p:pat_param, $e:expr) => {
        impl<$($g)*> ::core::iter::Iterator for $ty {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.inner.next().map(|$p| $e)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<$item> {
                self.inner.nth(n).map(|$p| $e)
            }

            #[inline]
            fn count(self) -> usize {
                self.inner.count()
            }

            #[inline]
            fn last(self) -> Option<$item> {
                self.inner.last().map(|$p| $e)
            }

            #[inline]
            fn fold<Acc, Step: FnMut(Acc, $item) -> Acc>(self, init: Acc, mut step: Step) -> Acc {
                self.inner.fold(init, move |acc, $p| step(acc, $e))
            }
        }

        impl<$($g)*> ::core::iter::FusedIterator for $ty {}
    };
    ($generics:tt $ty:ty => $item:ty, |$p:pat_param| $e:expr; $($extra:ident)*) => {
        $crate::__forward_iterator!(@iterator $generics $ty, $item, $p, $e);
        $($crate::__forward_iterator!(@$extra $generics $ty, $p, $e);)*
    };
}
