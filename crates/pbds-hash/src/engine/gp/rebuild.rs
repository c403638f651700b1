//! Moving the entries of a probing table: into a new block, or into its own block doubled.
//!
//! Each way calls the user's policies only while the table is whole, so a panic loses nothing.
#![allow(unsafe_code)]

use core::mem::{self, MaybeUninit};

use super::memory::{Gp, layout};
use crate::engine::context::{Context, Guard, Home, Kind, NoMemory};
use crate::engine::control::{Bytes, Lanes, Tag, WIDTH};
use crate::engine::scratch::with_scratch;

/// An entry that belongs in neither its group nor that group's twin. Most had overflowed their home group.
#[derive(Clone, Copy)]
struct Stray {
    /// Where it is after its group has parted.
    slot: usize,
    home: Home,
}

/// Calls `work` with `size`, as a constant where it is a common one, so that each copy is a move or two.
#[inline(always)]
fn with_size(size: usize, work: impl FnOnce(usize)) {
    match size {
        4 => work(4),
        8 => work(8),
        16 => work(16),
        24 => work(24),
        32 => work(32),
        _ => work(size),
    }
}

impl Gp {
    /// Changes to `slots` slots. On an error or a panic, nothing changes.
    ///
    /// # Safety
    /// The context is this table's, and `slots` is not 0 and can hold the entries.
    #[inline]
    pub(super) unsafe fn move_to(&mut self, context: &Context<'_>, slots: usize) -> Result<(), NoMemory> {
        let (kind, old) = (context.kind, self.slots);
        // Only under a ranged hash does a tag depend on the size.
        let keeps_tags = kind.grouped && !context.locator.ranged;
        // SAFETY: the new table has room for every entry, and the old block is freed only once it has them all.
        unsafe {
            if keeps_tags && !kind.stored && old < slots && slots <= WIDTH {
                // Every key is at home in a single group, so none need be hashed.
                let kind = &Kind { entry: kind.entry, stored: false, grouped: true };
                let new = Self { len: self.len, ..Self::allocate(kind, slots, context.alloc)? };
                if old > 0 {
                    new.at(kind, old - 1)
                        .copy_from_nonoverlapping(self.entries(kind), old * kind.entry.size() + WIDTH);
                }
                mem::replace(self, new).deallocate(kind, context.alloc);
                return Ok(());
            }
            let doubles = old.is_multiple_of(WIDTH) && slots == 2 * old && u32::try_from(slots).is_ok();
            if keeps_tags && self.len > 0 && doubles && self.split(context)? {
                return Ok(());
            }
            self.rebuild(context, slots)
        }
    }

    /// The full lanes of the group at `base`, whose digests for `slots` slots it writes.
    ///
    /// # Safety
    /// The context is this table's, and `base` starts one of its groups.
    #[inline]
    unsafe fn digest_group(
        &self,
        context: &Context<'_>,
        base: usize,
        slots: usize,
        digests: &mut [u64; WIDTH],
    ) -> Lanes {
        // SAFETY: only the full slots of the group are read.
        unsafe {
            let (full, hashes) = (self.group(base).full(), self.hash_at(context.kind, base));
            context.digests(self.at(context.kind, base), hashes, full, slots, digests.as_mut_ptr());
            full
        }
    }

    /// Resizes into a new block. The old one owns the entries until all are copied.
    ///
    /// # Safety
    /// The context is this table's, and `slots` is not 0 and can hold the entries.
    #[inline(never)]
    unsafe fn rebuild(&mut self, context: &Context<'_>, slots: usize) -> Result<(), NoMemory> {
        let (kind, mut digests) = (context.kind, [0; WIDTH]);
        // SAFETY: `base` starts a group. Its full slots are copied to slots that `claim` found free, and the
        // guard frees whichever block does not own the entries.
        unsafe {
            let mut guard = Guard::new(Self::allocate(kind, slots, context.alloc)?, |table| {
                table.deallocate(kind, context.alloc)
            });
            let new = &mut guard.value;
            for base in (0..self.slots).step_by(WIDTH) {
                for lane in self.digest_group(context, base, new.slots, &mut digests) {
                    let home = context.locator.home(digests[lane], new.slots);
                    let slot = new.claim(context.probe, home);
                    let (from, to) = (self.at(kind, base + lane), new.at(kind, slot));
                    with_size(
                        kind.entry.size(),
                        #[inline(always)]
                        |size| to.copy_from_nonoverlapping(from, size),
                    );
                    new.occupy(kind, slot, Tag::of(home.mixed).byte(), home.hash);
                }
            }
            mem::swap(self, new);
        }
        Ok(())
    }

    /// [`try_split`](Self::try_split) with memory for its plan; false without, as a new block may still be had.
    ///
    /// # Safety
    /// The context is this table's, and its probe is `Group`. It has whole groups, and fewer than 2³¹ slots.
    #[inline(never)]
    unsafe fn split(&mut self, context: &Context<'_>) -> Result<bool, NoMemory> {
        let split = with_scratch(self.slots / WIDTH, context.alloc, |plan| {
            // SAFETY: the table is fit to split, and the plan has a place for each group.
            with_scratch(self.len / 6 + 1, context.alloc, |strays| unsafe {
                self.try_split(context, plan, strays)
            })
        });
        split.and_then(|split| split).unwrap_or(Ok(false))
    }

