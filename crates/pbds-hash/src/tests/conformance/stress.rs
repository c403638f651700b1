//! What the shared suite does not reach: every way of moving entries, odd elements, and wild policies.

use core::mem::forget;
use std::vec::Vec;

use pbds_core::tags::{CcHashTag, GpHashTag};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::map::contents;
use pbds_testkit::seeded::Rng;
use pbds_testkit::sized;
use pbds_testkit::spy::{Spy, alive, lie, lying, panic_at, panic_at_drop};

use super::matrix::{Choice, Chosen, ChosenMap, FromChoice, Rule, check, chosen};
use crate::hash::*;

fn put<Tag: TableTag, P, S>(map: &mut ChosenMap<Tag, P, S>, keys: core::ops::Range<u32>)
where
    Chosen<P, S>: PoliciesFor<Tag>,
{
    keys.for_each(|key| _ = map.insert(Spy::new(key), Spy::new(key)));
}

/// Injects a panic into each user call of growth, churn, shrinking and resizing. The keys below 8 must stay.
fn survives_panics_while_moving<Tag: TableTag, P: FromChoice, S: Default>(choice: Choice)
where
    Chosen<P, S>: PoliciesFor<Tag, Resize = ManualResize>,
{
    type Operation<M> = fn(&mut M);
    let operations: [Operation<ChosenMap<Tag, P, S>>; 4] = [
        |map| put(map, 50..120),
        |map| {
            for key in 8..130 {
                map.remove(&Spy::new(key));
                put(map, key + 47..key + 48);
            }
        },
        |map| map.retain(|key, _| key.get() < 8),
        |map| map.store.resize(700).unwrap(),
    ];
    for (number, operation) in operations.into_iter().enumerate() {
        for nth in (1..).step_by(sized(1, 211)) {
            let mut map = chosen(choice);
            put(&mut map, 0..55);
            let panicked = panic_at(nth, || operation(&mut map));
            check(&map);
            let (held, kept) = (contents(&map), [55, 8, 8, 55][number]);
            assert!((0..kept).all(|key| held.contains_key(&key)), "an entry was lost");
            assert!(number != 1 || held.len() >= 54, "an entry was lost");
            if !panicked {
                break;
            }
        }
        assert_eq!(alive(), 0);
    }
}

#[test]
fn a_panic_while_entries_move_loses_nothing() {
    for (prime, rule) in [(false, Rule::Grow), (true, Rule::GrowAndShrink)].into_iter().take(sized(2, 1)) {
        let choice = Choice { prime, rule, ..Choice::default() };
        survives_panics_while_moving::<GpHashTag, Group, Rehash>(choice);
        survives_panics_while_moving::<GpHashTag, Choice, Rehash>(choice);
        survives_panics_while_moving::<CcHashTag, Group, Rehash>(choice);
    }
}

#[test]
fn a_full_table_stays_whole_under_churn() {
    fn churn<P: FromChoice, S: Default>(prime: bool)
    where
        Chosen<P, S>: PoliciesFor<GpHashTag>,
    {
        let mut map =
            chosen::<GpHashTag, P, S>(Choice { prime, quadratic: true, rule: Rule::Never, modulo: false });
        map.reserve(sized(100, 20));
        let slots = map.slot_count() as u32;
        put(&mut map, 0..slots);
        for key in 0..sized(600, 3) {
            assert!(map.checked_insert(Spy::new(9999), Spy::new(0)).is_err());
            assert_eq!(map.remove(&Spy::new(key)).map(|value| value.get()), Some(key));
            put(&mut map, key + slots..key + slots + 1);
            check(&map);
        }
    }
    for prime in [false, true] {
        churn::<Group, StoredHash>(prime);
        churn::<Choice, Rehash>(prime);
    }
}

/// Every policy at once, answering at random.
#[derive(Clone)]
struct Wild;

fn wild(bound: u64) -> usize {
    let bits = lie().unwrap_or(0);
    [bits % bound, bits % bound, 0, u64::MAX][(bits >> 62) as usize] as usize
}

impl RangeHash for Wild {
    fn slot(&self, _: u64, _: usize) -> usize {
        wild(u64::MAX)
    }
}

impl Probe for Wild {
    fn offset(&self, _: usize) -> usize {
        wild(u64::MAX)
    }
}

