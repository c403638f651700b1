//! Following a path: to an entry, or to a free slot.
#![allow(unsafe_code)]

use pbds_core::internal::prefetch;

use super::control::{Tag, WIDTH};
use super::path::Path;
use super::{Gp, Place};
use crate::engine::Home;
use crate::policy::probe::Sequence;

impl Gp {
    /// The entry that `is` accepts. `fetch` is false where the caller has asked for its memory already.
    ///
    /// # Safety
    /// The table holds `T`, and `home` is in it.
    #[inline(always)]
    pub(super) unsafe fn search<T, P: Sequence>(
        &self,
        probe: &P,
        home: Home,
        fetch: bool,
        is: impl Fn(&T) -> bool,
    ) -> Option<Place> {
        let tag = Tag::of(home.mixed);
        // SAFETY: the home is in the table, and is the first stop of the group probe.
        unsafe {
            if !P::GROUPED {
                self.follow::<T, P>(Path::new(probe, home, self.slots), tag, is)
            } else if let Some(place) = self.look::<T, P>(home.slot, tag, fetch, &is) {
                Some(place)
            } else if !self.is_marked(home.slot) {
                None
            } else {
                self.find_further(probe, home.slot, home.mixed, is)
            }
        }
    }

    /// # Safety
    /// `slot` is in the table, which holds `T`.
    #[inline(always)]
    pub(super) unsafe fn place_of<T>(&self, slot: usize) -> Place {
        // SAFETY: the caller's promise.
        Place { slot, entry: unsafe { self.at::<T>(slot) }.cast() }
    }

    /// The entry among those that a probe `P` sees at `stop`.
    ///
    /// # Safety
    /// The table holds `T`, and `stop` is on one of its paths.
    #[inline(always)]
    pub(super) unsafe fn look<T, P: Sequence>(
        &self,
        stop: usize,
        tag: Tag,
        fetch: bool,
        is: &impl Fn(&T) -> bool,
    ) -> Option<Place> {
        // SAFETY: a stop has a control byte, and a slot whose tag matches is full.
        unsafe {
            if !P::GROUPED {
                let found = self.byte(stop) == tag.byte() && is(self.at(stop).as_ref());
                return found.then(|| self.place_of::<T>(stop));
            }
            let base = stop & !(WIDTH - 1);
            let lanes = self.group(base).matching(tag);
            if lanes.0 == 0 {
                return None;
            }
            // Where searches mostly succeed, the processor gets here before the control bytes do, so the two
            // cache misses overlap. Where they mostly fail it does not get here, and nothing is wasted.
            if fetch {
                self.prefetch_group::<T>(base);
            }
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
    pub(super) fn prefetch_group<T>(&self, base: usize) {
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
            unsafe {
                let found = self.look::<T, P>(stop, tag, true, &is);
                if found.is_some() || !self.is_marked(stop) {
                    return found;
                }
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
    pub(super) unsafe fn free_at<P: Sequence>(&self, stop: usize) -> Option<usize> {
        let base = stop & !(WIDTH - 1);
        // SAFETY: a stop has a control byte.
        unsafe {
            if P::GROUPED {
                self.group(base).free().next().map(|lane| base + lane).filter(|&slot| slot < self.slots)
            } else {
                (self.byte(stop) == 0).then_some(stop)
            }
        }
    }

    /// The first free slot on the path from `home`. Marks the stops before it.
    ///
    /// # Safety
    /// `home` is in the table, which has a free slot.
    #[inline]
    pub(super) unsafe fn claim<P: Sequence>(&mut self, probe: &P, home: Home) -> usize {
        for stop in Path::new(probe, home, self.slots) {
            // SAFETY: the stop is on a path of this table.
            unsafe {
                if let Some(slot) = self.free_at::<P>(stop) {
                    return slot;
                }
                self.mark(stop);
            }
        }
        unreachable!("a path sweeps the whole table")
    }
}
