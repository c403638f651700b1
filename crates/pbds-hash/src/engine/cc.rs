//! The chaining engine: each slot heads a singly linked list of nodes, which never move.
//!
//! Each slot also has a filter, a byte in which each of its keys sets a bit that its hash picks. The filters
//! stay in the cache long after the slots and the nodes have left it, and turn most absent keys away. A bit may
//! outlive its key, until the chain is next empty.
#![allow(unsafe_code)]

mod node;
mod relink;

use core::alloc::Layout;

use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::Cursor;
use pbds_core::internal::{allocate, prefetch};

use super::{Engine, Guard, Home, Locate, NoMemory};
use crate::hash::PolicySet;
use crate::policy::bundle::Hashes;
use node::{Kept, Link, Node, entry_of, kept_of, push};
use relink::LOOK_AHEAD;

#[derive(Debug)]
pub struct Cc {
    heads: NonNull<Link>,
    /// They follow the heads, in the same block.
    filters: NonNull<u8>,
    slots: usize,
    len: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    slot: usize,
    /// The link that points to `node`.
    from: NonNull<Link>,
    node: NonNull<Link>,
}

#[derive(Clone, Debug)]
pub struct Walk {
    heads: NonNull<Link>,
    slots: usize,
    slot: usize,
    /// The link to follow next, in the chain of `slot`.
    from: NonNull<Link>,
    left: usize,
}

macro_rules! plain {
    ($($ty:ty),*) => {$(
        // SAFETY: only `unsafe` methods follow the pointers, and their callers' types carry the entries'
        // auto traits.
        unsafe impl Send for $ty {}
        // SAFETY: as for `Send`.
        unsafe impl Sync for $ty {}
    )*};
}
plain!(Cc, Place, Walk);

#[inline(always)]
fn filter_bit(hash: u64) -> u32 {
    1 << (hash >> 61)
}

impl Cc {
    fn layout(slots: usize) -> Option<Layout> {
        Layout::from_size_align(slots.checked_mul(size_of::<Link>() + 1)?, align_of::<Link>()).ok()
    }

    fn allocate(slots: usize, alloc: &impl Allocator) -> Result<Self, NoMemory> {
        let layout = Self::layout(slots).ok_or(NoMemory::Overflow)?;
        let heads = alloc.allocate_zeroed(layout).map_err(|_| NoMemory::Refused(layout))?.cast::<Link>();
        // SAFETY: the block has room for the heads.
        Ok(Self { heads, filters: unsafe { heads.add(slots) }.cast(), slots, len: 0 })
    }

    /// Lets the key of `home` through its filter.
    ///
    /// # Safety
    /// `home` is in the table.
    #[inline(always)]
    unsafe fn admit(&mut self, home: Home) {
        // SAFETY: the caller's promise.
        unsafe { *self.filters.add(home.slot).as_ptr() |= filter_bit(home.hash) as u8 }
    }

    /// # Safety
    /// `home` is in the table.
    #[inline(always)]
    unsafe fn admits(&self, home: Home) -> bool {
        // SAFETY: the caller's promise.
        u32::from(unsafe { self.filters.add(home.slot).read() }) & filter_bit(home.hash) != 0
    }

    /// The nodes of one slot.
    ///
    /// # Safety
    /// `slot` is in the table, and each link is live when the iterator follows it.
    #[inline(always)]
    unsafe fn chain(&self, slot: usize) -> impl Iterator<Item = Place> {
        // SAFETY: the caller's promise.
        let mut from = unsafe { self.heads.add(slot) };
        core::iter::from_fn(move || {
            // SAFETY: the caller's promise.
            let node = unsafe { from.read() }.0?;
            Some(Place { slot, from: core::mem::replace(&mut from, node), node })
        })
    }

    /// Adds a node for `entry` where `from` points.
    ///
    /// # Safety
    /// `from` is a link in this table, which holds `T` with the policies `C` in nodes from `alloc`.
    #[inline(always)]
    unsafe fn add<T, C: PolicySet>(
        &mut self,
        from: NonNull<Link>,
        entry: T,
        hash: Kept<C>,
        alloc: &impl Allocator,
    ) -> NonNull<Link> {
        let node = allocate::<Link>(alloc, node::layout::<T, C>());
        // SAFETY: the node is fresh, and the link live.
        unsafe {
            node.cast().write(Node { next: Link(None), entry, hash });
            push(from, node);
        }
        self.len += 1;
        node
    }
}

