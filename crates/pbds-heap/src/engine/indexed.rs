//! The indexed heap: an array heap of priorities, the id of each position, and the position of each id.
#![allow(unsafe_code)]

use core::mem;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::prefetch;

use super::contract::{Change, Housed};
use super::memory::{Buffer, Shortage, grown};
use super::sift::{Hole, Tree};
use super::track::Track;

/// The number of children of a node.
const D: usize = 4;

/// Every id is below this, so that an id and a position plus one both fit 32 bits.
pub const ID_LIMIT: usize = u32::MAX as usize;

/// The first `len` entries of `priorities` and `ids` are written, and `ids` has at least the capacity of
/// `priorities`. `places` covers those ids: it has the position of each plus one, and 0 for every other.
/// `alloc` lent every block.
///
/// As with an [`Engine`](super::contract::Engine), a panic may end the order and nothing else.
#[repr(C)]
pub struct Indexed<P, A: Allocator> {
    priorities: Buffer<P, D>,
    ids: Buffer<u32, D>,
    places: Buffer<u32>,
    len: usize,
    alloc: A,
}

#[derive(Clone, Copy)]
struct Ids {
    ids: NonNull<u32>,
    places: NonNull<u32>,
}

impl Track for Ids {
    #[inline(always)]
    unsafe fn ticket(self, at: usize) -> u32 {
        // SAFETY: every position has an id.
        unsafe { self.ids.add(at).read() }
    }

    #[inline(always)]
    unsafe fn put(self, at: usize, id: u32) {
        // SAFETY: every position has an id, and every id in the queue a place.
        unsafe {
            self.ids.add(at).write(id);
            self.places.add(id as usize).write(at as u32 + 1);
        }
    }

    #[inline(always)]
    unsafe fn lift(self, at: usize, id: u32) {
        // SAFETY: `at` is a position, and `id` is in the queue.
        unsafe { self.put(at, id) }
    }

    #[inline(always)]
    fn prefetch(self, at: usize) {
        prefetch(self.ids.as_ptr().wrapping_add(at));
    }

    #[inline(always)]
    fn prefetch_place(self, _: u32) {}
}

