//! The steps that change the shape of a trie and none of its entries.
//!
//! Each takes a valid trie to a valid trie. It asks the policy and the allocator first, then moves, and
//! frees last, so user code that unwinds finds nothing half done.
//!
//! # Safety
//! Every `unsafe` method here needs nodes of this trie, and its allocator. A node that a step replaces is
//! freed: the caller goes on with what the step returns, and reaches other nodes through that.
#![allow(unsafe_code)]

use arrayvec::ArrayVec;
use pbds_core::allocator::Allocator;

use super::Trie;
use super::node::{Allocated, Branch, Leaf, MAX_LEAF, Node, Scaffold, needed};
use super::symbols::{Hint, Symbols};
use crate::policy::access::KeyAccess;

impl<K, V, M> Trie<K, V, M> {
    /// Hangs `new` where `old` hangs.
    pub(super) fn replace(&mut self, old: Node<K, V, M>, new: Node<K, V, M>) {
        match old.parent() {
            Some(parent) => parent.set_child(old.slot(), new),
            None => {
                new.make_root();
                self.root = Some(new);
            }
        }
        new.invalidate();
    }

    /// The symbols of a stored key from `depth` on.
    pub(super) fn stored<'a, X: KeyAccess<K>>(
        &'a self,
        access: &'a X,
        (leaf, index): (Leaf<K, V, M>, usize),
        depth: usize,
    ) -> Symbols<'a, X, K> {
        // SAFETY: the trie is borrowed, and with it the keys.
        Symbols::new(access, unsafe { leaf.key(index) }).skip(depth)
    }

    /// Moves `leaf` into the size class for `len` entries.
    pub(super) unsafe fn resize_leaf(
        &mut self,
        leaf: Leaf<K, V, M>,
        len: usize,
        alloc: &impl Allocator,
    ) -> Allocated<Leaf<K, V, M>> {
        if Leaf::<K, V, M>::capacity_for(len) == leaf.capacity() {
            return Ok(leaf);
        }
        let new = Leaf::new(len, alloc)?;
        new.take_from(leaf, 0);
        self.replace(leaf.node(), new.node());
        // SAFETY: nothing links to it any more.
        unsafe { leaf.free(alloc) };
        Ok(new)
    }

    pub(super) unsafe fn reserve_leaf(
        &mut self,
        leaf: Leaf<K, V, M>,
        extra: usize,
        alloc: &impl Allocator,
    ) -> Allocated<Leaf<K, V, M>> {
        let len = leaf.len() + extra;
        // SAFETY: the caller's promise.
        if len <= leaf.capacity() { Ok(leaf) } else { unsafe { self.resize_leaf(leaf, len, alloc) } }
    }

    /// Moves `branch` into a block for `len` children, with room for `extra` more symbols in its edge.
    pub(super) unsafe fn resize_branch(
        &mut self,
        branch: Branch<K, V, M>,
        (len, extra): (usize, usize),
        alloc: &impl Allocator,
    ) -> Allocated<Branch<K, V, M>> {
        let new = branch.twin(len, extra, alloc)?;
        new.take_from(branch, 0);
        self.replace(branch.node(), new.node());
        // SAFETY: nothing links to it any more.
        unsafe { branch.free(alloc) };
        Ok(new)
    }

    pub(super) unsafe fn reserve_branch(
        &mut self,
        branch: Branch<K, V, M>,
        extra: usize,
        alloc: &impl Allocator,
    ) -> Branch<K, V, M> {
        let len = branch.len() + extra;
        if len <= branch.capacity() {
            return branch;
        }
        // SAFETY: the caller's promise.
        needed(unsafe { self.resize_branch(branch, (len, 0), alloc) })
    }

    /// Makes two siblings of `leaf`, which has a parent. The second starts with entry `at`.
    pub(super) unsafe fn cut(
        &mut self,
        leaf: Leaf<K, V, M>,
        at: usize,
        alloc: &impl Allocator,
    ) -> [Leaf<K, V, M>; 2] {
        assert!(0 < at && at < leaf.len());
        // SAFETY: the caller's promise.
        let parent = unsafe { self.reserve_branch(leaf.parent().expect("it has a parent"), 1, alloc) };
        // Each half gets room for the entry that may be on its way.
        let high = needed(Leaf::new(leaf.len() - at + 1, alloc));
        high.take_from(leaf, at);
        parent.counts()[leaf.slot()].set(at);
        parent.insert(leaf.slot() + 1, high.hint(0).first().unwrap_or(0), high.node(), high.len());
        parent.reindex();
        leaf.invalidate();
        // SAFETY: the caller's promise.
        [unsafe { self.resize_leaf(leaf, at + 1, alloc) }.unwrap_or(leaf), high]
    }

    /// Cuts off the keys that go on with another symbol than entry `index`, and returns the leaf of that
    /// entry. The root is left as it is.
    pub(super) unsafe fn isolate(
        &mut self,
        mut leaf: Leaf<K, V, M>,
        index: usize,
        alloc: &impl Allocator,
    ) -> Leaf<K, V, M> {
        if leaf.parent().is_none() {
            return leaf;
        }
        let symbol = leaf.hint(index).first();
        let start = (0..index).rfind(|&at| leaf.hint(at).first() != symbol).map_or(0, |at| at + 1);
        let run = leaf.run(start, |hint| hint.first() == symbol);
        // SAFETY: the caller's promise.
        unsafe {
            if run.end < leaf.len() {
                [leaf, _] = self.cut(leaf, run.end, alloc);
            }
            if run.start > 0 {
                [_, leaf] = self.cut(leaf, run.start, alloc);
            }
        }
        leaf
    }

    /// Puts `above`, which has no children, between `node` and its parent.
    fn interpose(&mut self, above: Branch<K, V, M>, node: Node<K, V, M>) {
        let count = self.count_under(node);
        self.replace(node, above.node());
        above.insert(0, 0, node, count);
    }

    /// The branch that stands after `span` symbols of the edge of `branch`: itself, or a new parent.
    pub(super) unsafe fn open_edge(
        &mut self,
        branch: Branch<K, V, M>,
        span: usize,
        alloc: &impl Allocator,
    ) -> Branch<K, V, M> {
        if span == branch.span() {
            return branch;
        }
        let edge = &branch.edge()[..span];
        let above = needed(Branch::new(2, span, alloc));
        // SAFETY: nothing borrows the edge of a new branch.
        unsafe { above.prepend(edge) };
        branch.shorten(span);
        self.interpose(above, branch.node());
        above
    }

    /// Gives `leaf` a new parent, whose edge is the `span` symbols from `depth` on that all its keys share.
    pub(super) unsafe fn open_leaf<X: KeyAccess<K>>(
        &mut self,
        leaf: Leaf<K, V, M>,
        (depth, span): (usize, usize),
        access: &X,
        alloc: &impl Allocator,
    ) -> Branch<K, V, M> {
        let deeper = |index| {
            leaf.hint(index)
                .skip(span)
                .unwrap_or_else(|| self.stored(access, (leaf, index), depth + span).hint())
        };
        let mut hints: ArrayVec<Hint, MAX_LEAF> = (0..leaf.len()).map(deeper).collect();
        // They are sorted already, unless the policy lies. Order keeps the number of children bounded.
        hints.sort_unstable();

        let (above, mut scaffold) = (needed(Branch::new(2, span, alloc)), Scaffold::new(alloc));
        // SAFETY: the branch is new.
        unsafe {
            scaffold.hold(above.node());
            let first = self.stored(access, (leaf, 0), depth);
            above.lengthen(span, |edge| {
                for (at, symbols) in edge.chunks_mut(8).enumerate() {
                    symbols.copy_from_slice(
                        &first.skip(8 * at).word(symbols.len()).to_be_bytes()[..symbols.len()],
                    );
                }
            });
        }
        scaffold.finish();

        leaf.hints().iter().zip(hints).for_each(|(old, new)| old.set(new));
        self.interpose(above, leaf.node());
        above
    }
}
