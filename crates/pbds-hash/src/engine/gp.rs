//! The probing engine.
//!
//! An insertion marks every stop that it passes, and a search ends at the first stop without a mark. So a
//! removal only frees its slot, which the next insertion may use. Marks that no entry needs any more are
//! cleared by `tidy`, once there are enough of them to slow searches.
#![allow(unsafe_code)]

mod memory;
mod path;
mod rebuild;
mod tidy;
mod walk;

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use super::Engine;
use super::context::{Context, Guard, Home, Kind, NoMemory};
use super::control::{Tag, WIDTH, rarely};
use super::scan::Scan;
use crate::policy::probe::Probe;
pub use memory::Gp;
use memory::has_notes;
use path::{Path, sees};
use walk::{Place, Walk};

/// Groups fill from the front, so most entries are in the two cache lines before `end`, where theirs end.
#[inline]
fn prefetch_group(kind: &Kind, end: *const u8) {
    prefetch(end.wrapping_sub(1));
    if kind.entry.size() > 4 {
        prefetch(end.wrapping_sub(65));
    }
}

// SAFETY: a slot's tag is not 0 exactly while it holds an entry, and `len` counts those slots.
unsafe impl Engine for Gp {
    const EMPTY: Self = Self::NEW;
    const OPEN: bool = true;

    type Place = Place;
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
    fn cursor(&self, kind: &Kind) -> Walk {
        let scan = if kind.grouped {
            Scan::straight(self.control, self.slots, 0)
        } else {
            Scan::scattered(self.control, self.slots)
        };
        Walk::new(scan, self.len)
    }

    #[cfg(feature = "rayon")]
    unsafe fn cursor_within(&self, slots: core::ops::Range<usize>) -> Walk {
        // SAFETY: each base is a multiple of `WIDTH` below the number of slots.
        let len = slots
            .clone()
            .step_by(WIDTH)
            .map(|base| unsafe { self.group(base) }.full().0.count_ones() as usize);
        Walk::new(Scan::straight(self.control, self.slots, slots.start), len.sum())
    }

    #[inline]
    unsafe fn advance(cursor: &mut Walk, entry: Layout) -> Option<Place> {
        // SAFETY: the cursor is current, and its entries have this size.
        unsafe { cursor.advance(entry.size()) }
    }

    #[inline]
    unsafe fn entry(_: &Kind, place: Place) -> NonNull<u8> {
        place.entry
    }

    #[inline]
    unsafe fn find(
        &self,
        kind: &Kind,
        probe: Option<&dyn Probe>,
        home: Home,
        fetch: bool,
        mut is: impl FnMut(NonNull<u8>) -> bool,
    ) -> Result<Place, bool> {
        let (tag, mut path) = (Tag::of(home.mixed), Path::new(probe, home, self.slots));
        // SAFETY: the home is in range, so each stop has a byte and a mark. A slot whose tag matches is full.
        unsafe {
            loop {
                let (base, mut lanes) = if kind.grouped {
                    (path.stop & !(WIDTH - 1), self.group(path.stop & !(WIDTH - 1)).matching(tag).0)
                } else {
                    (path.stop, (self.byte(path.stop) == tag.byte()) as u64)
                };
                if lanes != 0 {
                    let end = self.control.sub(base * kind.entry.size());
                    // Where searches mostly succeed, the processor gets here before the control bytes do, so
                    // the two cache misses overlap. Where they mostly fail it does not, and wastes nothing.
                    if kind.grouped && fetch {
                        prefetch_group(kind, end.as_ptr());
                    }
                    loop {
                        let lane = lanes.trailing_zeros() as usize;
                        let entry = end.sub((lane + 1) * kind.entry.size());
                        if is(entry) {
                            return Ok(Place { slot: base + lane, entry });
                        }
                        rarely();
                        lanes &= lanes - 1;
                        if lanes == 0 {
                            break;
                        }
                    }
                }
                if !self.is_marked(path.stop) {
                    return Err(path.step == 0);
                }
                if kind.grouped {
                    rarely();
                }
                if path.advance().is_none() {
                    return Err(false);
                }
            }
        }
    }

    #[inline]
    fn prefetch_slot(&self, home: Home) {
        prefetch(self.control.as_ptr().wrapping_add(home.slot));
    }

    #[inline]
    unsafe fn prefetch_entry(&self, kind: &Kind, home: Home) {
        let base = home.slot & !(WIDTH - 1);
        // SAFETY: the home is in range, and `base` starts its group.
        let lanes = unsafe { self.group(base) }.matching(Tag::of(home.mixed));
        // Without a match, the first slot stands in: it stays in the cache, and spares a branch.
        let likely =
            core::hint::select_unpredictable(lanes.0 != 0, base + lanes.0.trailing_zeros() as usize, 0);
        let slot = if kind.grouped { likely } else { home.slot };
        prefetch(self.control.as_ptr().wrapping_sub((slot + 1) * kind.entry.size()));
    }

