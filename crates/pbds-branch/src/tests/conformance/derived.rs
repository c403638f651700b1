//! The containers that are built on the B-tree, against plain vectors.

use alloc::vec::Vec;
use core::ops::{Bound, Range, RangeBounds};

use pbds_testkit::seeded::{Step, for_all};
use pbds_testkit::sized;
use pbds_testkit::spy::{Spy, alive, calls, chosen_calls, panic_at};

use crate::engine::Engine;
use crate::{IntervalMap, TreeMultiMap, TreeMultiSet};

#[test]
fn the_multimap_and_the_multiset_agree_with_the_model() {
    for_all(6, 1500, |script: Vec<Step>| {
        let (mut map, mut set, mut model) =
            (TreeMultiMap::new(), TreeMultiSet::new(), Vec::<(u32, u32)>::new());
        for Step { kind, a, b } in script {
            let key = a % 23;
            let (from, to) =
                (model.partition_point(|pair| pair.0 < key), model.partition_point(|pair| pair.0 <= key));
            let at = |index: usize| model.get(index).map(|(key, value)| (key, value));
            assert!(map.get_all(&key).eq(model[from..to].iter().map(|pair| &pair.1)));
            assert_eq!((map.floor(&key), map.ceiling(&key)), (at(to.wrapping_sub(1)), at(from)));
            assert_eq!(map.get(&key), model[from..to].first().map(|pair| &pair.1));
            assert_eq!(
                (set.count(&key), set.order_of_key(&key), set.contains(&key)),
                (to - from, from, from < to)
            );
            assert!(set.order_of_key_batch([&key]).eq([from]));
            let range = (
                Bound::Excluded(key),
                if b % 2 == 0 { Bound::Included(b % 23) } else { Bound::Excluded(b % 23) },
            );
            assert!(set.range(range).eq(model.iter().map(|pair| &pair.0).filter(|key| range.contains(*key))));
            match kind {
                0..190 => {
                    map.insert(key, b);
                    set.insert(key);
                    model.insert(to, (key, b));
                }
                190..225 => {
                    let oldest = (from < to).then(|| model.remove(from).1);
                    assert_eq!((map.remove(&key), set.remove(&key)), (oldest, oldest.is_some()));
                }
                225 => assert_eq!(
                    [map.remove_all(&key), set.remove_all(&key)],
                    [model.drain(from..to).count(); 2]
                ),
                226 => {
                    assert!(map.remove_range(key..=key).into_iter().eq(model.drain(from..to)));
                    assert_eq!(set.remove_range(key..=key).len(), to - from);
                }
                227 => {
                    let doomed = |pair: &mut (u32, u32)| range.contains(&pair.0) && pair.0.is_multiple_of(2);
                    assert!(
                        map.extract_if(range, |key, _| key % 2 == 0)
                            .take(3)
                            .eq(model.extract_if(.., doomed).take(3))
                    );
                    set.extract_if(range, |key| key % 2 == 0).take(3).for_each(drop);
                }
                228 => {
                    let oldest = (from < to).then(|| model.remove(from));
                    assert_eq!(
                        map.get_mut_by(|found| found.cmp(&key)).map(|(key, value)| (*key, *value)),
                        oldest
                    );
                    assert_eq!(map.remove_by(|found| found.cmp(&key)), oldest);
                    assert_eq!(set.remove_by(|found| found.cmp(&key)), oldest.map(|pair| pair.0));
                    assert_eq!(set.partition_point(|found| *found < key), from);
                }
                229 => {
                    let more: Vec<_> = (0..b % 40).map(|step| ((key + step) % 23, step)).collect();
                    map.append(&mut more.iter().copied().collect());
                    set.append(&mut more.iter().map(|pair| pair.0).collect());
                    model.extend(more);
                    model.sort_by_key(|pair| pair.0);
                }
                230..240 => {
                    let (mut high, mut rest) =
                        (map.split_at(b as usize % (model.len() + 1)), set.split_after(&key));
                    assert_eq!(set.len(), to);
                    map.join(&mut high).expect("halves may share the key at their seam");
                    rest.append(&mut set);
                    set = rest;
                }
                _ => map = map.into_iter().collect(),
            }
            assert!(map.iter().map(|(key, value)| (*key, *value)).eq(model.iter().copied()));
            assert!(set.iter().eq(map.keys()));
        }
    });
}

#[test]
fn a_join_of_equal_keys_puts_the_other_last() {
    let mut map = TreeMultiMap::from([(1, 'a'), (1, 'b')]);
    map.join(&mut TreeMultiMap::from([(1, 'c')])).expect("they share only the seam");
    assert!(map.values().eq(&['a', 'b', 'c']));
}

#[test]
fn multisets_that_overlap_beyond_the_seam_do_not_join() {
    let (mut low, mut high) = (TreeMultiSet::from([1, 3, 3]), TreeMultiSet::from([2, 3]));
    assert!(low.join(&mut high).is_err());
    assert_eq!((low.len(), high.len()), (3, 2));
}

#[test]
fn the_interval_map_agrees_with_the_model() {
    for_all(3, 2500, |script: Vec<Step>| {
        let (mut map, mut model) = (IntervalMap::new(), std::collections::BTreeMap::new());
        for Step { kind, a, b } in script {
            let (start, end) = (a % 499, (a % 499 + b % 19).saturating_sub(3));
            let plain = |(interval, value): (&Range<u32>, &u32)| ((interval.start, interval.end), *value);
            let all = || model.iter().map(|(interval, value)| (*interval, *value));
            assert!(
                map.overlapping(start..end)
                    .map(plain)
                    .eq(all().filter(|((a, b), _)| start.max(*a) < end.min(*b)))
            );
            assert!(
                map.containing(&start).map(plain).eq(all().filter(|((a, b), _)| (a..b).contains(&&start)))
            );
            match kind {
                0..200 => assert_eq!(map.insert(start..end, b), model.insert((start, end), b)),
                _ => assert_eq!(map.remove(&(start..end)), model.remove(&(start, end))),
            }
        }
    });
}

fn spied(interval: Range<u32>) -> Range<Spy> {
    Spy::new(interval.start)..Spy::new(interval.end)
}

#[test]
fn an_overlap_query_skips_what_cannot_match() {
    let map: IntervalMap<Spy, ()> =
        (0..sized(20_000, 200)).map(|at| (spied(at..at + at % 2 * 3), ())).collect();
    let cost = calls(|| assert_eq!(map.overlapping(spied(sized(15_000..15_004, 150..154))).count(), 3));
    assert!(cost < 250, "{cost} comparisons");
}

#[test]
fn the_interval_map_answers_after_each_panic() {
    let before = alive();
    for nth in chosen_calls(1) {
        let mut map: IntervalMap<Spy, ()> = (0..70).map(|at| (spied(at..at + 2), ())).collect();
        if !panic_at(nth, || _ = map.insert(spied(5..90), ())) {
            assert!(nth > 20);
            break;
        }
        assert_eq!(map.containing(&Spy::new(60)).count(), 2 + (map.len() - 70));
    }
    assert_eq!(alive(), before);
}

#[test]
fn a_small_first_leaf_joins_and_splits() {
    for (low, high) in [(1, 1), (3, 200), (200, 3), (15, 15), (16, 47)] {
        let (mut set, mut other): (crate::TreeSet<u32>, crate::TreeSet<u32>) =
            ((0..low).collect(), (low..low + high).collect());
        set.join(&mut other).expect("they do not overlap");
        set.map.store.engine().check();
        assert!(set.iter().copied().eq(0..low + high));
    }
}
