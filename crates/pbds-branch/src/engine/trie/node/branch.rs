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
use core::ops::Deref;
use core::{ptr, slice};

use pbds_core::allocator::Allocator;

use super::{Allocated, Block, Header, Node, handle};
use crate::engine::trie::route::{LANES, count_up_to};
use crate::engine::trie::symbols::Symbols;

/// One child for each symbol, and one for the key that ends at the branch.
const MAX_CHILDREN: usize = 257;

type Table = [Cell<u16>; 256];

#[repr(C)]
struct Front<K, V, M> {
    header: Header<K, V, M>,
    /// The length of the edge. Only the root's can be 0.
    span: Cell<usize>,
    /// The first eight symbols of the edge.
    head: Cell<u64>,
    /// The lows of a branch that is not wide.
    lows: Cell<[u8; LANES]>,
    room: usize,
}

pub struct Branch<K, V, M>(pub(super) Block<K, V, M>);

handle!(Branch);

impl<K, V, M> Branch<K, V, M> {
    const CHILDREN: usize = size_of::<Front<K, V, M>>();

    /// The size class that holds `len` children.
    pub fn capacity_for(len: usize) -> usize {
        if (129..=MAX_CHILDREN).contains(&len) { MAX_CHILDREN } else { len.max(2).next_power_of_two() }
    }

    #[inline(always)]
    fn counts_offset(capacity: usize) -> usize {
        Self::CHILDREN + capacity * size_of::<Node<K, V, M>>()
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
        Layout::from_size_align(size, align_of::<Front<K, V, M>>()).expect("an edge fits into memory")
    }

    /// A branch with no children and an empty edge, and room for `len` children and `room` symbols.
    pub fn new(len: usize, room: usize, alloc: &impl Allocator) -> Allocated<Self> {
        let capacity = Self::capacity_for(len);
        let header = Header::new(capacity.try_into().expect("the `KeyAccess` keeps contradicting itself"));
        let layout = Self::layout(capacity, room);
        let block = Block::new(layout, alloc)?;
        let (span, head, lows) = Default::default();
        let table = Self::table_offset(capacity);
        // SAFETY: the block is new, and has that layout.
        unsafe {
            block.0.cast().write(Front::<K, V, M> { header, span, head, lows, room });
            block.0.add(table).write_bytes(0, layout.size() - table);
        }
        Ok(Self(block))
    }

    /// Like `new`, with the edge of this branch, and room for `extra` more symbols before it.
    pub fn twin(self, len: usize, extra: usize, alloc: &impl Allocator) -> Allocated<Self> {
        let twin = Self::new(len, self.span() + extra, alloc)?;
        // SAFETY: nothing borrows the edge of a new branch.
        unsafe { twin.prepend(self.edge()) };
        Ok(twin)
    }

    /// Frees the branch, and none of its children.
    ///
    /// # Safety
    /// It came from `alloc`, and is not used again.
    pub unsafe fn free(self, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe { self.0.free(Self::layout(self.capacity(), self.room()), alloc) }
    }

    #[inline(always)]
    pub fn node(self) -> Node<K, V, M> {
        Node(self.0)
    }

    #[inline(always)]
    fn front(&self) -> &Front<K, V, M> {
        // SAFETY: the branch is live, and starts with a front.
        unsafe { self.0.0.cast().as_ref() }
    }

    #[inline(always)]
    fn at<T>(self, offset: usize) -> *mut T {
        self.0.0.as_ptr().wrapping_add(offset).cast()
    }

    #[inline(always)]
    pub fn span(self) -> usize {
        self.front().span.get()
    }

    #[inline(always)]
    pub fn head(self) -> u64 {
        self.front().head.get()
    }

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

    fn set_span(self, span: usize) {
        assert!(span <= self.room());
        self.front().span.set(span);
        self.front().head.set(Symbols::of_edge(self.edge()).word(8));
    }

    /// Takes the first `count` symbols off the edge.
    pub fn shorten(self, count: usize) {
        self.set_span(self.span() - count);
    }

    /// Puts `count` symbols before the edge, which `fill` writes.
    ///
    /// # Safety
    /// Nothing borrows the edge, or has it from before it was shortened.
    pub unsafe fn lengthen(self, count: usize, fill: impl FnOnce(&mut [u8])) {
        assert!(count <= self.room() - self.span());
        let span = self.span() + count;
        // SAFETY: those symbols lie in the room, and the caller vouches that they are not borrowed.
        fill(unsafe { slice::from_raw_parts_mut(self.edge_start(span), count) });
        self.set_span(span);
    }

    /// # Safety
    /// As for `lengthen`.
    pub unsafe fn prepend(self, symbols: &[u8]) {
        // SAFETY: the caller's promise.
        unsafe { self.lengthen(symbols.len(), |start| start.copy_from_slice(symbols)) }
    }

    #[inline(always)]
    fn is_wide(self) -> bool {
        self.capacity() > LANES
    }

    #[inline(always)]
    fn table(&self) -> Option<&Table> {
        // SAFETY: a wide branch has a table there, which `new` initialised.
        self.is_wide().then(|| unsafe { &*self.at(Self::table_offset(self.capacity())) })
    }