impl<P, A: Allocator> Indexed<P, A> {
    pub fn alloc(&self) -> &A {
        &self.alloc
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The ids below this can all be added without allocating.
    pub fn capacity(&self) -> usize {
        self.priorities.capacity().min(self.ids.capacity()).min(self.places.capacity())
    }

    /// The ids, and the priority of each. If the heap is ordered, the first is the top.
    #[inline]
    pub fn entries(&self) -> (&[u32], &[P]) {
        // SAFETY: the first `len` entries of both arrays are written.
        unsafe {
            let ids = NonNull::slice_from_raw_parts(self.ids.start(), self.len);
            (ids.as_ref(), NonNull::slice_from_raw_parts(self.priorities.start(), self.len).as_ref())
        }
    }

    #[inline(always)]
    fn position(&self, id: usize) -> Option<usize> {
        // SAFETY: every place within the capacity is written.
        (id < self.places.capacity()).then(|| unsafe { self.places.get(id) } as usize)?.checked_sub(1)
    }

    #[inline]
    pub fn get(&self, id: usize) -> Option<&P> {
        // SAFETY: the position of an id is below `len`.
        self.position(id).map(|at| unsafe { self.priorities.at(at).as_ref() })
    }

    /// # Safety
    /// The heap is left alone while the tree is in use.
    #[inline(always)]
    unsafe fn tree(&mut self) -> Tree<P, Ids, D> {
        let track = Ids { ids: self.ids.start(), places: self.places.start() };
        // SAFETY: both arrays have `len` positions, and the places cover their ids.
        unsafe { Tree::new(self.priorities.start(), self.len, track) }
    }

    /// Makes room for `count` entries in all, with ids below `bound`, which is at most `ID_LIMIT`.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize, bound: usize) -> Result<(), Shortage> {
        let room = if size_of::<P>() == 0 { self.ids.capacity() } else { self.priorities.capacity() };
        if count > room || bound > self.places.capacity() { self.grow(count, bound) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, count: usize, bound: usize) -> Result<(), Shortage> {
        assert!(bound <= ID_LIMIT);
        if bound > self.places.capacity() {
            self.resize_places(grown::<u32>(self.places.capacity(), bound).min(ID_LIMIT))?;
        }
        let room = self.priorities.capacity().min(self.ids.capacity());
        if count > room {
            // There cannot be more entries than ids.
            let capacity = grown::<P>(room, count).min(self.places.capacity()).max(count);
            // SAFETY: `alloc` lent the arrays, which keep at least their `len` entries. The ids grow first.
            unsafe {
                self.ids.resize(capacity, self.len, &self.alloc)?;
                self.priorities.resize(capacity, self.len, &self.alloc)?;
            }
        }
        Ok(())
    }

    /// The new places are zero pages but for the ids in the queue, so a wide gap between ids costs no memory.
    fn resize_places(&mut self, bound: usize) -> Result<(), Shortage> {
        let mut places = Buffer::zeroed(bound, &self.alloc)?;
        for (at, &id) in (1..).zip(self.entries().0) {
            assert!((id as usize) < bound);
            // SAFETY: the id is within the capacity.
            unsafe { places.set(id as usize, at) };
        }
        // SAFETY: `alloc` lent the old block.
        unsafe { mem::replace(&mut self.places, places).free(&self.alloc) };
        Ok(())
    }

    /// One more than the largest id.
    fn bound(&self) -> usize {
        self.entries().0.iter().max().map_or(0, |id| *id as usize + 1)
    }

    pub fn shrink_to_fit(&mut self) -> Result<(), Shortage> {
        // SAFETY: `alloc` lent the arrays, which keep their `len` entries. The priorities shrink first.
        unsafe {
            self.priorities.resize(self.len, self.len, &self.alloc)?;
            self.ids.resize(self.len, self.len, &self.alloc)?;
        }
        self.resize_places(self.bound())
    }

    /// Adds an id that is not in the queue. If the first comparison panics, it stays out.
    #[inline(always)]
    fn insert(&mut self, id: usize, priority: P, cmp: &impl Compare<P>) {
        if id >= ID_LIMIT {
            refuse_id(id);
        }
        let (at, parent) = (self.len, self.len.wrapping_sub(1) / D);
        self.reserve(at + 1, id + 1).unwrap_or_else(Shortage::raise);
        // SAFETY: the parent comes before position `len`, which was just reserved, as was the id's place.
        unsafe {
            let rises = at > 0 && cmp.less(self.priorities.at(parent).as_ref(), &priority);
            self.len = at + 1;
            self.tree().fill(at, priority, id as u32).rise_if(rises, cmp);
        }
    }

    /// Adds the id or changes its priority, and returns the old one.
    #[inline]
    pub fn push(&mut self, id: usize, priority: P, cmp: &impl Compare<P>) -> Option<P> {
        let Some(at) = self.position(id) else {
            self.insert(id, priority, cmp);
            return None;
        };
        // SAFETY: the position of an id is below `len`, and is empty once its priority is read.
        unsafe {
            let rises = cmp.less(self.priorities.at(at).as_ref(), &priority);
            let old = self.priorities.get(at);
            let change = if rises { Change::Greater } else { Change::Less };
            self.tree().fill(at, priority, id as u32).settle(change, cmp);
            Some(old)
        }
    }

    /// Adds the id or raises its priority, and says whether it did.
    #[inline]
    pub fn promote(&mut self, id: usize, priority: P, cmp: &impl Compare<P>) -> bool {
        let Some(at) = self.position(id) else {
            self.insert(id, priority, cmp);
            return true;
        };
        // SAFETY: the position of an id is below `len`, and is empty once its priority is read. The old one
        // is dropped after the hole is closed.
        unsafe {
            let rises = cmp.less(self.priorities.at(at).as_ref(), &priority);
            if rises {
                let _old = self.priorities.get(at);
                self.tree().fill(at, priority, id as u32).rise(cmp);
            }
            rises
        }
    }

    /// Takes out the entry at `at`, if there is one. Unless it was the last, the last fills its position, once
    /// `settle` has moved that.
    #[inline(always)]
    fn take(&mut self, at: usize, settle: impl FnOnce(&mut Hole<P, Ids, D>)) -> Option<(usize, P)> {
        // SAFETY: `at` and the last position hold entries, and each is read once.
        (at < self.len).then(|| unsafe {
            let taken = (self.ids.get(at) as usize, self.priorities.get(at));
            self.places.set(taken.0, 0);
            self.len -= 1;
            if at < self.len {
                let (priority, id) = (self.priorities.get(self.len), self.ids.get(self.len));
                settle(&mut self.tree().fill(at, priority, id));
            }
            taken
        })
    }

    #[inline]
    pub fn pop(&mut self, cmp: &impl Compare<P>) -> Option<(usize, P)> {
        self.take(0, |hole| hole.sink_and_rise(cmp))
    }

    pub fn remove(&mut self, id: usize, cmp: &impl Compare<P>) -> Option<P> {
        Some(self.take(self.position(id)?, |hole| hole.settle(Change::Unknown, cmp))?.1)
    }

    /// Takes out the entry at `at`. Unless it was the last, that ends the order.
    #[inline]
    pub fn pluck(&mut self, at: usize) -> Option<(usize, P)> {
        self.take(at, |_| {})
    }

    /// Orders the heap in O(n), and gives the top to the first of the greatest priorities.
    pub fn rebuild(&mut self, cmp: &impl Compare<P>) {
        // SAFETY: the tree is used up at once.
        let tree = unsafe { self.tree() };
        tree.elect(cmp);
        tree.order_from(0, cmp);
    }

    /// Fills the empty `copy` with clones, in the same positions.
    pub fn clone_into(&self, copy: &mut Self)
    where
        P: Clone,
    {
        assert!(copy.len == 0);
        copy.reserve(self.len, self.bound()).unwrap_or_else(Shortage::raise);
        let (ids, priorities) = self.entries();
        for (at, (id, priority)) in ids.iter().zip(priorities.iter().cloned()).enumerate() {
            copy.len = at + 1;
            // SAFETY: the position and the id's place are reserved, and the position is the empty one.
            drop(unsafe { copy.tree().fill(at, priority, *id) });
        }
    }

    /// Asserts that ids and places agree and, given the order `less`, that the heap is in it.
    #[cfg(test)]
    pub fn check(&self, less: Option<fn(&P, &P) -> bool>) {
        let (ids, priorities) = self.entries();
        assert!(ids.iter().zip(0..).all(|(id, at)| self.position(*id as usize) == Some(at)));
        assert_eq!((0..self.places.capacity()).filter_map(|id| self.position(id)).count(), self.len);
        assert!(
            less.is_none_or(|less| (1..self.len).all(|at| !less(&priorities[(at - 1) / D], &priorities[at])))
        );
    }
}

#[cold]
#[inline(never)]
pub fn refuse_id(id: usize) -> ! {
    panic!("the id {id} is too large: an IndexedQueue takes ids below u32::MAX")
}

impl<P, A: Allocator> Drop for Indexed<P, A> {
    fn drop(&mut self) {
        // SAFETY: `alloc` lent every block.
        unsafe {
            self.priorities.free(&self.alloc);
            self.ids.free(&self.alloc);
            self.places.free(&self.alloc);
        }
    }
}

// SAFETY: the struct is `repr(C)` with its allocator last, owns its blocks, and has no cells.
unsafe impl<P, A: Allocator> Housed for Indexed<P, A> {
    type Bare = Indexed<P, Global>;
    const EMPTY: Self::Bare = Indexed {
        priorities: Buffer::EMPTY,
        ids: Buffer::EMPTY,
        places: Buffer::EMPTY,
        len: 0,
        alloc: Global,
    };

    fn clear(&mut self) {
        let len = mem::take(&mut self.len);
        // SAFETY: the first `len` entries were written, their ids have places, and they are no longer counted.
        unsafe {
            (0..len).for_each(|at| self.places.set(self.ids.get(at) as usize, 0));
            NonNull::slice_from_raw_parts(self.priorities.start(), len).drop_in_place();
        }
    }
}
