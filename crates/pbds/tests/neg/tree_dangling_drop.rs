//! A tree may not outlive what the `Drop` of one of its values reads.

struct Reader<'a>(&'a str);

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

fn main() {
    let mut map = pbds::collections::BTreeMap::new();
    let line = String::from("dropped before the map");
    // error: E0597
    map.insert(1, Reader(&line));
}
