//! The one allocation of an ordered vector: the keys, then the values, then the metadata if it is tracked.
//!
//! Keys stand apart from values, so that a search reads no value and no pair needs padding.

use core::alloc::{Layout, LayoutError};
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr::{self, NonNull};

use pbds_core::allocator::Allocator;
use pbds_core::internal::{capacity_overflow, try_allocate};

use crate::engine::is_tracked;

/// The state of the metadata in a block.
#[derive(Clone, Debug)]
pub struct Status {
    /// How many slots hold metadata, fresh or stale.
    pub filled: usize,
    /// A run of slots that includes every one whose entry has changed, come or gone since the last repair.
    pub changed: Range<usize>,
    /// The hole at the last repair, which left the identity there.
    pub blank: Range<usize>,
}

/// Room for `capacity` entries. It does not know which of them are there.
#[derive(Debug)]
#[repr(C)]
pub struct Block<K, V, M> {
    start: NonNull<u8>,
    capacity: usize,
    holds: PhantomData<NonNull<(K, V, M)>>,
}

impl<K, V, M> Block<K, V, M> {
    pub const EMPTY: Self =
        Self { start: NonNull::<(K, V, M)>::dangling().cast(), capacity: 0, holds: PhantomData };

    fn layout(capacity: usize) -> Result<Layout, LayoutError> {
        let mut layout = Layout::array::<K>(capacity)?.extend(Layout::array::<V>(capacity)?)?.0;
        if is_tracked::<M>() && capacity > 0 {
            layout = layout.extend(Layout::new::<Status>())?.0.extend(Layout::array::<M>(capacity)?)?.0;
        }
        Ok(layout)
    }

    /// A block with no entries, whose metadata is all stale, or the layout that was refused.
    pub fn new(capacity: usize, alloc: &impl Allocator) -> Result<Self, Layout> {
        let layout = Self::layout(capacity).unwrap_or_else(|_| capacity_overflow());
        let start = if layout.size() == 0 { Self::EMPTY.start } else { try_allocate(alloc, layout)? };
        let block = Self { start, capacity, holds: PhantomData };
        if let Some(status) = block.status() {
            // SAFETY: the layout has room for it there.
            unsafe { status.write(Status { filled: 0, changed: 0..usize::MAX, blank: 0..0 }) };
        }
        Ok(block)
    }

    /// Frees the memory, and drops nothing.
    ///
    /// # Safety
    /// `alloc` lent it, and the block is not used again.
    pub unsafe fn free(&self, alloc: &impl Allocator) {
        if let Ok(layout) = Self::layout(self.capacity)
            && layout.size() > 0
        {
            // SAFETY: `new` allocated it with this layout.
            unsafe { alloc.deallocate(self.start, layout) }
        }
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    fn values_offset(&self) -> usize {
        (self.capacity * size_of::<K>()).next_multiple_of(align_of::<V>())
    }

    #[inline]
    fn status_offset(&self) -> usize {
        (self.values_offset() + self.capacity * size_of::<V>()).next_multiple_of(align_of::<Status>())
    }

    #[inline]
    pub fn keys(&self) -> NonNull<K> {
        self.start.cast()
    }

    #[inline]
    pub fn values(&self) -> NonNull<V> {
        // SAFETY: the offset is within the layout, or at its end.
        unsafe { self.start.add(self.values_offset()).cast() }
    }

    /// `None` unless the metadata is tracked and there is room for some.
    #[inline]
    pub fn status(&self) -> Option<NonNull<Status>> {
        // SAFETY: the layout then includes a status at this offset.
        (is_tracked::<M>() && self.capacity > 0)
            .then(|| unsafe { self.start.add(self.status_offset()).cast() })
    }

    /// The slots for metadata, one for each entry.
    ///
    /// # Safety
    /// The block has a [`status`](Self::status).
    #[inline]
    pub unsafe fn folds(&self) -> NonNull<M> {
        let offset = (self.status_offset() + size_of::<Status>()).next_multiple_of(align_of::<M>());
        // SAFETY: the layout includes the slots at this offset.
        unsafe { self.start.add(offset).cast() }
    }

    /// How many slots hold metadata.
    pub fn filled(&self) -> usize {
        // SAFETY: `new` wrote the status.
        self.status().map_or(0, |status| unsafe { status.as_ref().filled })
    }

    /// Copies the bytes of the entries in `slots` to `target`, from slot `to` on. The two may overlap.
    ///
    /// # Safety
    /// Both runs are within their blocks, and the caller has exclusive access to `target`.
    #[inline]
    pub unsafe fn copy(&self, slots: Range<usize>, target: &Self, to: usize) {
        let count = slots.end - slots.start;
        if count > 0 {
            // SAFETY: both runs are within their blocks, and `copy_to` allows an overlap.
            unsafe {
                self.keys().add(slots.start).copy_to(target.keys().add(to), count);
                self.values().add(slots.start).copy_to(target.values().add(to), count);
            }
        }
    }

    /// Moves the first `len` entries, and all metadata, to a new block, unless it is refused.
    ///
    /// # Safety
    /// `alloc` lent this block, and `capacity` is at least `len` and [`filled`](Self::filled).
    pub unsafe fn reallocate(
        &mut self,
        len: usize,
        capacity: usize,
        alloc: &impl Allocator,
    ) -> Result<(), Layout> {
        let old = core::mem::replace(self, Self::new(capacity, alloc)?);
        // SAFETY: the new block has room for everything, and the old one is not used again.
        unsafe {
            old.copy(0..len, self, 0);
            if let (Some(from), Some(to)) = (old.status(), self.status()) {
                from.copy_to_nonoverlapping(to, 1);
                old.folds().copy_to_nonoverlapping(self.folds(), old.filled());
            }
            old.free(alloc);
        }
        Ok(())
    }

    /// Drops the metadata in the slots from `len` on.
    pub fn truncate_folds(&mut self, len: usize) {
        if let (Some(mut status), Some(surplus @ 1..)) = (self.status(), self.filled().checked_sub(len)) {
            // SAFETY: those slots are filled, and are disowned before any `Drop` runs.
            unsafe {
                status.as_mut().filled = len;
                ptr::slice_from_raw_parts_mut(self.folds().add(len).as_ptr(), surplus).drop_in_place();
            }
        }
    }
}
