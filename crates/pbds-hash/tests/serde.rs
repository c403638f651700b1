//! The stored forms, which every later release must open.
#![cfg(feature = "serde")]

use pbds_hash::hash::{DefaultHashFn, Never, Prime, WithSizePolicy, WithTrigger};
use pbds_hash::{CcHashMap, CcHashSet, GpHashMap, GpHashSet, Natural};
use serde::Deserialize;
use serde::de::value::{Error, SeqDeserializer};
use serde_json::{from_str, to_string};

#[test]
fn a_map_is_a_map_whose_last_duplicate_wins() {
    const STORED: &str = r#"{"b":2,"a":0,"a":1}"#;
    let entries = || [("a".to_string(), 1), ("b".to_string(), 2)];
    assert_eq!(from_str::<GpHashMap<String, u8>>(STORED).unwrap(), entries().into());
    assert_eq!(from_str::<CcHashMap<String, u8>>(STORED).unwrap(), entries().into());
    assert_eq!(to_string(&GpHashMap::from([("a", 1)])).unwrap(), r#"{"a":1}"#);
    assert_eq!(to_string(&CcHashMap::from([("a", 1)])).unwrap(), r#"{"a":1}"#);
    assert!(from_str::<GpHashMap<String, u8>>("[1]").is_err());
}

#[test]
fn a_set_is_a_sequence_whatever_its_policies() {
    assert_eq!(from_str::<GpHashSet<u8>>("[3,1,3]").unwrap(), [1, 3].into());
    let prime: CcHashSet<u8, DefaultHashFn, Natural, WithSizePolicy<Prime>> = from_str("[7,7]").unwrap();
    assert_eq!((to_string(&prime).unwrap().as_str(), prime.slot_count()), ("[7]", 11));
}

#[test]
fn a_claimed_length_allocates_nothing() {
    struct Claiming(Option<u8>);
    impl Iterator for Claiming {
        type Item = u8;
        fn next(&mut self) -> Option<u8> {
            self.0.take()
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (1 << 20, Some(1 << 20))
        }
    }
    let set = GpHashSet::<u8>::deserialize(SeqDeserializer::<_, Error>::new(Claiming(Some(1)))).unwrap();
    assert_eq!((set.len(), set.slot_count()), (1, 4));
}

#[test]
fn a_table_that_never_grows_is_read_whole() {
    let stored = to_string(&(0..100).map(|key| (key, key)).collect::<GpHashMap<u8, u8>>()).unwrap();
    let map: GpHashMap<u8, u8, DefaultHashFn, Natural, WithTrigger<Never>> = from_str(&stored).unwrap();
    let set: GpHashSet<u8, DefaultHashFn, Natural, WithTrigger<Never>> =
        from_str("[0,1,2,3,4,5,6,7,8]").unwrap();
    assert_eq!((map.len(), map.slot_count(), set.len(), set.slot_count()), (100, 128, 9, 16));
}

#[test]
fn a_table_is_a_deserializer() {
    use serde::de::IntoDeserializer;

    fn read<T: Deserialize<'static>>(from: impl IntoDeserializer<'static, Error>) -> Option<T> {
        T::deserialize(from.into_deserializer()).ok()
    }
    assert_eq!(read(CcHashMap::from([("a", 1u8)])), Some(GpHashMap::from([('a', 1u64)])));
    assert_eq!(
        (read(GpHashSet::from([7u8])), read::<bool>(GpHashSet::from([7u8]))),
        (Some(vec![7u64]), None)
    );
}
