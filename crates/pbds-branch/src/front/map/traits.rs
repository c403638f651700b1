//! The std traits and the container traits of the map.

use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::ops::Index;

use pbds_core::allocator::Allocator;
use pbds_core::traits::MapContainer;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder, TreeTag};
use crate::front::impls::{branch_container, compare_by_items, container};
use crate::policy::update::NodeUpdate;
use crate::store::gather;

compare_by_items!([K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator] Map<K, V, Tag, C, U, A>, K V);
container!([K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator] Map<K, V, Tag, C, U, A>, Tag);
branch_container! {
    [K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator] Map<K, V, Tag, C, U, A>,
    where [C: KeyOrder<K, Tag> + Clone, U: Clone, A: Clone], as a tree where [Tag: TreeTag], |(key, _)| key
}

impl<K: Clone, V: Clone, Tag: BranchTag, C: Clone, U: NodeUpdate<K, V> + Clone, A: Allocator + Clone> Clone
    for Map<K, V, Tag, C, U, A>
{
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), order: self.order.clone() }
    }
}

impl<K: Debug, V: Debug, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Debug
    for Map<K, V, Tag, C, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K, V, Tag: BranchTag, C: Default, U: NodeUpdate<K, V> + Default, A: Allocator + Default> Default
    for Map<K, V, Tag, C, U, A>
{
    fn default() -> Self {
        Self::with_policies(C::default(), U::default(), A::default())
    }
}

/// O(n) for sorted input, and O(n log n) otherwise. Of several entries with equal keys, the last stays.
///
/// As in std, the entries are sorted in a temporary vector of the global allocator, and the sort may panic
/// on an order that contradicts itself. `extend` takes memory from the map's allocator alone.
impl<K, V, Tag: BranchTag, C, U, A> FromIterator<(K, V)> for Map<K, V, Tag, C, U, A>
where
    C: KeyOrder<K, Tag> + Default,
    U: NodeUpdate<K, V> + Default,
    A: Allocator + Default,
{
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.store.load(&map.order, gather(entries));
        map
    }
}

impl<K, V, Tag: BranchTag, const N: usize> From<[(K, V); N]> for Map<K, V, Tag, Tag::DefaultOrder>
where
    Tag::DefaultOrder: KeyOrder<K, Tag>,
{
    fn from(entries: [(K, V); N]) -> Self {
        let mut map = Self::new();
        map.store.load(&map.order, entries.into());
        map
    }
}

/// As one `insert` after another, but the metadata is repaired once, and keys that ascend from the map's
/// last cost one comparison each. The ordered vector sorts the others and merges them in at once, so a panic
/// in the iterator or in a comparison drops them.
impl<K, V, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, V>, A: Allocator> Extend<(K, V)>
    for Map<K, V, Tag, C, U, A>
{
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        self.store.extend(&self.order, entries);
    }
}

impl<'a, K: Copy, V: Copy, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, V>, A: Allocator>
    Extend<(&'a K, &'a V)> for Map<K, V, Tag, C, U, A>
{
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
        self.extend(entries.into_iter().map(|(&key, &value)| (key, value)));
    }
}

impl<K: Borrow<Q>, Q: ?Sized, V, Tag: BranchTag, C: KeyOrder<Q, Tag>, U: NodeUpdate<K, V>, A: Allocator>
    Index<&Q> for Map<K, V, Tag, C, U, A>
{
    type Output = V;

    /// # Panics
    /// If the key is absent.
    #[inline]
    #[track_caller]
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is not in the map")
    }
}

impl<K, V, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, V>, A: Allocator> MapContainer
    for Map<K, V, Tag, C, U, A>
{
    type Key = K;
    type Value = V;

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.insert(key, value)
    }

    fn get(&self, key: &K) -> Option<&V> {
        self.get(key)
    }

    fn get_batch<'a, 'k>(
        &'a self,
        keys: impl IntoIterator<Item = &'k K>,
    ) -> impl Iterator<Item = Option<&'a V>>
    where
        K: 'k,
    {
        self.get_batch(keys)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        self.remove(key)
    }

    fn erase_if(&mut self, pred: impl FnMut(&K, &V) -> bool) -> usize {
        self.erase_if(pred)
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
        self.iter()
    }
}
