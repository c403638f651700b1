//! The trie as an engine of the ordered front. Each verb has a file of its own.
#![allow(unsafe_code)]

#[cfg(test)]
mod check;
mod copy;
mod insert;
mod join;
pub mod node;
pub mod prefix;
mod reshape;
mod route;
mod search;
mod split;
mod summary;
mod symbols;
mod tidy;

use core::alloc::Layout;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::Range;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::tags::{BasicInvalidation, PatTrieTag};

use crate::engine::select::{Locate, SelectsEngine};
use crate::engine::{Engine, Found, RawPart};
use crate::policy::access::{Bytes, KeyAccess};
use crate::policy::update::NodeUpdate;
use node::{Kind, Leaf, Node, handle};
use summary::View;
use symbols::{Hint, Symbols};

/// No node is empty. A branch has two children or more, or one leaf whose keys share a long edge, unless
/// the change that would have dissolved it was interrupted or found no memory.
#[repr(C)]
pub struct Trie<K, V, M> {
    pub(crate) root: Option<Node<K, V, M>>,
    pub(crate) len: usize,
}

/// The place of an entry.
pub struct Pos<K, V, M> {
    pub(crate) leaf: Leaf<K, V, M>,
    pub(crate) index: usize,
}

/// Where an absent key leaves the trie.
pub struct Gap<K, V, M> {
    /// `None` in an empty trie.
    pub(crate) node: Option<Node<K, V, M>>,
    /// In a leaf, how many entries are smaller. At a branch, how many symbols of its edge the key has.
    pub(crate) at: usize,
    /// What is left of the key on arrival at the leaf, or after those symbols of the edge.
    pub(crate) hint: Hint,
    /// How many symbols lead to the node's parent.
    pub(crate) depth: usize,
}

handle!(Pos Gap);

pub type Located<K, V, M> = Found<Pos<K, V, M>, Gap<K, V, M>>;

impl<K, V, M> core::fmt::Debug for Trie<K, V, M> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Trie").field("len", &self.len).finish_non_exhaustive()
    }
}

impl<K, V, M> Trie<K, V, M> {
    /// The number of entries under `node`.
    #[inline]
    pub(crate) fn count_under(&self, node: Node<K, V, M>) -> usize {
        node.parent().map_or(self.len, |parent| parent.count(node.slot()))
    }

    /// Accounts for an entry that `leaf` has gained or lost.
    #[inline]
    pub(crate) fn recount(&mut self, leaf: Leaf<K, V, M>, change: isize) {
        leaf.invalidate();
        self.len = self.len.wrapping_add_signed(change);
        let (mut above, mut slot) = (leaf.parent(), leaf.slot());
        while let Some(branch) = above {
            branch.counts()[slot].update(|count| count.wrapping_add_signed(change));
            (above, slot) = (branch.parent(), branch.slot());
        }
    }

    /// The first entry after `leaf`, or the last before it.
    fn beyond<const FORWARD: bool>(leaf: Leaf<K, V, M>) -> Pos<K, V, M> {
        let mut node = leaf.node();
        loop {
            let parent = node.parent().expect("the entry exists");
            let next = |slot: usize| if FORWARD { slot + 1 } else { slot.wrapping_sub(1) };
            let slot = next(node.slot());
            if slot < parent.len() {
                if next(slot) < parent.len() {
                    parent.child(next(slot)).prefetch(Leaf::<K, V, M>::LINES);
                }
                let leaf = parent.child(slot).end_leaf::<FORWARD>();
                return Pos { leaf, index: if FORWARD { 0 } else { leaf.len() - 1 } };
            }
            node = parent.node();
        }
    }
}

// SAFETY: counts and links are kept exact by code that no symbol can mislead (see `node`); every change is
// a series of steps that each leave a valid trie, and runs user code only between them; nothing recurses.
unsafe impl<K, V, M> Engine<K, V, M> for Trie<K, V, M> {
    const EMPTY: Self = Self { root: None, len: 0 };
    const STRIDES: [isize; 2] = [size_of::<(K, V)>() as isize; 2];

