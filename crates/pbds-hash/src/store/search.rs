//! Finding a key in the table, or a slot for it.
#![allow(unsafe_code)]

use core::borrow::Borrow;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::{self, Find, Insert, Pair, PairMut, Search, Store};
use pbds_core::internal::{out_of_memory, try_allocate};
use pbds_core::{EqFn, InsertError};

use super::batch::Batch;
use super::hashing::locator;
use super::sizing::{NO_SLOT, Reslot};
use super::table::{Place, Table};
use super::tag::TableTag;
use crate::engine::Engine;
use crate::engine::context::{Guard, Home};
use crate::policy::bundle::PoliciesFor;
use crate::policy::hash_fn::HashFn;
use crate::policy::probe::Sequence;

/// # Safety
/// `entry` is a `(K, V)` whose key is unchanged for `'a`.
#[inline(always)]
unsafe fn key_of<'a, K, V: 'a>(entry: NonNull<u8>) -> &'a K {
    // SAFETY: the entry is live, and no reference to its value is made.
    unsafe { &(*(entry.as_ptr() as *const (K, V))).0 }
}

impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Table<K, V, Tag, H, E, C, A> {
    /// The home of `key`, whose hash is `hash`. It is in range if the table has slots.
    #[inline]
    pub(super) fn home<Q: ?Sized>(&self, key: &Q, hash: u64) -> Home
    where
        H: HashFn<Q>,
    {
        let (ranged, slots) = (self.hash_fn.is_ranged(), self.slots());
        let digest = if ranged { self.hash_fn.ranged_slot(key, slots) as u64 } else { hash };
        locator(&self.policies, ranged, self.hash_fn.is_trusted()).home(digest, slots)
    }

    /// The entry of `key`, on the path from `home`, or else whether the search ended at its first stop.
    ///
    /// # Safety
    /// `home` is in range.
    #[inline]
    pub(super) unsafe fn find_from<Q: ?Sized>(
        &self,
        home: Home,
        fetch: bool,
        key: &Q,
    ) -> Result<Place<Tag>, bool>
    where
        K: Borrow<Q>,
        E: EqFn<Q>,
    {
        let probe = self.policies.parts().probe.by_slot();
        // SAFETY: the home is in range, and the engine shows only live entries.
        unsafe {
            self.raw.engine.find(Self::KIND, probe, home, fetch, |entry| {
                self.eq_fn.equal(key, key_of::<K, V>(entry).borrow())
            })
        }
    }

    #[inline]
    fn find_by<Q: ?Sized>(&self, query: &Q, mut is_it: impl FnMut(&K) -> bool) -> Option<Place<Tag>>
    where
        H: HashFn<Q>,
    {
        if self.slots() == 0 {
            return None;
        }
        let (home, probe) =
            (self.home(query, self.hash_fn.hash(query)), self.policies.parts().probe.by_slot());
        // SAFETY: the table has slots, so the home is in range, and the engine shows only live entries.
        unsafe {
            self.raw.engine.find(Self::KIND, probe, home, true, |entry| is_it(key_of::<K, V>(entry))).ok()
        }
    }

    #[inline]
    pub fn get_by<Q: ?Sized>(&self, query: &Q, is_it: impl FnMut(&K) -> bool) -> Option<Pair<'_, K, V>>
    where
        H: HashFn<Q>,
    {
        // SAFETY: the place was just found.
        unsafe { keyed::found(self, self.find_by(query, is_it)) }
    }

    #[inline]
    pub fn get_mut_by<Q: ?Sized>(
        &mut self,
        query: &Q,
        is_it: impl FnMut(&K) -> bool,
    ) -> Option<PairMut<'_, K, V>>
    where
        H: HashFn<Q>,
    {
        // SAFETY: the place was just found.
        unsafe { keyed::found_mut(self, self.find_by(query, is_it)) }
    }

    #[inline]
    pub fn remove_by<Q: ?Sized>(&mut self, query: &Q, is_it: impl FnMut(&K) -> bool) -> Option<(K, V)>
    where
        H: HashFn<Q> + HashFn<K>,
    {
        // SAFETY: the place was just found.
        unsafe { keyed::remove_found(self, self.find_by(query, is_it)) }
    }

    /// The entry of `key`, or else a vacancy where that needs neither growth nor a detour.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search_quickly<Q: ?Sized>(&self, key: &Q, hash: u64) -> Option<Result<Place<Tag>, Home>>
    where
        K: Borrow<Q>,
        H: HashFn<Q>,
        E: EqFn<Q>,
    {
        if self.slots() == 0 {
            return None;
        }
        let (engine, home) = (&self.raw.engine, self.home(key, hash));
        engine.prefetch_for_insertion(Self::KIND, home);
        // SAFETY: the table has slots, so the home is in range.
        unsafe {
            match self.find_from(home, false, key) {
                Ok(place) => return Some(Ok(place)),
                Err(true) if !self.limits.may_grow(engine.len()) => {}
                Err(_) => return None,
            }
            let slot = engine.quick_vacancy(Self::KIND, self.policies.parts().probe.by_slot(), home)?;
            Some(Err(Home { slot, ..home }))
        }
    }

    /// The slot and the mixed hash of a vacancy, as two words, which come back in registers.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, hash: u64, reslot: Reslot<'_>) -> (usize, u64)
    where
        H: HashFn<K>,
    {
        match self.sizer().make_room(hash, reslot) {
            Ok(vacancy) => (vacancy.slot, vacancy.mixed),
            Err(refusal) => refusal.fail(),
        }
    }
}

