//! rayon's traits for each container.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::mem;
use core::ops::RangeBounds;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;
use rayon::iter::{FromParallelIterator, IntoParallelIterator, ParallelExtend, ParallelIterator};

use super::Parallel;
use super::collect::{build, sort};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::map::{Map, Range};
use crate::front::multi::{TreeMultiMap, TreeMultiSet};
use crate::front::sequence::Sequence;
use crate::front::set::{self, Set};
use crate::policy::update::{NoUpdate, NodeUpdate};

/// `IntoParallelIterator` for each type, as the twin of its `IntoIterator`.
macro_rules! into_parallel {
    ($([$($g:tt)*] $ty:ty $(where $metadata:ty: Send)?;)*) => {$(
        impl<$($g)*> IntoParallelIterator for $ty $(where $metadata: Send)? {
            type Item = <Self as IntoIterator>::Item;
            type Iter = Parallel<<Self as IntoIterator>::IntoIter>;

            fn into_par_iter(self) -> Self::Iter {
                Parallel(self.into_iter())
            }
        }
    )*};
}

into_parallel! {
    [K: Sync, V: Sync, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator] &Map<K, V, Tag, C, U, A>;
    [K: Send + Sync, V: Send, Tag: BranchTag, C, A: Allocator] &mut Map<K, V, Tag, C, NoUpdate, A>;
    [K: Send, V: Send, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator + Send] Map<K, V, Tag, C, U, A>
        where U::Metadata: Send;

    [K: Sync, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator] &Set<K, Tag, C, U, A>;
    [K: Send, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator + Send] Set<K, Tag, C, U, A>
        where U::Metadata: Send;

    [K: Sync, V: Sync, C, A: Allocator] &TreeMultiMap<K, V, C, A>;
    [K: Send + Sync, V: Send, C, A: Allocator] &mut TreeMultiMap<K, V, C, A>;
    [K: Send, V: Send, C, A: Allocator + Send] TreeMultiMap<K, V, C, A>;

    [K: Sync, C, A: Allocator] &TreeMultiSet<K, C, A>;
    [K: Send, C, A: Allocator + Send] TreeMultiSet<K, C, A>;

    [T: Sync, U: NodeUpdate<(), T>, A: Allocator] &Sequence<T, U, A>;
    [T: Send, A: Allocator] &mut Sequence<T, NoUpdate, A>;
    [T: Send, U: NodeUpdate<(), T>, A: Allocator + Send] Sequence<T, U, A> where U::Metadata: Send;
}

impl<K: Sync, V: Sync, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// [`range`](Self::range) as a parallel iterator. O(log n). It needs the feature `rayon`.
    ///
    /// ```
    /// use rayon::prelude::*;
    ///
    /// let sales: pbds_branch::TreeMap<u32, u64> = (0..1000).map(|day| (day, 2)).collect();
    /// assert_eq!(sales.par_range(100..400).map(|(_, sold)| sold).sum::<u64>(), 600);
    /// ```
    pub fn par_range<Q: ?Sized, R: RangeBounds<Q>>(
        &self,
        range: R,
    ) -> Parallel<Range<'_, K, V, Tag, U::Metadata>>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Parallel(self.range(range))
    }
}

impl<K: Sync, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// [`range`](Self::range) as a parallel iterator. O(log n). It needs the feature `rayon`.
    ///
    /// ```
    /// use rayon::prelude::*;
    ///
    /// let numbers: pbds_branch::TreeSet<u32> = (0..1000).collect();
    /// assert_eq!(numbers.par_range(500..).filter(|&number| number % 100 == 0).count(), 5);
    /// ```
    pub fn par_range<Q: ?Sized, R: RangeBounds<Q>>(
        &self,
        range: R,
    ) -> Parallel<set::Range<'_, K, Tag, U::Metadata>>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Parallel(self.range(range))
    }
}

/// `entries` in the order of their keys, and then of their arrival.
fn sorted<K: Send, V: Send, Tag: BranchTag>(
    order: &(impl KeyOrder<K, Tag> + Sync),
    entries: impl IntoParallelIterator<Item = (K, V)>,
) -> Vec<(K, V)> {
    let mut entries = Vec::from_par_iter(entries);
    sort(&mut entries, &|a, b| order.order(&a.0, &b.0));
    entries
}

fn keyed<K: Send>(keys: impl IntoParallelIterator<Item = K>) -> impl ParallelIterator<Item = (K, ())> {
    keys.into_par_iter().map(|key| (key, ()))
}

/// Gathers, sorts and builds in parallel. Of several entries with equal keys, the last stays.
impl<K: Send, V: Send, Tag: BranchTag, C, U, A> FromParallelIterator<(K, V)> for Map<K, V, Tag, C, U, A>
where
    C: KeyOrder<K, Tag> + Default + Sync,
    U: NodeUpdate<K, V> + Default,
    A: Allocator + Default,
    Self: Send,
{
    fn from_par_iter<I: IntoParallelIterator<Item = (K, V)>>(entries: I) -> Self {
        let order = C::default();
        let mut entries = sorted(&order, entries);
        entries.dedup_by(|later, kept| {
            order.order(&kept.0, &later.0).is_eq().then(|| mem::swap(kept, later)).is_some()
        });
        build(entries)
    }
}