    type Pos = Pos<K, V, M>;
    type Gap = Gap<K, V, M>;
    type Node = View<K, V, M>;

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    unsafe fn select(&self, mut rank: usize) -> Self::Pos {
        let (mut node, mut total) = (self.root.expect("the entry exists"), self.len);
        loop {
            let branch = match node.kind() {
                Kind::Leaf(leaf) => return Pos { leaf, index: rank },
                Kind::Branch(branch) => branch,
            };
            // Scan from the nearer end.
            let (mut slot, mut start);
            if rank < total / 2 {
                (slot, start) = (0, 0);
                while start + branch.count(slot) <= rank {
                    (slot, start) = (slot + 1, start + branch.count(slot));
                }
            } else {
                (slot, start) = (branch.len(), total);
                while start > rank {
                    (slot, start) = (slot - 1, start - branch.count(slot - 1));
                }
            }
            (node, total, rank) = (branch.child(slot), branch.count(slot), rank - start);
            node.prefetch(3);
        }
    }

    #[inline(always)]
    unsafe fn step<const FORWARD: bool>(&self, Pos { leaf, index }: Self::Pos) -> Self::Pos {
        let index = if FORWARD { index + 1 } else { index.wrapping_sub(1) };
        if index < leaf.len() { Pos { leaf, index } } else { Self::beyond::<FORWARD>(leaf) }
    }

    #[inline]
    unsafe fn run<const FORWARD: bool>(&self, Pos { leaf, index }: Self::Pos) -> (usize, Self::Pos) {
        let (count, index) = if FORWARD { (leaf.len() - index, leaf.len() - 1) } else { (index + 1, 0) };
        (count, Pos { leaf, index })
    }

    #[inline]
    unsafe fn beside<const FORWARD: bool>(&self, gap: Self::Gap) -> Option<Self::Pos> {
        let (leaf, index) = (gap.node?.as_leaf()?, if FORWARD { gap.at } else { gap.at.wrapping_sub(1) });
        (index < leaf.len()).then_some(Pos { leaf, index })
    }

    #[inline(always)]
    unsafe fn entry(&self, pos: Self::Pos) -> (NonNull<K>, NonNull<V>) {
        // SAFETY: the position is valid.
        unsafe { pos.leaf.entry(pos.index) }
    }

    #[inline]
    unsafe fn unlink(&mut self, Pos { leaf, index }: Self::Pos, alloc: &impl Allocator) {
        leaf.close(index);
        self.recount(leaf, -1);
        if leaf.len() <= Leaf::<K, V, M>::limit() / 2 {
            // SAFETY: the caller's promise.
            unsafe { self.tidy_after_removal(leaf, alloc) };
        }
    }

    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { self.split_and_tidy(rank, high, alloc) }
    }

    unsafe fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        *copy = self.copy_with(next, alloc);
    }

    unsafe fn release(self, alloc: &impl Allocator) {
        if let Some(root) = self.root {
            // SAFETY: the caller's promise, and the trie is consumed.
            unsafe { root.free_subtree(|_| {}, alloc) }
        }
    }

    #[inline]
    unsafe fn invalidate(&mut self, pos: Self::Pos) {
        pos.leaf.invalidate();
    }

    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, _: &impl Allocator) {
        self.refresh(update);
    }

    fn root(&self) -> Option<Self::Node> {
        self.root.map(View::whole)
    }

    unsafe fn node_len(&self, view: Self::Node) -> usize {
        self.count_under(view.node) - view.skipped()
    }

    unsafe fn metadata(&self, view: Self::Node) -> Option<&M> {
        // SAFETY: the result borrows the trie.
        unsafe { view.metadata() }
    }

    unsafe fn part(&self, view: Self::Node, cursor: &mut usize) -> Option<RawPart<K, V, Self::Node>> {
        view.part(cursor)
    }

    unsafe fn fold(&self, from: usize, to: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        // SAFETY: `from` is in range.
        self.fold_from(unsafe { self.select(from) }, to - from, update)
    }

    #[cfg(test)]
    fn check(&self) {
        self.check_shape();
    }
}