// SAFETY: every node is in exactly one chain, and `len` counts them.
unsafe impl Engine for Cc {
    const EMPTY: Self = Self { heads: NonNull::dangling(), filters: NonNull::dangling(), slots: 0, len: 0 };
    const OPEN: bool = false;

    type Place = Place;
    type Vacancy = Home;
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
    fn cursor<C: PolicySet>(&self) -> Walk {
        Walk { heads: self.heads, slots: self.slots, slot: 0, from: self.heads, left: self.len }
    }

    #[inline]
    unsafe fn advance<T>(walk: &mut Walk) -> Option<Place> {
        walk.left = walk.left.checked_sub(1)?;
        // SAFETY: a node is left, in this chain or that of a later slot.
        unsafe {
            loop {
                if let Some(node) = walk.from.read().0 {
                    return Some(Place {
                        slot: walk.slot,
                        from: core::mem::replace(&mut walk.from, node),
                        node,
                    });
                }
                walk.slot += 1;
                walk.from = walk.heads.add(walk.slot);
                if walk.slot + LOOK_AHEAD < walk.slots {
                    prefetch(walk.from.add(LOOK_AHEAD).read().0.unwrap_or(walk.from).as_ptr());
                }
            }
        }
    }

    #[inline]
    fn step_back(walk: &mut Walk, place: Place) {
        walk.from = place.from;
    }

    #[inline]
    unsafe fn entry<T>(&self, place: Place) -> NonNull<T> {
        // SAFETY: a place names a live node.
        unsafe { entry_of(place.node) }
    }

    #[inline(always)]
    unsafe fn find<T, C: PolicySet>(&self, _: &C, home: Home, is: impl Fn(&T) -> bool) -> Option<Place> {
        let hash = C::Hashes::keep(home.hash);
        // SAFETY: the home is in the table, and its chain is of live nodes.
        unsafe {
            if !self.admits(home) {
                return None;
            }
            self.chain(home.slot)
                .find(|at| kept_of::<T, C>(at.node) == hash && is(entry_of(at.node).as_ref()))
        }
    }

