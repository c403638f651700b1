//! One place in a store that is borrowed for a change.

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::borrow::Borrow;

use pbds_core::allocator::Allocator;
use pbds_core::internal::can_adopt_nodes;

use super::{Inert, Store};
use crate::engine::select::{BranchTag, EngineOf, GapOf, KeyOrder, PosOf};
use crate::engine::{self, Engine, is_tracked};
use crate::policy::update::{NoUpdate, NodeUpdate};

/// An entry.
pub struct Occupied<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> {
    pub(super) store: &'a mut Store<K, V, Tag, U, A>,
    pub(super) pos: Inert<PosOf<Tag, K, V, U::Metadata>>,
}

/// The gap where an absent key belongs.
pub struct Vacant<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> {
    pub(super) store: &'a mut Store<K, V, Tag, U, A>,
    pub(super) gap: Inert<GapOf<Tag, K, V, U::Metadata>>,
}

/// An entry for which there was no memory, and the layout that the allocator refused.
type Refused<K, V> = ((K, V), Layout);

type Spot<'a, K, V, Tag, U, A> = Result<Occupied<'a, K, V, Tag, U, A>, Vacant<'a, K, V, Tag, U, A>>;

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    #[inline(always)]
    pub fn spot(&mut self, order: &impl KeyOrder<K, Tag>, key: &K) -> Spot<'_, K, V, Tag, U, A> {
        match order.search_to_insert(&mut self.engine.0, key).place {
            Ok(pos) => Ok(Occupied { store: self, pos: Inert(pos) }),
            Err(gap) => Err(Vacant { store: self, gap: Inert(gap) }),
        }
    }

    #[inline(always)]
    pub fn occupied<Q: ?Sized>(
        &mut self,
        order: &impl KeyOrder<Q, Tag>,
        key: &Q,
    ) -> Option<Occupied<'_, K, V, Tag, U, A>>
    where
        K: Borrow<Q>,
    {
        let pos = Inert(order.look_up(self.engine(), key)?);
        Some(Occupied { store: self, pos })
    }

    #[inline]
    pub fn occupied_at(&mut self, rank: usize) -> Option<Occupied<'_, K, V, Tag, U, A>> {
        // SAFETY: the rank is in range.
        let pos = Inert((rank < self.len()).then(|| unsafe { self.engine().select(rank) })?);
        Some(Occupied { store: self, pos })
    }

    /// Lends the entry at `pos` for a change, and leaves the metadata above it stale.
    ///
    /// # Safety
    /// `pos` is valid.
    #[inline(always)]
    pub(super) unsafe fn open(&mut self, pos: PosOf<Tag, K, V, U::Metadata>) -> (&mut K, &mut V) {
        // SAFETY: `pos` is valid, and the store stays borrowed mutably.
        unsafe {
            if is_tracked::<U::Metadata>() {
                self.engine.0.invalidate(pos);
            }
            let (mut key, mut value) = self.engine().entry(pos);
            (key.as_mut(), value.as_mut())
        }
    }
}

impl<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Occupied<'a, K, V, Tag, U, A> {
    /// # Safety
    /// `pos` is valid.
    pub(super) unsafe fn new(
        store: &'a mut Store<K, V, Tag, U, A>,
        pos: PosOf<Tag, K, V, U::Metadata>,
    ) -> Self {
        Self { store, pos: Inert(pos) }
    }

    #[inline]
    pub fn get(&self) -> (&K, &V) {
        // SAFETY: the store has not changed since the position was found.
        unsafe { engine::borrow(self.store.engine(), self.pos.0) }
    }

    /// Changes the entry, and repairs the metadata.
    #[inline]
    pub fn change<R>(&mut self, change: impl FnOnce(&mut K, &mut V) -> R) -> R {
        self.store.then_repair(|store| {
            // SAFETY: as in `get`; a repair keeps the position valid.
            let (key, value) = unsafe { store.open(self.pos.0) };
            change(key, value)
        })
    }

    #[inline(always)]
    pub fn remove(self) -> (K, V) {
        // SAFETY: as in `get`, and the allocator is the engine's.
        let entry = unsafe { self.store.engine.0.remove(self.pos.0, &self.store.alloc) };
        self.store.repair();
        entry
    }
}

impl<'a, K, V, Tag: BranchTag, A: Allocator> Occupied<'a, K, V, Tag, NoUpdate, A> {
    #[inline]
    pub fn get_mut(&mut self) -> &mut V {
        // SAFETY: the store has not changed since the position was found.
        unsafe { self.store.open(self.pos.0).1 }
    }

    #[inline]
    pub fn into_mut(self) -> &'a mut V {
        self.into_entry().1
    }

    #[inline]
    pub fn into_entry(self) -> (&'a K, &'a mut V) {
        // SAFETY: as in `get_mut`.
        let (key, value) = unsafe { self.store.open(self.pos.0) };
        (key, value)
    }
}

