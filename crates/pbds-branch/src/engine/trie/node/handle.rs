//! Pointers to nodes, whose type says what may be done through them, and the header that all nodes have.
//!
//! | mode | allows | comes from |
//! |---|---|---|
//! | [`Stored`] | nothing: the node may be gone | any handle |
//! | [`Read`] | reading nodes, entries and summaries for `'t` | a shared borrow of the trie |
//! | [`Edit`] | reading nodes, and changing them | an `unsafe` promise to leave a valid trie |
//!
//! Indices are checked, so the duty falls on whoever turns a stored handle into a live one, or frees a node.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::cell::{Cell, UnsafeCell};
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::arch::prefetch;

use crate::engine::{Cached, is_tracked};

/// The mode of a pointer that is kept between calls.
pub struct Stored<K, V, M>(PhantomData<*const (K, V, M)>);

/// The mode of a node of a valid trie that does not change during `'t`.
pub struct Read<'t, K, V, M>(PhantomData<(&'t (), Stored<K, V, M>)>);

/// The mode of a node that nothing else reads or changes during `'t`.
pub struct Edit<'t, K, V, M>(PhantomData<&'t mut (K, V, M)>);

/// The modes in which a node can be read.
///
/// # Safety
/// A handle of this mode points to a live node of these types, and so do the links in that node.
pub unsafe trait Live {
    type Key;
    type Value;
    type Metadata;
}

// SAFETY: only `Node::read` makes one, whose caller vouches for the whole trie.
unsafe impl<K, V, M> Live for Read<'_, K, V, M> {
    type Key = K;
    type Value = V;
    type Metadata = M;
}

// SAFETY: only `Node::edit` and an allocation make one, and whoever frees a node gives up its handles.
unsafe impl<K, V, M> Live for Edit<'_, K, V, M> {
    type Key = K;
    type Value = V;
    type Metadata = M;
}

/// A new node, or the layout that the allocator refused.
pub type Allocated<T> = Result<T, Layout>;

/// The metadata of a subtree.
pub struct Summary<M> {
    pub whole: M,
    /// Without the first entry, which the node view shows apart, to stand between two children.
    pub rest: M,
}

/// The start of every node.
pub(super) struct Header<M> {
    parent: Cell<Option<NonNull<u8>>>,
    slot: Cell<u16>,
    len: Cell<u16>,
    capacity: u16,
    summary: UnsafeCell<Cached<Summary<M>>>,
}

/// A leaf or a branch. A leaf has the lowest bit of its address set, so that a descent knows that it has
/// arrived before the leaf does. The pointer names no cell, so that auto traits follow the contents.
#[repr(transparent)]
pub struct Node<H>(NonNull<u8>, PhantomData<H>);

/// A node that holds entries.
pub struct Leaf<H>(Node<H>);

/// A node that holds nodes.
pub struct Branch<H>(Node<H>);

pub enum Kind<H> {
    Leaf(Leaf<H>),
    Branch(Branch<H>),
}

/// Implements the traits of a pointer, which a derive would tie to the parameters.
macro_rules! like_a_pointer {
    ($($name:ident<$($param:ident),*>)*) => {$(
        impl<$($param),*> Clone for $name<$($param),*> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($param),*> Copy for $name<$($param),*> {}

        impl<$($param),*> core::fmt::Debug for $name<$($param),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str(stringify!($name))
            }
        }
    )*};
}
pub(crate) use like_a_pointer;

like_a_pointer!(Node<H> Leaf<H> Branch<H>);

impl<H> PartialEq for Node<H> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<H> Deref for Leaf<H> {
    type Target = Node<H>;

    #[inline(always)]
    fn deref(&self) -> &Node<H> {
        &self.0
    }
}

impl<H> Deref for Branch<H> {
    type Target = Node<H>;

    #[inline(always)]
    fn deref(&self) -> &Node<H> {
        &self.0
    }
}

impl<H> Node<H> {
    #[inline(always)]
    pub fn kind(self) -> Kind<H> {
        if self.0.addr().get() & 1 == 1 { Kind::Leaf(Leaf(self)) } else { Kind::Branch(Branch(self)) }
    }

    #[inline(always)]
    pub fn as_leaf(self) -> Option<Leaf<H>> {
        match self.kind() {
            Kind::Leaf(leaf) => Some(leaf),
            Kind::Branch(_) => None,
        }
    }

    /// Starts to load the first `lines` cache lines.
    #[inline(always)]
    pub fn prefetch(self, lines: usize) {
        (0..lines).for_each(|line| prefetch(self.0.as_ptr().wrapping_add(64 * line)));
    }

    #[inline(always)]
    fn start(self) -> *mut u8 {
        self.0.as_ptr().map_addr(|at| at & !1)
    }
}

impl<H> Leaf<H> {
    /// The address that lies `offset` bytes into the block.
    #[inline(always)]
    pub(super) fn at<T>(self, offset: usize) -> *mut T {
        self.0.0.as_ptr().wrapping_sub(1).wrapping_add(offset).cast()
    }
}

impl<H> Branch<H> {
    /// The address that lies `offset` bytes into the block.
    #[inline(always)]
    pub(super) fn at<T>(self, offset: usize) -> *mut T {
        self.0.0.as_ptr().wrapping_add(offset).cast()
    }
}

impl<K, V, M> Node<Stored<K, V, M>> {
    /// # Safety
    /// The node is part of a valid trie that does not change during `'t`. No entry that has been moved out,
    /// or is borrowed mutably, is borrowed through the result.
    #[inline(always)]
    pub unsafe fn read<'t>(self) -> Node<Read<'t, K, V, M>> {
        Node(self.0, PhantomData)
    }

