//! Splits every heap by a predicate and joins it again. A handle follows its element both ways.

use pbds::traits::HeapContainer;
use pbds::{BinaryHeap, BinomialHeap, PairingHeap, PriorityQueue, RcBinomialHeap, ThinHeap};

fn show(name: &str, mut heap: impl HeapContainer<Item = u32>) {
    (0..9).for_each(|n| heap.push(n));
    let nine = heap.push_with_handle(9);

    let mut odd = heap.split_by(|n| n % 2 == 1);
    println!("{name}: {} even numbers stay, and {} odd ones leave", heap.len(), odd.len());
    assert_eq!((heap.peek(), odd.peek()), (Some(&8), Some(&9)));
    assert_eq!((heap.get(nine), odd.get(nine)), (None, Some(&9)));

    heap.join(&mut odd);
    assert_eq!((heap.len(), odd.len()), (10, 0));
    assert_eq!((heap.get(nine), odd.get(nine)), (Some(&9), None));
}

fn main() {
    show("PriorityQueue", PriorityQueue::new());
    show("BinaryHeap", BinaryHeap::new());
    show("PairingHeap", PairingHeap::new());
    show("BinomialHeap", BinomialHeap::new());
    show("RcBinomialHeap", RcBinomialHeap::new());
    show("ThinHeap", ThinHeap::new());
}
