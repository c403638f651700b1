//! A branch: the edge that leads to it, and its children, each with its lowest symbol and its count.
//!
//! Child `i` takes the symbols from `lows[i]` up to `lows[i + 1]`, and child 0 also all below and the key
//! that ends here. A leaf may use several symbols of its range. A branch uses one: the first of its edge.
//!
//! The block holds a [`Front`], the children and the counts; in a wide branch, a table from symbol to slot
//! and the lows; and last the room for the edge, which ends where the room ends, and so can lose or regain
//! leading symbols in place.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::cell::Cell;
use core::mem::offset_of;
use core::{ptr, slice};

use pbds_core::allocator::Allocator;
use pbds_core::internal::arch::count_up_to;
use pbds_core::internal::capacity_overflow;

use super::handle::{Allocated, Branch, Edit, Header, Kind, Live, Node};
use crate::engine::trie::symbols::Symbols;

const SYMBOLS: usize = 256;

/// One child for each symbol, and one for the key that ends at the branch.
const MAX_CHILDREN: usize = SYMBOLS + 1;

/// The most children whose symbols are compared at once.
const LANES: usize = 32;

type Table = [Cell<u16>; SYMBOLS];

#[repr(C)]
struct Front<M> {
    header: Header<M>,
    /// The length of the edge. Only the root's can be 0.
    span: Cell<usize>,
    /// The first eight symbols of the edge.
    head: Cell<u64>,
    /// The lows of a branch that is not wide.
    lows: Cell<[u8; LANES]>,
    room: usize,
}

impl<H: Live> Branch<H> {
    const CHILDREN: usize = size_of::<Front<H::Metadata>>();

    #[inline(always)]
    fn counts_offset(capacity: usize) -> usize {
        Self::CHILDREN + capacity * size_of::<Node<H>>()
    }

    #[inline(always)]
    fn table_offset(capacity: usize) -> usize {
        Self::counts_offset(capacity) + capacity * size_of::<usize>()
    }

    #[inline(always)]
    fn room_offset(capacity: usize) -> usize {
        Self::table_offset(capacity) + if capacity > LANES { size_of::<Table>() + capacity } else { 0 }
    }

    fn layout(capacity: usize, room: usize) -> Layout {
        let size = Self::room_offset(capacity).saturating_add(room);
        Layout::from_size_align(size, align_of::<Front<H::Metadata>>())
            .unwrap_or_else(|_| capacity_overflow())
    }

    #[inline(always)]
    fn front(&self) -> &Front<H::Metadata> {
        // SAFETY: the mode is `Live`, and a branch starts with a front, in which all that changes is a cell.
        unsafe { &*self.at(0) }
    }

    #[inline(always)]
    pub fn span(self) -> usize {
        self.front().span.get()
    }

    #[inline(always)]
    pub fn head(self) -> u64 {
        self.front().head.get()
    }

    #[inline(always)]
    pub fn room(self) -> usize {
        self.front().room
    }

    /// Where an edge of `span` symbols starts.
    #[inline]
    fn edge_start(self, span: usize) -> *mut u8 {
        self.at(Self::room_offset(self.capacity()) + self.room() - span)
    }

    /// The symbols that all keys below share, from the depth of the parent on.
    #[inline]
    pub fn edge(&self) -> &[u8] {
        // SAFETY: the edge lies in the room, which is initialised, and only `lengthen` writes there.
        unsafe { slice::from_raw_parts(self.edge_start(self.span()), self.span()) }
    }

    #[inline(always)]
    fn is_wide(self) -> bool {
        self.capacity() > LANES
    }

    /// The slot of each symbol in a wide branch. A narrow one has an empty table.
    #[inline(always)]
    fn table(&self) -> &[Cell<u16>] {
        let len = if self.is_wide() { SYMBOLS } else { 0 };
        // SAFETY: a wide branch has a table there, which `new` initialised. In any branch the address is
        // aligned, and lies within the block or at its end.
        unsafe { slice::from_raw_parts(self.at(Self::table_offset(self.capacity())), len) }
    }

    /// Where the low, the child and the count of `slot` belong.
    #[inline(always)]
    fn place(self, slot: usize) -> (*mut u8, *mut Node<H>, *mut usize) {
        let lows: *mut u8 = match self.is_wide() {
            true => self.at(Self::table_offset(self.capacity()) + size_of::<Table>()),
            false => self.at(offset_of!(Front<H::Metadata>, lows)),
        };
        let children = self.at::<Node<H>>(Self::CHILDREN);
        let counts = self.at::<usize>(Self::counts_offset(self.capacity()));
        (lows.wrapping_add(slot), children.wrapping_add(slot), counts.wrapping_add(slot))
    }

