//! The std traits, the container traits and the stored form of the interval map.

use core::cmp::Ordering;
use core::fmt::{self, Debug, Formatter};
use core::hash::{Hash, Hasher};
use core::ops::{Index, Range};

use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;
use pbds_core::traits::MapContainer;

use super::iter::{Intervals, IntoIntervals, IterMut};
use super::map::IntervalMap;
use crate::front::impls::container;

container!([K: Ord + Clone, V, A: Allocator] IntervalMap<K, V, A>, BTreeTag);

impl<K: Ord + Clone, V, A: Allocator> MapContainer for IntervalMap<K, V, A> {
    type Key = Range<K>;
    type Value = V;

    fn insert(&mut self, key: Range<K>, value: V) -> Option<V> {
        self.insert(key, value)
    }

    fn get(&self, key: &Range<K>) -> Option<&V> {
        self.get(key)
    }

    fn remove(&mut self, key: &Range<K>) -> Option<V> {
        self.remove(key)
    }

    fn erase_if(&mut self, pred: impl FnMut(&Range<K>, &V) -> bool) -> usize {
        self.erase_if(pred)
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = (&Range<K>, &V)> {
        self.iter()
    }
}

impl<K: Ord + Clone, V, A: Allocator> IntervalMap<K, V, A> {
    /// The entries in a form that has an order, which a `Range` has not.
    fn triples(&self) -> impl Iterator<Item = (&K, &K, &V)> {
        self.iter().map(|(interval, value)| (&interval.start, &interval.end, value))
    }
}

impl<K: Ord + Clone, V: PartialEq, A: Allocator> PartialEq for IntervalMap<K, V, A> {
    fn eq(&self, other: &Self) -> bool {
        self.tree == other.tree
    }
}

impl<K: Ord + Clone, V: Eq, A: Allocator> Eq for IntervalMap<K, V, A> {}

impl<K: Ord + Clone, V: PartialOrd, A: Allocator> PartialOrd for IntervalMap<K, V, A> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.triples().partial_cmp(other.triples())
    }
}

impl<K: Ord + Clone, V: Ord, A: Allocator> Ord for IntervalMap<K, V, A> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.triples().cmp(other.triples())
    }
}

impl<K: Ord + Clone + Hash, V: Hash, A: Allocator> Hash for IntervalMap<K, V, A> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tree.hash(state);
    }
}

impl<K: Ord + Clone + Debug, V: Debug, A: Allocator> Debug for IntervalMap<K, V, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.tree.fmt(f)
    }
}

impl<K: Ord + Clone, V, A: Allocator + Default> Default for IntervalMap<K, V, A> {
    fn default() -> Self {
        Self::new_in(A::default())
    }
}

/// O(n) for sorted input, and O(n log n) otherwise. Of several equal intervals, the last stays.
impl<K: Ord + Clone, V, A: Allocator + Default> FromIterator<(Range<K>, V)> for IntervalMap<K, V, A> {
    fn from_iter<I: IntoIterator<Item = (Range<K>, V)>>(entries: I) -> Self {
        Self { tree: entries.into_iter().collect() }
    }
}

impl<K: Ord + Clone, V, const N: usize> From<[(Range<K>, V); N]> for IntervalMap<K, V> {
    fn from(entries: [(Range<K>, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

impl<K: Ord + Clone, V, A: Allocator> Extend<(Range<K>, V)> for IntervalMap<K, V, A> {
    fn extend<I: IntoIterator<Item = (Range<K>, V)>>(&mut self, entries: I) {
        self.tree.extend(entries);
    }
}

impl<K: Ord + Clone, V, A: Allocator> Index<&Range<K>> for IntervalMap<K, V, A> {
    type Output = V;

    /// # Panics
    /// If the very same interval is absent.
    #[track_caller]
    fn index(&self, interval: &Range<K>) -> &V {
        &self.tree[interval]
    }
}

impl<K: Ord + Clone, V, A: Allocator> IntoIterator for IntervalMap<K, V, A> {
    type Item = (Range<K>, V);
    type IntoIter = IntoIntervals<K, V, A>;

    fn into_iter(self) -> Self::IntoIter {
        self.tree.into_iter()
    }
}

impl<'a, K: Ord + Clone, V, A: Allocator> IntoIterator for &'a IntervalMap<K, V, A> {
    type Item = (&'a Range<K>, &'a V);
    type IntoIter = Intervals<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K: Ord + Clone, V, A: Allocator> IntoIterator for &'a mut IntervalMap<K, V, A> {
    type Item = (&'a Range<K>, &'a mut V);
    type IntoIter = IterMut<'a, Range<K>, V, Option<K>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

// A sequence of pairs, not a map: formats such as JSON allow no interval as a key.
#[cfg(feature = "serde")]
crate::front::serde::as_sequence! {
    [K: Ord + Clone, V, A: Allocator] IntervalMap<K, V, A>, of (Range<K>, V), made of K V, read where [A: Default]
}
