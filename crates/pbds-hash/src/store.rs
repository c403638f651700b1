//! The table under the map and the set: an engine, and the policies that drive it.
//!
//! This module and its children keep the engine's contract. They pass it the table's own entry type,
//! policies and allocator, and only homes that [`Locator`] has brought into range.
#![allow(unsafe_code)]

mod batch;
mod sizing;
pub mod stats;

use core::borrow::Borrow;
use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::{Find, Insert, Store};
use pbds_core::internal::{NoSlot, insert_error};
use pbds_core::{EqFn, InsertError};

use crate::engine::{Engine, Guard, Home, Locate};
use crate::hash::{HashFn, PoliciesFor, PolicySet, RangeHash, SizePolicy, Stats, TableTag, Trigger};

type Place<Tag> = <<Tag as crate::engine::Select>::Engine as Engine>::Place;
type Vacancy<Tag> = Option<<<Tag as crate::engine::Select>::Engine as Engine>::Vacancy>;

pub(crate) struct Table<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> {
    engine: Tag::Engine,
    /// Below this length an insertion need not ask the trigger. It is 0 while there are no slots.
    grow_at: usize,
    /// At or above this length a removal need not ask the trigger.
    shrink_below: usize,
    pub hash_fn: H,
    pub eq_fn: E,
    pub policies: C,
    alloc: A,
    entries: PhantomData<(K, V)>,
}

/// The policies that turn a key into a home.
struct Locator<'a, H, C> {
    hash_fn: &'a H,
    policies: &'a C,
}

impl<H, C: PolicySet> Locator<'_, H, C> {
    /// The home of `key`, whose hash is `hash`. Its slot is below `slots`, which is not 0.
    #[inline(always)]
    fn home_of<Q: ?Sized>(&self, key: &Q, hash: u64, slots: usize) -> Home
    where
        H: HashFn<Q>,
    {
        let (ranged, parts) = (self.hash_fn.is_ranged(), self.policies.parts());
        let mut slot = if ranged {
            self.hash_fn.ranged_slot(key, slots)
        } else if parts.range_hash.is_mask() && parts.size_policy.is_exponential() {
            hash as usize & (slots - 1)
        } else {
            parts.range_hash.slot(hash, slots)
        };
        if slot > slots - 1 {
            core::hint::cold_path();
            slot %= slots;
        }
        let mixed = if ranged { slot as u64 } else { hash }.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Home { hash, slot, mixed }
    }
}

impl<K, V, H: HashFn<K>, C: PolicySet> Locate<(K, V)> for Locator<'_, H, C> {
    #[inline]
    fn keeps_mixed(&self) -> bool {
        !self.hash_fn.is_ranged()
    }

    #[inline(always)]
    fn home(&self, (key, _): &(K, V), stored: Option<u64>, slots: usize) -> Home {
        self.home_of(key, stored.unwrap_or_else(|| self.hash_fn.hash(key)), slots)
    }
}

/// The table's [`Locator`]. As a macro it borrows only the fields that it needs.
macro_rules! locator {
    ($table:ident) => {
        Locator { hash_fn: &$table.hash_fn, policies: &$table.policies }
    };
}
use locator;

impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Table<K, V, Tag, H, E, C, A> {
    pub const fn new(hash_fn: H, eq_fn: E, policies: C, alloc: A) -> Self {
        let engine = Tag::Engine::EMPTY;
        Self { engine, grow_at: 0, shrink_below: 0, hash_fn, eq_fn, policies, alloc, entries: PhantomData }
    }

    #[inline]
    pub fn slots(&self) -> usize {
        self.engine.slots()
    }

    #[inline]
    pub fn allocator(&self) -> &A {
        &self.alloc
    }

    /// The error for an entry that got no vacancy.
    #[cold]
    pub fn refusal<T>(&self, refused: T) -> InsertError<T> {
        let (len, slots) = (self.engine.len(), self.slots());
        insert_error(refused, if len == slots { NoSlot::Full } else { NoSlot::Unreachable }, len, slots)
    }

    /// Drops the entries, even if one of them panics, and then keeps the slots or frees them.
    fn empty(&mut self, keep_slots: bool) {
        if !keep_slots {
            (self.grow_at, self.shrink_below) = (0, 0);
        }
        let alloc = &self.alloc;
        // SAFETY: the contract; the slots are reset or freed only after every entry was dropped.
        unsafe {
            let finish = Guard::new(&mut self.engine, |engine| {
                engine.drop_entries::<(K, V), C>(alloc);
                if keep_slots { engine.reset() } else { engine.free::<(K, V), C>(alloc) }
            });
            finish.value.drop_entries::<(K, V), C>(alloc);
        }
    }

    /// The test for the entry of `key`.
    #[inline(always)]
    fn is<Q: ?Sized>(&self, key: &Q) -> impl Fn(&(K, V)) -> bool
    where
        K: Borrow<Q>,
        E: EqFn<Q>,
    {
        let eq_fn = &self.eq_fn;
        move |entry| eq_fn.equal(key, entry.0.borrow())
    }

    pub fn stats(&self) -> Stats
    where
        H: HashFn<K>,
    {
        let (mut total, mut longest) = (0u64, 0);
        // SAFETY: the contract.
        let tombstones = unsafe {
            self.engine.measure::<(K, V), C>(&self.policies, &locator!(self), |steps| {
                (total, longest) = (total + steps as u64, steps.max(longest));
            })
        };
        let (len, slots) = (self.engine.len(), self.slots());
        let (load, mean_probe) = (len as f64 / slots.max(1) as f64, total as f64 / len.max(1) as f64);
        Stats { len, slots, load, mean_probe, longest_probe: longest, tombstones }
    }

    /// Asserts the invariants.
    #[cfg(test)]
    pub fn check(&self)
    where
        H: HashFn<K>,
    {
        assert!(self.grow_at <= self.capacity());
        // SAFETY: the contract.
        unsafe { self.engine.check::<(K, V), C>(&self.policies, &locator!(self)) }
    }
}

impl<K, V, Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator>
    Table<K, V, Tag, H, E, C, A>
{
    /// The search for every case: it may follow a long path, grow the table, or find no room.
    #[inline(never)]
    fn search_fully(&mut self, key: &K, hash: u64) -> Result<Place<Tag>, Vacancy<Tag>> {
        if self.slots() == 0 {
            self.grow();
        }
        let (len, slots) = (self.engine.len(), self.slots());
        let mut home = locator!(self).home_of(key, hash, slots);
        // SAFETY: the contract; the home is found again if the size changes.
        unsafe {
            if let Some(place) = self.engine.find(&self.policies, home, self.is(key)) {
                return Ok(place);
            }
            if len >= self.grow_at {
                self.refresh_limits();
                let trigger = &self.policies.parts().trigger;
                if len >= self.grow_at && trigger.should_grow(len, slots, self.engine.collisions(home)) {
                    self.grow();
                    home = locator!(self).home_of(key, hash, self.slots());
                }
            }
            Err(self.engine.vacancy::<(K, V), C>(&self.policies, home, &locator!(self), &self.alloc))
        }
    }
}

#[cold]
#[inline(never)]
fn refuse(error: InsertError<()>) -> ! {
    panic!("{error}")
}

