//! The stored form, which every later release must open.
#![cfg(feature = "serde")]

use pbds_heap::{PairingHeap, PriorityQueue, Reversed};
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
