//! A probing table has no chains to measure.

fn main() {
    // error: `MaxCollision` measures chains
    let _ = pbds::GpHashSet::<u8>::builder().trigger(pbds::hash::MaxCollision::default());
}
