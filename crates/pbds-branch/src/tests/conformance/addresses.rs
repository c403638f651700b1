//! Raw pointers to the entries of the trees that keep them in place. Natively these check the addresses;
//! under Miri they also check that no needless `&mut` ends a pointer's right to read.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Bound;
use core::ptr;

use pbds_core::tags::{BTreeTag, OvTreeTag, PatTrieTag, RbTreeTag, SplayTreeTag};
use pbds_core::traits::Guarantee;
use pbds_testkit::ledger::Ledger;
use pbds_testkit::sized;

use crate::engine::select::{BranchTag, KeyOrder, TreeTag};
use crate::front::map::Map;

type Numbers<Tag> = Map<u32, u32, Tag>;

fn evens<Tag: TreeTag>() -> Numbers<Tag> {
    (0..24).map(|half| (2 * half, half)).collect()
}

fn pointers_outlast_changes_to_other_entries<Tag: TreeTag>() {
    let changes: [fn(&mut Numbers<Tag>); 9] = [
        |map| _ = map.erase_if(|key, _| *key == 4),
        |map| _ = map.erase_if(|key, _| *key != 20),
        |map| _ = map.extract_if(..20, |_, _| true).count(),
        |map| (0..20).for_each(|key| _ = map.insert(key, 0)),
        |map| _ = (map.remove(&18), map.remove_by(|key| key.cmp(&22)), map.find(&20).is_some(), map.find(&0)),
        |map| map.values_mut().take(10).for_each(|value| *value += 1),
        |map| map.append(&mut (0..30).map(|half| (2 * half + 1, 0)).collect()),
        |map| {
            let mut larger: Numbers<Tag> = (0..4).map(|key| (8 * key + 1, 0)).collect();
            larger.append(map);
            *map = larger;
        },
        |map| {
            let mut high = map.split_off(&20);
            map.join(&mut high).expect("the halves do not overlap");
        },
    ];
    for change in changes {
        let mut map = evens::<Tag>();
        let (key, value) = map.get_key_value(&20).map(|(k, v)| (ptr::from_ref(k), ptr::from_ref(v))).unwrap();
        change(&mut map);
        // SAFETY: the entry is still in the map, and no change has been lent it.
        assert_eq!(unsafe { (*key, *value) }, (20, 10));
        assert!(ptr::eq(value, &map[&20]));
    }
}

fn a_key_pointer_outlasts_changes_to_its_value<Tag: TreeTag>() {
    let changes: [fn(&mut Numbers<Tag>); 10] = [
        |map| *map.get_mut(&20).unwrap() = 0,
        |map| *map.get_mut_by(|key| key.cmp(&20)).unwrap().1 = 0,
        |map| _ = map.insert(20, 0),
        |map| _ = map.update(&20, |value| *value = 0),
        |map| *map.entry(20).or_default() = 0,
        |map| map.extend([(20, 0)]),
        |map| map.retain(|_, value| (*value = 0, true).1),
        |map| _ = map.extract_if(.., |_, value| (*value = 0, false).1).count(),
        |map| *map.lower_bound_mut(Bound::Included(&20)).next().unwrap().1 = 0,
        |map| map.append_with(&mut evens(), |_, ours, theirs| *ours -= theirs),
    ];
    for change in changes {
        let mut map = evens::<Tag>();
        let key = ptr::from_ref(map.get_key_value(&20).unwrap().0);
        change(&mut map);
        // SAFETY: the entry is still in the map, and only its value has been lent.
        assert_eq!((unsafe { *key }, map[&20]), (20, 0));
    }
}

#[test]
fn pointers_last_in_the_red_black_tree() {
    pointers_outlast_changes_to_other_entries::<RbTreeTag>();
    a_key_pointer_outlasts_changes_to_its_value::<RbTreeTag>();
}

#[test]
fn pointers_last_in_the_splay_tree() {
    pointers_outlast_changes_to_other_entries::<SplayTreeTag>();
    a_key_pointer_outlasts_changes_to_its_value::<SplayTreeTag>();
}

/// Notes its address when it is dropped.
struct Resident<'a>(&'a Cell<usize>);

impl Drop for Resident<'_> {
    fn drop(&mut self) {
        self.0.set(ptr::from_ref(self).addr());
    }
}

/// Where entries have no stable address, a large filter may move them within the nodes first.
fn drops_in_place<Tag: BranchTag<DefaultOrder: KeyOrder<u32, Tag>>>() {
    for way in 0..4 + usize::from(Tag::Invalidation::POINT) {
        let graves: Vec<_> = (0..20).map(|_| Cell::new(0)).collect();
        let mut map = Map::<_, _, Tag, _>::new();
        map.extend((0..).zip(graves.iter().map(Resident)));
        let home = ptr::from_ref(&map[&0]).addr();
        match way {
            0 => drop(map),
            1 => map.clear(),
            2 => drop(map.into_iter()),
            3 => map.retain(|key, _| *key > 0),
            _ => map.retain(|key, _| *key > 15),
        }
        assert_eq!(graves[0].get(), home, "way {way}");
    }
}

#[test]
fn values_are_dropped_where_they_lived() {
    drops_in_place::<BTreeTag>();
    drops_in_place::<RbTreeTag>();
    drops_in_place::<SplayTreeTag>();
    drops_in_place::<OvTreeTag>();
    drops_in_place::<PatTrieTag>();
}

#[test]
fn a_binary_tree_frees_its_nodes_as_they_are_moved_out() {
    fn each<Tag: TreeTag>() {
        let (ledger, len) = (Ledger::default(), sized(4000, 100));
        let mut map = Map::<u32, (), Tag, _, _, _>::new_in(&ledger);
        map.extend((0..len).map(|key| (key, ())));
        let (node, mut keys) = (ledger.lent() / map.len(), map.into_keys());
        for step in 0..len / 2 {
            assert_eq!((keys.next(), keys.next_back()), (Some(step), Some(len - 1 - step)));
            assert!(ledger.lent() / node <= keys.len() + 12 * len.ilog2() as usize);
        }
    }
    each::<RbTreeTag>();
    each::<SplayTreeTag>();
}
