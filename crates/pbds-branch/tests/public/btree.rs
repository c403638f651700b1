//! What the B-tree costs in memory, and its ranges with one bound.

use std::cell::Cell;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use pbds_branch::tree::{Iter, Keys, NoUpdate, Values, set};
use pbds_branch::{Natural, TreeMap, TreeSet};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::{Rationed, on_small_stack, sized};

fn filled<A: pbds_branch::allocator::Allocator>(
    keys: std::ops::Range<u64>,
    alloc: A,
) -> TreeMap<u64, u64, Natural, NoUpdate, A> {
    let mut map = TreeMap::new_in(alloc);
    map.extend(keys.map(|key| (key, key)));
    map
}

#[test]
fn a_range_with_one_bound_knows_its_length_from_either_end() {
    let keys: Vec<u32> = (0..sized(4300, 70)).map(|key| 2 * key + 1).collect();
    let set: TreeSet<u32> = keys.iter().copied().collect();
    let edges = (0..sized(260, 4)).chain(sized(7600..7900, 120..128)).chain([2 * keys.len() as u32]);
    for bound in edges.flat_map(|key| [Included(key), Excluded(key)]) {
        for range in [(bound, Unbounded), (Unbounded, bound)] {
            let inside: Vec<u32> = keys.iter().copied().filter(|key| range.contains(key)).collect();
            assert!(set.range(range).take(130).eq(inside.iter().take(130)), "{range:?}");
            assert!(set.range(range).rev().take(130).eq(inside.iter().rev().take(130)), "{range:?}");
            for taken in [0, 1, 62] {
                let (mut ours, mut model) = (set.range(range), inside.iter());
                (0..taken).for_each(|_| assert_eq!(ours.next(), model.next()));
                assert_eq!(ours.len(), model.len(), "{range:?}");
                assert_eq!((ours.next_back(), ours.nth(3)), (model.next_back(), model.nth(3)), "{range:?}");
                assert_eq!(ours.len(), model.len(), "{range:?}");
            }
        }
    }
    assert_eq!(TreeSet::<u32>::new().range(1..).len(), 0);
}

#[test]
fn a_small_tree_gives_each_range_from_either_end() {
    for len in sized(&[1, 2, 7, 45, 46, 63, 64][..], &[1, 4]) {
        let keys: Vec<u32> = (0..*len).map(|key| 2 * key + 1).collect();
        let set: TreeSet<u32> = keys.iter().copied().collect();
        assert!(set.iter().rev().eq(keys.iter().rev()) && set.clone() == set);
        for bound in (0..=2 * len).flat_map(|key| [Included(key), Excluded(key)]) {
            for range in [(bound, Unbounded), (Unbounded, bound)] {
                let inside: Vec<u32> = keys.iter().copied().filter(|key| range.contains(key)).collect();
                let (mut ours, mut model) = (set.range(range), inside.iter());
                assert_eq!((ours.len(), ours.next_back()), (model.len(), model.next_back()), "{range:?}");
                assert_eq!((ours.next(), ours.nth_back(2)), (model.next(), model.nth_back(2)), "{range:?}");
                assert!(ours.clone().rev().eq(model.clone().rev()) && ours.eq(model), "{range:?}");
            }
        }
    }
}

#[test]
fn a_tree_is_walked_whole_while_its_two_leaves_become_one() {
    let mut set = TreeSet::new();
    (0..64).for_each(|key| _ = set.insert(key));
    for gone in 1..sized(30, 20) {
        if gone % 2 == 0 {
            set.pop_first()
        } else {
            set.pop_last()
        };
        let left = gone / 2..64 - (gone - gone / 2);
        assert!(set.iter().copied().eq(left.clone()) && set.range(..99).rev().copied().eq(left.rev()));
    }
}

#[test]
fn the_first_split_of_large_entries_keeps_their_leaf() {
    let memory = Rationed::default();
    let mut map = TreeMap::new_in(&memory);
    (0..7).for_each(|key| _ = map.insert(key, [0u8; 600]));
    memory.allow(2);
    assert!(map.checked_insert(7, [1; 600]).is_ok());
    assert!(map.keys().copied().eq(0..8));
}

