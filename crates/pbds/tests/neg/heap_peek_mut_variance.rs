//! A short-lived value cannot be put into a heap through its top.

fn main() {
    use pbds::heap::PeekMut;
    // error: lifetime may not live long enough
    fn shorten<'a>(top: PeekMut<'a, &'static str>) -> PeekMut<'a, &'a str> {
        top
    }
}
