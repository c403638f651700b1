//! Nodes, and the links between them.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::ptr::NonNull;

use crate::hash::PolicySet;
use crate::policy::bundle::Hashes;

/// A slot, or the start of a node: where the pointer to the next node is kept.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Link(pub Option<NonNull<Link>>);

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
    Layout::new::<Node<T, Kept<C>>>()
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

/// Puts `node` where `from` points, ahead of what was there.
///
/// # Safety
/// Both are live, and the node's old successor is not needed.
#[inline(always)]
pub unsafe fn push(from: NonNull<Link>, node: NonNull<Link>) {
    // SAFETY: the caller's promise.
    unsafe { node.write(from.replace(Link(Some(node)))) }
}
