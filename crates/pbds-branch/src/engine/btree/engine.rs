//! The B-tree behind the engine traits.
#![allow(unsafe_code)]

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::cmp::Ordering;
use core::iter;
use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::tags::{BTreeTag, BasicInvalidation};

use super::batch::{find_in_stages, find_two};
use super::build::Builder;
use super::bulk::{fill, fill_with_clones, sieve};
use super::edit::End;
use super::node::{Editor, Node, Tree};
use super::path::{Path, Pos};
use super::search::{Descent, is_quick};
use super::shape::Shape;
use super::typed::Typed;
use super::view::Subtree;
use crate::engine::select::SelectsTree;
use crate::engine::{BATCH, Cached, Engine, Found, RawEntry, RawPart, TreeEngine, is_tracked, remove_each};
use crate::policy::update::NodeUpdate;

impl SelectsTree for BTreeTag {
    type Tree<K, V, M> = BTree<K, V, M, 64>;
    type TreeInvalidation = BasicInvalidation;
    /// The last count of a node is one more than its size.
    const MAX_TREE_LEN: usize = usize::MAX - 1;
}

/// A B-tree whose nodes have at most `W` children; large entries make them narrower.
///
/// Every node but the root has at least `Shape::least` entries. The root has one, unless it is a leaf.
#[repr(C)]
pub struct BTree<K, V, M, const W: usize> {
    /// Its nodes have the shape of these types.
    tree: Tree,
    metadata: Cached<M>,
    /// The end at which the last insertion added an entry, if it did. It is only a guess about the next.
    growing: Option<End>,
    entries: PhantomData<NonNull<(K, V)>>,
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    const SHAPE: &'static Shape = Typed::<K, V, M, W>::SHAPE;

    /// Lends the nodes for a change, which makes the fold of the whole tree stale.
    ///
    /// # Safety
    /// `alloc` is the allocator of the tree, and of every tree that it meets.
    #[inline(always)]
    unsafe fn edit<'a>(&'a mut self, alloc: &'a dyn Allocator) -> Editor<'a> {
        if const { is_tracked::<M>() } {
            self.metadata.invalidate();
        }
        // SAFETY: the nodes have this shape, and came from `alloc`.
        unsafe { Editor::new(&mut self.tree, Self::SHAPE, alloc) }
    }

    /// The root, which exists.
    #[inline(always)]
    fn top(&self) -> Typed<'_, K, V, M, W> {
        // SAFETY: the nodes are of these types. Only searches and folds call this, for which a tree is whole.
        unsafe { Typed::new(self.tree.top()) }
    }

    /// The start of a search, unless there are no entries.
    #[inline(always)]
    fn descent(&self) -> Option<Descent<'_, K, V, M, W>> {
        // SAFETY: the tree has entries.
        if self.tree.len == 0 { None } else { Some(unsafe { Descent::new(self.top()) }) }
    }

    /// One copy of a search that is long to compile, for all the ways to insert.
    #[inline(never)]
    fn search_apart(&self, probe: impl FnMut(&K) -> Ordering) -> Found<Pos, Pos> {
        self.search::<false>(probe)
    }

    /// The gap that has `rank` entries before it, or the last gap.
    #[inline]
    pub fn gap_at(&self, rank: usize) -> Pos {
        match self.tree.len {
            0 => Pos::NOWHERE,
            len if rank == 0 || rank >= len => {
                let (leaf, path) = self.tree.end(rank > 0, Self::SHAPE);
                Pos::new(leaf, path)
            }
            _ => self.tree.gap(rank, Self::SHAPE),
        }
    }

    /// The number of first values that `accept` accepts.
    pub fn partition_values(&self, accept: impl FnMut(&V) -> bool) -> usize {
        // SAFETY: the root is a live node of these types, and the tree stays borrowed.
        let root = self.root().map(|root| unsafe { Typed::<K, V, M, W>::new(Node::at(root.node)) });
        root.map_or(0, |root| root.partition_values(accept))
    }

    /// Advances `cursor`, as `part` would, past some parts whose key or metadata is not wanted.
    ///
    /// # Safety
    /// As for `part`.
    #[inline(always)]
    pub unsafe fn skim(
        subtree: Subtree<M>,
        cursor: &mut usize,
        wants_key: impl Fn(&K) -> bool,
        wants_child: impl Fn(&M) -> bool,
    ) {
        // SAFETY: a valid subtree is a live node of these types, in a tree that is borrowed.
        let typed = unsafe { Typed::<K, V, M, W>::new(Node::at(subtree.node)) };
        if is_tracked::<M>() {
            *cursor = typed.skim(*cursor, wants_key, wants_child);
        }
    }
}

