//! The owner of a heap's elements and memory, and the iterators that borrow or empty it.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem;
use core::panic::{RefUnwindSafe, UnwindSafe};

use pbds_core::allocator::Allocator;

use crate::engine::handles::{Handle, Handles};
use crate::engine::{Engine, Table, Walk};

/// An engine, with the one element type and the one table that its contract asks for.
pub struct Store<T, E: Engine, A: Allocator> {
    pub(super) engine: E,
    pub(super) table: Table<E, A>,
    owns: PhantomData<T>,
}

// SAFETY: a store owns its elements and every block that it points to.
unsafe impl<T: Send, E: Engine, A: Allocator + Send> Send for Store<T, E, A> {}
// SAFETY: nothing in a store, the cells of its nodes included, is written through `&self`.
unsafe impl<T: Sync, E: Engine, A: Allocator + Sync> Sync for Store<T, E, A> {}
impl<T: UnwindSafe, E: Engine, A: Allocator + UnwindSafe> UnwindSafe for Store<T, E, A> {}
impl<T: RefUnwindSafe, E: Engine, A: Allocator + RefUnwindSafe> RefUnwindSafe for Store<T, E, A> {}

impl<T, E: Engine, A: Allocator> Store<T, E, A> {
    pub const fn new(alloc: A) -> Self {
        Self { engine: E::EMPTY, table: Handles::new(alloc), owns: PhantomData }
    }

    /// The place of the element that `handle` names.
    #[inline]
    pub fn find(&self, handle: Handle) -> Option<E::Place> {
        let (ticket, noted) = self.table.find(handle)?;
        // SAFETY: the ticket is live in the engine's table.
        Some(unsafe { self.engine.trace::<T>(ticket, noted) })
    }

    pub fn iter(&self) -> Iter<'_, T, E> {
        Iter { walk: self.engine.walk(), borrows: PhantomData }
    }

    pub fn drain(&mut self) -> Drain<'_, T, E> {
        self.table.clear();
        let engine = mem::replace(&mut self.engine, E::EMPTY);
        Drain { rest: Rest::of(engine), home: &mut self.engine }
    }

    /// Adds elements without handles, in the order in which a walk of an empty store will give them.
    pub(super) fn append_all(&mut self, items: impl Iterator<Item = T>) {
        // SAFETY: the engine goes with this table and this `T`.
        items.for_each(|item| unsafe { self.engine.append(item, None, &mut self.table) });
    }
}

impl<T, E: Engine, A: Allocator> IntoIterator for Store<T, E, A> {
    type Item = T;
    type IntoIter = IntoIter<T, E, A>;

    fn into_iter(mut self) -> IntoIter<T, E, A> {
        IntoIter { rest: Rest::of(mem::replace(&mut self.engine, E::EMPTY)), home: self }
    }
}

impl<T, E: Engine, A: Allocator> Drop for Store<T, E, A> {
    fn drop(&mut self) {
        struct Free<'a, T, E: Engine, A: Allocator>(&'a mut Store<T, E, A>);

        impl<T, E: Engine, A: Allocator> Drop for Free<'_, T, E, A> {
            fn drop(&mut self) {
                // SAFETY: the engine goes with this table and this `T`.
                unsafe { self.0.engine.free::<T>(self.0.table.alloc()) }
            }
        }

        let store = Free(self);
        if mem::needs_drop::<T>() && store.0.engine.len() > 0 {
            drop(store.0.drain());
        }
    }
}

/// Implements the iterator traits by mapping the addresses of the walk at `$walk`.
macro_rules! walking {
    ([$($generics:tt)*] $ty:ty => $item:ty, $($walk:ident).+, $take:ident) => {
        impl<$($generics)*> Iterator for $ty {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                // SAFETY: the iterator owns or borrows the engine, and the walk gives each element once.
                unsafe { Some(self.$($walk).+.next::<T>()?.$take()) }
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.$($walk).+.len(), Some(self.$($walk).+.len()))
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $ty {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                // SAFETY: as in `next`.
                unsafe { Some(self.$($walk).+.next_back::<T>()?.$take()) }
            }
        }
    };
}

pub struct Iter<'a, T, E: Engine> {
    walk: E::Walk,
    borrows: PhantomData<&'a T>,
}

// SAFETY: it only reads, and gives out `&T`.
unsafe impl<T: Sync, E: Engine> Send for Iter<'_, T, E> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync, E: Engine> Sync for Iter<'_, T, E> {}
impl<T: RefUnwindSafe, E: Engine> UnwindSafe for Iter<'_, T, E> {}
impl<T: RefUnwindSafe, E: Engine> RefUnwindSafe for Iter<'_, T, E> {}

