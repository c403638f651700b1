//! The trie from outside: key types, extreme keys, costs, memory, and the faults of GNU's trie.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ffi::CString;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

use pbds_branch::trie::{Bytes, KeyAccess, Part, PrefixKeys, Prefixes, Sum};
use pbds_branch::{TrieMap, TrieSet};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::seeded::{Rng, mix};
use pbds_testkit::spy::{calls, tick};
use pbds_testkit::{on_small_stack, sized};
use static_assertions::{assert_impl_all, assert_not_impl_any};

assert_impl_all!(TrieMap<String, u8>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(Prefixes<'static, 'static, String, u8, str>: Send, Sync, UnwindSafe, Clone, Debug);
assert_not_impl_any!(TrieSet<Rc<str>>: Send, Sync);
assert_not_impl_any!(PrefixKeys<'static, 'static, Rc<str>, str>: Send, Sync);

/// The symbols of `key`, after checking that `pack` gives the same ones.
fn spelling<K: ?Sized>(key: &K) -> Vec<u8>
where
    Bytes: KeyAccess<K>,
{
    let symbols: Vec<u8> = (0..Bytes.len(key)).map(|at| Bytes.symbol(key, at)).collect();
    for at in 0..symbols.len() {
        for count in 1..=8.min(symbols.len() - at) {
            assert_eq!(Bytes.pack(key, at, count).to_be_bytes()[..count], symbols[at..at + count]);
        }
    }
    symbols
}

#[test]
fn every_form_of_a_text_is_spelt_alike() {
    for text in (0..20).map(|len| &"abcdefghijklmnopqrst"[..len]) {
        let forms = [
            spelling(text),
            spelling(&text),
            spelling(&text.to_string()),
            spelling(&text.as_bytes().to_vec()),
            spelling(&Box::<[u8]>::from(text.as_bytes())),
            spelling(&Rc::<str>::from(text)),
            spelling(&Arc::<str>::from(text)),
            spelling(&Cow::from(text)),
            spelling(&CString::new(text).unwrap()),
        ];
        assert!(forms.iter().all(|form| form == text.as_bytes()));
    }
    assert_eq!(spelling(b"\0\xff"), [0, 255]);
}

#[test]
fn integers_are_spelt_in_numeric_order() {
    macro_rules! check {
        ($($int:ty)*) => {$(
            let random = (0..50).map(|n| (u128::from(mix(n)) << 64 | u128::from(mix(!n))) as $int >> (n % 8));
            let numbers: BTreeSet<$int> = random.chain([<$int>::MIN, 0, 1, !0, <$int>::MAX]).collect();
            assert!(numbers.iter().map(spelling).is_sorted_by(|a, b| a < b));
        )*};
    }
    check!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    assert!(['\0', 'a', 'é', char::MAX].iter().map(spelling).is_sorted_by(|a, b| a < b));

    let trie: TrieSet<i64> = (-500..500).rev().collect();
    assert!(trie.iter().copied().eq(-500..500));
    assert_eq!((trie.order_of_key(&0), trie.floor(&i64::MAX), trie.floor(&-501)), (500, Some(&499), None));
}

#[test]
fn utf8_sorts_after_ascii() {
    assert!(TrieSet::from(["é", "z", "\u{7f}", "a"]).iter().eq(&["a", "z", "\u{7f}", "é"]));
}

#[test]
fn a_split_leaves_nothing_old_in_its_destination() {
    let (mut low, mut high) = (TrieSet::from(["a", "b", "c"]), TrieSet::from(["old"]));
    assert!(high.contains("old"));
    high = low.split_after("a");
    assert!(low.iter().eq(&["a"]) && high.iter().eq(&["b", "c"]));
}

#[test]
fn metadata_follows_a_changed_value() {
    let mut trie = TrieMap::with_update(Sum);
    trie.extend((0..1000).map(|n| (n.to_string(), 1)));
    trie.update("123", |value| *value = 50);
    trie.insert("124".to_string(), 10);
    assert_eq!([trie.fold_prefix("12"), trie.fold_prefix("1"), trie.fold_prefix("2")], [69, 169, 111]);
    assert_eq!(trie.fold_prefix(""), 1058);

    // The view has an entry between any two children, as a tree's has.
    let mut pending = Vec::from_iter(trie.root());
    while let Some(node) = pending.pop() {
        let parts: Vec<_> = node.parts().collect();
        assert!(!parts.windows(2).any(|pair| matches!(pair, [Part::Child(_), Part::Child(_)])));
        pending.extend(
            parts.iter().filter_map(|part| if let Part::Child(child) = part { Some(*child) } else { None }),
        );
    }
}

#[test]
fn a_prefix_may_end_inside_an_edge_or_a_character() {
    let trie: TrieSet<String> =
        (0..300).map(|n| format!("a long shared start/{}{n}", ["é", "è", "e"][n % 3])).collect();
    assert_eq!(
        ["", "a long sh", "a long shx", "a long shared start/é"].map(|p| trie.count_prefix(p)),
        [300, 300, 0, 100]
    );
    assert_eq!(trie.prefix_range(b"a long shared start/\xc3").len(), 200);

    // The result borrows the trie alone.
    let found = trie.prefixes_of(&String::from("a long shared start/e29")).next();
    assert_eq!(found.unwrap(), "a long shared start/e2");
}

#[test]
#[cfg_attr(miri, ignore = "too large")]
fn keys_may_be_a_megabyte_long() {
    let long = |last: &[u8]| [&vec![0xff; 1 << 20], last].concat();
    let mut trie: TrieSet<Vec<u8>> = (0..10).map(|n| long(&[n])).collect();
    trie.extend([long(&[]), vec![], vec![0xff; 1000]]);
    assert_eq!((trie.count_prefix(&long(&[])), trie.order_of_key(&long(&[5]))), (11, 8));
    assert!(trie.prefixes_of(&long(&[3, 3])).map(Vec::len).eq([0, 1000, 1 << 20, (1 << 20) + 1]));
    let mut high = trie.split_off(&long(&[5]));
    high.join(&mut trie).unwrap();
    assert!(high.remove(&long(&[9])) && !high.contains(&long(&[9])) && high.len() == 12);
}

#[test]
#[cfg_attr(miri, ignore = "too large")]
fn a_chain_of_ten_thousand_prefixes_fits_a_small_stack() {
    static TEXT: [u8; 10_000] = [b'a'; 10_000];
    on_small_stack(|| {
        let mut trie = TrieMap::with_update(Sum);
        trie.extend((0..10_000).rev().map(|len| (&TEXT[..len], 1)));
        let copy = trie.clone();
        let mut deep = trie.split_off(&TEXT[..7000]);
        assert_eq!((deep.fold_prefix(&TEXT[..9000]), trie.prefixes_of(&TEXT).count()), (1000, 7000));
        trie.join(&mut deep).unwrap();
        assert!(trie == copy);
        assert_eq!(trie.remove_prefix(&TEXT[..10]).len(), 9990);
    });
}

#[test]
fn an_overlapping_join_changes_nothing() {
    let (mut outer, mut inner) = (TrieSet::from(["a", "ab", "b"]), TrieSet::from(["aa"]));
    assert!(outer.join(&mut inner).is_err() && inner.join(&mut outer).is_err());
    assert!(outer.join(&mut TrieSet::from(["b", "c"])).is_err());
    assert!(outer.iter().eq(&["a", "ab", "b"]) && inner.iter().eq(&["aa"]));
}

#[test]
fn elements_may_be_empty_large_or_over_aligned() {
    let mut empty = TrieSet::from([[0u8; 0]; 3]);
    assert_eq!((empty.len(), empty.pop_first(), empty.len()), (1, Some([]), 0));

    #[repr(align(256))]
    struct Large([u16; 1000]);
    let mut trie: TrieMap<u16, Large> = (0..600).map(|n| (n * 7, Large([n; 1000]))).collect();
    trie.retain(|key, _| key % 3 == 0);
    assert_eq!(trie.len(), 200);
    assert!(
        trie.iter().all(|(key, value)| value.0[999] == key / 7 && std::ptr::from_ref(value).is_aligned())
    );
}

fn random_word(rng: &mut Rng) -> Vec<u8> {
    (0..12).map(|_| b'a' + rng.below(4) as u8).collect()
}

#[test]
#[cfg_attr(miri, ignore = "too large")]
fn costs_follow_the_key_and_not_the_size() {
    #[derive(Clone, Default)]
    struct Counted;
    impl KeyAccess<Vec<u8>> for Counted {
        fn len(&self, key: &Vec<u8>) -> usize {
            key.len()
        }
        fn symbol(&self, key: &Vec<u8>, at: usize) -> u8 {
            tick();
            key[at]
        }
    }
    let (mut trie, mut rng) = (TrieSet::<_, Counted>::default(), Rng::new(0));
    trie.extend((0..30_000).map(|_| random_word(&mut rng)));
    for _ in 0..100 {
        let key = random_word(&mut rng);
        assert!(calls(|| _ = trie.order_of_key(&key)) <= 4 * 12);
        assert!(calls(|| _ = trie.count_prefix(&key[..3].to_vec())) <= 4 * 3);
        assert_eq!(calls(|| _ = trie.find_by_order(rng.below(29_000) as usize)), 0);
        let mut high = TrieSet::default();
        assert!(calls(|| high = trie.split_off(&key)) <= 4 * 12);
        assert!(calls(|| trie.join(&mut high).unwrap()) <= 100 * 12);
    }
}

#[test]
#[cfg_attr(miri, ignore = "too large")]
fn memory_returns_after_removals() {
    let (ledger, mut rng) = (Ledger::default(), Rng::new(1));
    let mut trie = TrieSet::new_in(&ledger);
    assert_eq!(ledger.lent(), 0);
    trie.extend((0..30_000).map(|_| random_word(&mut rng)));
    assert!(ledger.lent() < 45 * trie.len());
    trie.retain(|_| rng.below(100) == 0);
    assert!(ledger.lent() < 90 * trie.len());
    while trie.pop_last().is_some() {}
    assert_eq!(ledger.lent(), 0);
}

#[test]
#[cfg_attr(miri, ignore = "too large")]
fn into_iter_frees_nodes_as_it_goes() {
    let (ledger, mut rng) = (Ledger::default(), Rng::new(2));
    let mut trie = TrieSet::new_in(&ledger);
    trie.extend((0..30_000).map(|_| random_word(&mut rng)));
    let (full, mut keys) = (ledger.lent(), trie.into_iter());
    keys.by_ref().take(15_000).for_each(drop);
    assert!(ledger.lent() < full * 55 / 100);
    while keys.len() > 1 {
        keys.next_back();
    }
    assert!(ledger.lent() < full / 100);
    drop(keys);
    assert_eq!(ledger.lent(), 0);
}

#[test]
fn a_value_is_dropped_where_it_lived() {
    struct Lodger<'a>(&'a RefCell<Vec<usize>>);
    impl Drop for Lodger<'_> {
        fn drop(&mut self) {
            self.0.borrow_mut().push(std::ptr::from_ref(self).addr());
        }
    }
    let deaths = RefCell::new(Vec::new());
    let mut trie: TrieMap<u8, _> = (0..9).map(|key| (key, Lodger(&deaths))).collect();
    let homes =
        |trie: &TrieMap<u8, Lodger>| Vec::from_iter(trie.values().map(|v| std::ptr::from_ref(v).addr()));
    let before = homes(&trie);
    trie.retain(|key, _| key % 3 != 1);
    assert_eq!(deaths.take(), [before[1], before[4], before[7]]);
    let before = homes(&trie);
    drop(trie);
    assert_eq!(deaths.take(), before);
}

