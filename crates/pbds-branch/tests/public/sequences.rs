//! The sequences and the interval multimap from outside: auto traits, the drop check, extremes, stored forms.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::panic::UnwindSafe;
use std::rc::Rc;

use pbds_branch::sequence::{Change, LazyIter};
use pbds_branch::tree::{NoUpdate, Sum};
use pbds_branch::{IntervalMultiMap, LazySequence, Sequence};
use pbds_testkit::{on_small_stack, sized};
use static_assertions::{assert_impl_all, assert_not_impl_any};

assert_impl_all!(Sequence<u8, Sum>: Send, Sync, Unpin, UnwindSafe);
assert_impl_all!(LazySequence<u8, Sum>: Send, Sync, Unpin, UnwindSafe);
assert_impl_all!(LazyIter<'static, u8, Sum>: Send, Sync);
assert_impl_all!(IntervalMultiMap<u8, u8>: Send, Sync);
assert_impl_all!(LazySequence<Cell<u8>, NoUpdate>: Send);
assert_not_impl_any!(LazySequence<Cell<u8>, NoUpdate>: Sync);
assert_not_impl_any!(LazySequence<Rc<u8>, NoUpdate>: Send, Sync);
assert_not_impl_any!(Sequence<Rc<u8>>: Send, Sync);

#[test]
fn they_may_outlive_what_their_values_borrow() {
    struct Holder<'a>(LazySequence<(&'a str, Rc<()>), NoUpdate>);
    let witness = Rc::new(());
    {
        let (mut plain, mut lazy) = (Sequence::new(), Holder(LazySequence::new()));
        let mut spans = IntervalMultiMap::new();
        let text = String::from("oak");
        plain.push_back((text.as_str(), witness.clone()));
        lazy.0.push_back((text.as_str(), witness.clone()));
        spans.insert(1..2, (text.as_str(), witness.clone()));
        assert_eq!(Rc::strong_count(&witness), 4);
    }
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn they_compare_hash_and_print_as_a_vec_does() {
    macro_rules! check {
        ($ty:ty) => {
            let (mut seq, hasher) = (<$ty>::from([2, 3]), RandomState::new());
            assert!(seq > <$ty>::from([1, 2, 3]) && seq != <$ty>::default());
            seq.push_front(1);
            seq.extend(&[4]);
            assert_eq!(hasher.hash_one(&seq), hasher.hash_one(<$ty>::from_iter(1..5)));
            assert_eq!((format!("{seq:?}"), seq.clone()), ("[1, 2, 3, 4]".into(), seq));
        };
    }
    check!(Sequence<u8>);
    check!(LazySequence<u8, Sum>);
}

#[test]
fn zero_sized_values_are_counted() {
    let (mut plain, mut lazy) = (Sequence::from([(); 300]), LazySequence::<(), NoUpdate>::from([(); 300]));
    lazy.reverse_range(7..250);
    assert_eq!((plain.remove_range(50..).len(), lazy.remove_range(50..).len()), (250, 250));
    assert_eq!((plain.into_iter().count(), lazy.into_iter().count()), (50, 50));
}

#[test]
fn many_pushes_a_clone_and_a_drop_fit_a_small_stack() {
    on_small_stack(|| {
        let (len, mut plain, mut lazy) =
            (sized(50_000, 200), Sequence::new(), LazySequence::with_update(Sum));
        (0..len).for_each(|value: u64| _ = (plain.push_front(value), lazy.push_back(value)));
        lazy.reverse_range(..);
        lazy.update_range(.., Change::Add(1));
        assert!(plain.clone().into_iter().map(|value| value + 1).eq(lazy.clone()));
    });
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_forms_are_pinned() {
    use std::ops::Bound::{Excluded, Included, Unbounded};

    macro_rules! pinned {
        ($value:expr, $ty:ty, $text:literal) => {
            assert_eq!(serde_json::to_string(&$value).unwrap(), $text);
            assert_eq!(serde_json::from_str::<$ty>($text).unwrap(), $value);
        };
    }
    pinned!(Sequence::from([3, 1, 3]), Sequence<u8>, "[3,1,3]");
    let mut lazy = LazySequence::<i32, Sum>::from([1, 2, 3]);
    lazy.update_range(1.., Change::Add(10));
    lazy.reverse_range(..);
    pinned!(lazy, LazySequence<i32, Sum>, "[13,12,1]");
    pinned!(
        IntervalMultiMap::<u8, char>::from([((Included(1), Excluded(5)), 'b'), ((Unbounded, Included(2)), 'a')]),
        IntervalMultiMap<u8, char>,
        r#"[[["Unbounded",{"Included":2}],"a"],[[{"Included":1},{"Excluded":5}],"b"]]"#
    );
    assert!(serde_json::from_str::<IntervalMultiMap<u8, char>>(r#"[[["Open","Unbounded"],"a"]]"#).is_err());
}
