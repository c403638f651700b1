//! The same programs give the same results on std's containers and on ours.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, RandomState};
use std::ops::RangeFrom;

use pbds_branch::{TreeMap, TreeSet, tree};
use pbds_testkit::seeded::Rng;

#[test]
fn set_algebra_at_even_and_lopsided_sizes() {
    let mut rng = Rng::new(1);
    for (left, right) in [(0, 0), (0, 9), (40, 40), (5, 900), (900, 5), (300, 200)] {
        let mut keys = |count| (0..count).map(|_| rng.below(600)).collect::<Vec<_>>();
        let (left, right) = (keys(left), keys(right));
        macro_rules! results {
            ($set:ident) => {{
                let (a, b) = ($set::from_iter(left.iter().copied()), $set::from_iter(right.iter().copied()));
                let both = &a & &b;
                let (least, most) = a.symmetric_difference(&b).size_hint();
                assert!((least..=most.unwrap()).contains(&a.symmetric_difference(&b).count()));
                let relations =
                    [a.is_disjoint(&b), a.is_subset(&b), both.is_subset(&b), a.is_superset(&both)];
                format!("{:?}", (&a | &b, &both, &a - &b, &a ^ &b, relations, a.cmp(&b)))
            }};
        }
        assert_eq!(results!(TreeSet), results!(BTreeSet));
    }
}

#[test]
fn entries_iterators_and_their_debug_forms() {
    macro_rules! results {
        ($map:ident) => {{
            let mut map = $map::from([(3, 'c'), (1, 'a'), (3, 'x'), (2, 'b')]);
            let mut log = format!("{:?}", map.entry(1));
            log += &format!("{:?}", map.entry(9));
            *map.entry(4).or_insert_with_key(|key| (b'a' + key) as char) = 'd';
            map.entry(2).and_modify(|value| *value = 'B').or_default();
            log += &format!("{:?}", map.entry(5).insert_entry('e').remove_entry());
            log += &format!("{:?}", map.first_entry().map(|mut entry| entry.insert('A')));
            map.extend([(&7, &'g')]);
            for (key, value) in &mut map {
                *value = if *key == 7 { 'G' } else { *value };
            }
            log += &format!(
                "{:?}",
                (map.iter(), map.keys(), map.values(), map.range(2..4), map.clone().into_iter())
            );
            log += &format!("{:?}", (map.iter().last(), map.keys().nth_back(1), map.values().max(), map[&3]));
            log + &format!("{:?}", map.into_values().rev().collect::<String>())
        }};
    }
    assert_eq!(results!(TreeMap), results!(BTreeMap));
}

#[test]
fn which_of_two_equal_keys_stays() {
    #[derive(Debug, Clone, Copy)]
    struct Labelled(u8, #[allow(dead_code)] char);
    impl Ord for Labelled {
        fn cmp(&self, other: &Self) -> std::cmp::Ordering {
            self.0.cmp(&other.0)
        }
    }
    impl PartialOrd for Labelled {
        fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
            Some(self.cmp(other))
        }
    }
    impl PartialEq for Labelled {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
    impl Eq for Labelled {}

    macro_rules! results {
        ($set:ty) => {{
            let labelled = |label, keys: std::ops::Range<u8>| keys.map(move |key| Labelled(key, label));
            let mut set: $set = labelled('a', 0..30).chain(labelled('b', 20..40)).collect();
            set.extend(labelled('c', 35..60).chain(labelled('d', 50..70)));
            set.append(&mut labelled('e', 65..80).collect());
            let other: $set = labelled('f', 70..90).collect();
            format!(
                "{:?}",
                (set.replace(Labelled(1, 'g')), set.insert(Labelled(2, 'h')), &set | &other, &set & &other)
            )
        }};
    }
    assert_eq!(results!(TreeSet<Labelled>), results!(BTreeSet<Labelled>));
    assert_eq!(results!(pbds_branch::OvTreeSet<Labelled>), results!(BTreeSet<Labelled>));
}

#[test]
fn extract_if_is_named_with_the_same_parameters() {
    let (mut map, mut set) = (TreeMap::from([(1, 'a'), (2, 'b')]), TreeSet::from([1, 2]));
    let pairs: tree::ExtractIf<'_, u8, char, RangeFrom<u8>, _> = map.extract_if(2.., |_, _| true);
    let keys: tree::set::ExtractIf<'_, u8, RangeFrom<u8>, _> = set.extract_if(2.., |_| true);
    assert!(pairs.eq([(2, 'b')]) && keys.eq([2]));
}

#[test]
fn equal_sets_hash_alike_whatever_their_shape() {
    let (built, mut grown, state) = (TreeSet::from_iter(0..500), TreeSet::new(), RandomState::new());
    grown.extend((0..500).rev());
    assert_eq!(state.hash_one(&built), state.hash_one(&grown));
    grown.pop_last();
    assert_ne!(state.hash_one(&built), state.hash_one(&grown));
}
