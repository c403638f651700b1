//! Uses the self-organising list as a dependency. `cargo xtask package` runs it.

use library::ListSet;

fn main() {
    let mut recent = ListSet::new();
    recent.insert('a');
    recent.insert('b');
    assert!(recent.find(&'a').is_some());
    assert_eq!(recent.iter().next(), Some(&'a'));
    println!("{recent:?}");
}
