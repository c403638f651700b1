//! The conformance suite, and the cases that need more than the container trait, on every engine.

use core::marker::PhantomData;
use core::mem;
use core::ptr;
use std::boxed::Box;
use std::format;
use std::vec::Vec;

use pbds_testkit::heap::Cost::{Amortised, Worst};
use pbds_testkit::heap::{Costs, Subject, conform, contents, popped};
use pbds_testkit::ledger::Ledger;
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, alive, panic_at};
use pbds_testkit::{queue, sized};

use crate::allocator::{Allocator, Global};
use crate::heap::{Handle, Heap, HeapTag, PeekMut};
use crate::tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, RcBinomialHeapTag, ThinHeapTag};
use crate::{Natural, QuickHeap};

trait Promise: HeapTag {
    const COSTS: Costs;
}

trait Lender: Allocator + Clone + 'static {
    fn make() -> Self;
}

impl Lender for Global {
    fn make() -> Self {
        Global
    }
}

/// Each heap has a ledger of its own, which objects to a block from another.
impl Lender for &'static Ledger {
    fn make() -> Self {
        static KEPT: std::sync::Mutex<Vec<core::sync::atomic::AtomicPtr<Ledger>>> =
            std::sync::Mutex::new(Vec::new());
        let ledger: &'static Ledger = Box::leak(Box::default());
        // The leak sanitizer accepts what a static can reach.
        KEPT.lock().unwrap().push(ptr::from_ref(ledger).cast_mut().into());
        ledger
    }
}

struct Of<Tag, A>(PhantomData<(Tag, A)>);

impl<Tag: Promise, A: Lender> Subject for Of<Tag, A> {
    type Heap = Heap<Spy, Tag, Natural, A>;
    const COSTS: Costs = Tag::COSTS;

    fn make() -> Self::Heap {
        Heap::new_in(A::make())
    }

    fn check(heap: &Self::Heap) {
        check(heap);
    }

    fn update(heap: &mut Self::Heap, handle: Handle, change: &dyn Fn(&mut Spy) -> u32) -> Option<u32> {
        heap.update(handle, change)
    }
}

/// Runs the suite that needs no handles on a new type for each queue.
macro_rules! queues {
    ($($name:ident: $queue:ty;)*) => {$(
        #[test]
        fn $name() {
            #[derive(Clone, Default)]
            struct Tested($queue);

            impl Extend<Spy> for Tested {
                fn extend<I: IntoIterator<Item = Spy>>(&mut self, items: I) {
                    self.0.extend(items);
                }
            }

            impl From<Vec<Spy>> for Tested {
                fn from(items: Vec<Spy>) -> Self {
                    Self(items.into())
                }
            }

            impl queue::Queue for Tested {
                queues! { @forward
                    push(&mut, item: Spy) -> ();
                    pop(&mut) -> Option<Spy>;
                    retain(&mut, keep: &mut dyn FnMut(&Spy) -> bool) -> ();
                    update_all(&mut, change: &mut dyn FnMut(&mut Spy)) -> ();
                    shrink_to_fit(&mut) -> ();
                    drain_sorted(&mut) -> impl ExactSizeIterator<Item = Spy>;
                }

                fn check(&self) {
                    self.0.raw.check(|a, b| a.get() < b.get());
                }

                fn peek(&self) -> Option<&Spy> {
                    self.0.peek()
                }

                fn set_top(&mut self, item: Spy) {
                    _ = self.0.peek_mut().map(|mut top| *top = item);
                }

                fn append(&mut self, other: &mut Self) {
                    self.0.append(&mut other.0);
                }

                fn iter(&self) -> impl ExactSizeIterator<Item = &Spy> {
                    self.0.iter()
                }

                fn iter_sorted(&self) -> impl ExactSizeIterator<Item = &Spy> {
                    self.0.iter_sorted()
                }

                fn into_sorted_vec(self) -> Vec<Spy> {
                    self.0.into_sorted_vec()
                }
            }

            queue::conform::<Tested>();
        }
    )*};
    (@forward $($method:ident(&mut $(, $argument:ident: $type:ty)?) -> $result:ty;)*) => {$(
        #[allow(clippy::unused_unit)]
        fn $method(&mut self $(, $argument: $type)?) -> $result {
            self.0.$method($($argument)?)
        }
    )*};
}

queues! {
    an_array_conforms_without_handles: Heap<Spy, DaryHeapTag<4>>;
    a_pairing_heap_conforms_without_handles: Heap<Spy, PairingHeapTag>;
    a_counter_conforms_without_handles: Heap<Spy, RcBinomialHeapTag>;
    a_quick_heap_conforms: QuickHeap<Spy>;
}