    /// Where the low, the child and the count of `slot` belong.
    #[inline(always)]
    fn place(self, slot: usize) -> (*mut u8, *mut Node<K, V, M>, *mut usize) {
        let lows: *mut u8 = match self.is_wide() {
            true => self.at(Self::table_offset(self.capacity()) + size_of::<Table>()),
            false => self.at(core::mem::offset_of!(Front<K, V, M>, lows)),
        };
        let children = self.at::<Node<K, V, M>>(Self::CHILDREN);
        let counts = self.at::<usize>(Self::counts_offset(self.capacity()));
        (lows.wrapping_add(slot), children.wrapping_add(slot), counts.wrapping_add(slot))
    }

    #[inline(always)]
    fn lows(&self) -> &[Cell<u8>] {
        // SAFETY: the first `len()` are initialised.
        unsafe { slice::from_raw_parts(self.place(0).0.cast(), self.len()) }
    }

    #[inline(always)]
    fn children(&self) -> &[Cell<Node<K, V, M>>] {
        // SAFETY: the first `len()` are initialised.
        unsafe { slice::from_raw_parts(self.place(0).1.cast(), self.len()) }
    }

    /// The number of entries under each child.
    #[inline(always)]
    pub fn counts(&self) -> &[Cell<usize>] {
        // SAFETY: the first `len()` are initialised.
        unsafe { slice::from_raw_parts(self.place(0).2.cast(), self.len()) }
    }

    #[inline(always)]
    pub fn count(self, slot: usize) -> usize {
        self.counts()[slot].get()
    }

    #[inline(always)]
    pub fn count_before(self, slot: usize) -> usize {
        self.counts()[..slot].iter().map(Cell::get).sum()
    }

    #[inline(always)]
    pub fn child(self, slot: usize) -> Node<K, V, M> {
        self.children()[slot].get()
    }

    pub fn low(self, slot: usize) -> u8 {
        self.lows()[slot].get()
    }

    /// The slot for the keys that go on with `symbol`.
    #[inline(always)]
    pub fn route(self, symbol: u8) -> usize {
        match self.table() {
            Some(table) => table[usize::from(symbol)].get().into(),
            None => count_up_to(&self.front().lows.get(), symbol).min(self.len()).wrapping_sub(1),
        }
    }

    /// Brings `route` up to date with the lows.
    pub fn reindex(self) {
        let Some(first) = self.lows().first() else { return };
        first.set(0);
        if let Some(table) = self.table() {
            let mut end = table.len();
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
        (from..self.len()).for_each(|slot| self.set_child(slot, self.child(slot)));
    }

    #[inline]
    pub fn set_child(self, slot: usize, child: Node<K, V, M>) {
        self.children()[slot].set(child);
        child.parent.set(Some(self));
        child.slot.set(slot as u16);
    }

    /// Copies `count` lows, children and counts, and changes no length.
    ///
    /// # Safety
    /// Both ranges lie within the capacities.
    unsafe fn copy((source, from): (Self, usize), (target, to): (Self, usize), count: usize) {
        let (source, target) = (source.place(from), target.place(to));
        // SAFETY: the caller's promise.
        unsafe {
            ptr::copy(source.0, target.0, count);
            ptr::copy(source.1, target.1, count);
            ptr::copy(source.2, target.2, count);
        }
    }

    /// Adds a child. `route` is out of date until `reindex`.
    pub fn insert(self, slot: usize, low: u8, child: Node<K, V, M>, count: usize) {
        let (len, place) = (self.len(), self.place(slot));
        assert!(slot <= len && len < self.capacity());
        // SAFETY: there is room for one more, and the place that opens is filled.
        unsafe {
            Self::copy((self, slot), (self, slot + 1), len - slot);
            place.0.write(low);
            place.1.write(child);
            place.2.write(count);
        }
        self.len.set(len as u16 + 1);
        self.adopt(slot);
    }

    /// Lets go of a child. Its symbols fall to the child before it, if there is one.
    pub fn remove(self, slot: usize) {
        let len = self.len();
        assert!(slot < len);
        // SAFETY: both ranges lie below `len`.
        unsafe { Self::copy((self, slot + 1), (self, slot), len - 1 - slot) };
        self.len.set(len as u16 - 1);
        self.adopt(slot);
        self.reindex();
    }

    /// Lets go of the last child, on the way to being freed.
    pub fn pop(self) -> Option<Node<K, V, M>> {
        let last = self.children().last()?.get();
        self.len.set(self.len.get() - 1);
        Some(last)
    }

    /// Moves the children of `other` from `from` on to the end of this branch.
    pub fn take_from(self, other: Self, from: usize) {
        assert!(self.node() != other.node() && from <= other.len());
        let (len, count) = (self.len(), other.len() - from);
        assert!(len + count <= self.capacity());
        // SAFETY: the ranges were just checked.
        unsafe { Self::copy((other, from), (self, len), count) };
        other.len.set(from as u16);
        self.len.set((len + count) as u16);
        self.adopt(len);
        self.reindex();
        other.reindex();
    }
}

impl<K, V, M> Deref for Branch<K, V, M> {
    type Target = Header<K, V, M>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.front().header
    }
}
