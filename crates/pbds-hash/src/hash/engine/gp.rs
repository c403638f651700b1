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
mod walk;

use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use super::{Engine, Home, Locate, NoMemory};
use crate::hash::policy::probe::Sequence;
use crate::hash::{PolicySet, Probe};
use control::{MARK, Tag, WIDTH};
use path::Path;
pub use walk::Walk;

#[derive(Debug)]
pub struct Gp {
    entries: NonNull<u8>,
    control: NonNull<u8>,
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
        slots: 0,
        len: 0,
        marks: 0,
        needed_marks: 0,
        removals: 0,
        skew: 0,
    };

    /// # Safety
    /// `slot` is in the table, which holds `T`.
    #[inline(always)]
    unsafe fn place_of<T>(&self, slot: usize) -> Place {
        // SAFETY: the caller's promise.
        Place { slot, entry: unsafe { self.at::<T>(slot) }.cast() }
    }

    /// The entry among those that a probe `P` sees at `stop`.
    ///
    /// # Safety
    /// The table holds `T`, and `stop` is on one of its paths.
    #[inline(always)]
    unsafe fn look<T, P: Sequence>(&self, stop: usize, tag: Tag, is: &impl Fn(&T) -> bool) -> Option<Place> {
        // SAFETY: a stop has a control byte, and a slot whose tag matches is full.
        unsafe {
            if !P::GROUPED {
                let found = self.byte(stop) & !MARK == tag.byte() && is(self.at(stop).as_ref());
                return found.then(|| self.place_of::<T>(stop));
            }
            let base = stop & !(WIDTH - 1);
            let lanes = self.group(base).matching(tag);
            if lanes.0 == 0 {
                return None;
            }
            // Where searches mostly succeed, the processor gets here before the control bytes do, so the two
            // cache misses overlap. Where they mostly fail it does not get here, and nothing is wasted.
            self.prefetch_group::<T>(base);
            let first = self.at::<T>(base);
            for lane in lanes {
                let entry = first.add(lane);
                if is(entry.as_ref()) {
                    return Some(Place { slot: base + lane, entry: entry.cast() });
                }
                core::hint::cold_path();
            }
            None
        }
    }

    /// Groups fill from the front, so most entries are in their first two cache lines.
    #[inline(always)]
    fn prefetch_group<T>(&self, base: usize) {
        let first = self.entries.cast::<T>().as_ptr().wrapping_add(base);
        prefetch(first);
        if size_of::<T>() > 4 {
            prefetch(first.wrapping_byte_add(64));
        }
    }

    /// Follows `path` until it finds the entry or an unmarked stop.
    ///
    /// # Safety
    /// The table holds `T`, and `path` is one of its paths.
    #[inline(always)]
    unsafe fn follow<T, P: Sequence>(
        &self,
        path: impl Iterator<Item = usize>,
        tag: Tag,
        is: impl Fn(&T) -> bool,
    ) -> Option<Place> {
        for stop in path {
            // SAFETY: the caller's promise.
            let (found, byte) = unsafe { (self.look::<T, P>(stop, tag, &is), self.byte(stop)) };
            if found.is_some() || byte & MARK == 0 {
                return found;
            }
        }
        None
    }

    /// The rest of a search that the home group did not decide.
    ///
    /// # Safety
    /// The table holds `T`, and `slot` is in it.
    #[cold]
    #[inline(never)]
    unsafe fn find_further<T, P: Sequence>(
        &self,
        probe: &P,
        slot: usize,
        mixed: u64,
        is: impl Fn(&T) -> bool,
    ) -> Option<Place> {
        let path = Path::new(probe, Home { hash: 0, slot, mixed }, self.slots);
        // SAFETY: the caller's promise.
        unsafe { self.follow::<T, P>(path.skip(1), Tag::of(mixed), is) }
    }

    /// The first free slot that a probe `P` sees at `stop`.
    ///
    /// # Safety
    /// `stop` is on one of the table's paths.
    #[inline(always)]
    unsafe fn free_at<P: Sequence>(&self, stop: usize) -> Option<usize> {
        let base = stop & !(WIDTH - 1);
        // SAFETY: a stop has a control byte.
        unsafe {
            if P::GROUPED {
                self.group(base).free().next().map(|lane| base + lane).filter(|&slot| slot < self.slots)
            } else {
                (self.byte(stop) & !MARK == 0).then_some(stop)
            }
        }
    }

    /// The first free slot on the path from `home`. Marks the stops before it.
    ///
    /// # Safety
    /// `home` is in the table, which has a free slot.
    #[inline]
    unsafe fn claim<P: Sequence>(&mut self, probe: &P, home: Home) -> usize {
        for stop in Path::new(probe, home, self.slots) {
            // SAFETY: the stop is on a path of this table.
            unsafe {
                if let Some(slot) = self.free_at::<P>(stop) {
                    return slot;
                }
                self.marks += usize::from(self.byte(stop) & MARK == 0);
                self.control.add(stop).write(self.byte(stop) | MARK);
            }
        }
        unreachable!("a path sweeps the whole table")
    }

    /// Whether removals have paid for a `tidy`, and left enough marks behind to need one.
    #[inline]
    fn is_cluttered<P: Sequence>(&self) -> bool {
        let unmarked = self.padded() - self.needed_marks;
        let allowed = if P::GROUPED { unmarked / 8 } else { unmarked / 3 };
        self.removals > self.slots / 8 && self.marks >= self.needed_marks + allowed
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
        let (probe, tag) = (&policies.parts().probe, Tag::of(home.mixed));
        // SAFETY: the home is in the table, and is the first stop of the group probe.
        unsafe {
            if !C::Probe::GROUPED {
                self.follow::<T, C::Probe>(Path::new(probe, home, self.slots), tag, is)
            } else if let Some(place) = self.look::<T, C::Probe>(home.slot, tag, &is) {
                Some(place)
            } else if self.byte(home.slot) & MARK == 0 {
                None
            } else {
                self.find_further(probe, home.slot, home.mixed, is)
            }
        }
    }

    #[inline(always)]
    unsafe fn prefetch_slot(&self, home: Home) {
        prefetch(self.control.as_ptr().wrapping_add(home.slot));
    }

    #[inline(always)]
    unsafe fn prefetch_entry<T, C: PolicySet>(&self, home: Home) {
        let base = home.slot & !(WIDTH - 1);
        // SAFETY: the home is in the table.
        let lane = unsafe { self.group(base) }.matching(Tag::of(home.mixed)).next();
        let slot = if C::Probe::GROUPED { lane.map_or(0, |lane| base + lane) } else { home.slot };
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
            if let Some(place) = self.look::<T, C::Probe>(home.slot, tag, &is) {
                return Some(Ok(place));
            }
            if self.byte(home.slot) & MARK != 0 {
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
        // Dropping the entries of a table without marks has cleared it already.
        if self.len > 0 || self.marks > 0 {
            // SAFETY: these are the control bytes.
            unsafe { self.control.write_bytes(0, self.padded()) };
        }
        (self.len, self.marks, self.needed_marks, self.removals) = (0, 0, 0, 0);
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
            target.control.copy_from_nonoverlapping(self.control, self.padded());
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
            (0..self.slots).filter(|&slot| self.byte(slot) == MARK).count()
        }
    }

    #[cfg(test)]
    unsafe fn check<T, C: PolicySet>(&self, policies: &C, locate: &impl Locate<T>) {
        // SAFETY: the indices have control bytes, and only full slots are read.
        unsafe {
            let full = (0..self.padded()).filter(|&slot| self.byte(slot) & !MARK != 0);
            assert_eq!(full.clone().count(), self.len);
            assert_eq!((0..self.padded()).filter(|&slot| self.byte(slot) & MARK != 0).count(), self.marks);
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
