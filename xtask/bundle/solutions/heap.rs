//! Handles and joins, against a vector, beside std's heap of the same name.

use std::collections::BinaryHeap;

mod queue {
    pub type Least = pbds::BinaryHeap<(usize, usize), pbds::Reversed>;
}

fn main() {
    let mut state = 1u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    let mut heap = queue::Least::default();
    let mut model: Vec<(usize, usize)> = (0..5000).map(|id| (random(1000), id)).collect();
    let handles: Vec<_> = model.iter().map(|&entry| heap.push_with_handle(entry)).collect();
    for _ in 0..20_000 {
        let id = random(model.len());
        let new = (random(1000), id);
        assert_eq!(heap.modify(handles[id], new).unwrap(), std::mem::replace(&mut model[id], new));
    }
    assert_eq!(heap.remove(handles[4999]), model.pop());
    heap.join(&mut [(500, 9000), (2000, 9001)].into_iter().collect());
    model.extend([(500, 9000), (2000, 9001)]);
    for entry in BinaryHeap::from(model).into_sorted_vec() {
        assert_eq!(heap.peek(), Some(&entry));
        assert_eq!(heap.pop(), Some(entry));
    }
    assert!(heap.is_empty());
    println!("ok");
}
