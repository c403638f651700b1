//! Operations on many entries at once: cutting, gluing, copying and filtering.

use core::cmp::Ordering;
use core::marker::PhantomData;
use core::mem;

use allocator_api2::vec::Vec as VecIn;
use pbds_core::allocator::Allocator;
use pbds_core::internal::can_adopt_nodes;

use super::Store;
use crate::engine::select::{BranchTag, EngineOf, KeyOrder};
use crate::engine::{Drain, Engine, Finger, RawEntry, Span, is_tracked};
use crate::policy::update::NodeUpdate;

/// Entries on their way from one store to another. They are dropped if they do not arrive.
pub(super) struct Piece<'a, K, V, Tag: BranchTag, M, A: Allocator> {
    pub(super) engine: EngineOf<Tag, K, V, M>,
    alloc: &'a A,
    owns: PhantomData<(K, V, M)>,
}

impl<'a, K, V, Tag: BranchTag, M, A: Allocator> Piece<'a, K, V, Tag, M, A> {
    pub(super) fn new(alloc: &'a A) -> Self {
        Self { engine: Engine::EMPTY, alloc, owns: PhantomData }
    }

    /// Takes the entries of `engine` from `rank` on.
    ///
    /// # Safety
    /// `alloc` is the allocator of `engine`.
    unsafe fn cut(engine: &mut EngineOf<Tag, K, V, M>, rank: usize, alloc: &'a A) -> Self {
        let mut piece = Self::new(alloc);
        if rank == 0 {
            mem::swap(engine, &mut piece.engine);
        } else if rank < engine.len() {
            // SAFETY: the rank is in range, and the piece is empty.
            unsafe { engine.split(rank, &mut piece.engine, alloc) };
        }
        piece
    }

    /// The same entries in blocks of `alloc`. Nodes change hands only between zero-sized allocators.
    fn rehome(mut self, alloc: &A) -> Piece<'_, K, V, Tag, M, A> {
        let mut moved = Piece::new(alloc);
        if can_adopt_nodes::<A>() {
            mem::swap(&mut self.engine, &mut moved.engine);
        } else {
            // SAFETY: each piece has its own allocator, and `moved` is empty.
            unsafe { Drain::new(&mut self.engine, self.alloc).move_into(&mut moved.engine, alloc) };
        }
        moved
    }

    /// Puts the entries after, or before, those of `engine`.
    ///
    /// # Safety
    /// The allocator of `engine` is this piece's.
    pub(super) unsafe fn attach(
        &mut self,
        engine: &mut EngineOf<Tag, K, V, M>,
        order: &impl KeyOrder<K, Tag>,
        after: bool,
    ) {
        if self.engine.len() == 0 {
            return;
        }
        if engine.len() == 0 {
            return mem::swap(engine, &mut self.engine);
        }
        // SAFETY: neither is empty, and they share the allocator.
        unsafe {
            if after {
                order.concat(engine, &mut self.engine, self.alloc);
            } else {
                order.concat(&mut self.engine, engine, self.alloc);
                mem::swap(engine, &mut self.engine);
            }
        }
    }
}

impl<K, V, Tag: BranchTag, M, A: Allocator> Drop for Piece<'_, K, V, Tag, M, A> {
    fn drop(&mut self) {
        // SAFETY: the allocator is the engine's.
        drop(unsafe { Drain::new(&mut self.engine, self.alloc) });
    }
}

/// A piece that goes back to `home`, an `EMPTY` engine of `alloc`, if the order policy interrupts its move.
struct Returnable<'a, K, V, Tag: BranchTag, M, A: Allocator> {
    piece: Piece<'a, K, V, Tag, M, A>,
    home: &'a mut EngineOf<Tag, K, V, M>,
    alloc: &'a A,
}

