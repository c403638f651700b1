//! The faults of GNU's trees that ours must not have, and the invalidation guarantee that each tag declares.

use std::collections::BTreeMap;

use pbds_branch::tags::{BTreeTag, OvTreeTag, RbTreeTag, SplayTreeTag};
use pbds_branch::traits::{Container, Guarantee};
use pbds_branch::tree::{Map, NodeUpdate, Set, Sum, TreeTag};
use pbds_branch::{Natural, OvTreeSet, SplayTreeSet, TreeMultiSet};
use pbds_testkit::on_small_stack;
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, calls, tick};

/// One test for each of the tags.
macro_rules! on_trees {
    ($test:ident: $($name:ident $tag:ty),*) => {
        mod $test {
            use super::*;
            $(#[test]
            fn $name() {
                super::$test::<$tag>();
            })*
        }
    };
    ($test:ident) => {
        on_trees!($test: btree BTreeTag, rb RbTreeTag, splay SplayTreeTag, ov OvTreeTag);
    };
}

/// Counts entries, and reports each call, so that a test sees every node that a change rebuilds.
#[derive(Clone, Default)]
struct Watch;

impl NodeUpdate<Spy, ()> for Watch {
    type Metadata = usize;
    fn identity(&self) -> usize {
        0
    }
    fn of(&self, _: &Spy, _: &()) -> usize {
        tick();
        1
    }
    fn combine(&self, left: &usize, right: &usize) -> usize {
        tick();
        left + right
    }
}

fn split_and_join_visit_few_entries<Tag: TreeTag>() {
    const LEN: u32 = 1 << 16;
    const ROUNDS: u64 = 200;
    let mut set: Set<Spy, Tag, Natural, Watch> = (0..LEN).map(Spy::new).collect();
    let mut rng = Rng::new(1);
    let cost = calls(|| {
        for _ in 0..ROUNDS {
            let key = rng.below(LEN);
            let mut high = set.split_off(&Spy::new(key));
            assert_eq!((set.len(), high.len()), (key as usize, (LEN - key) as usize));
            set.join(&mut high).unwrap();
        }
    });
    assert!(cost / ROUNDS < u64::from(LEN) / 20, "{} calls a round", cost / ROUNDS);
    assert_eq!(set.fold_range(..), LEN as usize);
}
on_trees!(split_and_join_visit_few_entries: btree BTreeTag, rb RbTreeTag, splay SplayTreeTag);

fn swap_visits_no_entry<Tag: TreeTag>() {
    let mut full: Set<Spy, Tag, Natural, Watch> = (0..1000).map(Spy::new).collect();
    let mut other = Set::default();
    let address = std::ptr::from_ref(full.first().unwrap());
    assert_eq!(calls(|| std::mem::swap(&mut full, &mut other)), 0);
    assert_eq!((full.len(), other.len(), other.fold_range(..)), (0, 1000, 1000));
    assert!(std::ptr::eq(other.first().unwrap(), address));
}
on_trees!(swap_visits_no_entry);

#[test]
fn equal_keys_can_be_found_and_erased() {
    let mut bag: TreeMultiSet<u32> = [5, 3, 5, 5, 8].into_iter().collect();
    assert_eq!((bag.count(&5), bag.order_of_key(&5), bag.order_of_key(&8)), (3, 1, 4));
    assert!(bag.remove(&5));
    assert!(bag.iter().eq(&[3, 5, 5, 8]));
}

fn metadata_follows_a_changed_value<Tag: TreeTag>() {
    let mut map: Map<u32, u32, Tag, Natural, Sum> = (0..500).map(|key| (key, 1)).collect();
    map.update(&123, |value| *value += 1000);
    assert_eq!((map.fold_range(..), map.fold_range(..123), map.fold_range(100..200)), (1500, 123, 1100));
    map.insert(123, 7);
    assert_eq!(map.root().map(|root| *root.metadata()), Some(506));
}
on_trees!(metadata_follows_a_changed_value);

/// Asserts that a shared look-up of any key, or of any gap between them, is within the documented bound.
#[track_caller]
fn assert_shallow(set: &SplayTreeSet<Spy>) {
    let bound = (5.0 * (set.len() as f64).log2()).max(1.0);
    for (rank, key) in set.iter().enumerate() {
        let cost = calls(|| assert_eq!(set.order_of_key(key), rank));
        let gap_cost = calls(|| _ = set.ceiling(&Spy::new(key.get() + 1)));
        assert!(cost.max(gap_cost) as f64 <= bound, "{cost} and {gap_cost} comparisons in {}", set.len());
    }
}

#[test]
fn splay_queries_stay_logarithmic_after_any_sequence() {
    let keys = || (0..3000).map(|key| key * 2);
    let mut set = SplayTreeSet::new();
    keys().rev().for_each(|key| _ = set.insert(Spy::new(key)));
    assert_shallow(&set);

    for key in keys().map(Spy::new) {
        assert!(set.find(&key).is_some());
        assert_eq!(calls(|| assert!(set.contains(&key))), 1, "the key that was found is not the root");
    }
    assert_shallow(&set);

    let mut singles: Vec<_> = (1..3000).rev().map(|rank| set.split_at(rank)).collect();
    singles.iter_mut().rev().for_each(|single| set.join(single).unwrap());
    assert_shallow(&set);

    // The bound falls with the length, whether that shrinks by halves or by ones.
    while set.len() > 200 {
        set = set.split_at(set.len() / 2);
        assert_shallow(&set);
    }
    while set.pop_last().is_some() {
        assert_shallow(&set);
    }
}

