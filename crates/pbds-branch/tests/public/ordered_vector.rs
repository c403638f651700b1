//! What the ordered vector promises beyond the other trees: its memory, and cheap changes at the end.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pbds_branch::tree::{NodeUpdate, Sum};
use pbds_branch::{Natural, OvTreeMap, OvTreeSet};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::spy::{calls, tick};

// A vector, its hole, and the function that drops its entries.
static_assertions::assert_eq_size!(OvTreeSet<u64>, (Vec<u64>, [usize; 2], fn()));

#[test]
fn holds_just_its_keys_and_values_once_shrunk() {
    let ledger = Ledger::default();
    let mut map = OvTreeMap::new_in(&ledger);
    (0..1000u64).for_each(|key| _ = map.insert(key, key as u8));
    map.shrink_to(1010);
    assert_eq!(map.capacity(), 1010);
    map.shrink_to_fit();
    assert_eq!(ledger.lent(), 1000 * (8 + 1));
    assert!(map.iter().map(|(&key, &value)| (key, value)).eq((0..1000).map(|key| (key, key as u8))));
    map.retain(|_, _| false);
    map.shrink_to_fit();
    assert_eq!((map.capacity(), ledger.lent()), (0, 0));
}

#[test]
fn reserved_room_keeps_the_keys_in_place() {
    let mut set = OvTreeSet::with_capacity(500);
    set.insert(0);
    let first = std::ptr::from_ref(set.first().unwrap());
    (1..500).rev().for_each(|key| _ = set.insert(key));
    assert!(std::ptr::eq(set.first().unwrap(), first));
    assert_eq!(set.capacity(), 500);
}

#[test]
fn a_reservation_that_overflows_changes_nothing() {
    let mut set = OvTreeSet::from([1u64, 2, 3]);
    for additional in [usize::MAX, usize::MAX / 8] {
        assert!(catch_unwind(AssertUnwindSafe(|| set.reserve(additional))).is_err());
        assert!(set.iter().eq(&[1, 2, 3]));
    }
}

#[test]
fn metadata_moves_with_the_block() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(align(256))]
    struct Wide(u8);

    let mut map = OvTreeMap::<Wide, u128, Natural, Sum>::default();
    for key in 0..100 {
        map.insert(Wide(key), key.into());
        if key % 2 == 0 {
            map.shrink_to_fit()
        } else {
            map.reserve(key.into())
        }
        assert_eq!(map.root().map(|root| *root.metadata()), Some((0..=key.into()).sum()));
        assert!(std::ptr::from_ref(map.last_key_value().unwrap().0).is_aligned());
    }
}

#[test]
fn an_update_and_a_change_at_the_end_repair_one_path() {
    #[derive(Clone)]
    struct Counted;

    impl NodeUpdate<u32, u32> for Counted {
        type Metadata = u32;
        fn identity(&self) -> u32 {
            0
        }
        fn of(&self, _: &u32, value: &u32) -> u32 {
            *value
        }
        fn combine(&self, left: &u32, right: &u32) -> u32 {
            tick();
            left + right
        }
    }

    let (mut map, limit) = (OvTreeMap::with_update(Counted), 2 * 13);
    for key in 0..5000 {
        assert!(calls(|| _ = map.insert(key, 1)) <= limit);
        assert!(calls(|| _ = map.update(&(key / 3), |value| *value += 1)) <= limit);
    }
    assert!(calls(|| assert_eq!(map.fold_range(1667..4999), 3332)) <= 4 * limit);
    assert_eq!(map.fold_range(..), 10_000);
    while !map.is_empty() {
        assert!(calls(|| _ = map.pop_last()) <= limit);
    }
}
