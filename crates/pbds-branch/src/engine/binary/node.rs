//! The typed part of a binary node: its entry, its metadata and its memory.
//!
//! Every `unsafe` function here needs links that [`Node::allocate`] made with the same type parameters.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::{MaybeUninit, needs_drop};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::{allocate, try_allocate};

use super::link::{Header, LEFT, Link, RIGHT, State};
use super::vine::Dismantle;
use crate::policy::update::NodeUpdate;

#[derive(Debug)]
#[repr(C)]
pub struct Node<K, V, M> {
    header: Header,
    key: K,
    value: V,
    /// Its flags are in the header, so that metadata of no size takes no room.
    metadata: MaybeUninit<M>,
}

impl<K, V, M> Node<K, V, M> {
    #[inline]
    pub fn allocate(key: K, value: V, alloc: &impl Allocator) -> Link {
        let block = allocate::<Self>(alloc, Layout::new::<Self>());
        // SAFETY: the block is new, fits a node and starts with its header. `free` ends the use of the link.
        unsafe {
            (&raw mut (*block.as_ptr()).key).write(key);
            (&raw mut (*block.as_ptr()).value).write(value);
            Link::new(block.cast())
        }
    }

    /// A node whose entry is still to be written.
    #[inline]
    pub fn vacant(alloc: &impl Allocator) -> Result<Link, Layout> {
        let block = try_allocate::<Self>(alloc, Layout::new::<Self>())?;
        // SAFETY: the block is new, fits a node and starts with its header.
        Ok(unsafe { Link::new(block.cast()) })
    }

    #[inline]
    fn at(link: Link) -> *mut Self {
        link.block().cast().as_ptr()
    }

    /// # Safety
    /// See the module.
    #[inline]
    pub unsafe fn entry(link: Link) -> (NonNull<K>, NonNull<V>) {
        let node = Self::at(link);
        // SAFETY: both are fields of a live node.
        unsafe {
            (NonNull::new_unchecked(&raw mut (*node).key), NonNull::new_unchecked(&raw mut (*node).value))
        }
    }

    /// The metadata, unless it is stale.
    ///
    /// # Safety
    /// For `'a`, the node is neither repaired nor freed.
    #[inline]
    pub unsafe fn metadata<'a>(link: Link) -> Option<&'a M> {
        // SAFETY: a fresh node holds metadata.
        link.state().is_fresh().then(|| unsafe { (*Self::at(link)).metadata.assume_init_ref() })
    }

    /// Moves the metadata out, fresh or stale.
    ///
    /// # Safety
    /// The node is given new metadata or is freed before anything else looks at it.
    #[inline]
    unsafe fn take_metadata(link: Link) -> Option<M> {
        let held = needs_drop::<M>() && link.state().has_metadata();
        // SAFETY: the flag says that it is there.
        held.then(|| unsafe { (*Self::at(link)).metadata.assume_init_read() })
    }

    /// Recomputes the metadata of a node from its entry and its children, which are fresh.
    ///
    /// # Safety
    /// The caller has exclusive access to the tree.
    #[inline]
    pub unsafe fn repair(link: Link, update: &impl NodeUpdate<K, V, Metadata = M>) {
        let node = Self::at(link);
        // SAFETY: the node holds its entry, and the old metadata is dropped only once the new is in place.
        unsafe {
            let mut fold = update.of(&(*node).key, &(*node).value);
            if let Some(left) = link.child(LEFT).and_then(|child| Self::metadata(child)) {
                fold = update.combine(left, &fold);
            }
            if let Some(right) = link.child(RIGHT).and_then(|child| Self::metadata(child)) {
                fold = update.combine(&fold, right);
            }
            let _old = Self::take_metadata(link);
            (*node).metadata.write(fold);
            link.update(State::repaired);
        }
    }

    /// Frees a node and drops its metadata, but not its entry.
    ///
    /// # Safety
    /// No tree holds the node, `alloc` lent it, and no copy of `link` is used again.
    #[inline]
    pub unsafe fn free(link: Link, alloc: &impl Allocator) {
        // SAFETY: the caller's promise.
        unsafe {
            let _metadata = Self::take_metadata(link);
            alloc.deallocate(link.block().cast(), Layout::new::<Self>());
        }
    }

    /// Frees a node, and returns its entry.
    ///
    /// # Safety
    /// As for [`free`](Self::free), and the node still holds its entry.
    #[inline]
    pub unsafe fn into_entry(link: Link, alloc: &impl Allocator) -> (K, V) {
        // SAFETY: the caller's promise.
        unsafe {
            let (key, value) = Self::entry(link);
            let entry = (key.read(), value.read());
            Self::free(link, alloc);
            entry
        }
    }

    /// Frees all of `nodes`, also after one `Drop` has panicked. It drops their entries if `ENTRIES`.
    ///
    /// # Safety
    /// As for [`free`](Self::free) or, if `ENTRIES`, for [`into_entry`](Self::into_entry), on each node.
    pub unsafe fn free_all<const ENTRIES: bool, A: Allocator>(nodes: Dismantle, alloc: &A) {
        struct Rest<'a, K, V, M, A: Allocator, const ENTRIES: bool>(Dismantle, &'a A, PhantomData<(K, V, M)>);

        impl<K, V, M, A: Allocator, const ENTRIES: bool> Rest<'_, K, V, M, A, ENTRIES> {
            fn free(&mut self) {
                for link in &mut self.0 {
                    // SAFETY: the promise to `free_all`; each node is yielded once.
                    unsafe {
                        if ENTRIES {
                            drop(Node::<K, V, M>::into_entry(link, self.1));
                        } else {
                            Node::<K, V, M>::free(link, self.1);
                        }
                    }
                }
            }
        }

        impl<K, V, M, A: Allocator, const ENTRIES: bool> Drop for Rest<'_, K, V, M, A, ENTRIES> {
            fn drop(&mut self) {
                self.free();
            }
        }

        Rest::<K, V, M, A, ENTRIES>(nodes, alloc, PhantomData).free();
    }
}

#[cfg(test)]
static_assertions::const_assert_eq!(size_of::<Node<u64, (), ()>>(), size_of::<Header>() + size_of::<u64>());
