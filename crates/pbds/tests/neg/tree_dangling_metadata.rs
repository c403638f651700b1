//! A tree may not outlive what its metadata borrows.

fn main() {
    let mut map = pbds::TreeMap::with_update(pbds::tree::Max);
    let line = String::from("dropped before the map");
    // error: E0597
    map.insert(1, line.as_str());
}
