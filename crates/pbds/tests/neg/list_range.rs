//! A list keeps no order of keys, so it has no ranges.

fn main() {
    // error: no method named `range` found
    pbds::ListSet::from([1, 2]).range(1..2);
}
