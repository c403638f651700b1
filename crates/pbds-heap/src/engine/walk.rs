//! The addresses of an engine's elements, each once, from either end.
#![allow(unsafe_code)]

use core::mem;
use core::ptr::{self, NonNull};

use super::memory::Finally;
use super::pool::chunk::Scan;

/// It is `repr(C)` throughout and holds `T` only behind pointers, so its layout is the same for every `T`.
#[repr(C)]
pub enum Walk<T> {
    /// `len` neighbours.
    Array {
        first: NonNull<T>,
        len: usize,
    },
    Pool(Scan<T>),
}

impl<T> Clone for Walk<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Walk<T> {}

impl<T> Walk<T> {
    pub const EMPTY: Self = Self::Array { first: NonNull::dangling(), len: 0 };

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Array { len, .. } => *len,
            Self::Pool(scan) => scan.len(),
        }
    }

    /// # Safety
    /// The engine's memory has not been moved, freed or reused since the walk began.
    #[inline]
    pub unsafe fn next(&mut self) -> Option<NonNull<T>> {
        match self {
            Self::Array { first, len } => {
                *len = len.checked_sub(1)?;
                // SAFETY: `first` is in the array, so one past it is at most the end.
                Some(mem::replace(first, unsafe { first.add(1) }))
            }
            // SAFETY: the pool's chunks are as they were.
            Self::Pool(scan) => NonNull::new(unsafe { scan.next() }?.item()),
        }
    }

    /// # Safety
    /// As for `next`.
    #[inline]
    pub unsafe fn next_back(&mut self) -> Option<NonNull<T>> {
        match self {
            Self::Array { first, len } => {
                *len = len.checked_sub(1)?;
                // SAFETY: that is the last of the neighbours.
                Some(unsafe { first.add(*len) })
            }
            // SAFETY: the pool's chunks are as they were.
            Self::Pool(scan) => NonNull::new(unsafe { scan.next_back() }?.item()),
        }
    }

    /// Drops the elements that are left, where they are, and goes on after one drop panics.
    ///
    /// # Safety
    /// As for `next`, and those elements belong to the walk.
    pub unsafe fn drop_rest(&mut self) {
        match mem::replace(self, Self::EMPTY) {
            // SAFETY: the walk owns the neighbours, and has just forgotten them.
            Self::Array { first, len } => unsafe {
                ptr::slice_from_raw_parts_mut(first.as_ptr(), len).drop_in_place()
            },
            Self::Pool(scan) if mem::needs_drop::<T>() => {
                // SAFETY: the scan gives each element that it owns once, and passes it before it is dropped.
                let drop_all = |scan: &mut Scan<T>| unsafe {
                    while let Some(spot) = scan.next() {
                        spot.item().drop_in_place();
                    }
                };
                drop_all(&mut Finally(scan, drop_all).0);
            }
            Self::Pool(_) => {}
        }
    }
}
