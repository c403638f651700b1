//! Owns the tree of a lazy sequence in a way that passes std's drop check.

use core::alloc::Layout;
use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::{Owner, allocate};

use super::Inert;
use crate::engine::lazy::LazyTree;
use crate::policy::range_update::RangeUpdate;

/// `block`, if there is one, came from `alloc` and holds the store's tree.
struct Raw<A> {
    block: Inert<Option<NonNull<u8>>>,
    alloc: A,
}

impl<A: Allocator> Raw<A> {
    /// # Safety
    /// The tree is a `Tree`.
    unsafe fn take<Tree>(&mut self) -> Option<Tree> {
        let block = self.block.0.take()?;
        // SAFETY: the block holds a `Tree` and came from `alloc`, and nothing points to it any more.
        unsafe {
            let tree = block.cast::<Tree>().read();
            self.alloc.deallocate(block, Layout::new::<Tree>());
            Some(tree)
        }
    }

    /// # Safety
    /// The tree is a `Tree`.
    unsafe fn release<Tree>(&mut self) {
        // SAFETY: the block, if there is one, holds a `Tree`.
        drop(unsafe { self.take::<Tree>() });
    }
}

type Invariant<T> = fn(T) -> T;

/// A tree in a block of its own, or none yet.
pub struct LazyStore<T, U: RangeUpdate<T>, A: Allocator> {
    /// Names all that a tree drops, but for its clones of the allocator.
    owner: Owner<Raw<A>, (T, U::Metadata, U::Change)>,
    /// Invariant, so that the block always holds the very type that `release` was chosen for.
    tree: PhantomData<Invariant<(T, U, A)>>,
}

impl<T, U: RangeUpdate<T>, A: Allocator> LazyStore<T, U, A> {
    pub const fn new(alloc: A) -> Self {
        // SAFETY: only `get_or_new` fills the block, with a tree of this type, whose drop calls no policy.
        let owner =
            unsafe { Owner::new(Raw { block: Inert(None), alloc }, Raw::release::<LazyTree<T, U, A>>) };
        Self { owner, tree: PhantomData }
    }

    pub fn allocator(&self) -> &A {
        &self.owner.alloc
    }

    #[inline]
    pub fn get(&self) -> Option<&LazyTree<T, U, A>> {
        // SAFETY: the block holds a tree of this type, and the store stays borrowed.
        self.owner.block.0.map(|block| unsafe { block.cast().as_ref() })
    }

    pub fn take(&mut self) -> Option<LazyTree<T, U, A>> {
        // SAFETY: the block holds a tree of this type, and `release` accepts a store without one.
        unsafe { self.owner.raw_mut().take() }
    }

    #[inline]
    pub fn get_or_new(&mut self) -> &mut LazyTree<T, U, A>
    where
        A: Clone,
    {
        // SAFETY: a new block has the layout of a tree, and is recorded only once it holds one. The store
        // stays borrowed mutably.
        unsafe {
            let Raw { block, alloc } = self.owner.raw_mut();
            let block = block.0.get_or_insert_with(|| {
                let tree = LazyTree::<T, U, A>::new(alloc.clone());
                let block = allocate(alloc, Layout::for_value(&tree));
                block.write(tree);
                block.cast()
            });
            block.cast().as_mut()
        }
    }
}
