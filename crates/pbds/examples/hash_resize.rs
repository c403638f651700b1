//! Resizing by hand, which a table opts in to. `neg/hash_resize_neg.rs` shows one that did not.

use pbds::{CcHashMap, ResizeError};

fn main() -> Result<(), ResizeError> {
    let mut names = CcHashMap::builder().manual_resize().build();
    names.insert(1, "one");

    for (asked, rounded) in [(200, 256), (106, 128)] {
        names.resize(asked)?;
        println!("resize({asked}) gives {} slots", names.slot_count());
        assert_eq!((names.slot_count(), names[&1]), (rounded, "one"));
    }
    Ok(())
}
