//! Changes of many entries: splits, joins and filters.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::RangeBounds;

use pbds_core::JoinError;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::join_error;
use pbds_core::tags::BTreeTag;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::positions;
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::CaretMut;

/// The new map of a split gets clones of the policies. Where the allocator is not zero-sized, the entries
/// move to nodes of the clone, which adds O(m) for the m that leave.
impl<K, V, Tag: BranchTag, C: Clone, U: NodeUpdate<K, V> + Clone, A: Allocator + Clone>
    Map<K, V, Tag, C, U, A>
{
    /// Takes out the entries whose keys are at least `key`. O(log n).
    ///
    /// ```
    /// let mut low = pbds_branch::TreeMap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
    /// let high = low.split_off(&2);
    /// assert!(low.keys().eq(&[1]) && high.keys().eq(&[2, 3]));
    /// ```
    pub fn split_off<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        self.split_at(self.order_of_key(key))
    }

    /// Takes out the entries whose keys are greater than `key`. O(log n).
    #[doc(alias = "split")]
    pub fn split_after<Q: ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        let (rank, present) = self.store.rank(&self.order, key);
        self.split_at(rank + usize::from(present))
    }

    /// Takes out the entries from position `order` on; none if that is past the end. O(log n).
    pub fn split_at(&mut self, order: usize) -> Self {
        Self { order: self.order.clone(), store: self.store.split(order).into() }
    }

    /// Cuts out the entries in `range`, and returns them. O(log n).
    ///
    /// ```
    /// let mut map: pbds_branch::TreeMap<u32, ()> = (0..10).map(|key| (key, ())).collect();
    /// assert_eq!(map.remove_range(2..8).len(), 6);
    /// assert!(map.keys().eq(&[0, 1, 8, 9]));
    /// ```
    pub fn remove_range<Q: ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> Self
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag> + KeyOrder<K, Tag>,
    {
        let (from, to) = self.store.ranks::<Q>(&self.order, &range);
        self.remove_range_by_order(from..to)
    }

    /// Cuts out the entries at the positions in `range`, which is clamped, and returns them. O(log n).
    pub fn remove_range_by_order(&mut self, range: impl RangeBounds<usize>) -> Self
    where
        C: KeyOrder<K, Tag>,
    {
        let (from, to) = positions(&range);
        Self { order: self.order.clone(), store: self.store.cut_out(&self.order, from, to).into() }
    }
}

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// Moves in all of `other`, whose keys lie wholly above or wholly below these. O(log n), or O(m) for
    /// the m entries of `other` where the allocator is not zero-sized.
    ///
    /// The two maps must order and fold alike, as the halves of a split do: the metadata comes along.
    ///
    /// ```
    /// use pbds_branch::TreeMap;
    ///
    /// let mut map = TreeMap::from([(5, 'e'), (9, 'i')]);
    /// assert!(map.join(&mut TreeMap::from([(1, 'a')])).is_ok());
    /// assert!(map.join(&mut TreeMap::from([(7, 'g')])).is_err());
    /// ```
    ///
    /// # Errors
    /// If the key ranges overlap. Neither map changes.
    pub fn join(&mut self, other: &mut Self) -> Result<(), JoinError>
    where
        C: KeyOrder<K, Tag>,
    {
        self.join_where(other, Ordering::is_lt)
    }

    /// `precedes` says which orders of the two keys at the seam allow the join.
    pub(crate) fn join_where(
        &mut self,
        other: &mut Self,
        precedes: fn(Ordering) -> bool,
    ) -> Result<(), JoinError>
    where
        C: KeyOrder<K, Tag>,
    {
        let after = self
            .store
            .side_of(&other.store, &self.order, precedes)
            .ok_or(join_error(self.len(), other.len()))?;
        self.store.concat(&self.order, &mut other.store, after);
        Ok(())
    }

    /// Moves in all of `other`. Where a key is in both, this map's key stays, with the other's value.
    ///
    /// It is a [`join`](Self::join) where the key ranges do not overlap. Otherwise it costs O(m log n) for
    /// the m entries of `other`. The ordered vector takes O(n + m), and so does the B-tree once m exceeds
    /// both 16 and n / 8: it then builds a new tree, and frees the two old ones afterwards.
    pub fn append(&mut self, other: &mut Self)
    where
        C: KeyOrder<K, Tag>,
    {
        self.store.append(&self.order, &mut other.store);
    }

    /// Asks `keep` once about each entry, in order, and then drops those that it refused. It may change
    /// the values, and the metadata follows. If it panics, every entry stays. O(n).
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, keep: F) {
        self.store.retain(keep);
    }

    /// Asks `pred` once about each entry, in order, then drops those that it accepted, and returns how
    /// many they were. If it panics, every entry stays. O(n).
    ///
    /// ```
    /// let mut stock = pbds_branch::TreeMap::from([("fig", 0), ("nut", 4), ("pea", 0)]);
    /// assert_eq!(stock.erase_if(|_, count| *count == 0), 2);
    /// ```
    pub fn erase_if<F: FnMut(&K, &V) -> bool>(&mut self, pred: F) -> usize {
        self.store.erase_if(pred)
    }

    /// Visits the entries in `range`, in order, and takes out and yields those that `pred` accepts. It
    /// may change the values. Entries that the iterator does not reach stay.
    ///
    /// O(log n) for each entry that it takes out, and with a node update for each that it visits.
    pub fn extract_if<F, R>(&mut self, range: R, pred: F) -> ExtractIf<'_, K, V, R, F, Tag, U, A>
    where
        C: KeyOrder<K, Tag>,
        R: RangeBounds<K>,
        F: FnMut(&K, &mut V) -> bool,
    {
        ExtractIf { extractor: self.extractor(&range), pred, range: PhantomData }
    }

    pub(crate) fn extractor(&mut self, range: &impl RangeBounds<K>) -> Extractor<'_, K, V, Tag, U, A>
    where
        C: KeyOrder<K, Tag>,
    {
        let end = self.store.caret::<false, K>(&self.order, range.end_bound()).rank();
        let caret = self.store.caret_mut::<true, K>(&self.order, range.start_bound());
        Extractor { unvisited: end.saturating_sub(caret.shared().rank()), caret }
    }
}

