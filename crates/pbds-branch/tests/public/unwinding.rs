//! What a panic leaves behind, where the conformance suite's single panic does not reach.
#![cfg(feature = "std")]

use std::alloc::Layout;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;

use pbds_branch::allocator::{AllocError, Allocator, Global};
use pbds_branch::tree::{NodeUpdate, Sum};
use pbds_branch::{Natural, OvTreeSet, TreeMap, TreeMultiMap};
use pbds_testkit::sized;
use pbds_testkit::spy::{Spy, panic_at, tick};

#[test]
fn an_update_that_panics_while_another_panic_unwinds_does_not_abort() {
    struct Sum<'a> {
        broken: &'a Cell<bool>,
    }
    impl NodeUpdate<u32, u32> for Sum<'_> {
        type Metadata = u32;
        fn identity(&self) -> u32 {
            assert!(!self.broken.get());
            0
        }
        fn of(&self, _: &u32, value: &u32) -> u32 {
            self.identity() + value
        }
        fn combine(&self, left: &u32, right: &u32) -> u32 {
            left + right
        }
    }

    let broken = &Cell::new(false);
    let [mut map, mut other] = [(); 2].map(|()| TreeMap::with_update(Sum { broken }));
    map.extend([(1, 10), (3, 30)]);
    other.insert(2, 20);

    broken.set(true);
    let first = catch_unwind(AssertUnwindSafe(|| map.update(&1, |_| panic!("first")))).unwrap_err();
    assert_eq!(first.downcast_ref(), Some(&"first"));
    assert!(catch_unwind(AssertUnwindSafe(|| map.append(&mut other))).is_err());
    broken.set(false);
    assert_eq!((map.len(), map.fold_range(..), other.len()), (3, 60, 0));
}

/// An allocator whose requests count as calls, any of which may be made to panic.
struct Ticking;

#[allow(unsafe_code)]
// SAFETY: every block is the global allocator's.
unsafe impl Allocator for Ticking {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        tick();
        Global.allocate(layout)
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: `allocate` took this block from the global allocator.
        unsafe { Global.deallocate(block, layout) }
    }
}

#[test]
fn an_allocator_that_panics_in_an_insertion_changes_nothing() {
    let (mut map, mut panics) = (TreeMap::with_policies(Natural, Sum, Ticking), 0);
    for key in 0..sized(300u64, 40) {
        for nth in 1.. {
            if !panic_at(nth, || _ = map.insert(key, 1u64)) {
                break;
            }
            panics += 1;
            assert_eq!((map.len() as u64, map.fold_range(1..)), (key, key.saturating_sub(1)));
        }
    }
    assert!(panics >= 7 && map.keys().copied().eq(0..sized(300, 40)));
}

#[test]
fn a_multimap_append_that_is_interrupted_loses_no_pair() {
    for nth in 1.. {
        let pairs = |tag| (0..20).map(move |key| (Spy::new(key / 2), (tag, key)));
        let [mut map, mut other]: [TreeMultiMap<_, _>; 2] = ['a', 'b'].map(|tag| pairs(tag).collect());
        let panicked = panic_at(nth, || map.append(&mut other));
        assert_eq!(map.len() + other.len(), 40);
        map.append(&mut other);
        assert!(map.get_all(&Spy::new(4)).eq(&[('a', 8), ('a', 9), ('b', 8), ('b', 9)]));
        if !panicked {
            break;
        }
    }
}

#[test]
fn an_ordered_vector_keeps_what_an_iterator_gave_in_order_before_it_panicked() {
    let mut set = OvTreeSet::from([1]);
    let keys = (2..).inspect(|&key| assert!(key < 50));
    assert!(catch_unwind(AssertUnwindSafe(|| set.extend(keys))).is_err());
    assert!(set.into_iter().eq(1..50));
}

#[test]
fn a_drop_that_panics_in_a_filter_takes_no_survivor() {
    let mut set: pbds_branch::TreeSet<Spy> = (0..1000).map(Spy::new).collect();
    assert!(pbds_testkit::spy::panic_at_drop(5, || set.retain(|key| key.get() % 2 == 0)));
    assert!(set.iter().map(Spy::get).eq((0..1000).step_by(2)));
}

#[test]
fn a_drop_that_panics_in_a_merge_takes_no_survivor() {
    let [mut map, mut other]: [TreeMap<u32, Spy>; 2] =
        [(1000, 0), (200, 1)].map(|(len, value)| (0..len).map(|key| (key, Spy::new(value))).collect());
    assert!(pbds_testkit::spy::panic_at_drop(1, || map.append(&mut other)));
    assert!(other.is_empty() && map.keys().copied().eq(0..1000));
    assert!(map.iter().all(|(&key, value)| value.get() == u32::from(key < 200)));
}
