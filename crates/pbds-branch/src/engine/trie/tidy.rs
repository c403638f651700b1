//! Giving memory back: sparse nodes shrink, small leaves merge, and a branch with one child dissolves.
//!
//! Hints and edges say all that this needs, so it reads no key. Where the allocator refuses a block, the
//! step is left out, which makes the trie looser but never wrong.
#![allow(unsafe_code)]

use core::iter::successors;
use core::ops::Range;

use pbds_core::allocator::Allocator;

use super::node::{Branch, Edit, Kind, Leaf, Node};
use super::root::Editor;
use super::symbols::Hint;

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// `leaf` has just lost entries, and may be empty.
    ///
    /// # Safety
    /// No handle is used again.
    #[inline(never)]
    pub(super) unsafe fn tidy_after_removal(&mut self, leaf: Leaf<Edit<'t, K, V, M>>) {
        let (mut above, mut slot);
        if leaf.len() == 0 {
            let top = leaf.top_of_chain();
            (above, slot) = (top.parent(), top.slot());
            match above {
                Some(parent) => parent.remove(slot),
                None => self.set_root(None, 0),
            }
            // SAFETY: nothing links to it any more.
            unsafe { top.free_subtree(|_| {}, self.alloc) };
        } else {
            (above, slot) = (leaf.parent(), leaf.slot());
            // SAFETY: this is the last use of the leaf.
            unsafe { self.trim(leaf) };
        }
        while let Some(branch) = above {
            // SAFETY: the next round starts from the result.
            let node = unsafe { self.tidy(branch, slot.saturating_sub(1)..slot + 2) };
            // Only a leaf that has risen gives its new parent something to merge.
            (above, slot) = (node.as_leaf().and_then(|leaf| leaf.parent()), node.slot());
        }
    }

    /// Tidies `node` and every branch above it.
    ///
    /// # Safety
    /// No handle is used again.
    pub(super) unsafe fn tidy_path(&mut self, mut node: Node<Edit<'t, K, V, M>>) {
        loop {
            // SAFETY: the result overwrites the only handle.
            node = unsafe {
                match node.kind() {
                    Kind::Leaf(leaf) => *self.trim(leaf),
                    Kind::Branch(branch) => self.tidy(branch, 0..branch.len()),
                }
            };
            let Some(parent) = node.parent() else { return };
            node = *parent;
        }
    }

    /// # Safety
    /// The result takes the place of `leaf`, which is not used again.
    unsafe fn trim(&mut self, leaf: Leaf<Edit<'t, K, V, M>>) -> Leaf<Edit<'t, K, V, M>> {
        if !leaf.is_sparse() {
            return leaf;
        }
        // The spare place keeps the next insertion from undoing this.
        // SAFETY: `leaf` is used again only if it could not be moved.
        unsafe { self.resize_leaf(leaf, leaf.len() + 1) }.unwrap_or(leaf)
    }

    /// Merges small leaves among `slots`, and then fits `branch` to what is left. Returns the node that
    /// stands in its place, or further up.
    ///
    /// # Safety
    /// No handle but the result is used again.
    unsafe fn tidy(
        &mut self,
        branch: Branch<Edit<'t, K, V, M>>,
        slots: Range<usize>,
    ) -> Node<Edit<'t, K, V, M>> {
        for slot in (slots.start + 1..slots.end.min(branch.len())).rev() {
            // Leaves are cut when full and merged when half full, so neither soon undoes the other.
            if branch.count(slot - 1) + branch.count(slot) <= Leaf::<Edit<K, V, M>>::limit() / 2
                && let (Some(low), Some(high)) = (branch.child(slot - 1).as_leaf(), branch.child(slot).as_leaf())
                // SAFETY: the result shadows the handle.
                && let Ok(low) = unsafe { self.reserve_leaf(low, high.len()) }
            {
                low.take_from(high, 0);
                low.invalidate();
                branch.set_count(slot - 1, low.len());
                branch.remove(slot);
                // SAFETY: nothing links to it any more.
                unsafe { high.free(self.alloc) };
            }
        }
        match branch.len() {
            // SAFETY: this is the last use of the branch.
            1 => unsafe { self.dissolve(branch) },
            len if len <= branch.capacity() / 4 => {
                // SAFETY: the branch is used again only if it could not be moved.
                *unsafe { self.resize_branch(branch, (len + 1, 0)) }.unwrap_or(branch)
            }
            _ => *branch,
        }
    }

    /// Lets the only child of `branch` take over its edge and its place, and those of the branches directly
    /// above that have one child too. A leaf stays down if that would bring it near to a crowd.
    /// Returns the node from which to go on upwards.
    ///
    /// # Safety
    /// No handle to a branch but the result is used again.
    pub(super) unsafe fn dissolve(&mut self, branch: Branch<Edit<'t, K, V, M>>) -> Node<Edit<'t, K, V, M>> {
        let top = branch.top_of_chain();
        let chain = || successors(Some(branch), |below| below.parent().filter(|_| **below != top));
        match branch.child(0).kind() {
            Kind::Leaf(leaf) => {
                let edges = chain().map(|above| Hint::new(above.head(), above.span()));
                let prefix = edges.reduce(|below, above| below.after(above)).expect("the chain has a start");
                let lifted = |index| leaf.hint(index).after(prefix).cut_to(Leaf::<Edit<K, V, M>>::WIDTH);
                let apart = Leaf::<Edit<K, V, M>>::crowd().div_ceil(3).max(2);
                if (apart..leaf.len()).any(|index| lifted(index - apart) == lifted(index)) {
                    return *branch;
                }
                (0..leaf.len()).for_each(|index| leaf.set_hint(index, lifted(index)));
            }
            Kind::Branch(mut child) => {
                let extra: usize = chain().map(Branch::span).sum();
                if child.span() + extra > child.room() {
                    // SAFETY: the result overwrites the handle.
                    let Ok(roomy) = (unsafe { self.resize_branch(child, (child.len(), extra)) }) else {
                        return top;
                    };
                    child = roomy;
                }
                for above in chain() {
                    // SAFETY: only the edge of `above` is borrowed, not the child's.
                    unsafe { child.lengthen(above.span(), |start| start.copy_from_slice(above.edge())) };
                }
            }
        }
        let child = branch.pop().expect("it has one child");
        self.replace(top, child);
        // SAFETY: nothing links to the chain any more, and it has let go of the child.
        unsafe { top.free_subtree(|_| {}, self.alloc) };
        child
    }
}
