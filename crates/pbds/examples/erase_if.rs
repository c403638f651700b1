//! One generic function drops the entries that a predicate accepts, from every map.

use pbds::traits::MapContainer;
use pbds::{CcHashMap, GpHashMap, ListMap, OvTreeMap, RbTreeMap, SplayTreeMap, TreeMap, TrieMap};

fn expire<M: MapContainer<Key = u32, Value = u32> + Default>(name: &str) {
    let mut deadlines = M::default();
    (0..100).for_each(|lease| _ = deadlines.insert(lease, lease % 10));

    let mut asked = 0;
    let expired = deadlines.erase_if(|_, deadline| {
        asked += 1;
        *deadline < 3
    });
    println!("{name}: asked about {asked} leases, and {expired} had expired");
    assert_eq!((asked, expired, deadlines.len()), (100, 30, 70));
    assert!(deadlines.iter().all(|(_, deadline)| *deadline >= 3));
}

fn main() {
    expire::<TreeMap<_, _>>("B-tree");
    expire::<RbTreeMap<_, _>>("red-black tree");
    expire::<SplayTreeMap<_, _>>("splay tree");
    expire::<OvTreeMap<_, _>>("ordered vector");
    expire::<TrieMap<_, _>>("trie");
    expire::<GpHashMap<_, _>>("probing table");
    expire::<CcHashMap<_, _>>("chaining table");
    expire::<ListMap<_, _>>("list");
}
