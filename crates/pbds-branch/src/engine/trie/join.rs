//! Joining two tries along the seam: the last path of the low one and the first path of the high one.
//!
//! First each trie is reshaped on its own, until both have the same branches along the seam. That is all
//! that needs the policy or the allocator. Then the pairs are zipped together, which cannot be interrupted.
//!
//! # Safety
//! As in `reshape`, for both tries; neither is empty.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::Trie;
use super::node::{Branch, Kind, Leaf, Node, needed};
use super::symbols::Symbols;
use crate::policy::access::KeyAccess;

/// The symbol with which the first key of `node` leaves the parent, or the last key.
fn end_symbol<const FIRST: bool, K, V, M>(node: Node<K, V, M>) -> Option<u8> {
    match node.kind() {
        Kind::Leaf(leaf) => leaf.hint(if FIRST { 0 } else { leaf.len() - 1 }).first(),
        Kind::Branch(branch) => branch.edge().first().copied(),
    }
}

/// Where the seam ends: at two nodes whose ancestors pair up.
enum Seam<K, V, M> {
    /// Two leaves that fit into one.
    Fuse(Leaf<K, V, M>, Leaf<K, V, M>),
    /// Two nodes with no symbol in common, which become neighbours.
    Abut(Node<K, V, M>, Node<K, V, M>),
}

impl<K, V, M> Trie<K, V, M> {
    pub(super) unsafe fn join<X: KeyAccess<K>>(
        &mut self,
        high: &mut Self,
        access: &X,
        alloc: &impl Allocator,
    ) {
        // SAFETY: the caller's promise.
        let (bottom, mut theirs, fuse) = unsafe {
            match self.align(high, access, alloc) {
                Seam::Fuse(ours, theirs) => {
                    (needed(self.reserve_leaf(ours, theirs.len(), alloc)).node(), theirs.node(), true)
                }
                Seam::Abut(ours, theirs) => (ours, theirs, false),
            }
        };
        let mut pair = (bottom.parent(), theirs.parent());
        let mut shared = usize::from(fuse);
        while let (Some(ours), Some(theirs)) = pair {
            // SAFETY: the caller's promise.
            pair = (
                unsafe { self.reserve_branch(ours, theirs.len() - shared, alloc) }.parent(),
                theirs.parent(),
            );
            shared = 1;
        }

        let (mut ours, mut merged) = (bottom, fuse);
        if let (true, Some(ours), Some(theirs)) = (fuse, ours.as_leaf(), theirs.as_leaf()) {
            ours.take_from(theirs, 0);
        }
        while let (Some(low), Some(high)) = (ours.parent(), theirs.parent()) {
            if merged {
                low.counts()[ours.slot()].update(|count| count + high.count(0));
                low.take_from(high, 1);
            } else {
                let border = end_symbol::<true, K, V, M>(theirs).unwrap_or(0);
                low.take_from(high, 0);
                low.set_low(theirs.slot(), border);
            }
            (ours, theirs, merged) = (low.node(), high.node(), true);
        }
        bottom.invalidate();
        self.len += high.len;
        *high = Self { root: None, len: 0 };

        // SAFETY: `theirs` was the root of `high`, and only the emptied seam is left under it.
        unsafe {
            theirs.free_subtree(|_| {}, alloc);
            self.tidy_path(bottom, alloc);
        }
    }

    /// Reshapes both tries from the top down, until the seam ends.
    unsafe fn align<X: KeyAccess<K>>(
        &mut self,
        high: &mut Self,
        access: &X,
        alloc: &impl Allocator,
    ) -> Seam<K, V, M> {
        let (mut ours, mut theirs) = self.root.zip(high.root).expect("neither is empty");
        // A round uses up part of an edge, or opens two leaves where their keys part, so that fewer keys
        // are left in the next round. If they are not, the policy lies, and any seam will do.
        let (mut depth, mut last_len) = (0, usize::MAX);
        loop {
            let (is_root, symbol) = (ours.parent().is_none(), end_symbol::<false, K, V, M>(ours));
            if !is_root && (symbol.is_none() || symbol != end_symbol::<true, K, V, M>(theirs)) {
                return Seam::Abut(ours, theirs);
            }
            let fuse = |ours: Node<K, V, M>, theirs: Node<K, V, M>| {
                let (low, high) = ours.as_leaf().zip(theirs.as_leaf())?;
                (low.len() + high.len() <= Leaf::<K, V, M>::limit()).then_some(Seam::Fuse(low, high))
            };
            if let Some(seam) = fuse(ours, theirs) {
                return seam;
            }
            // Only the keys with the shared symbol go further down.
            if let Some(leaf) = ours.as_leaf() {
                // SAFETY: the caller's promise.
                ours = unsafe { self.isolate(leaf, leaf.len() - 1, alloc) }.node();
            }
            if let Some(leaf) = theirs.as_leaf() {
                // SAFETY: the caller's promise.
                theirs = unsafe { high.isolate(leaf, 0, alloc) }.node();
            }
            if let Some(seam) = fuse(ours, theirs) {
                return seam;
            }
            if ours.as_leaf().zip(theirs.as_leaf()).is_some() {
                let len = ours.len() + theirs.len();
                if len >= core::mem::replace(&mut last_len, len) {
                    return Seam::Abut(ours, theirs);
                }
            }

            let span = self.common_span((ours, theirs), depth, access).max((!is_root).into());
            // SAFETY: the caller's promise.
            let (low, high) = unsafe {
                (
                    self.open(ours, (depth, span), access, alloc),
                    high.open(theirs, (depth, span), access, alloc),
                )
            };
            (ours, theirs) = (low.child(low.len() - 1), high.child(0));
            depth += span;
        }
    }

    /// How many symbols from `depth` on all keys of both nodes share, up to the end of the shorter edge.
    fn common_span<X: KeyAccess<K>>(
        &self,
        (low, high): (Node<K, V, M>, Node<K, V, M>),
        depth: usize,
        access: &X,
    ) -> usize {
        let first = |leaf| self.stored(access, (leaf, 0), depth);
        let last = |leaf: Leaf<K, V, M>| self.stored(access, (leaf, leaf.len() - 1), depth);
        match (low.kind(), high.kind()) {
            (Kind::Leaf(low), Kind::Leaf(high)) => first(low).diverge(last(high)).0,
            (Kind::Branch(low), Kind::Branch(high)) => {
                Symbols::of_edge(low.edge()).diverge(Symbols::of_edge(high.edge())).0
            }
            (Kind::Leaf(leaf), Kind::Branch(branch)) | (Kind::Branch(branch), Kind::Leaf(leaf)) => {
                let edge = Symbols::of_edge(branch.edge());
                first(leaf).diverge(edge).0.min(last(leaf).diverge(edge).0)
            }
        }
    }

    unsafe fn open<X: KeyAccess<K>>(
        &mut self,
        node: Node<K, V, M>,
        (depth, span): (usize, usize),
        access: &X,
        alloc: &impl Allocator,
    ) -> Branch<K, V, M> {
        // SAFETY: the caller's promise.
        unsafe {
            match node.kind() {
                Kind::Leaf(leaf) => self.open_leaf(leaf, (depth, span), access, alloc),
                Kind::Branch(branch) => self.open_edge(branch, span, alloc),
            }
        }
    }
}
