//! A heap cannot change while a drain has yet to drop the elements in its memory.

fn main() {
    let mut heap = pbds::PriorityQueue::from([String::from("old")]);
    let _drain = heap.drain();
    // error: E0499
    heap.push(String::from("new"));
}
