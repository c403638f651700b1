//! What a structure implements to stand behind the one ordered front.
//!
//! An engine is a sequence of entries that can be addressed by rank. The work is divided so that user
//! code never meets a structure that is half changed:
//!
//! 1. A *search* calls the order policy and changes nothing. It ends at a position or in a gap.
//! 2. A *change* takes that place, or a rank, and calls no policy. It only marks metadata as stale.
//! 3. A *repair* calls the node update on what is stale, and moves nothing.
//!
//! An engine is a bare handle, like a pointer: it has no `Drop`, holds no allocator, and its owner (the
//! store) decides `Send` and `Sync`.
#![allow(unsafe_code)]

mod binary;
pub mod btree;
mod drain;
mod fold;
pub mod lazy;
mod metadata;
mod ov;
mod rb;
pub mod select;
mod span;
mod splay;
pub mod trie;

use core::cmp::Ordering;
use core::ops::Range;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

pub use drain::Drain;
pub use fold::partition_point;
pub use metadata::{Cached, is_tracked};
pub use span::{Finger, Span};

use crate::policy::update::NodeUpdate;

/// The most keys that one batched search is given.
pub const BATCH: usize = 32;

/// Where a search ended.
#[derive(Clone, Copy, Debug)]
pub struct Found<Pos, Gap> {
    /// The entry that was sought, or the gap where it belongs.
    pub place: Result<Pos, Gap>,
    /// How many entries stand before `place`. Meaningless unless the search was asked for it.
    pub rank: usize,
}

/// One part of a node.
#[derive(Debug)]
pub enum RawPart<K, V, Node> {
    Entry(NonNull<K>, NonNull<V>),
    Child(Node),
}

impl<K, V, Node> RawPart<K, V, Node> {
    /// [`Engine::part`] for a node of one entry, with a child on either side at most.
    #[inline]
    pub fn of_binary_node(
        cursor: &mut usize,
        left: Option<Node>,
        (key, value): (NonNull<K>, NonNull<V>),
        right: Option<Node>,
    ) -> Option<Self> {
        let (next, part) = match (*cursor, left) {
            (0, Some(left)) => (1, Some(Self::Child(left))),
            (0 | 1, _) => (2, Some(Self::Entry(key, value))),
            (2, _) => (3, right.map(Self::Child)),
            _ => (3, None),
        };
        *cursor = next;
        part
    }
}

/// The part of a structure that needs no order policy. `M` is the metadata of a subtree.
///
/// # Safety
/// Callers of every `unsafe` method promise that each `Pos`, `Gap` and `Node` came from this engine since
/// its last change, and that `alloc` is the allocator of all its blocks. `touch` keeps the position that
/// it is given valid; `invalidate` and `repair` keep every position valid, and so does a move of the
/// engine value.
///
/// Implementors promise, whatever the policies answer, that
/// - `select`, `step` and `scan` reach each of the `len()` entries exactly once, and neither they nor `entry`
///   and `release` read or borrow a key or a value: entries may have been moved out, or be borrowed mutably;
/// - wherever user code (a policy, a closure, an iterator, the allocator, any `Drop`) can unwind, every
///   engine involved is left valid, and owns no entry that was dropped or moved out;
/// - while metadata is [tracked](is_tracked), the ancestors of a stale node are stale;
/// - no recursion is deeper than the logarithm of the length.
pub unsafe trait Engine<K, V, M>: Sized {
    /// No entries and no memory.
    const EMPTY: Self;
    /// One insertion costs O(n), so the front merges in bulk where it can.
    const FLAT: bool = false;
    /// Entries may move, and a build calls no order policy, so a large merge may take the engine apart.
    const REBUILDS: bool = Self::FLAT;

    /// The place of an entry.
    type Pos: Copy;
    /// A place between entries, where a key can be inserted.
    type Gap: Copy;
    /// A non-empty subtree, for the read-only view.
    type Node: Copy;

    /// The number of entries. O(1).
    fn len(&self) -> usize;

    /// The entry that has `rank` entries before it.
    ///
    /// # Safety
    /// `rank < len()`.
    unsafe fn select(&self, rank: usize) -> Self::Pos;

    /// The entry after `pos`, or the one before it.
    ///
    /// # Safety
    /// That entry exists.
    unsafe fn step<const FORWARD: bool>(&self, pos: Self::Pos) -> Self::Pos;

