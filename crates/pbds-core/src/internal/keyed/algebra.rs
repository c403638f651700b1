//! The template of the set algebra.

/// Expands to the algebra of `Set`: its methods, their iterators, and the operators.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_algebra {
    (
        [$($params:tt)*] [$($g:tt)*] [$($a:tt)*] [$W:ident: $walk:path = $default:ty => $Cursor:ty]
        [$($keyed:tt)*] [$import:literal, $search:literal, $whole:literal]
    ) => {
        impl<K, $($g)*> Set<K, $($a)*> where $($keyed)* {
            /// The keys that are not in `other`. One search for each key here.
            ///
            /// ```
            #[doc = $import]
            /// let (a, b) = (Set::from([1, 2, 3]), Set::from([2, 3, 4]));
            /// assert!(a.difference(&b).eq(&[1]));
            /// assert_eq!(&a & &b, Set::from([2, 3]));
            /// ```
            #[inline]
            pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, K, $($a)*> {
                Difference { own: Iter::default(), sifted: self.iter(), sets: [other, self] }
            }

            /// The keys that are in just one of the sets. One search for each key of either.
            #[inline]
            pub fn symmetric_difference<'a>(&'a self, other: &'a Self) -> SymmetricDifference<'a, K, $($a)*> {
                SymmetricDifference { own: self.iter(), sifted: other.iter(), sets: [self, other] }
            }

            /// The keys that are in both sets, as the smaller one holds them. One search for each of its keys.
            #[inline]
            pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, K, $($a)*> {
                let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
                Intersection { own: Iter::default(), sifted: small.iter(), sets: [large, small] }
            }

            /// The keys that are in either set, once each. One search for each key of the smaller set.
            #[inline]
            pub fn union<'a>(&'a self, other: &'a Self) -> Union<'a, K, $($a)*> {
                let (large, small) = if self.len() >= other.len() { (self, other) } else { (other, self) };
                Union { own: large.iter(), sifted: small.iter(), sets: [large, small] }
            }

            /// Whether no key is in both sets. At most one search for each key of the smaller set.
            pub fn is_disjoint(&self, other: &Self) -> bool {
                self.intersection(other).next().is_none()
            }

            /// Whether every key is in `other` too. At most one search for each key here.
            pub fn is_subset(&self, other: &Self) -> bool {
                self.len() <= other.len() && self.difference(other).next().is_none()
            }

            /// Whether every key of `other` is here too. At most one search for each of those.
            pub fn is_superset(&self, other: &Self) -> bool {
                other.is_subset(self)
            }
        }

        $crate::__keyed_operation! {
            /// The keys of one set that are not in another, from [`difference`](Set::difference).
            ///
            /// ```
            #[doc = $import]
            /// assert!(Set::from([1, 2]).difference(&Set::from([2, 3])).eq(&[1]));
            /// ```
            Difference difference, Sub sub, whole: false, in_both: false;
            [$($params)*] [$($g)*] [$($a)*] $W [$($keyed)*]
        }
        $crate::__keyed_operation! {
            /// The keys in just one of two sets, from [`symmetric_difference`](Set::symmetric_difference).
            ///
            /// ```
            #[doc = $import]
            /// assert_eq!(Set::from([1, 2]).symmetric_difference(&Set::from([2, 3])).sum::<u8>(), 1 + 3);
            /// ```
            SymmetricDifference symmetric_difference, BitXor bitxor, whole: false, in_both: false;
            [$($params)*] [$($g)*] [$($a)*] $W [$($keyed)*]
        }
        $crate::__keyed_operation! {
            /// The keys in both of two sets, from [`intersection`](Set::intersection).
            ///
            /// ```
            #[doc = $import]
            /// assert!(Set::from([1, 2]).intersection(&Set::from([2, 3])).eq(&[2]));
            /// ```
            Intersection intersection, BitAnd bitand, whole: false, in_both: true;
            [$($params)*] [$($g)*] [$($a)*] $W [$($keyed)*]
        }
        $crate::__keyed_operation! {
            /// The keys in either of two sets, from [`union`](Set::union).
            ///
            /// ```
            #[doc = $import]
            /// assert_eq!(Set::from([1, 2]).union(&Set::from([2, 3])).count(), 3);
            /// ```
            Union union, BitOr bitor, whole: true, in_both: false;
            [$($params)*] [$($g)*] [$($a)*] $W [$($keyed)*]
        }
    };
}

/// Expands to one iterator of the algebra and its operator.
///
/// It yields the keys of `own`: all of them if `whole`, or else those that are not in the second set. Then
/// it yields the keys of `sifted` that are in the first set if `in_both`, or else those that are not.
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_operation {
    (
        $(#[$doc:meta])* $Name:ident $method:ident, $Op:ident $op:ident,
        whole: $whole:literal, in_both: $in_both:literal;
        [$($params:tt)*] [$($g:tt)*] [$($a:tt)*] $W:ident [$($keyed:tt)*]
    ) => {
        $(#[$doc])*
        #[must_use = "it changes neither set, and does nothing until it is advanced"]
        pub struct $Name<'a, K, $($params)*> {
            own: Iter<'a, K, $W>,
            sifted: Iter<'a, K, $W>,
            sets: [&'a Set<K, $($a)*>; 2],
        }

        impl<'a, K, $($g)*> Iterator for $Name<'a, K, $($a)*> where $($keyed)* {
            type Item = &'a K;

            #[inline]
            fn next(&mut self) -> Option<&'a K> {
                let [first, second] = self.sets;
                let own = self.own.find(|key| $whole || !second.contains(*key));
                own.or_else(|| self.sifted.find(|key| first.contains(*key) == $in_both))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (if $whole { self.own.len() } else { 0 }, self.own.len().checked_add(self.sifted.len()))
            }
        }

        impl<K, $($g)*> core::iter::FusedIterator for $Name<'_, K, $($a)*> where $($keyed)* {}

        impl<K, $($g)*> Clone for $Name<'_, K, $($a)*> {
            fn clone(&self) -> Self {
                Self { own: self.own.clone(), sifted: self.sifted.clone(), sets: self.sets }
            }
        }

        impl<K: core::fmt::Debug, $($g)*> core::fmt::Debug for $Name<'_, K, $($a)*> where $($keyed)* {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }

        impl<K: Clone, $($g)*> core::ops::$Op<&Set<K, $($a)*>> for &Set<K, $($a)*>
        where Set<K, $($a)*>: Default, $($keyed)* {
            type Output = Set<K, $($a)*>;

            #[doc = concat!("A new set of the [`", stringify!($method), "`](Set::", stringify!($method), ").")]
            fn $op(self, other: &Set<K, $($a)*>) -> Self::Output {
                let mut set: Self::Output = self.$method(other).cloned().collect();
                $crate::internal::keyed::Store::restore_order(&mut set.store);
                set
            }
        }
    };
}
