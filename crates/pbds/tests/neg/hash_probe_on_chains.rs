//! A chaining table has no probe.

fn main() {
    // error: a chaining table does not probe
    let _ = pbds::CcHashSet::<u8>::builder().probe(pbds::hash::Linear);
}
