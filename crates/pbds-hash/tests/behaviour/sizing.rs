//! Sizes, load limits, and what a table refuses.

use pbds_hash::hash::{
    DefaultHashFn, LoadCheck, MaxCollision, Never, Probe, Set, SizePolicy, TableTag, Trigger, WithTrigger,
};
use pbds_hash::{CcHashSet, GpHashMap, GpHashSet, Natural, ResizeError};

use crate::{Constant, Mix, on_both};

on_both!(
    capacity_is_kept,
    a_refused_resize_changes_nothing,
    loads_hold,
    no_size_goes_back_and_forth,
    a_trigger_may_decide_key_by_key
);

fn capacity_is_kept<Tag: TableTag>() {
    for capacity in (0..70).chain([895, 896, 897]) {
        let mut set = Set::<usize, Tag>::with_capacity(capacity);
        let (slots, room) = (set.slot_count(), set.capacity());
        (0..room).for_each(|key| _ = set.insert(key));
        set.extend(0..room.min(1));
        assert!(room >= capacity && set.slot_count() == slots, "{capacity}");
        set.clear();
        set.shrink_to(usize::MAX);
        assert_eq!(set.slot_count(), slots);
        set.shrink_to_fit();
        assert_eq!(set.slot_count(), 0);
    }
}

fn a_refused_resize_changes_nothing<Tag: TableTag>() {
    let mut set = Set::<u64, Tag>::builder().manual_resize().build();
    set.extend(0..1000);
    let before: Vec<_> = set.iter().copied().collect();
    for slots in [0, 200, 1024] {
        assert_eq!(set.resize(slots), Err(ResizeError::TooSmall { slots, len: 1000 }));
    }
    for slots in [usize::MAX, usize::MAX / 4] {
        assert_eq!(set.resize(slots), Err(ResizeError::TooLarge { slots }));
        assert!(set.try_reserve(slots).is_err());
    }
    assert!(matches!(set.set_loads(0.0, 1e-30), Err(ResizeError::TooLarge { .. })));
    assert!(set.iter().eq(&before) && set.loads() == (0.0, 0.875) && set.slot_count() == 2048);
}

fn loads_hold<Tag: TableTag>() {
    let mut set = Set::<u64, Tag>::builder().manual_resize().initial_slots(1 << 14).build();
    set.insert(0);
    set.set_loads(0.125, 0.5).unwrap();
    let within = |len: usize, slots: usize| len * 2 <= slots && (len * 8 >= slots || slots <= 8);
    assert!(within(1, set.slot_count()));
    assert!((1..3000).all(|key| set.insert(key) && within(set.len(), set.slot_count())));
    assert_eq!(set.erase_if(|key| *key >= 500), 2500);
    assert!(within(500, set.slot_count()));
    assert!((0..500).all(|key| set.remove(&key) && within(set.len(), set.slot_count())));

    set.extend(0..100);
    *set.trigger_mut() = LoadCheck::new(0.0, 0.1).unwrap();
    assert!(set.insert(100) && set.slot_count() == 1024);
}

fn no_size_goes_back_and_forth<Tag: TableTag>() {
    for (min, max) in [(0.249, 0.5), (0.9, 2.0)] {
        let mut set = Set::<u64, Tag>::builder().trigger(LoadCheck::new(min, max).unwrap()).build();
        let mut sizes = vec![];
        for key in 0..1100 {
            set.insert(key);
            for _ in 0..3 {
                (key.saturating_sub(2)..=key).for_each(|key| _ = set.remove(&key));
                sizes.push(set.slot_count());
                (key.saturating_sub(2)..=key).for_each(|key| _ = set.insert(key));
                sizes.push(set.slot_count());
            }
        }
        sizes.retain(|&slots| slots > 64);
        assert!(sizes.is_sorted());
    }
}

/// Vouches for no size, and grows from a load of this many eighths.
struct KeyByKey(usize);

impl<Tag> Trigger<Tag> for KeyByKey {
    fn max_len(&self, _: usize) -> usize {
        0
    }

    fn should_grow(&self, len: usize, slots: usize, _: usize) -> bool {
        len * 8 >= slots * self.0
    }
}

fn a_trigger_may_decide_key_by_key<Tag: TableTag>() {
    for (eighths, slots) in [(4, 256), (0, 512)] {
        let mut set = Set::<u64, Tag>::builder().trigger(KeyByKey(eighths)).build();
        set.extend(0..100);
        assert_eq!((set.len(), set.slot_count()), (100, slots));
    }
}

