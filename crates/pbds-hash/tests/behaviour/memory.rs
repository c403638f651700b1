//! The allocator policy.
#![allow(unsafe_code)]

use std::alloc::Layout;
use std::cell::Cell;
use std::ptr::NonNull;

use pbds_hash::allocator::{AllocError, Allocator};
use pbds_hash::hash::{Map, Set, TableTag};
use pbds_testkit::ledger::Ledger;

use crate::on_both;

on_both!(an_arena_works, a_refusing_allocator_changes_nothing);

fn an_arena_works<Tag: TableTag>() {
    let arena = bumpalo::Bump::new();
    let mut map = Map::<u32, u32, Tag, _, _, _, _>::new_in(&arena);
    assert_eq!(arena.allocated_bytes(), 0);
    (0..20_000).for_each(|key| _ = map.insert(key, !key));
    assert!((0..20_000).all(|key| map[&key] == !key) && arena.allocated_bytes() > 160_000);
}

/// Grants a number of requests, and is not `Clone`.
struct Rationed<'a>(&'a Ledger, Cell<usize>);

// SAFETY: every block comes from the ledger and goes back to it.
unsafe impl Allocator for Rationed<'_> {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        self.1.set(self.1.get().checked_sub(1).ok_or(AllocError)?);
        self.0.allocate(layout)
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: `allocate` took the block from the ledger, with this layout.
        unsafe { self.0.deallocate(block, layout) }
    }
}

fn a_refusing_allocator_changes_nothing<Tag: TableTag>() {
    let ledger = Ledger::default();
    for slots in [4096, 8192] {
        for granted in 0.. {
            let mut set =
                Set::<u32, Tag>::builder().manual_resize().build_in(Rationed(&ledger, usize::MAX.into()));
            set.extend(0..1000);
            set.allocator().1.set(granted);
            let resized = set.resize(slots).is_ok();
            assert!(
                set.slot_count() == if resized { slots } else { 2048 }
                    && (0..1000).all(|key| set.contains(&key))
            );
            if resized {
                assert!(granted > 0);
                break;
            }
        }
    }
    assert_eq!(ledger.lent(), 0);
}

#[test]
fn a_tiny_table_is_small() {
    assert_eq!(size_of::<Map<u64, u64>>(), 4 * size_of::<usize>() + 24);
    let ledger = Ledger::default();
    let mut map = Map::<u64, u64, pbds_hash::tags::GpHashTag, _, _, _, _>::new_in(&ledger);
    let bytes = (0..8).map(|key| (map.insert(key, key), ledger.lent()).1);
    assert!(bytes.eq([82, 82, 82, 146, 146, 146, 146, 274]));
}
