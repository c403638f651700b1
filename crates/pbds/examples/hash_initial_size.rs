//! A table that starts at a chosen size, and so does not grow while it is filled.

use pbds::hash::Prime;
use pbds::{CcHashSet, GpHashSet};

fn main() {
    let mut ids = GpHashSet::builder().initial_slots(1000).build();
    println!("asked for 1000 slots, got {}, with room for {} keys", ids.slot_count(), ids.capacity());
    assert_eq!((ids.slot_count(), ids.capacity()), (1024, 896));

    ids.extend(0..800);
    println!("after 800 keys: {}", ids.stats());
    assert_eq!(ids.slot_count(), 1024);

    let prime = CcHashSet::<u32>::builder().size_policy(Prime).initial_slots(1000).build();
    println!("with prime sizes, 1000 rounds up to {}", prime.slot_count());
    assert_eq!(prime.slot_count(), 1009);
}
