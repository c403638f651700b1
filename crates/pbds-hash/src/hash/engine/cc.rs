//! The chaining engine: each slot heads a singly linked list of nodes, which never move.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::Cursor;
use pbds_core::internal::{NoSlot, allocate, prefetch};

use super::{Engine, Guard, Home, Locate, NoMemory, scratch};
use crate::hash::PolicySet;
use crate::hash::policy::bundle::Hashes;

/// A slot, or the start of a node: where a pointer to a node is kept.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
struct Link(Option<NonNull<Link>>);

/// The hash comes last, so that a walk finds the entry without knowing whether there is one.
#[repr(C)]
struct Node<T, S = ()> {
    next: Link,
    entry: T,
    hash: S,
}

type NodeOf<T, C> = Node<T, <<C as PolicySet>::Hashes as Hashes>::Kept>;

/// How many nodes ahead a resize asks for memory.
const LOOK_AHEAD: usize = 16;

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

/// # Safety
/// `node` is a live node that holds `T`.
#[inline(always)]
unsafe fn entry_of<T>(node: NonNull<Link>) -> NonNull<T> {
    // SAFETY: the offset does not depend on what follows the entry.
    unsafe { node.byte_add(core::mem::offset_of!(Node<T>, entry)).cast() }
}

/// # Safety
/// `node` is a live node of a table that holds `T` with the policies `C`.
#[inline(always)]
unsafe fn kept_of<T, C: PolicySet>(node: NonNull<Link>) -> <C::Hashes as Hashes>::Kept {
    // SAFETY: the caller's promise.
    unsafe { (*node.cast::<NodeOf<T, C>>().as_ptr()).hash }
}

/// Puts `node` where `link` points, ahead of what was there.
///
/// # Safety
/// Both are live, and `node` is in no chain that will be followed again.
#[inline(always)]
unsafe fn push(link: NonNull<Link>, node: NonNull<Link>) {
    // SAFETY: the caller's promise.
    unsafe { node.write(link.replace(Link(Some(node)))) }
}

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
            let node = unsafe { from.read() }.0?;
            Some(Place { from: core::mem::replace(&mut from, node), node })
        })
    }

    /// Adds a node for `entry` where `link` points.
    ///
    /// # Safety
    /// `link` is in this table, which holds `T` with the policies `C` in nodes from `alloc`.
    #[inline(always)]
    unsafe fn add<T, C: PolicySet>(
        &mut self,
        link: NonNull<Link>,
        entry: T,
        hash: <C::Hashes as Hashes>::Kept,
        alloc: &impl Allocator,
    ) -> NonNull<Link> {
        let node = allocate::<NodeOf<T, C>>(alloc, Layout::new::<NodeOf<T, C>>());
        // SAFETY: the node is fresh, and the link live.
        unsafe {
            node.write(Node { next: Link(None), entry, hash });
            push(link, node.cast());
        }
        self.len += 1;
        node.cast()
    }
}

// SAFETY: every node is in exactly one chain, and `len` counts them.
unsafe impl Engine for Cc {
    const EMPTY: Self = Self { heads: NonNull::dangling(), slots: 0, len: 0 };
    const OPEN: bool = false;

    type Place = Place;
    type Vacancy = (usize, u64);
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
        Walk { head: self.heads, from: self.heads, left: self.len }
    }

    #[inline]
    unsafe fn advance(walk: &mut Walk) -> Option<Place> {
        walk.left = walk.left.checked_sub(1)?;
        // SAFETY: a node is left, in this chain or that of a later slot.
        unsafe {
            loop {
                if let Some(node) = walk.from.read().0 {
                    return Some(Place { from: core::mem::replace(&mut walk.from, node), node });
                }
                walk.head = walk.head.add(1);
                walk.from = walk.head;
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
    ) -> Option<Result<Place, (usize, u64)>> {
        // SAFETY: the caller's promises.
        Some(unsafe { self.find(policies, home, is) }.ok_or((home.slot, home.hash)))
    }

    #[inline(always)]
    unsafe fn prefetch_slot(&self, home: Home) {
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
    ) -> Result<(usize, u64), NoSlot> {
        Ok((home.slot, home.hash))
    }

    #[inline(always)]
    unsafe fn fill<T, C: PolicySet>(
        &mut self,
        (slot, hash): (usize, u64),
        entry: T,
        alloc: &impl Allocator,
    ) -> Place {
        // SAFETY: a vacancy names a slot of this table.
        unsafe {
            let from = self.heads.add(slot);
            Place { from, node: self.add::<T, C>(from, entry, C::Hashes::keep(hash), alloc) }
        }
    }

    #[inline(always)]
    unsafe fn take<T, C: PolicySet>(&mut self, Place { from, node }: Place, alloc: &impl Allocator) -> T {
        self.len -= 1;
        // SAFETY: the node is live and from `alloc`, and is unlinked before it is freed.
        unsafe {
            from.write(node.read());
            let entry = entry_of(node).read();
            alloc.deallocate(node.cast(), Layout::new::<NodeOf<T, C>>());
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
        // SAFETY: every node is listed once, and the chains change only after the last call to a policy. The
        // guard frees whichever slots do not own the nodes.
        unsafe {
            let mut spare = Guard::new(Self::allocate(slots, alloc)?, |table| table.free::<T, C>(alloc));
            // The nodes are listed breadth first, so that the addresses of the next few are always known.
            let mut moves = scratch::<(NonNull<Link>, usize), _>(self.len, alloc)?;
            let (mut slot, mut done) = (0, 0);
            while done < self.len {
                while moves.len() < done + LOOK_AHEAD && slot < self.slots {
                    moves.extend(
                        self.heads
                            .add(slot)
                            .read()
                            .0
                            .map(|node| (node, 0))
                            .inspect(|(node, _)| prefetch(node.as_ptr())),
                    );
                    slot += 1;
                }
                let node = moves[done].0;
                let stored = C::Hashes::recall(kept_of::<T, C>(node));
                moves[done].1 = locate.home(entry_of(node).as_ref(), stored, slots).slot;
                if let Some(next) = node.read().0 {
                    prefetch(next.as_ptr());
                    moves.push((next, 0));
                }
                done += 1;
            }
            for (at, &(node, slot)) in moves.iter().enumerate() {
                if let Some((later, _)) = moves.get(at + LOOK_AHEAD) {
                    prefetch(later.as_ptr());
                }
                push(spare.value.heads.add(slot), node);
            }
            spare.value.len = self.len;
            core::mem::swap(self, &mut spare.value);
        }
        Ok(())
    }

    unsafe fn drop_entries<T, C: PolicySet>(&mut self, alloc: &impl Allocator) {
        let mut walk = self.cursor::<C>();
        // SAFETY: the walk steps back over each node that is taken.
        unsafe {
            while let Some(place) = Self::advance(&mut walk) {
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
                for Place { node, .. } in self.chain(slot) {
                    tail = target.add::<T, C>(
                        tail,
                        entry_of::<T>(node).as_ref().clone(),
                        kept_of::<T, C>(node),
                        alloc,
                    );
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
                for Place { node, .. } in self.chain(slot) {
                    let home = locate.home(entry_of(node).as_ref(), None, self.slots);
                    assert!(home.slot == slot && kept_of::<T, C>(node) == C::Hashes::keep(home.hash));
                    len += 1;
                }
            }
        }
        assert_eq!(len, self.len);
    }
}

impl Default for Walk {
    fn default() -> Self {
        Self { head: NonNull::dangling(), from: NonNull::dangling(), left: 0 }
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
        unsafe { Cc::advance(self).map(|place| entry_of(place.node)) }
    }
}