impl<K, V, Tag: BranchTag, M, A: Allocator> Drop for Returnable<'_, K, V, Tag, M, A> {
    fn drop(&mut self) {
        if self.piece.engine.len() > 0 {
            let piece = mem::replace(&mut self.piece, Piece::new(self.alloc));
            mem::swap(self.home, &mut piece.rehome(self.alloc).engine);
        }
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V> + Clone, A: Allocator + Clone> Store<K, V, Tag, U, A> {
    fn empty_twin(&self) -> Self {
        Self::new(self.update.clone(), self.alloc.clone())
    }

    /// Gives `piece` to this store, which is `EMPTY`.
    fn receive(&mut self, piece: Piece<'_, K, V, Tag, U::Metadata, A>) {
        mem::swap(&mut self.engine.0, &mut piece.rehome(&self.alloc).engine);
    }

    /// Takes out the entries from `rank` on.
    pub fn split(&mut self, rank: usize) -> Self {
        let mut high = self.empty_twin();
        // SAFETY: the allocator is the engine's.
        high.receive(unsafe { Piece::cut(&mut self.engine.0, rank, &self.alloc) });
        self.repair();
        high.repair();
        high
    }

    /// Takes out the entries whose ranks are in `from..to`, which is clamped.
    pub fn cut_out(&mut self, order: &impl KeyOrder<K, Tag>, from: usize, to: usize) -> Self {
        let mut middle = self.empty_twin();
        if from < to.min(self.len()) {
            let (is_inner, engine, alloc) = (0 < from && to < self.len(), &mut self.engine.0, &self.alloc);
            // SAFETY: the allocator is the engine's, and so that of both pieces, which start `EMPTY`.
            unsafe {
                let [mut cut, mut high] = [(); 2].map(|()| Piece::<K, V, Tag, _, A>::new(alloc));
                if is_inner {
                    order.cut_out(engine, from..to, [&mut cut.engine, &mut high.engine], alloc);
                } else {
                    high = Piece::cut(engine, to, alloc);
                    cut = Piece::cut(engine, from, alloc);
                    high.attach(engine, order, true);
                }
                middle.receive(cut);
            }
            self.repair();
            middle.repair();
        }
        middle
    }
}

impl<K: Clone, V: Clone, Tag: BranchTag, U, A> Clone for Store<K, V, Tag, U, A>
where
    U: NodeUpdate<K, V> + Clone,
    A: Allocator + Clone,
{
    #[inline]
    fn clone(&self) -> Self {
        let mut copy = self.empty_twin();
        self.engine().duplicate(&mut copy.engine.0, &copy.alloc);
        copy.repair();
        copy
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    /// Whether the keys of `other` may go after these (`Some(true)`), or before them. `precedes` says
    /// which orders of two keys at the seam allow it.
    pub fn side_of(
        &self,
        other: &Self,
        order: &impl KeyOrder<K, Tag>,
        precedes: fn(Ordering) -> bool,
    ) -> Option<bool> {
        let below = |low: &Self, high: &Self| match (low.last(), high.select(0)) {
            (Some((last, _)), Some((first, _))) => precedes(order.order(last, first)),
            _ => true,
        };
        if below(self, other) { Some(true) } else { below(other, self).then_some(false) }
    }

    /// Moves all of `other` in, after these entries or before them.
    pub fn concat(&mut self, order: &impl KeyOrder<K, Tag>, other: &mut Self, after: bool) {
        self.assert_room(other.len());
        other.then_repair(|other| self.then_repair(|this| this.concat_stale(order, other, after)));
    }

    fn concat_stale(&mut self, order: &impl KeyOrder<K, Tag>, other: &mut Self, after: bool) {
        if can_adopt_nodes::<A>() && self.len() > 0 && other.len() > 0 {
            // In place, so that a policy that panics leaves both sides their entries.
            let (low, high) = if after {
                (&mut self.engine.0, &mut other.engine.0)
            } else {
                (&mut other.engine.0, &mut self.engine.0)
            };
            // SAFETY: neither is empty, and a zero-sized allocator is that of both.
            unsafe { order.concat(low, high, &self.alloc) };
            if !after {
                mem::swap(low, high);
            }
        } else {
            // SAFETY: the piece has the allocator of `other`, and then that of this store.
            unsafe {
                let piece = Piece::<K, V, Tag, _, A>::cut(&mut other.engine.0, 0, &other.alloc);
                let piece = piece.rehome(&self.alloc);
                let mut moving = Returnable { piece, home: &mut other.engine.0, alloc: &other.alloc };
                moving.piece.attach(&mut self.engine.0, order, after);
            }
        }
    }

    /// Asks `keep` about every entry, in order, and then drops those that it refused.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        // SAFETY: `erase` lends each entry once, while the store is borrowed mutably.
        self.erase::<true>(|(key, mut value)| unsafe { !keep(key.as_ref(), value.as_mut()) });
    }

    /// Asks `doomed` about every entry, in order, and then drops those that it accepted.
    pub fn erase_if(&mut self, mut doomed: impl FnMut(&K, &V) -> bool) -> usize {
        // SAFETY: `erase` lends entries of the store, which is borrowed.
        self.erase::<false>(|(key, value)| unsafe { doomed(key.as_ref(), value.as_ref()) })
    }

    /// `CHANGES` says whether `doomed` may change a value.
    fn erase<const CHANGES: bool>(&mut self, mut doomed: impl FnMut(RawEntry<K, V>) -> bool) -> usize {
        self.then_repair(|this| {
            let (engine, alloc) = (&mut this.engine.0, &this.alloc);
            let (len, mut count, mut finger) = (engine.len(), 0, Finger::NOWHERE);
            // A bit for each rank. A small store needs no memory for them, nor does one that loses nothing.
            let (mut few, mut many, mut span) = ([0u64; 4], VecIn::new_in(alloc), Span::over(engine, 0, len));
            for first in (0..len).step_by(64) {
                let mut word = 0;
                for rank in first..len.min(first.saturating_add(64)) {
                    // SAFETY: `rank` is in range and is the first of the span, and nothing here moves an entry.
                    let (entry, _) = unsafe {
                        if CHANGES && is_tracked::<U::Metadata>() {
                            let pos = finger.seek(engine, rank);
                            engine.invalidate(pos);
                        }
                        span.peek::<true, K, V, _, _>(engine)
                    };
                    span.pass::<true>();
                    word |= u64::from(doomed(entry)) << (rank % 64);
                }
                count += word.count_ones() as usize;
                if len <= 64 * few.len() {
                    few[first / 64] = word;
                } else if word != 0 {
                    many.resize(len.div_ceil(64), 0);
                    many[first / 64] = word;
                }
            }
            if count > 0 {
                let marks: &[u64] = if many.is_empty() { &few } else { &many };
                // SAFETY: `count` ranks are marked, and the allocator is the engine's.
                unsafe { engine.sieve(count, |rank| marks[rank / 64] >> (rank % 64) & 1 == 1, alloc) };
            }
            count
        })
    }
}
