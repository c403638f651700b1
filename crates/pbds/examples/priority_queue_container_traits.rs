//! Asks each heap for its structure, its order and its guarantee, at compile time.

use std::any::{TypeId, type_name};

use pbds::tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, RcBinomialHeapTag, ThinHeapTag};
use pbds::traits::{Container, Guarantee};
use pbds::{BinaryHeap, BinomialHeap, PairingHeap, PriorityQueue, RcBinomialHeap, ThinHeap};

fn describe<H: Container<Category: 'static>, Expected: 'static>() {
    let (ordered, point, range) = (H::ORDER_PRESERVING, H::Invalidation::POINT, H::Invalidation::RANGE);
    println!("{}: iterates in order: {ordered}; point: {point}; range: {range}", type_name::<H::Category>());

    assert_eq!(TypeId::of::<H::Category>(), TypeId::of::<Expected>());
    // Handles stay valid in every heap, the arrays too, and no heap iterates in order.
    assert_eq!((ordered, point, range), (false, true, false));
}

fn main() {
    describe::<PriorityQueue<u32>, DaryHeapTag<4>>();
    describe::<BinaryHeap<u32>, DaryHeapTag<2>>();
    describe::<PairingHeap<u32>, PairingHeapTag>();
    describe::<BinomialHeap<u32>, BinomialHeapTag>();
    describe::<RcBinomialHeap<u32>, RcBinomialHeapTag>();
    describe::<ThinHeap<u32>, ThinHeapTag>();
}
