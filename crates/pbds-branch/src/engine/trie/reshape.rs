//! The steps that change the shape of a trie and none of its entries.
//!
//! Each takes a valid trie to a valid trie. It asks the policy and the allocator first, then moves, and
//! frees last, so a refusal, or user code that unwinds, finds nothing half done.
#![allow(unsafe_code)]

use arrayvec::ArrayVec;
use pbds_core::allocator::Allocator;

use super::node::{Allocated, Branch, Edit, Leaf, MAX_LEAF, Node, Scaffold};
use super::root::Editor;
use super::symbols::{Hint, Symbols};
use crate::policy::access::KeyAccess;

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// Hangs `new` where `old` hangs.
    pub(super) fn replace(&mut self, old: Node<Edit<'t, K, V, M>>, new: Node<Edit<'t, K, V, M>>) {
        match old.parent() {
            Some(parent) => parent.set_child(old.slot(), new),
            None => self.set_root(Some(new), self.len()),
        }
        new.invalidate();
    }

    /// Moves `leaf` into the size class for `len` entries.
    ///
    /// # Safety
    /// On success, the result takes the place of `leaf`, which is not used again.
    pub(super) unsafe fn resize_leaf(
        &mut self,
        leaf: Leaf<Edit<'t, K, V, M>>,
        len: usize,
    ) -> Allocated<Leaf<Edit<'t, K, V, M>>> {
        if Leaf::<Edit<K, V, M>>::capacity_for(len) == leaf.capacity() {
            return Ok(leaf);
        }
        let new = Leaf::new(len, self.alloc)?;
        new.take_from(leaf, 0);
        self.replace(*leaf, *new);
        // SAFETY: nothing links to it any more.
        unsafe { leaf.free(self.alloc) };
        Ok(new)
    }

    /// # Safety
    /// As for `resize_leaf`.
    pub(super) unsafe fn reserve_leaf(
        &mut self,
        leaf: Leaf<Edit<'t, K, V, M>>,
        extra: usize,
    ) -> Allocated<Leaf<Edit<'t, K, V, M>>> {
        let len = leaf.len() + extra;
        // SAFETY: the caller goes on with the result.
        if len <= leaf.capacity() { Ok(leaf) } else { unsafe { self.resize_leaf(leaf, len) } }
    }

    /// Moves `branch` into a block for `len` children, with room for `extra` more symbols in its edge.
    ///
    /// # Safety
    /// On success, the result takes the place of `branch`, which is not used again.
    pub(super) unsafe fn resize_branch(
        &mut self,
        branch: Branch<Edit<'t, K, V, M>>,
        (len, extra): (usize, usize),
    ) -> Allocated<Branch<Edit<'t, K, V, M>>> {
        let new = Branch::with_edge(branch.edge(), (len, extra), self.alloc)?;
        new.take_from(branch, 0);
        self.replace(*branch, *new);
        // SAFETY: nothing links to it any more.
        unsafe { branch.free(self.alloc) };
        Ok(new)
    }

    /// # Safety
    /// As for `resize_branch`.
    pub(super) unsafe fn reserve_branch(
        &mut self,
        branch: Branch<Edit<'t, K, V, M>>,
        extra: usize,
    ) -> Allocated<Branch<Edit<'t, K, V, M>>> {
        let len = branch.len() + extra;
        // SAFETY: the caller goes on with the result.
        if len <= branch.capacity() { Ok(branch) } else { unsafe { self.resize_branch(branch, (len, 0)) } }
    }

    /// Makes two siblings of `leaf`, which has a parent. The second starts with entry `at`.
    ///
    /// # Safety
    /// No handle to the parent is used again, nor `leaf` on success.
    pub(super) unsafe fn cut(
        &mut self,
        leaf: Leaf<Edit<'t, K, V, M>>,
        at: usize,
    ) -> Allocated<[Leaf<Edit<'t, K, V, M>>; 2]> {
        assert!(0 < at && at < leaf.len());
        // SAFETY: only the result stands for the parent from here on.
        let parent = unsafe { self.reserve_branch(leaf.parent().expect("it has a parent"), 1) }?;
        // Each half gets room for the entry that may be on its way.
        let high = Leaf::new(leaf.len() - at + 1, self.alloc)?;
        high.take_from(leaf, at);
        parent.set_count(leaf.slot(), at);
        parent.insert(leaf.slot() + 1, high.hint(0).first().unwrap_or(0), *high, high.len());
        parent.reindex();
        leaf.invalidate();
        // SAFETY: `leaf` is used again only if it could not be moved.
        Ok([unsafe { self.resize_leaf(leaf, at + 1) }.unwrap_or(leaf), high])
    }

    /// Cuts off the keys that go on with another symbol than entry `index`, and returns the leaf of that
    /// entry. The root is left as it is.
    ///
    /// # Safety
    /// No handle to `leaf` or to its parent is used again.
    pub(super) unsafe fn isolate(
        &mut self,
        mut leaf: Leaf<Edit<'t, K, V, M>>,
        index: usize,
    ) -> Allocated<Leaf<Edit<'t, K, V, M>>> {
        if leaf.parent().is_none() {
            return Ok(leaf);
        }
        let symbol = leaf.hint(index).first();
        let start = (0..index).rfind(|&at| leaf.hint(at).first() != symbol).map_or(0, |at| at + 1);
        let run = leaf.run(start, |hint| hint.first() == symbol);
        // SAFETY: each cut overwrites the handle that it was given.
        unsafe {
            if run.end < leaf.len() {
                [leaf, _] = self.cut(leaf, run.end)?;
            }
            if run.start > 0 {
                [_, leaf] = self.cut(leaf, run.start)?;
            }
        }
        Ok(leaf)
    }

    /// Puts `above`, which has no children, between `node` and its parent.
    fn interpose(&mut self, above: Branch<Edit<'t, K, V, M>>, node: Node<Edit<'t, K, V, M>>) {
        let count = self.count_under(node);
        self.replace(node, *above);
        above.insert(0, 0, node, count);
    }

    /// The branch that stands after `span` symbols of the edge of `branch`: itself, or a new parent.
    pub(super) fn open_edge(
        &mut self,
        branch: Branch<Edit<'t, K, V, M>>,
        span: usize,
    ) -> Allocated<Branch<Edit<'t, K, V, M>>> {
        if span == branch.span() {
            return Ok(branch);
        }
        let above = Branch::with_edge(&branch.edge()[..span], (2, 0), self.alloc)?;
        branch.shorten(span);
        self.interpose(above, *branch);
        Ok(above)
    }

    /// Gives `leaf` a new parent, whose edge is the `span` symbols from `depth` on that all its keys share.
    pub(super) fn open_leaf<X: KeyAccess<K>>(
        &mut self,
        leaf: Leaf<Edit<'t, K, V, M>>,
        (depth, span): (usize, usize),
        access: &X,
    ) -> Allocated<Branch<Edit<'t, K, V, M>>> {
        // SAFETY: the trie is valid between steps, and does not change before the last use of `keys`.
        let keys = unsafe { leaf.stored().read() };
        let stored = |index| Symbols::new(access, keys.key(index)).at(depth);
        (0..leaf.len())
            .for_each(|index| Symbols::prefetch(access, keys.key(index), depth.wrapping_add(span)));
        let deeper = |index| {
            let known = leaf.hint(index).skip(span);
            known.unwrap_or_else(|| stored(index).skip(span).hint(Leaf::<Edit<K, V, M>>::WIDTH))
        };
        let mut hints: ArrayVec<Hint, MAX_LEAF> = (0..leaf.len()).map(deeper).collect();
        // Only a policy that lies leaves them out of order, and order keeps the number of children bounded.
        for from in 1..hints.len() {
            hints[from] = hints[from].max(hints[from - 1]);
        }

        let (first, mut scaffold) = (stored(0), Scaffold::new(self.alloc));
        let above = Branch::new(2, span, self.alloc)?;
        // SAFETY: the branch is new, so nothing else owns it or borrows its edge.
        unsafe {
            scaffold.hold(*above);
            above.lengthen(span, |edge| first.copy_to(edge));
        }
        scaffold.finish();

        hints.into_iter().enumerate().for_each(|(index, hint)| leaf.set_hint(index, hint));
        self.interpose(above, *leaf);
        Ok(above)
    }
}
