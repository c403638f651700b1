//! The ways in which hash tables, GNU's among them, are known to degrade.

use std::cell::Cell;

use pbds_hash::hash::{Linear, MaxCollision, Modulo, Never, Prime, Probe, Quadratic, Set, TableTag};
use pbds_hash::{CcHashSet, GpHashSet};

use crate::{Constant, Identity, Mix, on_both};

on_both!(skewed_keys_spread, a_constant_hash_is_right_and_small, primes_start_where_asked);

fn skewed_keys_spread<Tag: TableTag>() {
    let set: Set<u64, Tag> = (0..20_000).map(|i| i << 16).collect();
    assert!(set.stats().mean_probe < 2.0, "{}", set.stats());
}

fn a_constant_hash_is_right_and_small<Tag: TableTag>() {
    let mut set = Set::<u64, Tag, _>::with_hasher(Constant);
    assert!((0..2000).all(|key| set.insert(key)) && (0..1000).all(|key| set.remove(&(key * 2))));
    assert!((0..2000).all(|key| set.contains(&key) == (key % 2 == 1)) && set.slot_count() == 4096);
}

fn primes_start_where_asked<Tag: TableTag>() {
    assert_eq!(Set::<u8, Tag>::builder().size_policy(Prime).initial_slots(1000).build().slot_count(), 1009);
}

#[test]
fn the_group_probe_spreads_skewed_keys_even_by_identity() {
    let mut set = GpHashSet::with_hasher(Identity);
    set.extend((0..20_000).map(|i| i << 16));
    assert!(set.stats().mean_probe < 4.0, "{}", set.stats());
}

#[test]
fn a_mask_spreads_keys_over_a_prime_size() {
    let mut set = GpHashSet::builder()
        .hash_fn(Mix::default())
        .size_policy(Prime)
        .probe(Linear)
        .initial_slots(6000)
        .build();
    set.extend(0..4500);
    assert!(set.stats().mean_probe < 3.5, "{}", set.stats());
}

#[test]
fn churn_leaves_few_tombstones_and_short_probes() {
    macro_rules! churn {
        ($probe:expr, $len:literal, $longest_mean:literal) => {
            let mut set = GpHashSet::builder().hash_fn(Mix::default()).probe($probe).build();
            set.extend(0..$len);
            for key in 0..100_000 {
                assert!(set.remove(&key) && set.insert(key + $len));
                if key % 5000 == 0 {
                    let stats = set.stats();
                    assert!(stats.slots == 4096 && stats.mean_probe < $longest_mean, "{stats}");
                    assert!(stats.tombstones < (4096 - $len) * 2 / 3, "{stats}");
                }
            }
            // Two hashes for each step, and the rest for clearing up.
            assert!(set.hash_fn().0.get() < 100_000 * 11);
        };
    }
    churn!(pbds_hash::hash::Group, 3584, 1.6);
    churn!(Linear, 2500, 3.2);
    churn!(Quadratic, 3000, 3.2);
}

#[test]
fn churn_clears_the_tombstones_of_a_table_that_was_once_full() {
    macro_rules! churn {
        ($($probe:expr),*) => {$(
            let builder = GpHashSet::builder().hash_fn(Mix::default()).probe($probe);
            let mut set = builder.trigger(Never).initial_slots(1024).build();
            set.extend(0..1020);
            // A resize counts every mark as needed.
            set.reserve(100);
            set.shrink_to_fit();
            set.retain(|key| *key < 20);
            assert!((0..1000).all(|key| set.remove(&key) && set.insert(key + 20)));
            let stats = set.stats();
            assert!(stats.slots == 1024 && stats.tombstones < 64, "{stats}");
        )*};
    }
    churn!(pbds_hash::hash::Group, Linear, Quadratic);
}

#[test]
fn quadratic_probing_fills_every_slot() {
    let builder =
        || GpHashSet::builder().hash_fn(Constant).probe(Quadratic).trigger(Never).initial_slots(200);
    let (mut masked, mut prime) =
        (builder().build(), builder().range_hash(Modulo).size_policy(Prime).build());
    assert!((0..256).all(|key| masked.insert(key)) && (0..211).all(|key| prime.insert(key)));
    assert!((0..300).all(|key| masked.contains(&key) == (key < 256) && prime.contains(&key) == (key < 211)));
}

#[test]
fn the_collision_trigger_neither_shrinks_nor_runs_away() {
    let mut set = CcHashSet::builder().hash_fn(Mix::default()).trigger(MaxCollision::default()).build();
    (0..10_000).for_each(|key| _ = set.insert(key));
    let stats = set.stats();
    assert!(stats.load >= 0.125 && stats.longest_probe < 8, "{stats}");
    assert!((0..10_000).all(|key| set.remove(&key) && set.slot_count() == stats.slots));

    let mut equal = CcHashSet::builder().hash_fn(Constant).trigger(MaxCollision::default()).build();
    assert!((0..500).all(|key| equal.insert(key) && equal.slot_count() <= 8 * equal.len()));
}

/// A linear probe that counts its steps.
#[derive(Clone, Default)]
struct Counted(Cell<usize>);

impl Probe for Counted {
    fn offset(&self, step: usize) -> usize {
        self.0.set(self.0.get() + 1);
        step
    }

    fn falls_back(&self) -> bool {
        true
    }
}

#[test]
fn filling_a_table_in_the_order_of_its_clone_is_linear() {
    // At a load of 0.6, the second half of the keys would overfill a table of half the size.
    let keys = 0..80_000;
    let mut source = GpHashSet::builder().hash_fn(Mix::default()).probe(Counted::default()).build();
    keys.clone().for_each(|key| _ = source.insert(key));
    let mut copy = source.clone();
    copy.clear();
    copy.shrink_to_fit();
    copy.probe_mut().0.set(0);
    source.iter().for_each(|&key| _ = copy.insert(key));
    assert!(copy.probe().0.get() < 3 * source.probe().0.get(), "{:?} {:?}", copy.probe().0, source.probe().0);

    let source: GpHashSet<u64, Mix> = keys.collect();
    let mut copy = GpHashSet::<u64, Mix>::default();
    for &key in source.iter().take(57_000) {
        copy.insert(key);
    }
    assert!(
        copy.slot_count() == source.slot_count() / 2 && copy.stats().mean_probe < 2.0,
        "{}",
        copy.stats()
    );
}

#[test]
fn stats_count_chains() {
    let mut set = CcHashSet::with_hasher(Identity);
    assert_eq!(set.stats().mean_probe, 0.0);
    [0, 8, 16, 1].into_iter().for_each(|key| _ = set.insert(key));
    assert_eq!(
        set.stats().to_string(),
        "4 entries in 8 slots (load 0.50); mean probe 1.75, longest 3; 0 tombstones"
    );
}
