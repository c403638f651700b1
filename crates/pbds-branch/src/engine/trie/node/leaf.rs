//! A leaf: a header, then a hint for each entry, then the entries, in key order.
//!
//! The hints start at the depth of the leaf's parent, and so with the symbol that the parent branches on.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::cell::Cell;
use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::ops::{Deref, Range};
use core::ptr::{self, NonNull};
use core::slice;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use super::{Allocated, Block, Header, Node, handle, is_tiny};
use crate::engine::is_tracked;
use crate::engine::trie::symbols::Hint;

/// The most entries in a leaf of any type.
pub const MAX_LEAF: usize = 64;

pub struct Leaf<K, V, M>(pub(super) Block<K, V, M>);

handle!(Leaf);

impl<K, V, M> Leaf<K, V, M> {
    /// An insertion moves half of a leaf's entries, and a repair folds them all.
    const LIMIT: usize = match size_of::<(K, V)>() {
        257.. => 8,
        _ if is_tracked::<M>() => 16,
        129.. => 16,
        49.. => 32,
        _ => MAX_LEAF,
    };
    const HINTS: usize = size_of::<Header<K, V, M>>().next_multiple_of(align_of::<Hint>());
    /// The cache lines that a search of the hints may read.
    pub const LINES: usize = (Self::HINTS + Self::LIMIT * size_of::<Hint>()).div_ceil(64);
    /// The cache lines to load before a change, which shifts entries too: all of a leaf of the usual fill.
    pub const LINES_TO_CHANGE: usize = match Self::LIMIT * 3 / 4 * size_of::<(Hint, K, V)>() / 64 {
        lines @ ..24 => lines + 1,
        _ => 24,
    };

    /// The length at which a leaf is full.
    #[inline(always)]
    pub fn limit() -> usize {
        if is_tiny() { 4 } else { Self::LIMIT }
    }

    /// How many keys with one hint make a crowd. Only the keys themselves tell them apart, at a cache miss
    /// each, so a crowd gets a branch, below which the hints reach further.
    #[inline(always)]
    pub fn crowd() -> usize {
        if is_tiny() { 3 } else { 8 }
    }

    /// The size class that holds `len` entries.
    #[inline]
    pub fn capacity_for(len: usize) -> usize {
        if len <= 16 { len.next_power_of_two() } else { len.next_multiple_of(16) }
    }

    #[inline(always)]
    fn entries_offset(capacity: usize) -> usize {
        (Self::HINTS + capacity * size_of::<Hint>()).next_multiple_of(align_of::<(K, V)>())
    }

    #[inline]
    fn layout(capacity: usize) -> Layout {
        let start =
            Layout::from_size_align(Self::entries_offset(capacity), align_of::<(Header<K, V, M>, Hint)>());
        let whole = start.and_then(|start| start.extend(Layout::array::<(K, V)>(capacity)?));
        whole.expect("a leaf fits into memory").0
    }

    /// An empty leaf with room for `len` entries.
    pub fn new(len: usize, alloc: &impl Allocator) -> Allocated<Self> {
        assert!(len <= Self::LIMIT);
        let capacity = Self::capacity_for(len);
        let block = Block::new(Self::layout(capacity), alloc)?;
        // SAFETY: the block is new, and has room for a header.
        unsafe { block.0.cast().write(Header::<K, V, M>::new(capacity as u16)) };
        Ok(Self(block))
    }

    /// Frees the leaf without dropping an entry.
    ///
    /// # Safety
    /// It came from `alloc`, and is not used again.
    pub unsafe fn free(self, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { self.0.free(Self::layout(self.capacity()), alloc) }
    }

    #[inline(always)]
    pub fn node(self) -> Node<K, V, M> {
        Node(Block(self.0.0.map_addr(|at| at | 1), PhantomData))
    }

    /// Where the hint and the entry of `index` belong.
    ///
    /// # Safety
    /// `index <= capacity()`.
    #[inline(always)]
    unsafe fn place(self, index: usize) -> (NonNull<Hint>, NonNull<(K, V)>) {
        // SAFETY: both lie within the layout, or at its end.
        unsafe {
            let entries = self.0.0.add(Self::entries_offset(self.capacity()));
            (self.0.0.add(Self::HINTS).cast().add(index), entries.cast().add(index))
        }
    }

    #[inline(always)]
    pub fn hints(&self) -> &[Cell<Hint>] {
        // SAFETY: the first `len()` hints are initialised.
        unsafe { slice::from_raw_parts(self.place(0).0.as_ptr().cast(), self.len()) }
    }

    #[inline(always)]
    pub fn hint(self, index: usize) -> Hint {
        self.hints()[index].get()
    }

    /// How many hints are below `hint`.
    #[inline(always)]
    pub fn count_below(self, hint: Hint) -> usize {
        Bisection::new(self, hint).finish(0)
    }

    /// The entries from `start` on whose hints `accept` accepts, as far as they are adjacent.
    #[inline]
    pub fn run(self, start: usize, accept: impl Fn(Hint) -> bool) -> Range<usize> {
        start..start + self.hints()[start..].iter().take_while(|hint| accept(hint.get())).count()
    }

    /// Whether a key with `hint` that goes in before `index` would join a crowd.
    #[inline]
    pub fn is_crowded(self, index: usize, hint: Hint) -> bool {
        let (before, after) = self.hints().split_at(index);
        let ties = |other: &&Cell<Hint>| other.get() == hint;
        before.iter().rev().take_while(ties).count() + after.iter().take_while(ties).count() >= Self::crowd()
    }

