//! std's API, and the auto traits.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::MutexGuard;

use pbds_hash::hash::{self, DefaultHashFn, Entry, HashFn, Map, Set, TableTag};
use pbds_hash::{CcHashMap, CcHashSet, GpHashMap, GpHashSet};
use static_assertions::{assert_impl_all, assert_not_impl_any};

use crate::{Mix, on_both};

on_both!(
    entries,
    iterators,
    algebra,
    disjoint_values,
    batches,
    hashes_are_stored,
    a_false_size_hint_is_harmless
);

fn entries<Tag: TableTag>() {
    let mut map = Map::<String, u32, Tag>::new();
    assert_eq!(format!("{:?}", map.entry("a".into())), r#"Entry(VacantEntry("a"))"#);
    assert_eq!(*map.entry("abc".into()).or_insert_with_key(|key| key.len() as u32), 3);
    assert_eq!(*map.entry("abc".into()).and_modify(|value| *value += 1).or_default(), 4);
    let mut entry = map.entry("b".into()).insert_entry(1);
    assert_eq!((entry.insert(2), *entry.get()), (1, 2));
    assert_eq!(entry.remove_entry(), ("b".into(), 2));
    let Entry::Vacant(vacant) = map.entry("b".into()) else { panic!("it was removed") };
    assert_eq!(vacant.into_key(), "b");
    assert_eq!(format!("{map:?}"), r#"{"abc": 4}"#);

    let (old, new) = (Rc::new(1), Rc::new(1));
    let mut set = Set::<_, Tag>::from([old.clone()]);
    assert!(!set.insert(new.clone()) && Rc::ptr_eq(set.get(&1).unwrap(), &old));
    assert!(Rc::ptr_eq(&set.replace(new.clone()).unwrap(), &old) && Rc::ptr_eq(&set.take(&1).unwrap(), &new));
}

fn iterators<Tag: TableTag>() {
    let mut map: Map<u32, u32, Tag> = (0..100).map(|key| (key, key)).collect();
    map.values_mut().for_each(|value| *value *= 2);
    let order: Vec<_> = map.iter().map(|(key, value)| (*key, *value)).collect();
    assert!(map.clone().into_iter().eq(order.iter().copied()) && map.values().sum::<u32>() == 9900);
    assert!(
        map.clone().into_keys().eq(map.keys().copied())
            && map.clone().into_values().eq(map.values().copied())
    );

    let (mut owned, mut changing) = (map.clone().into_iter(), map.iter_mut());
    assert_eq!((owned.nth(96), changing.nth(96).is_some(), owned.len()), (Some(order[96]), true, 3));
    let rest = format!("{:?}", &order[97..]);
    assert_eq!((format!("{owned:?}"), format!("{changing:?}")), (rest.clone(), rest));
    assert_eq!(
        hash::IntoIter::<u8, u8, Tag>::default().len() + hash::Keys::<u8, u8, Tag>::default().count(),
        0
    );

    assert_eq!((map.extract_if(|key, _| key % 2 == 0).take(10).count(), map.len()), (10, 90));
    let capacity = map.capacity();
    assert_eq!((map.drain().take(3).count(), map.len(), map.capacity()), (3, 0, capacity));
}

fn algebra<Tag: TableTag>() {
    fn sorted<'a>(keys: impl Iterator<Item = &'a u32>) -> Vec<u32> {
        let (least, most) = keys.size_hint();
        let mut keys: Vec<_> = keys.copied().collect();
        assert!(least <= keys.len() && Some(keys.len()) <= most);
        keys.sort();
        keys
    }
    let ranges = [0..0, 0..5, 3..40, 10..20, 50..60];
    for (left, right) in ranges.iter().flat_map(|left| ranges.iter().map(move |right| (left, right))) {
        let [a, b] = [left, right].map(|keys| keys.clone().collect::<Set<u32, Tag>>());
        let [x, y] = [left, right].map(|keys| keys.clone().collect::<BTreeSet<u32>>());
        assert_eq!(sorted(a.union(&b)), sorted(x.union(&y)));
        assert_eq!(sorted(a.intersection(&b)), sorted(x.intersection(&y)));
        assert_eq!(sorted(a.difference(&b)), sorted(x.difference(&y)));
        assert_eq!(sorted(a.symmetric_difference(&b)), sorted(x.symmetric_difference(&y)));
        assert_eq!(&(&a | &b) - &(&a & &b), &a ^ &b);
        assert_eq!(
            (a.is_subset(&b), a.is_superset(&b), a.is_disjoint(&b), a == b),
            (x.is_subset(&y), x.is_superset(&y), x.is_disjoint(&y), x == y)
        );
    }
}

fn disjoint_values<Tag: TableTag>() {
    let mut map = Map::<_, _, Tag>::from([(1, 'a'), (2, 'b')]);
    assert_eq!(map.get_disjoint_mut([&2, &3, &3, &1]), [Some(&mut 'b'), None, None, Some(&mut 'a')]);
    assert!(catch_unwind(AssertUnwindSafe(|| _ = map.get_disjoint_mut([&1, &2, &1]))).is_err());
}

fn batches<Tag: TableTag>() {
    for len in [0, 1, 1000] {
        let map: Map<String, u32, Tag> = (0..len).map(|key| ((key * 2).to_string(), key)).collect();
        for asked in [0, 1, 63, 64, 65, 3000] {
            let keys: Vec<_> = (0..asked).map(|key| key.to_string()).collect();
            let mut answers = map.get_batch(keys.iter().map(String::as_str));
            for (done, key) in keys.iter().enumerate() {
                assert_eq!(answers.size_hint(), (asked - done, Some(asked - done)));
                assert_eq!(answers.next(), Some(map.get(key)));
            }
            assert_eq!(answers.next(), None);
        }
    }
}

fn hashes_are_stored<Tag: TableTag>() {
    let mut set = Set::<u64, Tag>::builder().hash_fn(Mix::default()).store_hash().build();
    (0..20_000).for_each(|key| _ = set.insert(key));
    set.reserve(200_000);
    set.shrink_to_fit();
    assert_eq!(set.clone().hash_fn().0.get(), 20_000);
    assert!((0..20_000).all(|key| set.contains(&key)));
}

fn a_false_size_hint_is_harmless<Tag: TableTag>() {
    struct Boasting(u32, usize);
    impl Iterator for Boasting {
        type Item = u32;
        fn next(&mut self) -> Option<u32> {
            self.0 = self.0.checked_sub(1)?;
            Some(self.0)
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (self.1, Some(0))
        }
    }
    for claim in [0, usize::MAX >> 8, usize::MAX] {
        assert_eq!(Boasting(50, claim).collect::<Set<u32, Tag>>().len(), 50);
    }
}

#[test]
fn each_table_has_its_own_seed() {
    let hashes: BTreeSet<u64> = (0..100).map(|_| DefaultHashFn::new().hash(&1)).collect();
    assert_eq!(hashes.len(), 100);
}

#[test]
fn a_table_can_be_a_constant_and_is_covariant() {
    const EMPTY: GpHashSet<u64, crate::Identity> = GpHashSet::with_hasher(crate::Identity);
    type Both<'a> = (GpHashMap<&'a str, &'a str>, CcHashSet<&'a str>, hash::IntoIter<&'a str, &'a str>);
    fn shorten<'a>(
        long: Both<'static>,
        iter: hash::Iter<'a, &'static str, u8>,
    ) -> (Both<'a>, hash::Iter<'a, &'a str, u8>) {
        (long, iter)
    }
    assert_eq!(shorten(Default::default(), Default::default()).1.len(), EMPTY.len());
}

