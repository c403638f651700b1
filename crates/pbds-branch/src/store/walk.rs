//! Iterators over a run of entries: shared, mutable and owning.
// These types are `pub` only so that the bounds of the public iterators can name them.
#![allow(missing_debug_implementations)]

#[cfg(feature = "rayon")]
pub mod divide;

use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::{Inert, Store};
use crate::engine::select::{BranchTag, EngineOf, PosOf};
use crate::engine::{Drain, Engine, RawEntry, Span, has_runs, seldom};
use crate::policy::update::{NoUpdate, NodeUpdate};

/// Yields pointers. Its fields do not name `K` or `V` through the engine, which would make it invariant.
struct Raw<K, V, Tag, M> {
    /// An `EngineOf<Tag, K, V, M>`. For as long as `span` is not empty, it is live and `span` belongs to it.
    engine: NonNull<()>,
    span: Span,
    /// Whether `span` is only the first run, from its front or from its back, of all the entries on that side of
    /// a bound. The engine is live then, too.
    open: Option<bool>,
    names: Names<K, V, Tag, M>,
}

/// Covariant in the entries alone.
type Names<K, V, Tag, M> = PhantomData<(NonNull<(K, V)>, *mut (Tag, M))>;

impl<K, V, Tag, M> Clone for Raw<K, V, Tag, M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K, V, Tag: BranchTag, M> Raw<K, V, Tag, M> {
    fn empty() -> Self {
        Self { engine: NonNull::dangling(), span: Span::new(0, 0), open: None, names: PhantomData }
    }

    /// The span, with its true ranks.
    #[inline(always)]
    fn span(&mut self) -> &mut Span {
        if const { <EngineOf<Tag, K, V, M>>::RANK_OF.is_some() }
            && let Some(front) = self.open
        {
            self.open = None;
            // SAFETY: the engine of an open walk is live and unchanged, and made the span with `of_run`.
            unsafe { self.span.extend::<K, V, M, EngineOf<Tag, K, V, M>>(front, self.engine.cast().as_ref()) }
        }
        &mut self.span
    }

    #[inline]
    fn len(&self) -> usize {
        self.clone().span().len()
    }

    #[inline(always)]
    fn peek<const FRONT: bool>(&mut self) -> Option<RawEntry<K, V>> {
        // SAFETY: if the span is open or not empty, the engine is live, and made the span or is the one it belongs to.
        unsafe {
            if const { !has_runs::<K, V, M, EngineOf<Tag, K, V, M>>() } {
                if self.span().len() == 0 {
                    return None;
                }
                return Some(
                    self.span.peek::<FRONT, K, V, M, EngineOf<Tag, K, V, M>>(self.engine.cast().as_ref()).0,
                );
            }
            if !self.span.is_ready::<FRONT>() {
                seldom();
                let open = if const { <EngineOf<Tag, K, V, M>>::RANK_OF.is_some() } {
                    self.open.take()
                } else {
                    None
                };
                if open.is_none() && self.span.len() == 0
                    || !self
                        .span
                        .refill::<FRONT, K, V, M, EngineOf<Tag, K, V, M>>(self.engine.cast().as_ref(), open)
                {
                    return None;
                }
            }
            Some(self.span.entry::<FRONT, K, V, M, EngineOf<Tag, K, V, M>>())
        }
    }

    #[inline(always)]
    fn take<const FRONT: bool>(&mut self) -> Option<RawEntry<K, V>> {
        let entry = self.peek::<FRONT>()?;
        self.span.pass::<FRONT>();
        Some(entry)
    }

    #[inline]
    fn fold<B>(mut self, mut sum: B, mut add: impl FnMut(B, RawEntry<K, V>) -> B) -> B {
        while self.peek::<true>().is_some() {
            // SAFETY: `peek` has made the front ready.
            sum = unsafe { self.span.fold_run::<K, V, M, EngineOf<Tag, K, V, M>, B>(sum, &mut add) };
        }
        sum
    }
}

