//! The engine of the red-black and the splay tree: one entry a node, linked to its parent and its children.
//!
//! A node is allocated when its entry comes and freed when it goes. All between is relinking, so an entry
//! keeps its address. What the two trees do differently is their [`Scheme`], which is safe code.
#![allow(unsafe_code)]

mod link;
mod node;
mod shape;
mod vine;

use core::alloc::Layout;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::mem;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

pub use link::{LEFT, Link, RIGHT, Side};
pub use shape::{Shape, Slot};

use crate::engine::{Engine, Found, RawPart, TreeEngine, remove_each};
use crate::policy::update::NodeUpdate;
use link::{State, prefetch};
use node::Node;
use vine::{Dismantle, Vine};

/// How a binary tree stays shallow.
///
/// Each method keeps the order of the nodes and their counts, leaves the height logarithmic, and marks as
/// stale each node whose subtree it changes.
pub trait Scheme {
    /// The marks of a node in a tree of the least height, given the lengths of its two subtrees and whether
    /// it is on a last level that is incomplete.
    fn balanced_marks(lens: [usize; 2], overhangs: bool) -> u16;

    /// Links the new `node` into the empty `slot`.
    fn insert(tree: &mut Shape, slot: Slot, node: Link);

    /// Unlinks `node`.
    fn remove(tree: &mut Shape, node: Link);

    /// Reports a look-up that ended at `node`.
    #[inline]
    fn touch(_tree: &mut Shape, _node: Link) {}

    /// The first `rank` nodes, and the rest. Neither is empty.
    fn split(tree: Shape, rank: usize) -> (Shape, Shape);

    /// The nodes of `low`, then those of `high`. Neither is empty.
    fn concat(low: Shape, high: Shape) -> Shape;

    /// Asserts that the marks are right, and that the tree is as shallow as the scheme promises.
    #[cfg(test)]
    fn check(tree: Shape);
}

#[derive(Debug)]
#[repr(C)]
pub struct BinaryTree<K, V, M, S> {
    shape: Shape,
    nodes: PhantomData<NonNull<Node<K, V, M>>>,
    scheme: PhantomData<S>,
}

// SAFETY: only `search` and `repair` read entries, and user code runs only while the tree is whole: nodes
// are allocated before they are linked and unlinked before they are freed. The schemes do the rest.
unsafe impl<K, V, M, S: Scheme> Engine<K, V, M> for BinaryTree<K, V, M, S> {
    const EMPTY: Self = Self { shape: Shape::EMPTY, nodes: PhantomData, scheme: PhantomData };

    type Pos = Link;
    type Gap = Slot;
    type Node = Shape;

    #[inline]
    fn len(&self) -> usize {
        self.shape.len
    }

    #[inline]
    unsafe fn select(&self, rank: usize) -> Link {
        self.shape.select(rank).expect("the rank is in range")
    }

    #[inline]
    unsafe fn step<const FORWARD: bool>(&self, pos: Link) -> Link {
        pos.neighbour(FORWARD).expect("the entry has that neighbour")
    }

    #[inline]
    unsafe fn beside<const FORWARD: bool>(&self, gap: Slot) -> Option<Link> {
        gap.ancestor_to(FORWARD)
    }

    #[inline]
    unsafe fn entry(&self, pos: Link) -> (NonNull<K>, NonNull<V>) {
        // SAFETY: the node is one of ours.
        unsafe { Node::<K, V, M>::entry(pos) }
    }

    #[inline]
    unsafe fn unlink(&mut self, pos: Link, alloc: &impl Allocator) {
        S::remove(&mut self.shape, pos);
        // SAFETY: the node was one of ours, and has just been unlinked.
        unsafe { Node::<K, V, M>::free(pos, alloc) }
    }

    unsafe fn relink(&mut self, gap: Slot, source: &mut Self, pos: Link) -> bool {
        self.shape.assert_room(1);
        S::remove(&mut source.shape, pos);
        pos.set_child(LEFT, None);
        pos.set_child(RIGHT, None);
        pos.update(|state| state.placed(0, 0));
        S::insert(&mut self.shape, gap, pos);
        true
    }

    unsafe fn sieve(&mut self, count: usize, doomed: impl Fn(usize) -> bool, alloc: &impl Allocator) {
        // A few removals cost less than relinking every node, and leave most metadata fresh.
        if count <= self.len() / (self.len() + 2).ilog2() as usize {
            // SAFETY: the caller's promise.
            return unsafe { remove_each(self, count, doomed, alloc) };
        }
        let (mut kept, mut dropped) = (Vine::default(), Vine::default());
        for (rank, node) in Dismantle(mem::replace(&mut self.shape, Shape::EMPTY).root).enumerate() {
            if doomed(rank) { &mut dropped } else { &mut kept }.push(node);
        }
        self.shape = kept.into_balanced::<S>();
        // SAFETY: these nodes were ours, hold their entries, and are in no tree now.
        unsafe { Node::<K, V, M>::free_all::<true, _>(dropped.into_nodes(), alloc) }
    }

