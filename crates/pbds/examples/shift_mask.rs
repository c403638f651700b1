//! A range hash of one's own, for keys whose low bits are known to carry nothing.

use pbds::GpHashSet;
use pbds::hash::{HashFn, Linear, RangeHash};

struct Identity;

impl HashFn<u64> for Identity {
    fn hash(&self, key: &u64) -> u64 {
        *key
    }
}

/// Drops some low bits, then masks.
struct ShiftMask {
    ignored_bits: u32,
}

impl RangeHash for ShiftMask {
    fn slot(&self, hash: u64, slots: usize) -> usize {
        (hash >> self.ignored_bits) as usize & (slots - 1)
    }
}

fn main() {
    let longest_probes = [0, 8].map(|ignored_bits| {
        let builder = GpHashSet::builder().hash_fn(Identity).probe(Linear);
        let mut blocks = builder.range_hash(ShiftMask { ignored_bits }).build();
        blocks.extend((0..800).map(|block| block << 8));
        println!("ignoring {} bits: {}", blocks.range_hash().ignored_bits, blocks.stats());
        blocks.stats().longest_probe
    });
    assert_eq!(longest_probes, [200, 1]);
}
