//! A short-lived value cannot be put into a map through its entry.

fn main() {
    use pbds::collections::hash_map::Entry;
    // error: lifetime may not live long enough
    fn shorten<'a>(entry: Entry<'a, u8, &'static str>) -> Entry<'a, u8, &'a str> {
        entry
    }
}