    unsafe fn split(&mut self, rank: usize, high: &mut Self, _: &impl Allocator) {
        (self.shape, high.shape) = S::split(self.shape, rank);
    }

    unsafe fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        // SAFETY: `copy` is `EMPTY`.
        unsafe { copy.build(core::iter::repeat_with(next).take(self.len()), alloc) }
    }

    unsafe fn release(self, alloc: &impl Allocator) {
        // SAFETY: the nodes are ours, and the engine ends here.
        unsafe { Node::<K, V, M>::free_all::<false, _>(Dismantle(self.shape.root), alloc) }
    }

    #[inline]
    unsafe fn invalidate(&mut self, pos: Link) {
        let mut next = Some(pos);
        while let Some(node) = next.filter(|node| node.state().is_fresh()) {
            node.update(State::stale);
            next = node.parent();
        }
    }

    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, _: &impl Allocator) {
        let stale = |node: Option<Link>| node.filter(|node| !node.state().is_fresh());
        let mut next = stale(self.shape.root);
        while let Some(node) = next {
            next = stale(node.child(LEFT)).or_else(|| stale(node.child(RIGHT))).or_else(|| {
                // SAFETY: the node is one of ours, and we are borrowed mutably.
                unsafe { Node::repair(node, update) };
                node.parent()
            });
        }
    }

    #[inline]
    fn root(&self) -> Option<Shape> {
        self.shape.root.map(|_| self.shape)
    }

    #[inline]
    unsafe fn node_len(&self, node: Shape) -> usize {
        node.len
    }

    #[inline]
    unsafe fn metadata(&self, node: Shape) -> Option<&M> {
        // SAFETY: the node is one of ours, and nothing changes it while we are borrowed.
        unsafe { Node::<K, V, M>::metadata(node.root?) }
    }

    #[inline]
    unsafe fn part(&self, node: Shape, cursor: &mut usize) -> Option<RawPart<K, V, Shape>> {
        let child = |side| Some(node.subtree(side)).filter(|child| child.root.is_some());
        // SAFETY: the node is one of ours.
        let entry = unsafe { self.entry(node.root?) };
        RawPart::of_binary_node(cursor, child(LEFT), entry, child(RIGHT))
    }

    #[cfg(test)]
    fn check(&self) {
        self.shape.check(None);
        S::check(self.shape);
    }
}

// SAFETY: as for `Engine`.
unsafe impl<K, V, M, S: Scheme> TreeEngine<K, V, M> for BinaryTree<K, V, M, S> {
    #[inline]
    fn search<const RANK: bool>(&self, mut probe: impl FnMut(&K) -> Ordering) -> Found<Link, Slot> {
        let Some(mut node) = self.shape.root else { return Found { place: Err(Slot::ROOT), rank: 0 } };
        let mut rank = 0;
        loop {
            let (left, right) = (node.child(LEFT), node.child(RIGHT));
            prefetch(left);
            prefetch(right);
            // A change climbs back up through the start of the header, which may lie in the line before.
            pbds_core::internal::prefetch(node.block().as_ptr());
            let left_len = if RANK { node.state().left_len() } else { 0 };
            // SAFETY: the node is one of ours, and holds its entry.
            let order = probe(unsafe { self.entry(node).0.as_ref() });
            if order.is_eq() {
                return Found { place: Ok(node), rank: rank + left_len };
            }
            let side = order.is_lt();
            rank += select_unpredictable(side, left_len + 1, 0);
            match select_unpredictable(side, right, left) {
                Some(child) => node = child,
                None => return Found { place: Err(Slot::under(node, side)), rank },
            }
        }
    }

    #[inline]
    fn find(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<Link> {
        let place = self.search::<false>(probe).place;
        if let Some(node) = place.map_or_else(|gap| gap.parent, Some) {
            S::touch(&mut self.shape, node);
        }
        place.ok()
    }

    #[inline]
    unsafe fn open(&mut self, gap: Slot, alloc: &impl Allocator) -> Result<Link, Layout> {
        self.shape.assert_room(1);
        let node = Node::<K, V, M>::vacant(alloc)?;
        S::insert(&mut self.shape, gap, node);
        Ok(node)
    }

    unsafe fn concat(&mut self, high: &mut Self, _: &impl Allocator) {
        self.shape.assert_room(high.len());
        self.shape = S::concat(self.shape, mem::replace(&mut high.shape, Shape::EMPTY));
    }

    unsafe fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator) {
        /// Makes a tree of the nodes so far, also if `entries` unwinds.
        struct Finish<'a, S: Scheme>(&'a mut Shape, Vine, PhantomData<S>);

        impl<S: Scheme> Drop for Finish<'_, S> {
            fn drop(&mut self) {
                *self.0 = mem::take(&mut self.1).into_balanced::<S>();
            }
        }

        let mut finish = Finish::<S>(&mut self.shape, Vine::default(), PhantomData);
        entries.for_each(|(key, value)| finish.1.push(Node::<K, V, M>::allocate(key, value, alloc)));
    }
}