#[test]
fn a_table_stops_growing_at_the_last_size() {
    struct UpTo(usize);
    impl SizePolicy for UpTo {
        fn round_up(&self, slots: usize) -> Option<usize> {
            slots.checked_next_power_of_two().filter(|&slots| slots <= self.0)
        }
    }
    for last in [1, 32] {
        let mut probing = GpHashSet::builder().size_policy(UpTo(last)).build();
        probing.extend(0..last);
        assert_eq!(probing.checked_insert(last).unwrap_err().into_inner(), last);

        let mut chains = CcHashSet::builder().size_policy(UpTo(last)).build();
        chains.extend(0..100);
        assert_eq!((chains.len(), chains.slot_count()), (100, last));
    }
}

#[test]
fn a_collected_table_has_room_under_never() {
    type Fixed = WithTrigger<Never>;
    let map: GpHashMap<u8, u8, DefaultHashFn, Natural, Fixed> = (0..100).map(|key| (key, key)).collect();
    assert_eq!((map.len(), map.slot_count()), (100, 128));

    let set: GpHashSet<u8, DefaultHashFn, Natural, Fixed> = (0..100).collect();
    assert_eq!(&set | &(50..200).collect(), (0..200).collect());
}

#[test]
fn bad_limits_are_named_in_the_error() {
    for (min, max) in [(f32::NAN, 0.5), (0.1, f32::NAN), (-0.1, 0.5), (0.6, 0.5), (0.0, 0.0), (0.25, 0.5)] {
        let message = LoadCheck::new(min, max).unwrap_err().to_string();
        assert!(message.contains(&format!("{min} and {max}")), "{message}");
    }
    for load in [f32::NAN, f32::INFINITY, 0.0, -1.0] {
        assert!(MaxCollision::new(load).unwrap_err().to_string().contains(&format!("load {load}")));
    }
}

#[test]
fn never_means_never() {
    let mut chains = CcHashSet::builder().trigger(Never).initial_slots(16).manual_resize().build();
    chains.extend(0..500);
    assert_eq!((chains.slot_count(), chains.resize(4), chains.slot_count()), (16, Ok(()), 4));
    assert!(chains.resize(0).is_err());

    let mut map = GpHashMap::builder().trigger(Never).initial_slots(64).build();
    map.extend((0..64).map(|key| (key, key)).cycle().take(500));
    let error = map.checked_insert(64, 1).unwrap_err();
    assert!(error.to_string().contains("full and may not grow (64 entries in 64 slots)"));
    assert_eq!(
        (error.into_inner(), *map.entry(64).key(), map.checked_insert(0, 9)),
        ((64, 1), 64, Ok(Some(0)))
    );
}

#[test]
#[should_panic(expected = "full and may not grow")]
fn insert_panics_in_a_full_table() {
    GpHashSet::builder().trigger(Never).build().extend(0..9);
}

struct Within(usize);

impl Probe for Within {
    fn offset(&self, step: usize) -> usize {
        step % self.0
    }
}

#[test]
fn a_short_probe_refuses_and_a_resize_still_keeps_everything() {
    let mut set = GpHashSet::builder().hash_fn(Constant).probe(Within(3)).build();
    set.extend(0..3);
    assert!(set.checked_insert(3).unwrap_err().to_string().contains("no free slot (3 entries in 8 slots)"));

    let mut set = GpHashSet::builder().hash_fn(Mix::default()).probe(Within(1)).initial_slots(4096).build();
    let kept: Vec<u64> = (0..100).filter(|&key| set.checked_insert(key).is_ok()).collect();
    set.shrink_to_fit();
    assert!(set.slot_count() == 128 && kept.iter().all(|key| set.contains(key)) && !set.contains(&100));
}

#[test]
fn the_collision_trigger_grows_one_step_at_a_time() {
    let mut set =
        CcHashSet::builder().hash_fn(Mix::default()).trigger(MaxCollision::new(4.0).unwrap()).build();
    set.insert(0);
    for key in 1..20_000 {
        let before = set.slot_count();
        assert!(
            set.insert(key) && set.slot_count() <= 2 * before,
            "{before} slots became {}",
            set.slot_count()
        );
    }
    let collected: CcHashSet<u64, Mix, Natural, WithTrigger<MaxCollision>> = (0..9).collect();
    assert_eq!(collected.slot_count(), 16);
}

#[test]
fn a_table_that_never_grows_starts_with_eight_slots() {
    let mut set = GpHashSet::builder().trigger(Never).build();
    assert!((0..8).all(|key| set.insert(key)) && set.checked_insert(8).is_err());
}

#[test]
#[should_panic(expected = "capacity overflow")]
fn a_size_that_overflows_says_so() {
    GpHashSet::from([1]).reserve(usize::MAX);
}
