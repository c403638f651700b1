//! Insertion at a rank, for the containers that place their entries without a search of the store's.

use core::cmp::Ordering;
use core::iter;

use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;

use super::bulk::Piece;
use super::{Inert, Store, Vacant};
use crate::engine::{Engine, TreeEngine};
use crate::policy::update::NodeUpdate;

/// Up to this many entries cost less one by one than as a tree that is glued on.
const FEW: usize = 8;

/// Stands where an order is asked for. A B-tree does not call it to fill a gap, or to glue.
fn unordered<K>(_: &K, _: &K) -> Ordering {
    Ordering::Equal
}

impl<K, V, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, BTreeTag, U, A> {
    #[inline(always)]
    fn vacant_at(&mut self, rank: usize) -> Vacant<'_, K, V, BTreeTag, U, A> {
        Vacant { gap: Inert(self.engine.0.gap_at(rank)), store: self }
    }

    /// Puts an entry after the first `rank`, or after all.
    #[inline]
    pub fn insert_at(&mut self, rank: usize, key: K, value: V) {
        self.vacant_at(rank).insert(&unordered, key, value);
    }

    /// Puts `entries` after all that are here.
    pub fn push_all(&mut self, entries: impl Iterator<Item = (K, V)>) {
        let mut entries = entries.fuse();
        self.then_repair(|this| {
            for (key, value) in entries.by_ref().take(if this.len() == 0 { 0 } else { FEW }) {
                this.vacant_at(usize::MAX).insert_stale(&unordered, key, value);
            }
            let mut piece = Piece::<K, V, BTreeTag, U::Metadata, A>::new(&this.alloc);
            // `from_fn` hides the `size_hint`.
            piece.engine.build(iter::from_fn(|| entries.next()), &this.alloc);
            this.assert_room(piece.engine.len());
            // SAFETY: the piece's allocator is the engine's.
            unsafe { piece.attach(&mut this.engine.0, &unordered, true) };
        });
    }
}
