use core::alloc::Layout;
use core::cell::Cell;
use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;
use std::rc::Rc;
use std::string::String;
use std::vec::Vec;

use pbds_testkit::ledger::Ledger;
use pbds_testkit::map::{Subject, conform};
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, alive, calls, panic_at, tick};
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};

use crate::allocator::{AllocError, Allocator, Global};
use crate::list::{Counter, Iter, IterMut, MoveToFront, Transpose, UpdatePolicy};
use crate::{ListMap, ListSet};

assert_eq_size!(ListMap<u64, String>, [usize; 4]);
assert_impl_all!(ListMap<u8, u8, Counter>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(IterMut<'static, u8, Cell<u8>>: Send);
assert_not_impl_any!(ListSet<Rc<u8>>: Send, Sync);
assert_not_impl_any!(Iter<'static, u8, Cell<u8>>: Send, Sync);

/// Answers out of range every other time, and counts as user code.
#[derive(Clone, Default)]
struct Erratic;

impl UpdatePolicy for Erratic {
    type Metadata = bool;

    fn new_position(&mut self, position: usize, odd: &mut bool) -> usize {
        tick();
        *odd = !*odd;
        if *odd { usize::MAX } else { position / 2 }
    }
}

mod conformance {
    use super::*;

    struct With<P>(PhantomData<P>);

    impl<P: UpdatePolicy<Metadata: Clone> + Clone + Default + 'static> Subject for With<P> {
        type Map = ListMap<Spy, Spy, P>;

        fn make() -> Self::Map {
            ListMap::default()
        }

        fn check(map: &Self::Map) {
            let mut keys: Vec<_> = map.keys().map(Spy::get).collect();
            keys.sort_unstable();
            assert!(keys.is_sorted_by(|a, b| a < b), "a key is there twice");
        }
    }

    #[test]
    fn with_and_without_metadata() {
        conform::<With<MoveToFront>>();
        conform::<With<Counter<2>>>();
    }

    /// Runs random operations beside a vector that is kept front first, with a count of finds for each key.
    fn keeps_the_order<P: UpdatePolicy + Default, const PAD: usize>(target: fn(usize, u32) -> usize) {
        let (mut rng, mut model) = (Rng::new(5), Vec::<(u32, u32)>::new());
        let mut map = ListMap::<Spy, [u8; PAD], P>::default();
        for _ in 0..3000 {
            let key = rng.below(24);
            let at = model.iter().position(|entry| entry.0 == key);
            match (rng.below(8), at) {
                (0, _) => {
                    assert_eq!(map.remove(&Spy::new(key)).is_some(), at.map(|at| model.remove(at)).is_some())
                }
                (1..3, None) => {
                    map.insert(Spy::new(key), [key as u8; PAD]);
                    model.insert(0, (key, 0));
                }
                (_, None) => assert_eq!(map.find(&Spy::new(key)), None),
                (_, Some(at)) => {
                    assert_eq!(map.find(&Spy::new(key)), Some(&mut [key as u8; PAD]));
                    let finds = model.remove(at).1 + 1;
                    model.insert(target(at, finds), (key, finds));
                }
            }
            assert!(map.keys().map(Spy::get).eq(model.iter().map(|entry| entry.0)));
        }
    }

    #[test]
    fn each_policy_keeps_its_order() {
        keeps_the_order::<MoveToFront, 1>(|_, _| 0);
        keeps_the_order::<MoveToFront, 100>(|_, _| 0);
        keeps_the_order::<Transpose, 1>(|at, _| at.saturating_sub(1));
        keeps_the_order::<Counter, 1>(|at, finds| if finds % 5 == 0 { 0 } else { at });
        keeps_the_order::<Erratic, 1>(|at, finds| if finds % 2 == 0 { at / 2 } else { at });
    }

    #[test]
    fn a_panic_in_find_leaves_the_order() {
        fn run<P: UpdatePolicy + Default>(user_calls: u64) {
            let mut set: ListSet<Spy, P> = (0..10).map(Spy::new).collect();
            for nth in 1..=user_calls {
                assert!(panic_at(nth, || _ = set.find(&Spy::new(0))));
                assert!(set.iter().map(Spy::get).eq((0..10).rev()));
            }
            assert_eq!(calls(|| _ = set.find(&Spy::new(0))), user_calls);
        }
        run::<MoveToFront>(10);
        run::<Erratic>(11);
        assert_eq!(alive(), 0);
    }

    #[test]
    fn zero_sized_and_aligned_entries_work() {
        let mut unit = ListSet::from([(), ()]);
        assert_eq!((unit.find(&()).is_some(), unit.iter().count(), unit.take(&())), (true, 1, Some(())));

        #[derive(PartialEq, Eq)]
        #[repr(align(256))]
        struct Aligned(u8);
        let mut set: ListSet<_, Counter<1>> = (0..9).map(Aligned).collect();
        assert!(core::ptr::from_ref(set.find(&Aligned(3)).unwrap()).is_aligned());
        assert!(set.iter().map(|key| key.0).eq([3, 8, 7, 6, 5, 4, 2, 1, 0]));
    }

    #[test]
    fn walks_that_remove_run_front_to_back_and_may_be_forgotten() {
        let ledger = Ledger::default();
        let mut map = ListMap::new_in(&ledger);
        map.extend((0..10).map(|key| (key, Spy::new(key))));
        assert!(map.extract_if(|key, _| key % 3 == 0).map(|(key, _)| key).eq([9, 6, 3, 0]));
        let mut drain = map.drain();
        assert_eq!(drain.next().map(|(key, _)| key), Some(8));
        core::mem::forget(drain);
        let [Some(a), Some(b)] = map.get_disjoint_mut([&1, &7]) else { panic!("both are there") };
        core::mem::swap(a, b);
        assert!(map.into_values().map(|value| value.get()).eq([1, 5, 4, 2, 7]));
        assert_eq!((ledger.lent(), alive()), (0, 0));
    }
}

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

/// Counts the blocks on loan, even those of no size.
#[derive(Default)]
struct Blocks(Cell<usize>);

#[allow(unsafe_code)]
// SAFETY: every block comes from `Global` and goes back to it.
unsafe impl Allocator for Blocks {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        self.0.set(self.0.get() + 1);
        Global.allocate(layout)
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        self.0.set(self.0.get() - 1);
        // SAFETY: the caller's promise.
        unsafe { Global.deallocate(block, layout) }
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