pub struct Walk<'a, K, V, Tag: BranchTag, M> {
    raw: Inert<Raw<K, V, Tag, M>>,
    borrows: PhantomData<&'a (K, V)>,
}

pub struct WalkMut<'a, K, V, Tag: BranchTag, M> {
    raw: Inert<Raw<K, V, Tag, M>>,
    borrows: PhantomData<&'a mut (K, V)>,
}

macro_rules! walk {
    ($name:ident, $value:ty, $borrow:ident) => {
        impl<'a, K, V, Tag: BranchTag, M> $name<'a, K, V, Tag, M> {
            #[inline(always)]
            #[allow(unused_mut)]
            fn lend((key, mut value): (NonNull<K>, NonNull<V>)) -> (&'a K, $value) {
                // SAFETY: the store is borrowed for `'a`, mutably if the value is, and a walk yields each
                // entry once.
                unsafe { (key.as_ref(), value.$borrow()) }
            }

            /// The entries that have not been yielded.
            pub fn rest(&self) -> Walk<'_, K, V, Tag, M> {
                Walk { raw: self.raw.clone(), borrows: PhantomData }
            }
        }

        impl<K, V, Tag: BranchTag, M> Default for $name<'_, K, V, Tag, M> {
            fn default() -> Self {
                Self { raw: Inert(Raw::empty()), borrows: PhantomData }
            }
        }

        impl<'a, K, V, Tag: BranchTag, M> Iterator for $name<'a, K, V, Tag, M> {
            type Item = (&'a K, $value);

            #[inline(always)]
            fn next(&mut self) -> Option<Self::Item> {
                self.raw.0.take::<true>().map(Self::lend)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                let len = self.raw.0.len();
                (len, Some(len))
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<Self::Item> {
                self.raw.0.span().skip_front(n);
                self.next()
            }

            fn count(self) -> usize {
                self.raw.0.len()
            }

            fn last(mut self) -> Option<Self::Item> {
                self.next_back()
            }

            #[inline]
            fn fold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, mut add: F) -> B {
                self.raw.0.fold(init, |sum, entry| add(sum, Self::lend(entry)))
            }
        }

        impl<K, V, Tag: BranchTag, M> DoubleEndedIterator for $name<'_, K, V, Tag, M> {
            #[inline(always)]
            fn next_back(&mut self) -> Option<Self::Item> {
                self.raw.0.take::<false>().map(Self::lend)
            }

            fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
                self.raw.0.span().skip_back(n);
                self.next_back()
            }
        }
    };
}

walk!(Walk, &'a V, as_ref);
walk!(WalkMut, &'a mut V, as_mut);

impl<'a, K, V, Tag: BranchTag, M> Walk<'a, K, V, Tag, M> {
    /// # Safety
    /// `span` belongs to `engine`, and for `'a` neither the engine nor the entries in the span change.
    #[inline]
    pub(super) unsafe fn new(engine: &EngineOf<Tag, K, V, M>, span: Span) -> Self {
        let raw = Raw { engine: NonNull::from(engine).cast(), span, open: None, names: PhantomData };
        Self { raw: Inert(raw), borrows: PhantomData }
    }

    /// The entries from `pos` on, or from `pos` back, without the first if `skip`. Their ranks are not counted yet.
    ///
    /// # Safety
    /// `pos` is valid, the engine has `RANK_OF`, and for `'a` neither it nor its entries change.
    #[inline(always)]
    pub(super) unsafe fn open<const FRONT: bool>(
        engine: &EngineOf<Tag, K, V, M>,
        pos: PosOf<Tag, K, V, M>,
        skip: bool,
    ) -> Self {
        // SAFETY: `pos` is valid, and the walk takes from the other end only once it has extended the span.
        let mut walk = unsafe { Self::new(engine, Span::of_run::<FRONT, K, V, M, _>(engine, pos)) };
        walk.raw.0.open = Some(FRONT);
        if skip {
            walk.raw.0.span.pass::<FRONT>();
        }
        walk
    }

    /// The next keys that lie side by side, without taking them: at least one, unless the walk is over.
    #[inline]
    pub fn run(&mut self) -> &'a [K] {
        let Some((key, _)) = self.raw.0.peek::<true>() else { return &[] };
        let adjacent = <EngineOf<Tag, K, V, M>>::STRIDES[0] == size_of::<K>().cast_signed();
        let count = if adjacent { self.raw.0.span.run_len() } else { 1 };
        // SAFETY: that many keys lie side by side in one block, and do not change during `'a`.
        unsafe { NonNull::slice_from_raw_parts(key, count).as_ref() }
    }

    /// # Safety
    /// The store is borrowed mutably for `'a`.
    #[inline]
    pub(super) unsafe fn into_mut(self) -> WalkMut<'a, K, V, Tag, M> {
        WalkMut { raw: self.raw, borrows: PhantomData }
    }
}

