//! A place between two entries: what a bound of a range is, and what a cursor moves.

use core::borrow::Borrow;
use core::marker::PhantomData;
use core::ops::Bound::{self, Excluded, Included, Unbounded};
use core::ops::RangeBounds;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::{Inert, Occupied, Store, Walk, WalkMut};
use crate::engine::select::{BranchTag, EngineOf, KeyOrder, PosOf};
use crate::engine::{self, Engine, Finger, Span};
use crate::policy::update::{NoUpdate, NodeUpdate};

/// The gap that has `rank` entries before it, and a valid finger near it.
#[derive(Clone, Copy)]
struct Mark<Pos> {
    rank: usize,
    finger: Finger<Pos>,
}

impl<Pos: Copy> Mark<Pos> {
    /// The entry on one side of the gap. If `PASS`, the gap moves past it.
    ///
    /// # Safety
    /// The mark was made on `engine` since its last change.
    #[inline]
    unsafe fn reach<const FORWARD: bool, const PASS: bool, K, V, M>(
        &mut self,
        engine: &impl Engine<K, V, M, Pos = Pos>,
    ) -> Option<Pos> {
        let rank = if FORWARD { self.rank } else { self.rank.wrapping_sub(1) };
        if rank >= engine.len() {
            return None;
        }
        if PASS {
            self.rank = rank + usize::from(FORWARD);
        }
        // SAFETY: the rank is in range, and the finger is valid.
        Some(unsafe { self.finger.seek(engine, rank) })
    }
}

type MarkOf<Tag, K, V, M> = Mark<PosOf<Tag, K, V, M>>;

pub struct Caret<'a, K, V, Tag: BranchTag, M> {
    engine: Inert<NonNull<EngineOf<Tag, K, V, M>>>,
    mark: Inert<MarkOf<Tag, K, V, M>>,
    borrows: PhantomData<&'a (K, V)>,
}

impl<K, V, Tag: BranchTag, M> Clone for Caret<'_, K, V, Tag, M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, K, V, Tag: BranchTag, M> Caret<'a, K, V, Tag, M> {
    pub fn rank(&self) -> usize {
        self.mark.0.rank
    }

    /// The entry on one side. If `PASS`, the caret moves past it.
    #[inline]
    pub fn reach<const FORWARD: bool, const PASS: bool>(&mut self) -> Option<(&'a K, &'a V)> {
        // SAFETY: the store is borrowed for `'a`.
        unsafe {
            let engine = self.engine.0.as_ref();
            self.mark.0.reach::<FORWARD, PASS, K, V, M>(engine).map(|pos| engine::borrow(engine, pos))
        }
    }
}

pub struct CaretMut<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> {
    store: &'a mut Store<K, V, Tag, U, A>,
    mark: Inert<MarkOf<Tag, K, V, U::Metadata>>,
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> CaretMut<'_, K, V, Tag, U, A> {
    pub fn shared(&self) -> Caret<'_, K, V, Tag, U::Metadata> {
        self.store.caret_at(self.mark.0)
    }

    /// The entry on one side. If `PASS`, the caret moves past it.
    #[inline]
    pub fn reach<const FORWARD: bool, const PASS: bool>(&mut self) -> Option<(&K, &V)> {
        let engine = self.store.engine();
        // SAFETY: every change to the store resets the finger, and the store stays borrowed.
        unsafe { self.mark.0.reach::<FORWARD, PASS, K, V, _>(engine).map(|pos| engine::borrow(engine, pos)) }
    }

    /// Changes the entry after the caret, and stays before it.
    pub fn change_next<R>(&mut self, change: impl FnOnce(&K, &mut V) -> R) -> Option<R> {
        // SAFETY: every change to the store resets the finger, but that of a value, which keeps it valid.
        let mut entry = unsafe {
            let pos = self.mark.0.reach::<true, false, K, V, _>(self.store.engine())?;
            Occupied::new(self.store, pos)
        };
        Some(entry.change(change))
    }

    pub fn remove<const FORWARD: bool>(&mut self) -> Option<(K, V)> {
        // SAFETY: every change to the store resets the finger, so it and the position that it gives are valid.
        let pos = unsafe { self.mark.0.reach::<FORWARD, false, K, V, _>(self.store.engine()) }?;
        self.mark.0 = Mark { rank: self.mark.0.rank - usize::from(!FORWARD), finger: Finger::NOWHERE };
        // SAFETY: the position is new.
        Some(unsafe { Occupied::new(self.store, pos) }.remove())
    }
}