#[test]
fn a_tiny_trie_is_no_larger_than_the_first_node_of_a_b_tree() {
    fn bytes<K, V: Default>(keys: impl Iterator<Item = K>) -> (usize, usize)
    where
        Bytes: KeyAccess<K>,
    {
        let ledger = Ledger::default();
        let mut trie = TrieMap::new_in(&ledger);
        trie.extend(keys.map(|key| (key, V::default())));
        (size_of::<TrieMap<K, V>>() + ledger.lent(), 5 * size_of::<usize>() + 11 * size_of::<(K, V)>())
    }
    for len in [1, 4, 8] {
        for (ours, stds) in [bytes::<u64, u64>(0..len), bytes::<_, [u64; 2]>((0..len).map(|n| n.to_string()))]
        {
            assert!(ours <= stds, "{len} entries: {ours} bytes against {stds}");
        }
    }
}

#[test]
fn values_change_under_a_prefix() {
    let len = sized(2000, 130);
    let mut trie: TrieMap<String, usize> = (0..len).map(|n| (n.to_string(), 0)).collect();
    // All the borrows are live at once.
    let lent: Vec<_> = trie.prefix_range_mut("1").rev().collect();
    lent.into_iter().for_each(|(key, value)| *value = key.len());
    *trie.longest_prefix_of_mut("27x").unwrap().1 = 9;
    assert!(trie.longest_prefix_of_mut("x").is_none() && trie.prefix_range_mut("01").next().is_none());
    for (key, &value) in &trie {
        assert_eq!(value, if key == "27" { 9 } else { key.len() * usize::from(key.starts_with('1')) });
    }
}

