//! The block of an ordered vector.

use pbds_core::allocator::Allocator;
use pbds_core::tags::OvTreeTag;

use super::Store;
use crate::policy::update::NodeUpdate;

impl<K, V, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, OvTreeTag, U, A> {
    pub fn reserve(&mut self, additional: usize) {
        // SAFETY: the store's allocator lent the engine's block.
        self.then_repair(|this| unsafe { this.engine.0.reserve(additional, &this.alloc) });
    }

    pub fn shrink_to(&mut self, min_capacity: usize) {
        // SAFETY: the store's allocator lent the engine's block.
        self.then_repair(|this| unsafe { this.engine.0.shrink_to(min_capacity, &this.alloc) });
    }
}