// SAFETY: the places come straight from the engine.
unsafe impl<K, V, Q: ?Sized, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Find<Q>
    for Table<K, V, Tag, H, E, C, A>
where
    K: Borrow<Q>,
    H: HashFn<Q>,
    E: EqFn<Q>,
{
    #[inline]
    fn find(&self, key: &Q) -> Option<Place<Tag>> {
        if self.slots() == 0 {
            return None;
        }
        // SAFETY: the table has slots, so the home is in range.
        unsafe { self.find_from(self.home(key, self.hash_fn.hash(key)), true, key).ok() }
    }

    #[inline]
    fn find_batch<'k>(&self, keys: impl Iterator<Item = &'k Q>) -> impl Iterator<Item = Option<Place<Tag>>>
    where
        Q: 'k,
    {
        Batch::new(self, keys)
    }
}

// SAFETY: the place or the vacancy comes straight from the engine, after any resize.
unsafe impl<K, V, Q: ?Sized, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Search<Q>
    for Table<K, V, Tag, H, E, C, A>
where
    K: Borrow<Q>,
    H: HashFn<Q> + HashFn<K>,
    E: EqFn<Q>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search(&mut self, key: &Q) -> Result<Place<Tag>, Home> {
        let hash = self.hash_fn.hash(key);
        if let Some(found) = self.search_quickly(key, hash) {
            return found;
        }
        let ranged = HashFn::<Q>::is_ranged(&self.hash_fn);
        let (slot, mixed) = if ranged {
            self.make_room(hash, Some(&reslot::<Q, H>(key)))
        } else {
            self.make_room(hash, None)
        };
        Err(Home { hash, slot, mixed })
    }
}

/// Asks a ranged hash of type `H` about `key`. A sizer calls it with the hash function of its context.
fn reslot<Q: ?Sized, H: HashFn<Q>>(key: &Q) -> impl Fn(*const (), usize) -> usize {
    // SAFETY: the closure goes only to the sizer of a table whose hash function is an `H`, and gets that.
    move |hash_fn, slots| unsafe { &*(hash_fn as *const H) }.ranged_slot(key, slots)
}

impl<K, V, Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator> Insert
    for Table<K, V, Tag, H, E, C, A>
{
    fn checked_insert(&mut self, entry: (K, V)) -> Result<Option<V>, InsertError<(K, V)>> {
        let hash = self.hash_fn.hash(&entry.0);
        let vacancy = match self.search_quickly(&entry.0, hash) {
            Some(Ok(place)) => {
                // SAFETY: the place was just found, and the table is borrowed exclusively.
                let value = unsafe { &mut (*self.entry_mut(place).as_ptr()).1 };
                return Ok(Some(core::mem::replace(value, entry.1)));
            }
            Some(Err(vacancy)) => Some(vacancy),
            None => None,
        };
        // The node comes first, so that a table that is refused one has not grown.
        let (len, layout) = (self.count(), Tag::Engine::node(Self::KIND));
        let node =
            if Tag::Engine::OPEN { Ok(NonNull::dangling()) } else { try_allocate(self.allocator(), layout) };
        let Ok(node) = node else { return Err(out_of_memory(entry, len)) };
        let mut unlinked = Guard::new((self, !Tag::Engine::OPEN), |(table, has_node)| {
            if *has_node {
                // SAFETY: the table's allocator lent the node with this layout, and it was never linked.
                unsafe { table.allocator().deallocate(node, layout) }
            }
        });
        let (table, has_node) = &mut unlinked.value;
        let vacancy = vacancy.map_or_else(
            || {
                let (ranged, reslot) = (table.hash_fn.is_ranged(), reslot::<K, H>(&entry.0));
                table.sizer().make_room(hash, if ranged { Some(&reslot) } else { None })
            },
            Ok,
        );
        match vacancy {
            Err(_) => Err(out_of_memory(entry, len)),
            Ok(vacancy) if vacancy.slot == NO_SLOT => Err(table.refusal(entry)),
            Ok(vacancy) => {
                *has_node = false;
                // SAFETY: the vacancy was just made, and the node is fresh.
                unsafe { table.put(vacancy, node, entry) };
                Ok(None)
            }
        }
    }
}
