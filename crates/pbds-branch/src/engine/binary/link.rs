//! The header of a binary node, which is all that rebalancing needs to see.
//!
//! It does not depend on the types of key, value and metadata, so the algorithms above it are compiled once.
#![allow(unsafe_code)]

use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::ptr::NonNull;

/// Which child of a node. A `bool`, so that the result of a comparison picks one without a branch.
pub type Side = bool;
pub const LEFT: Side = false;
pub const RIGHT: Side = true;

/// What a node knows besides its links, in one word. From the top: the length of its left subtree (46
/// bits), two flags for its metadata, and 16 bits of marks that belong to the balancing scheme.
///
/// Counting the left subtree alone lets rank, select and rotations stay on their path.
#[derive(Clone, Copy, Debug)]
pub struct State(u64);

impl State {
    const FRESH: u64 = 1 << 16;
    const HAS_METADATA: u64 = 1 << 17;
    const LEN_SHIFT: u32 = 18;

    /// The most nodes in one tree. They would fill two pebibytes; where `usize` is narrower, it is the limit.
    pub const MAX_LEN: usize = (u64::MAX >> Self::LEN_SHIFT) as usize;

    #[inline]
    pub fn left_len(self) -> usize {
        (self.0 >> Self::LEN_SHIFT) as usize
    }

    #[inline]
    pub fn marks(self) -> u16 {
        self.0 as u16
    }

    #[inline]
    pub fn with_marks(self, marks: u16) -> Self {
        Self(self.0 & !u64::from(u16::MAX) | u64::from(marks))
    }

    /// The state of a node that has a new place in the tree.
    #[inline]
    pub fn placed(self, left_len: usize, marks: u16) -> Self {
        Self((left_len as u64) << Self::LEN_SHIFT | self.0 & Self::HAS_METADATA | u64::from(marks))
    }

    /// The state of a node whose subtree on `side` has gained `change` entries.
    #[inline]
    pub fn resized(self, side: Side, change: isize) -> Self {
        let change = select_unpredictable(side, 0, (change as i64) << Self::LEN_SHIFT);
        Self(self.0.wrapping_add_signed(change)).stale()
    }

    #[inline]
    pub fn stale(self) -> Self {
        Self(self.0 & !Self::FRESH)
    }

    /// The state of a node whose metadata has just been stored.
    #[inline]
    pub fn repaired(self) -> Self {
        Self(self.0 | Self::FRESH | Self::HAS_METADATA)
    }

    #[inline]
    pub fn is_fresh(self) -> bool {
        self.0 & Self::FRESH != 0
    }

    /// Whether the node holds metadata, fresh or stale.
    #[inline]
    pub fn has_metadata(self) -> bool {
        self.0 & Self::HAS_METADATA != 0
    }
}

/// The start of every node. The children come last, next to the key, because a search reads those three.
#[derive(Debug)]
#[repr(C)]
pub struct Header {
    parent: Option<KeptLink>,
    state: State,
    children: [Option<KeptLink>; 2],
}

/// The access of a link that is only stored. It allows nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kept {}

/// The access of a link into a tree that is borrowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {}

/// The access of a link into a tree that is borrowed mutably.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Write {}

/// An access that allows reading.
///
/// # Safety
/// Every link with this access comes from [`KeptLink::revive`], or from following one that does.
pub unsafe trait Live: Copy + Eq + core::fmt::Debug {}

// SAFETY: this module makes no link of this access in any other way, and its field is private.
unsafe impl Live for Read {}
// SAFETY: this module makes no link of this access in any other way, and its field is private.
unsafe impl Live for Write {}

/// A node. Unless it is only [`Kept`], it and every node that it leads to are allocated for `'t`, and no
/// other thread writes to their headers; with [`Write`], none reads them either.
///
/// It is invariant, so nodes of different lifetimes cannot be linked. Its methods never form a reference, so
/// they leave borrows of the node's entry alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Link<'t, A = Write>(NonNull<Header>, PhantomData<(*mut &'t (), A)>);

pub type KeptLink = Link<'static, Kept>;

impl KeptLink {
    /// Makes `block` a stale node with no neighbours.
    ///
    /// # Safety
    /// `block` has room for a header.
    #[inline]
    pub unsafe fn new(block: NonNull<Header>) -> Self {
        // SAFETY: the block has room for it.
        unsafe { block.write(Header { parent: None, state: State(0), children: [None; 2] }) };
        Self(block, PhantomData)
    }

    /// # Safety
    /// For as long as the new link, or one that it leads to, is used, its node is allocated, and its tree is
    /// borrowed as `A` says.
    #[inline]
    pub unsafe fn revive<'t, A: Live>(self) -> Link<'t, A> {
        Link(self.0, PhantomData)
    }
}

impl<A> Link<'_, A> {
    #[inline]
    pub fn block(self) -> NonNull<Header> {
        self.0
    }

    #[inline]
    pub fn kept(self) -> KeptLink {
        Link(self.0, PhantomData)
    }
}

impl<A: Live> Link<'_, A> {
    #[inline]
    pub fn parent(self) -> Option<Self> {
        // SAFETY: a live link's node is allocated, and so is each that it leads to.
        unsafe { (*self.0.as_ptr()).parent.map(|parent| parent.revive()) }
    }

    #[inline]
    pub fn child(self, side: Side) -> Option<Self> {
        // SAFETY: a live link's node is allocated, and so is each that it leads to.
        unsafe { (*self.0.as_ptr()).children[usize::from(side)].map(|child| child.revive()) }
    }

    #[inline]
    pub fn state(self) -> State {
        // SAFETY: a live link's node is allocated.
        unsafe { (*self.0.as_ptr()).state }
    }

    #[inline]
    pub fn side_of(self, child: Self) -> Side {
        self.child(RIGHT) == Some(child)
    }
}

impl Link<'_> {
    #[inline]
    pub fn set_parent(self, parent: Option<Self>) {
        // SAFETY: the node is allocated, and its tree is borrowed mutably.
        unsafe { (*self.0.as_ptr()).parent = parent.map(Link::kept) }
    }

    #[inline]
    pub fn set_state(self, state: State) {
        // SAFETY: the node is allocated, and its tree is borrowed mutably.
        unsafe { (*self.0.as_ptr()).state = state }
    }

    /// Points down at `child`, which does not learn of it.
    #[inline]
    pub fn set_child(self, side: Side, child: Option<Self>) {
        // SAFETY: the node is allocated, and its tree is borrowed mutably.
        unsafe { (*self.0.as_ptr()).children[usize::from(side)] = child.map(Link::kept) }
    }

    /// Links this node and `child` both ways.
    #[inline]
    pub fn adopt(self, side: Side, child: Option<Self>) {
        self.set_child(side, child);
        if let Some(child) = child {
            child.set_parent(Some(self));
        }
    }

    #[inline]
    pub fn update(self, change: impl FnOnce(State) -> State) {
        self.set_state(change(self.state()));
    }
}

/// Starts to load the cache line that holds the children of `node`, and most often its key.
#[inline(always)]
pub fn prefetch<A>(node: Option<Link<'_, A>>) {
    let start = node.map_or(core::ptr::null_mut(), |node| node.0.as_ptr());
    pbds_core::internal::prefetch(start.wrapping_byte_add(core::mem::offset_of!(Header, children)));
}