impl<K, V, Tag: BranchTag, A: Allocator> CaretMut<'_, K, V, Tag, NoUpdate, A> {
    #[inline]
    pub fn reach_mut<const FORWARD: bool, const PASS: bool>(&mut self) -> Option<(&K, &mut V)> {
        // SAFETY: every change to the store resets the finger, so it and the position that it gives are valid.
        unsafe {
            let pos = self.mark.0.reach::<FORWARD, PASS, K, V, _>(self.store.engine())?;
            Some(Occupied::new(self.store, pos).into_entry())
        }
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    /// The gap where a range with `bound` as its `LOWER` bound begins, or else ends.
    #[inline]
    fn mark<const LOWER: bool, Q: ?Sized>(
        &self,
        order: &impl KeyOrder<Q, Tag>,
        bound: Bound<&Q>,
    ) -> MarkOf<Tag, K, V, U::Metadata>
    where
        K: Borrow<Q>,
    {
        let (key, after) = match bound {
            Unbounded => {
                return Mark { rank: if LOWER { 0 } else { self.len() }, finger: Finger::NOWHERE };
            }
            Included(key) => (key, !LOWER),
            Excluded(key) => (key, LOWER),
        };
        let engine::Found { place, rank } = order.search::<true, K, V, _>(self.engine(), key);
        match place {
            Ok(pos) => Mark { rank: rank + usize::from(after), finger: Finger::at(rank, pos) },
            Err(gap) => {
                // SAFETY: the gap is new.
                let inside = unsafe { self.engine().beside::<LOWER>(gap) };
                Mark {
                    rank,
                    finger: inside.map_or(Finger::NOWHERE, |pos| Finger::at(rank - usize::from(!LOWER), pos)),
                }
            }
        }
    }

    #[inline]
    fn caret_at(&self, mark: MarkOf<Tag, K, V, U::Metadata>) -> Caret<'_, K, V, Tag, U::Metadata> {
        Caret { engine: Inert(self.engine().into()), mark: Inert(mark), borrows: PhantomData }
    }

    #[inline]
    pub fn caret<const LOWER: bool, Q: ?Sized>(
        &self,
        order: &impl KeyOrder<Q, Tag>,
        bound: Bound<&Q>,
    ) -> Caret<'_, K, V, Tag, U::Metadata>
    where
        K: Borrow<Q>,
    {
        self.caret_at(self.mark::<LOWER, Q>(order, bound))
    }

    pub fn caret_mut<const LOWER: bool, Q: ?Sized>(
        &mut self,
        order: &impl KeyOrder<Q, Tag>,
        bound: Bound<&Q>,
    ) -> CaretMut<'_, K, V, Tag, U, A>
    where
        K: Borrow<Q>,
    {
        CaretMut { mark: Inert(self.mark::<LOWER, Q>(order, bound)), store: self }
    }

    /// The ranks of the keys in `range`, as `(from, to)` with `from <= to`.
    #[inline]
    pub fn ranks<Q: ?Sized>(
        &self,
        order: &impl KeyOrder<Q, Tag>,
        range: &impl RangeBounds<Q>,
    ) -> (usize, usize)
    where
        K: Borrow<Q>,
    {
        let mut ranks = [0; 2];
        match (range.start_bound(), range.end_bound()) {
            (start @ (Included(low) | Excluded(low)), end @ (Included(high) | Excluded(high))) => {
                // As a batch, so that the cache misses of the two searches overlap.
                let after = [matches!(start, Excluded(_)), matches!(end, Included(_))];
                order.search_batch::<true, K, V, _>(self.engine(), &[low, high], |lane, found| {
                    ranks[lane] = found.rank + usize::from(after[lane] && found.place.is_ok());
                });
            }
            (start, end) => {
                ranks = [self.mark::<true, Q>(order, start).rank, self.mark::<false, Q>(order, end).rank]
            }
        }
        (ranks[0], ranks[1].max(ranks[0]))
    }

    /// The entries on one side of `key`, and its own if `included`, for an engine that has `RANK_OF`.
    #[inline(always)]
    fn half<const ABOVE: bool, Q: ?Sized>(
        &self,
        order: &impl KeyOrder<Q, Tag>,
        key: &Q,
        included: bool,
    ) -> Walk<'_, K, V, Tag, U::Metadata>
    where
        K: Borrow<Q>,
    {
        let engine = self.engine();
        let found = order.search::<false, K, V, _>(engine, key);
        if engine.lone_run().is_some() {
            // Here the rank comes free.
            let rank = found.rank + usize::from(found.place.is_ok() && included != ABOVE);
            return if ABOVE { self.walk(rank, usize::MAX) } else { self.walk(0, rank) };
        }
        // SAFETY: the places are new, only `range` calls this, which checks for `RANK_OF`, and the store stays borrowed.
        unsafe {
            let (pos, skip) = match found.place {
                Ok(pos) => (Some(pos), !included),
                Err(gap) => match engine.beside::<ABOVE>(gap) {
                    None if ABOVE => (engine.beside::<false>(gap), true),
                    None => (engine.beside::<true>(gap), true),
                    inside => (inside, false),
                },
            };
            pos.map_or_else(Walk::default, |pos| Walk::open::<ABOVE>(engine, pos, skip))
        }
    }

    /// The entries in `range`. Each of its ends has an order of its own, so that a multimap can break ties.
    #[inline(always)]
    pub fn range<Q: ?Sized>(
        &self,
        [lower, upper]: [&impl KeyOrder<Q, Tag>; 2],
        range: &impl RangeBounds<Q>,
    ) -> Walk<'_, K, V, Tag, U::Metadata>
    where
        K: Borrow<Q>,
    {
        if const { <EngineOf<Tag, K, V, U::Metadata>>::RANK_OF.is_some() } {
            match (range.start_bound(), range.end_bound()) {
                (bound @ (Included(key) | Excluded(key)), Unbounded) => {
                    return self.half::<true, Q>(lower, key, matches!(bound, Included(_)));
                }
                (Unbounded, bound @ (Included(key) | Excluded(key))) => {
                    return self.half::<false, Q>(upper, key, matches!(bound, Included(_)));
                }
                _ => {}
            }
        }
        let from = self.mark::<true, Q>(lower, range.start_bound());
        let to = self.mark::<false, Q>(upper, range.end_bound());
        // SAFETY: the marks are new, and the store stays borrowed.
        unsafe {
            Walk::new(
                self.engine(),
                Span::with_fingers(self.engine(), (from.rank, from.finger), (to.rank, to.finger)),
            )
        }
    }
}

impl<K, V, Tag: BranchTag, A: Allocator> Store<K, V, Tag, NoUpdate, A> {
    pub fn range_mut<Q: ?Sized>(
        &mut self,
        orders: [&impl KeyOrder<Q, Tag>; 2],
        range: &impl RangeBounds<Q>,
    ) -> WalkMut<'_, K, V, Tag, ()>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the store is borrowed mutably.
        unsafe { self.range(orders, range).into_mut() }
    }
}