    #[inline]
    fn prefetch_for_insertion(&self, kind: &Kind, home: Home) {
        if kind.grouped {
            let base = home.slot & !(WIDTH - 1);
            prefetch_group(kind, self.control.as_ptr().wrapping_sub(base * kind.entry.size()));
        }
    }

    #[inline]
    unsafe fn quick_vacancy(&self, kind: &Kind, probe: Option<&dyn Probe>, home: Home) -> Option<usize> {
        let stop = Path::new(probe, home, self.slots).stop;
        // SAFETY: the home is in range, so its first stop is on a path of the table.
        unsafe { self.free_at(kind.grouped, stop) }
    }

    unsafe fn vacancy(&mut self, context: &Context<'_>, home: Home) -> Option<usize> {
        if self.len == self.slots {
            return None;
        }
        // SAFETY: the home is in range, so the table has slots, and one of them is free.
        unsafe {
            self.note_detour(context);
            if context.probe.is_some_and(|probe| !probe.falls_back()) {
                let mut path = Path::new(context.probe, home, self.slots);
                while self.free_at(false, path.stop).is_none() {
                    path.advance().filter(|()| !path.is_sweeping())?;
                }
            }
            Some(self.claim(context.probe, home))
        }
    }

    #[inline]
    fn node(_: &Kind) -> Layout {
        Layout::new::<()>()
    }

    #[inline]
    unsafe fn link(&mut self, kind: &Kind, home: Home, _: NonNull<u8>) -> Place {
        // SAFETY: a vacancy is a free slot of this table.
        unsafe {
            let entry = self.at(kind, home.slot);
            self.occupy(kind, home.slot, Tag::of(home.mixed).byte(), home.hash);
            Place { slot: home.slot, entry }
        }
    }

    #[inline]
    unsafe fn unlink_if(&mut self, doomed: bool, place: Place) {
        self.len -= doomed as usize;
        // SAFETY: a current place is a slot of this table.
        unsafe { *self.control.add(place.slot).as_ptr() &= (doomed as u8).wrapping_sub(1) }
    }

    unsafe fn resize(&mut self, context: &Context<'_>, slots: usize) -> Result<(), NoMemory> {
        // SAFETY: the context is this table's, and `slots` is not 0 and can hold the entries.
        unsafe { self.move_to(context, slots) }
    }

    unsafe fn reset(&mut self, kind: &Kind) {
        if self.slots > 0 {
            // SAFETY: the table has slots, and so a byte for each. Its notes are read only if it has any.
            unsafe {
                if self.len > 0 {
                    self.control.write_bytes(0, self.slots);
                }
                self.len = 0;
                if has_notes(kind, self.slots) && (*self.notes()).marked {
                    self.start_marks(kind, self.skew(kind));
                }
            }
        }
    }

    #[inline]
    unsafe fn free(&mut self, kind: &Kind, alloc: &dyn Allocator) {
        // SAFETY: the allocator is the table's, which no longer points to the block.
        unsafe { core::mem::replace(self, Self::NEW).deallocate(kind, alloc) }
    }

    unsafe fn clone_into<T: Clone>(
        &self,
        kind: &Kind,
        target: &mut Self,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        // SAFETY: the tables have one shape, and the walk gives full slots. The target has all its tags from
        // the start, but its own walk goes in the same order and ends after the entries that it counts.
        unsafe {
            *target = self.blank_copy(kind, alloc)?;
            let (mut walk, entries) = (self.cursor(kind), target.control.cast::<T>());
            let mut copied = Guard::new(0, |copied| target.len = *copied);
            while let Some(place) = walk.advance(size_of::<T>()) {
                entries.sub(place.slot + 1).write(place.entry.cast::<T>().as_ref().clone());
                copied.value += 1;
            }
        }
        Ok(())
    }

    unsafe fn measure(&self, context: &Context<'_>, steps: &mut dyn FnMut(usize)) -> usize {
        let mut tombstones = 0;
        for slot in 0..self.slots {
            // SAFETY: every slot has a byte and a mark, and only a full one is asked for its home.
            unsafe {
                if self.byte(slot) == 0 {
                    tombstones += usize::from(self.is_marked(slot));
                    continue;
                }
                let mut path = Path::new(context.probe, self.home_of(context, slot), self.slots);
                while !sees(context.kind.grouped, path.stop, slot) && path.advance().is_some() {}
                steps(path.step + 1);
            }
        }
        tombstones
    }
}
