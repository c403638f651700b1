//! Moves the entries out of an engine, and frees it.

use core::marker::PhantomData;
use core::mem::{self, needs_drop};

use pbds_core::allocator::Allocator;

use super::{Engine, RawEntry, Span, drop_entry};

/// Owns an engine, yields its entries, and frees its memory as it goes. Dropping it drops the rest in place.
#[derive(Debug)]
pub struct Drain<K, V, M, E: Engine<K, V, M>, A: Allocator> {
    engine: E,
    /// The entries that have not been moved out. It belongs to `engine`.
    rest: Span,
    /// The allocator of `engine`.
    alloc: A,
    owns: PhantomData<(K, V, M)>,
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drain<K, V, M, E, A> {
    /// Takes all that `engine` holds, and leaves it `EMPTY`.
    ///
    /// # Safety
    /// `alloc` is the allocator of `engine`.
    #[inline]
    pub unsafe fn new(engine: &mut E, alloc: A) -> Self {
        let engine = mem::replace(engine, E::EMPTY);
        Self { rest: Span::new(0, engine.len()), engine, alloc, owns: PhantomData }
    }

    /// The engine, and the entries that are still in it.
    pub fn rest(&self) -> (&E, Span) {
        (&self.engine, self.rest)
    }

    /// [`rest`](Self::rest), whose entries are the caller's from here on.
    #[cfg(feature = "rayon")]
    pub fn give_up_rest(&mut self) -> (&E, Span) {
        (&self.engine, mem::replace(&mut self.rest, Span::new(0, 0)))
    }

    /// Moves every entry into `copy`, whose allocator becomes `alloc`. What it held is forgotten.
    ///
    /// # Panics
    /// If an entry has been taken.
    pub fn move_into(mut self, copy: &mut E, alloc: &impl Allocator) {
        assert!(self.rest.len() == self.engine.len());
        let (engine, rest) = (&self.engine, &mut self.rest);
        // SAFETY: `rest` gives each entry up once, and `replicate` reads none of them and asks for no more than
        // there are.
        let next = || unsafe {
            let ((key, value), _) = rest.peek::<true, K, V, M, E>(engine);
            rest.pass::<true>();
            (key.read(), value.read())
        };
        engine.replicate(copy, next, alloc);
    }

    /// Gives up the entry at one end, which stays where it is until the next call.
    #[inline(always)]
    fn take<const FRONT: bool>(&mut self) -> Option<RawEntry<K, V>> {
        if self.rest.len() == 0 {
            return None;
        }
        // SAFETY: `rest` is not empty and belongs to the engine, and every entry beyond its end is gone.
        unsafe {
            let (entry, started) = self.rest.peek::<FRONT, K, V, M, E>(&self.engine);
            if let Some(pos) = started {
                self.engine.shed::<FRONT>(pos, &self.alloc);
            }
            self.rest.pass::<FRONT>();
            Some(entry)
        }
    }

    fn drop_rest(&mut self) {
        while let Some(entry) = self.take::<true>() {
            // SAFETY: `take` gives each entry up once.
            unsafe { drop_entry(entry) }
        }
    }
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Iterator for Drain<K, V, M, E, A> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        let (key, value) = self.take::<true>()?;
        // SAFETY: `take` gives each entry up once.
        unsafe { Some((key.read(), value.read())) }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.rest.len(), Some(self.rest.len()))
    }

    #[inline]
    fn fold<B, F: FnMut(B, (K, V)) -> B>(mut self, mut sum: B, mut add: F) -> B {
        while let Some(entry) = self.next() {
            sum = add(sum, entry);
            // If `add` unwinds, the rest of the run is forgotten.
            if const { !needs_drop::<(K, V)>() } && self.rest.is_ready::<true>() {
                // SAFETY: the front is ready, and gives each entry up once.
                sum = unsafe {
                    self.rest.fold_run::<K, V, M, E, B>(sum, |sum, (key, value)| {
                        add(sum, (key.read(), value.read()))
                    })
                };
            }
        }
        sum
    }
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> DoubleEndedIterator for Drain<K, V, M, E, A> {
    #[inline]
    fn next_back(&mut self) -> Option<(K, V)> {
        let (key, value) = self.take::<false>()?;
        // SAFETY: `take` gives each entry up once.
        unsafe { Some((key.read(), value.read())) }
    }
}

impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drop for Drain<K, V, M, E, A> {
    #[inline]
    fn drop(&mut self) {
        /// Finishes the job, also after the `Drop` of one entry has panicked.
        struct Finish<'a, K, V, M, E: Engine<K, V, M>, A: Allocator>(&'a mut Drain<K, V, M, E, A>);

        impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drop for Finish<'_, K, V, M, E, A> {
            #[inline]
            fn drop(&mut self) {
                if const { needs_drop::<(K, V)>() } {
                    self.0.drop_rest();
                }
                // SAFETY: `new` was given the engine's allocator.
                unsafe { mem::replace(&mut self.0.engine, E::EMPTY).release(&self.0.alloc) }
            }
        }

        let finish = Finish(self);
        if const { needs_drop::<(K, V)>() } {
            finish.0.drop_rest();
        }
    }
}
