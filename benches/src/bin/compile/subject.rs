//! The program whose compilation is timed: twelve instances of `Map`, which a `use` line added to it names.

use std::hint::black_box;

macro_rules! instances {
    ($($name:ident: $key:ty, $value:ty;)*) => {$(
        pub fn $name(keys: &[$key], values: &[$value]) -> usize {
            let mut map: Map<$key, $value> = Map::new();
            for (key, value) in keys.iter().zip(values) {
                map.insert(key.clone(), value.clone());
            }
            black_box(map.entry(keys[0].clone()).or_insert_with(|| values[0].clone()));
            black_box(map.remove(&keys[1]));
            black_box(map.get(&keys[2]));
            for entry in &map {
                black_box(entry);
            }
            map.len()
        }
    )*};
}

instances! {
    bytes: u8, u8;
    small: u32, u32;
    wide: u64, u64;
    signed: i64, String;
    lists: usize, Vec<u32>;
    letters: char, usize;
    counts: String, u64;
    texts: String, String;
    pairs: (u32, u32), f64;
    blobs: Vec<u8>, bool;
    digests: [u8; 16], Option<u32>;
    names: Box<str>, (u64, u64);
}
