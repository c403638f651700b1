//! Searches with closures, borrowed keys, refused memory, and what becomes of raw pointers.
#![allow(unsafe_code)]

use core::cell::Cell;
use core::ptr;

use pbds_core::tags::{CcHashTag, GpHashTag};
use pbds_testkit::map::contents;
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, alive, calls, panic_at, tick};
use pbds_testkit::{Rationed, sized};

use super::matrix::{Fixed, check};
use crate::hash::*;
use crate::{CcHashMap, GpHashMap};

macro_rules! on_both {
    ($($test:ident),*) => {
        mod probing {
            $(#[test] fn $test() { super::$test::<super::GpHashTag>(); })*
        }
        mod chaining {
            $(#[test] fn $test() { super::$test::<super::CcHashTag>(); })*
        }
    };
}

on_both!(
    searches_by_closure_agree_with_get,
    a_closure_that_lies_or_panics_loses_nothing,
    entry_ref_copies_only_new_keys,
    each_refused_allocation_hands_the_entry_back,
    an_entry_is_dropped_where_it_lived
);

fn filled<Tag: TableTag>(len: u32) -> Map<Spy, Spy, Tag, Fixed> {
    (0..len).map(|key| (Spy::new(key), Spy::new(key))).collect()
}

fn searches_by_closure_agree_with_get<Tag: TableTag>() {
    let len = sized(300, 20);
    let mut map = filled::<Tag>(len);
    for key in 0..2 * len {
        let (query, is_it) = (Spy::new(key), |stored: &Spy| stored.get() == key);
        assert_eq!(map.get_by(&query, is_it).map(|(_, value)| value.get()), (key < len).then_some(key));
        if let Some((_, value)) = map.get_mut_by(&query, is_it) {
            *value = Spy::new(key + 1);
        }
        assert!(map.remove_by(&query, |_| false).is_none());
        assert_eq!(
            map.remove_by(&query, is_it).map(|(_, value)| value.get()),
            (key < len).then_some(key + 1)
        );
    }
    assert_eq!((map.len(), alive()), (0, 0));
}

fn a_closure_that_lies_or_panics_loses_nothing<Tag: TableTag>() {
    let (len, mut rng) = (sized(200, 20), Rng::new(2));
    let (mut map, mut removed) = (filled::<Tag>(len), 0);
    for key in 0..len {
        let query = Spy::new(key);
        let panics = |_: &Spy| (tick(), false).1;
        // The first call is the hash.
        assert!(!map.contains_key(&query) || panic_at(2, || _ = map.remove_by(&query, panics)));
        removed += usize::from(map.remove_by(&query, |_| rng.below(3) == 0).is_some());
        removed += usize::from(map.remove_by(&Spy::new(key + len), |_| true).is_some());
    }
    check(&map);
    assert!(removed > 0 && contents(&map).len() == len as usize - removed && alive() == 2 * map.len());
}

fn entry_ref_copies_only_new_keys<Tag: TableTag>() {
    let mut map = filled::<Tag>(14);
    let (old, new) = (Spy::new(3), Spy::new(14));
    let search = calls(|| assert!(map.contains_key(&old)));
    assert_eq!(calls(|| assert_eq!(map.entry_ref(&old).or_insert_with(|| unreachable!()).get(), 3)), search);
    // The table is full, so the panics fall in its growth as well as in the copy.
    let mut nth = 1;
    while panic_at(nth, || _ = map.entry_ref(&new).or_insert_with(|| Spy::new(0))) {
        check(&map);
        assert_eq!((map.len(), alive()), (14, 30));
        nth += 1;
    }
    assert!(nth > 1 && map[&new].get() == 0);
}

fn each_refused_allocation_hands_the_entry_back<Tag: TableTag>() {
    let (memory, mut refusals) = (Rationed::default(), 0);
    let mut map = Map::<Spy, Spy, Tag>::builder().hash_fn(Fixed::default()).build_in(&memory);
    for key in 0..sized(1000, 30) {
        let (slots, lent) = (map.slot_count(), memory.lent());
        for granted in 0.. {
            memory.allow(granted);
            let Err(error) = map.checked_insert(Spy::new(key), Spy::new(!key)) else { break };
            assert!(error.is_out_of_memory());
            let entry = error.into_inner();
            assert_eq!((entry.0.get(), entry.1.get()), (key, !key));
            assert_eq!((map.len(), map.slot_count(), memory.lent()), (key as usize, slots, lent));
            refusals += 1;
        }
    }
    check(&map);
    memory.allow(0);
    assert_eq!(map.checked_insert(Spy::new(0), Spy::new(0)).unwrap().map(|old| old.get()), Some(!0));
    drop(map);
    assert!(refusals >= 5 && memory.lent() == 0 && alive() == 0);
}

fn an_entry_is_dropped_where_it_lived<Tag: TableTag>() {
    struct Lodger<'a>(&'a Cell<usize>);
    impl Drop for Lodger<'_> {
        fn drop(&mut self) {
            self.0.set(ptr::from_ref(self).addr());
        }
    }
    let died_at = Cell::new(0);
    for way in 0..3 {
        let mut map = Map::<_, _, Tag>::from([(1, Lodger(&died_at))]);
        let lived_at = ptr::from_ref(&map[&1]).addr();
        match way {
            0 => map.retain(|_, _| false),
            1 => map.clear(),
            _ => drop(map),
        }
        assert_eq!(died_at.get(), lived_at);
    }
}

