//! The entries of one node, as a vector whose elements can only move.

use core::marker::PhantomData;
use core::ops::Range;
use core::ptr::NonNull;

use super::{Header, Node, require};
use crate::engine::btree::shape::Shape;

/// The sole handle to the entries of a node of this shape. Handles that meet have the same shape.
pub struct Entries<'a> {
    node: Node<'a>,
    shape: &'static Shape,
    sole: PhantomData<&'a mut Header>,
}

impl Entries<'_> {
    /// # Safety
    /// The node is live and has this shape, and nothing else uses its entries while the handle does.
    #[inline(always)]
    pub unsafe fn at(address: NonNull<Header>, shape: &'static Shape) -> Self {
        Self { node: Node(address, PhantomData), shape, sole: PhantomData }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.node.len()
    }

    pub fn address(&self) -> NonNull<Header> {
        self.node.0
    }

    /// Copies `count` entries over those of `target` from `to` on, which may be this node.
    ///
    /// # Safety
    /// Both runs are within the capacities, and the caller leaves each entry counted once.
    #[inline(always)]
    pub unsafe fn copy(&self, from: usize, count: usize, target: &Entries, to: usize) {
        let Shape { key, value, keys, .. } = *self.shape;
        let (source, target) = (self.node.0.cast::<u8>(), target.node.0.cast::<u8>());
        if count > 0 {
            // SAFETY: the keys of a run lie after the header, and its values before it, all within the block.
            unsafe {
                source.add(keys + from * key).copy_to(target.add(keys + to * key), count * key);
                if value > 0 {
                    source
                        .sub((from + count) * value)
                        .copy_to(target.sub((to + count) * value), count * value);
                }
            }
        }
    }

    /// Makes a place for `count` entries before entry `at`.
    ///
    /// # Safety
    /// The caller fills it before anything can read it.
    #[inline(always)]
    pub unsafe fn open(&mut self, at: usize, count: usize) {
        let len = self.len();
        require(at <= len && count <= self.node.capacity() - len);
        self.node.header().len.set((len + count) as u8);
        // SAFETY: the entries from `at` on have room `count` places higher.
        unsafe { self.copy(at, len - at, self, at + count) }
    }

    /// Closes up over the entries in `range`, which have been moved out or dropped.
    #[inline(always)]
    pub fn forget(&mut self, range: Range<usize>) {
        let len = self.len();
        require(range.start <= range.end && range.end <= len);
        self.node.header().len.set((len - (range.end - range.start)) as u8);
        // SAFETY: the entries after the range move down within the node.
        unsafe { self.copy(range.end, len - range.end, self, range.start) }
    }

    /// Whether it is faster to copy every entry, to its new place or its old, than to shift some by a call whose
    /// branches depend on the place. Only a root is so short, so this is itself easy to guess.
    #[inline(always)]
    fn is_few(&self) -> bool {
        self.shape.key + self.shape.value <= 32 && self.len() < self.shape.least
    }

    /// [`open`](Self::open) for one entry, where the shape is a constant.
    ///
    /// # Safety
    /// As for `open`.
    #[inline(always)]
    pub unsafe fn open_one(&mut self, at: usize) {
        let len = self.len();
        // SAFETY: there is room for one more, to which the entries from `at` on move up. The caller fills the place.
        unsafe {
            if !self.is_few() {
                return self.open(at, 1);
            }
            require(at <= len);
            self.open(len, 1);
            let mut to = len;
            while to > 0 {
                self.copy(to - (to > at) as usize, 1, self, to);
                to -= 1;
            }
        }
    }

    /// [`forget`](Self::forget) for one entry, where the shape is a constant.
    #[inline(always)]
    pub fn forget_one(&mut self, at: usize) {
        let (len, mut to) = (self.len(), 0);
        if !self.is_few() {
            return self.forget(at..at + 1);
        }
        require(at < len);
        while to + 1 < len {
            // SAFETY: the entries after `at` move down, and the place of the last is then forgotten.
            unsafe { self.copy(to + (to >= at) as usize, 1, self, to) };
            to += 1;
        }
        self.forget(len - 1..len);
    }

    /// Moves the entries in `range` to `target`, before its entry `at`.
    pub fn give(&mut self, range: Range<usize>, target: &mut Entries, at: usize) {
        require(range.start <= range.end && range.end <= self.len());
        // SAFETY: the place is filled with entries that this node then forgets.
        unsafe {
            target.open(at, range.len());
            self.copy(range.start, range.len(), target, at);
        }
        self.forget(range);
    }

    /// Moves entries between `left` and `right`, by way of this node's entry `index`, until `left` has `wanted`.
    pub fn rotate(&mut self, index: usize, [left, right]: [&mut Entries; 2], wanted: usize) {
        let (had, count) = (left.len(), left.len().abs_diff(wanted));
        require(index < self.len() && count > 0 && wanted <= had + right.len());
        // SAFETY: one side gains the entry of this node and `count - 1` of the other side's. The next of those
        // replaces the entry of this node, and the other side forgets all `count`.
        unsafe {
            if wanted > had {
                left.open(had, count);
                self.copy(index, 1, left, had);
                right.copy(0, count - 1, left, had + 1);
                right.copy(count - 1, 1, self, index);
                right.forget(0..count);
            } else {
                right.open(0, count);
                self.copy(index, 1, right, count - 1);
                left.copy(wanted + 1, count - 1, right, 0);
                left.copy(wanted, 1, self, index);
                left.forget(wanted..had);
            }
        }
    }
}
