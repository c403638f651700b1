//! The node of every linked heap.
//!
//! This module holds the `unsafe` that lets the shapes be written as safe code. A `Node` comes only from a
//! pool, and is good for as long as the pool keeps its chunk; the forest runs a shape only while every node
//! that the shape can reach is good.
#![allow(unsafe_code)]

use core::cell::Cell;
use core::ops::Deref;
use core::ptr::NonNull;

use crate::engine::handles::{NO_TICKET, Ticket};

pub type Link = Option<Node>;

/// What `prev` holds in a node that is not a root.
#[derive(Clone, Copy, PartialEq)]
pub enum Prev {
    /// The sibling before it, or the parent of a first child. Keeping this makes a link write to a third node,
    /// so a heap without handles lets it go stale. It is good all the way from a node with a handle to the
    /// root, since every link on that way was made while the handle was live.
    Sibling,
    Parent,
}

impl Prev {
    /// Whether a link has to tell the former first child of its new sibling.
    #[inline(always)]
    pub fn is_kept(self, have_handles: bool) -> bool {
        self == Self::Sibling && have_handles
    }
}

/// The links come last, next to the element, so that what a comparison and a link read shares a cache line.
#[repr(C)]
pub struct Header {
    /// The way back towards the root: see [`Prev`].
    pub prev: Cell<Link>,
    pub ticket: Cell<Ticket>,
    pub rank: Cell<u8>,
    /// In a thin heap: the node has one child fewer than its rank.
    pub thin: Cell<bool>,
    /// The node holds an element.
    pub live: Cell<bool>,
    /// A scout has been sent along the children.
    pub scouted: Cell<bool>,
    pub child: Cell<Link>,
    /// The next sibling, the next root, or the next free node.
    pub next: Cell<Link>,
}

#[repr(C)]
pub struct Slot<T> {
    header: Header,
    item: T,
}

#[cfg(target_pointer_width = "64")]
static_assertions::assert_eq_size!(Slot<u64>, [u64; 5]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node(NonNull<Header>);

impl Deref for Node {
    type Target = Header;

    #[inline(always)]
    fn deref(&self) -> &Header {
        // SAFETY: see the module. A header is only ever shared; its fields are cells.
        unsafe { self.0.as_ref() }
    }
}

/// Starts to load what a comparison and a link read of a node.
#[inline(always)]
pub fn fetch(link: Link) {
    let header = link.map_or(core::ptr::null(), |node| node.0.as_ptr().cast_const());
    pbds_core::internal::prefetch(header);
    pbds_core::internal::prefetch(header.wrapping_add(1));
}

impl Node {
    /// Writes a live node without links.
    ///
    /// # Safety
    /// `slot` is an unused slot of a pool.
    #[inline]
    pub unsafe fn create<T>(slot: NonNull<Slot<T>>, item: T) -> Self {
        let header = Header {
            prev: Cell::new(None),
            ticket: Cell::new(NO_TICKET),
            rank: Cell::new(0),
            thin: Cell::new(false),
            live: Cell::new(true),
            scouted: Cell::new(false),
            child: Cell::new(None),
            next: Cell::new(None),
        };
        let node = Self(slot.cast());
        // SAFETY: the caller's promise.
        unsafe {
            node.0.write(header);
            node.item::<T>().write(item);
        }
        node
    }

    /// # Safety
    /// `slot` is a slot of a pool that has held a node.
    #[inline]
    pub unsafe fn at<T>(slot: NonNull<Slot<T>>) -> Self {
        Self(slot.cast())
    }

    #[inline]
    pub fn slot<T>(self) -> NonNull<Slot<T>> {
        self.0.cast()
    }

    /// # Safety
    /// `T` is the element type of the node's pool.
    #[inline(always)]
    pub unsafe fn item<T>(self) -> NonNull<T> {
        // SAFETY: the pointer covers the whole slot.
        unsafe { self.0.byte_add(core::mem::offset_of!(Slot<T>, item)).cast() }
    }

    /// Makes the node a tree of its own, with no regard for its neighbours.
    #[inline]
    pub fn reset(self) {
        self.prev.set(None);
        self.child.set(None);
        self.next.set(None);
        self.rank.set(0);
        self.thin.set(false);
        self.scouted.set(false);
    }

    /// Makes `child`, which is in no list, the first child. If `tell_sibling`, the former first points back to it.
    #[inline(always)]
    pub fn adopt(self, child: Self, tell_sibling: bool) {
        let sibling = self.child.replace(Some(child));
        child.next.set(sibling);
        if tell_sibling {
            // Without a sibling this writes to `child`, and the last line overwrites it: no branch is needed.
            sibling.unwrap_or(child).prev.set(Some(child));
        }
        child.prev.set(Some(self));
    }

    /// Takes the node out of its list of siblings, where `prev` comes before it, and returns whether it was
    /// the first child. Its own `prev` and `next` go stale.
    #[inline]
    pub fn cut_from(self, prev: Self) -> bool {
        let (next, first) = (self.next.get(), prev.child.get() == Some(self));
        core::hint::select_unpredictable(first, &prev.child, &prev.next).set(next);
        if let Some(next) = next {
            next.prev.set(Some(prev));
        }
        first
    }
}

/// A list of siblings or roots. Each node's successor is read before the node is given out, so the caller
/// may relink it.
#[inline]
pub fn chain(first: Link) -> impl Iterator<Item = Node> {
    core::iter::successors(first, |node| node.next.get())
}
