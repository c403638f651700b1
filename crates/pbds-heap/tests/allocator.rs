//! A heap that is given an allocator takes nothing from the global one.

use bumpalo::Bump;
use pbds_heap::heap::{Heap, HeapTag};
use pbds_heap::tags::{DaryHeapTag, PairingHeapTag};
use pbds_testkit::global::{Counting, blocks};

#[global_allocator]
static GLOBAL: Counting = Counting;

fn stays_in_its_arena<Tag: HeapTag>() {
    let arena = Bump::with_capacity(1 << 20);
    let before = blocks();
    let mut heap = Heap::<u32, Tag, _, _>::new_in(&arena);
    heap.extend(0..300);
    let (handle, copy) = (heap.push_with_handle(300), heap.clone());
    let mut even = heap.split_by(|n| n % 2 == 0);
    heap.join(&mut even);
    heap.shrink_to_fit();
    assert!(heap == copy && heap.modify(handle, 0) == Ok(300) && heap != copy);
    assert_eq!(blocks(), before);
}

#[test]
fn only_the_given_allocator_is_used() {
    stays_in_its_arena::<DaryHeapTag<4>>();
    stays_in_its_arena::<PairingHeapTag>();
}