fn check<Tag: HeapTag, A: Allocator>(heap: &Heap<Spy, Tag, Natural, A>) {
    heap.raw.check(|a, b| a.get() < b.get());
}

fn spies<Tag: HeapTag>(count: u32) -> Heap<Spy, Tag> {
    let mut heap: Heap<Spy, Tag> = (0..=count).map(Spy::new).collect();
    heap.pop();
    heap
}

fn peek_mut_loses_nothing<Tag: HeapTag>() {
    for nth in 1..=sized(u64::MAX, 1) {
        let mut heap = spies::<Tag>(40);
        let handle = heap.push_with_handle(Spy::new(99));
        let panicked = panic_at(nth, || *heap.peek_mut().unwrap() = Spy::new(5));
        check(&heap);
        assert_eq!((heap.get(handle).map(Spy::get), contents(&heap).len()), (Some(5), 41));
        assert_eq!(contents(&heap), popped(&mut heap));
        if !panicked {
            break;
        }
    }
    let mut heap = spies::<Tag>(40);
    let mut top = heap.peek_mut().unwrap();
    *top = Spy::new(0);
    mem::forget(top);
    heap.shrink_to_fit();
    assert_eq!((heap.len(), heap.peek().map(Spy::get)), (40, Some(38)));
    let mut top = heap.peek_mut().unwrap();
    *top = Spy::new(1);
    assert_eq!((PeekMut::pop(top).get(), heap.pop().map(|spy| spy.get())), (1, Some(37)));
    check(&heap);
}

fn a_forgotten_drain_leaks_only_its_own<Tag: HeapTag>() {
    let arena = bumpalo::Bump::new();
    let mut heap = Heap::<u32, Tag, _, _>::new_in(&arena);
    let handle = heap.push_with_handle(1);
    mem::forget(heap.drain());
    heap.push_with_handle(2);
    assert_eq!((heap.get(handle), heap.len(), heap.peek()), (None, 1, Some(&2)));
}

fn iterators_meet_in_the_middle<Tag: HeapTag>() {
    let (mut heap, mut other) = (spies::<Tag>(sized(70, 14)), spies::<Tag>(sized(30, 17)));
    heap.join(&mut other);
    heap.retain(|spy| spy.get() % 3 != 0);
    let forward: Vec<_> = heap.iter().map(Spy::get).collect();
    assert!(heap.iter().rev().map(Spy::get).eq(forward.iter().rev().copied()));

    let mut owned = heap.clone().into_iter();
    let (_, _, copy) = (owned.next(), owned.next_back(), owned.clone());
    assert_eq!(copy.len(), forward.len() - 2);
    assert!(copy.map(|spy| spy.get()).eq(owned.map(|spy| spy.get())));

    let capacity = heap.capacity();
    let mut drain = heap.drain();
    assert_eq!(drain.nth_back(forward.len() - 3).map(|spy| spy.get()), Some(forward[2]));
    assert!(format!("{drain:?}").starts_with("Drain([Spy") && drain.len() == 2);
    drop(drain);
    assert_eq!((heap.len(), heap.capacity(), alive()), (0, capacity, 0));
}

fn handles_survive_a_change_of_capacity<Tag: HeapTag>() {
    let (mut heap, len) = (Heap::<Spy, Tag>::with_capacity(5000), sized(300, 20));
    let handles: Vec<_> = (0..2 * len).map(|n| heap.push_with_handle(Spy::new(n))).collect();
    (0..len).for_each(|_| _ = heap.pop());
    for floor in [1000, 0] {
        heap.shrink_to(floor);
        assert_eq!(heap.capacity(), floor.max(len as usize));
        check(&heap);
    }
    assert!(heap.try_reserve(usize::MAX).is_err() && heap.try_reserve_exact(usize::MAX / 8).is_err());
    heap.reserve(3000);
    assert!(heap.capacity() >= 3000 + len as usize);
    assert!(handles.iter().filter_map(|handle| heap.get(*handle)).map(Spy::get).eq(0..len));
    assert!(popped(&mut heap).into_iter().eq(0..len));
}

/// In an array, pops lift elements away from their noted positions, and leave those beyond the end.
fn handles_survive_being_lifted<Tag: HeapTag>() {
    let mut heap = Heap::<Spy, Tag>::new();
    let mut handles: Vec<_> = (0..sized(200, 22)).rev().map(|n| heap.push_with_handle(Spy::new(n))).collect();
    handles.reverse();
    for len in (0..sized(200, 22)).rev() {
        heap.pop();
        heap.shrink_to_fit();
        assert!(handles.iter().filter_map(|handle| heap.get(*handle)).map(Spy::get).eq(0..len));
    }
}

