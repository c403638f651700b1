//! Drops the elements that a predicate accepts, from every heap.

use pbds::traits::HeapContainer;
use pbds::{BinaryHeap, BinomialHeap, PairingHeap, PriorityQueue, RcBinomialHeap, ThinHeap};

fn show(name: &str, mut heap: impl HeapContainer<Item = u32>) {
    (1..=12).for_each(|n| heap.push(n));
    let erased = heap.erase_if(|n| n % 3 != 1);

    let left: Vec<u32> = std::iter::from_fn(|| heap.pop()).collect();
    println!("{name} erases {erased} and keeps {left:?}");
    assert_eq!((erased, left), (8, vec![10, 7, 4, 1]));
}

fn main() {
    show("PriorityQueue", PriorityQueue::new());
    show("BinaryHeap", BinaryHeap::new());
    show("PairingHeap", PairingHeap::new());
    show("BinomialHeap", BinomialHeap::new());
    show("RcBinomialHeap", RcBinomialHeap::new());
    show("ThinHeap", ThinHeap::new());
}
