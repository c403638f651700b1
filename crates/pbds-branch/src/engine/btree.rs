//! The counted B-tree, the default engine.
//!
//! Entries sit in inner nodes too, so keys are never copied. An inner node keeps, for each child, the
//! rank at which the child starts, and the child's metadata. Nodes have no parent pointers: a position
//! carries its path, packed into one word, and finds its ancestors from the root, which is in cache.
//!
//! A change first clears the metadata on its path, while the tree is whole. Merging and shrinking then
//! discard only cleared slots, so no `Drop` of the user's runs in the middle of them.
#![allow(unsafe_code)]
// These types are `pub` only so that the sealed traits can name them.
#![allow(missing_debug_implementations)]

mod batch;
mod build;
#[cfg(test)]
mod check;
mod counts;
mod cut;
mod edit;
mod ends;
mod fold;
mod node;
mod path;
mod search;
mod siblings;

use core::alloc::Layout;
use core::cmp::Ordering;
use core::iter;
use core::mem::needs_drop;
use core::ptr::NonNull;

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;
use pbds_core::tags::{BTreeTag, BasicInvalidation};

use crate::engine::select::SelectsTree;
use crate::engine::{Cached, Drain, Engine, Found, RawPart, TreeEngine, remove_each};
use crate::policy::update::NodeUpdate;
use ends::End;
use fold::Subtree;
use node::Node;
use path::Pos;

impl SelectsTree for BTreeTag {
    type Tree<K, V, M> = BTree<K, V, M, 64>;
    type TreeInvalidation = BasicInvalidation;
}

/// A B-tree whose nodes have at most `W` children; large entries make them narrower.
///
/// Every node but the root has at least `Node::MIN` entries. The root has one, unless it is a leaf.
#[repr(C)]
pub struct BTree<K, V, M, const W: usize> {
    root: Option<Node<K, V, M, W>>,
    /// The levels below the root. A leaf has height 0.
    height: usize,
    len: usize,
    metadata: Cached<M>,
    /// The end at which the last insertion added an entry, if it did. It is only a guess about the next.
    growing: Option<End>,
}

// SAFETY: no method reads an entry but to search, fold or move it. User code runs only in a search, in
// `clear_path` and `repair`, where the tree is whole, and under the guard of `build`. Each step that needs
// nodes allocates them before it changes anything. Recursion follows the height.
unsafe impl<K, V, M, const W: usize> Engine<K, V, M> for BTree<K, V, M, W> {
    const EMPTY: Self = Self { root: None, height: 0, len: 0, metadata: Cached::STALE, growing: None };
    const REBUILDS: bool = true;
    const STRIDES: [isize; 2] = [size_of::<K>() as isize, -(size_of::<V>() as isize)];

    type Pos = Pos<K, V, M, W>;
    /// Always in a leaf, whose length the index may equal. In an empty tree it is never read.
    type Gap = Pos<K, V, M, W>;
    type Node = Subtree<K, V, M, W>;

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    unsafe fn select(&self, rank: usize) -> Self::Pos {
        // SAFETY: the caller's promise.
        unsafe { self.descend_to::<true>(rank).unpacked() }
    }

    #[inline(always)]
    unsafe fn step<const FORWARD: bool>(&self, pos: Self::Pos) -> Self::Pos {
        let index = if FORWARD { pos.index + 1 } else { pos.index.wrapping_sub(1) };
        // SAFETY: `pos` is valid and has this neighbour.
        unsafe {
            if pos.height == 0 && index < pos.node.len() {
                Pos { index, ..pos }
            } else {
                self.cross::<FORWARD>(pos.node, pos.height, pos.index, pos.path).unpacked()
            }
        }
    }

    #[inline(always)]
    unsafe fn run<const FORWARD: bool>(&self, pos: Self::Pos) -> (usize, Self::Pos) {
        // SAFETY: `pos` is in a live node.
        let last = if FORWARD { unsafe { pos.node.len() - 1 } } else { 0 };
        let index = if pos.height == 0 { last } else { pos.index };
        (index.abs_diff(pos.index) + 1, Pos { index, ..pos })
    }

    #[inline]
    unsafe fn beside<const FORWARD: bool>(&self, gap: Self::Gap) -> Option<Self::Pos> {
        let index = if FORWARD { gap.index } else { gap.index.wrapping_sub(1) };
        // SAFETY: in a tree that is not empty, a gap is in a live leaf.
        (self.len > 0 && index < unsafe { gap.node.len() }).then_some(Pos { index, ..gap })
    }

    #[inline(always)]
    unsafe fn entry(&self, pos: Self::Pos) -> (NonNull<K>, NonNull<V>) {
        // SAFETY: `pos` is valid.
        unsafe { (pos.node.key(pos.index), pos.node.value(pos.index)) }
    }

    #[inline(always)]
    unsafe fn unlink(&mut self, pos: Self::Pos, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { self.remove_at(pos.unpacked(), alloc) }
    }

