//! The shared suite, and the order of each policy against a model.

use core::marker::PhantomData;
use std::vec::Vec;

use pbds_testkit::ledger::Ledger;
use pbds_testkit::map::{Subject, conform};
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, alive, calls, panic_at, tick};
use pbds_testkit::{Rationed, sized};

use crate::list::{Counter, MoveToFront, Transpose, UpdatePolicy};
use crate::{ListMap, ListSet};

/// Answers out of range every other time, and counts as user code.
#[derive(Clone, Default)]
struct Erratic;

impl UpdatePolicy for Erratic {
    type Metadata = bool;

    fn new_position(&mut self, position: usize, odd: &mut bool) -> usize {
        tick();
        *odd = !*odd;
        if *odd { usize::MAX } else { position / 2 }
    }
}

struct With<P>(PhantomData<P>);

impl<P: UpdatePolicy<Metadata: Clone> + Clone + Default + 'static> Subject for With<P> {
    type Map = ListMap<Spy, Spy, P>;

    fn make() -> Self::Map {
        ListMap::default()
    }

    fn check(map: &Self::Map) {
        let mut keys: Vec<_> = map.keys().map(Spy::get).collect();
        keys.sort_unstable();
        assert!(keys.is_sorted_by(|a, b| a < b), "a key is there twice");
    }
}

#[test]
fn with_and_without_metadata() {
    conform::<With<MoveToFront>>();
    conform::<With<Counter<2>>>();
}

/// Runs random operations beside a vector that is kept front first, with a count of finds for each key.
fn keeps_the_order<P: UpdatePolicy + Default, const PAD: usize>(target: fn(usize, u32) -> usize) {
    let (mut rng, mut model) = (Rng::new(5), Vec::<(u32, u32)>::new());
    let mut map = ListMap::<Spy, [u8; PAD], P>::default();
    for _ in 0..sized(3000, 60) {
        let key = rng.below(24);
        let at = model.iter().position(|entry| entry.0 == key);
        match (rng.below(8), at) {
            (0, _) => {
                assert_eq!(map.remove(&Spy::new(key)).is_some(), at.map(|at| model.remove(at)).is_some())
            }
            (1..3, None) => {
                map.insert(Spy::new(key), [key as u8; PAD]);
                model.insert(0, (key, 0));
            }
            (_, None) => assert_eq!(map.find(&Spy::new(key)), None),
            (_, Some(at)) => {
                assert_eq!(map.find(&Spy::new(key)), Some(&mut [key as u8; PAD]));
                let finds = model.remove(at).1 + 1;
                model.insert(target(at, finds), (key, finds));
            }
        }
        assert!(map.keys().map(Spy::get).eq(model.iter().map(|entry| entry.0)));
    }
}

#[test]
fn each_policy_keeps_its_order() {
    keeps_the_order::<MoveToFront, 1>(|_, _| 0);
    keeps_the_order::<MoveToFront, 100>(|_, _| 0);
    keeps_the_order::<Transpose, 1>(|at, _| at.saturating_sub(1));
    keeps_the_order::<Counter, 1>(|at, finds| if finds % 5 == 0 { 0 } else { at });
    keeps_the_order::<Erratic, 1>(|at, finds| if finds % 2 == 0 { at / 2 } else { at });
}

#[test]
fn a_panic_in_find_leaves_the_order() {
    fn run<P: UpdatePolicy + Default>(user_calls: u64) {
        let mut set: ListSet<Spy, P> = (0..10).map(Spy::new).collect();
        for nth in 1..=user_calls {
            assert!(panic_at(nth, || _ = set.find(&Spy::new(0))));
            assert!(set.iter().map(Spy::get).eq((0..10).rev()));
        }
        assert_eq!(calls(|| _ = set.find(&Spy::new(0))), user_calls);
    }
    run::<MoveToFront>(10);
    run::<Erratic>(11);
    assert_eq!(alive(), 0);
}

#[test]
fn zero_sized_and_aligned_entries_work() {
    let mut unit = ListSet::from([(), ()]);
    assert_eq!((unit.find(&()).is_some(), unit.iter().count(), unit.take(&())), (true, 1, Some(())));

    #[derive(PartialEq, Eq)]
    #[repr(align(256))]
    struct Aligned(u8);
    let mut set: ListSet<_, Counter<1>> = (0..9).map(Aligned).collect();
    assert!(core::ptr::from_ref(set.find(&Aligned(3)).unwrap()).is_aligned());
    assert!(set.iter().map(|key| key.0).eq([3, 8, 7, 6, 5, 4, 2, 1, 0]));
}

#[test]
fn walks_that_remove_run_front_to_back_and_may_be_forgotten() {
    let ledger = Ledger::default();
    let mut map = ListMap::new_in(&ledger);
    map.extend((0..10).map(|key| (key, Spy::new(key))));
    assert!(map.extract_if(|key, _| key % 3 == 0).map(|(key, _)| key).eq([9, 6, 3, 0]));
    let mut drain = map.drain();
    assert_eq!(drain.next().map(|(key, _)| key), Some(8));
    core::mem::forget(drain);
    let [Some(a), Some(b)] = map.get_disjoint_mut([&1, &7]) else { panic!("both are there") };
    core::mem::swap(a, b);
    assert!(map.into_values().map(|value| value.get()).eq([1, 5, 4, 2, 7]));
    assert_eq!((ledger.lent(), alive()), (0, 0));
}

#[test]
fn a_refused_allocation_hands_the_key_back() {
    let memory = Rationed::default();
    let mut set = ListSet::new_in(&memory);
    for key in 0..8 {
        memory.allow(0);
        let is_full = set.len() == set.capacity();
        assert_eq!(set.try_reserve(1).is_err(), is_full);
        assert_eq!(
            set.checked_insert(key).map_err(|error| error.into_inner()),
            if is_full { Err(key) } else { Ok(true) }
        );
        memory.lift();
        assert_eq!(set.checked_insert(key), Ok(is_full));
    }
    assert!(set.into_iter().eq((0..8).rev()) && memory.lent() == 0);
}

#[test]
fn entry_ref_copies_only_new_keys_and_survives_a_panic_in_that() {
    let (mut map, key) = (ListMap::new(), Spy::new(1));
    assert!(panic_at(1, || _ = map.entry_ref(&key).or_insert(0)) && map.is_empty());
    // First the copy, and then only the comparison.
    assert_eq!([(); 2].map(|()| calls(|| *map.entry_ref(&key).or_insert(0) += 1)), [1, 1]);
    assert_eq!((map[&key], alive()), (2, 2));
}
