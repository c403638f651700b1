//! Uses the heaps as a dependency. `cargo xtask package` runs it.

use library::PairingHeap;

fn main() {
    let mut queue = PairingHeap::from([5, 8]);
    let handle = queue.push_with_handle(1);
    queue.modify(handle, 9).expect("the element is still there");
    assert_eq!(queue.pop(), Some(9));
    println!("{:?}", queue.into_sorted_vec());
}