// SAFETY: only a search and a fold read entries. User code runs only there, in the `Drop` of metadata, for which
// the tree is whole or a guard makes it so, and under the guards of `fill` and `sieve`. Each change allocates
// its nodes before it moves anything. Recursion follows the height.
unsafe impl<K, V, M, const W: usize> Engine<K, V, M> for BTree<K, V, M, W> {
    const EMPTY: Self =
        Self { tree: Tree::EMPTY, metadata: Cached::STALE, growing: None, entries: PhantomData };
    const REBUILDS: bool = true;
    const STRIDES: [isize; 2] = [size_of::<K>() as isize, -(size_of::<V>() as isize)];
    const RANK_OF: Option<unsafe fn(&Self, Pos) -> usize> = Some(|this, pos| {
        // SAFETY: a valid position is in a live node.
        this.tree.rank(unsafe { Node::at(pos.node) }, pos.path, Self::SHAPE)
    });

    type Pos = Pos;
    /// Always in a leaf, whose length the index may equal. In an empty tree it is never read.
    type Gap = Pos;
    type Node = Subtree<M>;

    #[inline(always)]
    fn len(&self) -> usize {
        self.tree.len
    }

    #[inline(always)]
    unsafe fn select(&self, rank: usize) -> Pos {
        // SAFETY: the rank is in range, and `shed` frees no node above an entry that is still asked for.
        unsafe { self.tree.select(rank, Self::SHAPE) }
    }

    #[inline(always)]
    unsafe fn select_seldom(&self, rank: usize) -> Pos {
        self.tree.select_plainly(rank, Self::SHAPE)
    }

    #[inline(always)]
    unsafe fn step<const FORWARD: bool>(&self, pos: Pos) -> Pos {
        // SAFETY: a valid position is in a live node.
        let (node, index) = (unsafe { Node::at(pos.node) }, Self::SHAPE.index(pos.path));
        if node.height() == 0 && if FORWARD { index + 1 < node.len() } else { index > 0 } {
            Pos { path: if FORWARD { pos.path + 1 } else { pos.path - 1 }, ..pos }
        } else {
            self.tree.step::<FORWARD>(node, pos.path, Self::SHAPE)
        }
    }

    #[inline(always)]
    unsafe fn run<const FORWARD: bool>(&self, pos: Pos) -> (usize, Pos) {
        // SAFETY: a valid position is in a live node.
        let (node, index) = (unsafe { Node::at(pos.node) }, Self::SHAPE.index(pos.path));
        let more = if FORWARD { node.len() - index - 1 } else { index };
        let more = if node.height() == 0 { more } else { 0 };
        (
            more + 1,
            Pos { path: if FORWARD { pos.path + more as Path } else { pos.path - more as Path }, ..pos },
        )
    }

    #[inline(always)]
    fn lone_run(&self) -> Option<Pos> {
        // Two leaves and their parent have more entries than this.
        (self.len().wrapping_sub(1) < 2 * Self::SHAPE.least).then(|| Pos::new(self.tree.top(), 0))
    }

    #[inline(always)]
    unsafe fn next_run<const FORWARD: bool>(&self, edge: Pos) -> (Pos, (usize, Pos)) {
        // SAFETY: an edge is in a live node. Unless that is the parent of leaves, it is a valid position.
        unsafe {
            if let Some(parent) = Node::at(edge.node).inner().filter(|inner| inner.node.height() == 1) {
                return self.tree.next_run::<FORWARD>(parent, edge.path, Self::SHAPE);
            }
            let pos = self.tree.step::<FORWARD>(Node::at(edge.node), edge.path, Self::SHAPE);
            (pos, self.run::<FORWARD>(pos))
        }
    }

