//! The std traits and the container traits of the set.

use core::fmt::{self, Debug, Formatter};

use pbds_core::allocator::Allocator;
use pbds_core::traits::SetContainer;

use super::{IntoIter, Iter, Set};
use crate::engine::select::{BranchTag, KeyOrder, TreeTag};
use crate::front::impls::{branch_container, compare_by_items, container};
use crate::policy::update::NodeUpdate;

compare_by_items!([K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator] Set<K, Tag, C, U, A>, K);
container!([K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator] Set<K, Tag, C, U, A>, Tag);
branch_container! {
    [K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator] Set<K, Tag, C, U, A>,
    where [C: KeyOrder<K, Tag> + Clone, U: Clone, A: Clone], as a tree where [Tag: TreeTag], |key| key
}

impl<K: Clone, Tag: BranchTag, C: Clone, U: NodeUpdate<K, ()> + Clone, A: Allocator + Clone> Clone
    for Set<K, Tag, C, U, A>
{
    fn clone(&self) -> Self {
        Self { map: self.map.clone() }
    }
}

impl<K: Debug, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Debug for Set<K, Tag, C, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<K, Tag: BranchTag, C: Default, U: NodeUpdate<K, ()> + Default, A: Allocator + Default> Default
    for Set<K, Tag, C, U, A>
{
    fn default() -> Self {
        Self { map: Default::default() }
    }
}

/// O(n) for sorted input, and O(n log n) otherwise. Of several equal keys, the last stays.
impl<K, Tag: BranchTag, C, U, A> FromIterator<K> for Set<K, Tag, C, U, A>
where
    C: KeyOrder<K, Tag> + Default,
    U: NodeUpdate<K, ()> + Default,
    A: Allocator + Default,
{
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self { map: keys.into_iter().map(|key| (key, ())).collect() }
    }
}

impl<K, Tag: BranchTag, const N: usize> From<[K; N]> for Set<K, Tag, Tag::DefaultOrder>
where
    Tag::DefaultOrder: KeyOrder<K, Tag>,
{
    fn from(keys: [K; N]) -> Self {
        Self { map: keys.map(|key| (key, ())).into() }
    }
}

impl<K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Extend<K>
    for Set<K, Tag, C, U, A>
{
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        self.map.extend(keys.into_iter().map(|key| (key, ())));
    }
}

impl<'a, K: Copy, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> Extend<&'a K>
    for Set<K, Tag, C, U, A>
{
    fn extend<I: IntoIterator<Item = &'a K>>(&mut self, keys: I) {
        self.extend(keys.into_iter().copied());
    }
}

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> IntoIterator for Set<K, Tag, C, U, A> {
    type Item = K;
    type IntoIter = IntoIter<K, Tag, U::Metadata, A>;

    fn into_iter(self) -> Self::IntoIter {
        self.map.into_keys()
    }
}

impl<'a, K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> IntoIterator for &'a Set<K, Tag, C, U, A> {
    type Item = &'a K;
    type IntoIter = Iter<'a, K, Tag, U::Metadata>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator> SetContainer
    for Set<K, Tag, C, U, A>
{
    type Key = K;

    fn insert(&mut self, key: K) -> bool {
        self.insert(key)
    }

    fn contains(&self, key: &K) -> bool {
        self.contains(key)
    }

    fn contains_batch<'k>(&self, keys: impl IntoIterator<Item = &'k K>) -> impl Iterator<Item = bool>
    where
        K: 'k,
    {
        self.contains_batch(keys)
    }

    fn remove(&mut self, key: &K) -> bool {
        self.remove(key)
    }

    fn erase_if(&mut self, pred: impl FnMut(&K) -> bool) -> usize {
        self.erase_if(pred)
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = &K> {
        self.iter()
    }
}
