//! How large nodes get, and the switch that makes them tiny in tests.

use super::handle::{Leaf, Live};
use crate::engine::is_tracked;

#[cfg(test)]
std::thread_local! {
    /// Makes leaves tiny, so that small tests reach every shape.
    pub static TINY: core::cell::Cell<bool> = const { core::cell::Cell::new(false) };
}

/// The most entries in a leaf of any type.
pub const MAX_LEAF: usize = 64;

#[inline(always)]
fn is_tiny() -> bool {
    #[cfg(test)]
    return TINY.get();
    #[cfg(not(test))]
    false
}

impl<H: Live> Leaf<H> {
    pub(super) const ENTRY: usize = size_of::<(H::Key, H::Value)>();

    /// An insertion moves half of a leaf's entries, and a repair folds them all.
    pub(super) const LIMIT: usize = match Self::ENTRY {
        257.. => 8,
        _ if is_tracked::<H::Metadata>() => 16,
        129.. => 16,
        17.. => 32,
        _ => MAX_LEAF,
    };

    /// Whether the key is likely to lie in the leaf itself, so that reading it costs no more than a hint.
    pub const KEY_IS_NEAR: bool = size_of::<H::Key>() <= 8 && !core::mem::needs_drop::<H::Key>();

    /// The most symbols in a hint.
    pub const WIDTH: usize = if Self::KEY_IS_NEAR { 3 } else { 7 };

    /// The room of a trie's first leaf: as much as spares small tries a move, and keeps them as small as
    /// std's maps, whose first node has room for eleven entries and no hints.
    pub const FIRST: usize = if 8 * Self::WIDTH + 8 <= 3 * Self::ENTRY && Self::LIMIT > 8 { 8 } else { 1 };

    /// The length at which a leaf is full.
    #[inline(always)]
    pub fn limit() -> usize {
        if is_tiny() { 5 } else { Self::LIMIT }
    }

    /// The length up to which the leaf takes entries as it is.
    #[inline(always)]
    pub fn room(self) -> usize {
        if is_tiny() { self.capacity().min(Self::limit()) } else { self.capacity() }
    }

    /// How many keys with one hint make a crowd. Only the keys themselves tell their order, at a cache miss
    /// each, so a crowd gets a branch, below which the hints reach further.
    #[inline(always)]
    pub fn crowd() -> usize {
        if is_tiny() {
            3
        } else if Self::KEY_IS_NEAR {
            MAX_LEAF
        } else {
            16
        }
    }

    /// The size class that holds `len` entries.
    #[inline]
    pub fn capacity_for(len: usize) -> usize {
        len.max(1).next_multiple_of(match len {
            ..=16 => 4,
            17..=32 => 8,
            _ => 16,
        })
    }

    /// Whether the leaf should move to a smaller block. The smallest are not worth the move.
    #[inline(always)]
    pub fn is_sparse(self) -> bool {
        self.capacity() > 8 && 3 * self.len() <= self.capacity()
    }
}
