//! A short-lived value cannot be put into a cell of a shared map.

use std::cell::Cell;

use pbds::collections::BTreeMap;

fn main() {
    // error: lifetime may not live long enough
    fn shorten<'a>(map: &'a BTreeMap<u8, Cell<&'static str>>) -> &'a BTreeMap<u8, Cell<&'a str>> {
        map
    }
}
