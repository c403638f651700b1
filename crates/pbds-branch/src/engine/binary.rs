//! The engine of the red-black and the splay tree: one entry a node, linked to its parent and its children.
//!
//! A node is allocated when its entry comes and freed when it goes. All between is relinking, so an entry
//! keeps its address. The engine stores links that allow nothing, and revives them for one call at a time.
#![allow(unsafe_code)]

mod link;
mod node;
mod scheme;
mod shape;
mod vine;

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::mem;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

pub use link::{LEFT, Link, Live, RIGHT, Read, Side};
pub use scheme::Scheme;
pub use shape::{Shape, Slot};

use crate::engine::{Engine, Found, RawEntry, RawPart, TreeEngine, remove_each};
use crate::policy::update::NodeUpdate;
use link::{KeptLink, State, Write, prefetch};
use node::Node;
use shape::{KeptShape, KeptSlot};
use vine::{Dismantle, Vine};

/// The most nodes that a tree can count.
pub const MAX_LEN: usize = State::MAX_LEN;

/// Owns the nodes of `shape`, each of which is a `Node<K, V, M>`.
#[derive(Debug)]
#[repr(C)]
pub struct BinaryTree<K, V, M, S> {
    shape: KeptShape,
    nodes: PhantomData<NonNull<Node<K, V, M>>>,
    scheme: PhantomData<S>,
}

impl<K, V, M, S> BinaryTree<K, V, M, S> {
    #[inline]
    fn read(&self) -> Shape<'_, Read> {
        // SAFETY: we own the nodes, and are borrowed for as long as the links live.
        unsafe { self.shape.revive() }
    }

    #[inline]
    fn write(&mut self) -> &mut Shape<'_> {
        // SAFETY: shapes of any access have one layout. We own the nodes, and are borrowed mutably for as
        // long as the links live.
        unsafe { &mut *(&raw mut self.shape).cast() }
    }
}

// SAFETY: only `search` and `repair` read entries, and user code runs only while the tree is whole: nodes
// are allocated before they are linked and unlinked before they are freed. `Scheme` promises the rest.
unsafe impl<K, V, M, S: Scheme> Engine<K, V, M> for BinaryTree<K, V, M, S> {
    const EMPTY: Self = Self { shape: Shape::EMPTY, nodes: PhantomData, scheme: PhantomData };
    const WEAVES: bool = true;

    type Pos = KeptLink;
    type Gap = KeptSlot;
    type Node = KeptShape;

    #[inline]
    fn len(&self) -> usize {
        self.shape.len
    }

    #[inline]
    unsafe fn select(&self, rank: usize) -> KeptLink {
        self.read().select(rank).expect("the rank is in range").kept()
    }

    #[inline]
    unsafe fn step<const FORWARD: bool>(&self, pos: KeptLink) -> KeptLink {
        // SAFETY: a valid position is one of our nodes.
        unsafe { pos.revive::<Read>() }.neighbour(FORWARD).expect("the entry has that neighbour").kept()
    }

    #[inline]
    unsafe fn beside<const FORWARD: bool>(&self, gap: KeptSlot) -> Option<KeptLink> {
        // SAFETY: a valid gap is the root's, or under one of our nodes.
        unsafe { gap.revive::<Read>() }.ancestor_to(FORWARD).map(Link::kept)
    }

    #[inline]
    unsafe fn entry(&self, pos: KeptLink) -> RawEntry<K, V> {
        // SAFETY: a valid position is one of our nodes.
        unsafe { Node::<K, V, M>::entry(pos) }
    }

    #[inline]
    unsafe fn unlink(&mut self, pos: KeptLink, alloc: &impl Allocator) {
        // SAFETY: a valid position is one of our nodes, and once it is unlinked nothing leads to it.
        unsafe {
            S::remove(self.write(), pos.revive());
            Node::<K, V, M>::free(pos, alloc);
        }
    }

