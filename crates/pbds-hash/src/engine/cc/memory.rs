//! The slots and filters of a chaining table, and its nodes: a link, an entry, and a stored hash if any.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use crate::engine::context::{Context, Home, Kind, NoMemory};
use crate::engine::control::WIDTH;

#[derive(Clone, Copy, Debug)]
pub struct Cc {
    /// The filters follow these in the same block, padded to whole groups.
    pub(super) heads: NonNull<Link>,
    pub(super) slots: usize,
    pub(super) len: usize,
}

/// A slot, or the start of a node: where the pointer to the next node is kept.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Link(pub Option<NonNull<Link>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub slot: usize,
    /// The link that points to `node`.
    pub from: NonNull<Link>,
    pub node: NonNull<Link>,
}

plain!(Cc, Place);

/// The hash comes last, so that a walk finds the entry without knowing whether there is one.
#[inline]
fn entry_offset(entry: Layout) -> usize {
    if entry.align() > size_of::<Link>() { entry.align() } else { size_of::<Link>() }
}

#[inline]
pub fn node_layout(kind: &Kind) -> Layout {
    let size = entry_offset(kind.entry) + kind.entry.size() + 8 * kind.stored as usize;
    let layout = Layout::from_size_align(size, kind.entry.align().max(align_of::<Link>()));
    layout.unwrap_or_else(|_| NoMemory::Overflow.fail())
}

/// # Safety
/// `node` is the block of a node whose entry has this layout.
#[inline]
pub unsafe fn entry_of(entry: Layout, node: NonNull<Link>) -> NonNull<u8> {
    // SAFETY: `node_layout` leaves room for the entry at this offset.
    unsafe { node.byte_add(entry_offset(entry)).cast() }
}

/// Where a node of a table that stores hashes has its own. It may be unaligned.
#[inline]
pub fn hash_of(kind: &Kind, node: NonNull<Link>) -> *mut u64 {
    node.as_ptr().wrapping_byte_add(entry_offset(kind.entry) + kind.entry.size()).cast()
}

/// # Safety
/// `node` is a live node of the context's table.
#[inline]
pub unsafe fn home_of(context: &Context<'_>, node: NonNull<Link>, slots: usize) -> Home {
    // SAFETY: a live node has its entry, and its hash if those are stored.
    unsafe { context.home(entry_of(context.kind.entry, node), hash_of(context.kind, node), slots) }
}

/// Puts `node` where `from` points, ahead of what was there.
///
/// # Safety
/// Both are live, and the node's old successor is not needed.
#[inline]
pub unsafe fn push(from: NonNull<Link>, node: NonNull<Link>) {
    // SAFETY: both are live, and each starts with a link.
    unsafe { node.write(from.replace(Link(Some(node)))) }
}

#[inline]
fn filter_bit(home: Home) -> u32 {
    1 << (home.mixed >> 61)
}

impl Cc {
    pub(super) const NEW: Self = Self { heads: NonNull::dangling(), slots: 0, len: 0 };

    pub(super) fn layout(slots: usize) -> Option<Layout> {
        let size =
            slots.checked_mul(size_of::<Link>())?.checked_add(slots.checked_next_multiple_of(WIDTH)?)?;
        Layout::from_size_align(size, align_of::<Link>()).ok()
    }

    /// A table of `slots` empty slots, which is not 0.
    pub(super) fn allocate(slots: usize, alloc: &dyn Allocator) -> Result<Self, NoMemory> {
        let layout = Self::layout(slots).ok_or(NoMemory::Overflow)?;
        let block = alloc.allocate_zeroed(layout).map_err(|_| NoMemory::Refused(layout))?;
        Ok(Self { heads: block.cast(), slots, len: 0 })
    }

    #[inline]
    pub(super) fn filters(&self) -> NonNull<u8> {
        // SAFETY: the block has a head for each slot, and a table without a block has no slots.
        unsafe { self.heads.add(self.slots).cast() }
    }

    /// Lets the key of `home` through its filter.
    ///
    /// # Safety
    /// `home` is in range.
    #[inline]
    pub(super) unsafe fn admit(&mut self, home: Home) {
        // SAFETY: every slot has a filter.
        unsafe { *self.filters().add(home.slot).as_ptr() |= filter_bit(home) as u8 }
    }

    /// # Safety
    /// `home` is in range.
    #[inline]
    pub(super) unsafe fn admits(&self, home: Home) -> bool {
        // SAFETY: every slot has a filter.
        u32::from(unsafe { self.filters().add(home.slot).read() }) & filter_bit(home) != 0
    }

    /// The nodes of one slot.
    ///
    /// # Safety
    /// `slot` is in the table, which does not change while the iterator is used.
    #[inline]
    pub(super) unsafe fn chain(&self, slot: usize) -> impl Iterator<Item = NonNull<Link>> {
        // SAFETY: every slot has a head, and every node that a link points to is live.
        unsafe { core::iter::successors(self.heads.add(slot).read().0, |node| node.read().0) }
    }
}
