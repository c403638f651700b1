//! Joining two tries along the seam: the last path of the low one and the first path of the high one.
//!
//! First each trie is reshaped on its own, until both have the same branches along the seam. That is all
//! that needs the policy or the allocator. Then the pairs are zipped together, which cannot be interrupted.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::node::{Branch, Edit, Kind, Leaf, Live, Node, Read, needed};
use super::root::Editor;
use super::symbols::Symbols;
use crate::policy::access::KeyAccess;

/// The symbol with which the first key of `node` leaves the parent, or the last key.
fn end_symbol<const FIRST: bool, H: Live>(node: Node<H>) -> Option<u8> {
    match node.kind() {
        Kind::Leaf(leaf) => leaf.hint(if FIRST { 0 } else { leaf.len() - 1 }).first(),
        Kind::Branch(branch) => branch.edge().first().copied(),
    }
}

/// How many symbols from `depth` on all keys of both nodes share, up to the end of the shorter edge.
fn common_span<'t, K: 't, V, M>(
    [low, high]: [Node<Read<'t, K, V, M>>; 2],
    depth: usize,
    access: &'t impl KeyAccess<K>,
) -> usize {
    let first = |leaf: Leaf<Read<'t, K, V, M>>| Symbols::new(access, leaf.key(0)).at(depth);
    let last = |leaf: Leaf<Read<'t, K, V, M>>| Symbols::new(access, leaf.key(leaf.len() - 1)).at(depth);
    match (low.kind(), high.kind()) {
        (Kind::Leaf(low), Kind::Leaf(high)) => first(low).diverge(last(high)).0,
        (Kind::Branch(low), Kind::Branch(high)) => {
            Symbols::of(low.edge()).diverge(Symbols::of(high.edge())).0
        }
        (Kind::Leaf(leaf), Kind::Branch(branch)) | (Kind::Branch(branch), Kind::Leaf(leaf)) => {
            let edge = Symbols::of(branch.edge());
            first(leaf).diverge(edge).0.min(last(leaf).diverge(edge).0)
        }
    }
}

/// Where the seam ends: at two nodes whose ancestors pair up.
enum Seam<H> {
    /// Two leaves that fit into one.
    Fuse(Leaf<H>, Leaf<H>),
    /// Two nodes with no symbol in common, which become neighbours.
    Abut(Node<H>, Node<H>),
}

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// Moves all of `high` in after the last entry. Neither is empty.
    ///
    /// # Safety
    /// The two have one allocator, and no handle into either is used again.
    pub(super) unsafe fn join<X: KeyAccess<K>>(&mut self, high: &mut Self, access: &X) {
        // SAFETY: no handle is held yet.
        let (bottom, mut theirs, fuse) = match unsafe { self.align(high, access) } {
            Seam::Fuse(ours, theirs) => {
                // SAFETY: only the result stands for our leaf from here on.
                (*needed(unsafe { self.reserve_leaf(ours, theirs.len()) }), *theirs, true)
            }
            Seam::Abut(ours, theirs) => (ours, theirs, false),
        };
        let mut pair = (bottom.parent(), theirs.parent());
        let mut shared = usize::from(fuse);
        while let (Some(ours), Some(theirs)) = pair {
            // SAFETY: the result shadows the only handle to this branch.
            let ours = needed(unsafe { self.reserve_branch(ours, theirs.len() - shared) });
            (pair, shared) = ((ours.parent(), theirs.parent()), 1);
        }

        let (mut ours, mut merged) = (bottom, fuse);
        if let (true, Some(ours), Some(theirs)) = (fuse, ours.as_leaf(), theirs.as_leaf()) {
            ours.take_from(theirs, 0);
        }
        while let (Some(low), Some(high)) = (ours.parent(), theirs.parent()) {
            if merged {
                low.set_count(ours.slot(), low.count(ours.slot()) + high.count(0));
                low.take_from(high, 1);
            } else {
                let border = end_symbol::<true, _>(theirs).unwrap_or(0);
                low.take_from(high, 0);
                low.set_low(theirs.slot(), border);
            }
            (ours, theirs, merged) = (*low, *high, true);
        }
        bottom.invalidate();
        self.set_root(Some(ours), self.len() + high.len());
        high.set_root(None, 0);

        // SAFETY: `theirs` was the root of `high`, and only the emptied seam is left under it. `bottom` is ours,
        // and the last handle in use.
        unsafe {
            theirs.free_subtree(|_| {}, self.alloc);
            self.tidy_path(bottom);
        }
    }

    /// Reshapes both tries from the top down, until the seam ends.
    ///
    /// # Safety
    /// No older handle into either is used again.
    unsafe fn align<X: KeyAccess<K>>(&mut self, high: &mut Self, access: &X) -> Seam<Edit<'t, K, V, M>> {
        let (mut ours, mut theirs) = self.root().zip(high.root()).expect("neither is empty");
        // A round uses up part of an edge, or opens two leaves where their keys part, so that fewer keys
        // are left in the next round. If they are not, the policy lies, and any seam will do.
        let (mut depth, mut last_len) = (0, usize::MAX);
        loop {
            let (is_root, symbol) = (ours.parent().is_none(), end_symbol::<false, _>(ours));
            if !is_root && (symbol.is_none() || symbol != end_symbol::<true, _>(theirs)) {
                return Seam::Abut(ours, theirs);
            }
            let fuse = |ours: Node<Edit<'t, K, V, M>>, theirs: Node<Edit<'t, K, V, M>>| {
                let (low, high) = ours.as_leaf().zip(theirs.as_leaf())?;
                (low.len() + high.len() <= Leaf::<Edit<K, V, M>>::limit()).then_some(Seam::Fuse(low, high))
            };
            if let Some(seam) = fuse(ours, theirs) {
                return seam;
            }
            // Only the keys with the shared symbol go further down.
            if let Some(leaf) = ours.as_leaf() {
                // SAFETY: the result overwrites the only handle into this trie.
                ours = *needed(unsafe { self.isolate(leaf, leaf.len() - 1) });
            }
            if let Some(leaf) = theirs.as_leaf() {
                // SAFETY: the result overwrites the only handle into `high`.
                theirs = *needed(unsafe { high.isolate(leaf, 0) });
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

            // SAFETY: both tries are valid between steps, and do not change before the span is known.
            let both = unsafe { [ours.stored().read(), theirs.stored().read()] };
            let span = common_span(both, depth, access).max((!is_root).into());
            let (low, high) =
                (self.open(ours, (depth, span), access), high.open(theirs, (depth, span), access));
            (ours, theirs) = (low.child(low.len() - 1), high.child(0));
            depth += span;
        }
    }

    fn open<X: KeyAccess<K>>(
        &mut self,
        node: Node<Edit<'t, K, V, M>>,
        (depth, span): (usize, usize),
        access: &X,
    ) -> Branch<Edit<'t, K, V, M>> {
        needed(match node.kind() {
            Kind::Leaf(leaf) => self.open_leaf(leaf, (depth, span), access),
            Kind::Branch(branch) => self.open_edge(branch, span),
        })
    }
}
