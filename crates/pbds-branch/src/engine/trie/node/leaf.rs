//! A leaf: a header, and then a tag, a hint and the entry for each key, in three arrays in key order.
//!
//! The hints start at the depth of the leaf's parent, and so with the symbol that the parent branches on.
//! A vector load of the tags may run past the last one, and into the hints, so all that it reads is initialised.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::hint::select_unpredictable;
use core::ops::Range;
use core::ptr::{self, NonNull};

use pbds_core::allocator::Allocator;
use pbds_core::internal::arch::{equal_lanes, prefetch};
use pbds_core::internal::capacity_overflow;

use super::handle::{Allocated, Edit, Header, Leaf, Live, Node, Read};
use crate::engine::trie::symbols::{Hint, Label};

/// The tags that one vector compare takes.
const LANES: usize = 16;

impl<H: Live> Leaf<H> {
    const TAGS: usize = size_of::<Header<H::Metadata>>();
    const HINT: usize = Self::WIDTH + 1;
    /// The cache lines that a search of the hints may read.
    pub const LINES: usize = (Self::TAGS + Self::LIMIT * (1 + Self::HINT)).div_ceil(64);
    /// The cache lines to load before a change, which shifts entries too: all of a leaf of the usual fill.
    pub const LINES_TO_CHANGE: usize = match Self::LIMIT * 3 / 4 * (1 + Self::HINT + Self::ENTRY) / 64 {
        lines @ ..24 => lines + 1,
        _ => 24,
    };

    #[inline(always)]
    fn entries_offset(capacity: usize) -> usize {
        let align = align_of::<(H::Key, H::Value)>();
        (Self::TAGS + capacity * (1 + Self::HINT) + (align - 1)) & !(align - 1)
    }

    #[inline]
    fn layout(capacity: usize) -> Layout {
        let size = Self::ENTRY.saturating_mul(capacity).saturating_add(Self::entries_offset(capacity));
        let align = align_of::<Header<H::Metadata>>().max(align_of::<(H::Key, H::Value)>());
        Layout::from_size_align(size, align).unwrap_or_else(|_| capacity_overflow())
    }

    #[inline(always)]
    fn tag_at(self, index: usize) -> *mut u8 {
        self.at(Self::TAGS + index)
    }

    #[inline(always)]
    fn hint_at(self, index: usize) -> *mut u8 {
        self.at(Self::TAGS + self.capacity() + index * Self::HINT)
    }

    #[inline(always)]
    fn entry_at(self, index: usize) -> *mut (H::Key, H::Value) {
        self.at::<(H::Key, H::Value)>(Self::entries_offset(self.capacity())).wrapping_add(index)
    }

    /// # Safety
    /// `index < len()`.
    #[inline(always)]
    unsafe fn hint_unchecked(self, index: usize) -> Hint {
        let at = self.hint_at(index);
        // SAFETY: the first `len()` hints are initialised, and each has `HINT` bytes.
        unsafe {
            match Self::KEY_IS_NEAR {
                true => Hint::from_narrow(at.cast::<u32>().read_unaligned()),
                false => at.cast::<Hint>().read_unaligned(),
            }
        }
    }

    #[inline(always)]
    pub fn hint(self, index: usize) -> Hint {
        assert!(index < self.len());
        // SAFETY: the index was just checked.
        unsafe { self.hint_unchecked(index) }
    }

    /// Whether there is an entry `index`, and it has `hint`.
    #[inline(always)]
    pub fn has_hint(self, index: usize, hint: Hint) -> bool {
        index < self.len() && self.hint(index) == hint
    }

    #[cfg(test)]
    pub fn label(self, index: usize) -> Label {
        // SAFETY: `hint` has checked the index before the tag is read.
        Label { hint: self.hint(index), tag: unsafe { self.tag_at(index).read() } }
    }

    /// Whether the tags and hints have as many bytes as a full leaf has tags. They always fill one group, and
    /// where they fall short of this, one group holds all the tags.
    #[inline(always)]
    fn has_every_group(self) -> bool {
        self.capacity() * (1 + Self::HINT) >= Self::LIMIT
    }

