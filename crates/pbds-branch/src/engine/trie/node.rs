//! Handles to nodes, and what leaves and branches have in common.
//!
//! A handle is a copyable pointer to a live node. Making one is safe, and so is using one: all that changes
//! is in cells, and indices are checked. The duty falls on whoever frees a node, and on whoever borrows an
//! entry or a summary.
//!
//! Safety rests on the shape alone: links, lengths and counts. Hints, edges and the symbols of children come
//! from the policy, so they may be nonsense, and then decide no more than which valid place is picked.
#![allow(unsafe_code)]

mod branch;
mod leaf;

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::cell::{Cell, UnsafeCell};
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

pub use branch::Branch;
pub use leaf::{Bisection, Leaf, MAX_LEAF};

use crate::engine::{Cached, is_tracked};

#[cfg(test)]
std::thread_local! {
    /// Makes leaves tiny and the compare portable, so that small tests reach every shape.
    pub static TINY: Cell<bool> = const { Cell::new(false) };
}

#[inline(always)]
pub fn is_tiny() -> bool {
    #[cfg(test)]
    return TINY.get();
    #[cfg(not(test))]
    false
}

/// Implements the traits of a pointer, which a derive would tie to `K`, `V` and `M`.
macro_rules! handle {
    ($($name:ident)*) => {$(
        impl<K, V, M> Clone for $name<K, V, M> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<K, V, M> Copy for $name<K, V, M> {}

        impl<K, V, M> core::fmt::Debug for $name<K, V, M> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str(stringify!($name))
            }
        }
    )*};
}
pub(super) use handle;

/// A new node, or the layout that the allocator refused.
pub type Allocated<T> = Result<T, Layout>;

/// For a node that the operation cannot do without.
#[inline]
pub fn needed<T>(node: Allocated<T>) -> T {
    node.unwrap_or_else(|layout| handle_alloc_error(layout))
}

/// The metadata of a subtree.
pub struct Summary<M> {
    pub whole: M,
    /// Without the first entry, which the node view shows apart, to stand between two children.
    pub rest: M,
}

/// The start of every node.
pub struct Header<K, V, M> {
    parent: Cell<Option<Branch<K, V, M>>>,
    slot: Cell<u16>,
    len: Cell<u16>,
    capacity: u16,
    summary: UnsafeCell<Cached<Summary<M>>>,
}

impl<K, V, M> Header<K, V, M> {
    fn new(capacity: u16) -> Self {
        let summary = UnsafeCell::new(Cached::STALE);
        Self { parent: Cell::new(None), slot: Cell::new(0), len: Cell::new(0), capacity, summary }
    }

    #[inline(always)]
    pub fn parent(&self) -> Option<Branch<K, V, M>> {
        self.parent.get()
    }

    /// Which of its parent's children this is.
    #[inline(always)]
    pub fn slot(&self) -> usize {
        self.slot.get().into()
    }

    /// The number of entries in a leaf, or of children in a branch.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len.get().into()
    }

    #[inline(always)]
    pub fn capacity(&self) -> usize {
        self.capacity.into()
    }

    pub fn make_root(&self) {
        self.parent.set(None);
        self.slot.set(0);
    }

    /// The summary, unless it is stale.
    ///
    /// # Safety
    /// The trie does not change during `'a`.
    #[inline]
    pub unsafe fn summary<'a>(&self) -> Option<&'a Summary<M>> {
        // SAFETY: the caller's promise.
        unsafe { (*self.summary.get()).get() }
    }

    #[inline]
    pub fn is_fresh(&self) -> bool {
        // SAFETY: the borrow ends here.
        unsafe { self.summary().is_some() }
    }

    pub fn set_summary(&self, summary: Summary<M>) {
        // SAFETY: summaries are borrowed only while the trie does not change.
        unsafe { (*self.summary.get()).set(summary) }
    }

    /// Marks this node and its ancestors as stale.
    #[inline]
    pub fn invalidate(&self) {
        if !is_tracked::<M>() {
            return;
        }
        // SAFETY: as in `set_summary`.
        let mark = |header: &Self| unsafe { (*header.summary.get()).invalidate() };
        mark(self);
        let mut above = self.parent();
        while let Some(branch) = above.filter(|branch| branch.is_fresh()) {
            mark(&branch);
            above = branch.parent();
        }
    }
}

/// The address of a node's block. It names no cell, so that auto traits follow the contents.
struct Block<K, V, M>(NonNull<u8>, PhantomData<*const (K, V, M)>);

impl<K, V, M> Block<K, V, M> {
    #[inline]
    fn new(layout: Layout, alloc: &impl Allocator) -> Allocated<Self> {
        alloc.allocate(layout).map(|block| Self(block.cast(), PhantomData)).map_err(|_| layout)
    }