    /// Passes `count` entries, from `pos` on, through `add`.
    ///
    /// # Safety
    /// `count` is not 0, and those entries exist.
    #[inline]
    unsafe fn scan<B>(
        &self,
        mut pos: Self::Pos,
        count: usize,
        init: B,
        mut add: impl FnMut(B, (NonNull<K>, NonNull<V>)) -> B,
    ) -> B {
        // SAFETY: the caller's promise.
        unsafe {
            (1..count).fold(add(init, self.entry(pos)), |sum, _| {
                pos = self.step::<true>(pos);
                add(sum, self.entry(pos))
            })
        }
    }

    /// The entry just after `gap`, or just before it, where that is cheaper to find than by `select`.
    ///
    /// # Safety
    /// See the trait.
    unsafe fn beside<const FORWARD: bool>(&self, _gap: Self::Gap) -> Option<Self::Pos> {
        None
    }

    /// The key and the value at `pos`. Both pointers allow writes.
    ///
    /// # Safety
    /// See the trait.
    unsafe fn entry(&self, pos: Self::Pos) -> (NonNull<K>, NonNull<V>);

    /// Reports a look-up that ended at `place` and may restructure.
    ///
    /// # Safety
    /// See the trait.
    unsafe fn touch(&mut self, _place: Result<Self::Pos, Self::Gap>) {}

    /// Takes out the entry at `pos`.
    ///
    /// # Safety
    /// See the trait.
    unsafe fn remove(&mut self, pos: Self::Pos, alloc: &impl Allocator) -> (K, V);

    /// Moves the entry at `pos` of `source` into `gap` at its present address, or returns false and does
    /// nothing if the engine cannot.
    ///
    /// # Safety
    /// `pos` is valid in `source`, and the two engines share their allocator.
    unsafe fn relink(&mut self, _gap: Self::Gap, _source: &mut Self, _pos: Self::Pos) -> bool {
        false
    }

    /// Learns that a key which was to be inserted is here already.
    #[inline(always)]
    fn note_hit(&mut self) {}

    /// Drops the `count` entries whose present ranks `doomed` accepts. `doomed` is cheap and pure.
    ///
    /// # Safety
    /// `doomed` accepts exactly `count` of the ranks below `len()`.
    unsafe fn sieve(&mut self, count: usize, doomed: impl Fn(usize) -> bool, alloc: &impl Allocator) {
        // SAFETY: the caller's promises are those of `remove_each`.
        unsafe { remove_each(self, count, doomed, alloc) }
    }

    /// Moves the entries from `rank` on into `high`.
    ///
    /// # Safety
    /// `0 < rank < len()`, and `high` is `EMPTY`.
    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator);

    /// Moves the entries at `ranks` into the first of `pieces`, with the second as scratch, or does nothing
    /// and returns false. It is for an engine whose `concat` calls the policy, where a panic between two
    /// splits and a join would lose the entries after the cut.
    ///
    /// # Safety
    /// `0 < ranks.start < ranks.end < len()`, and both pieces are `EMPTY`.
    unsafe fn cut_out(
        &mut self,
        _ranks: Range<usize>,
        _pieces: [&mut Self; 2],
        _alloc: &impl Allocator,
    ) -> bool {
        false
    }

    /// Fills `copy` with `len()` entries from `next`, which stand for this engine's own, in order. It reads
    /// none of this engine's entries. `alloc` is the allocator of `copy`, whose metadata is left stale.
    ///
    /// # Safety
    /// `copy` is `EMPTY`.
    unsafe fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator);

    /// Drops the metadata and frees every block, but drops no entry.
    ///
    /// # Safety
    /// See the trait.
    unsafe fn release(self, alloc: &impl Allocator);

    /// Marks as stale the metadata that depends on the entry at `pos`. Called only if it is tracked.
    ///
    /// # Safety
    /// See the trait.
    unsafe fn invalidate(&mut self, pos: Self::Pos);

    /// Recomputes all stale metadata; O(1) if there is none. Called only if it is tracked. What a panic
    /// leaves undone stays stale, for the next call.
    ///
    /// # Safety
    /// See the trait.
    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, alloc: &impl Allocator);

    /// The whole structure, unless it is empty.
    fn root(&self) -> Option<Self::Node>;

    /// The number of entries under `node`. O(1).
    ///
    /// # Safety
    /// See the trait.
    unsafe fn node_len(&self, node: Self::Node) -> usize;

    /// The fold of the entries under `node`, unless it is stale.
    ///
    /// # Safety
    /// The metadata is tracked.
    unsafe fn metadata(&self, node: Self::Node) -> Option<&M>;

    /// The next part of `node`, in key order. `cursor` starts at 0, and is the engine's to advance; once
    /// the parts are used up, every call gives `None`.
    ///
    /// # Safety
    /// `cursor` is 0, or as the last call for `node` left it.
    unsafe fn part(&self, node: Self::Node, cursor: &mut usize) -> Option<RawPart<K, V, Self::Node>>;

    /// The fold of the entries whose ranks are in `from..to`.
    ///
    /// # Safety
    /// `from < to <= len()`, and the metadata is tracked and not stale.
    unsafe fn fold(&self, from: usize, to: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        // SAFETY: the caller's promises are those of `fold_by_parts`.
        unsafe { fold::fold_by_parts(self, from, to, update) }
    }

    /// Asserts every invariant of the structure that does not depend on a policy.
    #[cfg(test)]
    fn check(&self);
}

