//! A quick heap has no handles, so its tag selects no `Heap`.

fn main() {
    // error: E0277
    let _: Option<pbds::heap::Heap<u8, pbds::tags::QuickHeapTag>> = None;
}
