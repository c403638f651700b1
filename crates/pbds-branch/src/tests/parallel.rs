//! Every parallel call has the result of its serial twin, on any number of threads.
//!
//! Miri runs only the last test, which needs no pool of threads.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::prelude::rust_2024::*;
use std::sync::Arc;

use pbds_core::ByKey;
use pbds_core::tags::{BTreeTag, OvTreeTag, PatTrieTag, RbTreeTag, SplayTreeTag};
use pbds_testkit::seeded::Rng;
use pbds_testkit::sized;
use rayon::prelude::*;

use crate::engine::Engine;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::map::Map;
use crate::front::multi::{TreeMultiMap, TreeMultiSet};
use crate::front::sequence::Sequence;
use crate::front::set::Set;
use crate::policy::update::Sum;
use crate::store::Divide;

/// Pairs whose keys repeat, so that the order of arrival shows.
fn pairs(stream: u64) -> Vec<(u32, u32)> {
    let (mut rng, len) = (Rng::new(stream), sized(900, 24));
    (0..len).map(|id| (rng.below(len / 2), id)).collect()
}

fn on_threads(count: usize, work: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().expect("threads start").install(work);
}

fn matches_its_twin<Tag: BranchTag, C: KeyOrder<u32, Tag> + Default + Send + Sync>() {
    let mut map = Map::<u32, u32, Tag, C>::from_par_iter(pairs(1));
    let mut twin = Map::<u32, u32, Tag, C>::from_iter(pairs(1));
    map.store.engine().check();
    assert_eq!(map, twin);
    map.par_extend(pairs(2));
    twin.extend(pairs(2));
    map.par_iter_mut().with_max_len(3).for_each(|(key, value)| *value += key);
    twin.iter_mut().for_each(|(key, value)| *value += key);
    assert!(Vec::from_par_iter(map.par_iter().with_max_len(1)).into_iter().eq(&twin));
    assert!(
        Vec::from_par_iter(map.par_range(3..300).rev().with_max_len(7))
            .into_iter()
            .eq(twin.range(3..300).rev())
    );
    assert!(Vec::from_par_iter(map.into_par_iter().with_max_len(5)).into_iter().eq(twin));

    // A panic, and an iterator that is cut short, each drop every value once.
    let witness = Arc::new(());
    let shared = || Map::<u32, _, Tag, C>::from_iter((0..sized(200, 20)).map(|key| (key, witness.clone())));
    let interrupt = |(key, _)| {
        if key == 11 {
            resume_unwind(Box::new(()))
        }
    };
    assert!(
        catch_unwind(AssertUnwindSafe(|| shared().into_par_iter().with_max_len(8).for_each(interrupt)))
            .is_err()
    );
    assert_eq!(shared().into_par_iter().skip(3).take(5).count(), 5);
    drop(shared().into_par_iter());
    assert_eq!(Arc::strong_count(&witness), 1);
}

#[test]
#[cfg_attr(miri, ignore)]
fn every_engine_matches_its_serial_twin() {
    use pbds_core::Natural;
    on_threads(3, || {
        matches_its_twin::<BTreeTag, Natural>();
        matches_its_twin::<RbTreeTag, Natural>();
        matches_its_twin::<SplayTreeTag, Natural>();
        matches_its_twin::<OvTreeTag, Natural>();
        matches_its_twin::<PatTrieTag, crate::policy::access::Bytes>();
    });
}

#[test]
#[cfg_attr(miri, ignore)]
fn the_order_of_arrival_survives_any_number_of_threads() {
    for threads in sized(1..8, 3..4) {
        on_threads(threads, || {
            let mut multi: TreeMultiMap<u32, u32> = pairs(3).into_par_iter().collect();
            multi.par_extend(pairs(4));
            assert_eq!(multi, pairs(3).into_iter().chain(pairs(4)).collect());
            assert!(Vec::from_par_iter(&multi).into_iter().eq(&multi));
        });
    }
}

#[test]
#[cfg_attr(miri, ignore)]
fn sets_and_sequences_match_their_serial_twins() {
    on_threads(2, || {
        let keys = Vec::from_iter(pairs(5).into_iter().map(|(key, _)| key));
        let bag: TreeMultiSet<u32> = keys.par_iter().copied().collect();
        let set: Set<u32> = bag.par_iter().copied().collect();
        assert!(bag == keys.iter().copied().collect() && set == keys.iter().copied().collect());
        assert!(
            set.par_range(2..)
                .enumerate()
                .all(|(at, key)| set.order_of_key(key) == set.order_of_key(&2) + at)
        );

        let mut sums: Sequence<u32, Sum> = keys.par_iter().copied().collect();
        sums.par_extend(&keys);
        assert_eq!(sums.fold_range(..), 2 * keys.iter().sum::<u32>());
        let mut plain: Sequence<u32> = sums.into_par_iter().collect();
        plain.par_iter_mut().for_each(|value| *value += 1);
        assert!(plain.into_iter().eq(keys.iter().chain(&keys).map(|key| key + 1)));
    });
}

#[test]
#[cfg_attr(miri, ignore)]
fn extending_keeps_the_first_of_equal_keys() {
    on_threads(2, || {
        let [mut set, mut twin] =
            [(); 2].map(|()| Set::<_, BTreeTag, _>::with_cmp(ByKey(|pair: &(u32, u32)| pair.0)));
        set.par_extend(pairs(6));
        twin.extend(pairs(6));
        assert!(set.iter().eq(&twin));
    });
}

#[test]
fn the_parts_of_a_walk_share_no_entry() {
    let len = sized(300, 70);
    let mut map: Map<u32, Box<u32>> = (0..len).map(|key| (key, Box::new(key))).collect();
    let mut low = map.range_mut(5..).inner;
    let first = low.next();
    let high = low.split_off(20);
    Vec::from_iter(high.chain(low).chain(first)).into_iter().for_each(|(_, value)| **value += 1);
    assert!(map.iter().all(|(&key, value)| **value == key + u32::from(key >= 5)));

    let mut walk = map.into_iter().inner;
    let mut low = walk.move_out();
    assert_eq!(low.next().map(|(key, _)| key), Some(0));
    let mut high = low.split_off(30);
    assert_eq!((low.next_back(), high.next()), (Some((30, Box::new(31))), Some((31, Box::new(32)))));
    drop((low, high));
    assert!(walk.next().is_none());
}