walking!(['a, T, E: Engine] Iter<'a, T, E> => &'a T, walk, as_ref);

impl<T, E: Engine> Iter<'_, T, E> {
    pub const EMPTY: Self = Self { walk: E::Walk::EMPTY, borrows: PhantomData };
}

impl<T, E: Engine> Clone for Iter<'_, T, E> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// An engine that has left its store to be emptied. The store is valid without it, so forgetting this only
/// leaks. It owns the elements that the walk has yet to give.
struct Rest<T, E: Engine> {
    engine: E,
    walk: E::Walk,
    owns: PhantomData<T>,
}

impl<T, E: Engine> Rest<T, E> {
    fn of(engine: E) -> Self {
        Self { walk: engine.walk(), engine, owns: PhantomData }
    }

    fn iter(&self) -> Iter<'_, T, E> {
        Iter { walk: self.walk, borrows: PhantomData }
    }

    /// Drops the elements that are left, even after one drop panics, and puts the empty engine in `home`.
    fn finish(&mut self, home: &mut E) {
        struct Finish<'a, T, E: Engine>(&'a mut Rest<T, E>, &'a mut E);

        impl<T, E: Engine> Drop for Finish<'_, T, E> {
            fn drop(&mut self) {
                self.0.drop_items();
                self.0.engine.forget_all();
                mem::swap(self.1, &mut self.0.engine);
            }
        }

        Finish(self, home).0.drop_items();
    }

    fn drop_items(&mut self) {
        if mem::needs_drop::<T>() {
            // SAFETY: the walk gives each element that is still owned once.
            unsafe {
                while let Some(item) = self.walk.next::<T>() {
                    item.drop_in_place();
                }
            }
        }
    }
}

pub struct Drain<'a, T, E: Engine> {
    rest: Rest<T, E>,
    home: &'a mut E,
}

// SAFETY: it owns the elements, and has the engine to itself. It never uses the allocator.
unsafe impl<T: Send, E: Engine> Send for Drain<'_, T, E> {}
// SAFETY: `&self` gives out only `&T`.
unsafe impl<T: Sync, E: Engine> Sync for Drain<'_, T, E> {}
impl<T: RefUnwindSafe, E: Engine> UnwindSafe for Drain<'_, T, E> {}
impl<T: RefUnwindSafe, E: Engine> RefUnwindSafe for Drain<'_, T, E> {}

walking!([T, E: Engine] Drain<'_, T, E> => T, rest.walk, read);

impl<T, E: Engine> Drain<'_, T, E> {
    pub fn iter(&self) -> Iter<'_, T, E> {
        self.rest.iter()
    }
}

impl<T, E: Engine> Drop for Drain<'_, T, E> {
    fn drop(&mut self) {
        self.rest.finish(self.home);
    }
}

pub struct IntoIter<T, E: Engine, A: Allocator> {
    rest: Rest<T, E>,
    home: Store<T, E, A>,
}

// SAFETY: it owns all that a store does.
unsafe impl<T: Send, E: Engine, A: Allocator + Send> Send for IntoIter<T, E, A> {}
// SAFETY: `&self` gives out only `&T` and `&A`.
unsafe impl<T: Sync, E: Engine, A: Allocator + Sync> Sync for IntoIter<T, E, A> {}
impl<T: UnwindSafe, E: Engine, A: Allocator + UnwindSafe> UnwindSafe for IntoIter<T, E, A> {}
impl<T: RefUnwindSafe, E: Engine, A: Allocator + RefUnwindSafe> RefUnwindSafe for IntoIter<T, E, A> {}

walking!([T, E: Engine, A: Allocator] IntoIter<T, E, A> => T, rest.walk, read);

impl<T, E: Engine, A: Allocator> IntoIter<T, E, A> {
    pub fn iter(&self) -> Iter<'_, T, E> {
        self.rest.iter()
    }
}

impl<T: Clone, E: Engine, A: Allocator + Clone> Clone for IntoIter<T, E, A> {
    fn clone(&self) -> Self {
        let mut store = Store::new(self.home.table.alloc().clone());
        store.append_all(self.iter().cloned());
        store.into_iter()
    }
}

impl<T, E: Engine, A: Allocator> Drop for IntoIter<T, E, A> {
    fn drop(&mut self) {
        self.rest.finish(&mut self.home.engine);
    }
}
