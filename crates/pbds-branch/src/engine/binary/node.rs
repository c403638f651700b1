//! The typed part of a binary node: its entry, its metadata and its memory.
//!
//! A link is *of this type* if [`Node::allocate`] made it with the same type parameters, and it is not freed.

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::{MaybeUninit, needs_drop};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::try_allocate;

use super::link::{Header, KeptLink, LEFT, Link, Live, RIGHT, Read, State};
use super::vine::Dismantle;
use crate::engine::{RawEntry, drop_entry};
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
    /// A node whose entry is still to be written, or the layout that was refused.
    #[inline]
    pub fn allocate(alloc: &impl Allocator) -> Result<KeptLink, Layout> {
        let block = try_allocate::<Self>(alloc, Layout::new::<Self>())?;
        // SAFETY: the block is new, fits a node and starts with its header.
        Ok(unsafe { KeptLink::new(block.cast()) })
    }

    #[inline]
    fn at<A>(link: Link<'_, A>) -> *mut Self {
        link.block().cast().as_ptr()
    }

    /// # Safety
    /// The link is of this type.
    #[inline]
    pub unsafe fn entry<A>(link: Link<'_, A>) -> RawEntry<K, V> {
        let node = Self::at(link);
        // SAFETY: both are fields of an allocated node.
        unsafe {
            (NonNull::new_unchecked(&raw mut (*node).key), NonNull::new_unchecked(&raw mut (*node).value))
        }
    }

    /// The metadata, unless it is stale.
    ///
    /// # Safety
    /// The link is of this type, and for `'a` its node is neither repaired nor freed.
    #[inline]
    pub unsafe fn metadata<'a, A: Live>(link: Link<'_, A>) -> Option<&'a M> {
        // SAFETY: a fresh node holds metadata.
        link.state().is_fresh().then(|| unsafe { (*Self::at(link)).metadata.assume_init_ref() })
    }

    /// Moves the metadata out, fresh or stale, if it must be dropped.
    ///
    /// # Safety
    /// The link is of this type. Its node is given new metadata, or is freed, before anything else looks at
    /// it.
    #[inline]
    unsafe fn take_metadata<A: Live>(link: Link<'_, A>) -> Option<M> {
        let held = needs_drop::<M>() && link.state().has_metadata();
        // SAFETY: the flag says that it is there.
        held.then(|| unsafe { (*Self::at(link)).metadata.assume_init_read() })
    }

    /// Recomputes the metadata of a node from its entry and its children, which are fresh.
    ///
    /// # Safety
    /// The links of the tree are of this type, and the node holds its entry.
    #[inline]
    pub unsafe fn repair(link: Link<'_>, update: &impl NodeUpdate<K, V, Metadata = M>) {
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
    /// The link is of this type, `alloc` lent its node, and nothing leads to it or uses it again.
    #[inline]
    pub unsafe fn free(link: KeptLink, alloc: &impl Allocator) {
        // SAFETY: the node is still allocated when its metadata is taken, and has the layout that it was lent
        // with.
        unsafe {
            let _metadata = Self::take_metadata(link.revive::<Read>());
            alloc.deallocate(link.block().cast(), Layout::new::<Self>());
        }
    }

    /// Frees all of `nodes`, also after one `Drop` has panicked. If `ENTRIES`, it first drops each entry in
    /// place.
    ///
    /// # Safety
    /// As for [`free`](Self::free), on each node. If `ENTRIES`, they hold their entries.
    #[inline]
    pub unsafe fn free_all<const ENTRIES: bool, A: Allocator>(nodes: Dismantle<'_>, alloc: &A) {
        struct Rest<'a, 't, K, V, M, A: Allocator, const ENTRIES: bool> {
            /// A node whose entry is gone, or going.
            emptied: Option<KeptLink>,
            nodes: Dismantle<'t>,
            alloc: &'a A,
            names: PhantomData<(K, V, M)>,
        }

        impl<K, V, M, A: Allocator, const ENTRIES: bool> Rest<'_, '_, K, V, M, A, ENTRIES> {
            #[inline]
            fn free(&mut self) {
                loop {
                    if let Some(link) = self.emptied.take() {
                        // SAFETY: `Dismantle` yields each node of `free_all` once, and never looks at it
                        // again.
                        unsafe { Node::<K, V, M>::free(link, self.alloc) };
                    }
                    let Some(link) = self.nodes.next() else { return };
                    self.emptied = Some(link.kept());
                    if ENTRIES {
                        // SAFETY: the node holds its entry, and is freed next, even after a panic.
                        unsafe { drop_entry(Node::<K, V, M>::entry(link)) };
                    }
                }
            }
        }

        impl<K, V, M, A: Allocator, const ENTRIES: bool> Drop for Rest<'_, '_, K, V, M, A, ENTRIES> {
            #[inline]
            fn drop(&mut self) {
                self.free();
            }
        }

        Rest::<K, V, M, A, ENTRIES> { emptied: None, nodes, alloc, names: PhantomData }.free();
    }
}

#[cfg(test)]
static_assertions::const_assert_eq!(size_of::<Node<u64, (), ()>>(), size_of::<Header>() + size_of::<u64>());
