//! Several values under one key: a map to small list sets, and the ready-made multimap.

use pbds::{GpHashMap, ListSet, TreeMultiMap};

const DEPOSITS: [(&str, u32); 5] = [("ann", 701), ("bo", 702), ("ann", 703), ("ann", 701), ("bo", 704)];

fn main() {
    // Each customer has a few distinct accounts. A list set is three words, and needs only `Eq`.
    let mut accounts: GpHashMap<&str, ListSet<u32>> = GpHashMap::new();
    for (customer, account) in DEPOSITS {
        accounts.entry(customer).or_default().insert(account);
    }
    println!("ann's accounts, the newest first: {:?}", accounts["ann"]);
    assert!(accounts["ann"].iter().eq(&[703, 701]));

    // `find` brings the account in use to the front.
    let own = accounts.get_mut("ann").expect("ann is a customer");
    assert_eq!(own.find(&701), Some(&701));
    println!("after she uses 701: {own:?}");
    assert!(own.iter().eq(&[701, 703]));

    // A multimap keeps every pair, repeats too, in the order in which they came.
    let mut deposits = TreeMultiMap::new();
    for (customer, account) in DEPOSITS {
        deposits.insert(customer, account);
    }
    let made: Vec<u32> = deposits.get_all(&"ann").copied().collect();
    println!("ann's deposits, of {} in all: {made:?}", deposits.len());
    assert_eq!((made, deposits.len()), (vec![701, 703, 701], 5));
    assert_eq!(deposits.remove_all(&"bo"), 2);
}
