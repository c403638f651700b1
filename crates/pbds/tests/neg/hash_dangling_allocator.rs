//! A table cannot outlive its allocator.

fn main() {
    let mut table;
    let memory = pbds::allocator::Global;
    // error: does not live long enough
    table = pbds::GpHashSet::new_in(&memory);
    table.insert(1);
}
