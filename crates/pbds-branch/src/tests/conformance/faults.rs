//! Policies that panic or lie in the middle of every kind of change, and allocators with state.

use alloc::vec::Vec;

use pbds_testkit::ledger::Ledger;
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, alive, chosen_calls, lying, panic_at, panic_at_drop, tick};
use pbds_testkit::{sized, small};

use super::digest::{Checked, Digest, check_view};
use super::model::{plain, spies};
use super::{Digests, SpyMap, SpyOrder};
use crate::engine::Engine;
use crate::engine::select::BranchTag;
use crate::front::map::Map;
use crate::policy::update::NoUpdate;

/// Whether the maps that are broken into hold `key`. Small tests leave most keys out.
fn is_used(key: &u32) -> bool {
    !small() || matches!(key % 16, 0 | 14 | 15)
}

fn filled<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>(
    keys: impl Iterator<Item = u32>,
) -> SpyMap<Tag, C, U> {
    keys.filter(is_used).map(|key| spies((key, key))).collect()
}

/// Checks the structure, and that the folds are right even if the metadata is stale. Returns the keys.
pub(super) fn sound<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>(map: &SpyMap<Tag, C, U>) -> Vec<u32> {
    map.store.engine().check();
    let mut seen = Vec::new();
    map.root().map(|root| check_view::<Tag, U>(root, &mut seen));
    assert!(map.len() == seen.len() && map.iter().map(plain).eq(seen.iter().copied()));
    if let Some(digest) = U::digest(&map.fold_range_by_order(1..)) {
        assert_eq!(digest, Digest::of(seen.iter().copied().skip(1)));
    }
    seen.into_iter().map(|(key, _)| key).collect()
}

/// Checks both maps, and says whether they still hold every key that no change may drop.
fn keeps_all<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>(maps: [&SpyMap<Tag, C, U>; 2]) -> bool {
    let held = maps.map(sound).concat();
    (0..80)
        .step_by(2)
        .filter(|key| key % 8 != 0)
        .chain((81..100).step_by(2))
        .filter(is_used)
        .all(|key| held.contains(&key))
}

/// A change of two maps, which begin with the even keys below 80 and the odd ones from 71 to 99. It may
/// drop only multiples of 8.
type Change<M> = fn(&mut M, &mut M);

fn changes<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>() -> [Change<SpyMap<Tag, C, U>>; 14] {
    fn doomed(key: &Spy) -> bool {
        tick();
        key.get().is_multiple_of(8)
    }
    [
        |map, _| (21..24).for_each(|key| _ = map.insert(Spy::new(key), Spy::new(0))),
        |map, _| map.extend((10..30).map(|key| spies((key, 0)))),
        |map, _| (0..10).for_each(|key| _ = map.remove(&Spy::new(key * 8))),
        |map, _| _ = map.find(&Spy::new(30)),
        |map, _| _ = map.update(&Spy::new(30), |value| (*value = Spy::new(1), tick())),
        |map, _| map.retain(|key, value| (*value = Spy::new(1), !doomed(key)).1),
        |map, _| map.extract_if(..Spy::new(20), |key, _| doomed(key)).for_each(drop),
        |map, other| map.append(other),
        |map, other| {
            other.extend((0..80).step_by(8).map(|key| spies((key, 0))));
            map.append(other);
        },
        |map, other| {
            // Named, so that it is not dropped while `high` holds entries that must survive.
            let key = Spy::new(81);
            let mut high = other.split_off(&key);
            core::mem::swap(other, &mut high);
            high.clear();
            map.join(other).expect("they do not overlap");
        },
        |map, _| drop(map.clone()),
        |map, _| _ = map.entry_ref(&Spy::new(33)).insert_entry(Spy::new(0)),
        |map, other| {
            other.extend([0, 8, 64].map(|key| spies((key, 0))));
            map.append_with(other, |_, ours, theirs| (*ours = theirs, tick()).0);
        },
        |map, other| {
            other.extend((0..80).step_by(8).map(|key| spies((key, 0))));
            map.append_with(other, |_, ours, theirs| (*ours = theirs, tick()).0);
        },
    ]
}

fn each_panic<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>(loses_nothing: bool, stride: u64) {
    let before = alive();
    for change in changes::<Tag, C, U>() {
        // The trie asks for each symbol, so its long changes repeat the same steps very often.
        for nth in chosen_calls(stride).filter(|nth| *nth <= 200 || nth % 7 == 1) {
            let (mut map, mut other) = (filled((0..80).step_by(2)), filled((71..100).step_by(2)));
            if !panic_at(nth, || change(&mut map, &mut other)) {
                break;
            }
            assert!(keeps_all([&map, &other]) || !loses_nothing, "an entry was lost");
            map.insert(Spy::new(200), Spy::new(0));
            assert!(
                check_view::<Tag, U>(map.root().expect("it has a key"), &mut Vec::new()),
                "a change repairs"
            );
        }
        assert_eq!(alive(), before, "a panic leaked");
    }
}

