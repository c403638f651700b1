//! Moves the entries out of an engine, and frees it.

use core::marker::PhantomData;
use core::mem::{self, needs_drop};

use pbds_core::allocator::Allocator;

use super::{Engine, Span};

/// Owns an engine, and yields its entries. Dropping it drops the rest and frees the memory.
#[derive(Debug)]
pub struct Drain<K, V, M, E: Engine<K, V, M>, A: Allocator> {
    engine: E,
    /// The entries that have not been moved out.
    rest: Span<E::Pos>,
    alloc: A,
    owns: PhantomData<(K, V, M)>,
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drain<K, V, M, E, A> {
    /// Takes all that `engine` holds, and leaves it `EMPTY`.
    ///
    /// # Safety
    /// `alloc` is the allocator of `engine`.
    pub unsafe fn new(engine: &mut E, alloc: A) -> Self {
        let engine = mem::replace(engine, E::EMPTY);
        Self { rest: Span::new(0, engine.len()), engine, alloc, owns: PhantomData }
    }

    /// The engine, and the entries that are still in it.
    pub fn rest(&self) -> (&E, Span<E::Pos>) {
        (&self.engine, self.rest)
    }

    /// Moves every entry into `copy`, whose allocator is `alloc`.
    ///
    /// # Safety
    /// No entry has been taken yet, and `copy` is `EMPTY`.
    pub unsafe fn move_into(mut self, copy: &mut E, alloc: &impl Allocator) {
        let (engine, rest) = (&self.engine, &mut self.rest);
        // SAFETY: `rest` gives each entry up once, and `replicate` reads none of them.
        unsafe {
            let next = || read(engine, rest.next(engine).expect("a copy is as long as its original"));
            engine.replicate(copy, next, alloc);
        }
    }
}

/// # Safety
/// `pos` is valid, and its entry is not used again.
#[inline]
unsafe fn read<K, V, M, E: Engine<K, V, M>>(engine: &E, pos: E::Pos) -> (K, V) {
    // SAFETY: the caller's promise.
    unsafe {
        let (key, value) = engine.entry(pos);
        (key.read(), value.read())
    }
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Iterator for Drain<K, V, M, E, A> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        // SAFETY: the engine never changes, and `rest` gives each entry up once.
        unsafe { self.rest.next(&self.engine).map(|pos| read(&self.engine, pos)) }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.rest.len(), Some(self.rest.len()))
    }
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> DoubleEndedIterator for Drain<K, V, M, E, A> {
    #[inline]
    fn next_back(&mut self) -> Option<(K, V)> {
        // SAFETY: as in `next`.
        unsafe { self.rest.next_back(&self.engine).map(|pos| read(&self.engine, pos)) }
    }
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drop for Drain<K, V, M, E, A> {
    fn drop(&mut self) {
        /// Finishes the job, also after the `Drop` of one entry has panicked.
        struct Finish<'a, K, V, M, E: Engine<K, V, M>, A: Allocator>(&'a mut Drain<K, V, M, E, A>);

        impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drop for Finish<'_, K, V, M, E, A> {
            fn drop(&mut self) {
                self.0.drop_rest();
                // SAFETY: `new` was given the engine's allocator.
                unsafe { mem::replace(&mut self.0.engine, E::EMPTY).release(&self.0.alloc) }
            }
        }

        Finish(self).0.drop_rest();
    }
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drain<K, V, M, E, A> {
    fn drop_rest(&mut self) {
        if needs_drop::<(K, V)>() {
            self.for_each(drop);
        }
    }
}
