//! A container that is given an allocator takes nothing from the global one.

use std::collections::BTreeMap;

use bumpalo::Bump;
use pbds_branch::tags::{BTreeTag, OvTreeTag};
use pbds_branch::tree::{Map, TreeTag};
use pbds_testkit::global::{Counting, blocks};

#[global_allocator]
static GLOBAL: Counting = Counting;

fn stays_in_its_arena<Tag: TreeTag>() {
    // Repeated keys in no order; a run above them, backwards; a few more; and those to append.
    let batches = [(5000, 0, 7919, 3001), (300, 4000, 299, 300), (5, 10, 4, 5), (900, 0, 7, 5000)].map(
        |(count, least, step, span)| (1..=count).map(|n| (least + n * step % span, n)).collect::<Vec<_>>(),
    );
    let mut model = BTreeMap::new();
    model.extend(batches.concat());
    model.retain(|key, _| key % 3 != 0);

    let arena = Bump::with_capacity(4 << 20);
    let before = blocks();
    let [mut map, mut other] = [(); 2].map(|()| Map::<u32, u32, Tag, _, _, _>::new_in(&arena));
    batches[..3].iter().for_each(|batch| map.extend(batch.iter().copied()));
    other.extend(batches[3].iter().copied());
    map.append(&mut other);
    map.retain(|key, _| key % 3 != 0);
    let mut high = map.split_at(1000);
    map.join(&mut high).unwrap();
    assert!(map.clone().into_iter().eq(model));
    assert_eq!(blocks(), before);
}

#[test]
fn bulk_changes_use_only_the_given_allocator() {
    stays_in_its_arena::<BTreeTag>();
    stays_in_its_arena::<OvTreeTag>();
}
