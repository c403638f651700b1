//! One place in a store that is borrowed for a change.

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::borrow::Borrow;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::can_adopt_nodes;

use super::{Inert, Store};
use crate::engine::select::{BranchTag, GapOf, KeyOrder, PosOf};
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

type Filled<'a, K, V, Tag, U, A> = Result<Occupied<'a, K, V, Tag, U, A>, Refused<K, V>>;

type Spot<'a, K, V, Tag, U, A> = Result<Occupied<'a, K, V, Tag, U, A>, Vacant<'a, K, V, Tag, U, A>>;

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    #[inline(always)]
    pub fn spot(&mut self, order: &impl KeyOrder<K, Tag>, key: &K) -> Spot<'_, K, V, Tag, U, A> {
        match order.search_to_insert(&mut self.engine.0, key).place {
            Ok(pos) => Ok(Occupied { store: self, pos: Inert(pos) }),
            Err(gap) => Err(Vacant { store: self, gap: Inert(gap) }),
        }
    }

    /// [`spot`](Self::spot) for a borrowed form of the key.
    #[inline(always)]
    pub fn spot_of<Q: ?Sized>(&mut self, order: &impl KeyOrder<Q, Tag>, key: &Q) -> Spot<'_, K, V, Tag, U, A>
    where
        K: Borrow<Q>,
    {
        match order.search::<false, K, V, _>(self.engine(), key).place {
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

    #[inline(always)]
    pub fn remove<Q: ?Sized>(&mut self, order: &impl KeyOrder<Q, Tag>, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
    {
        let pos = Inert(order.look_up_to_remove(self.engine(), key)?);
        Some(Occupied { store: self, pos }.remove())
    }

    #[inline(always)]
    pub fn occupied_at(&mut self, rank: usize) -> Option<Occupied<'_, K, V, Tag, U, A>> {
        // SAFETY: the rank is in range.
        let pos = Inert((rank < self.len()).then(|| unsafe { self.engine().select(rank) })?);
        Some(Occupied { store: self, pos })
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

    /// The same entry, for a shorter time.
    #[inline(always)]
    fn reborrow(&mut self) -> Occupied<'_, K, V, Tag, U, A> {
        Occupied { store: self.store, pos: self.pos }
    }

    /// Points at the entry, and leaves the metadata above it stale.
    #[inline(always)]
    fn open(self) -> (NonNull<K>, NonNull<V>) {
        // SAFETY: the store has not changed since the position was found.
        unsafe {
            if is_tracked::<U::Metadata>() {
                self.store.engine.0.invalidate(self.pos.0);
            }
            self.store.engine().entry(self.pos.0)
        }
    }

    /// Lends the value for a change. Leaves the repair to the caller.
    #[inline(always)]
    pub(super) fn into_stale(self) -> (&'a K, &'a mut V) {
        let (key, mut value) = self.open();
        // SAFETY: the entry is in the store, which is borrowed mutably for `'a`.
        unsafe { (key.as_ref(), value.as_mut()) }
    }

    /// Changes the value, and repairs the metadata. A repair keeps the position valid.
    #[inline]
    pub fn change<R>(&mut self, change: impl FnOnce(&K, &mut V) -> R) -> R {
        self.store.then_repair(|store| {
            let (key, value) = Occupied { store, pos: self.pos }.into_stale();
            change(key, value)
        })
    }

    /// Puts `key` in the place of the equal one, and repairs the metadata.
    pub fn replace_key(&mut self, key: K) -> K {
        // SAFETY: the entry is in the store, which is borrowed mutably.
        let old = unsafe { self.reborrow().open().0.replace(key) };
        self.store.repair();
        old
    }

    /// Leaves the repair to the caller.
    #[inline(always)]
    pub(super) fn remove_stale(self) -> (K, V) {
        // SAFETY: the store has not changed since the position was found, and the allocator is the engine's.
        unsafe { self.store.engine.0.remove(self.pos.0, &self.store.alloc) }
    }

    #[inline(always)]
    pub fn remove(mut self) -> (K, V) {
        let entry = self.reborrow().remove_stale();
        self.store.repair();
        entry
    }
}

impl<'a, K, V, Tag: BranchTag, A: Allocator> Occupied<'a, K, V, Tag, NoUpdate, A> {
    #[inline]
    pub fn get_mut(&mut self) -> &mut V {
        self.reborrow().into_mut()
    }

    #[inline]
    pub fn into_mut(self) -> &'a mut V {
        self.into_entry().1
    }

    #[inline]
    pub fn into_entry(self) -> (&'a K, &'a mut V) {
        self.into_stale()
    }
}

impl<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Vacant<'a, K, V, Tag, U, A> {
    #[inline(always)]
    pub fn insert(self, order: &impl KeyOrder<K, Tag>, key: K, value: V) -> Occupied<'a, K, V, Tag, U, A> {
        if const { !is_tracked::<U::Metadata>() } {
            return self.insert_stale(order, key, value);
        }
        // The trie asks its policy while it makes room, so a panic can leave metadata to repair.
        let Self { store, gap } = self;
        let pos = store.then_repair(|store| Vacant { store, gap }.insert_stale(order, key, value).pos);
        Occupied { store, pos }
    }

    /// [`insert`](Self::insert), which hands the entry back if the allocator refuses.
    #[inline]
    pub fn checked_insert(self, order: &impl KeyOrder<K, Tag>, key: K, value: V) -> Result<(), (K, V)> {
        let Self { store, gap } = self;
        store.then_repair(|store| {
            Vacant { store, gap }.try_insert_stale(order, key, value).map(drop).map_err(|(entry, _)| entry)
        })
    }

    /// Moves `entry` out of its store and into the gap, at its present address if it can. It stays where it
    /// is until the order policy has had its last call. Leaves both repairs to the caller.
    #[inline]
    pub(super) fn adopt(self, order: &impl KeyOrder<K, Tag>, entry: Occupied<'_, K, V, Tag, U, A>) {
        let store = self.store;
        store.assert_room(1);
        // SAFETY: the store has not changed since the gap was found, and the allocator is the engine's.
        let gap = unsafe { order.prepare(&mut store.engine.0, self.gap.0, entry.get().0, &store.alloc) };
        let (engine, source) = (&mut store.engine.0, &mut entry.store.engine.0);
        // SAFETY: the gap and the position are valid, and a zero-sized allocator is that of both engines.
        if can_adopt_nodes::<A>() && unsafe { engine.relink(gap, source, entry.pos.0) } {
            return;
        }
        let (key, value) = entry.remove_stale();
        Vacant { store, gap: Inert(gap) }.insert_stale(order, key, value);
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

    /// Hands the entry back, with the layout that was asked for, if the allocator refuses. Leaves the repair
    /// to the caller.
    #[inline(always)]
    pub(super) fn try_insert_stale(
        self,
        order: &impl KeyOrder<K, Tag>,
        key: K,
        value: V,
    ) -> Filled<'a, K, V, Tag, U, A> {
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
            Ok(entry) => drop(core::mem::replace(entry.into_stale().1, value)),
            Err(gap) => _ = gap.insert_stale(order, key, value),
        }
    }
}
