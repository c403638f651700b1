//! An engine in room whose type does not name its elements.
//!
//! A field of the type `F::Engine<T, A>` would make a queue invariant, and its destructor would keep whatever
//! the elements borrow alive. This is the one place that casts between that type and the room.
#![allow(unsafe_code)]

use core::mem::{self, MaybeUninit};
use core::ops::{Deref, DerefMut};
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr;

use pbds_core::allocator::Allocator;
use pbds_core::internal::Owner;

use crate::engine::contract::Housed;
use crate::engine::memory::Finally;
use crate::engine::select::Family;

#[repr(C)]
struct Room<Words, A> {
    words: MaybeUninit<Words>,
    alloc: MaybeUninit<A>,
}

pub struct Owned<T, F: Family, A: Allocator>(Owner<Room<F::Room, A>, T>);

// SAFETY: an engine owns its elements, its allocator and every block that it points to.
unsafe impl<T: Send, F: Family, A: Allocator + Send> Send for Owned<T, F, A> {}
// SAFETY: nothing in an engine, the cells of its nodes included, is written through `&self`.
unsafe impl<T: Sync, F: Family, A: Allocator + Sync> Sync for Owned<T, F, A> {}
impl<T: UnwindSafe, F: Family, A: Allocator + UnwindSafe> UnwindSafe for Owned<T, F, A> {}
impl<T: RefUnwindSafe, F: Family, A: Allocator + RefUnwindSafe> RefUnwindSafe for Owned<T, F, A> {}

impl<T, F: Family, A: Allocator> Owned<T, F, A> {
    pub const fn new(alloc: A) -> Self {
        const {
            assert!(size_of::<<F::Engine<T, A> as Housed>::Bare>() == size_of::<F::Room>());
            assert!(size_of::<F::Engine<T, A>>() == size_of::<Room<F::Room, A>>());
            assert!(align_of::<F::Engine<T, A>>() == align_of::<Room<F::Room, A>>());
        }
        let mut room = Room { words: MaybeUninit::<F::Room>::uninit(), alloc: MaybeUninit::new(alloc) };
        // SAFETY: the bare engine fills the words, and with the allocator after it, the room holds an engine.
        // `release` calls no policy.
        unsafe {
            room.words
                .as_mut_ptr()
                .cast::<<F::Engine<T, A> as Housed>::Bare>()
                .write(<F::Engine<T, A>>::EMPTY);
            Self(Owner::new(room, Self::release))
        }
    }

    /// # Safety
    /// The room holds an engine of these types, and is not used again.
    unsafe fn release(room: &mut Room<F::Room, A>) {
        let engine = ptr::from_mut(room).cast::<F::Engine<T, A>>();
        // SAFETY: the engine is dropped once, after its elements, whether or not one of those panics.
        let _frees = Finally(engine, |engine: &mut *mut F::Engine<T, A>| unsafe { engine.drop_in_place() });
        if mem::needs_drop::<T>() {
            // SAFETY: the room holds an engine, which nothing else uses.
            unsafe { (*engine).clear() }
        }
    }
}

impl<T, F: Family, A: Allocator> Deref for Owned<T, F, A> {
    type Target = F::Engine<T, A>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        // SAFETY: `new` put an engine in the room. Subtyping may have changed `T` and `A` since, but the
        // elements and the allocator are of the present types too.
        unsafe { &*ptr::from_ref::<Room<_, A>>(&self.0).cast() }
    }
}

impl<T, F: Family, A: Allocator> DerefMut for Owned<T, F, A> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        // SAFETY: the room holds an engine, as in `deref`, and goes on holding one. Elements that enter through
        // this borrow are dropped as the present `T`.
        unsafe {
            if mem::needs_drop::<T>() || size_of::<A>() > 0 {
                self.0.retype(Self::release);
            }
            &mut *ptr::from_mut(self.0.raw_mut()).cast()
        }
    }
}
