//! The map's iterators. All are double-ended and know their length; those that borrow skip in O(log n).

use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::ops::RangeBounds;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::forward_iterator;
use pbds_core::tags::BTreeTag;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::positions;
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::{IntoWalk, Walk, WalkMut};

/// Declares an iterator over a walk. `shows` names the types that its `Debug` prints.
macro_rules! iterator {
    (
        $(#[$doc:meta])*
        $name:ident[$($declared:tt)*] for [$($generics:tt)*] $ty:ty, over $walk:ty => $item:ty,
        |$entry:pat_param| $yields:expr, shows $($shown:ident)*
    ) => {
        $(#[$doc])*
        #[must_use = "iterators are lazy"]
        pub struct $name<$($declared)*> {
            pub(crate) inner: $walk,
        }

        forward_iterator!([$($generics)*] $ty => $item, |$entry| $yields; exact double_ended);

        impl<$($generics)*> Default for $ty where $walk: Default {
            fn default() -> Self {
                Self { inner: Default::default() }
            }
        }

        impl<$($generics)*> Debug for $ty where $($shown: Debug),* {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.inner.rest().map(|$entry| $yields)).finish()
            }
        }
    };
}

macro_rules! shared {
    ($(#[$doc:meta])* $name:ident => $($rest:tt)*) => {
        iterator! {
            $(#[$doc])*
            $name['a, K, V, Tag: BranchTag = BTreeTag, M = ()] for ['a, K, V, Tag: BranchTag, M] $name<'a, K, V, Tag, M>,
            over Walk<'a, K, V, Tag, M> => $($rest)*
        }

        impl<K, V, Tag: BranchTag, M> Clone for $name<'_, K, V, Tag, M> {
            fn clone(&self) -> Self {
                Self { inner: self.inner.clone() }
            }
        }
    };
}

macro_rules! mutable {
    ($(#[$doc:meta])* $name:ident => $($rest:tt)*) => {
        iterator! {
            $(#[$doc])*
            $name['a, K, V, Tag: BranchTag = BTreeTag] for ['a, K, V, Tag: BranchTag] $name<'a, K, V, Tag>,
            over WalkMut<'a, K, V, Tag, ()> => $($rest)*
        }
    };
}

macro_rules! owning {
    ($(#[$doc:meta])* $name:ident => $($rest:tt)*) => {
        iterator! {
            $(#[$doc])*
            $name[K, V, Tag: BranchTag = BTreeTag, M = (), A: Allocator = Global]
            for [K, V, Tag: BranchTag, M, A: Allocator] $name<K, V, Tag, M, A>,
            over IntoWalk<K, V, Tag, M, A> => $($rest)*
        }
    };
}

shared! {
    /// Entries of a [`Map`], in key order. `M` is the map's metadata.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::Iter<u8, char> = map.iter();
    /// assert_eq!(items.next_back(), Some((&2, &'b')));
    /// ```
    Iter => (&'a K, &'a V), |entry| entry, shows K V
}
shared! {
    /// Keys, in order.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::Keys<u8, char> = map.keys();
    /// assert_eq!(items.nth(1), Some(&2));
    /// ```
    Keys => &'a K, |(key, _)| key, shows K
}
shared! {
    /// Values, in the order of their keys.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::Values<u8, char> = map.values();
    /// assert_eq!(items.next(), Some(&'a'));
    /// ```
    Values => &'a V, |(_, value)| value, shows V
}
mutable! {
    /// Entries of a [`Map`], in key order, with values to change.
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::IterMut<u8, char> = map.iter_mut();
    /// *items.next().unwrap().1 = 'z';
    /// assert_eq!(map[&1], 'z');
    /// ```
    IterMut => (&'a K, &'a mut V), |entry| entry, shows K V
}
mutable! {
    /// Values to change, in the order of their keys.
    ///
    /// ```
    /// let mut map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::ValuesMut<u8, char> = map.values_mut();
    /// *items.next_back().unwrap() = 'z';
    /// assert_eq!(map[&2], 'z');
    /// ```
    ValuesMut => &'a mut V, |(_, value)| value, shows V
}
owning! {
    /// The entries of a [`Map`], moved out in key order.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::IntoIter<u8, char> = map.into_iter();
    /// assert_eq!(items.next(), Some((1, 'a')));
    /// ```
    IntoIter => (K, V), |entry| entry, shows K V
}
owning! {
    /// Keys, moved out in order.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::IntoKeys<u8, char> = map.into_keys();
    /// assert_eq!(items.next_back(), Some(2));
    /// ```
    IntoKeys => K, |(key, _)| key, shows K
}
owning! {
    /// Values, moved out in the order of their keys.
    ///
    /// ```
    /// let map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
    /// let mut items: pbds_branch::tree::IntoValues<u8, char> = map.into_values();
    /// assert_eq!(items.next(), Some('a'));
    /// ```
    IntoValues => V, |(_, value)| value, shows V
}

/// The iterator of [`Map::range`].
///
/// ```
/// let map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
/// let mut items: pbds_branch::tree::Range<u8, char> = map.range(2..);
/// assert_eq!((items.len(), items.next()), (1, Some((&2, &'b'))));
/// ```
pub type Range<'a, K, V, Tag = BTreeTag, M = ()> = Iter<'a, K, V, Tag, M>;
/// The iterator of [`Map::range_mut`].
///
/// ```
/// let mut map = pbds_branch::TreeMap::from([(2, 'b'), (1, 'a')]);
/// let mut items: pbds_branch::tree::RangeMut<u8, char> = map.range_mut(2..);
/// *items.next().unwrap().1 = 'z';
/// assert_eq!(map[&2], 'z');
/// ```
pub type RangeMut<'a, K, V, Tag = BTreeTag> = IterMut<'a, K, V, Tag>;

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// Every entry, in key order. O(log n) to start or to skip, and O(1) a step, amortised.
    #[inline]
    pub fn iter(&self) -> Iter<'_, K, V, Tag, U::Metadata> {
        self.range_by_order(..)
    }

    /// Every key, in order. Costs as [`iter`](Self::iter).
    #[inline]
    pub fn keys(&self) -> Keys<'_, K, V, Tag, U::Metadata> {
        Keys { inner: self.iter().inner }
    }

    /// Every value, in the order of the keys. Costs as [`iter`](Self::iter).
    #[inline]
    pub fn values(&self) -> Values<'_, K, V, Tag, U::Metadata> {
        Values { inner: self.iter().inner }
    }

    /// Moves the keys out, in order. O(n) in all.
    pub fn into_keys(self) -> IntoKeys<K, V, Tag, U::Metadata, A> {
        IntoKeys { inner: self.store.into_walk() }
    }

    /// Moves the values out, in the order of the keys. O(n) in all.
    pub fn into_values(self) -> IntoValues<K, V, Tag, U::Metadata, A> {
        IntoValues { inner: self.store.into_walk() }
    }

    /// The entries in `range`; none if it is inverted. O(log n), and `len()` counts them without a visit:
    /// in O(1) if the range has both bounds, and otherwise in O(log n) at most.
    ///
    /// ```
    /// let map: pbds_branch::TreeMap<u32, u32> = (0..1000).map(|n| (n, n * n)).collect();
    /// let mut range = map.range(100..600);
    /// assert_eq!((range.len(), range.nth(200)), (500, Some((&300, &90_000))));
    /// ```
    #[inline(always)]
    pub fn range<Q: ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, V, Tag, U::Metadata>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Iter { inner: self.store.range([&self.order; 2], &range) }
    }

    /// The entries at the positions in `range`, which is clamped. Costs as [`iter`](Self::iter).
    ///
    /// ```
    /// let ranking = pbds_branch::TreeMap::from([(30, "Cy"), (10, "Al"), (20, "Bo")]);
    /// assert!(ranking.range_by_order(1..9).eq([(&20, &"Bo"), (&30, &"Cy")]));
    /// ```
    #[inline]
    pub fn range_by_order(&self, range: impl RangeBounds<usize>) -> Range<'_, K, V, Tag, U::Metadata> {
        let (from, to) = positions(&range);
        Iter { inner: self.store.walk(from, to) }
    }
}

impl<K, V, Tag: BranchTag, C, A: Allocator> Map<K, V, Tag, C, NoUpdate, A> {
    /// Every entry, in key order, with its value to change. Costs as [`iter`](Self::iter).
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V, Tag> {
        IterMut { inner: self.store.walk_mut() }
    }

    /// Every value, to change, in the order of the keys. Costs as [`iter`](Self::iter).
    pub fn values_mut(&mut self) -> ValuesMut<'_, K, V, Tag> {
        ValuesMut { inner: self.store.walk_mut() }
    }

    /// The entries in `range`, with their values to change; none if it is inverted. O(log n).
    pub fn range_mut<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> RangeMut<'_, K, V, Tag>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        IterMut { inner: self.store.range_mut([&self.order; 2], &range) }
    }
}

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> IntoIterator for Map<K, V, Tag, C, U, A> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V, Tag, U::Metadata, A>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter { inner: self.store.into_walk() }
    }
}

impl<'a, K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> IntoIterator
    for &'a Map<K, V, Tag, C, U, A>
{
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V, Tag, U::Metadata>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K, V, Tag: BranchTag, C, A: Allocator> IntoIterator for &'a mut Map<K, V, Tag, C, NoUpdate, A> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V, Tag>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
