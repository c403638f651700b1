//! The std traits, the container traits and the stored forms of the multimap and the multiset.

use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::ops::Index;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;

use super::{TreeMultiMap, TreeMultiSet};
use crate::front::impls::{branch_container, compare_by_items, container};
use crate::front::map::{IntoIter, Iter, IterMut};
use crate::front::set;
use crate::store::gather;

compare_by_items!([K, V, C, A: Allocator] TreeMultiMap<K, V, C, A>, K V);
compare_by_items!([K, C, A: Allocator] TreeMultiSet<K, C, A>, K);
container!([K, V, C, A: Allocator] TreeMultiMap<K, V, C, A>, BTreeTag);
container!([K, C, A: Allocator] TreeMultiSet<K, C, A>, BTreeTag);
branch_container! {
    [K, V, C, A: Allocator] TreeMultiMap<K, V, C, A>,
    where [C: Compare<K> + Clone, A: Clone], as a tree where [], |(key, _)| key
}
branch_container! {
    [K, C, A: Allocator] TreeMultiSet<K, C, A>, where [C: Compare<K> + Clone, A: Clone], as a tree where [], |key| key
}

impl<K: Debug, V: Debug, C, A: Allocator> Debug for TreeMultiMap<K, V, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.pairs.fmt(f)
    }
}

impl<K: Debug, C, A: Allocator> Debug for TreeMultiSet<K, C, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<K, V, C: Default, A: Allocator + Default> Default for TreeMultiMap<K, V, C, A> {
    fn default() -> Self {
        Self { pairs: Default::default() }
    }
}

impl<K, C: Default, A: Allocator + Default> Default for TreeMultiSet<K, C, A> {
    fn default() -> Self {
        Self { copies: Default::default() }
    }
}

/// O(n) for sorted input, and O(n log n) otherwise.
impl<K, V, C: Compare<K> + Default, A: Allocator + Default> FromIterator<(K, V)>
    for TreeMultiMap<K, V, C, A>
{
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let (mut map, mut pairs) = (Self::default(), gather(pairs));
        pairs.sort_by(|a, b| map.cmp_fn().compare(&a.0, &b.0));
        map.pairs.store.load_sorted(&map.pairs.order, pairs.into_iter());
        map
    }
}

/// O(n) for sorted input, and O(n log n) otherwise.
impl<K, C: Compare<K> + Default, A: Allocator + Default> FromIterator<K> for TreeMultiSet<K, C, A> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self { copies: keys.into_iter().map(|key| (key, ())).collect() }
    }
}

impl<K: Ord, V, const N: usize> From<[(K, V); N]> for TreeMultiMap<K, V> {
    fn from(pairs: [(K, V); N]) -> Self {
        Self::from_iter(pairs)
    }
}

impl<K: Ord, const N: usize> From<[K; N]> for TreeMultiSet<K> {
    fn from(keys: [K; N]) -> Self {
        Self::from_iter(keys)
    }
}

impl<K, V, C: Compare<K>, A: Allocator> Extend<(K, V)> for TreeMultiMap<K, V, C, A> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, pairs: I) {
        pairs.into_iter().for_each(|(key, value)| self.insert(key, value));
    }
}

impl<'a, K: Copy, V: Copy, C: Compare<K>, A: Allocator> Extend<(&'a K, &'a V)> for TreeMultiMap<K, V, C, A> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, pairs: I) {
        pairs.into_iter().for_each(|(&key, &value)| self.insert(key, value));
    }
}

impl<K, C: Compare<K>, A: Allocator> Extend<K> for TreeMultiSet<K, C, A> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        keys.into_iter().for_each(|key| self.insert(key));
    }
}

impl<'a, K: Copy, C: Compare<K>, A: Allocator> Extend<&'a K> for TreeMultiSet<K, C, A> {
    fn extend<I: IntoIterator<Item = &'a K>>(&mut self, keys: I) {
        keys.into_iter().for_each(|&key| self.insert(key));
    }
}

impl<K: Borrow<Q>, Q: ?Sized, V, C: Compare<Q>, A: Allocator> Index<&Q> for TreeMultiMap<K, V, C, A> {
    type Output = V;

    /// The oldest value under `key`. O(log n).
    ///
    /// # Panics
    /// If the key is absent.
    #[track_caller]
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is not in the multimap")
    }
}

impl<K, V, C, A: Allocator> IntoIterator for TreeMultiMap<K, V, C, A> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V, BTreeTag, (), A>;

    fn into_iter(self) -> Self::IntoIter {
        self.pairs.into_iter()
    }
}

impl<'a, K, V, C, A: Allocator> IntoIterator for &'a TreeMultiMap<K, V, C, A> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K, V, C, A: Allocator> IntoIterator for &'a mut TreeMultiMap<K, V, C, A> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<K, C, A: Allocator> IntoIterator for TreeMultiSet<K, C, A> {
    type Item = K;
    type IntoIter = set::IntoIter<K, BTreeTag, (), A>;

    fn into_iter(self) -> Self::IntoIter {
        self.copies.pairs.into_keys()
    }
}

impl<'a, K, C, A: Allocator> IntoIterator for &'a TreeMultiSet<K, C, A> {
    type Item = &'a K;
    type IntoIter = set::Iter<'a, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(feature = "serde")]
crate::front::serde::as_sequence! {
    [K, V, C, A: Allocator] TreeMultiMap<K, V, C, A>, of (K, V), made of K V,
    read where [C: Compare<K> + Default, A: Default]
}
#[cfg(feature = "serde")]
crate::front::serde::as_sequence! {
    [K, C, A: Allocator] TreeMultiSet<K, C, A>, of K, made of K, read where [C: Compare<K> + Default, A: Default]
}
#[cfg(feature = "serde")]
crate::front::serde::into_deserializer! {
    [K, V, C, A: Allocator] TreeMultiMap<K, V, C, A>, made of K V, via MapDeserializer<'de>
}
#[cfg(feature = "serde")]
crate::front::serde::into_deserializer!([K, C, A: Allocator] TreeMultiSet<K, C, A>, made of K, via SeqDeserializer);
