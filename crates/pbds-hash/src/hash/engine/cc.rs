//! The chaining engine: each slot heads a singly linked list of nodes, which never move.
#![allow(unsafe_code)]

mod node;
mod relink;

use core::alloc::Layout;
use core::hint::select_unpredictable;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::Cursor;
use pbds_core::internal::{allocate, prefetch};

use super::{Engine, Guard, Home, Locate, NoMemory};
use crate::hash::PolicySet;
use crate::hash::policy::bundle::Hashes;
use node::{Kept, Link, Node, entry_of, kept_of};
use relink::LOOK_AHEAD;

#[derive(Debug)]
pub struct Cc {
    heads: NonNull<Link>,
    slots: usize,
    len: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The link that points to `node`.
    from: NonNull<Link>,
    node: NonNull<Link>,
}

#[derive(Clone, Debug)]
pub struct Walk {
    head: NonNull<Link>,
    /// Just past the last slot.
    end: NonNull<Link>,
    /// The link to follow next, in the chain from `head`.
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

impl Cc {
    fn allocate(slots: usize, alloc: &impl Allocator) -> Result<Self, NoMemory> {
        let layout = Layout::array::<Link>(slots).map_err(|_| NoMemory::Overflow)?;
        let heads = alloc.allocate_zeroed(layout).map_err(|_| NoMemory::Refused(layout))?.cast();
        Ok(Self { heads, slots, len: 0 })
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
            let node = unsafe { from.read() }.node()?;
            Some(Place { from: core::mem::replace(&mut from, node), node })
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
        (entry, hash, tag): (T, Kept<C>, usize),
        alloc: &impl Allocator,
    ) -> NonNull<Link> {
        let node = allocate::<Link>(alloc, node::layout::<T, C>());
        // SAFETY: the node is fresh, and the link live.
        unsafe {
            node.cast().write(Node { next: Link::END, entry, hash });
            Link::new(node, tag).push_at(from);
        }
        self.len += 1;
        node
    }
}

// SAFETY: every node is in exactly one chain, and `len` counts them.
unsafe impl Engine for Cc {
    const EMPTY: Self = Self { heads: NonNull::dangling(), slots: 0, len: 0 };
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
        // SAFETY: the block has `slots` links, and the offset is 0 where there is no block.
        let end = unsafe { self.heads.add(self.slots) };
        Walk { head: self.heads, end, from: self.heads, left: self.len }
    }

    #[inline]
    unsafe fn advance<T>(walk: &mut Walk) -> Option<Place> {
        walk.left = walk.left.checked_sub(1)?;
        // SAFETY: a node is left, in this chain or that of a later slot.
        unsafe {
            loop {
                if let Some(node) = walk.from.read().node() {
                    return Some(Place { from: core::mem::replace(&mut walk.from, node), node });
                }
                walk.head = walk.head.add(1);
                walk.from = walk.head;
                if walk.end.offset_from_unsigned(walk.head) > LOOK_AHEAD {
                    prefetch(walk.head.add(LOOK_AHEAD).read().node().unwrap_or(walk.head).as_ptr());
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
        let (hash, tag) = (C::Hashes::keep(home.hash), Link::tag_for(home.mixed));
        // SAFETY: the home is in the table, and a link that may reach a tag has a live node.
        unsafe {
            let head = self.heads.add(home.slot);
            let first = head.read();
            if !first.may_reach(tag) {
                return None;
            }
            // Whether the key is first or second is a toss-up, and a wrong guess would throw away the work
            // that the processor has begun on later searches.
            let mut from =
                select_unpredictable(first.tag() == tag, head, NonNull::new_unchecked(first.target()));
            loop {
                let link = from.read();
                let node = link.node()?;
                if link.tag() == tag && kept_of::<T, C>(node) == hash && is(entry_of(node).as_ref()) {
                    return Some(Place { from, node });
                }
                from = node;
            }
        }
    }

    #[inline(always)]
    unsafe fn try_search<T, C: PolicySet>(
        &self,
        policies: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Result<Place, Home>> {
        // SAFETY: the caller's promises.
        Some(unsafe { self.find(policies, home, is) }.ok_or(home))
    }

    #[inline(always)]
    unsafe fn prefetch_slot(&self, home: Home) {
        prefetch(self.heads.as_ptr().wrapping_add(home.slot));
    }

    #[inline(always)]
    unsafe fn prefetch_entry<T, C: PolicySet>(&self, home: Home) {
        // SAFETY: the home is in the table.
        prefetch(unsafe { self.heads.add(home.slot).read() }.node().unwrap_or(self.heads).as_ptr());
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
            let contents = (entry, C::Hashes::keep(home.hash), Link::tag_for(home.mixed));
            Place { from, node: self.add::<T, C>(from, contents, alloc) }
        }
    }

    #[inline(always)]
    unsafe fn take<T, C: PolicySet>(&mut self, Place { from, node }: Place, alloc: &impl Allocator) -> T {
        self.len -= 1;
        // SAFETY: the node is live and from `alloc`, and is unlinked before it is freed.
        unsafe {
            from.write(node.read());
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
            unsafe { alloc.deallocate(old.heads.cast(), Layout::array::<Link>(old.slots).unwrap_unchecked()) }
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
                for Place { from, node } in self.chain(slot) {
                    let contents =
                        (entry_of::<T>(node).as_ref().clone(), kept_of::<T, C>(node), from.read().tag());
                    let copy = target.add::<T, C>(tail, contents, alloc);
                    if from.read().has_more() {
                        tail.write(tail.read().with_more());
                    }
                    tail = copy;
                }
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
                for Place { from, node } in self.chain(slot) {
                    let home = locate.home(entry_of(node).as_ref(), None, self.slots);
                    assert!(home.slot == slot && kept_of::<T, C>(node) == C::Hashes::keep(home.hash));
                    assert_eq!(from.read().tag(), Link::tag_for(home.mixed));
                    assert!(from.read().has_more() || node.read().node().is_none());
                    len += 1;
                }
            }
        }
        assert_eq!(len, self.len);
    }
}

impl Default for Walk {
    fn default() -> Self {
        let nowhere = NonNull::dangling();
        Self { head: nowhere, end: nowhere, from: nowhere, left: 0 }
    }
}

impl Cursor for Walk {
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
