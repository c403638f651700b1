//! `set_loads` needs the same opt-in as `resize`.

fn main() {
    // error: this table cannot be resized by hand
    let _ = pbds::GpHashSet::<u8>::new().set_loads(0.1, 0.5);
}
