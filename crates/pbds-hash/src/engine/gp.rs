//! The probing engine.
//!
//! An insertion marks every stop that it passes, and a search ends at the first stop without a mark. So a
//! removal only frees its slot, which the next insertion may use. Marks that no entry needs any more are
//! cleared by `tidy`, once there are enough of them to slow searches.
#![allow(unsafe_code)]

mod control;
mod memory;
mod path;
mod rebuild;
mod search;
mod walk;

use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use super::{Engine, Home, Locate, NoMemory};
use crate::hash::{PolicySet, Probe};
use crate::policy::probe::Sequence;
use control::{Tag, WIDTH};
use path::Path;
pub use walk::Walk;

#[derive(Debug)]
pub struct Gp {
    entries: NonNull<u8>,
    control: NonNull<u8>,
    /// A bit for each control byte, and so a word for each group.
    mark_words: NonNull<u16>,
    slots: usize,
    len: usize,
    marks: usize,
    /// The number of marks after the last rebuild or `tidy`, when every one was needed.
    needed_marks: usize,
    /// The number of removals since then.
    removals: usize,
    /// From the start of the block to `entries`.
    skew: u8,
}

// SAFETY: only `unsafe` methods follow the pointers, and the table's type carries the entries' auto traits.
unsafe impl Send for Gp {}
// SAFETY: as for `Send`.
unsafe impl Sync for Gp {}

/// A full slot. It carries the entry's address, which the search has worked out already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    slot: usize,
    entry: NonNull<u8>,
}

// SAFETY: as for `Gp`.
unsafe impl Send for Place {}
// SAFETY: as for `Gp`.
unsafe impl Sync for Place {}

/// Its fields are whole words: a word read from a narrower store waits for every earlier store to miss.
#[derive(Debug)]
pub struct Vacancy {
    slot: usize,
    tag: usize,
    hash: u64,
}

impl Gp {
    const NEW: Self = Self {
        entries: NonNull::dangling(),
        control: NonNull::dangling(),
        mark_words: NonNull::dangling(),
        slots: 0,
        len: 0,
        marks: 0,
        needed_marks: 0,
        removals: 0,
        skew: 0,
    };

    /// Whether removals have paid for a `tidy`, and left enough marks behind to need one.
    #[inline]
    fn is_cluttered<P: Sequence>(&self) -> bool {
        let unmarked = self.padded() - self.needed_marks;
        let allowed = if P::GROUPED { unmarked / 8 } else { unmarked / 3 };
        // The entries need about a mark each at most, however many a fuller table once needed.
        let limit = (self.needed_marks + allowed).min(self.len + self.padded() / 16);
        self.removals > self.slots / 8 && self.marks >= limit
    }
}

/// Whether a probe `P` sees `slot` at `stop`.
#[inline]
fn sees<P: Sequence>(stop: usize, slot: usize) -> bool {
    if P::GROUPED { stop / WIDTH == slot / WIDTH } else { stop == slot }
}

// SAFETY: a slot's tag is not 0 exactly while it holds an entry, and `len` counts those slots.
unsafe impl Engine for Gp {
    const EMPTY: Self = Self::NEW;
    const OPEN: bool = true;

    type Place = Place;
    type Vacancy = Vacancy;
    type Cursor = Walk;

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn slots(&self) -> usize {
        self.slots
    }

    #[inline]
    fn cursor<C: PolicySet>(&self) -> Walk {
        if C::Probe::GROUPED { Walk::straight(self) } else { Walk::scattered(self) }
    }

    #[inline]
    unsafe fn advance<T>(cursor: &mut Walk) -> Option<Place> {
        // SAFETY: the caller's promise.
        unsafe { cursor.next_place::<T>() }
    }

    #[inline]
    fn step_back(_: &mut Walk, _: Place) {}

    #[inline]
    unsafe fn entry<T>(&self, place: Place) -> NonNull<T> {
        place.entry.cast()
    }

