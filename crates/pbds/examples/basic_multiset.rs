//! Keys that occur more than once: a map to counts, and the ready-made multiset.

use pbds::{GpHashMap, TreeMultiSet};

const ROLLS: [u8; 9] = [6, 2, 6, 1, 3, 6, 2, 5, 3];

fn main() {
    // Counts suffice where equal keys are interchangeable, and nobody asks for ranks.
    let mut counts: GpHashMap<u8, usize> = GpHashMap::new();
    ROLLS.into_iter().for_each(|roll| *counts.entry(roll).or_default() += 1);
    println!("a map to counts: {} faces, {} sixes", counts.len(), counts[&6]);
    assert_eq!((counts.len(), counts[&6]), (5, 3));

    // The multiset keeps every copy, and ranks them all.
    let mut rolls = TreeMultiSet::from(ROLLS);
    let median = rolls.find_by_order(rolls.len() / 2).copied();
    println!("the multiset: {rolls:?}, median {median:?}, {} below five", rolls.order_of_key(&5));
    assert_eq!((median, rolls.order_of_key(&5), rolls.count(&6)), (Some(3), 5, 3));

    assert!(rolls.remove(&6), "this takes one copy");
    assert_eq!((rolls.remove_all(&6), rolls.len()), (2, 6));
}
