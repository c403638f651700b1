//! The trie from outside: key types, extreme keys, costs, memory, and the faults of GNU's trie.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ffi::CString;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use pbds_branch::trie::{Bytes, KeyAccess, Part, PrefixKeys, Prefixes, Sum};
use pbds_branch::{TrieMap, TrieSet};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::on_small_stack;
use pbds_testkit::seeded::{Rng, mix};
use pbds_testkit::spy::{calls, tick};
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