impl<K: Send, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> FromParallelIterator<K>
    for Set<K, Tag, C, U, A>
where
    Map<K, (), Tag, C, U, A>: FromParallelIterator<(K, ())>,
{
    fn from_par_iter<I: IntoParallelIterator<Item = K>>(keys: I) -> Self {
        Self { map: keyed(keys).collect() }
    }
}

impl<K: Send, V: Send, C, A> FromParallelIterator<(K, V)> for TreeMultiMap<K, V, C, A>
where
    C: Compare<K> + Default + Send + Sync,
    A: Allocator + Default + Send,
{
    fn from_par_iter<I: IntoParallelIterator<Item = (K, V)>>(pairs: I) -> Self {
        Self { pairs: build(sorted::<K, V, BTreeTag>(&C::default(), pairs)) }
    }
}

impl<K: Send, C, A: Allocator> FromParallelIterator<K> for TreeMultiSet<K, C, A>
where
    TreeMultiMap<K, (), C, A>: FromParallelIterator<(K, ())>,
{
    fn from_par_iter<I: IntoParallelIterator<Item = K>>(keys: I) -> Self {
        Self { copies: keyed(keys).collect() }
    }
}

impl<T: Send, U, A> FromParallelIterator<T> for Sequence<T, U, A>
where
    U: NodeUpdate<(), T, Metadata: Send> + Default + Send,
    A: Allocator + Default + Send,
{
    fn from_par_iter<I: IntoParallelIterator<Item = T>>(values: I) -> Self {
        Self { tree: build(values.into_par_iter().map(|value| ((), value)).collect()) }
    }
}

/// Gathers and sorts in parallel, and then inserts in key order.
impl<K: Send, V: Send, Tag: BranchTag, C: KeyOrder<K, Tag> + Sync, U: NodeUpdate<K, V>, A: Allocator>
    ParallelExtend<(K, V)> for Map<K, V, Tag, C, U, A>
{
    fn par_extend<I: IntoParallelIterator<Item = (K, V)>>(&mut self, entries: I) {
        self.extend(sorted(&self.order, entries));
    }
}

impl<K: Send, Tag: BranchTag, C: KeyOrder<K, Tag> + Sync, U: NodeUpdate<K, ()>, A: Allocator>
    ParallelExtend<K> for Set<K, Tag, C, U, A>
{
    fn par_extend<I: IntoParallelIterator<Item = K>>(&mut self, keys: I) {
        self.map.par_extend(keyed(keys));
    }
}

impl<K: Send, V: Send, C: Compare<K> + Sync, A: Allocator> ParallelExtend<(K, V)>
    for TreeMultiMap<K, V, C, A>
{
    fn par_extend<I: IntoParallelIterator<Item = (K, V)>>(&mut self, pairs: I) {
        self.extend(sorted::<K, V, BTreeTag>(self.cmp_fn(), pairs));
    }
}

impl<K: Send, C: Compare<K> + Sync, A: Allocator> ParallelExtend<K> for TreeMultiSet<K, C, A> {
    fn par_extend<I: IntoParallelIterator<Item = K>>(&mut self, keys: I) {
        self.copies.par_extend(keyed(keys));
    }
}

impl<T: Send, U: NodeUpdate<(), T>, A: Allocator> ParallelExtend<T> for Sequence<T, U, A> {
    fn par_extend<I: IntoParallelIterator<Item = T>>(&mut self, values: I) {
        self.extend(Vec::from_par_iter(values));
    }
}

impl<'a, K, V, Tag: BranchTag, C: KeyOrder<K, Tag> + Sync, U: NodeUpdate<K, V>, A: Allocator>
    ParallelExtend<(&'a K, &'a V)> for Map<K, V, Tag, C, U, A>
where
    K: Copy + Send + Sync,
    V: Copy + Send + Sync,
{
    fn par_extend<I: IntoParallelIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
        self.par_extend(entries.into_par_iter().map(|(&key, &value)| (key, value)));
    }
}

impl<
    'a,
    K: Copy + Send + Sync,
    Tag: BranchTag,
    C: KeyOrder<K, Tag> + Sync,
    U: NodeUpdate<K, ()>,
    A: Allocator,
> ParallelExtend<&'a K> for Set<K, Tag, C, U, A>
{
    fn par_extend<I: IntoParallelIterator<Item = &'a K>>(&mut self, keys: I) {
        self.par_extend(keys.into_par_iter().copied());
    }
}

impl<'a, T: Copy + Send + Sync, U: NodeUpdate<(), T>, A: Allocator> ParallelExtend<&'a T>
    for Sequence<T, U, A>
{
    fn par_extend<I: IntoParallelIterator<Item = &'a T>>(&mut self, values: I) {
        self.par_extend(values.into_par_iter().copied());
    }
}
