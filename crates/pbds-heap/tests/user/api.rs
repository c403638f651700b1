//! The heaps as a user sees them: odd elements, odd allocators, and the faults of GNU's heaps.

use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::MutexGuard;

use pbds_heap::heap::{Drain, Handle, Heap, HeapTag, IntoIter, Iter, IterSorted, PeekMut};
use pbds_heap::tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, ThinHeapTag};
use pbds_heap::{
    BinaryHeap, IndexedQueue, PairingHeap, PriorityQueue, QuickHeap, RcBinomialHeap, Reversed, ThinHeap,
};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::spy::{Spy, alive};
use pbds_testkit::{on_small_stack, sized};
use static_assertions::{assert_impl_all, assert_not_impl_any};

assert_impl_all!(Handle: Copy, Eq, std::hash::Hash, Debug, Send, Sync);
assert_impl_all!(PriorityQueue<String>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe, Eq);
assert_impl_all!(ThinHeap<String>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe, Eq);
assert_impl_all!(QuickHeap<String>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe, Eq);
assert_impl_all!(IndexedQueue<String>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe, Eq);
assert_impl_all!(IterSorted<'_, u8, ThinHeapTag>: Send, Sync);
assert_not_impl_any!(IterSorted<'_, Cell<u8>>: Send, Sync);
assert_not_impl_any!(QuickHeap<Rc<u8>>: Send, Sync);
assert_not_impl_any!(IndexedQueue<Rc<u8>>: Send, Sync);
assert_impl_all!(Iter<'_, u8, ThinHeapTag>: Send, Sync, UnwindSafe, Default);
assert_impl_all!(IntoIter<u8, ThinHeapTag>: Send, Sync, UnwindSafe, Default);
assert_impl_all!(Drain<'_, u8, ThinHeapTag>: Send, Sync);
assert_impl_all!(PeekMut<'_, u8, ThinHeapTag>: Send, Sync);
assert_impl_all!(PairingHeap<Cell<u8>>: Send);
assert_not_impl_any!(PairingHeap<Cell<u8>>: Sync, RefUnwindSafe);
assert_not_impl_any!(PriorityQueue<u8, Rc<u8>>: Send, Sync);
assert_not_impl_any!(PriorityQueue<u8, (), &bumpalo::Bump>: Send, Sync);
assert_not_impl_any!(Iter<'_, Cell<u8>>: Send, Sync);
assert_not_impl_any!(IntoIter<MutexGuard<'_, u8>>: Send);
assert_not_impl_any!(Drain<'_, MutexGuard<'_, u8>>: Send);

/// This compiles only if the four are covariant in the element.
#[allow(dead_code, clippy::type_complexity)]
fn shorten<'a, Tag: HeapTag>(
    all: (
        Heap<&'static u8, Tag>,
        Iter<'a, &'static u8, Tag>,
        IntoIter<&'static u8, Tag>,
        Drain<'a, &'static u8, Tag>,
    ),
) -> (Heap<&'a u8, Tag>, Iter<'a, &'a u8, Tag>, IntoIter<&'a u8, Tag>, Drain<'a, &'a u8, Tag>) {
    all
}

/// This compiles only if they are covariant in the element, and a heap in its policies too.
#[allow(dead_code, clippy::type_complexity)]
fn shorten_the_rest<'a>(
    all: (QuickHeap<&'static u8>, IndexedQueue<&'static u8>, ThinHeap<u8, &'static u8, &'static Ledger>),
) -> (QuickHeap<&'a u8>, IndexedQueue<&'a u8>, ThinHeap<u8, &'a u8, &'a Ledger>) {
    all
}

#[test]
fn a_queue_may_outlive_what_its_elements_borrow() {
    {
        let (mut array, mut linked) = (PriorityQueue::new(), ThinHeap::new());
        let (mut quick, mut indexed, _rest) = (QuickHeap::new(), IndexedQueue::new(), Cell::new(None));
        let text = String::from("short-lived");
        let item = || (text.as_str(), Spy::new(0));
        array.push(item());
        linked.push(item());
        quick.push(item());
        indexed.push(0, item());
        _rest.set(Some(linked.clone().into_iter()));
        assert_eq!(alive(), 5);
    }
    assert_eq!(alive(), 0);
}

/// The elements' type changes by subtyping to one with another id, and the new ones are dropped as that.
#[test]
fn a_heap_drops_elements_as_their_present_type() {
    struct Noted<T: 'static>(Rc<Cell<Option<std::any::TypeId>>>, #[allow(dead_code)] T);
    impl<T> Drop for Noted<T> {
        fn drop(&mut self) {
            self.0.set(Some(std::any::TypeId::of::<T>()));
        }
    }
    struct Tie;
    impl<T> pbds_heap::Compare<T> for Tie {
        fn compare(&self, _: &T, _: &T) -> std::cmp::Ordering {
            std::cmp::Ordering::Equal
        }
    }
    let (seen, narrow) = (Rc::default(), PriorityQueue::<Noted<for<'a> fn(&'a u8)>, _>::with_cmp(Tie));
    let mut wide: PriorityQueue<Noted<fn(&'static u8)>, _> = narrow;
    wide.push(Noted(Rc::clone(&seen), |_| {}));
    drop(wide);
    assert_eq!(seen.get(), Some(std::any::TypeId::of::<fn(&'static u8)>()));
}

#[test]
fn new_is_const_and_allocates_nothing() {
    static EMPTY: RcBinomialHeap<u8> = RcBinomialHeap::new();
    assert_eq!((EMPTY.capacity(), EMPTY.peek(), format!("{EMPTY:?}").as_str()), (0, None, "[]"));
    assert!(PriorityQueue::<u64>::new().as_slice().is_empty());
}

#[test]
fn from_iter_needs_no_annotation() {
    assert_eq!(PriorityQueue::from_iter([1_u32, 3, 2]).pop(), Some(3));
    assert_eq!(PriorityQueue::<u32, Reversed>::from_iter([1, 3, 2]).pop(), Some(1));
}

fn holds<T: Ord + Debug, Tag: HeapTag>(make: fn(u8) -> T) {
    let (mut heap, mut other) = (Heap::<T, Tag>::new(), Heap::new());
    let handles: Vec<_> = (0..40).map(|n| other.push_with_handle(make(n))).collect();
    heap.push(make(40));
    heap.join(&mut other);
    heap.shrink_to_fit();
    assert!(heap.iter().all(|item| std::ptr::from_ref(item).is_aligned()));
    assert_eq!((heap.remove(handles[0]), heap.remove(handles[0])), (Some(make(0)), None));
    assert!(std::iter::from_fn(|| heap.pop()).eq((1..=40).rev().map(make)));
}

#[test]
fn elements_of_any_size_and_alignment() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(align(256))]
    struct Aligned<T>(T);

    fn each<Tag: HeapTag>() {
        holds::<_, Tag>(|_| Aligned(()));
        holds::<_, Tag>(|n| Aligned([n; if cfg!(miri) { 300 } else { 20_000 }]));
    }
    each::<DaryHeapTag<4>>();
    each::<BinomialHeapTag>();
    holds::<_, DaryHeapTag<7>>(|n| [n; 67]);

    fn without_handles<T: Ord + Debug>(make: fn(u8) -> T) {
        let scrambled = || (0..100).map(|n: usize| (n * 3, make((n * 37 % 100) as u8)));
        let (mut quick, mut indexed) = (QuickHeap::new(), IndexedQueue::new());
        scrambled().for_each(|(_, item)| quick.push(item));
        indexed.extend(scrambled());
        assert!(quick.into_iter_sorted().eq((0..100).rev().map(make)));
        assert!(std::iter::from_fn(|| indexed.pop()).map(|(_, item)| item).eq((0..100).rev().map(make)));
    }
    without_handles(|_| Aligned(()));
    without_handles(|n| Aligned([n; 300]));
    without_handles(|n| [n; 3]);
}

#[test]
fn a_false_size_hint_does_no_harm() {
    struct Boast(u32);
    impl Iterator for Boast {
        type Item = u32;
        fn next(&mut self) -> Option<u32> {
            self.0 = self.0.checked_sub(1)?;
            Some(self.0)
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (usize::MAX, Some(0))
        }
    }
    assert_eq!(Boast(3).collect::<PriorityQueue<_>>().into_sorted_vec(), [0, 1, 2]);
}

#[test]
fn an_array_without_handles_holds_only_its_elements() {
    let ledger = Ledger::default();
    let mut heap = PriorityQueue::new_in(&ledger);
    (0..4096_u64).for_each(|n| heap.push(n));
    assert_eq!(ledger.lent(), 4096 * 8 + 64);
    assert_eq!(std::ptr::from_ref(&heap.as_slice()[5]).addr() % 64, 0, "the groups straddle cache lines");
}

#[test]
fn an_allocator_need_not_be_clone() {
    let (mut heap, mut other) =
        (PairingHeap::new_in(Ledger::default()), PairingHeap::new_in(Ledger::default()));
    let handle = other.push_with_handle(7_u32);
    heap.join(&mut other);
    other.shrink_to_fit();
    assert_eq!((heap.get(handle), other.allocator().lent()), (Some(&7), 0));
}

#[test]
fn equality_ignores_arrangement_but_not_what_ties_hide() {
    let heap = |items: [(u8, char); 4]| {
        let mut heap = PriorityQueue::with_cmp(|a: &(u8, char), b: &(u8, char)| a.0.cmp(&b.0));
        heap.extend(items);
        heap
    };
    let first = heap([(1, 'a'), (1, 'b'), (1, 'b'), (2, 'c')]);
    assert_eq!(first, heap([(2, 'c'), (1, 'b'), (1, 'a'), (1, 'b')]));
    assert_ne!(first, heap([(2, 'c'), (1, 'b'), (1, 'a'), (1, 'a')]));
    assert_ne!(PriorityQueue::from([1_u32, 1]), PriorityQueue::from([1]));
}

/// GNU's binary heap returns the wrong handle from `push`, and its `erase_if` frees an element twice.
#[test]
fn the_binary_heap_keeps_its_handles_and_drops_once() {
    let mut heap = BinaryHeap::new();
    let handles: Vec<_> = (0..50).map(|n| heap.push_with_handle(Spy::new(n))).collect();
    assert_eq!((heap.erase_if(|spy| spy.get() % 2 == 0), alive()), (25, 25));
    assert!(
        (0..50).zip(handles).all(|(n, handle)| heap.get(handle).map(Spy::get) == (n % 2 == 1).then_some(n))
    );
}

/// Sorted pushes make a pairing heap one chain, on which GNU's copy and destructor overflow the stack.
#[test]
fn long_chains_need_no_stack() {
    fn sorted<Tag: HeapTag>() {
        let len: u32 = sized(300_000, 50);
        for step in [1, u32::MAX] {
            let mut heap: Heap<u32, Tag> = (1..=len).map(|n| n.wrapping_mul(step)).collect();
            let mut copy = heap.clone();
            heap.shrink_to_fit();
            assert_eq!((copy.pop(), copy.pop(), copy.len()), (heap.pop(), heap.pop(), len as usize - 2));
        }
    }
    on_small_stack(|| {
        sorted::<PairingHeapTag>();
        sorted::<ThinHeapTag>();
    });
}

#[test]
fn handles_from_different_threads_differ() {
    let issue = || {
        let mut heap = PriorityQueue::new();
        ((0..1000_u32).map(|n| heap.push_with_handle(n)).collect::<Vec<_>>(), heap)
    };
    let (theirs, (ours, heap)) = (std::thread::spawn(issue), issue());
    assert!(theirs.join().unwrap().0.into_iter().all(|handle| heap.get(handle).is_none()));
    assert!(ours.into_iter().filter_map(|handle| heap.get(handle).copied()).eq(0..1000));
}