    /// The counts stay, so the other nodes keep their ranks. What is left behind `pos` is one path.
    #[inline]
    unsafe fn shed<const FORWARD: bool>(&mut self, pos: KeptLink, alloc: &impl Allocator) {
        // SAFETY: a valid position is one of our nodes.
        let node = unsafe { pos.revive::<Write>() };
        if let Some(behind) = node.child(!FORWARD) {
            node.set_child(!FORWARD, None);
            // SAFETY: the subtree is ours, its entries are gone, and nothing leads to it any more.
            unsafe { Node::<K, V, M>::free_all::<false, _>(Dismantle(Some(behind)), alloc) }
        }
    }

    unsafe fn relink(&mut self, gap: KeptSlot, source: &mut Self, pos: KeptLink) -> bool {
        // SAFETY: the gap is ours and the node is of `source`, and both trees are borrowed mutably.
        let (gap, node) = unsafe { (gap.revive(), pos.revive()) };
        S::remove(source.write(), node);
        node.set_child(LEFT, None);
        node.set_child(RIGHT, None);
        node.update(|state| state.placed(0, 0));
        S::insert(self.write(), gap, node);
        true
    }

    unsafe fn weave(&mut self, source: &mut Self, steps: &[Ordering]) {
        let (tree, source) = (self.write(), source.write());
        let (mut ours, mut theirs) = (Dismantle(tree.root), Dismantle(source.root));
        let (mut all, mut shared) = (Vine::default(), Vine::default());
        for step in steps {
            all.push(if step.is_le() { ours.next() } else { theirs.next() }.expect("a step has a node"));
            if step.is_eq() {
                shared.push(theirs.next().expect("a step has a node"));
            }
        }
        (*tree, *source) = (all.into_balanced::<S>(), shared.into_balanced::<S>());
    }

    unsafe fn sieve(&mut self, count: usize, doomed: impl Fn(usize) -> bool, alloc: &impl Allocator) {
        // A few removals cost less than relinking every node, and leave most metadata fresh.
        if count <= self.len() / (self.len() + 2).ilog2() as usize {
            // SAFETY: `doomed` accepts `count` ranks, and `alloc` is ours.
            return unsafe { remove_each(self, count, doomed, alloc) };
        }
        let (tree, mut kept, mut dropped) = (self.write(), Vine::default(), Vine::default());
        for (rank, node) in Dismantle(tree.root).enumerate() {
            if doomed(rank) { &mut dropped } else { &mut kept }.push(node);
        }
        *tree = kept.into_balanced::<S>();
        // SAFETY: these nodes were ours, hold their entries, and are in no tree now.
        unsafe { Node::<K, V, M>::free_all::<true, _>(dropped.into_nodes(), alloc) }
    }

    unsafe fn split(&mut self, rank: usize, high: &mut Self, _: &impl Allocator) {
        let (tree, high) = (self.write(), high.write());
        (*tree, *high) = S::split(*tree, rank);
    }

    fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        copy.build(core::iter::repeat_with(next).take(self.len()), alloc);
    }

    unsafe fn release(mut self, alloc: &impl Allocator) {
        // SAFETY: the nodes are ours, and the engine ends here.
        unsafe { Node::<K, V, M>::free_all::<false, _>(Dismantle(self.write().root), alloc) }
    }

    #[inline]
    unsafe fn invalidate(&mut self, pos: KeptLink) {
        // SAFETY: a valid position is one of our nodes, and we are borrowed mutably.
        let mut next = Some(unsafe { pos.revive::<Write>() });
        while let Some(node) = next.filter(|node| node.state().is_fresh()) {
            node.update(State::stale);
            next = node.parent();
        }
    }

    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, _: &impl Allocator) {
        fn stale(node: Option<Link<'_>>) -> Option<Link<'_>> {
            node.filter(|node| !node.state().is_fresh())
        }

        let mut next = stale(self.write().root);
        while let Some(node) = next {
            next = stale(node.child(LEFT)).or_else(|| stale(node.child(RIGHT))).or_else(|| {
                // SAFETY: the node is one of ours, and holds its entry.
                unsafe { Node::repair(node, update) };
                node.parent()
            });
        }
    }

    #[inline]
    fn root(&self) -> Option<KeptShape> {
        self.shape.root.map(|_| self.shape)
    }

    #[inline]
    unsafe fn node_len(&self, node: KeptShape) -> usize {
        node.len
    }

    #[inline]
    unsafe fn metadata(&self, node: KeptShape) -> Option<&M> {
        // SAFETY: a valid subtree is made of our nodes, and nothing changes them while we are borrowed.
        unsafe { Node::<K, V, M>::metadata(node.revive::<Read>().root?) }
    }

    #[inline]
    unsafe fn part(&self, node: KeptShape, cursor: &mut usize) -> Option<RawPart<K, V, KeptShape>> {
        // SAFETY: a valid subtree is made of our nodes.
        let (node, entry) = unsafe { (node.revive::<Read>(), self.entry(node.root?)) };
        let child = |side| Some(node.subtree(side).kept()).filter(|child| child.root.is_some());
        RawPart::of_binary_node(cursor, child(LEFT), entry, child(RIGHT))
    }

    #[cfg(test)]
    fn check(&self) {
        self.read().check(None);
        S::check(self.read());
    }
}

