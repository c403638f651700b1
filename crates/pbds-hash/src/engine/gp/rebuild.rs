//! Moving the entries of a probing table: into a new block, into its own block doubled, or closer to home.
//!
//! Each way calls the user's policies only while the table is whole, so a panic loses nothing.
#![allow(unsafe_code)]

use core::mem::{self, MaybeUninit};

use pbds_core::allocator::Allocator;

use super::control::{Bytes, Tag, WIDTH};
use super::memory::Shape;
use super::path::Path;
use super::{Gp, Walk, sees};
use crate::engine::{Engine, Guard, Home, Locate, NoMemory, scratch};
use crate::hash::PolicySet;
use crate::policy::bundle::Hashes;

/// Below this size, a new block costs less than the plan of a split.
const MIN_SPLIT: usize = if cfg!(test) { 2 * WIDTH } else { 64 };

/// The lanes of a group whose entries stay in it, and those that go to its twin in the new half.
#[derive(Clone, Copy)]
struct Fates {
    low: u16,
    high: u16,
}

impl Gp {
    /// Moves `entry` to the first free slot on its path.
    ///
    /// # Safety
    /// The table holds `T` with the policies `C`, and has a free slot. `home` is in it.
    #[inline(always)]
    unsafe fn place<T, C: PolicySet>(&mut self, probe: &C::Probe, home: Home, entry: *const T) {
        // SAFETY: the caller's promises.
        unsafe {
            let slot = self.claim(probe, home);
            self.at::<T>(slot).as_ptr().copy_from_nonoverlapping(entry, 1);
            self.occupy::<C>(slot, Tag::of(home.mixed).byte(), home.hash);
        }
    }

    /// Resizes into a new block. The old one owns the entries until all are copied.
    ///
    /// # Safety
    /// As for [`Engine::resize`].
    pub(super) unsafe fn rebuild<T, C: PolicySet>(
        &mut self,
        probe: &C::Probe,
        slots: usize,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        // SAFETY: the walk gives full slots, and the new table has room for them all. The guard frees
        // whichever block does not own the entries.
        unsafe {
            let mut spare =
                Guard::new(Self::allocate::<T, C>(slots, alloc)?, |table| table.free::<T, C>(alloc));
            let mut walk = Walk::straight(self);
            while let Some(slot) = walk.next_slot() {
                let entry = self.at::<T>(slot);
                let home = locate.home(entry.as_ref(), self.stored::<C>(slot), slots);
                spare.value.place::<T, C>(probe, home, entry.as_ptr());
            }
            mem::swap(self, &mut spare.value);
        }
        Ok(())
    }

