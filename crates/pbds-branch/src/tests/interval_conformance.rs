//! The interval multimap against a sorted vector, and the values that both interval maps lend.

use core::ops::Bound::{self, Excluded, Included, Unbounded};
use core::ops::RangeBounds;
use std::vec::Vec;

use pbds_core::{Natural, Reversed, TotalOrder};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::seeded::Rng;
use pbds_testkit::sized;
use pbds_testkit::spy::{Spy, alive, calls, lying, panic_at, tick};

use crate::engine::Engine;
use crate::front::interval::bounds::Interval;
use crate::front::interval::entry::Entry;
use crate::front::interval::map::IntervalMap;
use crate::front::interval::multi::IntervalMultiMap;

/// The first and the last half-step that an interval holds: a point p is 2p, and the gap after it 2p + 1.
type Steps = (i64, i64);

fn steps(interval: &impl RangeBounds<u32>) -> Steps {
    let step = |bound: Bound<&u32>, inward: i64| match bound {
        Included(&point) => 2 * i64::from(point),
        Excluded(&point) => 2 * i64::from(point) + inward,
        Unbounded => -inward * i64::MAX,
    };
    (step(interval.start_bound(), 1), step(interval.end_bound(), -1))
}

fn meet(a: Steps, b: Steps) -> bool {
    a.0.max(b.0) <= a.1.min(b.1)
}

/// Some are empty, inverted or unbounded, and many are equal.
fn any_bounds(rng: &mut Rng, points: u32) -> (Bound<u32>, Bound<u32>) {
    let start = 1 + rng.below(points);
    [start, start + rng.below(6) - 1]
        .map(|point| match rng.below(41) {
            0 => Unbounded,
            1..21 => Included(point),
            _ => Excluded(point),
        })
        .into()
}

#[test]
fn the_multimap_agrees_with_the_model() {
    let (mut rng, ledger) = (Rng::new(44), Ledger::default());
    let (mut map, mut model) = (IntervalMultiMap::new_in(&ledger), Vec::<(Steps, u32)>::new());
    let plain = |(interval, value): (&Interval<u32>, &u32)| (steps(interval), *value);
    for id in 0..sized(3000, 40) {
        let bounds = any_bounds(&mut rng, sized(80, 6));
        let span = steps(&bounds);
        match rng.below(12) {
            0..8 => {
                map.insert(bounds, id);
                model.insert(model.partition_point(|(other, _)| *other <= span), (span, id));
            }
            8 => {
                let (limit, doomed) =
                    (rng.below(5) as usize, |value: &mut u32| (*value += 1, value.is_multiple_of(3)).1);
                let taken = map.extract_overlapping(bounds, |_, value| doomed(value)).take(limit);
                let wanted =
                    model.extract_if(.., |(other, value)| meet(span, *other) && doomed(value)).take(limit);
                assert_eq!(
                    Vec::from_iter(taken.map(|(key, value)| (steps(&key), value))),
                    Vec::from_iter(wanted)
                );
            }
            9 => {
                // All at once, so that two borrows of one value would show.
                Vec::from_iter(map.overlapping_mut(bounds)).into_iter().for_each(|(_, value)| *value += 1);
                model.iter_mut().filter(|(other, _)| meet(span, *other)).for_each(|(_, value)| *value += 1);
            }
            10 => {
                let point = rng.below(sized(80, 6));
                let wanted = model.iter().filter(|(other, _)| meet(steps(&(point..=point)), *other));
                assert!(map.containing(&point).map(plain).eq(wanted.copied()));
            }
            _ => assert!(
                map.overlapping(bounds)
                    .map(plain)
                    .eq(model.iter().copied().filter(|(other, _)| meet(span, *other)))
            ),
        }
    }
    map.tree.store.engine().check();
    map.iter_mut().for_each(|(_, value)| *value *= 2);
    assert!(map.iter().map(plain).eq(model.iter().map(|&(span, value)| (span, 2 * value))));
    drop(map);
    assert_eq!(ledger.lent(), 0);
}