    unsafe fn sieve(&mut self, count: usize, doomed: impl Fn(usize) -> bool, alloc: &impl Allocator) {
        // SAFETY: the caller's promise; `Drain` leaves this tree `EMPTY`.
        unsafe {
            if count <= self.len / 16 {
                return remove_each(self, count, doomed, alloc);
            }
            // The doomed wait until the tree stands, so that a `Drop` which panics takes no survivor with it.
            let mut waiting = Vec::with_capacity_in(if needs_drop::<(K, V)>() { count } else { 0 }, alloc);
            let survivors = Drain::new(self, alloc).enumerate().filter_map(|(rank, entry)| {
                if !doomed(rank) {
                    return Some(entry);
                }
                if needs_drop::<(K, V)>() {
                    waiting.push(entry);
                }
                None
            });
            self.build(survivors, alloc);
        }
    }

    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { self.cut(rank, high, alloc) }
    }

    unsafe fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { copy.build(iter::repeat_with(next).take(self.len), alloc) }
    }

    unsafe fn release(self, alloc: &impl Allocator) {
        if let Some(root) = self.root {
            // SAFETY: the tree is consumed, so nothing refers to its nodes.
            unsafe { root.free_subtree(self.height, alloc) }
        }
    }

    unsafe fn invalidate(&mut self, pos: Self::Pos) {
        // SAFETY: `pos` is valid.
        unsafe { self.on_path_metadata(pos, Cached::invalidate) }
    }

    #[inline]
    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, _: &impl Allocator) {
        if let (Some(root), false) = (self.root, self.metadata.is_fresh()) {
            // SAFETY: the tree is borrowed mutably, and its metadata is tracked.
            self.metadata.set(unsafe { root.refold(self.height, update) });
        }
    }

    fn root(&self) -> Option<Self::Node> {
        let node = self.root.filter(|_| self.len > 0)?;
        Some(Subtree { node, height: self.height, len: self.len, metadata: NonNull::from(&self.metadata) })
    }

    #[inline]
    unsafe fn node_len(&self, node: Self::Node) -> usize {
        node.len
    }

    #[inline]
    unsafe fn metadata(&self, node: Self::Node) -> Option<&M> {
        // SAFETY: tracked metadata has its slot, in this tree.
        unsafe { node.metadata.as_ref().get() }
    }

    #[inline]
    unsafe fn part(&self, node: Self::Node, cursor: &mut usize) -> Option<RawPart<K, V, Self::Node>> {
        // SAFETY: `node` is valid.
        unsafe { node.next_part(cursor) }
    }

    unsafe fn fold(&self, from: usize, to: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        // SAFETY: the caller's promise, by which the tree is not empty.
        unsafe { self.root_node().fold_ranks(self.height, from, to, update.identity(), update) }
    }

    #[cfg(test)]
    fn check(&self) {
        self.check_structure();
    }
}

// SAFETY: see `Engine`.
unsafe impl<K, V, M, const W: usize> TreeEngine<K, V, M> for BTree<K, V, M, W> {
    #[inline(always)]
    fn search<const RANK: bool>(&self, probe: impl FnMut(&K) -> Ordering) -> Found<Self::Pos, Self::Gap> {
        self.seek::<RANK>(probe)
    }

    #[inline(always)]
    fn search_to_insert(&mut self, mut probe: impl FnMut(&K) -> Ordering) -> Found<Self::Pos, Self::Gap> {
        match self.gap_at_growing_end(&mut probe) {
            Some(gap) => Found { place: Err(gap), rank: 0 },
            None => {
                self.growing = None;
                self.seek::<false>(probe)
            }
        }
    }

    #[inline]
    fn search_batch<const RANK: bool>(
        &self,
        count: usize,
        probe: impl FnMut(usize, &K) -> Ordering,
        report: impl FnMut(usize, Found<Self::Pos, Self::Gap>),
    ) {
        self.find_many::<RANK>(count, probe, report);
    }

    #[inline(always)]
    unsafe fn open(&mut self, gap: Self::Gap, alloc: &impl Allocator) -> Result<Self::Pos, Layout> {
        // SAFETY: `gap` is valid, `alloc` is the tree's, and the caller writes the entry.
        Ok(unsafe { self.open_gap(gap.unpacked(), alloc) })
    }

    unsafe fn concat(&mut self, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { self.glue(high, alloc) }
    }

    unsafe fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { self.fill(entries, alloc) }
    }
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    /// The gap that has `rank` entries before it, or the last gap.
    pub fn gap_at(&self, rank: usize) -> Pos<K, V, M, W> {
        // SAFETY: a tree with entries has a root, and a rank is descended to only if it is in range.
        unsafe {
            match self.len {
                0 => Pos::NOWHERE,
                len if rank >= len => self.end_gap(End::Back),
                _ => self.descend_to::<false>(rank),
            }
        }
    }

    /// # Safety
    /// The tree has a root, as it does if it is not empty.
    #[inline(always)]
    unsafe fn root_node(&self) -> Node<K, V, M, W> {
        // SAFETY: the caller's promise.
        unsafe { self.root.unwrap_unchecked() }
    }
}