    #[inline(always)]
    unsafe fn beside<const FORWARD: bool>(&self, gap: Pos) -> Option<Pos> {
        let index = Self::SHAPE.index(gap.path);
        // SAFETY: in a tree that is not empty, a valid gap is in a live leaf.
        let len = if self.len() > 0 { unsafe { Node::at(gap.node) }.len() } else { 0 };
        let exists = if FORWARD { index < len } else { index > 0 };
        if exists { Some(Pos { path: gap.path - !FORWARD as Path, ..gap }) } else { None }
    }

    #[inline(always)]
    unsafe fn entry(&self, pos: Pos) -> RawEntry<K, V> {
        // SAFETY: a valid position is in a live node of these types, and its index is below the length.
        unsafe { Typed::<K, V, M, W>::entry(pos.node, Self::SHAPE.index(pos.path)) }
    }

    #[inline(always)]
    unsafe fn unlink(&mut self, pos: Pos, alloc: &impl Allocator) {
        // SAFETY: `pos` is valid, and `alloc` is the tree's.
        unsafe { self.edit(alloc).unlink(pos) }
    }

    #[inline(always)]
    unsafe fn passes_on(&self, pos: Pos) -> bool {
        // SAFETY: a valid position is in a live node.
        let node = unsafe { Node::at(pos.node) };
        let is_refilled = node.len() <= Self::SHAPE.least && node.len() < self.len();
        node.height() == 0 && !is_refilled && Self::SHAPE.index(pos.path) + 1 < node.len()
    }

    #[inline]
    unsafe fn shed<const FORWARD: bool>(&mut self, pos: Pos, alloc: &impl Allocator) {
        // SAFETY: a valid position is in a live node, and `alloc` is the tree's.
        unsafe {
            let height = Node::at(pos.node).height();
            if height > 0 {
                self.edit(alloc).free_child(pos.path + !FORWARD as Path, height);
            }
        }
    }

    unsafe fn sieve(&mut self, count: usize, doomed: impl Fn(usize) -> bool, alloc: &impl Allocator) {
        // SAFETY: `doomed` is pure and accepts `count` ranks, and `alloc` is the tree's.
        unsafe {
            if count <= self.len() / 16 {
                return remove_each(self, count, doomed, alloc);
            }
            self.edit(alloc).clear_all();
            sieve(self, doomed, |tree: &mut Self, len| tree.edit(alloc).truncate(len));
        }
    }

    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the allocator of this tree, and `high` has no node yet.
        let done = unsafe { self.edit(alloc).cut(rank, &mut high.edit(alloc)) };
        done.unwrap_or_else(|layout| handle_alloc_error(layout));
    }

    fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        copy.build(iter::repeat_with(next).take(self.len()), alloc);
    }

    #[inline]
    fn duplicate(&self, copy: &mut Self, alloc: &impl Allocator)
    where
        K: Clone,
        V: Clone,
    {
        *copy = Self::EMPTY;
        // SAFETY: the copy is of these types, and has no node yet.
        unsafe { fill_with_clones::<K, V, M, W>(Builder(copy.edit(alloc)), self) }
    }

    #[inline]
    unsafe fn release(mut self, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the tree's.
        unsafe { self.edit(alloc) }.release();
    }

    unsafe fn invalidate(&mut self, pos: Pos) {
        // SAFETY: a valid position is in a live node, and marking metadata neither allocates nor frees.
        unsafe { self.edit(&pbds_core::allocator::Global).invalidate(pos.path, Node::at(pos.node).height()) }
    }

    #[inline]
    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, _: &impl Allocator) {
        if self.tree.root().is_some() && !self.metadata.is_fresh() {
            // SAFETY: the tree is borrowed mutably, and its metadata is tracked.
            self.metadata.set(unsafe { self.top().refold(update) });
        }
    }

    fn root(&self) -> Option<Subtree<M>> {
        let node = self.tree.root().filter(|_| self.len() > 0)?.address();
        Some(Subtree { node, len: self.len(), metadata: self.metadata.get().map(NonNull::from) })
    }

    #[inline]
    unsafe fn node_len(&self, node: Subtree<M>) -> usize {
        node.len
    }

    #[inline]
    unsafe fn metadata(&self, node: Subtree<M>) -> Option<&M> {
        // SAFETY: the metadata was fresh when the valid `node` was made, and the tree has not changed since.
        node.metadata.map(|metadata| unsafe { metadata.as_ref() })
    }

    #[inline(always)]
    unsafe fn part(&self, subtree: Subtree<M>, cursor: &mut usize) -> Option<RawPart<K, V, Subtree<M>>> {
        // SAFETY: a valid subtree is a live node of these types, in a tree that is borrowed.
        let typed = unsafe { Typed::<K, V, M, W>::new(Node::at(subtree.node)) };
        typed.part(cursor)
    }

    fn fold(&self, from: usize, to: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        self.top().fold_ranks(from, to, update.identity(), update)
    }

    #[cfg(test)]
    fn check(&self) {
        self.tree.check(Self::SHAPE, self.metadata.is_fresh());
    }
}

