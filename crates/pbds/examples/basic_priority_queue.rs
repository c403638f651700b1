//! One generic function pushes, changes, removes and pops on every heap.

use pbds::traits::HeapContainer;
use pbds::{BinaryHeap, BinomialHeap, PairingHeap, PriorityQueue, RcBinomialHeap, ThinHeap};

fn show(name: &str, mut heap: impl HeapContainer<Item = u32>) {
    heap.push(20);
    heap.push(40);
    let ten = heap.push_with_handle(10);
    let thirty = heap.push_with_handle(30);
    assert_eq!(heap.peek(), Some(&40));

    // A handle reaches an element wherever it is, until it leaves.
    assert_eq!(heap.modify(ten, 50), Ok(10));
    assert_eq!(heap.remove(thirty), Some(30));
    assert_eq!(heap.get(thirty), None);

    let popped: Vec<u32> = std::iter::from_fn(|| heap.pop()).collect();
    println!("{name} pops {popped:?}");
    assert_eq!(popped, [50, 40, 20]);
}

fn main() {
    show("PriorityQueue", PriorityQueue::new());
    show("BinaryHeap", BinaryHeap::new());
    show("PairingHeap", PairingHeap::new());
    show("BinomialHeap", BinomialHeap::new());
    show("RcBinomialHeap", RcBinomialHeap::new());
    show("ThinHeap", ThinHeap::new());
}
