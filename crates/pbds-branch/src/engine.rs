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
mod entry;
mod finger;
mod fold;
pub mod lazy;
mod metadata;
mod ov;
mod rb;
mod run;
pub mod select;
mod span;
mod splay;
pub mod trie;

use core::alloc::Layout;
use core::cmp::Ordering;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

pub use drain::Drain;
pub use entry::{borrow, drop_entry, remove_each};
pub use finger::Finger;
pub use fold::partition_point;
pub use metadata::{Cached, is_tracked};
pub use run::has_runs;
pub use span::{Span, seldom};

use crate::policy::update::NodeUpdate;

/// The most keys that one batched search is given.
pub const BATCH: usize = 32;

/// The key and the value of an entry. Both pointers allow writes.
pub type RawEntry<K, V> = (NonNull<K>, NonNull<V>);

/// Where a search ended.
#[derive(Clone, Copy, Debug)]
pub struct Found<Pos, Gap> {
    /// The entry that was sought, or the gap where it belongs.
    pub place: Result<Pos, Gap>,
    /// How many entries stand before `place`. Meaningless unless the search was asked for it, or
    /// [`Engine::lone_run`] promises it.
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
/// A `Pos`, `Gap` or `Node` is *valid* if it came from this engine since its last change. Callers of every
/// `unsafe` method promise that those which they pass are, and that `alloc` is the allocator of all the engine's
/// blocks. `invalidate` and `repair` keep every position valid, and so does a move of the engine value.
///
/// Implementors promise, whatever the policies answer, that
/// - `select`, `step`, `run` and `next_run` reach each of the `len()` entries exactly once, and neither they nor `entry`,
///   `unlink`, `shed` and `release` read or borrow a key or a value: entries may have been moved out or dropped,
///   or be borrowed mutably;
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
    /// Entries keep their addresses, and a large merge goes through [`weave`](Self::weave).
    const WEAVES: bool = false;
    /// How many bytes lie from one key of a [`run`](Self::run) to the next, and from one value to the next.
    const STRIDES: [isize; 2] = [0, 0];
    /// Finds the rank of a valid position, in O(log n). Where it is given, a range with one bound leaves its ranks
    /// uncounted until they are needed, which makes its search cheaper. Unless such an engine is empty,
    /// [`beside`](Self::beside) finds an entry on at least one side of each gap.
    const RANK_OF: Option<unsafe fn(&Self, Self::Pos) -> usize> = None;

    /// The place of an entry, in at most 16 bytes.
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

    /// [`select`](Self::select), where its code counts for more than its speed.
    ///
    /// # Safety
    /// As for `select`.
    #[inline(always)]
    unsafe fn select_seldom(&self, rank: usize) -> Self::Pos {
        // SAFETY: the rank is in range.
        unsafe { self.select(rank) }
    }

    /// The entry after `pos`, or the one before it.
    ///
    /// # Safety
    /// That entry exists.
    unsafe fn step<const FORWARD: bool>(&self, pos: Self::Pos) -> Self::Pos;

    /// How many entries, from `pos` on or from `pos` back, lie [`STRIDES`](Self::STRIDES) apart in one block,
    /// and the position of the last of them.
    ///
    /// # Safety
    /// `pos` is valid.
    #[inline(always)]
    unsafe fn run<const FORWARD: bool>(&self, pos: Self::Pos) -> (usize, Self::Pos) {
        (1, pos)
    }

    /// The first entry, if there is one, and it is cheap to see that its run holds all the others. A search
    /// then gives the rank unasked, if the engine has `RANK_OF`.
    #[inline(always)]
    fn lone_run(&self) -> Option<Self::Pos> {
        None
    }