fn a_value_that_cannot_be_compared_does_not_jam_it<Tag: HeapTag>() {
    let mut heap = spies::<Tag>(20);
    let handle = heap.push_with_handle(Spy::new(20));
    assert!(panic_at(1, || _ = heap.modify(handle, Spy::new(99))) && panic_at(1, || heap.push(Spy::new(99))));
    assert!(popped(&mut heap).into_iter().eq(0..=20));
}

/// Joins hand memory over only with a zero-sized allocator, so this watches the capacity.
fn joins_and_splits_hold_steady_memory<Tag: HeapTag>() {
    let (mut heap, mut rng) = (spies::<Tag>(sized(200, 20)), Rng::new(4));
    for round in 0..sized(400, 6) {
        let mut other = Heap::new();
        if round % 4 == 0 {
            other = heap.split_by(|spy| spy.get() % 2 == 0);
        }
        (0..round % 50).for_each(|_| _ = other.push_with_handle(Spy::new(rng.below(1000))));
        if round % 3 == 0 {
            mem::swap(&mut heap, &mut other);
        }
        heap.join(&mut other);
        (0..round % 50).for_each(|_| _ = heap.pop());
        assert!(heap.capacity() <= 600, "room for {} in round {round}", heap.capacity());
    }
    check(&heap);
}

fn handles_hold_steady_memory<Tag: HeapTag>() {
    let ledger = Ledger::default();
    let mut heap = Heap::<Spy, Tag, _, _>::new_in(&ledger);
    let mut churn = |rounds: u32| {
        for round in 0..rounds {
            (0..sized(100, 10)).for_each(|n| _ = heap.push_with_handle(Spy::new(n)));
            let mut taken = heap.split_by(|spy| spy.get() % 2 == round % 2);
            heap.join(&mut taken);
            (0..sized(100, 10)).for_each(|_| _ = heap.pop());
        }
        ledger.lent()
    };
    assert_eq!(churn(2), churn(sized(40, 2)));
    heap.shrink_to_fit();
    assert_eq!(ledger.lent(), 0);
}

macro_rules! engines {
    ($($name:ident: $tag:ty => $push:expr, $pop:expr, $raise:expr, $join:expr, $per_element:expr;)*) => {$(
        mod $name {
            use super::*;

            impl Promise for $tag {
                const COSTS: Costs = Costs {
                    push: $push,
                    pop: $pop,
                    raise: $raise,
                    join: $join,
                    join_is_per_element: $per_element,
                };
            }

            #[test]
            fn conforms() {
                conform::<Of<$tag, Global>>();
            }

            engines!(@cases $tag: peek_mut_loses_nothing);
        }
    )*};
    (@cases $tag:ty: $($case:ident)*) => {$(
        #[test]
        fn $case() {
            super::$case::<$tag>();
        }
    )*};
}

engines! {
    binary: DaryHeapTag<2> => Worst(0, 1), Worst(3, 2), Worst(1, 1), Worst(0, 1), true;
    quaternary: DaryHeapTag<4> => Worst(0, 1), Worst(4, 2), Worst(1, 1), Worst(0, 1), true;
    pairing: PairingHeapTag => Worst(1, 0), Amortised(3, 2), Worst(3, 0), Worst(1, 0), false;
    binomial: BinomialHeapTag => Amortised(2, 0), Worst(3, 3), Worst(2, 1), Worst(0, 2), false;
    rc_binomial: RcBinomialHeapTag => Worst(2, 0), Worst(4, 3), Worst(2, 1), Worst(0, 3), false;
    thin: ThinHeapTag => Worst(1, 0), Amortised(3, 3), Worst(3, 0), Worst(1, 0), false;
}

/// What concerns memory is the same for every arity, and for every shape of linked heap.
macro_rules! storage {
    ($($name:ident: $tag:ty),*) => {$(
        mod $name {
            use super::*;

            engines!(@cases $tag: a_forgotten_drain_leaks_only_its_own iterators_meet_in_the_middle
                handles_survive_a_change_of_capacity a_value_that_cannot_be_compared_does_not_jam_it
                handles_survive_being_lifted joins_and_splits_hold_steady_memory handles_hold_steady_memory);

            /// With an allocator that has a size, a join moves the elements.
            #[test]
            fn conforms_across_allocators() {
                conform::<Of<$tag, &Ledger>>();
            }
        }
    )*};
}

storage!(array: DaryHeapTag<4>, linked: ThinHeapTag);