    /// Doubles a table with the group probe within its own block, if that suits it; false if nothing changed.
    ///
    /// Under a mask or a remainder, each group parts between itself and its twin in the new half. A large
    /// block grows without a copy, so only that half is fresh memory, whose page faults are most of the cost
    /// of growing. A first pass hashes and plans; the second moves, and calls no policy.
    ///
    /// # Safety
    /// As for [`Engine::resize`], and the probe is `Group`.
    pub(super) unsafe fn try_split<T, C: PolicySet>(
        &mut self,
        probe: &C::Probe,
        slots: usize,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Result<bool, NoMemory> {
        let half = self.slots;
        if half < MIN_SPLIT || !half.is_multiple_of(WIDTH) || slots != 2 * half || !locate.keeps_mixed() {
            return Ok(false);
        }
        // Strays belong in neither twin. Most had overflowed their home group.
        let (Ok(mut plan), Ok(mut strays)) = (
            scratch::<Fates, _>(half / WIDTH, alloc),
            scratch::<(Home, MaybeUninit<T>), _>(self.len / 6, alloc),
        ) else {
            return Ok(false);
        };
        for base in (0..half).step_by(WIDTH) {
            // SAFETY: `base` starts a group, and only its full slots are read. A stray is a copy that owns
            // nothing until its slot has been given up.
            unsafe {
                let full = self.group(base).full();
                let (mut kept, mut high) = (full.0, 0);
                for lane in full {
                    let entry = self.at::<T>(base + lane);
                    let home = locate.home(entry.as_ref(), self.stored::<C>(base + lane), slots);
                    let goes_high = home.slot >= half;
                    high |= u64::from(goes_high) << lane;
                    if !sees::<C::Probe>(home.slot - usize::from(goes_high) * half, base) {
                        if strays.len() == strays.capacity() {
                            return Ok(false);
                        }
                        kept ^= 1 << lane;
                        strays.push((home, entry.cast::<MaybeUninit<T>>().read()));
                    }
                }
                plan.push(Fates { low: (kept & !high) as u16, high: (kept & high) as u16 });
            }
        }
        // SAFETY: the plan is of this table, and `part` gives up exactly the slots of the strays.
        unsafe {
            self.double_block::<T, C>(alloc)?;
            for (group, &fates) in plan.iter().enumerate() {
                self.part::<T, C>(group * WIDTH, half, fates);
            }
            self.len -= strays.len();
            for (home, entry) in &strays {
                self.place::<T, C>(probe, *home, entry.as_ptr());
            }
        }
        Ok(true)
    }

    /// Doubles the slots, and clears the marks. The control bytes of the new half are left unwritten.
    ///
    /// # Safety
    /// The table holds `T` with the policies `C` in a block from `alloc`, and has whole groups.
    unsafe fn double_block<T, C: PolicySet>(&mut self, alloc: &impl Allocator) -> Result<(), NoMemory> {
        let half = self.slots;
        let new = Shape::new::<T, C>(2 * half)?;
        // SAFETY: `grow` keeps the old bytes. Each part then moves up within the block, the highest first.
        unsafe {
            let (block, old) = self.block::<T, C>();
            let block =
                alloc.grow(block, old.layout, new.layout).map_err(|_| NoMemory::Refused(new.layout))?;
            let (block, skew) = (block.cast::<u8>(), new.skew(block.cast()));
            let entries = block.add(skew.into());
            if skew != self.skew {
                entries.copy_from(block.add(self.skew.into()), old.control_offset + half);
            }
            let (old_control, control) = (entries.add(old.control_offset), entries.add(new.control_offset));
            control.copy_from(old_control, half);
            if C::Hashes::STORED {
                control.cast::<u64>().sub(2 * half).copy_from(old_control.cast::<u64>().sub(half), half);
            }
            self.adopt(block, new, 2 * half);
        }
        Ok(())
    }

    /// Packs the entries of the group at `base` at the front of it and of its twin.
    ///
    /// # Safety
    /// The table holds `T` with the policies `C`, has `2 * half` slots, and nothing in the twin.
    #[inline(always)]
    unsafe fn part<T, C: PolicySet>(&self, base: usize, half: usize, fates: Fates) {
        let (mut low, mut high) = (base, base + half);
        let (entries, control) = (self.entries.cast::<MaybeUninit<T>>(), self.control);
        // SAFETY: `low` never passes the lane that is being read, nor `high` the end of the twin.
        unsafe {
            let tags = self.group(base).0;
            control.add(low).cast().write(Bytes([0; WIDTH]));
            control.add(high).cast().write(Bytes([0; WIDTH]));
            // No branch depends on the fates: a lane that has none is copied to a slot that stays free.
            for (lane, tag) in tags.into_iter().enumerate() {
                let (stays, goes) = (usize::from(fates.low >> lane & 1), usize::from(fates.high >> lane & 1));
                let to = core::hint::select_unpredictable(goes == 1, high, low);
                entries.add(to).copy_from(entries.add(base + lane), 1);
                if C::Hashes::STORED {
                    self.hash_at(to).copy_from(self.hash_at(base + lane), 1);
                }
                control.add(to).write(tag * (stays | goes) as u8);
                (low, high) = (low + stays, high + goes);
            }
        }
    }

    /// Moves each entry to the first free slot on its path, and clears the marks that none needs.
    ///
    /// Such a move is right under the old marks too, so they stay until the new ones are complete.
    ///
    /// # Safety
    /// The table has slots, and holds `T` with the policies `C`.
    #[cold]
    pub(super) unsafe fn tidy<T, C: PolicySet>(
        &mut self,
        probe: &C::Probe,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) {
        self.removals = 0;
        let groups = self.padded() / WIDTH;
        // Without memory the table is only slower.
        let Ok(mut needed) = scratch::<u16, _>(groups, alloc) else { return };
        needed.resize(groups, 0);
        // SAFETY: an entry moves only from the slot in hand to a free one, so the later lanes stay full.
        unsafe {
            for base in (0..self.slots).step_by(WIDTH) {
                for slot in self.group(base).full().map(|lane| base + lane) {
                    let home = locate.home(self.at(slot).as_ref(), self.stored::<C>(slot), self.slots);
                    for stop in
                        Path::new(probe, home, self.slots).take_while(|&stop| !sees::<C::Probe>(stop, slot))
                    {
                        if let Some(free) = self.free_at::<C::Probe>(stop) {
                            self.at::<T>(free).copy_from_nonoverlapping(self.at(slot), 1);
                            self.occupy::<C>(free, self.byte(slot), home.hash);
                            self.vacate(slot);
                            break;
                        }
                        needed[stop / WIDTH] |= 1 << (stop % WIDTH);
                    }
                }
            }
            self.mark_words.as_ptr().copy_from_nonoverlapping(needed.as_ptr(), groups);
        }
        self.marks = needed.iter().map(|marks| marks.count_ones() as usize).sum();
        self.needed_marks = self.marks;
    }
}
