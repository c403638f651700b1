//! Ownership that passes std's drop check, and is covariant, on stable Rust.
//!
//! A type with `impl<T> Drop` keeps everything that `T` borrows alive until it is dropped. std's collections
//! escape that rule with an unstable attribute. Here the destructor belongs to a type that does not name the
//! elements and calls a stored function, while a `PhantomData` tells the compiler that elements are dropped.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::ops::Deref;
use core::ptr;

/// Owns elements of the types in `T` through `Raw`, a type that does not name them: erased pointers, the
/// allocator, and whatever else it takes to free them.
///
/// It is covariant in both parameters, and has the auto traits that both have.
#[allow(missing_debug_implementations)]
pub struct Owner<Raw, T: ?Sized> {
    room: Room<Raw>,
    owns: PhantomData<T>,
}

struct Room<Raw> {
    raw: Raw,
    /// An `unsafe fn(&mut Raw)`. Naming that type would make the room invariant.
    release: unsafe fn(*mut ()),
}

impl<Raw> Drop for Room<Raw> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `release` came from `erase`, and whoever gave it promised that it may run now.
        unsafe { mem::transmute::<unsafe fn(*mut ()), unsafe fn(&mut Raw)>(self.release)(&mut self.raw) }
    }
}

const fn erase<Raw>(release: unsafe fn(&mut Raw)) -> unsafe fn(*mut ()) {
    // SAFETY: function pointers have one layout, and `Room::drop` restores the type before the call.
    unsafe { mem::transmute(release) }
}

impl<Raw, T: ?Sized> Owner<Raw, T> {
    /// Takes `raw`. When the owner is dropped, `release` runs, and then `raw` is dropped as usual.
    ///
    /// # Safety
    /// `release` is sound to call once on `raw`, in any state in which it is left. What the elements borrow
    /// may be gone by then, so it does nothing with them but drop or move them: it calls no policy on them.
    #[inline]
    pub const unsafe fn new(raw: Raw, release: unsafe fn(&mut Raw)) -> Self {
        Self { room: Room { raw, release: erase(release) }, owns: PhantomData }
    }

    /// Lends `raw` for a change.
    ///
    /// # Safety
    /// It is left in a state that `release` accepts.
    #[inline(always)]
    pub const unsafe fn raw_mut(&mut self) -> &mut Raw {
        &mut self.room.raw
    }

    /// Replaces `release` by its instance for the present `T`. Call it before a new element can enter.
    ///
    /// Covariance can turn `T` into a supertype that is another type at run time, as `fn(&'static u8)` is to
    /// `for<'a> fn(&'a u8)`. The old elements are of both types, but a new one must not be dropped as the old.
    ///
    /// # Safety
    /// As for [`new`](Self::new).
    #[inline(always)]
    pub const unsafe fn retype(&mut self, release: unsafe fn(&mut Raw)) {
        self.room.release = erase(release);
    }

    /// Gives up the elements without releasing them.
    #[inline]
    pub fn into_raw(self) -> Raw {
        let this = ManuallyDrop::new(self);
        // SAFETY: `this` is never dropped or used again, so `raw` is read out once.
        unsafe { ptr::read(&this.room.raw) }
    }
}

impl<Raw, T: ?Sized> Deref for Owner<Raw, T> {
    type Target = Raw;

    #[inline(always)]
    fn deref(&self) -> &Raw {
        &self.room.raw
    }
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;
    use alloc::rc::Rc;
    use alloc::string::String;

    use super::*;

    fn boxed<T>(value: T) -> Owner<*mut (), T> {
        unsafe fn release<T>(raw: &mut *mut ()) {
            // SAFETY: `boxed` made the pointer from a `Box<T>`.
            drop(unsafe { Box::from_raw(raw.cast::<T>()) });
        }
        // SAFETY: `release` only drops the box.
        unsafe { Owner::new(Box::into_raw(Box::new(value)).cast(), release::<T>) }
    }

    #[test]
    #[allow(clippy::needless_late_init)]
    fn it_may_outlive_what_its_element_borrows_and_still_drops_it() {
        let count = Rc::new(());
        {
            let _owner;
            let text = String::from("short-lived");
            _owner = boxed((text.as_str(), count.clone()));
            assert_eq!(Rc::strong_count(&count), 2);
        }
        assert_eq!(Rc::strong_count(&count), 1);
    }

    #[test]
    fn into_raw_releases_nothing() {
        let raw = boxed(String::from("kept")).into_raw();
        // SAFETY: the pointer is the box that `boxed` made, and nothing has freed it.
        assert_eq!(*unsafe { Box::from_raw(raw.cast::<String>()) }, "kept");
    }
}