#[test]
fn within_its_capacity_a_probing_table_never_allocates_and_misses_stay_short() {
    let memory = Rationed::default();
    let mut map =
        GpHashMap::builder().hash_fn(Fixed::default()).initial_slots(sized(1024, 64)).build_in(&memory);
    memory.allow(0);
    let full = map.capacity() as u32;
    for key in 0..sized(30_000u32, 200) {
        assert_eq!(map.remove(&Spy::new(key.wrapping_sub(full))).is_some(), key >= full);
        assert!(map.checked_insert(Spy::new(key), ()).is_ok());
    }
    // A hundred hashes, and few comparisons.
    assert!(calls(|| assert!((0..100).all(|key| !map.contains_key(&Spy::new(key))))) < 130);
}

#[test]
fn a_panic_while_marks_are_cleared_loses_nothing_and_is_made_good() {
    let (mut map, mut panics) = (filled::<GpHashTag>(56), 0);
    for key in 0..sized(3000, 150) {
        assert!(map.remove(&Spy::new(key)).is_some());
        let mut put = || _ = map.insert(Spy::new(key + 56), Spy::new(0));
        // Only the clearing of marks makes that many calls.
        if panic_at(30, &mut put) {
            check(&map);
            assert_eq!((map.len(), map.stats().tombstones), (55, 9));
            map.insert(Spy::new(key + 56), Spy::new(0));
            assert!(map.stats().tombstones < 9);
            panics += 1;
        }
    }
    assert!(panics >= sized(10, 0) && map.slot_count() == 64);
}

#[test]
fn clearing_or_draining_a_table_clears_its_marks() {
    let mut set = crate::GpHashSet::builder().hash_fn(Fixed::default()).probe(Linear).build();
    for drains in [false, true] {
        set.extend(0..56u32);
        assert!(set.stats().longest_probe > 1);
        if drains {
            set.drain().for_each(drop)
        } else {
            set.clear()
        }
        assert_eq!((set.len(), set.stats().tombstones), (0, 0));
    }
}

/// Natively this only shows that nothing moves. Under Miri, a needless reference would end these pointers.
#[test]
fn a_pointer_to_half_an_entry_outlives_what_is_done_to_the_rest() {
    let mut map: CcHashMap<u32, u32> = (0..8).map(|key| (key, key)).collect();
    let (key, value) = (ptr::from_ref(map.get_key_value(&2).unwrap().0), ptr::from_ref(&map[&4]));
    *map.get_mut(&2).unwrap() += 1;
    *map.entry(2).or_default() += 1;
    map.insert(2, 9);
    assert_eq!(map.erase_if(|key, _| key % 2 == 1), 4);
    map.extend((8..30).map(|key| (key, key)));
    // SAFETY: neither entry was removed, and neither of these halves was lent for a change.
    assert_eq!(unsafe { (*key, *value) }, (2, 4));

    let value = ptr::from_mut(map.get_mut(&4).unwrap());
    assert!(map.contains_key(&4) && map.keys().any(|key| *key == 4));
    map.reserve(100);
    // SAFETY: the entry is still there, and since the pointer was made only its key has been read.
    unsafe { *value = 5 };
    map.values_mut().for_each(|value| *value += 1);
    map.retain(|_, _| true);
    // SAFETY: the entry is still there, and its key was never lent for a change.
    assert_eq!((unsafe { *key }, map[&4]), (2, 6));
}