    /// # Safety
    /// `index < len()`.
    #[inline(always)]
    pub unsafe fn entry(self, index: usize) -> (NonNull<K>, NonNull<V>) {
        debug_assert!(index < self.len());
        // SAFETY: the caller's promise. No reference is made.
        unsafe {
            let entry = self.place(index).1.as_ptr();
            (NonNull::new_unchecked(&raw mut (*entry).0), NonNull::new_unchecked(&raw mut (*entry).1))
        }
    }

    /// # Safety
    /// During `'a` the key stays where it is, and is not borrowed mutably.
    #[inline(always)]
    pub unsafe fn key<'a>(self, index: usize) -> &'a K {
        assert!(index < self.len());
        // SAFETY: the caller's promise.
        unsafe { self.entry(index).0.as_ref() }
    }

    #[inline(always)]
    pub fn prefetch_entry(self, index: usize) {
        let entries = self.0.0.as_ptr().wrapping_add(Self::entries_offset(self.capacity()));
        prefetch(entries.cast::<(K, V)>().wrapping_add(index));
    }

    /// Copies `count` hints and entries, and changes no length.
    ///
    /// # Safety
    /// Both ranges lie within the capacities.
    #[inline(always)]
    unsafe fn copy((source, from): (Self, usize), (target, to): (Self, usize), count: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            let (source, target) = (source.place(from), target.place(to));
            ptr::copy(source.0.as_ptr(), target.0.as_ptr(), count);
            ptr::copy(source.1.as_ptr(), target.1.as_ptr(), count);
        }
    }

    #[inline]
    pub fn insert(self, index: usize, hint: Hint, entry: (K, V)) {
        // SAFETY: the place that opens is filled.
        unsafe {
            self.open(index, hint);
            self.place(index).1.write(entry);
        }
    }

    /// # Safety
    /// The caller writes the entry at `index` before anything reads it.
    #[inline]
    pub unsafe fn open(self, index: usize, hint: Hint) {
        let len = self.len();
        assert!(index <= len && len < self.capacity());
        // SAFETY: there is room for one more.
        unsafe {
            Self::copy((self, index), (self, index + 1), len - index);
            self.place(index).0.write(hint);
        }
        self.len.set(len as u16 + 1);
    }

    /// Forgets an entry.
    #[inline]
    pub fn close(self, index: usize) {
        let len = self.len();
        assert!(index < len);
        self.len.set(len as u16 - 1);
        // SAFETY: the entries after `index` exist, and move down within the leaf.
        unsafe { Self::copy((self, index + 1), (self, index), len - 1 - index) }
    }

    /// Moves the entries of `other` from `from` on to the end of this leaf.
    pub fn take_from(self, other: Self, from: usize) {
        assert!(self.node() != other.node() && from <= other.len());
        let count = other.len() - from;
        assert!(self.len() + count <= self.capacity());
        // SAFETY: the ranges were just checked, and `other` gives the entries up.
        unsafe { Self::copy((other, from), (self, self.len()), count) };
        other.len.set(from as u16);
        self.len.set((self.len() + count) as u16);
    }

    /// Drops every entry.
    pub(super) fn clear(self) {
        let len = self.len.replace(0);
        // SAFETY: that many entries are initialised, and the leaf has given them up.
        unsafe { NonNull::slice_from_raw_parts(self.place(0).1, len.into()).drop_in_place() }
    }
}

impl<K, V, M> Deref for Leaf<K, V, M> {
    type Target = Header<K, V, M>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        // SAFETY: the leaf is live, and starts with a header.
        unsafe { self.0.0.cast().as_ref() }
    }
}

/// A binary search of a leaf's hints that can pause between steps. No branch depends on the leaf, so the
/// processor runs on while the leaf is still on its way from memory.
pub struct Bisection<K, V, M> {
    pub leaf: Leaf<K, V, M>,
    pub hint: Hint,
    start: usize,
    /// At least 1, and at most `leaf.len() - start`. The leaf does not change during a search.
    size: usize,
}

impl<K, V, M> Bisection<K, V, M> {
    #[inline(always)]
    pub fn new(leaf: Leaf<K, V, M>, hint: Hint) -> Self {
        assert!(leaf.len() > 0);
        Self { leaf, hint, start: 0, size: leaf.len() }
    }

    #[inline(always)]
    fn middle(&self) -> NonNull<Hint> {
        // SAFETY: see `size`.
        unsafe { self.leaf.place(self.start + self.size / 2).0 }
    }

    #[inline(always)]
    fn is_past_middle(&self) -> bool {
        // SAFETY: the middle is below `leaf.len()`, so its hint is initialised.
        unsafe { self.middle().read() < self.hint }
    }

    /// Starts to load what the next step reads.
    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch(self.middle().as_ptr());
    }

    #[inline(always)]
    pub fn step(&mut self) {
        let half = self.size / 2;
        self.start = select_unpredictable(self.is_past_middle(), self.start + half, self.start);
        self.size -= half;
    }

    /// How many hints are below, when `taken` steps have been taken.
    #[inline(always)]
    pub fn finish(mut self, taken: u32) -> usize {
        (taken..Leaf::<K, V, M>::LIMIT.ilog2()).for_each(|_| self.step());
        self.start + usize::from(self.is_past_middle())
    }
}