#[test]
fn splaying_stays_logarithmic_when_amortised() {
    const LEN: u32 = 1 << 14;
    let mut set: SplayTreeSet<Spy, Natural, Watch> = SplayTreeSet::default();
    let cost = calls(|| {
        (0..LEN).for_each(|key| _ = set.insert(Spy::new(key)));
        (0..LEN).for_each(|key| _ = set.find(&Spy::new(key)));
        (0..LEN).for_each(|key| _ = set.find(&Spy::new(if key % 2 == 0 { key } else { LEN - key })));
        (0..LEN).for_each(|key| _ = set.remove(&Spy::new(key)));
    });
    // A node that a rotation moves costs up to three calls to repair.
    assert!(cost / u64::from(4 * LEN) <= 3 * 3 * 14, "{} calls an operation", cost / u64::from(4 * LEN));
}

fn sorted_inserts_clone_and_drop_on_a_small_stack<Tag: TreeTag>() {
    on_small_stack(|| {
        let mut set = Set::<u32, Tag>::default();
        (0..50_000).for_each(|key| _ = set.insert(key));
        assert!(set.clone() == set);
    });
}
on_trees!(sorted_inserts_clone_and_drop_on_a_small_stack);

#[test]
fn a_split_of_the_ordered_vector_holds_only_the_upper_keys() {
    let mut low: OvTreeSet<u32> = (0..10).collect();
    let mut high = low.split_after(&6);
    assert!(high.iter().copied().eq(7..10));
    high = low.split_after(&3);
    assert!(high.iter().copied().eq(4..7) && low.iter().copied().eq(0..4));
    high = low.split_after(&99);
    assert!(high.is_empty());
}

fn erase_if_asks_once<Tag: TreeTag>() {
    let (mut set, mut asked): (Set<u32, Tag>, _) = ((0..300).collect(), Vec::new());
    // A second question about a key would get the opposite answer.
    let erased = set.erase_if(|&key| {
        asked.push(key);
        asked.len() % 2 == 0
    });
    assert_eq!(erased, 150);
    assert!(asked.into_iter().eq(0..300) && set.into_iter().eq((0..300).step_by(2)));
}
on_trees!(erase_if_asks_once);

/// Remembers where each entry lies, and notices when one has moved.
#[derive(Default)]
struct Addresses {
    known: BTreeMap<u32, (*const u32, *const u32)>,
    moved_by: Vec<&'static str>,
}

impl Addresses {
    /// `parts` hold all the entries that are left, in key order.
    fn after<Tag: TreeTag>(&mut self, change: &'static str, parts: &[&Map<u32, u32, Tag>]) {
        let entries = || parts.iter().flat_map(|part| part.iter());
        assert!(entries().map(|(key, _)| key).is_sorted(), "{change} changed the order");
        let now: BTreeMap<_, _> =
            entries().map(|(key, value)| (*key, (&raw const *key, &raw const *value))).collect();
        if now.iter().any(|(key, place)| self.known.get(key).is_some_and(|before| before != place)) {
            self.moved_by.push(change);
        }
        self.known = now;
    }
}

/// The changes, out of one of every kind, that moved an entry.
fn changes_that_move<Tag: TreeTag>() -> Vec<&'static str> {
    let entries = |keys: std::ops::Range<u32>, step| keys.step_by(step).map(|key| (key, key));
    let mut map: Map<u32, u32, Tag> = entries(0..6000, 6).collect();
    let (mut seen, mut rng) = (Addresses::default(), Rng::new(2));
    seen.after("collect", &[&map]);

    (0..2000).for_each(|_| _ = map.insert(rng.below(3000) * 2, 0));
    seen.after("insert", &[&map]);
    (0..500).for_each(|_| _ = map.entry(rng.below(3000) * 2).or_default());
    seen.after("entry", &[&map]);
    map.extend(entries(0..9000, 2));
    seen.after("extend", &[&map]);
    (0..500).for_each(|_| _ = map.find(&rng.below(9000)));
    seen.after("find", &[&map]);
    (0..1000).for_each(|_| _ = map.remove(&rng.below(9000)));
    (0..50).for_each(|_| _ = (map.pop_first(), map.pop_last(), map.remove_by_order(777)));
    seen.after("remove", &[&map]);

    let mut high = map.split_off(&4000);
    seen.after("split", &[&map, &high]);
    high.join(&mut map).unwrap();
    seen.after("join", &[&high]);
    map.append(&mut high);
    seen.after("append to nothing", &[&map]);
    let mut cut = map.remove_range(2000..3000);
    map.append(&mut cut);
    seen.after("remove_range", &[&map]);

    // Both sides of a merge keep their places, whichever is the larger.
    for (keys, step) in [(1..9000, 400), (3..90_000, 8)] {
        let mut odd: Map<u32, u32, Tag> = entries(keys, step).collect();
        seen.known.extend(odd.iter().map(|(key, value)| (*key, (&raw const *key, &raw const *value))));
        map.append(&mut odd);
        seen.after("append", &[&map]);
    }

    map.retain(|key, _| key % 500 != 0);
    seen.after("retain most", &[&map]);
    map.erase_if(|key, _| key % 3 != 0);
    seen.after("erase most", &[&map]);
    assert!(map.extract_if(.., |key, _| key % 5 == 0).count() > 0);
    seen.after("extract_if", &[&map]);
    seen.moved_by
}

fn the_declared_guarantee_is_the_true_one<Tag: TreeTag>() {
    type Declared<Tag> = <Map<u32, u32, Tag> as Container>::Invalidation;
    let moving = changes_that_move::<Tag>();
    let stable = moving.is_empty();
    assert_eq!((Declared::<Tag>::POINT, Declared::<Tag>::RANGE), (stable, stable), "moved by {moving:?}");
    const { assert!(<Map<u32, u32, Tag> as Container>::ORDER_PRESERVING) };
}
on_trees!(the_declared_guarantee_is_the_true_one);
