//! A table that did not opt in cannot be resized by hand. `hash_resize.rs` shows one that did.

use pbds::CcHashMap;

fn main() {
    let mut names = CcHashMap::new();
    names.insert(1, "one");

    // error: this table cannot be resized by hand
    // error: call `.manual_resize()` on the table's builder
    names.resize(200).unwrap();
}
