//! The block of a probing table: its entries, control bytes, marks, notes if any, and stored hashes if any.
//!
//! The table keeps one pointer, to the control bytes, and works the rest out from it. The entries run backwards
//! from there, so that in a tiny table the first few share a cache line with their bytes.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::path::Path;
use crate::engine::context::{Context, Home, Kind, NoMemory};
use crate::engine::control::{Bytes, WIDTH, padded};
use crate::policy::probe::Probe;

const CACHE_LINE: usize = 64;
/// The fewest bytes of entries that are worth starting on a cache line.
const LINED_UP: usize = if cfg!(test) { 1 << 9 } else { 1 << 14 };

#[derive(Clone, Copy, Debug)]
pub struct Gp {
    pub(super) control: NonNull<u8>,
    pub(super) slots: usize,
    pub(super) len: usize,
}

plain!(Gp);

/// What only rare paths need to know. A table that is a single group never has marks, and goes without.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Notes {
    /// How many insertions have taken the slow path since the marks were last counted.
    pub detours: u32,
    /// The low bits of the length at that time.
    pub len_then: u32,
    /// The share of the marks, in 255ths, that was left by the last `tidy`.
    pub needed: u8,
    /// From the start of the block to the entries.
    pub skew: u8,
    /// Whether any mark may be set.
    pub marked: bool,
}

#[inline]
pub fn has_notes(kind: &Kind, slots: usize) -> bool {
    slots > WIDTH || !kind.grouped
}

/// Whether the block has room to start its entries on a cache line. Asking the allocator for that alignment
/// would keep it from growing the block in place.
#[inline]
fn is_lined_up(kind: &Kind, slots: usize) -> bool {
    slots > WIDTH && slots * kind.entry.size() >= LINED_UP
}

/// The bytes from the first control byte to the first hash.
#[inline]
fn bookkeeping(kind: &Kind, slots: usize) -> usize {
    padded(slots) + padded(slots) / 8 + if has_notes(kind, slots) { size_of::<Notes>() } else { 0 }
}

/// The size of a block, which `layout` has found not to overflow.
#[inline]
fn block_size(kind: &Kind, slots: usize) -> usize {
    let slack = if is_lined_up(kind, slots) { CACHE_LINE - 1 } else { 0 };
    slots * (kind.entry.size() + 8 * kind.stored as usize) + bookkeeping(kind, slots) + slack
}

#[inline]
pub fn layout(kind: &Kind, slots: usize) -> Result<Layout, NoMemory> {
    // A slot needs less than 10 bytes besides its entry, so below this bound no sum overflows.
    let bound = slots.checked_mul(kind.entry.size() + 10).filter(|&bound| bound <= isize::MAX as usize);
    bound
        .and_then(|_| Layout::from_size_align(block_size(kind, slots), kind.entry.align()).ok())
        .ok_or(NoMemory::Overflow)
}

impl Gp {
    pub(super) const NEW: Self = Self { control: NonNull::dangling(), slots: 0, len: 0 };

    /// The view of a block for `slots` slots, and its skew. It reads and writes nothing.
    ///
    /// # Safety
    /// `block` has the layout for `slots` slots.
    pub(super) unsafe fn within(kind: &Kind, block: NonNull<u8>, slots: usize) -> (Self, u8) {
        let skew = if is_lined_up(kind, slots) { block.addr().get().wrapping_neg() % CACHE_LINE } else { 0 };
        // SAFETY: the layout leaves room for the skew and the entries.
        (Self { control: unsafe { block.add(skew + slots * kind.entry.size()) }, slots, len: 0 }, skew as u8)
    }

    /// A table of `slots` free slots, which is not 0.
    #[inline(always)]
    pub(super) fn allocate(kind: &Kind, slots: usize, alloc: &dyn Allocator) -> Result<Self, NoMemory> {
        let layout = layout(kind, slots)?;
        let block = alloc.allocate(layout).map_err(|_| NoMemory::Refused(layout))?;
        // SAFETY: the block has this layout, with `padded` control bytes.
        unsafe {
            let (mut table, skew) = Self::within(kind, block.cast(), slots);
            if slots <= WIDTH {
                table.control.write_bytes(0, WIDTH);
            } else {
                table.control.write_bytes(0, padded(slots));
            }
            table.start_marks(kind, skew);
            Ok(table)
        }
    }

