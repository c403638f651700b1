//! A heap that is given an allocator takes nothing from the global one, and outlasts one that panics.

use std::alloc::Layout;
use std::ptr::NonNull;

use bumpalo::Bump;
use pbds_heap::allocator::{AllocError, Allocator, Global};
use pbds_heap::heap::{Heap, HeapTag};
use pbds_heap::tags::{DaryHeapTag, PairingHeapTag};
use pbds_testkit::global::{Counting, blocks};
use pbds_testkit::spy::{panic_at, tick};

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

#[test]
fn a_panic_in_deallocate_loses_no_element() {
    struct Touchy;
    #[allow(unsafe_code)]
    // SAFETY: every block comes from `Global` and goes back to it.
    unsafe impl Allocator for Touchy {
        fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
            Global.allocate(layout)
        }
        unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
            // SAFETY: `Global` lent the block with this layout.
            unsafe { Global.deallocate(block, layout) };
            tick();
        }
    }
    let mut heap = pbds_heap::PriorityQueue::new_in(Touchy);
    heap.reserve(100);
    heap.extend([4, 9, 1]);
    assert!(panic_at(1, || heap.shrink_to_fit()));
    assert_eq!(heap.into_sorted_vec(), [1, 4, 9]);
}