    /// A bit for each entry that has `tag`.
    #[inline(always)]
    pub fn tagged(self, tag: u8) -> u64 {
        let group = |at: usize| {
            // SAFETY: `new` initialised the first group, and all of them if the leaf `has_every_group`.
            let tags = unsafe { self.tag_at(at).cast::<[u8; LANES]>().read() };
            u64::from(equal_lanes(tags, u32::from_ne_bytes([tag; 4]))) << at
        };
        // Nearly all leaves have room for every group, so this is predicted where a loop would not be.
        let mut found = group(0);
        if self.has_every_group() {
            found = (1..Self::LIMIT / LANES).fold(found, |found, nth| found | group(nth * LANES));
        }
        found & !u64::MAX.unbounded_shl(self.len() as u32)
    }

    /// The entries from `start` on whose hints `accept` accepts, as far as they are adjacent.
    #[inline(always)]
    pub fn run(self, start: usize, accept: impl Fn(Hint) -> bool) -> Range<usize> {
        start..(start..self.len()).find(|&index| !accept(self.hint(index))).unwrap_or(self.len())
    }

    /// The key and the value of `index`. No reference is made, and both pointers allow writes.
    #[inline(always)]
    pub fn pointers(self, index: usize) -> (NonNull<H::Key>, NonNull<H::Value>) {
        assert!(index < self.len());
        // SAFETY: the index was just checked.
        unsafe { self.pointers_unchecked(index) }
    }

    /// # Safety
    /// `index < len()`.
    #[inline(always)]
    pub unsafe fn pointers_unchecked(self, index: usize) -> (NonNull<H::Key>, NonNull<H::Value>) {
        let entry = self.entry_at(index);
        // SAFETY: an entry below the length lies within the block.
        unsafe { (NonNull::new_unchecked(&raw mut (*entry).0), NonNull::new_unchecked(&raw mut (*entry).1)) }
    }

    /// Starts to load the hint and the entry of `index`, if there is one.
    #[inline(always)]
    pub fn prefetch_entry(self, index: usize) {
        prefetch(self.entry_at(index));
        if !Self::KEY_IS_NEAR {
            prefetch(self.hint_at(index));
        }
    }
}

impl<'t, K, V, M> Leaf<Read<'t, K, V, M>> {
    #[inline(always)]
    pub fn key(self, index: usize) -> &'t K {
        // SAFETY: the mode says that the entries stay where they are, unchanged, during `'t`.
        unsafe { self.pointers(index).0.as_ref() }
    }

    #[inline(always)]
    pub fn value(self, index: usize) -> &'t V {
        // SAFETY: the mode says that the entries stay where they are, unchanged, during `'t`.
        unsafe { self.pointers(index).1.as_ref() }
    }

    #[inline(always)]
    pub fn entries(self) -> &'t [(K, V)] {
        // SAFETY: that many are initialised, and the mode says that they stay where they are, unchanged, during `'t`.
        unsafe { core::slice::from_raw_parts(self.entry_at(0), self.len()) }
    }

    /// How many hints are below `hint`.
    #[inline(always)]
    pub fn count_below(self, hint: Hint) -> usize {
        let search = Bisection::new(self, hint);
        if self.capacity() <= 8 { search.finish(Self::LIMIT.ilog2() - 3) } else { search.finish(0) }
    }
}

