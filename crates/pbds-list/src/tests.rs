//! The list's size, auto traits, variance and memory.

mod conformance;

use core::alloc::Layout;
use core::cell::Cell;
use core::marker::PhantomPinned;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;
use std::rc::Rc;
use std::string::String;

use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};

use crate::allocator::{AllocError, Allocator, Global};
use crate::list::{Counter, Iter, IterMut};
use crate::{ListMap, ListSet};

assert_eq_size!(ListMap<u64, String>, [usize; 4]);
assert_impl_all!(ListMap<u8, u8, Counter>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(IterMut<'static, u8, Cell<u8>>: Send);
assert_not_impl_any!(ListSet<Rc<u8>>: Send, Sync);
assert_not_impl_any!(Iter<'static, u8, Cell<u8>>: Send, Sync);

assert_impl_all!(ListMap<PhantomPinned, &'static mut u8>: Unpin, UnwindSafe);

/// GNU's counter never counts.
#[test]
fn the_counter_counts_each_key_and_a_clone_goes_on_counting() {
    let mut set = ListSet::with_policy(Counter::<3>);
    set.extend("cba".chars());
    "cbcb".chars().for_each(|key| _ = set.find(&key));
    let mut set = set.clone();
    assert_eq!(set.iter().collect::<String>(), "abc");
    set.find(&'c');
    assert_eq!(set.iter().collect::<String>(), "cab");
}

#[test]
fn an_operator_keeps_the_order_of_its_iterator() {
    let (a, b) = (ListSet::from([1, 2, 3, 4]), ListSet::from([3, 9]));
    assert!((&a - &b).iter().eq(&[4, 2, 1]) && (&a | &b).iter().eq(a.union(&b)));
}

#[test]
fn a_list_takes_little_memory_and_lives_in_an_arena() {
    let arena = bumpalo::Bump::new();
    let mut set = ListSet::new_in(&arena);
    assert_eq!(arena.allocated_bytes(), 0);
    assert!((0..100).all(|key| set.insert(key) && set.capacity() * 2 <= set.len() * 3));
}

#[test]
fn a_list_is_covariant_in_its_entries() {
    fn shorten<'a>(map: ListMap<&'static str, &'static str>) -> ListMap<&'a str, &'a str> {
        map
    }
    assert_eq!(shorten(ListMap::from([("a", "b")]))["a"], "b");
}

/// Counts the blocks on loan, even those of no size. If the flag is set, the next to come back panics.
#[derive(Default)]
struct Blocks(Cell<usize>, Cell<bool>);

#[allow(unsafe_code)]
// SAFETY: every block comes from `Global` and goes back to it.
unsafe impl Allocator for Blocks {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        self.0.set(self.0.get() + 1);
        Global.allocate(layout)
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        self.0.set(self.0.get() - 1);
        // SAFETY: `allocate` took the block from `Global`, with this layout.
        unsafe { Global.deallocate(block, layout) };
        assert!(!self.1.take());
    }
}

#[test]
fn an_emptied_list_shrinks_to_no_block_at_all() {
    let blocks = Blocks::default();
    let (mut set, mut units) = (ListSet::new_in(&blocks), ListSet::new_in(&blocks));
    for _ in 0..2 {
        assert!(set.insert(1) && set.remove(&1) && units.insert(()) && units.remove(&()));
        set.shrink_to_fit();
        units.shrink_to_fit();
        assert_eq!((set.capacity(), blocks.0.get()), (0, 0));
    }
}

#[test]
fn a_block_is_freed_once_though_the_allocator_panics() {
    let blocks = Blocks(0.into(), true.into());
    let mut set = ListSet::<u8, _, _, _>::with_capacity_in(4, &blocks);
    assert!(std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| set.shrink_to_fit())).is_err());
    assert_eq!((set.capacity(), blocks.0.get()), (0, 0));
}

#[test]
fn a_list_may_outlive_what_it_borrows_and_is_sifted_without_a_bound() {
    fn keep_shared<K>(map: &mut ListMap<K, Rc<()>>) {
        map.retain(|_, count| Rc::strong_count(count) > 1);
    }
    let count = Rc::new(());
    {
        let mut map = ListMap::new();
        let text = String::from("gone first");
        map.extend([(&text[..4], count.clone()), (&text[5..], Rc::new(()))]);
        keep_shared(&mut map);
        assert!(map.keys().eq(&["gone"]));
    }
    assert_eq!(Rc::strong_count(&count), 1);
}

#[test]
#[should_panic(expected = "capacity overflow")]
fn a_size_that_overflows_says_so() {
    ListSet::from([()]).reserve(usize::MAX);
}