    #[inline(always)]
    fn lows(&self) -> &[Cell<u8>] {
        // SAFETY: the first `len()` lows are initialised.
        unsafe { slice::from_raw_parts(self.place(0).0.cast(), self.len()) }
    }

    #[inline(always)]
    fn children(&self) -> &[Cell<Node<H>>] {
        // SAFETY: the first `len()` children are initialised, and a handle is one pointer in every mode.
        unsafe { slice::from_raw_parts(self.place(0).1.cast(), self.len()) }
    }

    #[inline(always)]
    fn counts(&self) -> &[Cell<usize>] {
        // SAFETY: the first `len()` counts are initialised.
        unsafe { slice::from_raw_parts(self.place(0).2.cast(), self.len()) }
    }

    /// The number of entries under a child.
    #[inline(always)]
    pub fn count(self, slot: usize) -> usize {
        self.counts()[slot].get()
    }

    #[inline(always)]
    pub fn count_before(self, slot: usize) -> usize {
        self.counts()[..slot].iter().map(Cell::get).sum()
    }

    #[inline(always)]
    pub fn child(self, slot: usize) -> Node<H> {
        self.children()[slot].get()
    }

    pub fn low(self, slot: usize) -> u8 {
        self.lows()[slot].get()
    }

    /// The slot for the keys that go on with `symbol`.
    #[inline(always)]
    pub fn route(self, symbol: u8) -> usize {
        match self.is_wide() {
            true => self.table()[usize::from(symbol)].get().into(),
            false => count_up_to(&self.front().lows.get(), symbol).min(self.len()).wrapping_sub(1),
        }
    }
}

impl<'t, K, V, M> Branch<Edit<'t, K, V, M>> {
    /// A branch with no children and an empty edge, and room for `len` children and `room` symbols.
    pub fn new(len: usize, room: usize, alloc: &impl Allocator) -> Allocated<Self> {
        let is_widest = (129..=MAX_CHILDREN).contains(&len);
        let capacity = if is_widest { MAX_CHILDREN } else { len.max(2).next_power_of_two() };
        let narrow = capacity.try_into().expect("the `KeyAccess` keeps contradicting itself");
        let (layout, table) = (Self::layout(capacity, room), Self::table_offset(capacity));
        // SAFETY: this is the layout of such a branch. Its front, its table and its room are all written
        // before anything reads them.
        unsafe {
            let Kind::Branch(branch) = Node::allocate(false, narrow, layout, alloc)?.kind() else {
                unreachable!("a branch was asked for")
            };
            let front: *mut Front<M> = branch.at(0);
            (&raw mut (*front).span).write(Cell::new(0));
            (&raw mut (*front).head).write(Cell::new(0));
            (&raw mut (*front).lows).write(Cell::new([0; LANES]));
            (&raw mut (*front).room).write(room);
            branch.at::<u8>(table).write_bytes(0, layout.size() - table);
            Ok(branch)
        }
    }

    /// A branch with no children and this edge, and room for `len` children and `extra` symbols before it.
    pub fn with_edge(edge: &[u8], (len, extra): (usize, usize), alloc: &impl Allocator) -> Allocated<Self> {
        let branch = Self::new(len, edge.len().saturating_add(extra), alloc)?;
        // SAFETY: nothing borrows the edge of a new branch.
        unsafe { branch.lengthen(edge.len(), |start| start.copy_from_slice(edge)) };
        Ok(branch)
    }

    /// Frees the branch, and none of its children.
    ///
    /// # Safety
    /// It came from `alloc`, and no handle or link to it is used again.
    pub unsafe fn free(self, alloc: &impl Allocator) {
        // SAFETY: `new` took the layout from the same capacity and room.
        unsafe { self.deallocate(Self::layout(self.capacity(), self.room()), alloc) }
    }

    fn set_span(self, span: usize) {
        assert!(span <= self.room());
        self.front().span.set(span);
        self.front().head.set(Symbols::of(self.edge()).word(8));
    }

    /// Takes the first `count` symbols off the edge.
    pub fn shorten(self, count: usize) {
        self.set_span(self.span() - count);
    }