impl SizePolicy for Wild {
    fn round_up(&self, _: usize) -> Option<usize> {
        Some(wild(300) % 300)
    }
}

impl<Tag> Trigger<Tag> for Wild {
    fn max_len(&self, slots: usize) -> usize {
        if slots > 2000 { slots } else { wild(300) }
    }

    fn min_len(&self, _: usize) -> usize {
        wild(300)
    }

    fn should_grow(&self, _: usize, _: usize, _: usize) -> bool {
        wild(2) == 0
    }
}

#[test]
fn wild_policies_leave_memory_safe() {
    macro_rules! run {
        ($($builder:expr),*) => {$({
            let (ledger, mut rng) = (Ledger::default(), Rng::new(3));
            let mut set = $builder.range_hash(Wild).size_policy(Wild).trigger(Wild).manual_resize().build_in(&ledger);
            lying(4, || {
                for _ in 0..sized(1500, 60) {
                    let key = Spy::new(rng.below(200));
                    match rng.below(40) {
                        0 => _ = set.resize(rng.below(400) as usize),
                        1 => set.shrink_to_fit(),
                        2 => set = set.clone(),
                        3 => _ = set.stats(),
                        4 => _ = set.contains_batch(set.iter()).count(),
                        5..20 => _ = set.remove(&key),
                        _ => _ = set.checked_insert(key),
                    }
                }
            });
            assert_eq!((set.iter().count(), alive()), (set.len(), set.len()));
            drop(set);
            assert_eq!((ledger.lent(), alive()), (0, 0));
        })*};
    }
    run!(
        crate::GpHashSet::builder().store_hash(),
        crate::GpHashSet::builder().probe(Wild),
        crate::CcHashSet::builder()
    );
}

fn holds<Tag: TableTag, V: PartialEq + Clone>(value: impl Fn(u16) -> V) {
    let ledger = Ledger::default();
    let mut map = Map::<_, _, Tag>::builder().store_hash().build_in(&ledger);
    let len = sized(300, 40);
    (0..len).for_each(|key| _ = map.insert(key, value(key)));
    check(&map);
    assert!(map.values().all(|value| core::ptr::from_ref(value).is_aligned()));
    assert_eq!(map.clone().into_iter().filter(|(key, held)| *held == value(*key)).count(), len.into());
    drop(map);
    assert_eq!(ledger.lent(), 0);
}

fn holds_odd_elements<Tag: TableTag>() {
    #[derive(Clone, PartialEq)]
    #[repr(align(256))]
    struct Aligned(u16);

    holds::<Tag, _>(|_| ());
    holds::<Tag, _>(Aligned);
    holds::<Tag, _>(|key| [key; 2500]);

    let mut unit = Map::<(), (), Tag>::new();
    assert_eq!((unit.insert((), ()), unit.insert((), ())), (None, Some(())));
    unit.reserve(500);
    assert_eq!((unit.iter().count(), unit.remove(&()), unit.len()), (1, Some(()), 0));
}

#[test]
fn zero_sized_aligned_and_large_entries_work() {
    holds_odd_elements::<GpHashTag>();
    holds_odd_elements::<CcHashTag>();
}

fn survives_abandoned_walks<Tag: TableTag>() {
    let filled = || (0..40).map(|key| (Spy::new(key), Spy::new(key))).collect::<Map<_, _, Tag>>();
    let mut map = filled();
    let mut drain = map.drain();
    let mut taken: Vec<_> = drain.by_ref().take(5).collect();
    forget(drain);
    let mut extract = map.extract_if(|_, _| true);
    taken.extend(extract.by_ref().take(5));
    #[allow(clippy::forget_non_drop)]
    forget(extract);
    check(&map);
    assert_eq!((map.len(), alive()), (30, 80));
    drop((map, taken));

    for nth in (1..=80).step_by(sized(1, 80)) {
        let mut map = filled();
        assert!(panic_at_drop(nth, || drop(map.drain())));
        assert_eq!((map.len(), alive()), (0, 0));
        assert!(panic_at_drop(nth, || drop(filled().into_iter().nth(3))));
        assert_eq!(alive(), 0);
    }
}

#[test]
fn a_forgotten_walk_or_a_panicking_drop_loses_nothing() {
    survives_abandoned_walks::<GpHashTag>();
    survives_abandoned_walks::<CcHashTag>();
}