/// A rule that panics takes only the value that it was given with it.
fn an_interrupted_append_keeps_the_unsettled<Tag: BranchTag, C: SpyOrder<Tag>>() {
    let ones = |len: u32| (0..len).map(|key| spies((2 * key, 1))).collect::<SpyMap<Tag, C, Digests>>();
    for (ours, theirs) in [(24, 5), (24, 20), (5, 20)] {
        let (mut map, mut other) = (ones(ours), ones(theirs));
        let failure = std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| {
            map.append_with(&mut other, |key, ours, theirs| {
                *ours = Spy::new(ours.get() + theirs.get());
                if key.get() == 4 {
                    std::panic::resume_unwind(alloc::boxed::Box::new(()));
                }
            });
        }));
        assert!(failure.is_err() && sound(&map).len() >= ours as usize && sound(&other).first() == Some(&6));
        assert_eq!(map.values().chain(other.values()).map(Spy::get).sum::<u32>(), ours + theirs);
    }
}

pub(crate) fn survives_each_panic<Tag: BranchTag, C: SpyOrder<Tag>>() {
    each_panic::<Tag, C, NoUpdate>(true, 1);
    each_panic::<Tag, C, Digests>(false, 3);
    an_interrupted_append_keeps_the_unsettled::<Tag, C>();
}

fn each_panicking_drop<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>(loses_nothing: bool) {
    let owning: [Change<SpyMap<Tag, C, U>>; 4] = [
        |map, _| map.clear(),
        |map, _| _ = core::mem::take(map).into_iter().nth(3),
        |map, _| core::mem::take(map).into_iter().for_each(drop),
        |map, _| _ = map.remove_range(Spy::new(9)..Spy::new(50)),
    ];
    let sparing = changes::<Tag, C, U>().map(|change| (change, loses_nothing));
    for (change, loses_nothing) in sparing.into_iter().chain(owning.map(|change| (change, false))) {
        for nth in chosen_calls(3) {
            let (mut map, mut other) = (filled((0..80).step_by(2)), filled((71..100).step_by(2)));
            if !panic_at_drop(nth, || change(&mut map, &mut other)) {
                break;
            }
            assert!(keeps_all([&map, &other]) || !loses_nothing, "an entry was lost");
        }
    }
}

pub(crate) fn survives_a_panicking_drop<Tag: BranchTag, C: SpyOrder<Tag>>() {
    each_panicking_drop::<Tag, C, NoUpdate>(true);
    // Metadata is dropped while entries are on their way, so its `Drop` can take those with it.
    each_panicking_drop::<Tag, C, Digests>(false);
}

pub(crate) fn survives_lies<Tag: BranchTag, C: SpyOrder<Tag>>() {
    let (before, mut rng) = (alive(), Rng::new(3));
    let mut maps: [SpyMap<Tag, C, Digests>; 2] =
        [filled(sized(0..300, 200..300)), filled(sized(200..400, 260..330))];
    lying(4, || {
        for _ in 0..sized(250, 12) {
            maps.swap(0, rng.below(2) as usize);
            let ([map, other], key) = (&mut maps, Spy::new(rng.below(500)));
            let held = map.len() + other.len();
            match rng.below(9) {
                0 => other.append(&mut map.split_off(&key)),
                1 => other.append(&mut map.remove_range(key..Spy::new(250))),
                2 => assert!(map.join(other).map_or(true, |()| map.len() == held)),
                3 => {
                    let range = map.range(key..Spy::new(250));
                    assert_eq!(range.len(), range.rev().map(plain).count());
                }
                4 => _ = map.remove(&key),
                5 => other.append_with(&mut map.split_at(map.len() / 2), |_, ours, theirs| *ours = theirs),
                _ => (0..9).for_each(|value| _ = map.insert(key.clone(), Spy::new(value))),
            }
            sound(map);
            sound(other);
        }
    });
    drop(maps);
    assert_eq!(alive(), before);
}

pub(crate) fn returns_each_block<Tag: BranchTag, C: SpyOrder<Tag>>() {
    let (before, first, second) = (alive(), Ledger::default(), Ledger::default());
    // Keys and lengths are in units of `n`.
    let n = sized(50, 2);
    let make = |ledger, keys: core::ops::Range<u32>| {
        let mut map = Map::<Spy, Spy, Tag, C, _, _>::with_policies(C::default(), Digests, ledger);
        map.extend((keys.start * n..keys.end * n).map(|key| spies((key, key))));
        map
    };
    drop(make(&first, 0..0));
    let mut map = make(&first, 6..12);
    for keys in [0..6, 12..18, 17..20] {
        map.append(&mut make(&second, keys));
        assert_eq!(second.lent(), 0);
    }
    let (cut, high) = (map.remove_range(Spy::new(2 * n)..Spy::new(4 * n)), map.split_at(14 * n as usize));
    assert_eq!([map.len(), cut.len(), high.len()], [14, 2, 4].map(|units| units * n as usize));
    assert_eq!(high.fold_range(..).0, Digest::of((16 * n..20 * n).map(|key| (key, key))));
    assert_eq!(map.clone().erase_if(|key, _| key.get() % 2 == 0), 7 * n as usize);
    assert!(first.lent() > 0);
    drop((map, cut.into_iter(), high));
    assert_eq!((first.lent(), alive()), (0, before));
}
