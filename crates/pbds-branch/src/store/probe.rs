//! Searching a tree with a closure in the place of a key.

use core::cmp::Ordering;

use pbds_core::allocator::Allocator;

use super::{Occupied, Store};
use crate::engine::select::{FoundOf, PosOf, TreeTag};
use crate::engine::{self, Engine, TreeEngine};
use crate::policy::update::NodeUpdate;

impl<K, V, Tag: TreeTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    /// The gap after the keys that `is_before` accepts.
    #[inline(always)]
    fn boundary(&self, mut is_before: impl FnMut(&K) -> bool) -> FoundOf<Tag, K, V, U::Metadata> {
        self.engine().search::<true>(|key| if is_before(key) { Ordering::Less } else { Ordering::Greater })
    }

    /// How many keys `is_before` accepts, if they all come first.
    #[inline]
    pub fn count_leading(&self, is_before: impl FnMut(&K) -> bool) -> usize {
        self.boundary(is_before).rank
    }

    #[inline(always)]
    fn first_match(&self, mut probe: impl FnMut(&K) -> Ordering) -> Option<PosOf<Tag, K, V, U::Metadata>> {
        let (found, engine) = (self.boundary(|key| probe(key).is_lt()), self.engine());
        // SAFETY: the gap has just been found, and the rank is checked against the length.
        let pos = unsafe {
            let beside = found.place.map_or_else(|gap| engine.beside::<true>(gap), Some);
            beside.or_else(|| (found.rank < engine.len()).then(|| engine.select(found.rank)))?
        };
        // SAFETY: the position is new, and the store is borrowed while the probe runs.
        probe(unsafe { engine::borrow(engine, pos) }.0).is_eq().then_some(pos)
    }

    /// The first entry whose key `probe` calls equal.
    #[inline]
    pub fn get_by(&self, probe: impl FnMut(&K) -> Ordering) -> Option<(&K, &V)> {
        // SAFETY: the position is new, and the store stays borrowed.
        self.first_match(probe).map(|pos| unsafe { engine::borrow(self.engine(), pos) })
    }

    #[inline]
    pub fn occupied_by(
        &mut self,
        probe: impl FnMut(&K) -> Ordering,
    ) -> Option<Occupied<'_, K, V, Tag, U, A>> {
        // SAFETY: the position is new.
        self.first_match(probe).map(|pos| unsafe { Occupied::new(self, pos) })
    }
}