/// The state of an `extract_if`, less its predicate.
pub(crate) struct Extractor<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> {
    caret: CaretMut<'a, K, V, Tag, U, A>,
    pub(crate) unvisited: usize,
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Extractor<'_, K, V, Tag, U, A> {
    pub(crate) fn next(&mut self, mut pred: impl FnMut(&K, &mut V) -> bool) -> Option<(K, V)> {
        while self.unvisited > 0 {
            let accepted = self.caret.change_next(&mut pred)?;
            self.unvisited -= 1;
            if accepted {
                return self.caret.remove::<true>();
            }
            self.caret.reach::<true, true>();
        }
        None
    }
}

/// The iterator of [`Map::extract_if`].
#[must_use = "it takes out only what it yields; use `erase_if` to drop the entries"]
pub struct ExtractIf<
    'a,
    K,
    V,
    R,
    F,
    Tag: BranchTag = BTreeTag,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
> {
    extractor: Extractor<'a, K, V, Tag, U, A>,
    pred: F,
    /// The range is resolved at the start. It is a parameter so that the type is named as std's is.
    range: PhantomData<fn() -> R>,
}

impl<K, V, R, F, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Iterator
    for ExtractIf<'_, K, V, R, F, Tag, U, A>
where
    F: FnMut(&K, &mut V) -> bool,
{
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        self.extractor.next(&mut self.pred)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.extractor.unvisited))
    }
}

impl<K, V, R, F, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> FusedIterator
    for ExtractIf<'_, K, V, R, F, Tag, U, A>
where
    F: FnMut(&K, &mut V) -> bool,
{
}

impl<K, V, R, F, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Debug
    for ExtractIf<'_, K, V, R, F, Tag, U, A>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").field("unvisited", &self.extractor.unvisited).finish_non_exhaustive()
    }
}