    /// # Safety
    /// The node is part of a valid trie that nothing else reads or changes during `'t`. The caller leaves that
    /// trie valid, also where user code unwinds.
    #[inline(always)]
    pub unsafe fn edit<'t>(self) -> Node<Edit<'t, K, V, M>> {
        Node(self.0, PhantomData)
    }
}

impl<K, V, M> Leaf<Stored<K, V, M>> {
    /// # Safety
    /// As for [`Node::read`].
    #[inline(always)]
    pub unsafe fn read<'t>(self) -> Leaf<Read<'t, K, V, M>> {
        Leaf(Node(self.0.0, PhantomData))
    }

    /// # Safety
    /// As for [`Node::edit`].
    #[inline(always)]
    pub unsafe fn edit<'t>(self) -> Leaf<Edit<'t, K, V, M>> {
        Leaf(Node(self.0.0, PhantomData))
    }
}

impl<H: Live> Leaf<H> {
    #[inline(always)]
    pub fn stored(self) -> Leaf<Stored<H::Key, H::Value, H::Metadata>> {
        Leaf(self.0.stored())
    }
}

impl<H: Live> Node<H> {
    #[inline(always)]
    pub fn stored(self) -> Node<Stored<H::Key, H::Value, H::Metadata>> {
        Node(self.0, PhantomData)
    }

    #[inline(always)]
    fn header(&self) -> &Header<H::Metadata> {
        // SAFETY: the mode is `Live`, and every node starts with a header, in which all that changes is a cell.
        unsafe { &*self.start().cast() }
    }

    #[inline(always)]
    pub fn parent(self) -> Option<Branch<H>> {
        self.header().parent.get().map(|parent| Branch(Node(parent, PhantomData)))
    }

    /// Which of its parent's children this is.
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.header().slot.get().into()
    }

    /// The number of entries in a leaf, or of children in a branch.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.header().len.get().into()
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.header().capacity.into()
    }

    #[inline]
    pub fn is_fresh(self) -> bool {
        // SAFETY: the summary is borrowed mutably only inside `set_summary` and `invalidate`, which do not
        // call this, nor run user code meanwhile.
        unsafe { (*self.header().summary.get()).is_fresh() }
    }
}

impl<'t, K, V, M> Node<Read<'t, K, V, M>> {
    /// The summary, unless it is stale.
    #[inline]
    pub fn summary(self) -> Option<&'t Summary<M>> {
        // SAFETY: the mode says that the node lives and does not change during `'t`.
        unsafe { (*self.header().summary.get()).get() }
    }
}

impl<'t, K, V, M> Node<Edit<'t, K, V, M>> {
    /// A node that has a header and nothing else.
    ///
    /// # Safety
    /// `layout` is that of a leaf, or of a branch, of this capacity. The caller initialises what else an empty
    /// one has.
    #[inline]
    pub(super) unsafe fn allocate(
        is_leaf: bool,
        capacity: u16,
        layout: Layout,
        alloc: &impl Allocator,
    ) -> Allocated<Self> {
        let block = pbds_core::internal::try_allocate::<Header<M>>(alloc, layout)?;
        let (parent, slot, len) = Default::default();
        // SAFETY: the block is new, and both layouts start with a header.
        unsafe { block.write(Header { parent, slot, len, capacity, summary: Cached::STALE.into() }) };
        Ok(Self(block.cast().map_addr(|at| at | usize::from(is_leaf)), PhantomData))
    }

    /// # Safety
    /// The node came from `alloc` with `layout`, and no handle or link to it is used again.
    pub(super) unsafe fn deallocate(self, layout: Layout, alloc: &impl Allocator) {
        // SAFETY: `start` is the address that `alloc` gave, and the header is read out once.
        let header = unsafe {
            let header = self.start().cast::<Header<M>>().read();
            alloc.deallocate(NonNull::new_unchecked(self.start()), layout);
            header
        };
        // The summary's `Drop` may panic, so it runs last.
        drop(header);
    }

    /// # Safety
    /// The first `len` entries or children are initialised, and `len` is at most the capacity.
    #[inline(always)]
    pub(super) unsafe fn set_len(self, len: usize) {
        self.header().len.set(len as u16);
    }

    #[inline(always)]
    pub(super) fn set_parent(self, parent: Branch<Edit<'t, K, V, M>>, slot: usize) {
        self.header().parent.set(Some(parent.0.0));
        self.header().slot.set(slot as u16);
    }

    pub fn make_root(self) {
        self.header().parent.set(None);
        self.header().slot.set(0);
    }

    pub fn set_summary(self, summary: Summary<M>) {
        let mut fresh = Cached::STALE;
        fresh.set(summary);
        // SAFETY: only a `Read` handle lends a summary, and none is in use beside an `Edit` handle.
        drop(unsafe { self.header().summary.get().replace(fresh) });
    }

    /// Marks this node and its ancestors as stale.
    #[inline]
    pub fn invalidate(self) {
        let mut next = is_tracked::<M>().then_some(self);
        while let Some(node) = next {
            // SAFETY: only a `Read` handle lends a summary, and none is in use beside an `Edit` handle.
            unsafe { (*node.header().summary.get()).invalidate() };
            next = node.parent().map(|parent| *parent).filter(|parent| parent.is_fresh());
        }
    }
}