    /// Doubles the table within its own block; false if there were too many strays, and nothing changed.
    ///
    /// Under a mask or a remainder, each group parts between itself and its twin in the new half. A large
    /// block grows without a copy, so only that half is fresh memory, whose page faults are most of the cost
    /// of growing. A first pass hashes and plans; the second moves, and calls no policy.
    ///
    /// # Safety
    /// The context is this table's, and its probe is `Group`. It has whole groups, a place in `plan` for each,
    /// and fewer than 2³¹ slots.
    unsafe fn try_split(
        &mut self,
        context: &Context<'_>,
        plan: &mut [MaybeUninit<u16>],
        strays: &mut [MaybeUninit<Stray>],
    ) -> Result<bool, NoMemory> {
        let (kind, locator, half) = (context.kind, context.locator, self.slots);
        let (mut digests, mut homes, mut strayed) = ([0; WIDTH], [0; WIDTH], 0);
        for (group, fates) in plan.iter_mut().enumerate() {
            let base = group * WIDTH;
            // SAFETY: the plan has a place for each group, so `base` starts one.
            let full = unsafe { self.digest_group(context, base, 2 * half, &mut digests) };
            if locator.range_hash.is_none() {
                homes = digests.map(|digest| digest as u32 & (2 * half as u32 - 1));
            } else {
                full.for_each(|lane| homes[lane] = locator.slot(digests[lane], 2 * half) as u32);
            }
            let homed_at = |base: usize| {
                Bytes(homes.map(|home| u8::from(home & !(WIDTH as u32 - 1) != base as u32))).free().0
            };
            let (low, high) = (homed_at(base), homed_at(base + half));
            fates.write((low & full.0) as u16);
            // A stray stays in the high twin at first.
            for lane in Lanes(full.0 & !(low | high)) {
                let Some(stray) = strays.get_mut(strayed) else { return Ok(false) };
                let slot = half + base + (full.0 & !low & ((1 << lane) - 1)).count_ones() as usize;
                stray.write(Stray { slot, home: locator.home_at(digests[lane], homes[lane] as usize) });
                strayed += 1;
            }
        }
        // SAFETY: the loop above wrote the whole plan and `strayed` strays. Each stray is in its slot until its
        // own turn, since `claim` gives only free ones, and half of the slots are free.
        unsafe {
            self.double_block(context)?;
            with_size(
                kind.entry.size(),
                #[inline(always)]
                |size| {
                    for (group, low) in plan.iter().enumerate() {
                        self.part(kind, size, group * WIDTH, low.assume_init());
                    }
                },
            );
            for stray in &strays[..strayed] {
                let Stray { slot, home } = stray.assume_init();
                let tag = self.control.add(slot).replace(0);
                let free = self.claim(None, home);
                self.shift(kind, slot, free, tag, home.hash);
            }
        }
        Ok(true)
    }

    /// Doubles the slots, and clears the marks. The entries do not move, which puts them in the high half. The
    /// control bytes of the low half are left unwritten.
    ///
    /// # Safety
    /// The context is this table's, which has slots and whole groups.
    unsafe fn double_block(&mut self, context: &Context<'_>) -> Result<(), NoMemory> {
        let (kind, half) = (context.kind, self.slots);
        let grown = layout(kind, 2 * half)?;
        // SAFETY: `grow` keeps the old bytes. They move to the new skew, and then each part moves up within
        // the block, the highest first.
        unsafe {
            let ((block, layout), old_skew) = (self.block(kind), usize::from(self.skew(kind)));
            let block =
                context.alloc.grow(block, layout, grown).map_err(|_| NoMemory::Refused(grown))?.cast();
            let (new, skew) = Self::within(kind, block, 2 * half);
            let old = Self { control: new.entries(kind).add(half * kind.entry.size()), ..*self };
            if usize::from(skew) != old_skew {
                let end = old.hash_at(kind, half * kind.stored as usize).addr();
                new.entries(kind).copy_from(block.add(old_skew), end - new.entries(kind).addr().get());
            }
            if kind.stored {
                new.hash_at(kind, half).cast::<u8>().copy_from(old.hash_at(kind, 0).cast(), 8 * half);
            }
            new.control.add(half).copy_from(old.control, half);
            *self = Self { len: self.len, ..new };
            self.start_marks(kind, skew);
        }
        Ok(())
    }

    /// Packs the entries of the high twin of the group at `base` at its front or, those in `go_low`, at `base`.
    ///
    /// # Safety
    /// The table has just doubled, has nothing at `base`, and its entries are of `size` bytes.
    #[inline(always)]
    unsafe fn part(&self, kind: &Kind, size: usize, base: usize, go_low: u16) {
        let (control, twin) = (self.control, base + self.slots / 2);
        let (mut low, mut high) = (base, twin);
        let hashes = kind.stored.then(|| self.hash_at(kind, 0).cast::<[u8; 8]>());
        // SAFETY: `high` never passes the lane that is being read, nor `low` the end of its group.
        unsafe {
            let tags = self.group(twin).0;
            control.add(low).write_bytes(0, WIDTH);
            control.add(high).write_bytes(0, WIDTH);
            // No branch depends on the fates: a free lane is copied to a slot that stays free.
            for (lane, tag) in tags.into_iter().enumerate() {
                let goes = usize::from(go_low >> lane & 1);
                let to = core::hint::select_unpredictable(goes == 1, low, high);
                control.sub((to + 1) * size).copy_from(control.sub((twin + lane + 1) * size), size);
                if let Some(hashes) = hashes {
                    hashes.add(to).copy_from(hashes.add(twin + lane), 1);
                }
                control.add(to).write(tag);
                (low, high) = (low + goes, high + usize::from(tag != 0) - goes);
            }
        }
    }
}