    /// Puts `count` symbols before the edge, which `fill` writes.
    ///
    /// # Safety
    /// Nothing borrows the edge from before it was shortened.
    pub unsafe fn lengthen(self, count: usize, fill: impl FnOnce(&mut [u8])) {
        assert!(count <= self.room() - self.span());
        let span = self.span() + count;
        // SAFETY: those symbols lie in the room and before the present edge, so they are not borrowed.
        fill(unsafe { slice::from_raw_parts_mut(self.edge_start(span), count) });
        self.set_span(span);
    }

    #[inline(always)]
    pub fn set_count(self, slot: usize, count: usize) {
        self.counts()[slot].set(count);
    }

    /// Brings `route` up to date with the lows.
    pub fn reindex(self) {
        let Some(first) = self.lows().first() else { return };
        first.set(0);
        if self.is_wide() {
            let (table, mut end) = (self.table(), SYMBOLS);
            for (slot, low) in self.lows().iter().enumerate().rev() {
                let start = end.min(low.get().into());
                table[start..end].iter().for_each(|cell| cell.set(slot as u16));
                end = start;
            }
        }
    }

    pub fn set_low(self, slot: usize, low: u8) {
        self.lows()[slot].set(low);
        self.reindex();
    }

    /// Tells the children from `from` on where they are.
    fn adopt(self, from: usize) {
        (from..self.len()).for_each(|slot| self.child(slot).set_parent(self, slot));
    }

    #[inline]
    pub fn set_child(self, slot: usize, child: Node<Edit<'t, K, V, M>>) {
        self.children()[slot].set(child);
        child.set_parent(self, slot);
    }

    /// Copies `count` lows, children and counts, and changes no length.
    ///
    /// # Safety
    /// Both ranges lie within the capacities.
    unsafe fn copy((source, from): (Self, usize), (target, to): (Self, usize), count: usize) {
        let (source, target) = (source.place(from), target.place(to));
        // SAFETY: each of the three arrays has at least the branch's capacity.
        unsafe {
            ptr::copy(source.0, target.0, count);
            ptr::copy(source.1, target.1, count);
            ptr::copy(source.2, target.2, count);
        }
    }

    /// Adds a child. `route` is out of date until `reindex`.
    pub fn insert(self, slot: usize, low: u8, child: Node<Edit<'t, K, V, M>>, count: usize) {
        let (len, place) = (self.len(), self.place(slot));
        assert!(slot <= len && len < self.capacity());
        // SAFETY: there is room for one more, and the place that opens is filled.
        unsafe {
            Self::copy((self, slot), (self, slot + 1), len - slot);
            place.0.write(low);
            place.1.write(child);
            place.2.write(count);
            self.set_len(len + 1);
        }
        self.adopt(slot);
    }

    /// Lets go of a child. Its symbols fall to the child before it, if there is one.
    pub fn remove(self, slot: usize) {
        let len = self.len();
        assert!(slot < len);
        // SAFETY: both ranges lie below `len`, and the children that stay are again the first.
        unsafe {
            Self::copy((self, slot + 1), (self, slot), len - 1 - slot);
            self.set_len(len - 1);
        }
        self.adopt(slot);
        self.reindex();
    }

    /// Lets go of a child on the way to being freed, unless it has already. The slot and its count stay, and
    /// link to this branch itself.
    pub fn abandon(self, slot: usize) -> Option<Node<Edit<'t, K, V, M>>> {
        Some(self.children()[slot].replace(*self)).filter(|child| *child != *self)
    }

    /// Lets go of the last child, on the way to being freed.
    pub fn pop(self) -> Option<Node<Edit<'t, K, V, M>>> {
        loop {
            let slot = self.len().checked_sub(1)?;
            let last = self.abandon(slot);
            // SAFETY: the length shrinks.
            unsafe { self.set_len(slot) };
            if last.is_some() {
                return last;
            }
        }
    }

    /// Moves the children of `other` from `from` on to the end of this branch.
    pub fn take_from(self, other: Self, from: usize) {
        assert!(*self != *other && from <= other.len());
        let (len, count) = (self.len(), other.len() - from);
        assert!(len + count <= self.capacity());
        // SAFETY: the ranges were just checked, and `other` gives the children up.
        unsafe {
            Self::copy((other, from), (self, len), count);
            other.set_len(from);
            self.set_len(len + count);
        }
        self.adopt(len);
        self.reindex();
        other.reindex();
    }
}