impl<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Vacant<'a, K, V, Tag, U, A> {
    #[inline(always)]
    pub fn insert(self, order: &impl KeyOrder<K, Tag>, key: K, value: V) -> Occupied<'a, K, V, Tag, U, A> {
        // The trie asks its policy while it makes room, so a panic can leave metadata to repair.
        let Self { store, gap } = self;
        let pos = store.then_repair(|store| Vacant { store, gap }.insert_stale(order, key, value).pos);
        Occupied { store, pos }
    }

    /// The same gap, where inserting `key` calls the order policy no more. Leaves the repair to the caller.
    #[inline]
    pub(super) fn prepared(self, order: &impl KeyOrder<K, Tag>, key: &K) -> Self {
        let store = self.store;
        // SAFETY: the store has not changed since the gap was found, and the allocator is the engine's.
        let gap = unsafe { order.prepare(&mut store.engine.0, self.gap.0, key, &store.alloc) };
        Self { store, gap: Inert(gap) }
    }

    /// Fills the gap with the entry at `pos` of `source` if it can keep its address, and says whether it did.
    /// Leaves the repair to the caller.
    ///
    /// # Safety
    /// `pos` is valid in `source`, whose allocator is an `A`. After `true`, the gap is not used again.
    #[inline]
    pub(super) unsafe fn relink(
        &mut self,
        source: &mut EngineOf<Tag, K, V, U::Metadata>,
        pos: PosOf<Tag, K, V, U::Metadata>,
    ) -> bool {
        // SAFETY: the store has not changed since the gap was found, and a zero-sized allocator is shared.
        can_adopt_nodes::<A>() && unsafe { self.store.engine.0.relink(self.gap.0, source, pos) }
    }

    /// Leaves the repair to the caller.
    #[inline(always)]
    pub(super) fn insert_stale(
        self,
        order: &impl KeyOrder<K, Tag>,
        key: K,
        value: V,
    ) -> Occupied<'a, K, V, Tag, U, A> {
        match self.try_insert_stale(order, key, value) {
            Ok(entry) => entry,
            Err((_, layout)) => handle_alloc_error(layout),
        }
    }

    /// Hands the entry back, with the layout that was asked for, if the allocator refuses. Leaves the repair to
    /// the caller.
    #[inline(always)]
    pub(super) fn try_insert_stale(
        self,
        order: &impl KeyOrder<K, Tag>,
        key: K,
        value: V,
    ) -> Result<Occupied<'a, K, V, Tag, U, A>, Refused<K, V>> {
        let store = self.store;
        store.assert_room(1);
        // SAFETY: the store has not changed since the gap was found, the allocator is the engine's, and the
        // entry that opens is written at once.
        unsafe {
            let pos = match order.open(&mut store.engine.0, self.gap.0, &key, &store.alloc) {
                Ok(pos) => pos,
                Err(layout) => return Err(((key, value), layout)),
            };
            let slot = store.engine.0.entry(pos);
            slot.0.write(key);
            slot.1.write(value);
            Ok(Occupied { store, pos: Inert(pos) })
        }
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    /// Inserts `entries` at one comparison each, for as long as each comes after all that are here, and
    /// returns the first that does not. Leaves the repair to the caller.
    pub(super) fn push_ascending(
        &mut self,
        order: &impl KeyOrder<K, Tag>,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Option<(K, V)> {
        let mut last = self.occupied_at(self.len().wrapping_sub(1)).map(|entry| entry.pos);
        for (key, value) in entries {
            // SAFETY: the position was found since the last change.
            let greatest = last.map(|pos| unsafe { engine::borrow(self.engine(), pos.0).0 });
            if greatest.is_some_and(|greatest| order.order(greatest, &key).is_ge()) {
                return Some((key, value));
            }
            let Err(gap) = order.search_end(&mut self.engine.0, &key).place else {
                return Some((key, value));
            };
            last = Some(Vacant { store: self, gap: Inert(gap) }.insert_stale(order, key, value).pos);
        }
        None
    }

    /// Inserts the entry, or gives its value to the key that is there. Leaves the repair to the caller.
    #[inline]
    pub(super) fn put_stale(
        spot: Spot<'_, K, V, Tag, U, A>,
        order: &impl KeyOrder<K, Tag>,
        (key, value): (K, V),
    ) {
        match spot {
            // SAFETY: the store has not changed since the position was found.
            Ok(entry) => drop(core::mem::replace(unsafe { entry.store.open(entry.pos.0).1 }, value)),
            Err(gap) => _ = gap.insert_stale(order, key, value),
        }
    }
}
