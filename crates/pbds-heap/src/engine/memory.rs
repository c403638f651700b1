//! Raw arrays that borrow their allocator, so that one allocator value serves a whole heap.
#![allow(unsafe_code)]

use alloc::alloc::handle_alloc_error;
use core::alloc::{Layout, LayoutError};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

/// Why a request for memory failed.
#[derive(Clone, Copy, Debug)]
pub enum Shortage {
    Overflow,
    Refused(Layout),
}

impl Shortage {
    /// Fails as std's collections do.
    #[cold]
    pub fn raise<R>(self) -> R {
        match self {
            Self::Overflow => panic!("capacity overflow"),
            Self::Refused(layout) => handle_alloc_error(layout),
        }
    }
}

impl From<LayoutError> for Shortage {
    fn from(_: LayoutError) -> Self {
        Self::Overflow
    }
}

/// An array that neither initialises nor frees itself. Its owner passes the same allocator to every call.
pub struct Buffer<X> {
    start: NonNull<X>,
    capacity: usize,
}

impl<X: Copy> Buffer<X> {
    pub const EMPTY: Self = Self { start: NonNull::dangling(), capacity: 0 };

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    pub fn start(&self) -> NonNull<X> {
        self.start
    }

    /// # Safety
    /// Entry `at` is within the capacity and has been written.
    #[inline]
    pub unsafe fn get(&self, at: usize) -> X {
        debug_assert!(at < self.capacity);
        // SAFETY: the caller's promise.
        unsafe { self.start.add(at).read() }
    }

    /// # Safety
    /// `at` is within the capacity.
    #[inline]
    pub unsafe fn set(&mut self, at: usize, value: X) {
        debug_assert!(at < self.capacity);
        // SAFETY: the caller's promise.
        unsafe { self.start.add(at).write(value) }
    }

    fn layout(&self) -> Layout {
        Layout::array::<X>(self.capacity).expect("the block was allocated with this layout")
    }

    /// An array of zero bytes. Fresh pages are zero already, so a large one costs nothing until it is used.
    pub fn zeroed(capacity: usize, alloc: &impl Allocator) -> Result<Self, Shortage> {
        let layout = Layout::array::<X>(capacity)?;
        let block = alloc.allocate_zeroed(layout).map_err(|_| Shortage::Refused(layout))?;
        Ok(Self { start: block.cast(), capacity })
    }

    /// Changes the capacity, keeping the entries that fit.
    ///
    /// # Safety
    /// `alloc` lent the block, if there is one.
    pub unsafe fn resize(&mut self, capacity: usize, alloc: &impl Allocator) -> Result<(), Shortage> {
        let layout = Layout::array::<X>(capacity)?;
        // SAFETY: the block, if any, has the layout of the old capacity and came from `alloc`.
        let block = unsafe { reallocate(self.start.cast(), self.layout(), layout, alloc)? };
        *self = Self { start: block.cast(), capacity };
        Ok(())
    }

    /// # Safety
    /// `alloc` lent the block, if there is one.
    pub unsafe fn free(&mut self, alloc: &impl Allocator) {
        let old = core::mem::replace(self, Self::EMPTY);
        if old.capacity > 0 {
            // SAFETY: the caller's promise.
            unsafe { alloc.deallocate(old.start.cast(), old.layout()) }
        }
    }
}

/// Exchanges `block` for one of the layout `new`, keeping the bytes that fit. An empty `old` means no block.
///
/// # Safety
/// Unless `old` is empty, `alloc` lent `block` with that layout. `new` is not empty.
pub unsafe fn reallocate(
    block: NonNull<u8>,
    old: Layout,
    new: Layout,
    alloc: &impl Allocator,
) -> Result<NonNull<u8>, Shortage> {
    // SAFETY: the caller's promise, and each call is made with the sizes in the order that it needs.
    let outcome = unsafe {
        match old.size() {
            0 => alloc.allocate(new),
            size if size <= new.size() => alloc.grow(block, old, new),
            _ => alloc.shrink(block, old, new),
        }
    };
    outcome.map(NonNull::cast).map_err(|_| Shortage::Refused(new))
}
