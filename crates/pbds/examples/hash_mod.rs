//! Skewed keys under a weak hash: a mask piles them up, and the remainder by a prime spreads them.

use pbds::CcHashSet;
use pbds::hash::{HashFn, Modulo, Prime};

struct Identity;

impl HashFn<u64> for Identity {
    fn hash(&self, key: &u64) -> u64 {
        *key
    }
}

fn main() {
    // Page addresses: their low twelve bits are all zero.
    let pages = (0..1000).map(|page| page << 12);

    let mut masked = CcHashSet::with_hasher(Identity);
    masked.extend(pages.clone());
    println!("mask:         {}", masked.stats());
    assert_eq!(masked.stats().longest_probe, 1000);

    let mut divided = CcHashSet::builder().hash_fn(Identity).range_hash(Modulo).size_policy(Prime).build();
    divided.extend(pages);
    println!("prime modulo: {}", divided.stats());
    assert_eq!(divided.stats().longest_probe, 1);
}