#[test]
fn a_number_of_another_type_is_read_by_value() {
    let mut map = TrieMap::from([(5u32, 1), (0x0500_0001, 2), (u32::MAX, 3)]);
    assert_eq!([map.count_prefix(&5), map.count_prefix(&5u64), map.count_prefix(&'\u{5}')], [1; 3]);
    assert_eq!([map.count_prefix(&6), map.count_prefix(&-1), map.count_prefix(&(5u64 << 32 | 5))], [0; 3]);
    assert_eq!((map.order_of_prefix(&0xffff_ffffi128), map.prefix_range(&5).next()), (2..3, Some((&5, &1))));
    assert_eq!((map.longest_prefix_of(&5), map.prefixes_of(&-5).count()), (Some((&5, &1)), 0));
    *map.longest_prefix_of_mut(&5u8).unwrap().1 += 10;
    map.prefix_range_mut(&5).for_each(|(_, value)| *value += 100);
    assert!(map.remove_prefix(&5).into_iter().eq([(5, 111)]));

    assert_eq!(TrieSet::from([5u64, 5 << 32]).prefix_range(&5).collect::<Vec<_>>(), [&5]);
    assert_eq!(TrieSet::from([5u8]).longest_prefix_of(&5), Some(&5));
    assert_eq!(
        [-128, 127, -129, 128].map(|n| TrieSet::from([i8::MIN, i8::MAX]).count_prefix(&n)),
        [1, 1, 0, 0]
    );
    assert_eq!([0, u128::MAX].map(|n| TrieSet::from([0, i128::MIN, -1]).count_prefix(&n)), [1, 0]);
}