    #[inline(always)]
    unsafe fn find<T, C: PolicySet>(
        &self,
        policies: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Place> {
        // SAFETY: the caller's promises.
        unsafe { self.search::<T, _>(&policies.parts().probe, home, true, is) }
    }

    #[inline(always)]
    unsafe fn find_fetched<T, C: PolicySet>(
        &self,
        policies: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Place> {
        // SAFETY: the caller's promises.
        unsafe { self.search::<T, _>(&policies.parts().probe, home, false, is) }
    }

    #[inline(always)]
    unsafe fn prefetch_slot(&self, home: Home) {
        prefetch(self.control.as_ptr().wrapping_add(home.slot));
    }

    #[inline(always)]
    unsafe fn prefetch_entry<T, C: PolicySet>(&self, home: Home) {
        let base = home.slot & !(WIDTH - 1);
        // SAFETY: the home is in the table.
        let lanes = unsafe { self.group(base) }.matching(Tag::of(home.mixed));
        // Without a match, the first slot stands in: it stays in the cache, and spares a branch.
        let likely =
            core::hint::select_unpredictable(lanes.0 != 0, base + lanes.0.trailing_zeros() as usize, 0);
        let slot = if C::Probe::GROUPED { likely } else { home.slot };
        prefetch(self.entries.cast::<T>().as_ptr().wrapping_add(slot));
    }

    #[inline(always)]
    unsafe fn try_search<T, C: PolicySet>(
        &self,
        _: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Result<Place, Vacancy>> {
        if !C::Probe::GROUPED {
            return None;
        }
        let tag = Tag::of(home.mixed);
        // Found or not, the entry will be in this group.
        self.prefetch_group::<T>(home.slot & !(WIDTH - 1));
        // SAFETY: the home is in the table, and is the first stop of the group probe.
        unsafe {
            if let Some(place) = self.look::<T, C::Probe>(home.slot, tag, false, &is) {
                return Some(Ok(place));
            }
            if self.is_marked(home.slot) {
                return None;
            }
            let slot = self.free_at::<C::Probe>(home.slot)?;
            Some(Err(Vacancy { slot, tag: tag.byte().into(), hash: home.hash }))
        }
    }

    #[inline]
    unsafe fn collisions(&self, _: Home) -> usize {
        0
    }

    #[inline]
    unsafe fn vacancy<T, C: PolicySet>(
        &mut self,
        policies: &C,
        home: Home,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Option<Vacancy> {
        if self.len == self.slots {
            return None;
        }
        let probe = &policies.parts().probe;
        // SAFETY: the caller's promises, and a slot is free.
        unsafe {
            if self.is_cluttered::<C::Probe>() {
                self.tidy::<T, C>(probe, locate, alloc);
            }
            let is_free = |stop| self.free_at::<C::Probe>(stop).is_some();
            if !probe.by_slot().falls_back()
                && !Path::new(probe, home, self.slots).before_sweep().any(is_free)
            {
                return None;
            }
            Some(Vacancy {
                slot: self.claim(probe, home),
                tag: Tag::of(home.mixed).byte().into(),
                hash: home.hash,
            })
        }
    }

    #[inline(always)]
    unsafe fn fill<T, C: PolicySet>(&mut self, vacancy: Vacancy, entry: T, _: &impl Allocator) -> Place {
        // SAFETY: a vacancy is a free slot of this table.
        unsafe {
            let place = self.place_of::<T>(vacancy.slot);
            self.occupy::<C>(vacancy.slot, vacancy.tag as u8, vacancy.hash);
            place.entry.cast().write(entry);
            place
        }
    }

    #[inline(always)]
    unsafe fn take<T, C: PolicySet>(&mut self, place: Place, _: &impl Allocator) -> T {
        self.removals = self.removals.wrapping_add(1);
        // SAFETY: a place is a full slot, and nothing reads its entry again.
        unsafe {
            let entry = place.entry.cast().read();
            self.vacate(place.slot);
            entry
        }
    }

    unsafe fn resize<T, C: PolicySet>(
        &mut self,
        policies: &C,
        slots: usize,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        let probe = &policies.parts().probe;
        // SAFETY: the caller's promises.
        unsafe {
            if !(C::Probe::GROUPED && self.try_split::<T, C>(probe, slots, locate, alloc)?) {
                self.rebuild::<T, C>(probe, slots, locate, alloc)?;
            }
        }
        (self.needed_marks, self.removals) = (self.marks, 0);
        Ok(())
    }

    unsafe fn drop_entries<T, C: PolicySet>(&mut self, _: &impl Allocator) {
        if core::mem::needs_drop::<T>() {
            let mut walk = Walk::straight(self);
            // SAFETY: the walk gives full slots, and each is free before its entry is dropped.
            unsafe {
                while let Some(slot) = walk.next_slot() {
                    self.vacate(slot);
                    self.at::<T>(slot).drop_in_place();
                }
            }
        }
    }

    unsafe fn reset(&mut self) {
        // SAFETY: a table with entries or marks has slots, and these are its control bytes.
        unsafe {
            if self.len > 0 {
                self.control.write_bytes(0, self.padded());
            }
            if self.marks > 0 {
                self.clear_marks();
            }
        }
        (self.len, self.needed_marks, self.removals) = (0, 0, 0);
    }

    unsafe fn free<T, C: PolicySet>(&mut self, alloc: &impl Allocator) {
        let old = core::mem::replace(self, Self::NEW);
        if old.slots > 0 {
            // SAFETY: `alloc` lent the block with this layout.
            unsafe {
                let (block, shape) = old.block::<T, C>();
                alloc.deallocate(block, shape.layout);
            }
        }
    }

    unsafe fn clone_into<T: Clone, C: PolicySet>(
        &self,
        target: &mut Self,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        if self.slots == 0 {
            return Ok(());
        }
        *target = Self::allocate::<T, C>(self.slots, alloc)?;
        let mut walk = Walk::straight(self);
        // SAFETY: the tables have one shape, and a slot of `target` is full only once it has its entry.
        unsafe {
            while let Some(slot) = walk.next_slot() {
                target.at(slot).write(self.at::<T>(slot).as_ref().clone());
                target.occupy::<C>(slot, self.byte(slot), self.stored::<C>(slot).unwrap_or(0));
            }
            target.mark_words.copy_from_nonoverlapping(self.mark_words, self.padded() / WIDTH);
        }
        (target.marks, target.needed_marks, target.removals) = (self.marks, self.needed_marks, self.removals);
        Ok(())
    }

    unsafe fn measure<T, C: PolicySet>(
        &self,
        policies: &C,
        locate: &impl Locate<T>,
        mut steps: impl FnMut(usize),
    ) -> usize {
        let mut walk = Walk::straight(self);
        // SAFETY: the walk gives full slots, and every slot has a control byte.
        unsafe {
            while let Some(slot) = walk.next_slot() {
                let home = locate.home(self.at(slot).as_ref(), self.stored::<C>(slot), self.slots);
                let path = Path::new(&policies.parts().probe, home, self.slots);
                steps(1 + path.take_while(|&stop| !sees::<C::Probe>(stop, slot)).count());
            }
            (0..self.slots).filter(|&slot| self.byte(slot) == 0 && self.is_marked(slot)).count()
        }
    }

    #[cfg(test)]
    unsafe fn check<T, C: PolicySet>(&self, policies: &C, locate: &impl Locate<T>) {
        // SAFETY: the indices have control bytes, and only full slots are read.
        unsafe {
            let full = (0..self.padded()).filter(|&slot| self.byte(slot) != 0);
            assert_eq!(full.clone().count(), self.len);
            assert_eq!((0..self.padded()).filter(|&slot| self.is_marked(slot)).count(), self.marks);
            for slot in full {
                assert!(slot < self.slots, "an entry is in the padding");
                let entry = self.at::<T>(slot).as_ref();
                let home = locate.home(entry, None, self.slots);
                assert!(self.stored::<C>(slot).is_none_or(|hash| hash == home.hash));
                assert_eq!(
                    self.find(policies, home, |other| core::ptr::eq(entry, other)),
                    Some(self.place_of::<T>(slot))
                );
            }
        }
    }
}
