//! A short-lived value cannot be put into a tree through its iterator.

fn main() {
    use pbds::collections::btree_map::IterMut;
    // error: lifetime may not live long enough
    fn shorten<'a>(iter: IterMut<'a, u8, &'static str>) -> IterMut<'a, u8, &'a str> {
        iter
    }
}