    #[inline(always)]
    unsafe fn try_search<T, C: PolicySet>(
        &self,
        policies: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Result<Place, Home>> {
        // Found or not, the head will be read.
        prefetch(self.heads.as_ptr().wrapping_add(home.slot));
        // SAFETY: the caller's promises.
        Some(unsafe { self.find(policies, home, is) }.ok_or(home))
    }

    #[inline(always)]
    unsafe fn prefetch_slot(&self, home: Home) {
        prefetch(self.filters.as_ptr().wrapping_add(home.slot));
        prefetch(self.heads.as_ptr().wrapping_add(home.slot));
    }

    #[inline(always)]
    unsafe fn prefetch_entry<T, C: PolicySet>(&self, home: Home) {
        // SAFETY: the home is in the table.
        prefetch(unsafe { self.heads.add(home.slot).read() }.0.unwrap_or(self.heads).as_ptr());
    }

    #[inline]
    unsafe fn collisions(&self, home: Home) -> usize {
        // SAFETY: the home is in the table.
        unsafe { self.chain(home.slot).count() }
    }

    #[inline]
    unsafe fn vacancy<T, C: PolicySet>(
        &mut self,
        _: &C,
        home: Home,
        _: &impl Locate<T>,
        _: &impl Allocator,
    ) -> Option<Home> {
        Some(home)
    }

    #[inline(always)]
    unsafe fn fill<T, C: PolicySet>(&mut self, home: Home, entry: T, alloc: &impl Allocator) -> Place {
        // SAFETY: a vacancy names a slot of this table.
        unsafe {
            let from = self.heads.add(home.slot);
            let node = self.add::<T, C>(from, entry, C::Hashes::keep(home.hash), alloc);
            self.admit(home);
            Place { slot: home.slot, from, node }
        }
    }

    #[inline(always)]
    unsafe fn take<T, C: PolicySet>(
        &mut self,
        Place { slot, from, node }: Place,
        alloc: &impl Allocator,
    ) -> T {
        self.len -= 1;
        // SAFETY: the node is live and from `alloc`, and is unlinked before it is freed.
        unsafe {
            from.write(node.read());
            *self.filters.add(slot).as_ptr() *= u8::from(self.heads.add(slot).read().0.is_some());
            let entry = entry_of(node).read();
            alloc.deallocate(node.cast(), node::layout::<T, C>());
            entry
        }
    }

    unsafe fn resize<T, C: PolicySet>(
        &mut self,
        _: &C,
        slots: usize,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        // SAFETY: the caller's promises. The guard frees whichever slots do not own the nodes.
        unsafe {
            let mut spare = Guard::new(Self::allocate(slots, alloc)?, |table| table.free::<T, C>(alloc));
            if self.len > 0 && !self.try_split::<T, C>(&mut spare.value, locate) {
                self.relink::<T, C>(&mut spare.value, locate, alloc)?;
            }
            core::mem::swap(self, &mut spare.value);
        }
        Ok(())
    }

    unsafe fn drop_entries<T, C: PolicySet>(&mut self, alloc: &impl Allocator) {
        let mut walk = self.cursor::<C>();
        // SAFETY: the walk steps back over each node that is taken.
        unsafe {
            while let Some(place) = Self::advance::<T>(&mut walk) {
                Self::step_back(&mut walk, place);
                drop(self.take::<T, C>(place, alloc));
            }
        }
    }

    unsafe fn reset(&mut self) {}

    unsafe fn free<T, C: PolicySet>(&mut self, alloc: &impl Allocator) {
        let old = core::mem::replace(self, Self::EMPTY);
        if old.slots > 0 {
            // SAFETY: `allocate` made the same layout, and had the block from `alloc`.
            unsafe { alloc.deallocate(old.heads.cast(), Self::layout(old.slots).unwrap_unchecked()) }
        }
    }

    unsafe fn clone_into<T: Clone, C: PolicySet>(
        &self,
        target: &mut Self,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        if self.slots > 0 {
            *target = Self::allocate(self.slots, alloc)?;
        }
        for slot in 0..self.slots {
            // SAFETY: both tables have the slot, and `tail` is the last link of its new chain.
            unsafe {
                let mut tail = target.heads.add(slot);
                for Place { node, .. } in self.chain(slot) {
                    let entry = entry_of::<T>(node).as_ref().clone();
                    tail = target.add::<T, C>(tail, entry, kept_of::<T, C>(node), alloc);
                }
                target.filters.add(slot).write(self.filters.add(slot).read());
            }
        }
        Ok(())
    }

    unsafe fn measure<T, C: PolicySet>(
        &self,
        _: &C,
        _: &impl Locate<T>,
        mut steps: impl FnMut(usize),
    ) -> usize {
        for slot in 0..self.slots {
            // SAFETY: the slot is in the table.
            (1..=unsafe { self.chain(slot) }.count()).for_each(&mut steps);
        }
        0
    }

    #[cfg(test)]
    unsafe fn check<T, C: PolicySet>(&self, _: &C, locate: &impl Locate<T>) {
        let mut len = 0;
        for slot in 0..self.slots {
            // SAFETY: the slot is in the table, and its chain is of live nodes.
            unsafe {
                for Place { node, .. } in self.chain(slot) {
                    let home = locate.home(entry_of(node).as_ref(), None, self.slots);
                    assert!(home.slot == slot && kept_of::<T, C>(node) == C::Hashes::keep(home.hash));
                    assert!(self.admits(home));
                    len += 1;
                }
            }
        }
        assert_eq!(len, self.len);
    }
}

impl Default for Walk {
    fn default() -> Self {
        Self { heads: NonNull::dangling(), slots: 0, slot: 0, from: NonNull::dangling(), left: 0 }
    }
}

// SAFETY: `next` stops when `left` is 0, as it is by default.
unsafe impl Cursor for Walk {
    #[inline]
    fn left(&self) -> usize {
        self.left
    }

    #[inline]
    unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        // SAFETY: the table is unchanged, and holds `T`.
        unsafe { Cc::advance::<T>(self).map(|place| entry_of(place.node)) }
    }
}