    /// The first position of the run that follows another, its length, and its *edge*: a value that only this
    /// method understands, and that stays good for as long as a position would.
    ///
    /// # Safety
    /// That run exists. `edge` is the last position of the one before it, or the edge that this method gave for
    /// that one, in the same direction.
    #[inline(always)]
    unsafe fn next_run<const FORWARD: bool>(&self, edge: Self::Pos) -> (Self::Pos, (usize, Self::Pos)) {
        // SAFETY: here every edge is a valid position, and an entry follows this one.
        unsafe {
            let pos = self.step::<FORWARD>(edge);
            (pos, self.run::<FORWARD>(pos))
        }
    }

    /// The entry just after `gap`, or just before it, where that is cheaper to find than by `select`.
    ///
    /// # Safety
    /// `gap` is valid.
    unsafe fn beside<const FORWARD: bool>(&self, _gap: Self::Gap) -> Option<Self::Pos> {
        None
    }

    /// The key and the value at `pos`.
    ///
    /// # Safety
    /// `pos` is valid.
    unsafe fn entry(&self, pos: Self::Pos) -> RawEntry<K, V>;

    /// Forgets the entry at `pos`, which has been moved out or dropped. It is gone even if this unwinds.
    ///
    /// # Safety
    /// `pos` is valid, and `alloc` is the engine's.
    unsafe fn unlink(&mut self, pos: Self::Pos, alloc: &impl Allocator);

    /// Whether it is cheap to see that, after an `unlink` of `pos`, that is the valid position of the next entry.
    ///
    /// # Safety
    /// `pos` is valid.
    #[inline(always)]
    unsafe fn passes_on(&self, _pos: Self::Pos) -> bool {
        false
    }

    /// Takes out the entry at `pos`.
    ///
    /// # Safety
    /// As for `unlink`.
    #[inline(always)]
    unsafe fn remove(&mut self, pos: Self::Pos, alloc: &impl Allocator) -> (K, V) {
        // SAFETY: `pos` is valid, and `unlink` makes the engine forget the entry that was read.
        unsafe {
            let (key, value) = self.entry(pos);
            let entry = (key.read(), value.read());
            self.unlink(pos, alloc);
            entry
        }
    }

    /// May free blocks that hold only entries before `pos`, or only entries after it. A [`Drain`] calls it
    /// at the start of each run.
    ///
    /// Every other entry keeps its rank, its address and its position, and `len()` stays as it was. From then
    /// on, the only calls are `select`, `step`, `run`, `next_run`, `entry` and `shed` among those entries, and `release`.
    ///
    /// # Safety
    /// `pos` is valid, every entry on that side of it is gone, and `alloc` is the engine's.
    #[inline(always)]
    unsafe fn shed<const FORWARD: bool>(&mut self, _pos: Self::Pos, _alloc: &impl Allocator) {}

    /// Moves the entry at `pos` of `source` into `gap` at its present address, or returns false and does
    /// nothing if the engine cannot.
    ///
    /// # Safety
    /// `pos` is valid in `source`, and the two engines share their allocator.
    unsafe fn relink(&mut self, _gap: Self::Gap, _source: &mut Self, _pos: Self::Pos) -> bool {
        false
    }

    /// Takes over the entries of `source` at their present addresses, in O(n + m), and leaves all metadata
    /// stale. Each step takes the next of ours (`Less`) or of theirs (`Greater`); `Equal` takes ours, and leaves
    /// theirs in `source`.
    ///
    /// # Safety
    /// The engine [`WEAVES`](Self::WEAVES), the two share their allocator, and the steps cover both exactly.
    unsafe fn weave(&mut self, _source: &mut Self, _steps: &[Ordering]) {}

    /// Drops the `count` entries whose present ranks `doomed` accepts, each in place. `doomed` is cheap and pure.
    ///
    /// # Safety
    /// `doomed` accepts exactly `count` of the ranks below `len()`.
    unsafe fn sieve(&mut self, count: usize, doomed: impl Fn(usize) -> bool, alloc: &impl Allocator) {
        // SAFETY: `doomed` accepts `count` ranks, and `alloc` is the engine's.
        unsafe { remove_each(self, count, doomed, alloc) }
    }

