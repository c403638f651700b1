//! Dropping the entries of an engine, where they lie.
#![allow(unsafe_code)]

use core::mem::needs_drop;

use pbds_core::allocator::Allocator;

use crate::engine::Engine;
use crate::engine::context::{Guard, Kind};

/// All that it takes to drop the entries, but for their type.
pub struct Raw<G, A> {
    pub engine: G,
    pub alloc: A,
}

impl<G: Engine, A: Allocator> Raw<G, A> {
    /// Unlinks an entry, and drops it where it is.
    ///
    /// # Safety
    /// The engine holds `T` as `kind` says, and `advance` last gave `place` for `cursor`.
    #[inline]
    pub unsafe fn erase<T>(&mut self, kind: &Kind, cursor: &mut G::Cursor, place: G::Place) {
        G::step_back(cursor, place);
        // SAFETY: the place is current. Nothing reaches the entry once it is unlinked, and its node goes last.
        unsafe {
            self.engine.unlink_if(true, place);
            let _node = Guard::new((), |()| G::free_node(kind, place, &self.alloc));
            G::entry(kind, place).cast::<T>().drop_in_place();
        }
    }

    /// # Safety
    /// The engine holds `T` as `kind` says.
    unsafe fn erase_all<T>(&mut self, kind: &Kind) {
        let mut cursor = self.engine.cursor(kind);
        // SAFETY: the cursor is told of each entry that is taken out.
        unsafe {
            while let Some(place) = G::advance(&mut cursor, kind.entry) {
                self.erase::<T>(kind, &mut cursor, place);
            }
        }
    }

    /// # Safety
    /// No entry is left that needs to be dropped, or that has a node.
    #[inline]
    unsafe fn finish(&mut self, kind: &Kind, keep_slots: bool) {
        // SAFETY: the kind and the allocator are the engine's, and it may forget what entries it has.
        unsafe { if keep_slots { self.engine.reset(kind) } else { self.engine.free(kind, &self.alloc) } }
    }

    /// Drops the entries, even if one of them panics, and then keeps the slots or frees them.
    ///
    /// # Safety
    /// The engine holds `T` as `kind` says.
    #[inline]
    pub unsafe fn empty<T>(&mut self, kind: &Kind, keep_slots: bool) {
        // SAFETY: `finish` runs only after every entry that needs it was erased.
        unsafe {
            if const { G::OPEN && !needs_drop::<T>() } {
                return self.finish(kind, keep_slots);
            }
            let rest = Guard::new(self, |raw| {
                raw.erase_all::<T>(kind);
                raw.finish(kind, keep_slots);
            });
            rest.value.erase_all::<T>(kind);
        }
    }
}
