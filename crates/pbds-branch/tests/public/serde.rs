//! The stored forms. The literals here are what released versions wrote: they must always open.
#![cfg(feature = "serde")]

use std::fmt::Debug;

use pbds_branch::tree::Sum;
use pbds_branch::*;
use serde::de::DeserializeOwned;
use serde::de::value::{Error, SeqDeserializer};
use serde::{Deserialize, Serialize};

fn pinned<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, stored: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), stored);
    assert_eq!(serde_json::from_str::<T>(stored).unwrap(), value);
}

#[test]
fn maps_are_maps_and_sets_are_sequences() {
    macro_rules! each {
        ($($map:ident $set:ident),*) => {$(
            pinned($map::from([("b".to_string(), 2), ("a".to_string(), 1)]), r#"{"a":1,"b":2}"#);
            pinned($set::from([3, -1, 2]), "[-1,2,3]");
        )*};
    }
    each!(TreeMap TreeSet, RbTreeMap RbTreeSet, SplayTreeMap SplayTreeSet, OvTreeMap OvTreeSet, TrieMap TrieSet);
}

#[test]
fn the_multimap_and_the_interval_map_are_sequences_of_pairs() {
    pinned(TreeMultiSet::from([3, 1, 3]), "[1,3,3]");
    pinned(TreeMultiMap::from([(2, 'z'), (1, 'm'), (2, 'a')]), r#"[[1,"m"],[2,"z"],[2,"a"]]"#);
    pinned(
        IntervalMap::from([(4..9, 'b'), (1..5, 'a')]),
        r#"[[{"start":1,"end":5},"a"],[{"start":4,"end":9},"b"]]"#,
    );
}

#[test]
fn any_order_is_read_and_the_last_duplicate_wins() {
    let map: TreeMap<u8, u32, Reversed, Sum> = serde_json::from_str(r#"{"1":5,"2":7,"1":1}"#).unwrap();
    assert!(map.iter().eq([(&2, &7), (&1, &1)]));
    assert_eq!(map.fold_range(..), 8);
}

#[test]
fn the_wrong_shape_is_an_error() {
    let error = serde_json::from_str::<TreeMap<u8, u8>>("[1]").unwrap_err();
    assert!(error.to_string().contains("expected a map"), "{error}");
}

#[test]
fn a_claimed_length_allocates_nothing() {
    struct Claims(std::ops::Range<u64>);
    impl Iterator for Claims {
        type Item = u64;
        fn next(&mut self) -> Option<u64> {
            self.0.next()
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (1 << 50, Some(1 << 50))
        }
    }
    let set = OvTreeSet::<u64>::deserialize(SeqDeserializer::<_, Error>::new(Claims(0..3))).unwrap();
    assert!(set.len() == 3 && set.capacity() < 100);
}

#[test]
fn maps_and_sets_are_the_input_of_a_deserialize() {
    use pbds_branch::{OvTreeSet, TreeMap, TreeMultiMap, TreeMultiSet, TrieMap};
    use serde::de::{DeserializeOwned, IntoDeserializer, value::Error};

    fn read<T: DeserializeOwned>(from: impl IntoDeserializer<'static, Error>) -> T {
        T::deserialize(from.into_deserializer()).unwrap()
    }
    let widened: TreeMap<String, u64> = read(TrieMap::from([("b", 2u8), ("a", 1)]));
    assert!(widened.into_iter().eq([("a".into(), 1), ("b".into(), 2)]));
    assert_eq!(read::<Vec<u64>>(OvTreeSet::from([3u8, 1])), [1, 3]);
    assert_eq!(read::<Vec<u64>>(TreeMultiSet::from([3u8, 1, 3])), [1, 3, 3]);
    let pairs = TreeMultiMap::from([(1u8, 'b'), (1, 'a')]);
    assert_eq!(read::<TreeMultiMap<u8, char>>(pairs.clone()), pairs);
}
