//! The traits through which the store drives the trie. Here a stored position becomes a live handle.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::Range;

use pbds_core::allocator::Allocator;
use pbds_core::tags::{BasicInvalidation, PatTrieTag};

use super::node::{Leaf, Read, Stored, needed};
use super::root::{Editor, Gap, Pos, Trie};
use super::search::Located;
use super::summary::View;
use super::symbols::Symbols;
use crate::engine::select::{Locate, SelectsEngine};
use crate::engine::{Engine, RawEntry, RawPart};
use crate::policy::access::{Bytes, KeyAccess};
use crate::policy::update::NodeUpdate;

impl<K, V, M> View<Stored<K, V, M>> {
    /// # Safety
    /// The view is valid in a trie that does not change during `'t`.
    unsafe fn read<'t>(self) -> View<Read<'t, K, V, M>> {
        // SAFETY: the node of a valid view is part of its trie.
        View { node: unsafe { self.node.read() }, is_whole: self.is_whole }
    }
}

// SAFETY: counts and links are kept exact by code that no symbol can mislead (see `node`); every change is
// a series of steps that each leave a valid trie, and runs user code only between them; the methods that walk
// borrow no entry; and nothing recurses.
unsafe impl<K, V, M> Engine<K, V, M> for Trie<K, V, M> {
    const EMPTY: Self = Self::NEW;
    const STRIDES: [isize; 2] = [size_of::<(K, V)>() as isize; 2];

    type Pos = Pos<K, V, M>;
    type Gap = Gap<K, V, M>;
    type Node = View<Stored<K, V, M>>;

    #[inline]
    fn len(&self) -> usize {
        self.count()
    }

    unsafe fn select(&self, rank: usize) -> Self::Pos {
        let (leaf, index) = self.nth(rank);
        Pos::new(leaf, index)
    }

    #[inline]
    unsafe fn step<const FORWARD: bool>(&self, pos: Self::Pos) -> Self::Pos {
        // SAFETY: a valid position is in a leaf of this trie.
        let leaf = unsafe { pos.leaf.read() };
        let index = if FORWARD { pos.index + 1 } else { pos.index.wrapping_sub(1) };
        if index < leaf.len() {
            return Pos::new(leaf, index);
        }
        let leaf = leaf.next_leaf::<FORWARD>().expect("the entry exists");
        Pos::new(leaf, if FORWARD { 0 } else { leaf.len() - 1 })
    }

    #[inline]
    unsafe fn run<const FORWARD: bool>(&self, Pos { leaf, index }: Self::Pos) -> (usize, Self::Pos) {
        // SAFETY: a valid position is in a leaf of this trie.
        let len = unsafe { leaf.read() }.len();
        let (count, index) = if FORWARD { (len - index, len - 1) } else { (index + 1, 0) };
        (count, Pos { leaf, index })
    }

    #[inline(always)]
    fn lone_run(&self) -> Option<Self::Pos> {
        Some(Pos::new(self.top()?.as_leaf()?, 0))
    }

    #[inline]
    unsafe fn beside<const FORWARD: bool>(&self, gap: Self::Gap) -> Option<Self::Pos> {
        // SAFETY: a valid gap is at a node of this trie.
        let leaf = unsafe { gap.node?.read() }.as_leaf()?;
        let index = if FORWARD { gap.at } else { gap.at.wrapping_sub(1) };
        (index < leaf.len()).then(|| Pos::new(leaf, index))
    }

    #[inline(always)]
    unsafe fn entry(&self, pos: Self::Pos) -> RawEntry<K, V> {
        // SAFETY: a valid position is in a leaf of this trie, and below its length.
        unsafe { pos.leaf.read().pointers_unchecked(pos.index) }
    }

    #[inline(always)]
    unsafe fn unlink(&mut self, pos: Self::Pos, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the trie's, and the valid position is its only handle.
        unsafe { Editor::new(self, alloc).unlink(pos.leaf.edit(), pos.index) }
    }

    unsafe fn shed<const FORWARD: bool>(&mut self, pos: Self::Pos, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the trie's, `pos` is valid, and no call goes to that side of it again.
        unsafe { Editor::new(self, alloc).shed::<FORWARD>(pos.leaf.edit()) }
    }

