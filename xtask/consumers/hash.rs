//! Uses the hash tables as a dependency. `cargo xtask package` runs it.

use library::hash::{Modulo, Prime};
use library::{CcHashSet, GpHashMap};

fn main() {
    let mut ages = GpHashMap::builder().range_hash(Modulo).size_policy(Prime).build();
    ages.insert("oak", 300);
    assert_eq!(ages.get("oak"), Some(&300));

    let seen = CcHashSet::from([7, 7]);
    assert_eq!(seen.len(), 1);
    println!("{ages:?} {seen:?}");
}
