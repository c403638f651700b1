//! The binary tree that an ordered vector shows to node updates. It is arithmetic on ranks, and has no links.
//!
//! The entry whose rank ends in h one bits stands at level h, and spans the 2^h - 1 ranks to either side of
//! it. A span does not depend on the length of the vector, so a change at the end touches one node a level.

use core::ops::Range;

/// The node whose own entry has this rank.
#[derive(Clone, Copy, Debug)]
pub struct Implicit(pub usize);

impl Implicit {
    /// The highest node among the `len` ranks from `start`, where a span starts.
    #[inline]
    fn top(start: usize, len: usize) -> Option<Self> {
        len.checked_ilog2().map(|level| Self(start + ((1 << level) - 1)))
    }

    #[inline]
    pub fn root(len: usize) -> Option<Self> {
        Self::top(0, len)
    }

    #[inline]
    fn reach(self) -> usize {
        self.0 & !(self.0 + 1)
    }

    /// The ranks under this node, in a vector that is long enough.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.0 - self.reach()..self.0 + self.reach() + 1
    }

    /// The number of entries under this node, in a vector of `len`.
    #[inline]
    pub fn len(self, len: usize) -> usize {
        self.span().end.min(len) - self.span().start
    }

    #[inline]
    pub fn left(self) -> Option<Self> {
        Self::top(self.span().start, self.reach())
    }

    /// The right child, in a vector of `len`.
    #[inline]
    pub fn right(self, len: usize) -> Option<Self> {
        Self::top(self.0 + 1, self.reach().min(len - self.0 - 1))
    }

    #[inline]
    pub fn meets(self, ranks: &Range<usize>) -> bool {
        self.span().start.max(ranks.start) < self.span().end.min(ranks.end)
    }

    /// The nodes of a vector of `len` whose spans meet the non-empty `ranks`, each after its children.
    #[inline]
    pub fn meeting(ranks: Range<usize>, len: usize) -> impl Iterator<Item = Self> {
        (0..usize::BITS - len.leading_zeros()).flat_map(move |level| {
            let (reach, stride) = ((1 << level) - 1, 2 << level);
            let first_start = (ranks.start + 1) & !(stride - 1);
            (first_start + reach..len.min(ranks.end.saturating_add(reach))).step_by(stride).map(Self)
        })
    }
}
