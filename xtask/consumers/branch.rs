//! Uses the trees and the trie as a dependency. `cargo xtask package` runs it.

use library::{TreeSet, TrieSet};

fn main() {
    let mut scores = TreeSet::from([30, 10, 20]);
    assert_eq!(scores.order_of_key(&30), 2);
    let mut upper = scores.split_after(&10);
    scores.join(&mut upper).expect("the halves do not overlap");
    assert_eq!(scores.find_by_order(1), Some(&20));

    let words = TrieSet::from(["tea", "ten", "to"].map(String::from));
    assert_eq!(words.count_prefix("te"), 2);
    println!("{scores:?} {words:?}");
}
