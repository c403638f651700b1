//! The tables with rayon. Borrowing iterators split the slots, and copy nothing.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};

use pbds_core::EqFn;
use pbds_core::allocator::Allocator;
use pbds_core::tags::GpHashTag;
use rayon::iter::plumbing::UnindexedConsumer;
use rayon::iter::{FromParallelIterator, IntoParallelIterator, ParallelExtend, ParallelIterator};

use super::map::Map;
use super::set::Set;
use crate::policy::bundle::PoliciesFor;
use crate::policy::hash_fn::HashFn;
use crate::store::parallel::Shares;
use crate::store::tag::TableTag;

/// The entries of a map on several threads, from `par_iter`.
///
/// ```
/// use rayon::prelude::*;
///
/// let stock = pbds_hash::GpHashMap::from([("bolt", 40), ("nut", 2)]);
/// assert_eq!(stock.par_iter().map(|(_, count)| count).sum::<u32>(), 42);
/// ```
pub struct ParIter<'a, K, V, Tag: TableTag = GpHashTag>(Shares<Tag, (&'a K, &'a V)>);

/// The entries of a map on several threads, with their values open to change, from `par_iter_mut`.
///
/// ```
/// use rayon::prelude::*;
///
/// let mut stock = pbds_hash::GpHashMap::from([("bolt", 40)]);
/// stock.par_iter_mut().for_each(|(_, count)| *count += 1);
/// assert_eq!(stock["bolt"], 41);
/// ```
pub struct ParIterMut<'a, K, V, Tag: TableTag = GpHashTag>(Shares<Tag, (&'a K, &'a mut V)>);

/// The keys of a set on several threads, from `par_iter`.
///
/// ```
/// use rayon::prelude::*;
///
/// assert_eq!(pbds_hash::GpHashSet::from([1, 2]).par_iter().sum::<u32>(), 3);
/// ```
pub struct ParKeys<'a, K, Tag: TableTag = GpHashTag>(Shares<Tag, (&'a K, &'a ())>);

macro_rules! parallel_iterator {
    ($Name:ident<$($kv:ident: $bound:ident),*> => $Item:ty, $item:expr) => {
        impl<'a, $($kv: $bound,)* Tag: TableTag> ParallelIterator for $Name<'a, $($kv,)* Tag> {
            type Item = $Item;

            fn drive_unindexed<To: UnindexedConsumer<$Item>>(self, consumer: To) -> To::Result {
                self.0.entries().map($item).drive_unindexed(consumer)
            }
        }

        impl<$($kv,)* Tag: TableTag> Debug for $Name<'_, $($kv,)* Tag> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($Name)).finish_non_exhaustive()
            }
        }
    };
}

parallel_iterator!(ParIter<K: Sync, V: Sync> => (&'a K, &'a V), |entry| entry);
parallel_iterator!(ParIterMut<K: Sync, V: Send> => (&'a K, &'a mut V), |entry| entry);
parallel_iterator!(ParKeys<K: Sync> => &'a K, |(key, ())| key);

impl<'a, K: Sync, V: Sync, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> IntoParallelIterator
    for &'a Map<K, V, Tag, H, E, C, A>
{
    type Item = (&'a K, &'a V);
    type Iter = ParIter<'a, K, V, Tag>;

    fn into_par_iter(self) -> Self::Iter {
        ParIter(self.store.shares())
    }
}

impl<'a, K: Sync, V: Send, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> IntoParallelIterator
    for &'a mut Map<K, V, Tag, H, E, C, A>
{
    type Item = (&'a K, &'a mut V);
    type Iter = ParIterMut<'a, K, V, Tag>;

    fn into_par_iter(self) -> Self::Iter {
        ParIterMut(self.store.shares_mut())
    }
}

impl<'a, K: Sync, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> IntoParallelIterator
    for &'a Set<K, Tag, H, E, C, A>
{
    type Item = &'a K;
    type Iter = ParKeys<'a, K, Tag>;

    fn into_par_iter(self) -> Self::Iter {
        ParKeys(self.store.shares())
    }
}

macro_rules! through_a_vector {
    ($Name:ident<$($kv:ident),*> => $Item:ty) => {
        /// Moves the contents to a vector first. O(slots + n).
        impl<$($kv: Send,)* Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> IntoParallelIterator
            for $Name<$($kv,)* Tag, H, E, C, A>
        {
            type Item = $Item;
            type Iter = rayon::vec::IntoIter<$Item>;

            fn into_par_iter(self) -> Self::Iter {
                Vec::from_iter(self).into_par_iter()
            }
        }

        /// The threads make the items, and the caller's thread inserts them, in order.
        impl<$($kv: Send,)* Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator>
            ParallelExtend<$Item> for $Name<$($kv,)* Tag, H, E, C, A>
        {
            fn par_extend<I: IntoParallelIterator<Item = $Item>>(&mut self, items: I) {
                self.extend(Vec::from_par_iter(items));
            }
        }

        /// The threads make the items, and the caller's thread inserts them, in order.
        impl<$($kv: Send,)* Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator>
            FromParallelIterator<$Item> for $Name<$($kv,)* Tag, H, E, C, A>
        where
            Self: Default,
        {
            fn from_par_iter<I: IntoParallelIterator<Item = $Item>>(items: I) -> Self {
                Self::from_iter(Vec::from_par_iter(items))
            }
        }
    };
}

through_a_vector!(Map<K, V> => (K, V));
through_a_vector!(Set<K> => K);

impl<'a, K: Copy + Send + Sync, V: Copy + Send + Sync, Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C, A>
    ParallelExtend<(&'a K, &'a V)> for Map<K, V, Tag, H, E, C, A>
where
    C: PoliciesFor<Tag>,
    A: Allocator,
{
    fn par_extend<I: IntoParallelIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
        self.par_extend(entries.into_par_iter().map(|(key, value)| (*key, *value)));
    }
}

impl<'a, K: Copy + Send + Sync, Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator>
    ParallelExtend<&'a K> for Set<K, Tag, H, E, C, A>
{
    fn par_extend<I: IntoParallelIterator<Item = &'a K>>(&mut self, keys: I) {
        self.par_extend(keys.into_par_iter().copied());
    }
}
