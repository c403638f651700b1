//! The suite for every map: trees, tries, hash tables and lists.

use std::collections::BTreeMap;

use pbds_core::traits::{Container, Guarantee, MapContainer};

use crate::seeded::{Rng, Step, for_all};
use crate::sized;
use crate::spy::{Spy, alive, chosen_calls, lying, panic_at, panic_at_drop, tick};

/// A map type under test.
pub trait Subject: 'static {
    /// The map.
    type Map: MapContainer<Key = Spy, Value = Spy> + Clone;

    /// An empty map.
    fn make() -> Self::Map;

    /// Asserts the invariants of the structure.
    fn check(map: &Self::Map);
}

/// What a map should hold.
pub type Model = BTreeMap<u32, u32>;

/// Runs the whole suite.
pub fn conform<S: Subject>() {
    for_all(12, 600, agrees_with_the_model::<S>);
    survives_each_panic::<S>();
    survives_a_panicking_drop::<S>();
    survives_lies::<S>();
    keeps_its_guarantee::<S>();
}

/// The entries of `map`, after checking that `len` counts them.
pub fn contents(map: &impl MapContainer<Key = Spy, Value = Spy>) -> Model {
    let entries: Model = map.iter().map(|(k, v)| (k.get(), v.get())).collect();
    assert_eq!(
        (map.len(), map.iter().len(), map.iter().count()),
        (entries.len(), entries.len(), entries.len())
    );
    entries
}

/// A map from each of `keys` to itself.
pub fn filled<S: Subject>(keys: impl IntoIterator<Item = u32>) -> S::Map {
    let mut map = S::make();
    keys.into_iter().for_each(|k| _ = map.insert(Spy::new(k), Spy::new(k)));
    map
}

fn agrees_with_the_model<S: Subject>(script: Vec<Step>) {
    let (before, mut map, mut model) = (alive(), S::make(), Model::new());
    for Step { kind, a, b } in script {
        let key = a % 199;
        let number = |spy: Spy| spy.get();
        match kind {
            0..150 => assert_eq!(map.insert(Spy::new(key), Spy::new(b)).map(number), model.insert(key, b)),
            150..220 => assert_eq!(map.remove(&Spy::new(key)).map(number), model.remove(&key)),
            220..240 => assert_eq!(map.get(&Spy::new(key)).map(Spy::get), model.get(&key).copied()),
            240..250 => {
                let keys: Vec<_> = (key..key + b % sized(70, 9)).map(Spy::new).collect();
                let got = map.get_batch(&keys).map(|v| v.map(Spy::get));
                assert!(got.eq(keys.iter().map(|k| model.get(&k.get()).copied())));
            }
            250..253 => map = map.clone(),
            253 if b % 4 == 0 => {
                map.clear();
                model.clear();
            }
            _ => {
                let (len, mut asked) = (model.len(), 0);
                model.retain(|k, _| k % 5 != b % 5);
                let erased = map.erase_if(|k, _| {
                    asked += 1;
                    k.get() % 5 == b % 5
                });
                assert_eq!((asked, erased), (len, len - model.len()));
            }
        }
        S::check(&map);
        assert_eq!((map.len(), alive()), (model.len(), before + 2 * model.len()));
    }
    assert_eq!(contents(&map), model);
    drop(map);
    assert_eq!(alive(), before);
}

/// Operations on a map of the even keys below 60. They may take out only the multiples of 8.
fn operations<M: MapContainer<Key = Spy, Value = Spy> + Clone>() -> [fn(&mut M); 4] {
    [
        |map| (9..15).for_each(|k| _ = map.insert(Spy::new(k), Spy::new(k))),
        |map| (0..4).for_each(|k| _ = map.remove(&Spy::new(k * 8))),
        |map| {
            map.erase_if(|k, _| {
                tick();
                k.get() % 8 == 0
            });
        },
        |map| drop(map.clone()),
    ]
}

fn survives_each_panic<S: Subject>() {
    let before = alive();
    for operation in operations::<S::Map>() {
        for nth in chosen_calls(1) {
            let mut map = filled::<S>((0..30).map(|k| k * 2));
            if !panic_at(nth, || operation(&mut map)) {
                assert!(nth > 1, "the operation called no user code");
                break;
            }
            let held = contents(&map);
            assert!((0..30).all(|k| k % 4 == 0 || held.contains_key(&(k * 2))), "an entry was lost");
            assert!(held.keys().all(|k| map.contains_key(&Spy::new(*k))));
            S::check(&map);
        }
        assert_eq!(alive(), before, "a panic leaked");
    }
}

fn survives_a_panicking_drop<S: Subject>() {
    let clear: fn(&mut S::Map) = |map| map.clear();
    for operation in operations::<S::Map>().into_iter().chain([clear]) {
        for nth in chosen_calls(1) {
            let mut map = filled::<S>((0..30).map(|k| k * 2));
            if !panic_at_drop(nth, || operation(&mut map)) {
                break;
            }
            map.insert(Spy::new(99), Spy::new(99));
            assert_eq!(contents(&map).get(&99), Some(&99));
        }
    }
}

fn survives_lies<S: Subject>() {
    let (before, mut rng) = (alive(), Rng::new(1));
    let mut map = filled::<S>(0..sized(100, 20));
    lying(2, || {
        for _ in 0..sized(1500, 40) {
            let key = Spy::new(rng.below(300));
            match rng.below(4) {
                0 => _ = map.remove(&key),
                1 => _ = map.get(&key),
                _ => _ = map.insert(key, Spy::new(0)),
            }
        }
        map = map.clone();
    });
    assert_eq!((map.iter().count(), alive()), (map.len(), before + 2 * map.len()));
    drop(map);
    assert_eq!(alive(), before);
}

fn keeps_its_guarantee<S: Subject>() {
    let places = |map: &S::Map| -> Vec<(u32, *const Spy)> {
        let mut kept: Vec<_> =
            map.iter().map(|(k, v)| (k.get(), v as _)).filter(|(k, _)| k % 10 == 0).collect();
        if !<<S::Map as Container>::Invalidation as Guarantee>::RANGE {
            kept.sort();
        }
        kept
    };
    let end = sized(400, 60);
    let mut map = filled::<S>((0..end).step_by(10));
    let before = places(&map);
    (0..end).filter(|k| k % 10 != 0).for_each(|k| _ = map.insert(Spy::new(k), Spy::new(k)));
    let grown = places(&map);
    (0..end).filter(|k| k % 10 > 4).for_each(|k| _ = map.remove(&Spy::new(k)));
    map.erase_if(|k, _| k.get() % 10 != 0);
    let stayed = before == grown && before == places(&map);
    let promised = <<S::Map as Container>::Invalidation as Guarantee>::POINT;
    assert!(stayed || !promised, "an element moved");
}
