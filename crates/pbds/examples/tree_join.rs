//! Joins two trees whose keys do not interleave, and shows that an overlapping join is refused.

use pbds::tags::{BTreeTag, OvTreeTag, RbTreeTag, SplayTreeTag};
use pbds::tree::{Set, TreeTag};
use pbds::{JoinError, Natural};

fn show<Tag: TreeTag>(name: &str) -> Result<(), JoinError> {
    let hours = |range: std::ops::Range<u32>| -> Set<u32, Tag, Natural> { range.collect() };
    let (mut day, mut morning, mut evening) = (hours(12..15), hours(9..12), hours(15..18));

    // The other tree may lie wholly below or wholly above. It is left empty.
    day.join(&mut morning)?;
    day.join(&mut evening)?;
    println!("{name}: joined into {day:?}");
    assert!(day.iter().copied().eq(9..18));
    assert!(morning.is_empty() && evening.is_empty());

    // One shared key is an overlap, and a refused join changes neither tree.
    let mut late = hours(17..20);
    let refusal = day.join(&mut late).expect_err("both trees hold 17");
    println!("{name}: {refusal}");
    assert_eq!((day.len(), late.len()), (9, 3));

    // `append` merges any two trees.
    day.append(&mut late);
    println!("{name}: appended into {day:?}");
    assert!(day.iter().copied().eq(9..20));
    Ok(())
}

fn main() -> Result<(), JoinError> {
    show::<BTreeTag>("B-tree")?;
    show::<RbTreeTag>("red-black tree")?;
    show::<SplayTreeTag>("splay tree")?;
    show::<OvTreeTag>("ordered vector")
}
