//! The block of a probing table: its entries, its stored hashes if any, its control bytes, and its marks.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::Gp;
use super::control::{Bytes, WIDTH};
use crate::engine::NoMemory;
use crate::hash::PolicySet;
use crate::policy::bundle::Hashes;

const CACHE_LINE: usize = 64;

/// The plan of a block.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub layout: Layout,
    /// From the first entry to the first control byte.
    pub control_offset: usize,
    /// Whether the block has room to start its entries on a cache line. Asking the allocator for that
    /// alignment would keep it from growing the block in place.
    lined_up: bool,
}

impl Shape {
    pub fn new<T, C: PolicySet>(slots: usize) -> Result<Self, NoMemory> {
        let lined_up = slots >= 256;
        let plan = || {
            let per_slot = size_of::<T>() + if C::Hashes::STORED { size_of::<u64>() } else { 0 };
            let control_offset = per_slot.checked_mul(slots)?.checked_next_multiple_of(WIDTH)?;
            let size = control_offset
                .checked_add(slots.div_ceil(WIDTH).checked_mul(WIDTH + size_of::<u16>())?)?
                .checked_add(if lined_up { CACHE_LINE - WIDTH } else { 0 })?;
            let layout = Layout::from_size_align(size, align_of::<T>().max(WIDTH)).ok()?;
            Some(Self { layout, control_offset, lined_up })
        };
        plan().ok_or(NoMemory::Overflow)
    }

    /// From the start of `block` to its first entry.
    pub fn skew(&self, block: NonNull<u8>) -> u8 {
        if self.lined_up { (block.addr().get().wrapping_neg() % CACHE_LINE) as u8 } else { 0 }
    }
}

impl Gp {
    /// A table of `slots` free slots, which is not 0.
    pub(super) fn allocate<T, C: PolicySet>(slots: usize, alloc: &impl Allocator) -> Result<Self, NoMemory> {
        let shape = Shape::new::<T, C>(slots)?;
        let block = alloc.allocate(shape.layout).map_err(|_| NoMemory::Refused(shape.layout))?.cast::<u8>();

        let mut table = Self::NEW;
        // SAFETY: the block has this shape, and the control bytes are in it.
        unsafe {
            table.adopt(block, shape, slots);
            table.control.write_bytes(0, table.padded());
        }
        Ok(table)
    }

    /// Points the table at `block`, and clears the marks there.
    ///
    /// # Safety
    /// `block` has `shape`, which is for `slots` slots.
    pub(super) unsafe fn adopt(&mut self, block: NonNull<u8>, shape: Shape, slots: usize) {
        (self.slots, self.skew) = (slots, shape.skew(block));
        // SAFETY: the shape leaves room for the skew and for each part.
        unsafe {
            self.entries = block.add(self.skew.into());
            self.control = self.entries.add(shape.control_offset);
            self.mark_words = self.control.add(self.padded()).cast();
            self.clear_marks();
        }
    }

    /// # Safety
    /// The table has slots.
    pub(super) unsafe fn clear_marks(&mut self) {
        self.marks = 0;
        // SAFETY: there is a word for each group.
        unsafe { self.mark_words.write_bytes(0, self.padded() / WIDTH) }
    }

    /// # Safety
    /// `stop` is below `padded()`.
    #[inline(always)]
    pub(super) unsafe fn is_marked(&self, stop: usize) -> bool {
        // SAFETY: the caller's promise.
        u32::from(unsafe { self.mark_words.add(stop / WIDTH).read() }) >> (stop % WIDTH) & 1 != 0
    }

    /// # Safety
    /// `stop` is below `padded()`.
    #[inline(always)]
    pub(super) unsafe fn mark(&mut self, stop: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            self.marks += usize::from(!self.is_marked(stop));
            *self.mark_words.add(stop / WIDTH).as_ptr() |= 1 << (stop % WIDTH);
        }
    }

    /// The block and its shape.
    ///
    /// # Safety
    /// The table has slots, and was allocated with this `T` and `C`.
    pub(super) unsafe fn block<T, C: PolicySet>(&self) -> (NonNull<u8>, Shape) {
        // SAFETY: `allocate` made the same shape, and added the skew.
        unsafe { (self.entries.sub(self.skew.into()), Shape::new::<T, C>(self.slots).unwrap_unchecked()) }
    }

    /// The number of control bytes, and of marks. Those past the last slot are always free, but may be marked.
    #[inline]
    pub(super) fn padded(&self) -> usize {
        self.slots.next_multiple_of(WIDTH)
    }

    /// # Safety
    /// `index` is below `padded()`.
    #[inline(always)]
    pub(super) unsafe fn byte(&self, index: usize) -> u8 {
        // SAFETY: the caller's promise.
        unsafe { self.control.add(index).read() }
    }

    /// # Safety
    /// `base` is a multiple of `WIDTH` below `padded()`.
    #[inline(always)]
    pub(super) unsafe fn group(&self, base: usize) -> Bytes {
        // SAFETY: the caller's promise, and the control bytes are aligned to a group.
        unsafe { self.control.add(base).cast::<Bytes>().read() }
    }

    /// # Safety
    /// `slot` is in the table, which holds `T`.
    #[inline(always)]
    pub(super) unsafe fn at<T>(&self, slot: usize) -> NonNull<T> {
        // SAFETY: the caller's promise.
        unsafe { self.entries.cast::<T>().add(slot) }
    }

    /// # Safety
    /// `slot` is in the table, which stores hashes.
    #[inline(always)]
    pub(super) unsafe fn hash_at(&self, slot: usize) -> NonNull<u64> {
        // SAFETY: the hashes end where the control bytes begin.
        unsafe { self.control.cast::<u64>().sub(self.slots - slot) }
    }

    /// # Safety
    /// `slot` is full, in a table with the policies `C`.
    #[inline(always)]
    pub(super) unsafe fn stored<C: PolicySet>(&self, slot: usize) -> Option<u64> {
        // SAFETY: `occupy` wrote the hash.
        C::Hashes::STORED.then(|| unsafe { self.hash_at(slot).read() })
    }

    /// Counts `slot` as full.
    ///
    /// # Safety
    /// `slot` is free, in a table with the policies `C`, and its entry has been written.
    #[inline(always)]
    pub(super) unsafe fn occupy<C: PolicySet>(&mut self, slot: usize, tag: u8, hash: u64) {
        self.len += 1;
        // SAFETY: the slot is in the table.
        unsafe {
            self.control.add(slot).write(tag);
            if C::Hashes::STORED {
                self.hash_at(slot).write(hash);
            }
        }
    }

    /// Counts `slot` as free, without dropping its entry.
    ///
    /// # Safety
    /// `slot` is full.
    #[inline(always)]
    pub(super) unsafe fn vacate(&mut self, slot: usize) {
        self.len -= 1;
        // SAFETY: the slot is in the table.
        unsafe { self.control.add(slot).write(0) }
    }
}
