//! Finds entries by rank, sooner where they are beside the last one.

use super::Engine;

/// Remembers one entry, so that it and its neighbours are found without a descent.
#[derive(Clone, Copy, Debug)]
pub struct Finger<Pos>(pub(super) Option<(usize, Pos)>);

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
