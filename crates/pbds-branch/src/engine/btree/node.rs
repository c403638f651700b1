//! Handles to nodes. Their types say that a node is live, whether it is an inner one, and who may change it,
//! and every index is checked, so the modules that use them are safe code.
//!
//! These hold for every node, also in the middle of a change:
//! - its first `len` keys and values belong to the tree, and `len <= capacity`;
//! - if its height is not 0, each of its first `degree` children is a live node that is one lower and has no
//!   other parent, or has been taken out and is null;
//! - a slot holds metadata if its `held` bit is set, and only a held slot is `fresh`.
//!
//! Nothing here knows the types of the entries, so nothing here reads or drops one.
#![allow(unsafe_code)]

mod children;
mod entries;
mod owned;

use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr::NonNull;

pub use children::Children;
pub use entries::Entries;
pub use owned::{Editor, NodeMut, Owned, Pool, Tree};

use super::counts::{Counts, Packed};
use super::shape::{HEADER, MARKS, Shape};

#[repr(C)]
pub struct Header {
    len: Cell<u8>,
    capacity: u8,
    height: u8,
    /// The number of children. Between changes, that is `len + 1` in an inner node.
    degree: Cell<u8>,
    /// How many bytes on the children begin.
    children: u32,
}

/// A bit for each child's metadata. It is tracked only in nodes of at most 32 children.
#[repr(C, align(8))]
pub struct Marks {
    pub held: Cell<u64>,
    pub fresh: Cell<u64>,
}

const _: () = assert!(size_of::<Header>() == HEADER && size_of::<Marks>() == MARKS);
// A block is aligned for its counts, also where a `u64` needs only four bytes.
const _: () = assert!(align_of::<Marks>() <= align_of::<Packed>());

/// Refuses an index or a count that would break a node. Only a fault in this crate gets here.
#[cold]
#[inline(never)]
fn broken() -> ! {
    panic!("a B-tree node was misused")
}

#[inline(always)]
fn require(fact: bool) {
    if !fact {
        broken()
    }
}

/// A node that stays live for `'a`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Node<'a>(NonNull<Header>, PhantomData<&'a Header>);

impl<'a> Node<'a> {
    /// # Safety
    /// `address` is that of a node which stays live for `'a`, and is not changed while the handle is in use.
    #[inline(always)]
    pub unsafe fn at(address: NonNull<Header>) -> Self {
        Self(address, PhantomData)
    }

    #[inline(always)]
    pub fn address(self) -> NonNull<Header> {
        self.0
    }

    #[inline(always)]
    fn header(self) -> &'a Header {
        // SAFETY: the node is live for `'a`, and its header is only ever changed through its cells.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.header().len.get() as usize
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.header().capacity as usize
    }

    /// The levels below the node. A leaf has none.
    #[inline(always)]
    pub fn height(self) -> usize {
        self.header().height as usize
    }

    #[inline(always)]
    pub fn inner(self) -> Option<Inner<'a>> {
        if self.height() == 0 {
            return None;
        }
        // SAFETY: the block of an inner node has its children at this offset.
        Some(Inner { node: self, children: unsafe { self.0.byte_add(self.children_offset()).cast() } })
    }

    /// The counts and the children of an inner node, without a look at its header, which may be a cache miss.
    ///
    /// # Safety
    /// The node is an inner one, no higher than `Packed::HIGHEST`, and its children begin at `offset`.
    #[inline(always)]
    pub unsafe fn packed(self, offset: usize) -> (&'a Packed, *const Node<'a>) {
        // SAFETY: the block has its children at this offset, and packed counts before its marks.
        unsafe {
            let inner = Inner { node: self, children: self.0.byte_add(offset).cast() };
            (inner.counts_address().as_ref(), inner.children.as_ptr().cast())
        }
    }

    /// Where the children of an inner node begin.
    #[inline(always)]
    pub fn children_offset(self) -> usize {
        self.header().children as usize
    }

    /// The number of entries in the subtree.
    #[inline]
    pub fn size(self) -> usize {
        self.inner().map_or(self.len(), |inner| inner.counts().start(inner.degree()) - 1)
    }
}

type Link = Option<NonNull<Header>>;

/// A node that has children.
#[derive(Clone, Copy)]
pub struct Inner<'a> {
    pub node: Node<'a>,
    children: NonNull<Link>,
}

impl<'a> Inner<'a> {
    #[inline(always)]
    pub fn degree(self) -> usize {
        self.node.header().degree.get() as usize
    }

    /// Child `index`, if there is one and it has not been taken out.
    #[inline(always)]
    pub fn try_child(self, index: usize) -> Option<Node<'a>> {
        if index >= self.degree() {
            return None;
        }
        // SAFETY: the first `degree` links are initialised, and each is null or a child that lives as long.
        unsafe { Some(Node::at(self.children.add(index).read()?)) }
    }

    #[inline(always)]
    pub fn child(self, index: usize) -> Node<'a> {
        let Some(child) = self.try_child(index) else { broken() };
        child
    }

    /// Where the link to child `index` is, for a prefetch.
    #[inline(always)]
    pub fn link_address(self, index: usize) -> *const u8 {
        self.children.as_ptr().wrapping_add(index).cast()
    }

    /// The last part before the marks, which is the counts.
    #[inline(always)]
    fn counts_address<T>(self) -> NonNull<T> {
        // SAFETY: `T` is the type of counts for this height, for which `Shape::children` leaves room.
        unsafe { self.children.byte_sub(MARKS + size_of::<T>()).cast() }
    }

    #[inline(always)]
    pub fn counts(self) -> Counts<'a> {
        // SAFETY: a new node's counts are zeroed, their type follows its height, and no change is under way.
        unsafe {
            if self.node.height() <= Packed::HIGHEST {
                Counts::Low(self.counts_address().as_ref())
            } else {
                Counts::High(self.counts_address().as_ref())
            }
        }
    }

    #[inline(always)]
    pub(super) fn marks(self) -> &'a Marks {
        // SAFETY: the marks lie just before the children, are zeroed in a new node, and are cells.
        unsafe { self.children.byte_sub(MARKS).cast().as_ref() }
    }

    /// Where the metadata of child `index` is, in a tree of this `shape`.
    #[inline(always)]
    pub fn slot(self, shape: &Shape, index: usize) -> *mut u8 {
        let offset = shape.slots(self.node.capacity()) + index * shape.metadata.unwrap_or(0);
        self.children.as_ptr().cast::<u8>().wrapping_add(offset)
    }
}
