//! The iterators that borrow or empty an engine.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr;

use pbds_core::allocator::Allocator;
use pbds_core::internal::Owner;

use super::owned::Owned;
use crate::engine::contract::Engine;
use crate::engine::select::QueueTag;
use crate::engine::walk::Walk;

/// Implements the iterator traits by mapping the addresses of `self.walk()`.
macro_rules! walking {
    ([$($generics:tt)*] $ty:ty => $item:ty, $take:ident) => {
        impl<$($generics)*> Iterator for $ty {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                // SAFETY: the iterator owns or borrows the engine, and the walk gives each element once.
                unsafe { Some(self.walk().next()?.$take()) }
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                let len = self.rest().walk.len();
                (len, Some(len))
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $ty {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                // SAFETY: the iterator owns or borrows the engine, and the walk gives each element once.
                unsafe { Some(self.walk().next_back()?.$take()) }
            }
        }
    };
}

pub struct Iter<'a, T> {
    walk: Walk<T>,
    borrows: PhantomData<&'a T>,
}

// SAFETY: it only reads, and gives out `&T`.
unsafe impl<T: Sync> Send for Iter<'_, T> {}
// SAFETY: it only reads, and gives out `&T`.
unsafe impl<T: Sync> Sync for Iter<'_, T> {}
impl<T: RefUnwindSafe> UnwindSafe for Iter<'_, T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Iter<'_, T> {}

walking!(['a, T] Iter<'a, T> => &'a T, as_ref);

impl<'a, T> Iter<'a, T> {
    pub const EMPTY: Self = Self { walk: Walk::EMPTY, borrows: PhantomData };

    #[inline]
    pub fn of<A>(engine: &'a impl Engine<T, A>) -> Self {
        Self { walk: engine.walk(), borrows: PhantomData }
    }

    /// The elements that are left, if they lie side by side.
    #[cfg(feature = "rayon")]
    pub fn as_slice(&self) -> Option<&'a [T]> {
        let Walk::Array { first, len } = self.walk else { return None };
        // SAFETY: these neighbours are borrowed for `'a`.
        Some(unsafe { ptr::NonNull::slice_from_raw_parts(first, len).as_ref() })
    }

    #[inline]
    fn walk(&mut self) -> &mut Walk<T> {
        &mut self.walk
    }

    #[inline]
    pub fn rest(&self) -> Self {
        Self { ..*self }
    }
}

/// The elements that an engine has abandoned. Its holder keeps the engine's memory as it is.
struct Rest<T>(Owner<Walk<()>, T>);

// SAFETY: it owns the elements, and reads nothing else that another could write.
unsafe impl<T: Send> Send for Rest<T> {}
// SAFETY: `&self` gives out only `&T`.
unsafe impl<T: Sync> Sync for Rest<T> {}
impl<T: UnwindSafe> UnwindSafe for Rest<T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Rest<T> {}

impl<T> Rest<T> {
    /// # Safety
    /// The engine is not changed or dropped before the result is.
    #[inline]
    unsafe fn of<A>(engine: &mut impl Engine<T, A>) -> Self {
        let walk = engine.abandon();
        // SAFETY: every walk has one layout, and this one is only ever used as a walk of `T`. It owns its
        // elements, whose memory outlasts it.
        unsafe {
            Self(Owner::new(ptr::from_ref(&walk).cast::<Walk<()>>().read(), |walk| {
                Self::typed(walk).drop_rest()
            }))
        }
    }

    /// # Safety
    /// `walk` is that of a `Rest<T>`.
    #[inline(always)]
    unsafe fn typed(walk: &mut Walk<()>) -> &mut Walk<T> {
        // SAFETY: it was made as a walk of `T`, and every walk has one layout.
        unsafe { &mut *ptr::from_mut(walk).cast() }
    }

    #[inline(always)]
    fn walk(&mut self) -> &mut Walk<T> {
        // SAFETY: the walk is this one's, and stepping it only gives up elements.
        unsafe { Self::typed(self.0.raw_mut()) }
    }

    #[inline]
    fn iter(&self) -> Iter<'_, T> {
        // SAFETY: it was made as a walk of `T`, and every walk has one layout.
        let walk = unsafe { ptr::from_ref::<Walk<()>>(&self.0).cast::<Walk<T>>().read() };
        Iter { walk, borrows: PhantomData }
    }
}

/// The engine is empty from the start, so forgetting this leaks only elements.
pub struct Drain<'a, T> {
    rest: Rest<T>,
    borrows: PhantomData<&'a mut ()>,
}

impl<T: RefUnwindSafe> UnwindSafe for Drain<'_, T> {}

/// This keeps the engine borrowed until the elements that are left have been dropped.
impl<T> Drop for Drain<'_, T> {
    #[inline]
    fn drop(&mut self) {}
}

walking!([T] Drain<'_, T> => T, read);

impl<'a, T> Drain<'a, T> {
    pub fn of<A>(engine: &'a mut impl Engine<T, A>) -> Self {
        // SAFETY: the engine is borrowed until this is dropped.
        Self { rest: unsafe { Rest::of(engine) }, borrows: PhantomData }
    }

    #[inline]
    fn walk(&mut self) -> &mut Walk<T> {
        self.rest.walk()
    }

    #[inline]
    pub fn rest(&self) -> Iter<'_, T> {
        self.rest.iter()
    }
}

pub struct IntoIter<T, Tag: QueueTag, A: Allocator> {
    rest: Rest<T>,
    home: Owned<T, Tag, A>,
}

walking!([T, Tag: QueueTag, A: Allocator] IntoIter<T, Tag, A> => T, read);

impl<T, Tag: QueueTag, A: Allocator> IntoIter<T, Tag, A> {
    pub(super) fn of(mut home: Owned<T, Tag, A>) -> Self {
        // SAFETY: the engine is the later field, so it is dropped later, and nothing changes it.
        Self { rest: unsafe { Rest::of(&mut *home) }, home }
    }

    #[inline]
    fn walk(&mut self) -> &mut Walk<T> {
        self.rest.walk()
    }

    #[inline]
    pub fn rest(&self) -> Iter<'_, T> {
        self.rest.iter()
    }
}

impl<T: Clone, Tag: QueueTag, A: Allocator + Clone> Clone for IntoIter<T, Tag, A> {
    fn clone(&self) -> Self {
        let mut home = Owned::<T, Tag, A>::new(self.home.alloc().clone());
        self.rest().for_each(|item| home.append(item.clone(), None));
        Self::of(home)
    }
}
