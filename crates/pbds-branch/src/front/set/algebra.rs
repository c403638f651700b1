//! Union, intersection and the differences of two sets that order alike.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::ops::{BitAnd, BitOr, BitXor, Sub};

use pbds_core::Natural;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::Set;
use super::merge::{Merge, Wanted};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::{NoUpdate, NodeUpdate};

macro_rules! operation {
    (
        $(#[$doc:meta])* $method:ident -> $name:ident, $operator:ident::$apply:ident,
        $wanted:expr, of the sample $sample:expr
    ) => {
        #[doc = concat!("The iterator of [`Set::", stringify!($method), "`].")]
        ///
        /// ```
        /// let (a, b) = (pbds_branch::TreeSet::from([1, 2]), pbds_branch::TreeSet::from([2, 3]));
        #[doc = concat!("assert!(a.", stringify!($method), "(&b).eq(&", stringify!($sample), "));")]
        /// ```
        #[must_use = "iterators are lazy"]
        pub struct $name<'a, K, Tag = BTreeTag, C = Natural, U = NoUpdate, A = Global>(Merge<'a, K, Tag, C, U, A>)
        where
            Tag: BranchTag,
            U: NodeUpdate<K, ()>,
            A: Allocator;

        impl<K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
            $(#[$doc])*
            #[inline]
            pub fn $method<'a>(&'a self, other: &'a Self) -> $name<'a, K, Tag, C, U, A> {
                $name(Merge::new(self, other))
            }
        }

        impl<'a, K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Iterator
            for $name<'a, K, Tag, C, U, A>
        {
            type Item = &'a K;

            #[inline]
            fn next(&mut self) -> Option<&'a K> {
                self.0.next($wanted)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint($wanted)
            }
        }

        impl<K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> FusedIterator
            for $name<'_, K, Tag, C, U, A>
        {
        }

        impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Clone for $name<'_, K, Tag, C, U, A> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<K: Debug, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Debug
            for $name<'_, K, Tag, C, U, A>
        {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }

        impl<K: Clone, Tag: BranchTag, C, U, A> $operator<&Set<K, Tag, C, U, A>> for &Set<K, Tag, C, U, A>
        where
            C: KeyOrder<K, Tag> + Clone,
            U: NodeUpdate<K, ()> + Clone,
            A: Allocator + Clone,
        {
            type Output = Set<K, Tag, C, U, A>;

            #[doc = concat!("A new set of clones of the keys of [`Set::", stringify!($method), "`].")]
            fn $apply(self, other: &Set<K, Tag, C, U, A>) -> Self::Output {
                self.twin_of(self.$method(other))
            }
        }
    };
}

operation! {
    /// The keys that are in either set, in order; this set's where both have one. O(1) a key, and
    /// the comparisons of an [`intersection`](Self::intersection).
    ///
    /// ```
    /// use pbds_branch::TreeSet;
    ///
    /// let (a, b) = (TreeSet::from([1, 2]), TreeSet::from([2, 3]));
    /// assert!(a.union(&b).eq(&[1, 2, 3]));
    /// assert_eq!((&a & &b, &a - &b), (TreeSet::from([2]), TreeSet::from([1])));
    /// ```
    union -> Union, BitOr::bitor,
    Wanted { left: true, both: true, right: true }, of the sample [1, 2, 3]
}
operation! {
    /// The keys of this set that are in `other` too, in order.
    ///
    /// It leaps over each long run of keys that only one set has. So sets of m and n keys, with m ≤ n, take
    /// O(m log(n/m + 1)) comparisons at most, and O(log n) if they lie apart.
    intersection -> Intersection, BitAnd::bitand,
    Wanted { left: false, both: true, right: false }, of the sample [2]
}
operation! {
    /// The keys that are not in `other`, in order. Costs an [`intersection`](Self::intersection), and O(1)
    /// for each key that it yields.
    difference -> Difference, Sub::sub,
    Wanted { left: true, both: false, right: false }, of the sample [1]
}
operation! {
    /// The keys that are in exactly one of the sets, in order. Costs an
    /// [`intersection`](Self::intersection), and O(1) for each key that it yields.
    symmetric_difference -> SymmetricDifference, BitXor::bitxor,
    Wanted { left: true, both: false, right: true }, of the sample [1, 3]
}

impl<K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// Whether no key is in both sets. Costs at most an [`intersection`](Self::intersection).
    #[must_use]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }

    /// Whether every key is in `other` too. Costs at most a [`difference`](Self::difference).
    #[must_use]
    pub fn is_subset(&self, other: &Self) -> bool {
        let ends_later =
            || self.last().zip(other.last()).is_some_and(|(a, b)| self.map.order.order(a, b).is_gt());
        self.len() <= other.len() && !ends_later() && self.difference(other).next().is_none()
    }

    /// Whether every key of `other` is here too. Costs at most a [`difference`](Self::difference).
    #[must_use]
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }

    /// A set with the same policies, and clones of `keys`, which are in order.
    fn twin_of<'k>(&self, keys: impl Iterator<Item = &'k K>) -> Self
    where
        K: Clone + 'k,
        C: Clone,
        U: Clone,
        A: Clone,
    {
        let mut twin =
            Self::with_policies(self.map.order.clone(), self.node_update().clone(), self.allocator().clone());
        twin.map.store.load_sorted(&twin.map.order, keys.map(|key| (key.clone(), ())));
        twin
    }
}
