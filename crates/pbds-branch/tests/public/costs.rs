//! What the bulk methods cost, in calls to user code and in bytes.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

use pbds_branch::tags::{BTreeTag, OvTreeTag, RbTreeTag};
use pbds_branch::tree::{Map, Max, NodeUpdate, Set, TreeTag};
use pbds_branch::{Natural, OvTreeMap, OvTreeSet, TreeMultiMap};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::seeded::Rng;
use pbds_testkit::sized;
use pbds_testkit::spy::{Spy, calls, lying, tick};

fn spies<Tag: TreeTag>(keys: &BTreeSet<u32>) -> Set<Spy, Tag> {
    keys.iter().copied().map(Spy::new).collect()
}

fn algebra_leaps<Tag: TreeTag>() {
    let (mut rng, n) = (Rng::new(1), sized(1 << 12, 1 << 7));
    let large: BTreeSet<u32> = (0..n).map(|key| 2 * key + 1000).collect();
    let mut cases = vec![((0..1000).collect(), 1), ((3 * n..4 * n).map(|key| key + 1000).collect(), 1)];
    for m in [1, 4, n / 128, n / 40, n / 8, n] {
        cases.push(((0..m).map(|_| rng.below(2 * n) + 1000).collect::<BTreeSet<_>>(), m));
    }
    let ours = spies::<Tag>(&large);
    for (other, runs) in &cases {
        let (theirs, limit) = (spies::<Tag>(other), u64::from(5 * runs * (n / runs + 1).ilog2()) + 20);
        for ((a, b), (x, y)) in [((&ours, &theirs), (&large, other)), ((&theirs, &ours), (other, &large))] {
            let costs = [
                calls(|| assert!(a.intersection(b).map(Spy::get).eq(x.intersection(y).copied()))),
                calls(|| assert!(a.difference(b).map(Spy::get).eq(x.difference(y).copied()))),
                calls(|| assert!(a.union(b).map(Spy::get).eq(x.union(y).copied()))),
                calls(|| assert_eq!(a.symmetric_difference(b).count(), x.symmetric_difference(y).count())),
                calls(|| assert_eq!(a.is_disjoint(b), x.is_disjoint(y))),
                calls(|| assert_eq!(a.is_subset(b), x.is_subset(y))),
            ];
            assert!(costs.iter().all(|&cost| cost <= limit), "{costs:?} for {runs} runs");
        }
        lying(2, || assert!(ours.union(&theirs).count() <= ours.len() + theirs.len()));
        lying(3, || assert!(theirs.intersection(&ours).count() <= theirs.len()));
    }
}

#[test]
fn set_algebra_leaps_over_runs() {
    algebra_leaps::<BTreeTag>();
    algebra_leaps::<RbTreeTag>();
    algebra_leaps::<OvTreeTag>();
}

#[test]
fn appending_a_large_tree_is_a_merge() {
    let n = sized(5000, 50);
    let mut map: Map<_, _, RbTreeTag> = (0..n).map(|key| (Spy::new(2 * key), 1)).collect();
    let mut other = (0..n).map(|key| (Spy::new(3 * key), 2)).collect();
    assert!(calls(|| map.append_with(&mut other, |_, ours, theirs| *ours += theirs)) <= u64::from(2 * n));
    assert_eq!((map.values().sum::<u32>(), map[&Spy::new(6)]), (3 * n, 3));

    let pairs = |mark| (0..n).map(|key| (Spy::new(key / 2), mark)).collect::<TreeMultiMap<_, _>>();
    let (mut map, mut other) = (pairs('a'), pairs('b'));
    assert!(calls(|| map.append(&mut other)) <= u64::from(2 * n + 2));
    assert!(map.values().copied().eq("aabb".chars().cycle().take(2 * n as usize)));
}

/// Counts the entries, and reports each combine.
#[derive(Clone, Default)]
struct Count;

impl<K, V> NodeUpdate<K, V> for Count {
    type Metadata = u32;
    fn identity(&self) -> u32 {
        0
    }
    fn of(&self, _: &K, _: &V) -> u32 {
        1
    }
    fn combine(&self, left: &u32, right: &u32) -> u32 {
        tick();
        left + right
    }
}

#[test]
fn a_sets_extract_if_repairs_nothing_for_a_key_that_stays() {
    let mut set: Set<u32, BTreeTag, Natural, Count> = (0..500).collect();
    assert_eq!(calls(|| assert_eq!(set.extract_if(.., |_| false).count(), 0)), 0);
}

#[test]
fn removals_in_order_from_an_ordered_vector_repair_a_path_each() {
    let n = sized(4000, 60);
    let mut map: OvTreeMap<u32, (), Natural, Count> = (0..n).map(|key| (key, ())).collect();
    let limit = u64::from(4 * n * n.ilog2());
    let mut taken = map.extract_if(.., |key, ()| key % 2 == 0);
    assert!(calls(|| assert_eq!(taken.by_ref().take(n as usize / 4).count(), n as usize / 4)) <= limit);
    // The iterator is abandoned, not dropped.
    assert_eq!((map.root().map(|root| *root.metadata()), map.fold_range(..n / 2)), (Some(n / 4 * 3), n / 4));
    assert!(calls(|| while map.pop_first().is_some() {}) <= limit);
}

#[test]
fn the_hole_of_an_ordered_vector_keeps_no_value_alive() {
    let values: Vec<_> = (0..60).map(Rc::new).collect();
    let mut map: OvTreeMap<_, _, Natural, Max> = (0..).zip(values.iter().cloned()).collect();
    for key in [20, 21, 5, 30, 2] {
        map.remove(&key);
        assert_eq!(Rc::strong_count(&values[key]), 1);
    }
}

#[test]
fn a_page_cut_from_an_ordered_vector_holds_only_its_keys() {
    let (ledger, n) = (Ledger::default(), sized(20_000, 200));
    let mut log: OvTreeSet<u64> = (0..n).collect();
    assert_eq!([log.remove_range(..10).capacity(), log.remove_range(20..30).capacity()], [10, 10]);
    let mut page = OvTreeSet::new_in(&ledger);
    page.extend(0..n);
    assert_eq!(page.split_at(10).len() as u64, n - 10);
    assert_eq!(ledger.lent(), 80);
}

#[test]
fn an_ordered_vector_takes_a_batch_under_a_sloppy_order() {
    let mut set = OvTreeSet::with_cmp(|a: &f64, b: &f64| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    set.extend((0..300u32).map(|n| if n % 5 == 4 { f64::NAN } else { f64::from(n * 101 % 307) }));
    assert!(set.len() > 2 && set.iter().count() == set.len());
}