    /// Moves the entries from `rank` on into `high`.
    ///
    /// # Safety
    /// `0 < rank < len()`, and `high` is `EMPTY`.
    unsafe fn split(&mut self, rank: usize, high: &mut Self, alloc: &impl Allocator);

    /// Fills `copy` with `len()` entries from `next`, which stand for this engine's own, in order. It reads
    /// none of this engine's entries. `alloc` is the allocator of `copy`, whose metadata is left stale.
    /// What `copy` held is forgotten.
    fn replicate(&self, copy: &mut Self, next: impl FnMut() -> (K, V), alloc: &impl Allocator);

    /// Makes `copy` a clone whose allocator is `alloc` and whose metadata is stale. What it held is forgotten.
    fn duplicate(&self, copy: &mut Self, alloc: &impl Allocator)
    where
        K: Clone,
        V: Clone,
    {
        let mut rest = Span::new(0, self.len());
        // SAFETY: `replicate` asks for no more entries than the span has, and the engine stays borrowed.
        let next = || unsafe {
            let ((key, value), _) = rest.peek::<true, K, V, M, Self>(self);
            rest.pass::<true>();
            (key.as_ref().clone(), value.as_ref().clone())
        };
        self.replicate(copy, next, alloc);
    }

    /// Drops the metadata and frees every block, but drops no entry.
    ///
    /// # Safety
    /// `alloc` is the engine's.
    unsafe fn release(self, alloc: &impl Allocator);

    /// Marks as stale the metadata that depends on the entry at `pos`. Called only if it is tracked.
    ///
    /// # Safety
    /// `pos` is valid.
    unsafe fn invalidate(&mut self, pos: Self::Pos);

    /// Recomputes all stale metadata; O(1) if there is none. Called only if it is tracked. What a panic
    /// leaves undone stays stale, for the next call.
    ///
    /// # Safety
    /// `alloc` is the engine's.
    unsafe fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>, alloc: &impl Allocator);

    /// The whole structure, unless it is empty.
    fn root(&self) -> Option<Self::Node>;

    /// The number of entries under `node`. O(1).
    ///
    /// # Safety
    /// `node` is valid.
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

    /// The fold of the entries whose ranks are in `from..to`. It may panic unless `from < to <= len()`, and the
    /// metadata is tracked and not stale.
    fn fold(&self, from: usize, to: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        fold::fold_by_parts(self, from, to, update)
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

    /// [`search`](Self::search) for a key that is about to be inserted. It moves nothing.
    #[inline(always)]
    fn search_to_insert(&mut self, probe: impl FnMut(&K) -> Ordering) -> Found<Self::Pos, Self::Gap> {
        self.search::<false>(probe)
    }

    /// A look-up that may restructure, and leave metadata stale.
    #[inline]
    fn find(&mut self, probe: impl FnMut(&K) -> Ordering) -> Option<Self::Pos> {
        self.search::<false>(probe).place.ok()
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

    /// Turns `gap` into an entry that is not initialised, and returns its position. If the allocator refuses,
    /// it changes nothing, and returns the layout that it asked for.
    ///
    /// # Safety
    /// `gap` is valid, and `alloc` is the engine's. The caller writes the entry before anything can unwind.
    unsafe fn open(&mut self, gap: Self::Gap, alloc: &impl Allocator) -> Result<Self::Pos, Layout>;

    /// Moves all of `high` in after the last entry. `high` is left empty, but may keep memory.
    ///
    /// # Safety
    /// Neither is empty, and `alloc` is the allocator of both.
    unsafe fn concat(&mut self, high: &mut Self, alloc: &impl Allocator);

    /// Takes `entries` in the order given, in O(n). Their `size_hint` comes from this crate, and its lower
    /// bound may size an allocation. What the engine held is forgotten, and `alloc` becomes its allocator.
    fn build(&mut self, entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator);
}
