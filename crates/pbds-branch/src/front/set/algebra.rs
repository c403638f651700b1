//! Union, intersection and the differences of two sets that order alike.

use core::cmp::Ordering;
use core::fmt::{self, Debug, Formatter};
use core::iter::{FusedIterator, Peekable};
use core::ops::{BitAnd, BitOr, BitXor, Sub};

use pbds_core::Natural;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::{Iter, Set};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::{NoUpdate, NodeUpdate};

/// A set this many times the size of the other is searched, not walked.
const SEARCH_RATIO: usize = 16;

/// Which keys an operation yields: those of the left set alone, of both, or of the right alone.
#[derive(Clone, Copy)]
struct Wanted {
    left: bool,
    both: bool,
    right: bool,
}

struct Merge<'a, K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> {
    sets: [&'a Set<K, Tag, C, U, A>; 2],
    left: Peekable<Iter<'a, K, Tag, U::Metadata>>,
    right: Peekable<Iter<'a, K, Tag, U::Metadata>>,
}

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Clone for Merge<'_, K, Tag, C, U, A> {
    fn clone(&self) -> Self {
        Self { sets: self.sets, left: self.left.clone(), right: self.right.clone() }
    }
}

impl<'a, K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator>
    Merge<'a, K, Tag, C, U, A>
{
    fn new(left: &'a Set<K, Tag, C, U, A>, right: &'a Set<K, Tag, C, U, A>) -> Self {
        Self { sets: [left, right], left: left.iter().peekable(), right: right.iter().peekable() }
    }

    #[inline(always)]
    fn next(&mut self, wanted: Wanted) -> Option<&'a K> {
        let [left, right] = self.sets;
        if !wanted.right && left.len() < right.len() / SEARCH_RATIO {
            return self.left.find(|key| if right.contains(*key) { wanted.both } else { wanted.left });
        }
        if !wanted.left && !wanted.right && right.len() < left.len() / SEARCH_RATIO {
            return self.right.find_map(|key| left.get(key));
        }
        loop {
            let (key, yields) = match (self.left.peek(), self.right.peek()) {
                (_, None) => return self.left.next_if(|_| wanted.left),
                (None, _) => return self.right.next_if(|_| wanted.right),
                (Some(a), Some(b)) => match left.map.order.order(a, b) {
                    Ordering::Less => (self.left.next(), wanted.left),
                    Ordering::Greater => (self.right.next(), wanted.right),
                    Ordering::Equal => (self.right.next().and(self.left.next()), wanted.both),
                },
            };
            if yields {
                return key;
            }
        }
    }

    fn size_hint(&self, wanted: Wanted) -> (usize, Option<usize>) {
        // The count changes evenly with the number of shared keys, so the extremes are at its ends.
        let (left, right) = (self.left.len(), self.right.len());
        let count = |shared: usize| {
            let part = |wanted: bool, count: usize| usize::from(wanted) * count;
            part(wanted.left, left - shared) + part(wanted.both, shared) + part(wanted.right, right - shared)
        };
        let (apart, nested) = (count(0), count(left.min(right)));
        (apart.min(nested), Some(apart.max(nested)))
    }
}

macro_rules! operation {
    ($(#[$doc:meta])* $method:ident -> $name:ident, $operator:ident::$apply:ident, $wanted:expr) => {
        #[doc = concat!("The iterator of [`Set::", stringify!($method), "`].")]
        #[must_use = "iterators are lazy"]
        pub struct $name<'a, K, Tag = BTreeTag, C = Natural, U = NoUpdate, A = Global>(Merge<'a, K, Tag, C, U, A>)
        where
            Tag: BranchTag,
            U: NodeUpdate<K, ()>,
            A: Allocator;

        impl<K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
            $(#[$doc])*
            pub fn $method<'a>(&'a self, other: &'a Self) -> $name<'a, K, Tag, C, U, A> {
                $name(Merge::new(self, other))
            }
        }

        impl<'a, K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Iterator
            for $name<'a, K, Tag, C, U, A>
        {
            type Item = &'a K;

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
    /// The keys that are in either set, in order; this set's where both have one. O(n + m).
    ///
    /// ```
    /// use pbds_branch::TreeSet;
    ///
    /// let (a, b) = (TreeSet::from([1, 2]), TreeSet::from([2, 3]));
    /// assert!(a.union(&b).eq(&[1, 2, 3]));
    /// assert_eq!((&a & &b, &a - &b), (TreeSet::from([2]), TreeSet::from([1])));
    /// ```
    union -> Union, BitOr::bitor, Wanted { left: true, both: true, right: true }
}
operation! {
    /// The keys of this set that are in `other` too, in order. O(n + m), or O(m log n) if one set, of m
    /// keys, is far the smaller.
    intersection -> Intersection, BitAnd::bitand, Wanted { left: false, both: true, right: false }
}
operation! {
    /// The keys that are not in `other`, in order. O(n + m), or O(n log m) if `other` is far the larger.
    difference -> Difference, Sub::sub, Wanted { left: true, both: false, right: false }
}
operation! {
    /// The keys that are in exactly one of the sets, in order. O(n + m).
    symmetric_difference -> SymmetricDifference, BitXor::bitxor, Wanted { left: true, both: false, right: true }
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
        self.len() <= other.len() && self.difference(other).next().is_none()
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