    /// Frees the block, if there is one.
    ///
    /// # Safety
    /// `alloc` lent the block, which nothing uses afterwards.
    #[inline]
    pub(super) unsafe fn deallocate(self, kind: &Kind, alloc: &dyn Allocator) {
        if self.slots > 0 {
            // SAFETY: the table has slots, and `alloc` lent their block with this layout.
            unsafe {
                let (block, layout) = self.block(kind);
                alloc.deallocate(block, layout);
            }
        }
    }

    /// A copy of everything but the entries, of which it counts none.
    ///
    /// # Safety
    /// The table has slots.
    pub(super) unsafe fn blank_copy(&self, kind: &Kind, alloc: &dyn Allocator) -> Result<Self, NoMemory> {
        let layout = layout(kind, self.slots)?;
        let block = alloc.allocate(layout).map_err(|_| NoMemory::Refused(layout))?;
        // SAFETY: both blocks have this layout, and the bytes that are copied end with the last hash.
        unsafe {
            let (copy, skew) = Self::within(kind, block.cast(), self.slots);
            let bytes = bookkeeping(kind, self.slots) + self.slots * 8 * kind.stored as usize;
            copy.control.copy_from_nonoverlapping(self.control, bytes);
            if has_notes(kind, self.slots) {
                (*copy.notes()).skew = skew;
            }
            Ok(copy)
        }
    }

    /// Clears the marks, and starts the notes afresh.
    ///
    /// # Safety
    /// The table has slots, and `skew` is that of its block.
    #[inline]
    pub(super) unsafe fn start_marks(&mut self, kind: &Kind, skew: u8) {
        // SAFETY: there is a word of marks for each group, and the notes are written only where there are any.
        unsafe {
            if has_notes(kind, self.slots) {
                self.marks().write_bytes(0, padded(self.slots) / WIDTH);
                self.notes().write(Notes {
                    detours: 0,
                    len_then: self.len as u32,
                    needed: 0,
                    skew,
                    marked: false,
                });
            } else {
                self.marks().write([0; 2]);
            }
        }
    }

    /// # Safety
    /// The table has slots.
    #[inline]
    pub(super) unsafe fn skew(&self, kind: &Kind) -> u8 {
        // SAFETY: a table that is lined up is more than one group, and so has notes.
        if is_lined_up(kind, self.slots) { unsafe { (*self.notes()).skew } } else { 0 }
    }

    /// The block and its layout.
    ///
    /// # Safety
    /// The table has slots.
    #[inline]
    pub(super) unsafe fn block(&self, kind: &Kind) -> (NonNull<u8>, Layout) {
        // SAFETY: `within` added the skew to the block, and `layout` accepted this size and alignment.
        unsafe {
            let layout = Layout::from_size_align_unchecked(block_size(kind, self.slots), kind.entry.align());
            (self.entries(kind).sub(self.skew(kind).into()), layout)
        }
    }

    /// Where the entries start in memory: at that of the last slot.
    #[inline]
    pub(super) fn entries(&self, kind: &Kind) -> NonNull<u8> {
        // SAFETY: the entries end where the control bytes begin, and a table without a block has no slots.
        unsafe { self.control.sub(self.slots * kind.entry.size()) }
    }

    /// A bit for each control byte, and so a word for each group. Those past the last slot may be set too.
    #[inline]
    pub(super) fn marks(&self) -> *mut [u8; 2] {
        self.control.as_ptr().wrapping_add(padded(self.slots)).cast()
    }

    #[inline]
    pub(super) fn notes(&self) -> *mut Notes {
        self.marks().wrapping_add(padded(self.slots) / WIDTH).cast()
    }

    /// Where a table that stores hashes has that of `slot`. It may be unaligned.
    #[inline]
    pub(super) fn hash_at(&self, kind: &Kind, slot: usize) -> *mut u64 {
        self.control.as_ptr().wrapping_add(bookkeeping(kind, self.slots)).cast::<u64>().wrapping_add(slot)
    }