/// An engine that takes its order from comparisons alone.
///
/// # Safety
/// As for [`Engine`].
pub unsafe trait TreeEngine<K, V, M>: Engine<K, V, M> {
    /// Looks for a key. `probe` tells how a stored key compares with the one that is sought.
    fn search<const RANK: bool>(&self, probe: impl FnMut(&K) -> Ordering) -> Found<Self::Pos, Self::Gap>;

    /// [`search`](Self::search) for a key that is about to be inserted.
    #[inline(always)]
    fn search_to_insert(&self, probe: impl FnMut(&K) -> Ordering) -> Found<Self::Pos, Self::Gap> {
        self.search::<false>(probe)
    }

    /// Runs `count` searches, at most [`BATCH`], and reports each once, in any order, with its number.
    #[inline]
    fn search_batch<const RANK: bool>(
        &self,
        count: usize,
        mut probe: impl FnMut(usize, &K) -> Ordering,
        mut report: impl FnMut(usize, Found<Self::Pos, Self::Gap>),
    ) {
        (0..count).for_each(|lane| report(lane, self.search::<RANK>(|key| probe(lane, key))));
    }

    /// Puts an entry into `gap`, and returns its position.
    ///
    /// # Safety
    /// See [`Engine`].
    unsafe fn insert(&mut self, gap: Self::Gap, key: K, value: V, alloc: &impl Allocator) -> Self::Pos;

    /// Moves all of `high` in after the last entry. `high` is left empty, but may keep memory.
    ///
    /// # Safety
    /// Neither is empty, and `alloc` is the allocator of both.
    unsafe fn concat(&mut self, high: &mut Self, alloc: &impl Allocator);

    /// Takes `entries` in the order given, in O(n). Their `size_hint` comes from this crate, and its lower
    /// bound may size an allocation.
    ///
    /// # Safety
    /// This engine is `EMPTY`.
    unsafe fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator);
}

/// [`Engine::sieve`] by one removal after another.
///
/// # Safety
/// As for `sieve`.
pub unsafe fn remove_each<K, V, M, E: Engine<K, V, M>>(
    engine: &mut E,
    count: usize,
    doomed: impl Fn(usize) -> bool,
    alloc: &impl Allocator,
) {
    // From the back, so that the ranks still to come do not shift.
    for rank in (0..engine.len()).rev().filter(|&rank| doomed(rank)).take(count) {
        // SAFETY: only entries above `rank` have gone, so it is in range.
        drop(unsafe { engine.remove(engine.select(rank), alloc) });
    }
}

/// Borrows the entry at `pos`.
///
/// # Safety
/// `pos` is valid, and for `'a` its entry stays where it is and is not borrowed mutably.
#[inline]
pub unsafe fn borrow<'a, K, V, M, E: Engine<K, V, M>>(engine: &E, pos: E::Pos) -> (&'a K, &'a V) {
    // SAFETY: the caller's promise.
    unsafe {
        let (key, value) = engine.entry(pos);
        (key.as_ref(), value.as_ref())
    }
}
