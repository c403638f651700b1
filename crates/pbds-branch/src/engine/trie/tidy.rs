//! Giving memory back: sparse nodes shrink, small leaves merge, and a branch with one child dissolves.
//!
//! Hints and edges say all that this needs, so it reads no key. Where the allocator refuses a block, the
//! step is left out, which makes the trie looser but never wrong.
//!
//! # Safety
//! As in `reshape`.
#![allow(unsafe_code)]

use core::iter::successors;
use core::ops::Range;

use pbds_core::allocator::Allocator;

use super::Trie;
use super::node::{Branch, Kind, Leaf, Node};
use super::symbols::Hint;

impl<K, V, M> Trie<K, V, M> {
    /// `leaf` has just lost an entry, and may be empty.
    pub(super) unsafe fn tidy_after_removal(&mut self, leaf: Leaf<K, V, M>, alloc: &impl Allocator) {
        let (mut above, mut slot);
        if leaf.len() == 0 {
            let top = leaf.node().top_of_chain();
            (above, slot) = (top.parent(), top.slot());
            match above {
                Some(parent) => parent.remove(slot),
                None => self.root = None,
            }
            // SAFETY: nothing links to it any more.
            unsafe { top.free_subtree(|_| {}, alloc) };
        } else {
            (above, slot) = (leaf.parent(), leaf.slot());
            // SAFETY: the caller's promise.
            unsafe { self.trim(leaf, alloc) };
        }
        while let Some(branch) = above {
            // SAFETY: the caller's promise.
            let node = unsafe { self.tidy(branch, slot.saturating_sub(1)..slot + 2, alloc) };
            // Only a leaf that has risen gives its new parent something to merge.
            (above, slot) = (node.as_leaf().and_then(|leaf| leaf.parent()), node.slot());
        }
    }

    /// Tidies `node` and every branch above it.
    pub(super) unsafe fn tidy_path(&mut self, mut node: Node<K, V, M>, alloc: &impl Allocator) {
        loop {
            // SAFETY: the caller's promise.
            node = unsafe {
                match node.kind() {
                    Kind::Leaf(leaf) => self.trim(leaf, alloc).node(),
                    Kind::Branch(branch) => self.tidy(branch, 0..branch.len(), alloc),
                }
            };
            let Some(parent) = node.parent() else { return };
            node = parent.node();
        }
    }

    unsafe fn trim(&mut self, leaf: Leaf<K, V, M>, alloc: &impl Allocator) -> Leaf<K, V, M> {
        if leaf.len() > leaf.capacity() / 2 {
            return leaf;
        }
        // SAFETY: the caller's promise. The spare place keeps the next insertion from undoing this.
        unsafe { self.resize_leaf(leaf, leaf.len() + 1, alloc) }.unwrap_or(leaf)
    }

    /// Merges small leaves among `slots`, and then fits `branch` to what is left. Returns the node that
    /// stands in its place, or further up.
    unsafe fn tidy(
        &mut self,
        branch: Branch<K, V, M>,
        slots: Range<usize>,
        alloc: &impl Allocator,
    ) -> Node<K, V, M> {
        for slot in (slots.start + 1..slots.end.min(branch.len())).rev() {
            // Leaves are cut when full and merged when half full, so neither soon undoes the other.
            if branch.count(slot - 1) + branch.count(slot) <= Leaf::<K, V, M>::limit() / 2
                && let (Some(low), Some(high)) = (branch.child(slot - 1).as_leaf(), branch.child(slot).as_leaf())
                // SAFETY: the caller's promise.
                && let Ok(low) = unsafe { self.reserve_leaf(low, high.len(), alloc) }
            {
                low.take_from(high, 0);
                low.invalidate();
                branch.counts()[slot - 1].set(low.len());
                branch.remove(slot);
                // SAFETY: nothing links to it any more.
                unsafe { high.free(alloc) };
            }
        }
        // SAFETY: the caller's promise.
        unsafe {
            match branch.len() {
                1 => self.dissolve(branch, alloc),
                len if len <= branch.capacity() / 4 => {
                    self.resize_branch(branch, (len + 1, 0), alloc).unwrap_or(branch).node()
                }
                _ => branch.node(),
            }
        }
    }

    /// Lets the only child of `branch` take over its edge and its place, and those of the branches directly
    /// above that have one child too. A leaf stays down if that would bring it near to a crowd.
    /// Returns the node from which to go on upwards.
    pub(super) unsafe fn dissolve(
        &mut self,
        branch: Branch<K, V, M>,
        alloc: &impl Allocator,
    ) -> Node<K, V, M> {
        let top = branch.node().top_of_chain();
        let chain = || successors(Some(branch), |below| below.parent().filter(|_| below.node() != top));
        match branch.child(0).kind() {
            Kind::Leaf(leaf) => {
                let edges = chain().map(|above| Hint::new(above.head(), above.span()));
                let prefix = edges.reduce(|below, above| below.after(above)).expect("the chain has a start");
                let lifted = |index| leaf.hint(index).after(prefix);
                let apart = Leaf::<K, V, M>::crowd().div_ceil(2);
                if (apart..leaf.len()).any(|index| lifted(index - apart) == lifted(index)) {
                    return branch.node();
                }
                leaf.hints().iter().for_each(|hint| hint.set(hint.get().after(prefix)));
            }
            Kind::Branch(mut child) => {
                let extra: usize = chain().map(Branch::span).sum();
                if child.span() + extra > child.room() {
                    // SAFETY: the caller's promise.
                    let Ok(roomy) = (unsafe { self.resize_branch(child, (child.len(), extra), alloc) })
                    else {
                        return top;
                    };
                    child = roomy;
                }
                // SAFETY: the child's edge is not borrowed.
                chain().for_each(|above| unsafe { child.prepend(above.edge()) });
            }
        }
        let child = branch.pop().expect("it has one child");
        self.replace(top, child);
        // SAFETY: nothing links to the chain any more, and it has let go of the child.
        unsafe { top.free_subtree(|_| {}, alloc) };
        child
    }
}