assert_impl_all!(GpHashMap<u8, u8>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(CcHashMap<u8, u8>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(Entry<'static, u8, u8>: Send, Sync);
assert_impl_all!(hash::Drain<'static, u8, u8, pbds_hash::tags::CcHashTag>: Send, Sync);
assert_impl_all!(hash::IterMut<'static, Cell<u8>, Cell<u8>>: Send);
assert_not_impl_any!(GpHashMap<u8, Rc<u8>>: Send, Sync);
assert_not_impl_any!(CcHashSet<Rc<u8>>: Send, Sync);
assert_not_impl_any!(GpHashMap<u8, Cell<u8>>: Sync, RefUnwindSafe);
assert_not_impl_any!(GpHashSet<u64, Mix>: Sync);
assert_not_impl_any!(hash::Iter<'static, u8, Cell<u8>>: Send, Sync);
assert_not_impl_any!(hash::IterMut<'static, u8, MutexGuard<'static, u8>>: Send);
assert_not_impl_any!(hash::IntoIter<Rc<u8>, u8>: Send, Sync);
assert_not_impl_any!(hash::Drain<'static, Rc<u8>, u8>: Send, Sync);

#[test]
fn the_hashers_of_hash_map_carry_over() {
    use pbds_hash::hash::{DefaultHasher, RandomState};
    use std::hash::{BuildHasher, BuildHasherDefault};

    let mut named: GpHashMap<u8, u8, RandomState> = GpHashMap::new();
    let mut given: GpHashMap<u8, u8> = GpHashMap::with_hasher(RandomState::new());
    named.insert(1, 2);
    given.insert(1, 2);
    assert_eq!(named, given);

    let digest = |text: &str| BuildHasherDefault::<DefaultHasher>::new().hash_one(text);
    assert_eq!(digest("pear"), digest("pear"));
    assert_ne!(digest("pear"), digest("plum"));
}

#[test]
fn a_table_may_outlive_what_it_borrows() {
    let count = Rc::new(());
    {
        let (mut probing, mut chains, mut _rest) = (GpHashMap::new(), CcHashSet::new(), None);
        let text = String::from("gone first");
        probing.insert(text.as_str(), count.clone());
        chains.insert((text.as_str(), count.clone()));
        _rest = Some(probing.clone().into_iter());
        assert_eq!(Rc::strong_count(&count), 4);
    }
    assert_eq!(Rc::strong_count(&count), 1);
}

#[test]
fn an_entry_is_removed_without_a_bound_and_the_table_still_shrinks() {
    fn empty<K, V>(entry: Entry<'_, K, V>) -> Option<V> {
        if let Entry::Occupied(entry) = entry { Some(entry.remove()) } else { None }
    }
    let mut map = GpHashMap::builder().trigger(hash::LoadCheck::new(0.2, 0.8).unwrap()).build();
    map.extend((0..500).map(|key| (key, key)));
    assert!((0..500).all(|key| empty(map.entry(key)) == Some(key)) && map.slot_count() == 8);
}