#[test]
fn the_first_split_leaves_no_node_half_empty() {
    let ledger = Ledger::default();
    let mut map = filled(0..63, &ledger);
    let before = ledger.lent();
    map.insert(63, 63);
    assert!(ledger.lent() < before * 21 / 10, "from {before} to {} bytes", ledger.lent());
}

#[test]
fn retain_takes_only_a_bit_an_entry() {
    let (memory, len) = (Rationed::default(), sized(30_000, 400));
    let mut map = filled(0..len, &memory);
    let before = memory.lent();
    memory.allow(1);
    map.retain(|key, _| key % 4 != 0);
    assert!(map.keys().copied().eq((0..len).filter(|key| key % 4 != 0)) && memory.lent() < before);
}

#[test]
fn an_owning_iterator_frees_what_it_has_passed_from_both_ends() {
    let (ledger, len) = (Ledger::default(), sized(30_000, 700));
    let mut entries = filled(0..len, &ledger).into_iter();
    for key in 0..len / 2 - 1 {
        assert_eq!([entries.next(), entries.next_back()], [key, len - 1 - key].map(|key| Some((key, key))));
    }
    assert!(ledger.lent() < 8000, "{} bytes are held for two entries", ledger.lent());
    assert_eq!(format!("{entries:?}"), format!("{:?}", [len / 2 - 1, len / 2].map(|key| (key, key))));
    drop(entries);
    assert_eq!(ledger.lent(), 0);
}

#[test]
fn a_tiny_map_is_tiny_whoever_makes_it() {
    let ledger = Ledger::default();
    let mut joined = filled(0..1, &ledger);
    joined.append(&mut filled(1..2, &ledger));
    let (mut low, mut sifted) = (filled(0..300, &ledger), filled(0..300, &ledger));
    let high = low.split_off(&298);
    drop(low.split_off(&3));
    sifted.retain(|&key, _| key < 4);
    let maps = [joined.clone(), joined, low, high, sifted];
    assert_eq!(maps.each_ref().map(TreeMap::len), [2, 2, 3, 2, 4]);
    assert!(ledger.lent() <= 128 * maps.len(), "{} bytes", ledger.lent());
}

#[test]
fn values_are_dropped_where_they_live() {
    struct Lodger<'a>(Cell<usize>, &'a Cell<usize>);
    impl Drop for Lodger<'_> {
        fn drop(&mut self) {
            assert_eq!(self.0.get(), std::ptr::from_ref(self).addr());
            self.1.update(|count| count + 1);
        }
    }
    let dropped = Cell::new(0);
    let mut map: TreeMap<u32, Lodger> = (0..100).map(|key| (key, Lodger(Cell::new(0), &dropped))).collect();
    let settle = |map: &TreeMap<u32, Lodger>| {
        map.values().for_each(|lodger| lodger.0.set(std::ptr::from_ref(lodger).addr()));
    };
    for doomed in [7..8, 20..60] {
        settle(&map);
        map.retain(|key, _| !doomed.contains(key));
    }
    settle(&map);
    drop(map);
    assert_eq!(dropped.get(), 100);
}

#[test]
#[cfg_attr(miri, ignore)]
fn large_values_are_dropped_on_a_small_stack() {
    let build = || (0..3u8).map(|key| (key, (String::new(), [key; 128 << 10]))).collect::<TreeMap<_, _>>();
    let mut map = std::thread::Builder::new().stack_size(64 << 20).spawn(build).unwrap().join().unwrap();
    on_small_stack(move || {
        map.retain(|&key, _| key != 1);
        assert_eq!(map.len(), 2);
    });
}

#[test]
fn the_shared_iterators_are_covariant() {
    type Shared<'a, T> = (Iter<'a, T, T>, Keys<'a, T, T>, Values<'a, T, T>, set::Iter<'a, T>);
    fn shorten<'a>(iterators: Shared<'a, &'static str>) -> Shared<'a, &'a str> {
        iterators
    }
    let (map, set) = (TreeMap::from([("key", "value")]), TreeSet::from(["key"]));
    let (entries, keys, values, members) = shorten((map.iter(), map.keys(), map.values(), set.iter()));
    assert!(entries.eq(keys.zip(values)) && members.eq(map.keys()));
}
