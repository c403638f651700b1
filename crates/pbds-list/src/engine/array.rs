//! A vector that passes std's drop check, and whose capacity is exactly what was asked for.
#![allow(unsafe_code)]

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem;
use core::ops::{Deref, DerefMut};
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::{self, NonNull};

use pbds_core::allocator::Allocator;
use pbds_core::internal::{Owner, capacity_overflow};

/// The first `len` of `capacity` places are elements. The block is from `alloc`, unless its size is 0.
struct Raw<A> {
    block: NonNull<u8>,
    capacity: usize,
    len: usize,
    alloc: A,
}

// SAFETY: the block belongs to this value alone, and the `Owner` around it has the elements' auto traits.
unsafe impl<A: Send> Send for Raw<A> {}
// SAFETY: nothing is written through a shared `Raw`, and the `Owner` has the elements' auto traits.
unsafe impl<A: Sync> Sync for Raw<A> {}

pub struct Array<T, A>(Owner<Raw<A>, T>);

// The elements are behind a pointer, so the array has these as a `NonNull` does.
impl<T, A: Unpin> Unpin for Array<T, A> {}
impl<T: RefUnwindSafe, A: UnwindSafe> UnwindSafe for Array<T, A> {}

/// A block that could not be had: its layout, or `None` if the size overflows.
#[derive(Clone, Copy, Debug)]
pub struct NoMemory(Option<Layout>);

impl NoMemory {
    /// Fails as std's collections do.
    pub fn fail(self) -> ! {
        self.0.map_or_else(|| capacity_overflow(), |layout| handle_alloc_error(layout))
    }
}

impl<A: Allocator> Raw<A> {
    /// # Safety
    /// The block is for `T`, and `capacity` is at least `len`.
    unsafe fn set_capacity<T>(&mut self, capacity: usize) -> Result<(), NoMemory> {
        if size_of::<T>() == 0 || capacity == self.capacity {
            return Ok(());
        }
        let [old, new] =
            [self.capacity, capacity].map(|len| Layout::array::<T>(len).map_err(|_| NoMemory(None)));
        let (old, new) = (old?, new?);
        // SAFETY: unless its size is 0, `alloc` lent the block with the layout `old`.
        let block = unsafe {
            if self.capacity == 0 {
                self.alloc.allocate(new)
            } else if capacity == 0 {
                // The block is given up first, in case the allocator panics.
                self.capacity = 0;
                self.alloc.deallocate(mem::replace(&mut self.block, NonNull::<T>::dangling().cast()), old);
                return Ok(());
            } else if capacity > self.capacity {
                self.alloc.grow(self.block, old, new)
            } else {
                self.alloc.shrink(self.block, old, new)
            }
        };
        (self.block, self.capacity) = (block.map_err(|_| NoMemory(Some(new)))?.cast(), capacity);
        Ok(())
    }

    /// # Safety
    /// The elements are of type `T`.
    unsafe fn clear<T>(&mut self) {
        let elements =
            ptr::slice_from_raw_parts_mut(self.block.cast::<T>().as_ptr(), mem::take(&mut self.len));
        // SAFETY: these were the elements, and `len` no longer counts them.
        unsafe { elements.drop_in_place() }
    }

    /// Drops the elements and frees the block, even if one of them panics.
    ///
    /// # Safety
    /// The elements are of type `T`.
    unsafe fn release<T>(&mut self) {
        struct Free<'a, T, A: Allocator>(&'a mut Raw<A>, PhantomData<T>);

        impl<T, A: Allocator> Drop for Free<'_, T, A> {
            fn drop(&mut self) {
                // SAFETY: the block is for `T`, and `clear` made `len` 0 before it dropped anything.
                let _ = unsafe { self.0.set_capacity::<T>(0) };
            }
        }
        // SAFETY: the elements are of type `T`.
        unsafe { Free::<T, A>(self, PhantomData).0.clear::<T>() }
    }
}

impl<T, A: Allocator> Array<T, A> {
    pub const fn new(alloc: A) -> Self {
        let capacity = if size_of::<T>() == 0 { usize::MAX } else { 0 };
        let raw = Raw { block: NonNull::<T>::dangling().cast(), capacity, len: 0, alloc };
        // SAFETY: every method keeps the first `len` places full of `T`, which `release` only drops.
        Self(unsafe { Owner::new(raw, Raw::release::<T>) })
    }

    /// Every change goes through here, so that the elements are dropped as the type that was last written.
    #[inline]
    fn raw(&mut self) -> &mut Raw<A> {
        // SAFETY: `release` only drops, and the callers, all in this file, keep the invariant of `Raw`.
        unsafe {
            if mem::needs_drop::<T>() {
                self.0.retype(Raw::release::<T>);
            }
            self.0.raw_mut()
        }
    }

    pub fn allocator(&self) -> &A {
        &self.0.alloc
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.0.capacity
    }

    /// The number of elements. Unlike the slice's method, it makes no reference to them.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len
    }

    #[inline]
    pub fn first(&self) -> NonNull<T> {
        self.0.block.cast()
    }

    /// [`first`](Self::first), to write through.
    #[inline]
    pub fn first_mut(&mut self) -> NonNull<T> {
        self.raw().block.cast()
    }

    /// Makes room for `additional` more elements, and for no more than that.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), NoMemory> {
        let capacity = self.len().checked_add(additional).ok_or(NoMemory(None))?.max(self.capacity());
        // SAFETY: the block is for `T`, and only grows.
        unsafe { self.raw().set_capacity::<T>(capacity) }
    }

    pub fn shrink_to(&mut self, capacity: usize) {
        let capacity = capacity.clamp(self.len(), self.capacity());
        // SAFETY: the block is for `T`, and keeps room for `len` elements.
        unsafe { self.raw().set_capacity::<T>(capacity) }.unwrap_or_else(|refusal| refusal.fail());
    }

    /// # Panics
    /// If the array is at its capacity.
    #[inline]
    pub fn push(&mut self, element: T) {
        let raw = self.raw();
        assert!(raw.len < raw.capacity);
        // SAFETY: the place after the last element is within the block.
        unsafe { raw.block.cast::<T>().add(raw.len).write(element) };
        raw.len += 1;
    }

    /// # Panics
    /// If `index` is not that of an element.
    #[inline]
    pub fn remove(&mut self, index: usize) -> T {
        let raw = self.raw();
        assert!(index < raw.len);
        raw.len -= 1;
        // SAFETY: the element at `index` is read once, and those after it close the gap.
        unsafe {
            let gap = raw.block.cast::<T>().add(index);
            let element = gap.read();
            gap.copy_from(gap.add(1), raw.len - index);
            element
        }
    }

    pub fn clear(&mut self) {
        // SAFETY: the elements are of type `T`.
        unsafe { self.raw().clear::<T>() }
    }
}

impl<T, A: Allocator> Deref for Array<T, A> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` places are elements, and the slice borrows the array.
        unsafe { NonNull::slice_from_raw_parts(self.first(), self.len()).as_ref() }
    }
}

impl<T, A: Allocator> DerefMut for Array<T, A> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` places are elements, and the slice borrows the array exclusively.
        unsafe { NonNull::slice_from_raw_parts(self.first_mut(), self.len()).as_mut() }
    }
}

impl<T: Clone, A: Allocator + Clone> Clone for Array<T, A> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.allocator().clone());
        copy.try_reserve(self.len()).unwrap_or_else(|refusal| refusal.fail());
        self.iter().for_each(|element| copy.push(element.clone()));
        copy
    }
}
