//! The conformance suite of the ordered containers: the test kit's suite for every map, and on top of it
//! ranks, cuts, cursors, metadata and allocators. Each engine runs it through [`suite`].

mod addresses;
mod derived;
mod digest;
pub(crate) mod faults;
pub(crate) mod limits;
pub(crate) mod model;
mod probes;
mod trie;

use core::marker::PhantomData;

use pbds_core::tags::{BTreeTag, BasicInvalidation, OvTreeTag, RbTreeTag, SplayTreeTag};
use pbds_testkit::spy::Spy;

pub(crate) use digest::Digests;

use crate::engine::Engine;
use crate::engine::btree::BTree;
use crate::engine::select::{BranchTag, KeyOrder, SelectsTree};
use crate::front::map::Map;
use crate::policy::update::NoUpdate;

/// An order policy that puts spies in the order of their numbers, and passes their ticks and lies on.
pub(crate) trait SpyOrder<Tag: BranchTag>: KeyOrder<Spy, Tag> + Default + Clone + 'static {}

impl<Tag: BranchTag, C: KeyOrder<Spy, Tag> + Default + Clone + 'static> SpyOrder<Tag> for C {}

pub(crate) type SpyMap<Tag, C, U = NoUpdate> = Map<Spy, Spy, Tag, C, U>;

pub(crate) struct Plain<Tag, C>(PhantomData<(Tag, C)>);

impl<Tag: BranchTag, C: SpyOrder<Tag>> pbds_testkit::map::Subject for Plain<Tag, C> {
    type Map = SpyMap<Tag, C>;

    fn make() -> Self::Map {
        Map::default()
    }

    fn check(map: &Self::Map) {
        map.store.engine().check();
    }
}

/// Declares the tests of one engine, in a module of the given name.
macro_rules! suite {
    ($name:ident: $tag:ty, $order:ty) => {
        mod $name {
            use $crate::tests::conformance::{Digests, Plain, faults, model};

            use super::*;

            #[test]
            fn is_a_map() {
                pbds_testkit::map::conform::<Plain<$tag, $order>>();
            }

            #[test]
            fn agrees_with_the_model() {
                model::run::<$tag, $order, $crate::tree::NoUpdate>();
            }

            #[test]
            fn agrees_with_the_model_with_metadata() {
                model::run::<$tag, $order, Digests>();
            }

            #[test]
            fn lends_each_value_once() {
                model::lends_each_value_once::<$tag, $order>();
            }

            #[test]
            fn survives_each_panic() {
                faults::survives_each_panic::<$tag, $order>();
            }

            #[test]
            fn leaks_at_worst_when_a_drop_panics() {
                faults::survives_a_panicking_drop::<$tag, $order>();
            }

            #[test]
            fn survives_lies() {
                faults::survives_lies::<$tag, $order>();
            }

            #[test]
            fn returns_each_block_to_its_lender() {
                faults::returns_each_block::<$tag, $order>();
            }
        }
    };
}

pub(crate) use suite;

/// A B-tree of at most `W` children a node, which grows high with few keys.
pub(crate) struct NarrowTag<const W: usize>;

impl<const W: usize> SelectsTree for NarrowTag<W> {
    type Tree<K, V, M> = BTree<K, V, M, W>;
    type TreeInvalidation = BasicInvalidation;
}

suite!(btree: BTreeTag, crate::Natural);
suite!(tiny_btree: NarrowTag<4>, crate::Natural);

/// The narrowest nodes that may fall below half full.
#[test]
fn sparse_btree_agrees_with_the_model() {
    model::run::<NarrowTag<16>, crate::Natural, NoUpdate>();
}

suite!(rb: RbTreeTag, crate::Natural);
suite!(splay: SplayTreeTag, crate::Natural);
suite!(ov: OvTreeTag, crate::Natural);

/// Declares the tests that only the trees run.
macro_rules! tree_suite {
    ($($name:ident: $tag:ty),*) => {$(
        #[test]
        fn $name() {
            probes::finds_the_first_match::<$tag>();
            probes::survives_a_probe_that_lies_or_panics::<$tag>();
        }
    )*};
}

tree_suite!(probes_btree: NarrowTag<4>, probes_rb: RbTreeTag, probes_splay: SplayTreeTag, probes_ov: OvTreeTag);

#[test]
fn refusals() {
    limits::hands_the_entry_back::<NarrowTag<4>, crate::Natural>();
    limits::hands_the_entry_back::<BTreeTag, crate::Natural>();
    limits::hands_the_entry_back::<RbTreeTag, crate::Natural>();
    limits::hands_the_entry_back::<SplayTreeTag, crate::Natural>();
    limits::hands_the_entry_back::<OvTreeTag, crate::Natural>();
}
