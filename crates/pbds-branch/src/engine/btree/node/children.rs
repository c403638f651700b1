//! The children of one inner node, as a vector that carries their counts and their metadata along.

use core::alloc::Layout;
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr::{self, NonNull};

use super::{Inner, NodeMut, Owned, Pool, require};
use crate::engine::btree::counts::{Counts, CountsMut, Packed, Splice};
use crate::engine::btree::shape::Shape;

/// The sole handle to the children of a node of this shape, and to all below them.
pub struct Children<'a> {
    pub(super) inner: Inner<'a>,
    pub(super) shape: &'static Shape,
    pub(super) sole: PhantomData<&'a mut ()>,
}

/// `bits` without the `removed` from `at` on, and with `added` zeros there.
fn spliced(bits: u64, at: usize, removed: usize, added: usize) -> u64 {
    bits & ((1 << at) - 1) | bits >> (at + removed) << (at + added)
}

impl<'a> Children<'a> {
    #[inline(always)]
    pub fn view(&self) -> Inner<'_> {
        self.inner
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.inner.degree()
    }

    #[inline(always)]
    pub fn into_child(self, index: usize) -> NodeMut<'a> {
        // SAFETY: this was the sole handle to all below the node.
        unsafe { NodeMut::of(self.inner.child(index), self.shape) }
    }

    #[inline]
    pub fn child(&mut self, index: usize) -> NodeMut<'_> {
        Children { ..*self }.into_child(index)
    }

    /// The children on both sides of entry `index`, which are two nodes.
    pub fn pair(&mut self, index: usize) -> [NodeMut<'_>; 2] {
        [Children { ..*self }.into_child(index), Children { ..*self }.into_child(index + 1)]
    }

    #[inline(always)]
    fn counts(&mut self) -> CountsMut<'_> {
        // SAFETY: the counts are initialised, their type follows the height, and this is the sole handle.
        unsafe {
            if self.inner.node.height() <= Packed::HIGHEST {
                CountsMut::Low(self.inner.counts_address().as_mut())
            } else {
                CountsMut::High(self.inner.counts_address().as_mut())
            }
        }
    }

    /// Marks the metadata of child `index` as stale.
    #[inline(always)]
    pub fn invalidate(&mut self, index: usize) {
        if self.shape.metadata.is_some() {
            self.inner.marks().fresh.update(|fresh| fresh & !(1 << index));
        }
    }

    /// Drops the metadata of child `index`, which runs user code. Its slot can then be forgotten without a leak.
    pub fn clear(&mut self, index: usize) {
        self.invalidate(index);
        if let Some(drop) = self.shape.drop_metadata {
            let held = &self.inner.marks().held;
            if held.replace(held.get() & !(1 << index)) >> index & 1 == 1 {
                // SAFETY: the slot held metadata of the type that `drop` is for, and has given it up.
                unsafe { drop(NonNull::new_unchecked(self.inner.slot(self.shape, index))) }
            }
        }
    }

    /// Records that child `index` has `change` more entries, modulo the word size, and is stale.
    #[inline(always)]
    pub fn resize(&mut self, index: usize, change: usize) {
        self.counts().add(index, change);
        self.invalidate(index);
    }

    /// Takes the size of child `index` from the child itself.
    pub fn recount(&mut self, index: usize) {
        let (index, counts) = (index % 64, self.inner.counts());
        let counted = counts.start(index + 1) - counts.start(index);
        self.resize(index, (self.inner.child(index).size() + 1).wrapping_sub(counted));
    }

    /// Forgets the `removed` children from `at` on, and puts `added` null links there, with empty slots. They
    /// count as the children of `like` do from that index on. Without it, at most one is added, and counts for nothing.
    fn splice(&mut self, at: usize, removed: usize, added: usize, like: Option<(Counts, usize)>) {
        let (Inner { node, children }, len) = (self.inner, self.len());
        require(at + removed <= len && len - removed + added <= node.capacity() + 1);
        let after = len - at - removed;
        if like.is_some() || after + removed > 0 {
            let change = Splice { at, removed, added, from: like.map_or(0, |like| like.1) };
            self.counts().splice(len, change, like.map(|like| like.0));
        }
        node.header().degree.set((len - removed + added) as u8);
        // SAFETY: the links and the slots that stay have room where they go, and a null link is all zeros.
        unsafe {
            children.add(at + removed).copy_to(children.add(at + added), after);
            children.add(at).write_bytes(0, added);
            if let Some(size) = self.shape.metadata {
                let slot = |index| self.inner.slot(self.shape, index);
                ptr::copy(slot(at + removed), slot(at + added), after * size);
                for bits in [&self.inner.marks().held, &self.inner.marks().fresh] {
                    bits.set(spliced(bits.get(), at, removed, added));
                }
            }
        }
    }

    /// Adds `child` before child `index`, as stale.
    pub fn insert(&mut self, index: usize, child: Owned) {
        require(child.view().height() + 1 == self.inner.node.height());
        self.splice(index, 0, 1, None);
        // SAFETY: the link was just made, and the child, which is one lower, had no parent.
        unsafe { self.inner.children.add(index).write(Some(child.into_address())) };
        self.recount(index);
    }

    /// Moves the leaf `index` into a block of another `capacity`.
    pub fn resize_leaf(&mut self, index: usize, capacity: usize, pool: Pool) -> Result<(), Layout> {
        require(self.inner.child(index).height() == 0);
        // SAFETY: that link exists and is not null, and this is the sole handle to it and to the leaf.
        unsafe { pool.resize(self.inner.children.add(index).as_mut(), capacity) }
    }

    /// Takes child `index` out, if it is still there. Its place, its count and its metadata stay.
    pub fn take<'p>(&mut self, index: usize, pool: Pool<'p>) -> Option<Owned<'p>> {
        require(index < self.len());
        // SAFETY: the link is initialised, and once it is null, the child has no parent.
        unsafe { Some(Owned::at(self.inner.children.add(index).replace(None)?, pool)) }
    }

    /// Frees the children in `range` with all below them, and forgets their metadata.
    pub fn remove(&mut self, range: Range<usize>, pool: Pool) {
        range.clone().for_each(|index| drop(self.take(index, pool)));
        self.splice(range.start, range.len(), 0, None);
    }

    /// Moves the children in `range` to `target`, before its child `at`.
    pub fn give(&mut self, range: Range<usize>, target: &mut Children, at: usize) {
        let (from, count, source) = (range.start, range.len(), self.inner);
        require(from + count <= self.len() && source.node.height() == target.inner.node.height());
        if count == 0 {
            return;
        }
        target.splice(at, 0, count, Some((source.counts(), from)));
        // SAFETY: `target` has just made places for these links and slots, which this node then forgets.
        unsafe {
            source.children.add(from).copy_to(target.inner.children.add(at), count);
            if let Some(size) = self.shape.metadata {
                ptr::copy(source.slot(self.shape, from), target.inner.slot(self.shape, at), count * size);
                let (ours, theirs) = (source.marks(), target.inner.marks());
                for (ours, theirs) in [(&ours.held, &theirs.held), (&ours.fresh, &theirs.fresh)] {
                    theirs.set(theirs.get() | (ours.get() >> from & ((1 << count) - 1)) << at);
                }
            }
        }
        self.splice(from, count, 0, None);
    }
}