// SAFETY: the engines keep these promises, and their cursors point only into the heap.
unsafe impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Store
    for Table<K, V, Tag, H, E, C, A>
{
    type Key = K;
    type Value = V;
    type Place = Place<Tag>;
    type Vacancy = Vacancy<Tag>;
    type Cursor = Tag::Cursor;

    #[inline]
    fn count(&self) -> usize {
        self.engine.len()
    }

    fn clear(&mut self) {
        self.empty(self.min_len() == 0);
    }

    #[inline]
    fn cursor(&self) -> Tag::Cursor {
        self.engine.cursor::<C>()
    }

    #[inline]
    unsafe fn entry(&self, place: Place<Tag>) -> NonNull<(K, V)> {
        // SAFETY: the contract, and the caller's promise.
        unsafe { self.engine.entry(place) }
    }

    #[inline]
    unsafe fn take(&mut self, place: Place<Tag>) -> (K, V) {
        // SAFETY: the contract, and the caller's promise.
        unsafe { self.engine.take::<(K, V), C>(place, &self.alloc) }
    }

    #[inline(always)]
    unsafe fn fill(&mut self, vacancy: Vacancy<Tag>, entry: (K, V)) -> Place<Tag> {
        match vacancy {
            // SAFETY: the contract, and the caller's promise.
            Some(vacancy) => unsafe { self.engine.fill::<(K, V), C>(vacancy, entry, &self.alloc) },
            None => refuse(self.refusal(())),
        }
    }

    #[inline]
    unsafe fn advance(&self, cursor: &mut Tag::Cursor) -> Option<Place<Tag>> {
        // SAFETY: the caller's promise.
        unsafe { Tag::Engine::advance::<(K, V)>(cursor) }
    }

    #[inline]
    unsafe fn take_passed(&mut self, cursor: &mut Tag::Cursor, place: Place<Tag>) -> (K, V) {
        Tag::Engine::step_back(cursor, place);
        // SAFETY: the caller's promise.
        unsafe { self.take(place) }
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
    #[inline(always)]
    fn find(&self, key: &Q) -> Option<Place<Tag>> {
        if self.slots() == 0 {
            return None;
        }
        let home = locator!(self).home_of(key, self.hash_fn.hash(key), self.slots());
        // SAFETY: the contract.
        unsafe { self.engine.find(&self.policies, home, self.is(key)) }
    }

    #[inline]
    fn find_batch<'k>(&self, keys: impl Iterator<Item = &'k Q>) -> impl Iterator<Item = Option<Place<Tag>>>
    where
        Q: 'k,
    {
        batch::Batch::new(self, keys)
    }
}

// SAFETY: the place or the vacancy comes straight from the engine, after any resize.
unsafe impl<K, V, Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator> Insert
    for Table<K, V, Tag, H, E, C, A>
{
    #[inline(always)]
    fn search(&mut self, key: &K) -> Result<Place<Tag>, Vacancy<Tag>> {
        let hash = self.hash_fn.hash(key);
        if self.engine.len() < self.grow_at {
            let home = locator!(self).home_of(key, hash, self.slots());
            // SAFETY: the contract; `grow_at` is above 0, so there are slots.
            if let Some(found) = unsafe { self.engine.try_search(&self.policies, home, self.is(key)) } {
                return found.map_err(Some);
            }
        }
        core::hint::cold_path();
        self.search_fully(key, hash)
    }

    #[inline(always)]
    fn settle(&mut self) {
        if self.engine.len() < self.shrink_below {
            self.shrink();
        }
    }
}

impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Drop for Table<K, V, Tag, H, E, C, A> {
    fn drop(&mut self) {
        self.empty(false);
    }
}

impl<K: Clone, V: Clone, Tag: TableTag, H: Clone, E: Clone, C: PoliciesFor<Tag> + Clone, A: Allocator + Clone>
    Clone for Table<K, V, Tag, H, E, C, A>
{
    fn clone(&self) -> Self {
        let mut copy =
            Self::new(self.hash_fn.clone(), self.eq_fn.clone(), self.policies.clone(), self.alloc.clone());
        // SAFETY: the contract; the new engine is empty.
        sizing::or_fail(unsafe { self.engine.clone_into::<(K, V), C>(&mut copy.engine, &copy.alloc) });
        (copy.grow_at, copy.shrink_below) = (self.grow_at, self.shrink_below);
        copy
    }
}
