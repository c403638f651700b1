//! Changes of many keys: splits, joins and filters.

use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::RangeBounds;

use pbds_core::JoinError;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::{Set, key_of};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::Sifter;

/// The new set of a split gets clones of the policies. Where the allocator is not zero-sized, the keys
/// move to nodes of the clone, which adds O(m) for the m that leave.
impl<K, Tag: BranchTag, C: Clone, U: NodeUpdate<K, ()> + Clone, A: Allocator + Clone> Set<K, Tag, C, U, A> {
    /// Takes out the keys that are at least `key`. O(log n).
    pub fn split_off<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Self { map: self.map.split_off(key) }
    }

    /// Takes out the keys that are greater than `key`. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert!(set.split_after(&20).into_iter().eq([30]));
    /// ```
    #[doc(alias = "split")]
    pub fn split_after<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Self { map: self.map.split_after(key) }
    }

    /// Takes out the keys from position `order` on; none if that is past the end. O(log n).
    ///
    /// ```
    /// let mut podium = pbds_branch::TreeSet::from([958, 969, 971, 974, 980]);
    /// let rest = podium.split_at(3);
    /// assert_eq!((podium.last(), rest.first()), (Some(&971), Some(&974)));
    /// ```
    pub fn split_at(&mut self, order: usize) -> Self {
        Self { map: self.map.split_at(order) }
    }

    /// Cuts out the keys in `range`, and returns them. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert!(set.remove_range(15..30).into_iter().eq([20]));
    /// assert!(set.iter().eq(&[10, 30]));
    /// ```
    pub fn remove_range<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag> + KeyOrder<K, Tag>,
    {
        Self { map: self.map.remove_range::<Q, R>(range) }
    }

    /// Cuts out the keys at the positions in `range`, which is clamped, and returns them. O(log n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert!(set.remove_range_by_order(..2).into_iter().eq([10, 20]));
    /// ```
    pub fn remove_range_by_order(&mut self, range: impl RangeBounds<usize>) -> Self
    where
        C: KeyOrder<K, Tag>,
    {
        Self { map: self.map.remove_range_by_order(range) }
    }
}

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// Moves in all of `other`, whose keys lie wholly above or wholly below these. O(log n), or O(m) for
    /// the m keys of `other` where the allocator is not zero-sized.
    ///
    /// The two sets must order and fold alike, as the halves of a split do: the metadata comes along.
    ///
    /// ```
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert!(set.join(&mut [1, 2].into()).is_ok() && set.join(&mut [15].into()).is_err());
    /// assert_eq!(set.len(), 5);
    /// ```
    ///
    /// # Errors
    /// If the key ranges overlap. Neither set changes.
    pub fn join(&mut self, other: &mut Self) -> Result<(), JoinError>
    where
        C: KeyOrder<K, Tag>,
    {
        self.map.join(&mut other.map)
    }

    /// Moves in all of `other`. Where a key is in both, this set's stays.
    ///
    /// It is a [`join`](Self::join) where the key ranges do not overlap. Otherwise it inserts the m keys of
    /// `other`, in O(m log n); once m is a good part of n, a tree merges the two in O(n + m) instead.
    pub fn append(&mut self, other: &mut Self)
    where
        C: KeyOrder<K, Tag>,
    {
        self.map.append(&mut other.map);
    }

    /// Asks `keep` once about each key, in order, and then drops those that it refused. O(n).
    pub fn retain<F: FnMut(&K) -> bool>(&mut self, mut keep: F) {
        self.erase_if(|key| !keep(key));
    }

    /// Asks `pred` once about each key, in order, then drops those that it accepted, and returns how many
    /// they were. If it panics, every key stays. O(n).
    ///
    /// ```
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert_eq!((set.erase_if(|key| key % 20 == 10), set.len()), (2, 1));
    /// ```
    pub fn erase_if<F: FnMut(&K) -> bool>(&mut self, mut pred: F) -> usize {
        self.map.erase_if(|key, ()| pred(key))
    }

    /// Visits the keys in `range`, in order, and takes out and yields those that `pred` accepts. Keys that
    /// the iterator does not reach stay.
    ///
    /// O(1) for each key that it visits, and O(log n) for each that it takes out.
    pub fn extract_if<F, R>(&mut self, range: R, pred: F) -> ExtractIf<'_, K, R, F, Tag, U, A>
    where
        C: KeyOrder<K, Tag>,
        R: RangeBounds<K>,
        F: FnMut(&K) -> bool,
    {
        let (from, to) = self.map.store.ranks(&self.map.order, &range);
        ExtractIf::new(self.map.store.sifter(from, to), pred)
    }
}

/// The iterator of [`Set::extract_if`].
///
/// ```
/// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
/// assert!(set.extract_if(15.., |key| key % 20 == 10).eq([30]));
/// ```
#[must_use = "it takes out only what it yields; use `erase_if` to drop the keys"]
pub struct ExtractIf<
    'a,
    K,
    R,
    F,
    Tag: BranchTag = BTreeTag,
    U: NodeUpdate<K, ()> = NoUpdate,
    A: Allocator = Global,
> {
    sifter: Sifter<'a, K, (), Tag, U, A>,
    pred: F,
    range: PhantomData<fn() -> R>,
}

impl<'a, K, R, F, Tag: BranchTag, U: NodeUpdate<K, ()>, A: Allocator> ExtractIf<'a, K, R, F, Tag, U, A> {
    pub(crate) fn new(sifter: Sifter<'a, K, (), Tag, U, A>, pred: F) -> Self {
        Self { sifter, pred, range: PhantomData }
    }
}

impl<K, R, F: FnMut(&K) -> bool, Tag: BranchTag, U: NodeUpdate<K, ()>, A: Allocator> Iterator
    for ExtractIf<'_, K, R, F, Tag, U, A>
{
    type Item = K;

    #[inline]
    fn next(&mut self) -> Option<K> {
        self.sifter.next_by_key(&mut self.pred).map(key_of)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.sifter.unvisited()))
    }
}

impl<K, R, F: FnMut(&K) -> bool, Tag: BranchTag, U: NodeUpdate<K, ()>, A: Allocator> FusedIterator
    for ExtractIf<'_, K, R, F, Tag, U, A>
{
}

impl<K, R, F, Tag: BranchTag, U: NodeUpdate<K, ()>, A: Allocator> Debug
    for ExtractIf<'_, K, R, F, Tag, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").field("unvisited", &self.sifter.unvisited()).finish_non_exhaustive()
    }
}
