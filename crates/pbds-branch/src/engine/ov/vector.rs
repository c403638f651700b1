//! The entries in their block: the room, the hole and the metadata.

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::mem::{self, needs_drop};
use core::ops::Range;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::capacity_overflow;

use super::block::Block;
use super::implicit::Slots;
use crate::policy::update::NodeUpdate;

/// Up to this many bytes, a few spare entries cost less than growing one by one.
const SMALL_ENTRY: usize = 256;

/// A hole with no more entries after it is closed at once, which spares the searches a comparison.
const SHORT_TAIL: usize = 16;

/// The `slots` of `block` hold the entries. Each slot below their end either holds metadata or is stale.
#[derive(Debug)]
#[repr(C)]
pub struct OrderedVector<K, V, M> {
    pub(super) block: Block<K, V, M>,
    pub(super) slots: Slots,
}

pub(super) fn granted<T>(memory: Result<T, Layout>) -> T {
    memory.unwrap_or_else(|layout| handle_alloc_error(layout))
}

impl<K, V, M> OrderedVector<K, V, M> {
    pub fn capacity(&self) -> usize {
        self.block.capacity()
    }

    /// Closes the hole and makes room for `additional` more entries, at least doubling the capacity if it
    /// must grow.
    ///
    /// # Safety
    /// `alloc` lent the block.
    #[inline]
    pub(super) unsafe fn try_reserve(
        &mut self,
        additional: usize,
        alloc: &impl Allocator,
    ) -> Result<(), Layout> {
        self.close();
        if additional <= self.capacity() - self.slots.len {
            return Ok(());
        }
        // SAFETY: `alloc` lent the block, and the hole is closed.
        unsafe { self.grow(additional, alloc) }
    }

    /// # Safety
    /// `alloc` lent the block.
    #[inline]
    pub unsafe fn reserve(&mut self, additional: usize, alloc: &impl Allocator) {
        // SAFETY: `alloc` lent the block.
        granted(unsafe { self.try_reserve(additional, alloc) });
    }

    /// # Safety
    /// `alloc` lent the block, and there is no hole.
    #[cold]
    unsafe fn grow(&mut self, additional: usize, alloc: &impl Allocator) -> Result<(), Layout> {
        let needed = self.slots.len.checked_add(additional).unwrap_or_else(|| capacity_overflow());
        let least = if size_of::<(K, V)>() <= SMALL_ENTRY { 4 } else { 1 };
        let capacity = needed.max(self.capacity().saturating_mul(2)).max(least);
        // SAFETY: the entries are in the first slots, and the capacity does not fall.
        unsafe { self.block.reallocate(self.slots.len, capacity, alloc) }
    }

    /// Lowers the capacity to `min_capacity`, or as near to it as the entries allow.
    ///
    /// # Safety
    /// `alloc` lent the block.
    pub unsafe fn shrink_to(&mut self, min_capacity: usize, alloc: &impl Allocator) {
        self.close();
        self.block.truncate_folds(self.slots.len);
        let capacity = min_capacity.max(self.slots.len);
        if capacity < self.capacity() {
            // SAFETY: only the first `len` slots hold entries or metadata now.
            granted(unsafe { self.block.reallocate(self.slots.len, capacity, alloc) });
        }
    }

    /// Marks as stale the nodes that span any of `slots`.
    #[inline]
    pub(super) fn mark(&mut self, slots: Range<usize>) {
        if let Some(mut status) = self.block.status() {
            // SAFETY: the block is ours, and we are borrowed mutably.
            let changed = unsafe { &mut status.as_mut().changed };
            let before = if Range::is_empty(changed) { &slots } else { &*changed };
            *changed = slots.start.min(before.start)..slots.end.max(before.end);
        }
    }

    /// Moves the entries after the hole down, so that there is none.
    #[inline]
    pub(super) fn close(&mut self) {
        let slots = self.slots;
        if slots.width > 0 {
            // SAFETY: those entries are there, and move down within the block.
            unsafe { self.block.copy(slots.resume()..slots.end(), &self.block, slots.hole) };
            self.slots = Slots::dense(slots.len);
            self.mark(slots.hole..usize::MAX);
        }
    }

    /// Forgets the entry in `slot`, which joins the hole. The entries between the two cross it.
    ///
    /// # Safety
    /// `slot` holds an entry.
    #[inline]
    pub(super) unsafe fn vacate(&mut self, slot: usize) {
        let Slots { len, width, .. } = self.slots;
        let hole = if width == 0 { slot } else { self.slots.hole };
        let (between, to, rank) = if slot < hole {
            (slot + 1..hole, slot + 1 + width, slot)
        } else {
            (hole + width..slot, hole, slot - width)
        };
        // SAFETY: the entries between the slot and the hole are there, and move by the hole's width into it.
        unsafe { self.block.copy(between, &self.block, to) };
        self.slots = Slots { len: len - 1, hole: rank, width: width + 1 };
        // The slot after the hole is the root, before and after.
        self.mark(hole.min(slot)..(hole + width).max(slot + 1).saturating_add(1));
        if self.slots.len - rank <= SHORT_TAIL {
            self.close();
        }
    }

    /// Copies the bytes of the entries of `ranks` to `target`, from slot `to` on.
    ///
    /// # Safety
    /// The ranks are in range, and `target` is another block, which has room and is the caller's alone.
    pub(super) unsafe fn copy_out(&self, ranks: Range<usize>, target: &Block<K, V, M>, to: usize) {
        let (seam, width) = (self.slots.hole.clamp(ranks.start, ranks.end), self.slots.width);
        // SAFETY: the ranks below the hole are their own slots, and the others lie `width` further on.
        unsafe {
            self.block.copy(ranks.start..seam, target, to);
            self.block.copy(seam + width..ranks.end + width, target, to + (seam - ranks.start));
        }
    }

    /// Recomputes the stale metadata. What a panic leaves undone stays stale.
    pub(super) fn refold(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>) {
        let (slots, Some(status)) = (self.slots, self.block.status().map(NonNull::as_ptr)) else { return };
        // SAFETY: the block has a status, and we are borrowed mutably. The slots below the end are filled
        // before any is read, a node's slot holds an entry, and the nodes stay stale until all are done.
        unsafe {
            let (changed, folds) = ((*status).changed.clone(), self.block.folds());
            if changed.is_empty() {
                return;
            }
            self.block.truncate_folds(slots.end());
            for slot in (*status).filled..slots.end() {
                folds.add(slot).write(update.identity());
                (*status).filled += 1;
            }
            if needs_drop::<M>() {
                // The metadata of entries that have gone must not keep anything of theirs alive.
                let blank = mem::replace(&mut (*status).blank, slots.hole..slots.resume());
                let below = slots.hole..slots.resume().min(blank.start);
                for slot in below.chain(slots.hole.max(blank.end)..slots.resume()) {
                    drop(folds.add(slot).replace(update.identity()));
                }
            }
            slots.stale(changed).for_each(|node| {
                let mut fold =
                    update.of(self.block.keys().add(node).as_ref(), self.block.values().add(node).as_ref());
                let [left, right] = slots.children(node);
                if let Some(left) = left {
                    fold = update.combine(folds.add(left).as_ref(), &fold);
                }
                if let Some(right) = right {
                    fold = update.combine(&fold, folds.add(right).as_ref());
                }
                drop(folds.add(node).replace(fold));
            });
            (*status).changed = 0..0;
        }
    }
}
