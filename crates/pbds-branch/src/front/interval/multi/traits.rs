//! The std traits, the container trait and the stored form of the interval multimap.

use core::fmt::{self, Debug, Formatter};
use core::ops::RangeBounds;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;

use super::IntervalMultiMap;
use super::iter::{MultiIntoIter, MultiIter, MultiIterMut};
use crate::front::impls::{compare_by_items, container};
use crate::front::interval::bounds::Interval;
use crate::store::gather;

container!([K: Clone, V, C: Compare<K>, A: Allocator] IntervalMultiMap<K, V, C, A>, BTreeTag);
compare_by_items!([K: Clone, V, C: Compare<K>, A: Allocator] IntervalMultiMap<K, V, C, A>, K V);

impl<K: Clone + Debug, V: Debug, C: Compare<K>, A: Allocator> Debug for IntervalMultiMap<K, V, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.tree.fmt(f)
    }
}

impl<K: Clone, V, C: Compare<K> + Default, A: Allocator + Default> Default for IntervalMultiMap<K, V, C, A> {
    fn default() -> Self {
        Self::with_policies(C::default(), A::default())
    }
}

/// O(n) for sorted input, and O(n log n) otherwise.
impl<K: Clone, V, R: RangeBounds<K>, C: Compare<K> + Default, A: Allocator + Default> FromIterator<(R, V)>
    for IntervalMultiMap<K, V, C, A>
{
    fn from_iter<I: IntoIterator<Item = (R, V)>>(entries: I) -> Self {
        let (mut map, cmp) = (Self::default(), C::default());
        let order = |a: &Interval<K>, b: &Interval<K>| a.order(b, &cmp);
        let mut entries = gather(entries.into_iter().map(|(range, value)| (Interval::new(range), value)));
        entries.sort_by(|a, b| order(&a.0, &b.0));
        map.tree.store.load_sorted(&order, entries.into_iter());
        map
    }
}

impl<K: Clone + Ord, V, R: RangeBounds<K>, const N: usize> From<[(R, V); N]> for IntervalMultiMap<K, V> {
    fn from(entries: [(R, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

impl<K: Clone, V, R: RangeBounds<K>, C: Compare<K>, A: Allocator> Extend<(R, V)>
    for IntervalMultiMap<K, V, C, A>
{
    fn extend<I: IntoIterator<Item = (R, V)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(range, value)| self.insert(range, value));
    }
}

impl<K: Clone, V, C: Compare<K>, A: Allocator> IntoIterator for IntervalMultiMap<K, V, C, A> {
    type Item = (Interval<K>, V);
    type IntoIter = MultiIntoIter<K, V, A>;

    fn into_iter(self) -> Self::IntoIter {
        self.tree.into_iter()
    }
}

impl<'a, K: Clone, V, C: Compare<K>, A: Allocator> IntoIterator for &'a IntervalMultiMap<K, V, C, A> {
    type Item = (&'a Interval<K>, &'a V);
    type IntoIter = MultiIter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K: Clone, V, C: Compare<K>, A: Allocator> IntoIterator for &'a mut IntervalMultiMap<K, V, C, A> {
    type Item = (&'a Interval<K>, &'a mut V);
    type IntoIter = MultiIterMut<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

#[cfg(feature = "serde")]
crate::front::serde::as_sequence! {
    [K: Clone, V, C: Compare<K>, A: Allocator] IntervalMultiMap<K, V, C, A>, of (Interval<K>, V), made of K V,
    read where [C: Default, A: Default]
}