impl<K, V, M> Leaf<Edit<'_, K, V, M>> {
    /// An empty leaf with room for `len` entries.
    pub fn new(len: usize, alloc: &impl Allocator) -> Allocated<Self> {
        assert!(len <= Self::LIMIT);
        let capacity = Self::capacity_for(len);
        // SAFETY: this is the layout of such a leaf, whose tags and hints take at least the bytes that are zeroed.
        unsafe {
            let node = Node::allocate(true, capacity as u16, Self::layout(capacity), alloc)?;
            let leaf = node.as_leaf().unwrap_unchecked();
            leaf.tag_at(0).write_bytes(0, LANES);
            if leaf.has_every_group() {
                leaf.tag_at(0).write_bytes(0, Self::LIMIT);
            }
            Ok(leaf)
        }
    }

    /// Frees the leaf without dropping an entry.
    ///
    /// # Safety
    /// It came from `alloc`, and no handle or link to it is used again.
    pub unsafe fn free(self, alloc: &impl Allocator) {
        // SAFETY: `new` took the layout from the same capacity.
        unsafe { self.deallocate(Self::layout(self.capacity()), alloc) }
    }

    /// Stores as much of `hint` as this leaf keeps.
    #[inline(always)]
    pub fn set_hint(self, index: usize, hint: Hint) {
        assert!(index < self.len());
        let at = self.hint_at(index);
        // SAFETY: the index was just checked, and no hint is ever borrowed.
        unsafe {
            match Self::KEY_IS_NEAR {
                true => at.cast::<u32>().write_unaligned(hint.to_narrow()),
                false => at.cast::<Hint>().write_unaligned(hint),
            }
        }
    }

    /// Copies `count` tags, hints and entries, and changes no length. `UP` says that the target overlaps the
    /// source's end.
    ///
    /// # Safety
    /// Both ranges lie within the capacities.
    #[inline(always)]
    unsafe fn copy<const UP: bool>((source, from): (Self, usize), (target, to): (Self, usize), count: usize) {
        let places = |leaf: Self, at| (leaf.tag_at(at), leaf.hint_at(at), leaf.entry_at(at));
        let (source, target) = (places(source, from), places(target, to));
        // SAFETY: each of the three arrays has the leaf's capacity, and `at + count` stays within the ranges.
        let copy = |at: usize, count: usize| unsafe {
            ptr::copy(source.2.add(at), target.2.add(at), count);
            ptr::copy(source.1.add(at * Self::HINT), target.1.add(at * Self::HINT), count * Self::HINT);
            ptr::copy(source.0.add(at), target.0.add(at), count);
        };
        // For a few small entries, one loop beats three calls of `memmove`, each of which guesses the length.
        match Self::LIMIT <= 32 && Self::ENTRY <= 48 {
            true if UP => (0..count).rev().for_each(|at| copy(at, 1)),
            true => (0..count).for_each(|at| copy(at, 1)),
            false if count > 0 => copy(0, count),
            false => {}
        }
    }

    /// Whether it is faster to copy all of `len` entries, each to its new place or its old, than to shift some with
    /// branches that depend on the place.
    #[inline(always)]
    fn is_few(len: usize) -> bool {
        Self::ENTRY <= 16 && len <= 16
    }

    /// Makes a place for an entry with `label`.
    ///
    /// # Safety
    /// The caller writes the entry before anything can unwind.
    #[inline(always)]
    pub unsafe fn open(self, index: usize, label: Label) {
        let len = self.len();
        assert!(index <= len && len < self.capacity());
        // SAFETY: there is room for one more, and the caller fills the place that opens.
        unsafe {
            if Self::is_few(len) {
                (1..len + 1)
                    .rev()
                    .for_each(|to| Self::copy::<true>((self, to - usize::from(to > index)), (self, to), 1));
            } else {
                Self::copy::<true>((self, index), (self, index + 1), len - index);
            }
            self.tag_at(index).write(label.tag);
            self.set_len(len + 1);
        }
        self.set_hint(index, label.hint);
    }

    /// Fills this leaf, which is empty, with the labels of `model`, and for each the entry that `make` gives for its index.
    #[inline(always)]
    pub fn fill_like(self, model: Leaf<Read<'_, K, V, M>>, mut make: impl FnMut(usize) -> (K, V)) {
        /// Counts in the entries that are written, also if `make` unwinds.
        struct Written<'t, K, V, M>(Leaf<Edit<'t, K, V, M>>, usize);

        impl<K, V, M> Drop for Written<'_, K, V, M> {
            #[inline(always)]
            fn drop(&mut self) {
                // SAFETY: that many entries and labels have been written.
                unsafe { self.0.set_len(self.1) }
            }
        }

        let (len, entries) = (model.len(), self.entry_at(0));
        assert!(self.len() == 0 && len <= self.capacity());
        let mut written = Written(self, 0);
        // SAFETY: each of the three arrays has room for `len`, and the model, which is only read, is another leaf.
        unsafe {
            ptr::copy_nonoverlapping(model.tag_at(0), self.tag_at(0), len);
            ptr::copy_nonoverlapping(model.hint_at(0), self.hint_at(0), len * Self::HINT);
            for index in 0..len {
                entries.add(index).write(make(index));
                written.1 = index + 1;
            }
        }
    }

    /// Closes the place of one entry, and drops nothing.
    #[inline(always)]
    pub fn forget_one(self, index: usize) {
        let len = self.len();
        if !Self::is_few(len) {
            return self.forget(index..index + 1);
        }
        assert!(index < len);
        // SAFETY: all these indices are below `len`, and the entries that stay are again the first.
        unsafe {
            (0..len - 1)
                .for_each(|to| Self::copy::<false>((self, to + usize::from(to >= index)), (self, to), 1));
            self.set_len(len - 1);
        }
    }

    /// Closes the places in `range`, and drops nothing.
    #[inline(always)]
    pub fn forget(self, range: Range<usize>) {
        let len = self.len();
        assert!(range.start <= range.end && range.end <= len);
        // SAFETY: both ranges lie below `len`, and the entries that stay are again the first.
        unsafe {
            Self::copy::<false>((self, range.end), (self, range.start), len - range.end);
            self.set_len(len - range.len());
        }
    }

    /// Drops, where they lie, the entries whose bits are set in `doomed`, and closes their places. If a `Drop`
    /// panics, the entries after that one stay.
    pub fn erase(self, mut doomed: u64) {
        /// Closes the places of the entries that have been dropped.
        struct Hole<'t, K, V, M>(Leaf<Edit<'t, K, V, M>>, Range<usize>);

        impl<K, V, M> Drop for Hole<'_, K, V, M> {
            fn drop(&mut self) {
                self.0.forget(self.1.clone());
            }
        }

        let mut hole = Hole(self, 0..0);
        while doomed != 0 {
            let (index, Range { start, end }) = (doomed.trailing_zeros() as usize, hole.1.clone());
            assert!(index < self.len());
            doomed &= doomed - 1;
            hole.1 = start + (index - end)..index + 1;
            // SAFETY: the bits ascend, so the entries from `end` to `index` are live and below the length. They
            // move to the start of the hole, which then takes in entry `index`, so that is dropped once.
            unsafe {
                if start < end {
                    Self::copy::<false>((self, end), (self, start), index - end);
                }
                self.entry_at(index).drop_in_place();
            }
        }
    }

    /// Moves the entries of `other` from `from` on to the end of this leaf.
    pub fn take_from(self, other: Self, from: usize) {
        assert!(*self != *other && from <= other.len());
        let count = other.len() - from;
        assert!(self.len() + count <= self.capacity());
        // SAFETY: the ranges were just checked, and `other` gives the entries up.
        unsafe {
            Self::copy::<false>((other, from), (self, self.len()), count);
            other.set_len(from);
            self.set_len(self.len() + count);
        }
    }

    /// Drops every entry.
    pub fn clear(self) {
        let entries = ptr::slice_from_raw_parts_mut(self.entry_at(0), self.len());
        // SAFETY: that many entries are initialised, and the leaf gives them up first.
        unsafe {
            self.set_len(0);
            entries.drop_in_place();
        }
    }
}

