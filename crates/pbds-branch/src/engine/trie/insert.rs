//! Putting an entry into a gap.
//!
//! # Safety
//! As in `reshape`; and a gap is from a search since the last change.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::node::{Branch, Kind, Leaf, Node, needed};
use super::symbols::Hint;
use super::{Gap, Pos, Trie};
use crate::policy::access::KeyAccess;

/// Whether a key with `hint` comes after its sibling `branch`, and the low of the second of the two.
fn side_of<K, V, M>(branch: Branch<K, V, M>, hint: Hint) -> (bool, u8) {
    let theirs = branch.edge()[0];
    hint.first().filter(|&ours| ours > theirs).map_or((false, theirs), |ours| (true, ours))
}

impl<K, V, M> Trie<K, V, M> {
    #[inline]
    pub(super) unsafe fn open_gap<X: KeyAccess<K>>(
        &mut self,
        gap: Gap<K, V, M>,
        key: &K,
        access: &X,
        alloc: &impl Allocator,
    ) -> Pos<K, V, M> {
        let (pos, hint) = match gap.node.and_then(Node::as_leaf) {
            Some(leaf) if leaf.len() < leaf.capacity() && !leaf.is_crowded(gap.at, gap.hint) => {
                (Pos { leaf, index: gap.at }, gap.hint)
            }
            // SAFETY: the caller's promise.
            _ => unsafe { self.make_room(gap, key, access, alloc) },
        };
        // SAFETY: the caller writes the entry.
        unsafe { pos.leaf.open(pos.index, hint) };
        self.recount(pos.leaf, 1);
        pos
    }

    /// A free place for `key`, and its hint there. The leaf may be empty, so it must be filled at once.
    #[inline(never)]
    unsafe fn make_room<X: KeyAccess<K>>(
        &mut self,
        gap: Gap<K, V, M>,
        key: &K,
        access: &X,
        alloc: &impl Allocator,
    ) -> (Pos<K, V, M>, Hint) {
        // SAFETY: the caller's promise, and `clear_way` returns a new gap.
        unsafe {
            let gap = self.clear_way(gap, key, access, alloc);
            let (leaf, index) = match gap.node.map(Node::kind) {
                Some(Kind::Leaf(leaf)) => (needed(self.reserve_leaf(leaf, 1, alloc)), gap.at),
                Some(Kind::Branch(branch)) => (self.sprout(branch, gap, alloc), 0),
                None => {
                    let leaf = needed(Leaf::new(1, alloc));
                    self.root = Some(leaf.node());
                    (leaf, 0)
                }
            };
            (Pos { leaf, index }, gap.hint)
        }
    }

    /// Does the part of an insertion that needs the policy. Returns the gap of `key` afterwards, which is in
    /// a leaf that is neither full nor crowded, or needs a new leaf.
    #[inline]
    pub(super) unsafe fn clear_way<X: KeyAccess<K>>(
        &mut self,
        mut gap: Gap<K, V, M>,
        key: &K,
        access: &X,
        alloc: &impl Allocator,
    ) -> Gap<K, V, M> {
        // A leaf loses a key between two sinkings, so only a liar meets their bound; and each burst leaves
        // one full leaf fewer.
        let mut sinkings = 0;
        loop {
            gap = self.shift_into_leaf(gap).unwrap_or(gap);
            let Some(leaf) = gap.node.and_then(Node::as_leaf) else { return gap };
            if sinkings <= Leaf::<K, V, M>::limit() && leaf.is_crowded(gap.at, gap.hint) {
                sinkings += 1;
                let member = gap.at - usize::from(gap.at > 0 && leaf.hint(gap.at - 1) == gap.hint);
                // SAFETY: the caller's promise.
                unsafe {
                    let leaf = self.isolate(leaf, member, alloc);
                    self.sink(leaf, gap.depth, access, alloc);
                }
            } else if leaf.len() >= Leaf::<K, V, M>::limit() {
                // SAFETY: the caller's promise.
                unsafe { self.burst(leaf, gap.depth, access, alloc) };
            } else {
                return gap;
            }
            gap = self.gap_for(access, key);
        }
    }

    /// If the key has none of the edge of a branch, and a leaf is next to that, gives the leaf its symbol.
    fn shift_into_leaf(&mut self, gap: Gap<K, V, M>) -> Option<Gap<K, V, M>> {
        let Kind::Branch(branch) = gap.node?.kind() else { return None };
        let (parent, slot) = (branch.parent().filter(|_| gap.at == 0)?, branch.slot());
        let (is_after, border) = side_of(branch, gap.hint);
        let neighbour = if is_after { slot + 1 } else { slot.checked_sub(1)? };
        let leaf = (neighbour < parent.len()).then(|| parent.child(neighbour).as_leaf())??;
        parent.set_low(slot.max(neighbour), border);
        Some(Gap { node: Some(leaf.node()), at: if is_after { 0 } else { leaf.len() }, ..gap })
    }

    /// A new, empty leaf where the key leaves the edge of `branch`.
    unsafe fn sprout(
        &mut self,
        branch: Branch<K, V, M>,
        gap: Gap<K, V, M>,
        alloc: &impl Allocator,
    ) -> Leaf<K, V, M> {
        // SAFETY: the caller's promise. Neither step replaces `branch`.
        let parent = unsafe {
            match branch.parent() {
                Some(parent) if gap.at == 0 => self.reserve_branch(parent, 1, alloc),
                _ => self.open_edge(branch, gap.at, alloc),
            }
        };
        let (leaf, slot) = (needed(Leaf::new(1, alloc)), branch.slot());
        let (is_after, border) = side_of(branch, gap.hint);
        parent.insert(slot + usize::from(is_after), parent.low(slot), leaf.node(), 0);
        parent.set_low(slot + 1, border);
        leaf
    }

    /// Gives `leaf`, which stays valid, a parent of its own at the depth where its keys part.
    unsafe fn sink<X: KeyAccess<K>>(
        &mut self,
        leaf: Leaf<K, V, M>,
        depth: usize,
        access: &X,
        alloc: &impl Allocator,
    ) {
        let key = |index| self.stored(access, (leaf, index), depth);
        let span = key(0).diverge(key(leaf.len() - 1)).0.max(leaf.parent().is_some().into());
        // SAFETY: the caller's promise.
        unsafe {
            let above = self.open_leaf(leaf, (depth, span), access, alloc);
            // If the leaf was an only child already, two edges now follow each other.
            if let Some(former) = above.parent().filter(|former| former.len() == 1) {
                self.dissolve(former, alloc);
            }
        }
    }

    /// Cuts a full leaf in two between symbols, as evenly as they allow. If all its keys go on with the
    /// same symbol, it sinks first.
    unsafe fn burst<X: KeyAccess<K>>(
        &mut self,
        leaf: Leaf<K, V, M>,
        depth: usize,
        access: &X,
        alloc: &impl Allocator,
    ) {
        let (last, middle) = (leaf.len() - 1, leaf.len() / 2);
        let symbol = |index| leaf.hint(index).first();
        if leaf.parent().is_none() || symbol(0) == symbol(last) {
            // SAFETY: the caller's promise.
            unsafe { self.sink(leaf, depth, access, alloc) };
        }
        let borders = (1..=last).filter(|&at| symbol(at - 1) != symbol(at));
        // SAFETY: the caller's promise.
        unsafe { self.cut(leaf, borders.min_by_key(|at| at.abs_diff(middle)).unwrap_or(middle), alloc) };
    }
}
