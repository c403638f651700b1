//! Walks an engine by rank, one step at a time where it can.

use super::Engine;

/// Remembers one entry, so that it and its neighbours are found without a descent.
#[derive(Clone, Copy, Debug)]
pub struct Finger<Pos>(Option<(usize, Pos)>);

impl<Pos: Copy> Finger<Pos> {
    pub const NOWHERE: Self = Self(None);

    pub fn at(rank: usize, pos: Pos) -> Self {
        Self(Some((rank, pos)))
    }

    /// Moves to the entry of `rank`.
    ///
    /// # Safety
    /// `rank < engine.len()`, and the finger was set on `engine` since its last change, if at all.
    #[inline(always)]
    pub unsafe fn seek<K, V, M, E: Engine<K, V, M, Pos = Pos>>(&mut self, engine: &E, rank: usize) -> Pos {
        // SAFETY: the remembered position is valid, and the entry of `rank` exists.
        let pos = unsafe {
            match self.0 {
                Some((at, pos)) if at + 1 == rank => engine.step::<true>(pos),
                Some((at, pos)) if at == rank + 1 => engine.step::<false>(pos),
                Some((at, pos)) if at == rank => pos,
                _ => engine.select(rank),
            }
        };
        self.0 = Some((rank, pos));
        pos
    }
}

/// The entries whose ranks are in `from..to`, taken from either end.
///
/// Its `unsafe` methods need `to <= engine.len()`, and the same, unchanged engine as its fingers.
#[derive(Clone, Copy, Debug)]
pub struct Span<Pos> {
    from: usize,
    to: usize,
    front: Finger<Pos>,
    back: Finger<Pos>,
}

impl<Pos: Copy> Span<Pos> {
    /// An inverted span is empty.
    pub fn new(from: usize, to: usize) -> Self {
        Self::with_fingers((from, Finger::NOWHERE), (to, Finger::NOWHERE))
    }

    pub fn with_fingers((from, front): (usize, Finger<Pos>), (to, back): (usize, Finger<Pos>)) -> Self {
        Self { from: from.min(to), to, front, back }
    }

    pub fn len(&self) -> usize {
        self.to - self.from
    }

    pub fn skip_front(&mut self, count: usize) {
        self.from += count.min(self.len());
    }

    pub fn skip_back(&mut self, count: usize) {
        self.to -= count.min(self.len());
    }

    /// # Safety
    /// See the type.
    #[inline(always)]
    pub unsafe fn next<K, V, M, E: Engine<K, V, M, Pos = Pos>>(&mut self, engine: &E) -> Option<Pos> {
        if self.from == self.to {
            return None;
        }
        self.from += 1;
        // SAFETY: the rank is below `to`.
        Some(unsafe { self.front.seek(engine, self.from - 1) })
    }

    /// # Safety
    /// See the type.
    #[inline(always)]
    pub unsafe fn next_back<K, V, M, E: Engine<K, V, M, Pos = Pos>>(&mut self, engine: &E) -> Option<Pos> {
        if self.from == self.to {
            return None;
        }
        self.to -= 1;
        // SAFETY: the rank is below the former `to`.
        Some(unsafe { self.back.seek(engine, self.to) })
    }
}
