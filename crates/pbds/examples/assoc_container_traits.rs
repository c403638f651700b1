//! Asks each associative container for its structure, its order and its guarantee, at compile time.

use std::any::type_name;

use pbds::traits::{Container, Guarantee};
use pbds::{CcHashSet, GpHashSet, ListSet, OvTreeSet, RbTreeSet, SplayTreeSet, TreeSet, TrieSet};

fn describe<C: Container>(tag: &str, order: &str, guarantee: &str) {
    let category = type_name::<C::Category>().rsplit("::").next().unwrap_or_default();
    let its_order = if C::ORDER_PRESERVING { "ordered" } else { "unordered" };
    let its_guarantee = match (C::Invalidation::POINT, C::Invalidation::RANGE) {
        (_, true) => "range",
        (true, false) => "point",
        (false, false) => "basic",
    };
    println!("{category:<14} {its_order:<10} {its_guarantee}");
    assert_eq!((category, its_order, its_guarantee), (tag, order, guarantee));
}

fn main() {
    describe::<TreeSet<u32>>("BTreeTag", "ordered", "basic");
    describe::<RbTreeSet<u32>>("RbTreeTag", "ordered", "range");
    describe::<SplayTreeSet<u32>>("SplayTreeTag", "ordered", "range");
    describe::<OvTreeSet<u32>>("OvTreeTag", "ordered", "basic");
    describe::<TrieSet<u32>>("PatTrieTag", "ordered", "basic");
    describe::<GpHashSet<u32>>("GpHashTag", "unordered", "basic");
    describe::<CcHashSet<u32>>("CcHashTag", "unordered", "point");
    describe::<ListSet<u32>>("ListUpdateTag", "unordered", "basic");
}
