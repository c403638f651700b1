//! Taking entries out, and dropping them where they lie.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::node::{Edit, Leaf, Node};
use super::root::Editor;

/// Settles what a leaf has lost, also if the `Drop` of an entry unwinds.
struct Loss<'e, 't, K, V, M, A: Allocator> {
    editor: &'e mut Editor<'t, K, V, M, A>,
    leaf: Leaf<Edit<'t, K, V, M>>,
    had: usize,
}

impl<K, V, M, A: Allocator> Drop for Loss<'_, '_, K, V, M, A> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `erase` was promised that no handle is used after it.
        unsafe { self.editor.settle(self.leaf, self.had - self.leaf.len()) }
    }
}

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// Accounts for `lost` entries of `leaf`, which may be empty.
    ///
    /// # Safety
    /// No handle is used again.
    #[inline(always)]
    unsafe fn settle(&mut self, leaf: Leaf<Edit<'t, K, V, M>>, lost: usize) {
        self.recount(leaf, -(lost as isize));
        let is_small = leaf.len() <= Leaf::<Edit<K, V, M>>::limit() / 4 && leaf.parent().is_some();
        if is_small || leaf.len() == 0 || leaf.is_sparse() {
            // SAFETY: no handle is used again, here or by the caller.
            unsafe { self.tidy_after_removal(leaf) };
        }
    }

    /// Forgets an entry that has been moved out or dropped.
    ///
    /// # Safety
    /// No handle is used again.
    #[inline(always)]
    pub(super) unsafe fn unlink(&mut self, leaf: Leaf<Edit<'t, K, V, M>>, index: usize) {
        leaf.forget_one(index);
        // SAFETY: no handle is used again, here or by the caller.
        unsafe { self.settle(leaf, 1) };
    }

    /// Frees the subtree just before `leaf`, or just after it, and leaves its count. The trie is then fit only
    /// to be walked among its other entries, and freed.
    ///
    /// # Safety
    /// No handle into that subtree is used again.
    pub(super) unsafe fn shed<const BEFORE: bool>(&mut self, leaf: Leaf<Edit<'t, K, V, M>>) {
        let sibling = |node: Node<Edit<'t, K, V, M>>| {
            let slot = if BEFORE { node.slot().wrapping_sub(1) } else { node.slot() + 1 };
            node.parent().filter(|parent| slot < parent.len()).map(|parent| parent.abandon(slot))
        };
        if let Some(Some(spent)) = leaf.path().find_map(sibling) {
            // SAFETY: its parent has let go of it, and so has the caller.
            unsafe { spent.free_subtree(|_| {}, self.alloc) };
        }
    }

    /// Drops the entries of `leaf` whose bits are set in `doomed`.
    ///
    /// # Safety
    /// No handle is used again.
    #[inline]
    unsafe fn erase(&mut self, leaf: Leaf<Edit<'t, K, V, M>>, doomed: u64) {
        Loss { editor: self, leaf, had: leaf.len() }.leaf.erase(doomed);
    }

    /// Drops the entries whose present ranks `doomed` accepts, with one descent for each leaf that has any.
    ///
    /// # Safety
    /// No handle is used again.
    pub(super) unsafe fn sieve(&mut self, doomed: impl Fn(usize) -> bool) {
        // From the back, so that the ranks still to come do not shift.
        let mut end = self.len();
        while let Some(last) = (0..end).rfind(|&rank| doomed(rank)) {
            let (leaf, index) = self.nth(last);
            end = last - index;
            let bits = (0..=index).fold(0, |bits, at| bits | u64::from(doomed(end + at)) << at);
            // SAFETY: the next round starts from the root.
            unsafe { self.erase(leaf, bits) };
        }
    }
}