/// A binary search of a leaf's hints that can pause between steps. No branch depends on the leaf, so the
/// processor runs on while the leaf is still on its way from memory.
pub struct Bisection<'t, K, V, M> {
    leaf: Leaf<Read<'t, K, V, M>>,
    hint: Hint,
    start: usize,
    /// At least 1, and at most `leaf.len() - start`.
    size: usize,
}

impl<'t, K, V, M> Bisection<'t, K, V, M> {
    #[inline(always)]
    pub fn new(leaf: Leaf<Read<'t, K, V, M>>, hint: Hint) -> Self {
        assert!(leaf.len() > 0);
        Self { leaf, hint, start: 0, size: leaf.len() }
    }

    #[inline(always)]
    fn is_past_middle(&self) -> bool {
        let middle = self.start + self.size / 2;
        // SAFETY: `start + size` is at most the length of the leaf, which does not change during `'t`.
        unsafe {
            match Leaf::<Read<K, V, M>>::KEY_IS_NEAR {
                // Narrow hints compare as wide ones do, and widening would lengthen every step.
                true => self.leaf.hint_at(middle).cast::<u32>().read_unaligned() < self.hint.to_narrow(),
                false => self.leaf.hint_unchecked(middle) < self.hint,
            }
        }
    }

    /// Starts to load what the next step reads.
    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch(self.leaf.hint_at(self.start + self.size / 2));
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
        (taken..Leaf::<Read<K, V, M>>::LIMIT.ilog2()).for_each(|_| self.step());
        self.start + usize::from(self.is_past_middle())
    }
}