    /// # Safety
    /// The table has slots, and `stop` is one of them or in their padding.
    #[inline]
    pub(super) unsafe fn is_marked(&self, stop: usize) -> bool {
        // SAFETY: every group has a word of marks.
        u32::from(u16::from_le_bytes(unsafe { *self.marks().add(stop / WIDTH) })) >> (stop % WIDTH) & 1 != 0
    }

    /// # Safety
    /// The table has notes, and `stop` is one of its slots or in their padding.
    #[inline]
    pub(super) unsafe fn mark(&mut self, stop: usize) {
        // SAFETY: the table has notes, and every eight control bytes have a byte of marks.
        unsafe {
            *self.marks().cast::<u8>().add(stop / 8) |= 1 << (stop % 8);
            (*self.notes()).marked = true;
        }
    }

    /// # Safety
    /// `slot` is in the table.
    #[inline]
    pub(super) unsafe fn byte(&self, slot: usize) -> u8 {
        // SAFETY: every slot has a control byte.
        unsafe { self.control.add(slot).read() }
    }

    /// # Safety
    /// `base` is a multiple of `WIDTH`, and a slot of the table.
    #[inline]
    pub(super) unsafe fn group(&self, base: usize) -> Bytes {
        // SAFETY: the control bytes are padded to whole groups.
        unsafe { Bytes::read(self.control, base) }
    }

    /// # Safety
    /// `slot` is in the table.
    #[inline]
    pub(super) unsafe fn at(&self, kind: &Kind, slot: usize) -> NonNull<u8> {
        // SAFETY: every slot has room for an entry.
        unsafe { self.control.sub((slot + 1) * kind.entry.size()) }
    }

    /// # Safety
    /// `slot` is full.
    pub(super) unsafe fn home_of(&self, context: &Context<'_>, slot: usize) -> Home {
        // SAFETY: a full slot has its entry, and its hash if those are stored.
        unsafe { context.home(self.at(context.kind, slot), self.hash_at(context.kind, slot), self.slots) }
    }

    /// Counts `slot` as full.
    ///
    /// # Safety
    /// `slot` is free, and its entry is written before anything reads it.
    #[inline]
    pub(super) unsafe fn occupy(&mut self, kind: &Kind, slot: usize, tag: u8, hash: u64) {
        self.len += 1;
        // SAFETY: the slot is in the table, so it has a control byte, and room for a hash if those are stored.
        unsafe {
            if kind.stored {
                self.hash_at(kind, slot).write_unaligned(hash);
            }
            self.control.add(slot).write(tag);
        }
    }

    /// The first free slot that a probe sees at `stop`.
    ///
    /// # Safety
    /// `stop` is on one of the table's paths.
    #[inline]
    pub(super) unsafe fn free_at(&self, grouped: bool, stop: usize) -> Option<usize> {
        let base = stop & !(WIDTH - 1);
        // SAFETY: a slot-wise stop is a slot, and a group's stop is in a group that starts with one.
        unsafe {
            if !grouped {
                return (self.byte(stop) == 0).then_some(stop);
            }
            let slot = base + self.group(base).free().next()?;
            (slot < self.slots).then_some(slot)
        }
    }

    /// The first free slot on the path from `home`. Marks the stops before it.
    ///
    /// # Safety
    /// `home` is in range, and the table has a free slot.
    #[inline]
    pub(super) unsafe fn claim(&mut self, probe: Option<&dyn Probe>, home: Home) -> usize {
        let mut path = Path::new(probe, home, self.slots);
        loop {
            // SAFETY: the stop is on a path of this table. One without notes is a single group, whose free slot
            // the first stop sees.
            unsafe {
                if let Some(slot) = self.free_at(probe.is_none(), path.stop) {
                    return slot;
                }
                self.mark(path.stop);
            }
            path.advance().expect("a path sweeps the whole table");
        }
    }

    /// Moves an entry to a free slot, or to its own.
    ///
    /// # Safety
    /// `from` is full, and `to` is free or equal to it.
    pub(super) unsafe fn shift(&mut self, kind: &Kind, from: usize, to: usize, tag: u8, hash: u64) {
        self.len -= 1;
        // SAFETY: both are slots of the table, and `to` is free once `from` has been given up.
        unsafe {
            self.control.add(from).write(0);
            self.at(kind, to).copy_from(self.at(kind, from), kind.entry.size());
            self.occupy(kind, to, tag, hash);
        }
    }
}
