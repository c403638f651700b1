//! One generic function inserts, looks up and removes on every set.

use pbds::traits::SetContainer;
use pbds::{CcHashSet, GpHashSet, ListSet, OvTreeSet, RbTreeSet, SplayTreeSet, TreeSet, TrieSet};

fn find_repeats<S: SetContainer<Key = &'static str>>(name: &str, mut seen: S) {
    let repeats: Vec<&str> = "to be or not to be".split(' ').filter(|word| !seen.insert(word)).collect();
    println!("{name}: {} words, of which {repeats:?} come twice", seen.len());
    assert_eq!((repeats, seen.len()), (vec!["to", "be"], 4));

    assert!(seen.remove(&"not") && !seen.remove(&"not"));
    assert!(seen.contains_batch(&["or", "not"]).eq([true, false]));
}

fn main() {
    find_repeats("B-tree", TreeSet::new());
    find_repeats("red-black tree", RbTreeSet::new());
    find_repeats("splay tree", SplayTreeSet::new());
    find_repeats("ordered vector", OvTreeSet::new());
    find_repeats("trie", TrieSet::new());
    find_repeats("probing table", GpHashSet::new());
    find_repeats("chaining table", CcHashSet::new());
    find_repeats("list", ListSet::new());
}