#[test]
fn collecting_keeps_equal_intervals_in_the_order_of_arrival() {
    let mut rng = Rng::new(45);
    let entries = Vec::from_iter((0..sized(500, 30)).map(|id| (any_bounds(&mut rng, 5), id)));
    let mut inserted = IntervalMultiMap::<u32, u32>::new();
    inserted.extend(entries.iter().copied());
    assert_eq!(IntervalMultiMap::from_iter(entries), inserted);
    assert!(inserted.iter().map(|(interval, id)| (interval, *id)).is_sorted());
}

#[test]
fn the_comparator_orders_the_points() {
    let mut countdown = IntervalMultiMap::<u32, char, _>::with_cmp(Reversed(Natural));
    countdown.extend([((Included(9), Excluded(5)), 'a'), ((Included(5), Included(9)), 'b')]);
    assert!(countdown.containing(&7).map(|(_, name)| *name).eq(['a']));

    let mut bands = IntervalMultiMap::<f64, (), _>::with_cmp(TotalOrder);
    bands.insert(f64::NEG_INFINITY..0.5, ());
    assert_eq!((bands.containing(&-1e300).count(), bands.overlapping(0.5..).count()), (1, 0));
    assert_eq!(Interval::new(0.0..f64::NAN).partial_cmp(&Interval::new(0.0..1.0)), None);
    assert_eq!(std::format!("{bands:?} {:?}", Interval::new(..=3)), "{[-inf, 0.5): ()} (.., 3]");
}

fn spied(len: u32) -> IntervalMultiMap<Spy, u32> {
    (0..len).map(|at| (Spy::new(at)..=Spy::new(at + 1), at)).collect()
}

#[test]
#[cfg_attr(miri, ignore)]
fn a_query_and_an_extraction_skip_what_cannot_match() {
    let (mut map, sought) = (spied(10_000), Spy::new(7000)..Spy::new(7004));
    let query = calls(|| assert_eq!(map.overlapping(sought.clone()).count(), 5));
    let refused = calls(|| assert_eq!(map.extract_overlapping(sought, |_, _| false).count(), 0));
    assert!(query < 400 && refused < 400, "{query} and {refused} calls");
}

#[test]
fn the_multimap_answers_after_each_panic_and_survives_lies() {
    let len = sized(70, 8);
    let work = |map: &mut IntervalMultiMap<Spy, u32>| {
        map.insert(Spy::new(2).., 0);
        map.extract_overlapping(Spy::new(3)..Spy::new(5), |_, value| (tick(), *value == 3).1).for_each(drop);
    };
    for nth in (1..).step_by(sized(3, 40)) {
        let mut map = spied(len);
        let panicked = panic_at(nth, || work(&mut map));
        let point = Spy::new(6);
        assert!(map.containing(&point).eq(map.iter().filter(|(interval, _)| interval.contains(&point))));
        assert!(map.len() == map.iter().count() && map.len() >= len as usize, "call {nth}");
        if !panicked {
            break;
        }
    }
    let mut map = spied(len);
    lying(46, || (0..sized(50, 3)).for_each(|_| work(&mut map)));
    map.tree.store.engine().check();
    drop(map);
    assert_eq!(alive(), 0);
}

#[test]
fn the_interval_map_lends_values_and_keeps_its_metadata() {
    let len = sized(400, 20);
    let mut map: IntervalMap<u32, u32> = (0..len).map(|at| (at..at + 3, 0)).collect();
    *map.get_mut(&(7..10)).expect("it is there") += 100;
    [7..10, 0..len].into_iter().for_each(|span| *map.entry(span).or_insert(50) += 10);
    Vec::from_iter(map.overlapping_mut(9..11)).into_iter().for_each(|(_, value)| *value += 1);
    map.iter_mut().for_each(|(_, value)| *value *= 2);
    let Entry::Occupied(mut entry) = map.entry(8..11) else { panic!("it is there") };
    assert_eq!((entry.insert(5), entry.remove()), (2, 5));

    assert!(map.tree.root().is_some_and(|root| root.try_metadata() == Some(&Some(len + 2))));
    let found = Vec::from_iter(map.overlapping(8..12).map(|(span, value)| (span.start, *value)));
    assert_eq!(found, [(0, 122), (6, 0), (7, 222), (9, 2), (10, 2), (11, 0)]);
    assert!(map.get_mut(&(7..9)).is_none() && map.overlapping_mut(5..5).next().is_none());
}
