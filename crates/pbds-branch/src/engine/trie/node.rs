//! Leaves and branches, and what is done to a whole subtree of them.
//!
//! Safety rests on the shape alone: links, lengths and counts. Tags, hints, edges and the symbols of children
//! come from the policy, so they may be nonsense, and then decide no more than which valid place is picked.
#![allow(unsafe_code)]

mod branch;
mod handle;
mod leaf;
mod size;

use alloc::alloc::handle_alloc_error;

use pbds_core::allocator::Allocator;

pub(crate) use handle::like_a_pointer;
pub use handle::{Allocated, Branch, Edit, Kind, Leaf, Live, Node, Read, Stored, Summary};
pub use leaf::Bisection;
pub use size::MAX_LEAF;
#[cfg(test)]
pub use size::TINY;

/// For a node that the operation cannot do without.
#[inline]
pub fn needed<T>(node: Allocated<T>) -> T {
    node.unwrap_or_else(|layout| handle_alloc_error(layout))
}

impl<H: Live> Node<H> {
    /// The first leaf under this node, or the last.
    #[inline]
    pub fn end_leaf<const FIRST: bool>(mut self) -> Leaf<H> {
        loop {
            match self.kind() {
                Kind::Leaf(leaf) => return leaf,
                Kind::Branch(branch) => self = branch.child(if FIRST { 0 } else { branch.len() - 1 }),
            }
        }
    }

    /// The first leaf after this node, or the last before it.
    pub fn next_leaf<const FORWARD: bool>(mut self) -> Option<Leaf<H>> {
        loop {
            let parent = self.parent()?;
            let next = |slot: usize| if FORWARD { slot + 1 } else { slot.wrapping_sub(1) };
            let slot = next(self.slot());
            if slot < parent.len() {
                if next(slot) < parent.len() {
                    parent.child(next(slot)).prefetch(Leaf::<H>::LINES);
                }
                return Some(parent.child(slot).end_leaf::<FORWARD>());
            }
            self = *parent;
        }
    }

    /// This node, and then the branches above it.
    pub fn path(self) -> impl Iterator<Item = Self> {
        core::iter::successors(Some(self), |node| node.parent().map(|parent| *parent))
    }

    /// The highest node that has the same entries: this one, unless it is an only child.
    pub fn top_of_chain(mut self) -> Self {
        while let Some(parent) = self.parent().filter(|parent| parent.len() == 1) {
            self = *parent;
        }
        self
    }
}

impl<'t, K, V, M> Node<Edit<'t, K, V, M>> {
    /// Frees this node and all below it, any of which may be empty. `last_look` sees each leaf first.
    ///
    /// # Safety
    /// They came from `alloc`, and no handle or link to any of them is used again.
    pub unsafe fn free_subtree(
        self,
        mut last_look: impl FnMut(Leaf<Edit<'t, K, V, M>>),
        alloc: &impl Allocator,
    ) {
        self.make_root();
        let mut next = Some(self);
        while let Some(node) = next {
            next = node.parent().map(|parent| *parent);
            match node.kind() {
                Kind::Leaf(leaf) => {
                    last_look(leaf);
                    // SAFETY: it came from `alloc`, and its parent has let go of it.
                    unsafe { leaf.free(alloc) }
                }
                Kind::Branch(branch) => match branch.pop() {
                    Some(child) => next = Some(child),
                    // SAFETY: it came from `alloc`, its parent has let go of it, and its children are gone.
                    None => unsafe { branch.free(alloc) },
                },
            }
        }
    }
}

/// Owns nodes that are not yet part of a trie, and frees them with their entries if the work is given up.
pub struct Scaffold<'t, K, V, M, A: Allocator> {
    top: Option<Node<Edit<'t, K, V, M>>>,
    alloc: &'t A,
}

impl<'t, K, V, M, A: Allocator> Scaffold<'t, K, V, M, A> {
    pub fn new(alloc: &'t A) -> Self {
        Self { top: None, alloc }
    }

    /// Takes `top` in place of what it held.
    ///
    /// # Safety
    /// `top` and all that is put below it come from the allocator, and belong to nothing else. Their handles
    /// are not used after the scaffold, unless it is finished.
    pub unsafe fn hold(&mut self, top: Node<Edit<'t, K, V, M>>) {
        self.top = Some(top);
    }

    pub fn finish(mut self) -> Option<Node<Edit<'t, K, V, M>>> {
        self.top.take()
    }
}

impl<K, V, M, A: Allocator> Drop for Scaffold<'_, K, V, M, A> {
    fn drop(&mut self) {
        if let Some(top) = self.top {
            // SAFETY: `hold` was promised that these nodes are the allocator's, and belong to nothing else.
            unsafe { top.free_subtree(Leaf::clear, self.alloc) }
        }
    }
}