    unsafe fn sieve(&mut self, _: usize, doomed: impl Fn(usize) -> bool, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the trie's, and no handle is held.
        unsafe { Editor::new(self, alloc).sieve(doomed) }
    }

    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: `alloc` is this trie's, `high` has no block, and no handle is held.
        unsafe { Editor::new(self, alloc).split(rank, &mut Editor::new(high, alloc)) }
    }

    fn replicate(&self, copy: &mut Self, mut next: impl FnMut() -> (K, V), alloc: &impl Allocator) {
        *copy = Self::EMPTY;
        // SAFETY: `alloc` is the allocator of `copy`, which gets its nodes only once all are whole.
        unsafe { Editor::new(copy, alloc) }.copy_from(self, |twin, leaf| twin.fill_like(leaf, |_| next()));
    }

    fn duplicate(&self, copy: &mut Self, alloc: &impl Allocator)
    where
        K: Clone,
        V: Clone,
    {
        *copy = Self::EMPTY;
        // SAFETY: `alloc` is the allocator of `copy`, which gets its nodes only once all are whole.
        unsafe { Editor::new(copy, alloc) }.copy_from(self, |twin, leaf| {
            let entries = leaf.entries();
            twin.fill_like(leaf, |index| entries[index].clone());
        });
    }

    unsafe fn release(mut self, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the trie's, and the trie is consumed.
        unsafe { Editor::new(&mut self, alloc).root().inspect(|root| root.free_subtree(|_| {}, alloc)) };
    }

    #[inline]
    unsafe fn invalidate(&mut self, pos: Self::Pos) {
        // SAFETY: a valid position is in a leaf of this trie, which is borrowed mutably.
        unsafe { pos.leaf.edit() }.invalidate();
    }

    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, alloc: &impl Allocator) {
        // SAFETY: `alloc` is the trie's, and a repair changes only summaries.
        unsafe { Editor::new(self, alloc) }.repair(update);
    }

    fn root(&self) -> Option<Self::Node> {
        self.top().map(|root| View { node: root.stored(), is_whole: true })
    }

    unsafe fn node_len(&self, view: Self::Node) -> usize {
        // SAFETY: the view is valid, and the trie is borrowed.
        let view = unsafe { view.read() };
        self.count_under(view.node) - view.skipped()
    }

    unsafe fn metadata(&self, view: Self::Node) -> Option<&M> {
        // SAFETY: the view is valid, and the result borrows the trie.
        unsafe { view.read() }.metadata()
    }

    unsafe fn part(&self, view: Self::Node, cursor: &mut usize) -> Option<RawPart<K, V, Self::Node>> {
        // SAFETY: the view is valid, and the trie is borrowed.
        Some(match unsafe { view.read() }.part(cursor)? {
            RawPart::Entry(key, value) => RawPart::Entry(key, value),
            RawPart::Child(View { node, is_whole }) => RawPart::Child(View { node: node.stored(), is_whole }),
        })
    }

    fn fold(&self, from: usize, to: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        self.fold_from(from, to - from, update)
    }

    #[cfg(test)]
    fn check(&self) {
        self.check_shape();
    }
}

impl SelectsEngine for PatTrieTag {
    type Engine<K, V, M> = Trie<K, V, M>;
    type Invalidation = BasicInvalidation;
    type Order = Bytes;
    const ORDER: Bytes = Bytes;
}

// SAFETY: searches end at valid places whatever the symbols are, and changes keep the promises of `Engine`.
unsafe impl<Q: ?Sized, X: KeyAccess<Q>> Locate<Q, PatTrieTag> for X {
    #[inline]
    fn order(&self, a: &Q, b: &Q) -> Ordering {
        Symbols::new(self, a).compare(Symbols::new(self, b))
    }

    #[inline]
    fn look_up<K: Borrow<Q>, V, M>(&self, trie: &Trie<K, V, M>, key: &Q) -> Option<Pos<K, V, M>> {
        trie.look_up(self, key, 0)
    }

    #[inline]
    fn look_up_to_remove<K: Borrow<Q>, V, M>(&self, trie: &Trie<K, V, M>, key: &Q) -> Option<Pos<K, V, M>> {
        trie.look_up(self, key, Leaf::<Read<K, V, M>>::LINES_TO_CHANGE)
    }

    #[inline]
    fn look_up_batch<K: Borrow<Q>, V, M>(
        &self,
        trie: &Trie<K, V, M>,
        keys: &[&Q],
        report: impl FnMut(usize, Pos<K, V, M>),
    ) {
        trie.look_up_batch(self, keys, report);
    }

    #[inline]
    fn search<const RANK: bool, K: Borrow<Q>, V, M>(
        &self,
        trie: &Trie<K, V, M>,
        key: &Q,
    ) -> Located<K, V, M> {
        trie.search::<RANK, X, Q>(self, key, Leaf::<Read<K, V, M>>::LINES)
    }

    #[inline]
    fn search_to_insert<V, M>(&self, trie: &mut Trie<Q, V, M>, key: &Q) -> Located<Q, V, M>
    where
        Q: Sized,
    {
        trie.search::<false, X, Q>(self, key, Leaf::<Read<Q, V, M>>::LINES_TO_CHANGE)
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
        let tag = Some(Symbols::new(self, key).tag());
        // SAFETY: `alloc` is the trie's, and the valid gap is its only handle.
        Gap { tag, ..needed(unsafe { Editor::new(trie, alloc).clear_way(gap, key, self) }) }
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
        // SAFETY: `alloc` is the trie's, the valid gap is its only handle, and the caller writes the entry.
        unsafe { Editor::new(trie, alloc).open_gap(gap, key, self) }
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
        // SAFETY: `alloc` is the trie's, the pieces have no block, and no handle is held.
        unsafe {
            Editor::new(trie, alloc).excise(ranks, pieces.map(|piece| Editor::new(piece, alloc)).each_mut())
        }
    }

    unsafe fn concat<V, M>(&self, low: &mut Trie<Q, V, M>, high: &mut Trie<Q, V, M>, alloc: &impl Allocator)
    where
        Q: Sized,
    {
        // SAFETY: `alloc` is the allocator of both, and no handle is held.
        unsafe { Editor::new(low, alloc).join(&mut Editor::new(high, alloc), self) }
    }

    fn build<V, M>(
        &self,
        trie: &mut Trie<Q, V, M>,
        entries: impl Iterator<Item = (Q, V)>,
        alloc: &impl Allocator,
    ) where
        Q: Sized,
    {
        *trie = Trie::EMPTY;
        for (key, value) in entries {
            let gap = trie.gap_for(self, &key);
            // SAFETY: `alloc` is the trie's, the gap is new, and the place that opens is written at once.
            unsafe {
                let pos = needed(Editor::new(trie, alloc).open_gap(gap, &key, self));
                let place = trie.entry(pos);
                place.0.write(key);
                place.1.write(value);
            }
        }
    }
}
