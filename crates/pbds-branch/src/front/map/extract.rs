//! Taking chosen entries out, one at a time.
//!
//! As in std, the iterator has no `Drop`, so the map is free again after its last use. Each step therefore
//! leaves the map whole.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::RangeBounds;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::Sifter;

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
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
        let (from, to) = self.store.ranks(&self.order, &range);
        ExtractIf::new(self.store.sifter(from, to), pred)
    }
}

/// The iterator of [`Map::extract_if`].
///
/// ```
/// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
/// assert!(map.extract_if(15.., |_, letter| *letter != 'b').eq([(30, 'c')]));
/// ```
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
    sifter: Sifter<'a, K, V, Tag, U, A>,
    pred: F,
    /// The range is resolved at the start. It is a parameter so that the type is named as std's is.
    range: PhantomData<fn() -> R>,
}

impl<'a, K, V, R, F, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> ExtractIf<'a, K, V, R, F, Tag, U, A> {
    pub(crate) fn new(sifter: Sifter<'a, K, V, Tag, U, A>, pred: F) -> Self {
        Self { sifter, pred, range: PhantomData }
    }
}

impl<K, V, R, F, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Iterator
    for ExtractIf<'_, K, V, R, F, Tag, U, A>
where
    F: FnMut(&K, &mut V) -> bool,
{
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        self.sifter.next_by_entry(&mut self.pred)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.sifter.unvisited()))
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
        f.debug_struct("ExtractIf").field("unvisited", &self.sifter.unvisited()).finish_non_exhaustive()
    }
}
