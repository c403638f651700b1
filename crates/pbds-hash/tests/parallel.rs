//! The feature `rayon`: each parallel call has the result of its serial twin.
#![cfg(feature = "rayon")]

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use pbds_hash::hash::{
    DefaultHashFn, Linear, Map, Policies, PoliciesFor, Prime, Set, TableTag, WithProbe, WithSizePolicy,
};
use pbds_hash::tags::{CcHashTag, GpHashTag};
use pbds_hash::{GpHashMap, Natural};
use rayon::prelude::*;

fn agrees_with_serial<Tag: TableTag, C: PoliciesFor<Tag> + Default>() {
    for len in [0, 1, 15, 3000] {
        let pairs = |from: u32| (0..2 * len).map(|n| (from + n % len, n)).collect::<Vec<_>>();
        let mut map: Map<u32, u32, Tag, DefaultHashFn, Natural, C> = pairs(0).into_par_iter().collect();
        let mut twin = Map::from_iter(pairs(0));
        map.par_extend(pairs(len / 2));
        twin.extend(pairs(len / 2));
        map.par_iter_mut().for_each(|(key, value)| *value += key);
        twin.iter_mut().for_each(|(key, value)| *value += key);
        assert!(map == twin && map.par_iter().count() == twin.len());

        let set: Set<u32, Tag, DefaultHashFn, Natural, C> = map.into_par_iter().map(|(key, _)| key).collect();
        assert_eq!(
            (set.par_iter().sum::<u32>(), set.into_par_iter().count()),
            (twin.keys().sum(), twin.len())
        );
    }
}

#[test]
fn every_table_agrees_with_its_serial_twin() {
    agrees_with_serial::<GpHashTag, Policies>();
    agrees_with_serial::<GpHashTag, WithProbe<Linear, WithSizePolicy<Prime>>>();
    agrees_with_serial::<CcHashTag, WithSizePolicy<Prime>>();
}

#[test]
fn a_panic_on_a_thread_drops_each_entry_once() {
    let count = Arc::new(());
    let map: GpHashMap<_, _> = (0..2000).map(|key| (key, count.clone())).collect();
    let copy = || map.into_par_iter().inspect(|(key, _)| assert_ne!(*key, 777)).collect::<GpHashMap<_, _>>();
    assert!(catch_unwind(AssertUnwindSafe(copy)).is_err());
    assert_eq!(Arc::strong_count(&count), 1);
}
