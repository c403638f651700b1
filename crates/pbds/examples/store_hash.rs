//! A table that stores hashes reads each long key once, however often it grows.

use std::cell::Cell;

use pbds::GpHashSet;
use pbds::hash::{DefaultHashFn, HashFn};

#[derive(Default)]
struct Counting {
    inner: DefaultHashFn,
    calls: Cell<usize>,
}

impl HashFn<String> for Counting {
    fn hash(&self, key: &String) -> u64 {
        self.calls.set(self.calls.get() + 1);
        self.inner.hash(key)
    }
}

fn main() {
    let mut plain = GpHashSet::with_hasher(Counting::default());
    let mut stored = GpHashSet::builder().hash_fn(Counting::default()).store_hash().build();
    for number in 0..1000 {
        let document = format!("{}{number}", "a long preamble ".repeat(100));
        plain.insert(document.clone());
        stored.insert(document);
    }

    let (plain, stored) = (plain.hash_fn().calls.get(), stored.hash_fn().calls.get());
    println!("1000 keys took {plain} hashes, or {stored} with the hashes stored");
    assert!(stored == 1000 && plain > 2500);
}
