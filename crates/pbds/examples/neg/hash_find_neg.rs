//! The result of a hash look-up cannot bound a range: the table keeps no order to follow from it.

use pbds::GpHashMap;

fn main() {
    let map = GpHashMap::from([(1, 'a'), (5, 'e')]);
    let (first, _) = map.get_key_value(&1).unwrap();
    let (last, _) = map.get_key_value(&5).unwrap();

    // error: no method named `range` found
    for entry in map.range(first..last) {
        println!("{entry:?}");
    }
}
