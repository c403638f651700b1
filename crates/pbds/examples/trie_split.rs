//! Splitting a trie at a key, cutting out a prefix, and joining the parts again.

use pbds::{JoinError, TrieMap};

fn main() -> Result<(), JoinError> {
    let mut low: TrieMap<String, u32> = (0..100).map(|n| (format!("item-{n:02}"), n)).collect();

    // The keys up to the given one stay.
    let mut high = low.split_after("item-39");
    println!("{} stay, up to {:?}", low.len(), low.last_key_value());
    println!("{} leave, from {:?}", high.len(), high.first_key_value());
    assert!(low.values().copied().eq(0..40) && high.values().copied().eq(40..100));

    let mut seventies = high.remove_prefix("item-7");
    println!("the prefix item-7 takes out {}", seventies.len());
    assert!(seventies.values().copied().eq(70..80));

    // They lie between the keys of `high`, so a join is refused, and changes nothing.
    let refusal = high.join(&mut seventies).expect_err("they overlap");
    println!("{refusal}");
    assert_eq!((high.len(), seventies.len()), (50, 10));

    high.append(&mut seventies);
    low.join(&mut high)?;
    println!("together again: {}", low.len());
    assert!(low.values().copied().eq(0..100) && high.is_empty());
    Ok(())
}
