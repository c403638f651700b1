//! Odd element types, hostile iterators, forgotten guards, counted costs and auto traits.

use std::cell::Cell;
use std::ops::{Bound, Range};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::MutexGuard;

use pbds_branch::tree::{self, Sum, TreeTag};
use pbds_branch::{IntervalMap, Natural, TreeMap, TreeMultiMap, TreeMultiSet, TreeSet, tags};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::on_small_stack;
use pbds_testkit::spy::{Spy, alive, calls};
use static_assertions::{assert_impl_all, assert_not_impl_any};

assert_impl_all!(TreeMap<u8, String>: Send, Sync, Unpin, std::panic::UnwindSafe, std::panic::RefUnwindSafe);
assert_impl_all!(tree::Iter<'static, u8, u8>: Send, Sync, Default);
assert_impl_all!(tree::IterMut<'static, u8, Cell<u8>>: Send);
assert_impl_all!(IntervalMap<u8, u8>: Send, Sync);
assert_not_impl_any!(TreeMap<Rc<u8>, u8>: Send, Sync);
assert_not_impl_any!(TreeMap<u8, Cell<u8>>: Sync);
assert_not_impl_any!(TreeMap<u8, MutexGuard<'static, u8>>: Send);
assert_not_impl_any!(TreeSet<u8, Rc<u8>>: Send, Sync);
assert_not_impl_any!(TreeSet<u8, Natural, tree::NoUpdate, &'static Ledger>: Send, Sync);
assert_not_impl_any!(tree::Iter<'static, u8, Cell<u8>>: Send, Sync);
assert_not_impl_any!(tree::IterMut<'static, u8, Rc<u8>>: Send, Sync);
assert_not_impl_any!(tree::IntoIter<u8, u8, tags::BTreeTag, Rc<u8>>: Send, Sync);
assert_not_impl_any!(tree::Node<'static, u8, u8, tags::BTreeTag, Cell<u8>>: Send, Sync);
assert_not_impl_any!(tree::Cursor<'static, Cell<u8>, u8>: Send, Sync);
assert_not_impl_any!(tree::CursorMut<'static, u8, Rc<u8>>: Send, Sync);

fn holds<Tag: TreeTag, V: PartialEq>(value: fn(u8) -> V) {
    let mut map = tree::Map::<u8, V, Tag>::new();
    (0..200u8).for_each(|step| _ = map.insert(step.wrapping_mul(77), value(step.wrapping_mul(77))));
    let mut high = map.split_at(60);
    high.retain(|key, _| key % 3 != 0);
    map.join(&mut high).unwrap();
    assert!(map.len() > 100);
    assert!(map.iter().all(|(key, held)| *held == value(*key) && std::ptr::from_ref(held).is_aligned()));
}

#[test]
fn values_may_be_empty_huge_or_over_aligned() {
    #[derive(PartialEq)]
    #[repr(align(256))]
    struct Aligned<T>(T);

    fn each<Tag: TreeTag>() {
        holds::<Tag, _>(|_| Aligned(()));
        holds::<Tag, _>(Aligned);
    }
    each::<tags::BTreeTag>();
    each::<tags::RbTreeTag>();
    each::<tags::OvTreeTag>();
    on_small_stack(|| holds::<tags::BTreeTag, _>(|key| [key; 8192]));
}

#[test]
fn a_multiset_holds_many_zero_sized_keys() {
    let mut units: TreeMultiSet<()> = std::iter::repeat_n((), 10_000).collect();
    assert_eq!((units.split_at(9_000).len(), units.remove_all(&()), units.len()), (1_000, 9_000, 0));
}

#[test]
fn a_map_may_hold_its_own_type() {
    #[derive(Default, Clone)]
    struct Folder(TreeMap<String, Folder>);
    assert_impl_all!(Folder: Send, Sync);

    let mut root = Folder::default();
    root.0.entry("a".into()).or_default().0.entry("b".into()).or_default();
    assert_eq!(root.clone().0["a"].0.len(), 1);
}

#[test]
fn a_false_size_hint_changes_nothing() {
    struct Claims(usize, Range<u32>);
    impl Iterator for Claims {
        type Item = u32;
        fn next(&mut self) -> Option<u32> {
            self.1.next_back()
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (self.0, Some(self.0))
        }
    }
    for claim in [0, 1 << 40, usize::MAX] {
        let mut set: pbds_branch::OvTreeSet<u32> = Claims(claim, 0..100).collect();
        set.extend(Claims(claim, 50..200));
        assert!(set.iter().copied().eq(0..200));
        assert_eq!(TreeMultiSet::<u32>::from_iter(Claims(claim, 0..100)).len(), 100);
    }
}

#[test]
fn forgotten_guards_leave_the_map_whole() {
    let mut map = TreeMap::with_update(Sum);
    map.extend((0..500u32).map(|key| (key, 1u32)));
    let mut extract = map.extract_if(.., |key, value| (*value = 2, *key == 9).1);
    assert_eq!(extract.next(), Some((9, 2)));
    #[allow(clippy::forget_non_drop)]
    {
        std::mem::forget(extract);
        let mut cursor = map.lower_bound_mut(Bound::Included(&100));
        assert_eq!(cursor.remove_next(), Some((100, 1)));
        std::mem::forget(cursor);
    }
    assert_eq!((map.len(), map.fold_range(..)), (498, 507));
}

#[test]
fn a_sum_that_overflows_follows_the_build_and_recovers() {
    let mut map = TreeMap::with_update(Sum);
    map.insert(1, 200u8);
    let panicked = catch_unwind(AssertUnwindSafe(|| map.insert(2, 100))).is_err();
    assert_eq!((panicked, map.len(), map.fold_range(2..)), (cfg!(debug_assertions), 2, 100));
    assert_eq!(map.root().unwrap().try_metadata(), (!panicked).then_some(&44));
    map.update(&2, |value| *value = 5);
    assert_eq!(map.root().unwrap().metadata(), &205);
}

#[test]
fn costs_in_comparisons() {
    let mut set = TreeSet::new();
    assert!(
        calls(|| set = (0..1 << 14).map(|key| Spy::new(key * 2)).collect()) < 1 << 14,
        "sorted input is O(n)"
    );
    for key in (0..1 << 15).step_by(331).map(Spy::new) {
        assert!(calls(|| _ = set.order_of_key(&key)) <= 2 * 14);
        assert!(calls(|| _ = set.range(&key..).nth(99)) <= 2 * 14);
        let cost = calls(|| {
            let mut high = set.split_off(&key);
            set.join(&mut high).unwrap();
        });
        assert!(cost <= 2 * 14 + 2, "{cost}");
    }
    drop(set);
    assert_eq!(alive(), 0);
}

#[test]
fn appending_costs_the_less_of_a_merge_and_insertions() {
    let map = |count: u32, step: u32, value: char| -> TreeMap<Spy, char> {
        (0..count).map(|key| (Spy::new(key * step), value)).collect()
    };
    let cases = [(2, 10_000, 2, 10_010), (10_000, 10_000, 2, 20_010), (10_000, 20, 1499, 20 * 28)];
    for (ours, theirs, step, most) in cases {
        let (mut sum, mut other) = (map(ours, 3, 'a'), map(theirs, step, 'b'));
        let want: std::collections::BTreeMap<u32, char> =
            sum.iter().chain(&other).map(|(key, value)| (key.get(), *value)).collect();
        let cost = calls(|| sum.append(&mut other));
        assert!(cost <= most, "{cost} comparisons for {ours} and {theirs}");
        assert!(other.is_empty() && sum.iter().map(|(key, value)| (key.get(), *value)).eq(want));
    }
}

#[test]
fn inserting_at_one_end_costs_one_comparison_a_key() {
    let mut set: TreeSet<Spy> = (5000..5100).map(Spy::new).collect();
    let mut fill = |keys: &mut dyn Iterator<Item = u32>| {
        assert!(set.insert(Spy::new(keys.next().unwrap())));
        calls(|| keys.for_each(|key| assert!(set.insert(Spy::new(key)))))
    };
    assert_eq!(fill(&mut (5100..10_101)), 5000);
    assert_eq!(fill(&mut (0..5000).rev()), 4999);
    assert!(!set.insert(Spy::new(0)) && !set.insert(Spy::new(10_100)));
    assert!(set.iter().map(Spy::get).eq(0..10_101));
}

#[test]
fn a_set_that_grew_at_one_end_and_was_emptied_compares_with_no_old_key() {
    for keys in [(0..1000).collect::<Vec<_>>(), (0..1000).rev().collect()] {
        let mut set = TreeSet::new();
        keys.into_iter().for_each(|key| assert!(set.insert(Spy::new(key))));
        while set.pop_last().is_some() {}
        assert_eq!(calls(|| assert!(set.insert(Spy::new(7)))), 0);
    }
}

#[test]
fn overwriting_after_a_sorted_load_stops_trying_the_end() {
    let mut set = TreeSet::new();
    (0..1000).for_each(|key| assert!(set.insert(Spy::new(key))));
    let search = calls(|| assert!(set.contains(&Spy::new(500))));
    let costs = [(); 2].map(|()| calls(|| assert!(!set.insert(Spy::new(500)))));
    assert_eq!(costs, [search + 1, search]);
}

#[test]
fn extending_in_order_costs_one_comparison_a_key() {
    fn each<Tag: TreeTag>() {
        let mut set = tree::Set::<Spy, Tag>::from([Spy::new(0)]);
        assert_eq!(calls(|| set.extend((1..=1000).map(Spy::new))), 1000);
        assert!(set.iter().map(Spy::get).eq(0..=1000));
    }
    each::<tags::BTreeTag>();
    each::<tags::SplayTreeTag>();
    each::<tags::OvTreeTag>();
}

#[test]
fn look_ups_in_a_multimap_and_an_interval_map() {
    let map: TreeMultiMap<u32, u32> = (0..600).map(|value| (value / 100 * 2, value)).collect();
    assert_eq!(map[&4], 200);
    assert!(map.get_batch(&[10, 3, 0, 11]).eq([Some(&500), None, Some(&0), None]));

    let mut rooms = IntervalMap::from([(1..3, 'a')]);
    let mut clashes = rooms.overlapping(3..5);
    assert_eq!(clashes.next(), None);
    // The query's borrow ends with its last use, as that of any other iterator does.
    rooms.insert(3..5, 'b');
    assert!(rooms.get_batch(&[3..5, 3..4]).eq([Some(&'b'), None]));
}

#[test]
fn memory_follows_the_length() {
    let ledger = Ledger::default();
    let mut map = TreeMultiMap::new_in(&ledger);
    assert_eq!(ledger.lent(), 0);
    map.insert(0u64, ());
    assert!(ledger.lent() <= 128);
    map.extend((1..50_000).map(|key| (key, ())));
    assert!(ledger.lent() <= 50_000 * 11, "{} bytes after sorted inserts", ledger.lent());
    (0..50_000).filter(|key| key % 100 != 0).for_each(|key| _ = map.remove(&key));
    assert!(ledger.lent() <= 500 * 26, "{} bytes after removals", ledger.lent());
}