impl<K, V, Tag: BranchTag, M> Clone for Walk<'_, K, V, Tag, M> {
    fn clone(&self) -> Self {
        Self { raw: self.raw.clone(), borrows: PhantomData }
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    /// The entries whose ranks are in `from..to`, which is clamped.
    #[inline]
    pub fn walk(&self, from: usize, to: usize) -> Walk<'_, K, V, Tag, U::Metadata> {
        // SAFETY: the span is in range, and the store stays borrowed.
        unsafe { Walk::new(self.engine(), Span::over(self.engine(), from, to)) }
    }
}

impl<K, V, Tag: BranchTag, A: Allocator> Store<K, V, Tag, NoUpdate, A> {
    #[inline]
    pub fn walk_mut(&mut self) -> WalkMut<'_, K, V, Tag, ()> {
        // SAFETY: the store is borrowed mutably.
        unsafe { self.walk(0, usize::MAX).into_mut() }
    }
}

type DrainOf<K, V, Tag, M, A> = Drain<K, V, M, EngineOf<Tag, K, V, M>, A>;

pub struct IntoWalk<K, V, Tag: BranchTag, M, A: Allocator> {
    drain: Inert<DrainOf<K, V, Tag, M, A>>,
    owns: PhantomData<(K, V, M, A)>,
}

impl<K, V, Tag: BranchTag, M, A: Allocator> IntoWalk<K, V, Tag, M, A> {
    /// # Safety
    /// `alloc` is the allocator of `engine`.
    pub(super) unsafe fn new(alloc: A, engine: &mut EngineOf<Tag, K, V, M>) -> Self {
        // SAFETY: `alloc` is the allocator of `engine`.
        Self { drain: Inert(unsafe { Drain::new(engine, alloc) }), owns: PhantomData }
    }

    pub fn rest(&self) -> Walk<'_, K, V, Tag, M> {
        let (engine, span) = self.drain.0.rest();
        // SAFETY: the entries of the span are still in the engine, which stays borrowed.
        unsafe { Walk::new(engine, span) }
    }
}

impl<K, V, Tag: BranchTag, M, A: Allocator + Default> Default for IntoWalk<K, V, Tag, M, A> {
    fn default() -> Self {
        let mut empty = Engine::EMPTY;
        // SAFETY: an empty engine has no block.
        unsafe { Self::new(A::default(), &mut empty) }
    }
}

impl<K, V, Tag: BranchTag, M, A: Allocator> Iterator for IntoWalk<K, V, Tag, M, A> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        self.drain.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.drain.0.size_hint()
    }

    #[inline]
    fn fold<B, F: FnMut(B, (K, V)) -> B>(self, init: B, add: F) -> B {
        self.drain.0.fold(init, add)
    }
}

impl<K, V, Tag: BranchTag, M, A: Allocator> DoubleEndedIterator for IntoWalk<K, V, Tag, M, A> {
    #[inline]
    fn next_back(&mut self) -> Option<(K, V)> {
        self.drain.0.next_back()
    }
}
