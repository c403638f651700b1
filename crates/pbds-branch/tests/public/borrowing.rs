//! The drop check, variance and auto traits. Much of the test is that it compiles.

use std::cell::Cell;
use std::marker::PhantomPinned;
use std::panic::UnwindSafe;
use std::rc::Rc;

use pbds_branch::allocator::Global;
use pbds_branch::tags::BTreeTag;
use pbds_branch::tree::{Map, NoUpdate, Set, Sum};
use pbds_branch::*;
use static_assertions::{assert_impl_all, assert_not_impl_any};

assert_impl_all!(TreeMap<PhantomPinned, u8>: Send, Sync, Unpin, UnwindSafe);
assert_impl_all!(RbTreeMap<u8, Cell<u8>>: Send);
assert_not_impl_any!(RbTreeMap<u8, Cell<u8>>: Sync);
assert_not_impl_any!(TrieMap<u8, Rc<u8>>: Send, Sync);
assert_not_impl_any!(OvTreeSet<u8, Natural, NoUpdate, &'static pbds_testkit::Rationed>: Send, Sync);

static _EMPTY: TreeMap<u8, u8> = TreeMap::new();

#[test]
fn every_container_may_outlive_what_its_entries_borrow() {
    let witness = Rc::new(());
    macro_rules! outlives {
        ($($new:expr),*) => {$({
            let mut map = $new;
            let text = String::from("oak ash elm");
            map.extend(text.split(' ').map(|word| (word, (vec![word], witness.clone()))));
            assert_eq!(Rc::strong_count(&witness), 4);
        })*};
    }
    outlives!(TreeMap::new(), RbTreeMap::new(), SplayTreeMap::new(), OvTreeMap::new(), TrieMap::new());
    outlives!(TreeMultiMap::new());
    assert_eq!(Rc::strong_count(&witness), 1);

    let (mut set, mut bag, mut spans) = (TreeSet::new(), TreeMultiSet::new(), IntervalMap::new());
    let mut sums = TreeMap::with_update(Sum);
    let text = String::from("fir");
    set.insert(&text);
    bag.insert(&text);
    spans.insert(1..2, &text);
    sums.insert(&text, 5);
    assert_eq!([set.len(), bag.len(), spans.len(), sums.fold_range_by_order(..)], [1, 1, 1, 5]);
}

type Covariant<K, V> = Map<K, V, BTreeTag, Natural, NoUpdate, Global, ()>;

#[test]
fn with_its_metadata_named_a_tree_is_covariant_in_a_field() {
    struct Index<'a>(Covariant<&'a str, &'a str>, Set<&'a str, BTreeTag, Natural, NoUpdate, Global, ()>);
    fn with<'a>(index: Index<'static>, word: &'a str) -> Index<'a> {
        let mut index: Index<'a> = index;
        index.0.insert(word, word);
        index.1.insert(word);
        index
    }
    let word = String::from("yew");
    let index = with(Index(TreeMap::from([("box", "box")]), TreeSet::from(["box"])), &word);
    assert!(index.0.values().eq(&["box", "yew"]) && index.1.iter().eq(index.0.keys()));
}

#[test]
fn a_value_of_a_supertype_is_dropped_as_that_type() {
    struct Signed<T>(Option<T>, Rc<Cell<&'static str>>);
    impl<T> Drop for Signed<T> {
        fn drop(&mut self) {
            self.1.set(std::any::type_name::<T>());
        }
    }
    type Wide = fn(&'static u8);
    let [ours, plain] = [(); 2].map(|()| Rc::new(Cell::new("")));
    let narrow: Covariant<u8, Signed<for<'a> fn(&'a u8)>> = Map::new();
    let mut wide: Covariant<u8, Signed<Wide>> = narrow;
    wide.insert(0, Signed(None, ours.clone()));
    assert!(wide[&0].0.is_none());
    drop((wide, Signed::<Wide>(None, plain.clone())));
    assert_eq!(ours.get(), plain.get());
}
