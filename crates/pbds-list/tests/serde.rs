//! The stored forms, which every later release must open.
#![cfg(feature = "serde")]

use pbds_list::list::Counter;
use pbds_list::{ListMap, ListSet};
use serde_json::{from_str, to_string};

#[test]
fn a_map_is_a_map_from_front_to_back_whose_last_duplicate_wins() {
    let map: ListMap<String, u8> = from_str(r#"{"b":0,"c":3,"a":1,"b":2}"#).unwrap();
    assert_eq!(to_string(&map).unwrap(), r#"{"b":2,"c":3,"a":1}"#);
    assert!(from_str::<ListMap<String, u8>>("[1]").is_err());
}

#[test]
fn a_set_is_a_sequence_from_front_to_back() {
    assert_eq!(to_string(&ListSet::from([1, 2, 3])).unwrap(), "[3,2,1]");
    assert!(from_str::<ListSet<u8, Counter>>("[2,3,2,1]").unwrap().iter().eq(&[2, 3, 1]));
}