    /// # Safety
    /// The block starts with a header, came from `alloc` with `layout`, and is not used again.
    unsafe fn free(self, layout: Layout, alloc: &impl Allocator) {
        // SAFETY: the caller's promise. The summary's `Drop` may panic, so it runs last.
        unsafe {
            let header = self.0.cast::<Header<K, V, M>>().read();
            alloc.deallocate(self.0, layout);
            drop(header);
        }
    }
}

/// A leaf or a branch. A leaf has the lowest bit of its address set, so that a descent knows that it has
/// arrived before the leaf does.
pub struct Node<K, V, M>(Block<K, V, M>);

pub enum Kind<K, V, M> {
    Leaf(Leaf<K, V, M>),
    Branch(Branch<K, V, M>),
}

handle!(Block Node);

impl<K, V, M> Node<K, V, M> {
    #[inline(always)]
    fn block(self) -> Block<K, V, M> {
        // SAFETY: blocks are aligned, so this is the address that the allocator gave, which is not null.
        Block(unsafe { NonNull::new_unchecked(self.0.0.as_ptr().map_addr(|at| at & !1)) }, PhantomData)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind<K, V, M> {
        if self.0.0.addr().get() & 1 == 1 {
            Kind::Leaf(Leaf(self.block()))
        } else {
            Kind::Branch(Branch(self.0))
        }
    }

    #[inline(always)]
    pub fn as_leaf(self) -> Option<Leaf<K, V, M>> {
        match self.kind() {
            Kind::Leaf(leaf) => Some(leaf),
            Kind::Branch(_) => None,
        }
    }

    /// Starts to load the first `lines` cache lines.
    #[inline(always)]
    pub fn prefetch(self, lines: usize) {
        (0..lines).for_each(|line| prefetch(self.0.0.as_ptr().wrapping_add(64 * line)));
    }

    /// The first leaf under this node, or the last.
    #[inline]
    pub fn end_leaf<const FIRST: bool>(mut self) -> Leaf<K, V, M> {
        loop {
            match self.kind() {
                Kind::Leaf(leaf) => return leaf,
                Kind::Branch(branch) => self = branch.child(if FIRST { 0 } else { branch.len() - 1 }),
            }
        }
    }

    /// The highest node that has the same entries: this one, unless it is an only child.
    pub fn top_of_chain(mut self) -> Self {
        while let Some(parent) = self.parent().filter(|parent| parent.len() == 1) {
            self = parent.node();
        }
        self
    }

    /// Frees this node and all below it, any of which may be empty. `last_look` sees each leaf first.
    ///
    /// # Safety
    /// They came from `alloc`, and none of them is used again.
    pub unsafe fn free_subtree(self, mut last_look: impl FnMut(Leaf<K, V, M>), alloc: &impl Allocator) {
        self.make_root();
        let mut next = Some(self);
        while let Some(node) = next {
            next = node.parent().map(Branch::node);
            match node.kind() {
                Kind::Leaf(leaf) => {
                    last_look(leaf);
                    // SAFETY: the caller's promise; its parent has let go of it.
                    unsafe { leaf.free(alloc) }
                }
                Kind::Branch(branch) => match branch.pop() {
                    Some(child) => next = Some(child),
                    // SAFETY: as for a leaf.
                    None => unsafe { branch.free(alloc) },
                },
            }
        }
    }
}

impl<K, V, M> PartialEq for Node<K, V, M> {
    fn eq(&self, other: &Self) -> bool {
        self.0.0 == other.0.0
    }
}

impl<K, V, M> Deref for Node<K, V, M> {
    type Target = Header<K, V, M>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        // SAFETY: the node is live, and starts with a header.
        unsafe { self.block().0.cast().as_ref() }
    }
}

/// Owns nodes that are not yet part of a trie, and frees them with their entries if user code unwinds.
pub struct Scaffold<'a, K, V, M, A: Allocator> {
    top: Option<Node<K, V, M>>,
    alloc: &'a A,
}

impl<'a, K, V, M, A: Allocator> Scaffold<'a, K, V, M, A> {
    pub fn new(alloc: &'a A) -> Self {
        Self { top: None, alloc }
    }

    /// Takes `top` in place of what it held.
    ///
    /// # Safety
    /// `top` and all that is put below it come from the allocator, and belong to nothing else.
    pub unsafe fn hold(&mut self, top: Node<K, V, M>) {
        self.top = Some(top);
    }

    pub fn finish(mut self) -> Option<Node<K, V, M>> {
        self.top.take()
    }
}

impl<K, V, M, A: Allocator> Drop for Scaffold<'_, K, V, M, A> {
    fn drop(&mut self) {
        if let Some(top) = self.top {
            // SAFETY: the promise made to `hold`.
            unsafe { top.free_subtree(|leaf| leaf.clear(), self.alloc) }
        }
    }
}
