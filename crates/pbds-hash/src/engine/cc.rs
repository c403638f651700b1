//! The chaining engine: each slot heads a singly linked list of nodes, which never move.
//!
//! Each slot also has a filter, a byte in which each of its keys sets a bit that its hash picks. The filters
//! stay in the cache long after the slots and the nodes have left it, turn most absent keys away, and let a walk
//! skip empty slots. A bit may outlive its key, until the chain is next empty.
#![allow(unsafe_code)]

mod memory;
mod relink;
mod walk;

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::{allocate, prefetch};

use super::Engine;
use super::context::{Context, Guard, Home, Kind, NoMemory};
use crate::policy::probe::Probe;
pub use memory::Cc;
use memory::{Link, Place, entry_of, hash_of, push};
use walk::Walk;

// SAFETY: every node is in exactly one chain, whose filter is not 0, and `len` counts the nodes.
unsafe impl Engine for Cc {
    const EMPTY: Self = Self::NEW;
    const OPEN: bool = false;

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
    fn cursor(&self, _: &Kind) -> Walk {
        Walk::new(self, 0, self.len)
    }

    #[cfg(feature = "rayon")]
    unsafe fn cursor_within(&self, slots: core::ops::Range<usize>) -> Walk {
        // SAFETY: the slots are in the table.
        Walk::new(self, slots.start, slots.map(|slot| unsafe { self.chain(slot) }.count()).sum())
    }

    #[inline]
    unsafe fn advance(cursor: &mut Walk, _: Layout) -> Option<Place> {
        // SAFETY: the cursor is current.
        unsafe { cursor.advance() }
    }

    #[inline]
    fn step_back(cursor: &mut Walk, place: Place) {
        cursor.from = Some(place.from);
    }

    #[inline]
    unsafe fn entry(kind: &Kind, place: Place) -> NonNull<u8> {
        // SAFETY: the node of a place has not been freed.
        unsafe { entry_of(kind.entry, place.node) }
    }

    #[inline]
    unsafe fn find(
        &self,
        kind: &Kind,
        _: Option<&dyn Probe>,
        home: Home,
        _: bool,
        mut is: impl FnMut(NonNull<u8>) -> bool,
    ) -> Result<Place, bool> {
        // SAFETY: the home is in range, and its chain is of live nodes, which have a hash if those are stored.
        unsafe {
            if !self.admits(home) {
                return Err(true);
            }
            let mut from = self.heads.add(home.slot);
            loop {
                let Some(node) = from.read().0 else { return Err(true) };
                if (!kind.stored || hash_of(kind, node).read_unaligned() == home.hash)
                    && is(entry_of(kind.entry, node))
                {
                    return Ok(Place { slot: home.slot, from, node });
                }
                from = node;
            }
        }
    }

    #[inline]
    fn prefetch_slot(&self, home: Home) {
        prefetch(self.filters().as_ptr().wrapping_add(home.slot));
        prefetch(self.heads.as_ptr().wrapping_add(home.slot));
    }

    #[inline]
    unsafe fn prefetch_entry(&self, _: &Kind, home: Home) {
        // SAFETY: the home is in range.
        prefetch(unsafe { self.heads.add(home.slot).read() }.0.unwrap_or(self.heads).as_ptr());
    }

    #[inline]
    fn prefetch_for_insertion(&self, _: &Kind, home: Home) {
        prefetch(self.heads.as_ptr().wrapping_add(home.slot));
    }

    unsafe fn collisions(&self, home: Home) -> usize {
        // SAFETY: the home is in range.
        unsafe { self.chain(home.slot).count() }
    }

    #[inline]
    unsafe fn quick_vacancy(&self, _: &Kind, _: Option<&dyn Probe>, home: Home) -> Option<usize> {
        Some(home.slot)
    }

    #[inline]
    unsafe fn vacancy(&mut self, _: &Context<'_>, home: Home) -> Option<usize> {
        Some(home.slot)
    }

    #[inline]
    fn node(kind: &Kind) -> Layout {
        memory::node_layout(kind)
    }

    #[inline]
    unsafe fn link(&mut self, kind: &Kind, home: Home, node: NonNull<u8>) -> Place {
        self.len += 1;
        // SAFETY: a vacancy is a slot of this table, and the node is fresh and has the layout of one.
        unsafe {
            let (from, node) = (self.heads.add(home.slot), node.cast());
            if kind.stored {
                hash_of(kind, node).write_unaligned(home.hash);
            }
            push(from, node);
            self.admit(home);
            Place { slot: home.slot, from, node }
        }
    }

    #[inline]
    unsafe fn unlink_if(&mut self, doomed: bool, Place { slot, from, node }: Place) {
        if doomed {
            self.len -= 1;
            // SAFETY: a current place is a slot of this table, a live node of its chain, and the link to it.
            unsafe {
                from.write(node.read());
                *self.filters().add(slot).as_ptr() *= u8::from(self.heads.add(slot).read().0.is_some());
            }
        }
    }

    #[inline]
    unsafe fn free_node(kind: &Kind, place: Place, alloc: &impl Allocator) {
        // SAFETY: `alloc` lent the node with this layout, and no chain holds it any more.
        unsafe { alloc.deallocate(place.node.cast(), Self::node(kind)) }
    }

    unsafe fn resize(&mut self, context: &Context<'_>, slots: usize) -> Result<(), NoMemory> {
        // SAFETY: the context is this table's, and the new slots are empty. The guard frees whichever slots do
        // not own the nodes.
        unsafe {
            let mut spare = Guard::new(Self::allocate(slots, context.alloc)?, |table| {
                table.free(context.kind, context.alloc)
            });
            if self.len > 0 && !self.try_split(context, &mut spare.value) {
                self.relink(context, &mut spare.value)?;
            }
            spare.value.len = self.len;
            core::mem::swap(self, &mut spare.value);
        }
        Ok(())
    }

    unsafe fn free(&mut self, _: &Kind, alloc: &dyn Allocator) {
        let old = core::mem::replace(self, Self::NEW);
        if old.slots > 0 {
            // SAFETY: `allocate` made the same layout, and had the block from `alloc`.
            unsafe { alloc.deallocate(old.heads.cast(), Self::layout(old.slots).unwrap_unchecked()) }
        }
    }

    unsafe fn clone_into<T: Clone>(
        &self,
        kind: &Kind,
        target: &mut Self,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        *target = Self::allocate(self.slots, alloc)?;
        let (mut walk, mut slot, mut tail) = (self.cursor(kind), 0, target.heads);
        // SAFETY: the tables have the same slots. The walk gives each chain in order, and `tail` is the last
        // link of its copy. A node is linked only once it is whole.
        unsafe {
            target.filters().copy_from_nonoverlapping(self.filters(), self.slots);
            while let Some(place) = walk.advance() {
                if place.slot != slot {
                    (slot, tail) = (place.slot, target.heads.add(place.slot));
                }
                let entry = Self::entry(kind, place).cast::<T>().as_ref().clone();
                let node = allocate::<Link>(alloc, Self::node(kind));
                entry_of(kind.entry, node).cast().write(entry);
                if kind.stored {
                    hash_of(kind, node).write_unaligned(hash_of(kind, place.node).read_unaligned());
                }
                push(core::mem::replace(&mut tail, node), node);
                target.len += 1;
            }
        }
        Ok(())
    }

    unsafe fn measure(&self, _: &Context<'_>, steps: &mut dyn FnMut(usize)) -> usize {
        for slot in 0..self.slots {
            // SAFETY: the slot is in the table.
            (1..=unsafe { self.chain(slot) }.count()).for_each(&mut *steps);
        }
        0
    }
}