impl SelectsEngine for PatTrieTag {
    type Engine<K, V, M> = Trie<K, V, M>;
    type Invalidation = BasicInvalidation;
    type DefaultOrder = Bytes;
    const DEFAULT_ORDER: Bytes = Bytes;
}

// SAFETY: searches end at valid places whatever the symbols are, and changes keep the promises of `Engine`.
unsafe impl<Q: ?Sized, X: KeyAccess<Q>> Locate<Q, PatTrieTag> for X {
    #[inline]
    fn order(&self, a: &Q, b: &Q) -> Ordering {
        Symbols::new(self, a).diverge(Symbols::new(self, b)).1
    }

    // A copy of the search of its own, from which the work on the gap is optimised away.
    #[inline]
    fn look_up<K: Borrow<Q>, V, M>(&self, trie: &Trie<K, V, M>, key: &Q) -> Option<Pos<K, V, M>> {
        trie.search::<false, X, Q>(self, key, Leaf::<K, V, M>::LINES).place.ok()
    }

    #[inline]
    fn search<const RANK: bool, K: Borrow<Q>, V, M>(
        &self,
        trie: &Trie<K, V, M>,
        key: &Q,
    ) -> Located<K, V, M> {
        // A search for the gap alone is mostly on the way to an insertion.
        let lines = if RANK { Leaf::<K, V, M>::LINES } else { Leaf::<K, V, M>::LINES_TO_CHANGE };
        trie.search::<RANK, X, Q>(self, key, lines)
    }

    #[inline]
    fn search_batch<const RANK: bool, K: Borrow<Q>, V, M>(
        &self,
        trie: &Trie<K, V, M>,
        keys: &[&Q],
        report: impl FnMut(usize, Located<K, V, M>),
    ) {
        trie.search_batch::<RANK, X, Q>(self, keys, report);
    }

    unsafe fn prepare<V, M>(
        &self,
        trie: &mut Trie<Q, V, M>,
        gap: Gap<Q, V, M>,
        key: &Q,
        alloc: &impl Allocator,
    ) -> Gap<Q, V, M>
    where
        Q: Sized,
    {
        // SAFETY: the caller's promise.
        unsafe { trie.clear_way(gap, key, self, alloc) }
    }

    #[inline]
    unsafe fn open<V, M>(
        &self,
        trie: &mut Trie<Q, V, M>,
        gap: Gap<Q, V, M>,
        key: &Q,
        alloc: &impl Allocator,
    ) -> Result<Pos<Q, V, M>, Layout>
    where
        Q: Sized,
    {
        // SAFETY: `gap` is valid, `alloc` is the trie's, and the caller writes the entry.
        Ok(unsafe { trie.open_gap(gap, key, self, alloc) })
    }

    unsafe fn cut_out<V, M>(
        &self,
        trie: &mut Trie<Q, V, M>,
        ranks: Range<usize>,
        pieces: [&mut Trie<Q, V, M>; 2],
        alloc: &impl Allocator,
    ) where
        Q: Sized,
    {
        // SAFETY: no part is empty, both pieces are `EMPTY`, and `alloc` is the trie's.
        unsafe { trie.excise(ranks, pieces, alloc) }
    }

    unsafe fn concat<V, M>(&self, low: &mut Trie<Q, V, M>, high: &mut Trie<Q, V, M>, alloc: &impl Allocator)
    where
        Q: Sized,
    {
        // SAFETY: the caller's promise.
        unsafe { low.join(high, self, alloc) }
    }

    unsafe fn build<V, M>(
        &self,
        trie: &mut Trie<Q, V, M>,
        entries: impl Iterator<Item = (Q, V)>,
        alloc: &impl Allocator,
    ) where
        Q: Sized,
    {
        for (key, value) in entries {
            // SAFETY: the gap is new, and the caller vouches for `alloc`.
            unsafe {
                let pos = trie.open_gap(trie.gap_for(self, &key), &key, self, alloc);
                let slot = trie.entry(pos);
                slot.0.write(key);
                slot.1.write(value);
            }
        }
    }
}
