//! The metadata of one node, and whether it can be trusted.

use core::mem::{self, needs_drop};

/// Whether engines store and repair an `M`. A plain zero-sized type carries no information, so they do
/// not, which is what makes `NoUpdate` free.
pub const fn is_tracked<M>() -> bool {
    size_of::<M>() != 0 || needs_drop::<M>()
}

/// Metadata that can be marked as stale without running its `Drop`, which is user code.
#[derive(Debug)]
pub struct Cached<M>(State<M>);

#[derive(Debug)]
enum State<M> {
    Empty,
    /// Kept only to be dropped later.
    Stale(M),
    Fresh(M),
}

impl<M> Cached<M> {
    pub const STALE: Self = Self(State::Empty);

    #[inline]
    pub fn get(&self) -> Option<&M> {
        if let State::Fresh(value) = &self.0 { Some(value) } else { None }
    }

    #[inline]
    pub fn is_fresh(&self) -> bool {
        self.get().is_some()
    }

    #[inline]
    pub fn invalidate(&mut self) {
        if let State::Fresh(value) | State::Stale(value) = mem::replace(&mut self.0, State::Empty)
            && needs_drop::<M>()
        {
            self.0 = State::Stale(value);
        }
    }

    /// Stores `value`, and only then drops the old one.
    #[inline]
    pub fn set(&mut self, value: M) {
        drop(mem::replace(&mut self.0, State::Fresh(value)));
    }
}
