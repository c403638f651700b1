//! The node of every linked heap, as the pool holds it and as a shape sees it.
//!
//! A shape is safe code, and no mistake in one can do worse than lose the order or panic. It sees a [`Node`]
//! only for a lifetime in which the pool is on loan, so it cannot keep one; it can reach only headers, which
//! stay written until the pool is freed; and it cannot touch what says whether a node holds an element.
#![allow(unsafe_code)]

use core::cell::Cell;
use core::mem::{ManuallyDrop, offset_of};
use core::ops::Deref;
use core::ptr::NonNull;

use pbds_core::internal::prefetch;

use crate::engine::handles::{NO_TICKET, Ticket};

pub type Link<'p> = Option<Node<'p>>;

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
pub struct Header<'p> {
    /// The way back towards the root: see [`Prev`].
    pub prev: Cell<Link<'p>>,
    ticket: Cell<Ticket>,
    pub rank: Cell<u8>,
    /// In a thin heap, the node is thin. In a redundant counter, it is the second root of a pair.
    pub marked: Cell<bool>,
    /// A scout has been sent along the children.
    pub scouted: Cell<bool>,
    /// The node holds an element.
    live: Cell<bool>,
    pub child: Cell<Link<'p>>,
    /// The next sibling, or the next root.
    pub next: Cell<Link<'p>>,
}

#[repr(C)]
pub struct Slot<T> {
    header: Header<'static>,
    body: Body<T>,
}

/// The list of vacant slots runs where their elements were, out of a shape's reach.
#[repr(C)]
union Body<T> {
    item: ManuallyDrop<T>,
    next_vacant: Option<Spot<T>>,
}

#[cfg(all(test, target_pointer_width = "64"))]
static_assertions::assert_eq_size!(Slot<u64>, [u64; 5]);

/// The address of a slot. It is *good* if the slot has held a node, and its pool has not been freed.
#[repr(transparent)]
pub struct Spot<T>(pub NonNull<Slot<T>>);

impl<T> Clone for Spot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Spot<T> {}

impl<T> Spot<T> {
    /// Where the element is, or would be.
    #[inline(always)]
    pub fn item(self) -> *mut T {
        self.0.as_ptr().wrapping_byte_add(offset_of!(Slot<T>, body)).cast()
    }

    /// # Safety
    /// The spot is good for all of `'p`, and nodes of that lifetime are linked only to nodes of its pool.
    #[inline(always)]
    pub unsafe fn node<'p>(self) -> Node<'p> {
        Node(self.0.cast())
    }

    /// # Safety
    /// `node` is of a pool of `T`.
    #[inline(always)]
    pub unsafe fn of(node: Node<'_>) -> Self {
        Self(node.0.cast())
    }

    /// The address of the element.
    ///
    /// # Safety
    /// The spot is good.
    ///
    /// # Panics
    /// If it holds no element, which only a faulty shape can bring about.
    #[inline(always)]
    pub unsafe fn held(self) -> NonNull<T> {
        // SAFETY: the header of a good spot is written, and its body is within the slot.
        unsafe {
            assert!(self.node().is_live());
            NonNull::new_unchecked(self.item())
        }
    }

    /// # Safety
    /// The spot is good while the result is used.
    #[inline(always)]
    pub unsafe fn ticket<'p>(self) -> &'p Cell<Ticket> {
        // SAFETY: the header of a good spot is written, and is only ever shared.
        unsafe { &(*self.0.as_ptr()).header.ticket }
    }

    /// Writes a live node without links.
    ///
    /// # Safety
    /// The slot is in a chunk, and is vacant or has never been used.
    #[inline]
    pub unsafe fn occupy(self, item: T) {
        let (prev, rank, marked, scouted, child, next) = Default::default();
        let (ticket, live) = (Cell::new(NO_TICKET), Cell::new(true));
        // SAFETY: nothing else uses the slot.
        unsafe {
            self.0.cast().write(Header { prev, ticket, rank, marked, scouted, live, child, next });
            self.item().write(item);
        }
    }

    /// Takes the element out, and puts the slot in front of the vacant one `next`. Its links stay.
    ///
    /// # Safety
    /// The spot is good.
    #[inline]
    pub unsafe fn vacate(self, next: Option<Self>) -> T {
        // SAFETY: `held` checks that there is an element, which is read once, as the node stops being live.
        unsafe {
            let item = self.held().read();
            self.node().live.set(false);
            self.next_vacant().write(next);
            item
        }
    }

    /// Where a vacant slot names the next.
    #[inline(always)]
    pub fn next_vacant(self) -> *mut Option<Self> {
        self.item().cast()
    }
}

/// A node of the pool that is on loan for `'p`. It may or may not hold an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node<'p>(NonNull<Header<'p>>);

impl<'p> Deref for Node<'p> {
    type Target = Header<'p>;

    #[inline(always)]
    fn deref(&self) -> &Header<'p> {
        // SAFETY: every node comes from `Spot::node`, so its header is written and lasts for `'p`. A header
        // is only ever shared; its fields are cells.
        unsafe { self.0.as_ref() }
    }
}

/// Starts to load what a comparison and a link read of a node.
#[inline(always)]
pub fn fetch(link: Link<'_>) {
    let header = link.map_or(core::ptr::null(), |node| node.0.as_ptr().cast_const());
    prefetch(header);
    prefetch(header.wrapping_add(1));
}

impl Node<'_> {
    #[inline(always)]
    pub fn is_live(self) -> bool {
        self.live.get()
    }

    #[cfg(test)]
    pub fn has_handle(self) -> bool {
        self.ticket.get() != NO_TICKET
    }

    /// Makes the node a tree of its own, with no regard for its neighbours.
    #[inline]
    pub fn reset(self) {
        self.prev.set(None);
        self.child.set(None);
        self.next.set(None);
        self.rank.set(0);
        self.marked.set(false);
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
pub fn chain(first: Link<'_>) -> impl Iterator<Item = Node<'_>> {
    core::iter::successors(first, |node| node.next.get())
}
