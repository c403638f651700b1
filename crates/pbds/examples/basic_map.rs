//! One generic function inserts, looks up and removes on every map.

use pbds::traits::MapContainer;
use pbds::{CcHashMap, GpHashMap, ListMap, OvTreeMap, RbTreeMap, SplayTreeMap, TreeMap, TrieMap};

fn keep_stock<M: MapContainer<Key = u32, Value = u32>>(name: &str, mut stock: M) {
    for (part, count) in [(30, 4), (10, 7), (20, 1)] {
        assert_eq!(stock.insert(part, count), None);
    }
    assert_eq!(stock.insert(10, 6), Some(7), "a second value replaces the first");
    assert_eq!((stock.get(&10), stock.get(&99)), (Some(&6), None));
    assert_eq!((stock.remove(&20), stock.len()), (Some(1), 2));

    let mut entries: Vec<(u32, u32)> = stock.iter().map(|(part, count)| (*part, *count)).collect();
    println!("{name}: {entries:?}");
    if !M::ORDER_PRESERVING {
        entries.sort_unstable();
    }
    assert_eq!(entries, [(10, 6), (30, 4)]);
}

fn main() {
    keep_stock("B-tree", TreeMap::new());
    keep_stock("red-black tree", RbTreeMap::new());
    keep_stock("splay tree", SplayTreeMap::new());
    keep_stock("ordered vector", OvTreeMap::new());
    keep_stock("trie", TrieMap::new());
    keep_stock("probing table", GpHashMap::new());
    keep_stock("chaining table", CcHashMap::new());
    keep_stock("list", ListMap::new());
}
