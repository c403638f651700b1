//! Nodes, and the links between them.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use crate::hash::PolicySet;
use crate::hash::policy::bundle::Hashes;

/// Nodes are aligned to this, which leaves a link four bits for hints.
const ALIGN: usize = 16;
const TAG: usize = 0b0111;
const MORE: usize = 0b1000;

/// A slot, or the start of a node: a pointer to the next node, or null.
///
/// Its low bits spare most failing searches the visit to that node. Three are the node's tag, a digest of
/// its hash that is never 0. The fourth is clear only if the node is the last of its chain.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Link(*mut Link);

impl Link {
    pub const END: Self = Self(core::ptr::null_mut());

    #[inline(always)]
    pub fn tag_for(mixed: u64) -> usize {
        ((mixed >> 61) as usize).max(1)
    }

    #[inline(always)]
    pub fn new(node: NonNull<Self>, tag: usize) -> Self {
        Self(node.as_ptr().map_addr(|address| address | tag))
    }

    /// The node, or null.
    #[inline(always)]
    pub fn target(self) -> *mut Self {
        self.0.map_addr(|address| address & !(ALIGN - 1))
    }

    #[inline(always)]
    pub fn node(self) -> Option<NonNull<Self>> {
        NonNull::new(self.target())
    }

    #[inline(always)]
    pub fn tag(self) -> usize {
        self.0.addr() & TAG
    }

    #[inline(always)]
    pub fn has_more(self) -> bool {
        self.0.addr() & MORE != 0
    }

    /// Whether the chain from here may hold a node with `tag`. If so, this link is not the end.
    #[inline(always)]
    pub fn may_reach(self, tag: usize) -> bool {
        // `self.tag() == tag || self.has_more()`, in one branch.
        (self.0.addr() ^ tag).wrapping_sub(1) & (ALIGN - 1) >= TAG
    }

    /// Puts this link's node where `from` points, ahead of what was there.
    ///
    /// # Safety
    /// `from` and the node are live, and the node's old successor is not needed.
    #[inline(always)]
    pub unsafe fn push_at(self, from: NonNull<Self>) {
        // SAFETY: the caller's promise.
        unsafe {
            let next = from.read();
            self.target().write(next);
            from.write(Self(
                self.0.map_addr(|address| address & !MORE | (MORE * usize::from(!next.0.is_null()))),
            ));
        }
    }

    /// Notes that this link's node has been given a successor.
    #[inline(always)]
    pub fn with_more(self) -> Self {
        Self(self.0.map_addr(|address| address | MORE))
    }
}

/// The hash comes last, so that a walk finds the entry without knowing whether there is one.
#[repr(C)]
pub struct Node<T, S = ()> {
    pub next: Link,
    pub entry: T,
    pub hash: S,
}

/// What a node keeps of its hash.
pub type Kept<C> = <<C as PolicySet>::Hashes as Hashes>::Kept;

#[inline(always)]
pub fn layout<T, C: PolicySet>() -> Layout {
    const {
        match Layout::new::<Node<T, Kept<C>>>().align_to(ALIGN) {
            Ok(layout) => layout,
            Err(_) => panic!("the entry is too large"),
        }
    }
}

/// # Safety
/// `node` is a live node that holds `T`.
#[inline(always)]
pub unsafe fn entry_of<T>(node: NonNull<Link>) -> NonNull<T> {
    // SAFETY: the offset does not depend on what follows the entry.
    unsafe { node.byte_add(core::mem::offset_of!(Node<T>, entry)).cast() }
}

/// # Safety
/// `node` is a live node of a table that holds `T` with the policies `C`.
#[inline(always)]
pub unsafe fn kept_of<T, C: PolicySet>(node: NonNull<Link>) -> Kept<C> {
    // SAFETY: the caller's promise.
    unsafe { (*node.cast::<Node<T, Kept<C>>>().as_ptr()).hash }
}