#[test]
fn a_char_is_read_as_its_utf8() {
    let words = TrieSet::from(["t", "tea", "ten", "été"]);
    assert_eq!(['t', 'é', 'e'].map(|letter| words.count_prefix(&letter)), [3, 1, 0]);
    assert_eq!(words.longest_prefix_of(&'t'), Some(&"t"));
    assert_eq!(TrieSet::from([b"tea".to_vec()]).count_prefix(&Box::new('t')), 1);
}

#[test]
fn a_true_part_of_a_key_is_read_as_it_is_spelt() {
    let hosts = TrieSet::from([0x0a00_0001u32, 0x0a01_0001, u32::from_be_bytes(*b"RIFF")]);
    assert_eq!(
        [hosts.count_prefix(&10u8), hosts.count_prefix(&[10]), hosts.count_prefix(&0x0a01u16)],
        [2, 2, 1]
    );
    assert_eq!([hosts.count_prefix("RI"), hosts.count_prefix("")], [1, 3]);
    assert_eq!(TrieSet::from([-1i32, 1]).count_prefix(&-1i8), 1);
    assert_eq!(TrieSet::from([10u8]).longest_prefix_of(&0x0a01_0001u32), Some(&10));
    assert_eq!(TrieSet::from([vec![0, 1]]).longest_prefix_of(&0x0001_0007u32), Some(&vec![0, 1]));
    assert_eq!(TrieSet::from(["tea"]).count_prefix(&b't'), 1);
}

#[test]
fn an_ambiguous_prefix_is_refused_with_both_types() {
    type Query = fn() -> usize;
    let queries: [(Query, &str, &str); 8] = [
        (|| TrieSet::from([5i64]).count_prefix(&5), "i32", "i64"),
        (|| TrieSet::from([5i8]).prefixes_of(&5).count(), "i32", "i8"),
        (|| TrieSet::from([5i32]).count_prefix(&5u8), "u8", "i32"),
        (|| TrieSet::from([[5u8]]).count_prefix(&5), "i32", "[u8; 1]"),
        (|| TrieSet::<&str>::new().remove_prefix(&5u32).len(), "u32", "&str"),
        (|| TrieSet::from([5u32]).prefix_range("5").len(), "str", "u32"),
        (|| TrieSet::from(['t']).count_prefix("t"), "str", "char"),
        (|| TrieSet::from(['t']).count_prefix(&b't'), "u8", "char"),
    ];
    for (query, prefix, key) in queries {
        let message = *catch_unwind(query).unwrap_err().downcast::<String>().unwrap();
        assert!(
            message.contains(&format!("type `{prefix}` is ambiguous on keys of type `{key}`")),
            "{message}"
        );
    }
}