// SAFETY: a search changes nothing, and each change links whole nodes through the `Scheme`.
unsafe impl<K, V, M, S: Scheme> TreeEngine<K, V, M> for BinaryTree<K, V, M, S> {
    #[inline]
    fn search<const RANK: bool>(&self, mut probe: impl FnMut(&K) -> Ordering) -> Found<KeptLink, KeptSlot> {
        let Some(mut node) = self.read().root else {
            return Found { place: Err(Slot::<Read>::ROOT.kept()), rank: 0 };
        };
        let mut rank = 0;
        loop {
            let (left, right) = (node.child(LEFT), node.child(RIGHT));
            prefetch(left);
            prefetch(right);
            // A change climbs back up through the start of the header, which may lie in the line before.
            pbds_core::internal::prefetch(node.block().as_ptr());
            let left_len = if RANK { node.state().left_len() } else { 0 };
            // SAFETY: the node is one of ours, and holds its entry.
            let order = probe(unsafe { Node::<K, V, M>::entry(node).0.as_ref() });
            if order.is_eq() {
                return Found { place: Ok(node.kept()), rank: rank + left_len };
            }
            let side = order.is_lt();
            rank += select_unpredictable(side, left_len + 1, 0);
            match select_unpredictable(side, right, left) {
                Some(child) => node = child,
                None => return Found { place: Err(Slot::under(node, side).kept()), rank },
            }
        }
    }

    #[inline]
    fn find(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<KeptLink> {
        let place = self.search::<false>(probe).place;
        if let Some(node) = place.map_or_else(|gap| gap.parent, Some) {
            // SAFETY: the search has just ended at this node of ours.
            S::touch(self.write(), unsafe { node.revive() });
        }
        place.ok()
    }

    #[inline]
    unsafe fn open(&mut self, gap: KeptSlot, alloc: &impl Allocator) -> Result<KeptLink, Layout> {
        let node = Node::<K, V, M>::allocate(alloc)?;
        // SAFETY: a valid gap is the root's or under one of our nodes, and nothing else knows the new node.
        unsafe { S::insert(self.write(), gap.revive(), node.revive()) };
        Ok(node)
    }

    unsafe fn concat(&mut self, high: &mut Self, _: &impl Allocator) {
        let (tree, high) = (self.write(), high.write());
        *tree = S::concat(*tree, mem::replace(high, Shape::EMPTY));
    }

    fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator) {
        /// Makes a tree of the nodes so far, also if `entries` unwinds.
        struct Finish<'t, S: Scheme>(&'t mut Shape<'t>, Vine<'t>, PhantomData<S>);

        impl<S: Scheme> Drop for Finish<'_, S> {
            fn drop(&mut self) {
                *self.0 = mem::take(&mut self.1).into_balanced::<S>();
            }
        }

        *self = Self::EMPTY;
        let mut finish = Finish::<S>(self.write(), Vine::default(), PhantomData);
        entries.for_each(|(key, value)| {
            let node = Node::<K, V, M>::allocate(alloc).unwrap_or_else(|layout| handle_alloc_error(layout));
            // SAFETY: the node is new, so its entry is free to be written and nothing else knows it.
            unsafe {
                let slot = Node::<K, V, M>::entry(node);
                slot.0.write(key);
                slot.1.write(value);
                finish.1.push(node.revive());
            }
        });
    }
}
