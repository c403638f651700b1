//! The stored form, which every later release must open.

use std::alloc::Layout;
use std::ptr::NonNull;

use pbds_heap::allocator::{AllocError, Allocator, Global};
use pbds_heap::{IndexedQueue, Natural, PairingHeap, PriorityQueue, QuickHeap, Reversed};
use serde::Deserialize;
use serde::de::value::{Error, SeqDeserializer};

/// Any order is legal, and so are repeats.
const STORED: &str = "[4,9,1,9]";

#[test]
fn a_heap_is_a_sequence_that_any_engine_and_order_can_read() {
    let array: PriorityQueue<u8> = serde_json::from_str(STORED).unwrap();
    let linked: PairingHeap<u8, Reversed> =
        serde_json::from_str(&serde_json::to_string(&array).unwrap()).unwrap();
    assert_eq!((array.into_sorted_vec(), linked.into_sorted_vec()), (vec![1, 4, 9, 9], vec![9, 9, 4, 1]));
    assert_eq!(serde_json::to_string(&PairingHeap::from([7, 7])).unwrap(), "[7,7]");
    assert_eq!(serde_json::to_string(&PriorityQueue::<u8>::new()).unwrap(), "[]");
    assert!(serde_json::from_str::<PriorityQueue<u8>>(r#"{"a":1}"#).is_err());
}

#[test]
fn a_quick_heap_is_a_sequence_too() {
    let heap: QuickHeap<u8> = serde_json::from_str(STORED).unwrap();
    assert_eq!(heap.into_sorted_vec(), [1, 4, 9, 9]);
    assert_eq!(serde_json::to_string(&QuickHeap::from([7, 7])).unwrap(), "[7,7]");
}

#[test]
fn an_indexed_queue_is_a_map_whose_last_priority_wins() {
    let queue: IndexedQueue<u8> = serde_json::from_str(r#"{"3":9,"0":4,"3":1}"#).unwrap();
    assert_eq!(queue, IndexedQueue::from([(0, 4), (3, 1)]));
    assert_eq!(serde_json::to_string(&queue).unwrap(), r#"{"0":4,"3":1}"#);
}

#[test]
fn an_id_that_is_too_large_is_an_error() {
    #[derive(Default)]
    struct Frugal;
    #[allow(unsafe_code)]
    // SAFETY: every block comes from `Global` and goes back to it.
    unsafe impl Allocator for Frugal {
        fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
            if layout.size() > 1 << 20 { Err(AllocError) } else { Global.allocate(layout) }
        }
        unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
            // SAFETY: `Global` lent the block with this layout.
            unsafe { Global.deallocate(block, layout) }
        }
    }
    let error =
        |text| serde_json::from_str::<IndexedQueue<u8, Natural, Frugal>>(text).unwrap_err().to_string();
    assert!(
        error(r#"{"4294967295":1}"#).starts_with("the id 4294967295 is too large: ids are below u32::MAX")
    );
    assert!(
        error(r#"{"1":1,"4000000000":1}"#).starts_with("the id 4000000000 is too large: there is no memory")
    );
    assert!(error("[1]").contains("a map from ids to priorities"));
}

#[test]
fn a_claimed_length_allocates_nothing() {
    struct Boast;
    impl Iterator for Boast {
        type Item = u8;
        fn next(&mut self) -> Option<u8> {
            None
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (1 << 30, Some(1 << 30))
        }
    }
    let heap = PriorityQueue::<u8>::deserialize(SeqDeserializer::<_, Error>::new(Boast)).unwrap();
    assert_eq!(heap.capacity(), 0);
}
