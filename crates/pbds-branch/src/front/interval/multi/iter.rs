//! The iterators of an [`IntervalMultiMap`](crate::IntervalMultiMap).

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::ops::Bound;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;
use pbds_core::{Compare, Natural};

use super::Tree;
use crate::front::interval::bounds::{Interval, Meeting, Reach, Reaching};
use crate::front::interval::iter::IterMut;
use crate::front::interval::query::{Path, Ranked};
use crate::front::map::{IntoIter, Iter};
use crate::store::Parts;
use crate::store::lend::PartsMut;

/// The entries of an [`IntervalMultiMap`](crate::IntervalMultiMap), in order.
///
/// ```
/// let mut ports = pbds_branch::IntervalMultiMap::new();
/// ports.insert(1024.., 'u');
/// let entries: pbds_branch::tree::interval::MultiIter<u16, char> = ports.iter();
/// assert_eq!(entries.len(), 1);
/// ```
pub type MultiIter<'a, K, V> = Iter<'a, Interval<K>, V, BTreeTag, Option<Bound<K>>>;
/// The entries of an [`IntervalMultiMap`](crate::IntervalMultiMap), in order, with values to change.
///
/// ```
/// let mut ports = pbds_branch::IntervalMultiMap::new();
/// ports.insert(1024.., 'u');
/// let entries: pbds_branch::tree::interval::MultiIterMut<u16, char> = ports.iter_mut();
/// entries.for_each(|(_, kind)| *kind = 'x');
/// assert_eq!(ports.containing(&8080).next().unwrap().1, &'x');
/// ```
pub type MultiIterMut<'a, K, V> = IterMut<'a, Interval<K>, V, Option<Bound<K>>>;
/// The entries of an [`IntervalMultiMap`](crate::IntervalMultiMap), moved out in order.
///
/// ```
/// let mut ports = pbds_branch::IntervalMultiMap::new();
/// ports.insert(1024.., 'u');
/// let mut entries: pbds_branch::tree::interval::MultiIntoIter<u16, char> = ports.into_iter();
/// assert_eq!(entries.next().unwrap().1, 'u');
/// ```
pub type MultiIntoIter<K, V, A = Global> = IntoIter<Interval<K>, V, BTreeTag, Option<Bound<K>>, A>;

macro_rules! overlapping {
    ($(#[$doc:meta])* $name:ident over $view:ty => $value:ty) => {
        $(#[$doc])*
        #[must_use = "iterators are lazy"]
        pub struct $name<'a, K, V, C = Natural> {
            pub(super) path: Path<$view>,
            pub(super) interval: Interval<K>,
            pub(super) cmp: &'a C,
        }

        impl<'a, K, V, C: Compare<K>> Iterator for $name<'a, K, V, C> {
            type Item = (&'a Interval<K>, $value);

            fn next(&mut self) -> Option<Self::Item> {
                self.path.find(&Meeting { interval: &self.interval, cmp: self.cmp })
            }
        }

        impl<K, V, C: Compare<K>> FusedIterator for $name<'_, K, V, C> {}

        impl<K: Debug, V, C> Debug for $name<'_, K, V, C> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("interval", &self.interval).finish_non_exhaustive()
            }
        }
    };
}

overlapping! {
    /// The iterator of [`IntervalMultiMap::overlapping`](crate::IntervalMultiMap::overlapping) and `containing`.
    ///
    /// ```
    /// let map = pbds_branch::IntervalMultiMap::<u32, _>::from([(1..=3, 'a'), (3..=5, 'b')]);
    /// assert_eq!(map.containing(&3).map(|(_, name)| name).collect::<String>(), "ab");
    /// ```
    MultiOverlapping over Parts<'a, Interval<K>, V, BTreeTag, Reach<K>> => &'a V
}

overlapping! {
    /// The iterator of [`IntervalMultiMap::overlapping_mut`](crate::IntervalMultiMap::overlapping_mut).
    ///
    /// ```
    /// let mut map = pbds_branch::IntervalMultiMap::<u32, _>::from([(1..=3, 'a'), (3..=5, 'b')]);
    /// assert!(map.overlapping_mut(4..).map(|(_, name)| name).eq([&mut 'b']));
    /// ```
    MultiOverlappingMut over PartsMut<'a, Interval<K>, V, Reach<K>> => &'a mut V
}

impl<K: Clone, V, C> Clone for MultiOverlapping<'_, K, V, C> {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), interval: self.interval.clone(), cmp: self.cmp }
    }
}

/// The iterator of [`IntervalMultiMap::extract_overlapping`](crate::IntervalMultiMap::extract_overlapping).
///
/// ```
/// let mut map = pbds_branch::IntervalMultiMap::<u32, _>::from([(1..4, 'a'), (1..4, 'b')]);
/// assert_eq!(map.extract_overlapping(.., |_, _| true).next().map(|(_, name)| name), Some('a'));
/// assert_eq!(map.len(), 1);
/// ```
#[must_use = "it takes out only what it yields"]
pub struct ExtractOverlapping<'a, K: Clone, V, F, C: Compare<K> = Natural, A: Allocator = Global> {
    pub(super) tree: &'a mut Tree<K, V, C, A>,
    pub(super) interval: Interval<K>,
    /// The rank of the first entry that is still to be considered.
    pub(super) from: usize,
    pub(super) pred: F,
}

impl<K: Clone, V, F, C: Compare<K>, A: Allocator> Iterator for ExtractOverlapping<'_, K, V, F, C, A>
where
    F: FnMut(&Interval<K>, &mut V) -> bool,
{
    type Item = (Interval<K>, V);

    fn next(&mut self) -> Option<Self::Item> {
        let (len, from) = (self.tree.len(), self.from);
        let (root, Reaching(cmp)) = self.tree.store.lend_root();
        let mut path = Path::new(root.map(|parts| Ranked { parts, rank: 0, from }));
        while let Some((interval, (rank, value))) = path.find(&Meeting { interval: &self.interval, cmp }) {
            self.from = rank + 1;
            if (self.pred)(interval, value) {
                self.from = rank;
                return self.tree.remove_by_order(rank);
            }
        }
        self.from = len;
        None
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.tree.len() - self.from))
    }
}

impl<K: Clone, V, F, C: Compare<K>, A: Allocator> FusedIterator for ExtractOverlapping<'_, K, V, F, C, A> where
    F: FnMut(&Interval<K>, &mut V) -> bool
{
}

impl<K: Clone + Debug, V, F, C: Compare<K>, A: Allocator> Debug for ExtractOverlapping<'_, K, V, F, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractOverlapping").field("interval", &self.interval).finish_non_exhaustive()
    }
}
