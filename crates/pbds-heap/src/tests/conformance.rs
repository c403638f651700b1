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

use crate::Natural;
use crate::allocator::{Allocator, Global};
use crate::heap::{Heap, HeapTag, PeekMut};
use crate::tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, RcBinomialHeapTag, ThinHeapTag};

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
    for nth in 1.. {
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
    let (mut heap, mut other) = (spies::<Tag>(70), spies::<Tag>(30));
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
    let mut heap = Heap::<Spy, Tag>::with_capacity(5000);
    let handles: Vec<_> = (0..600).map(|n| heap.push_with_handle(Spy::new(n))).collect();
    (0..300).for_each(|_| _ = heap.pop());
    for floor in [1000, 0] {
        heap.shrink_to(floor);
        assert_eq!(heap.capacity(), floor.max(300));
        check(&heap);
    }
    assert!(heap.try_reserve(usize::MAX).is_err() && heap.try_reserve_exact(usize::MAX / 8).is_err());
    heap.reserve(3000);
    assert!(heap.capacity() >= 3300);
    assert!(handles.iter().filter_map(|handle| heap.get(*handle)).map(Spy::get).eq(0..300));
    assert!(popped(&mut heap).into_iter().eq(0..300));
}

/// In an array, pops lift elements away from their noted positions, and leave those beyond the end.
fn handles_survive_being_lifted<Tag: HeapTag>() {
    let mut heap = Heap::<Spy, Tag>::new();
    let mut handles: Vec<_> = (0..200).rev().map(|n| heap.push_with_handle(Spy::new(n))).collect();
    handles.reverse();
    for len in (0..200).rev() {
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
    let (mut heap, mut rng) = (spies::<Tag>(200), Rng::new(4));
    for round in 0..400 {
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
            (0..100).for_each(|n| _ = heap.push_with_handle(Spy::new(n)));
            let mut taken = heap.split_by(|spy| spy.get() % 2 == round % 2);
            heap.join(&mut taken);
            (0..100).for_each(|_| _ = heap.pop());
        }
        ledger.lent()
    };
    assert_eq!(churn(2), churn(40));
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