// SAFETY: whatever `probe` answers, a search ends at an entry or in a gap of a leaf. The changes keep the promises
// that are given for `Engine`.
unsafe impl<K, V, M, const W: usize> TreeEngine<K, V, M> for BTree<K, V, M, W> {
    #[inline(always)]
    fn search<const RANK: bool>(&self, probe: impl FnMut(&K) -> Ordering) -> Found<Pos, Pos> {
        match self.descent() {
            Some(descent) => descent.finish::<RANK>(self.len(), probe),
            None => Found { place: Err(Pos::NOWHERE), rank: 0 },
        }
    }

    /// Keys that arrive in order, such as timestamps, go to one end of the tree and need no search.
    #[inline(always)]
    fn search_to_insert(&mut self, mut probe: impl FnMut(&K) -> Ordering) -> Found<Pos, Pos> {
        if let (Some(end), 1..) = (self.growing, self.len()) {
            let (gap, outermost, beyond) = self.tree.outermost(end, Self::SHAPE);
            // SAFETY: that is an entry of this tree, which is borrowed.
            if probe(unsafe { self.entry(outermost).0.as_ref() }) as i8 == beyond as i8 {
                return Found { place: Err(gap), rank: 0 };
            }
            self.growing = None;
        }
        if const { is_quick::<K>() } { self.search::<false>(probe) } else { self.search_apart(probe) }
    }

    #[inline]
    fn search_batch<const RANK: bool>(
        &self,
        count: usize,
        mut probe: impl FnMut(usize, &K) -> Ordering,
        mut report: impl FnMut(usize, Found<Pos, Pos>),
    ) {
        match self.tree.root().map_or(0, Node::height) {
            0 => (0..count).for_each(|lane| report(lane, self.search::<RANK>(|key| probe(lane, key)))),
            height if count == 2 => {
                find_two::<RANK, K, V, M, W>([self.descent(), self.descent()], height, probe, report)
            }
            height => {
                let mut lanes = [(); BATCH].map(|()| self.descent());
                find_in_stages::<RANK, K, V, M, W>(&mut lanes[..count], height, probe, report);
            }
        }
    }

    #[inline(always)]
    unsafe fn open(&mut self, gap: Pos, alloc: &impl Allocator) -> Result<Pos, Layout> {
        // SAFETY: `gap` is valid, the nodes have this shape and came from `alloc`, and the caller writes the entry.
        let pos = unsafe { Editor::new(&mut self.tree, Self::SHAPE, alloc).open(gap, &mut self.growing) }?;
        if const { is_tracked::<M>() } {
            self.metadata.invalidate();
        }
        Ok(pos)
    }

    unsafe fn concat(&mut self, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the allocator of both.
        let done = unsafe { self.edit(alloc).glue(&mut high.edit(alloc)) };
        done.unwrap_or_else(|layout| handle_alloc_error(layout));
    }

    #[inline]
    fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator) {
        *self = Self::EMPTY;
        // SAFETY: the tree is of these types, and has no node yet.
        unsafe { fill::<K, V, M, W>(Builder(self.edit(alloc)), entries) }
    }
}
