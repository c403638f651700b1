//! Refused allocations, counts that overflow, and what joins and conversions move.

use core::ptr;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::vec::Vec;

use pbds_testkit::{Rationed, sized};

use crate::heap::{Heap, HeapTag};
use crate::tags::{DaryHeapTag, RcBinomialHeapTag};
use crate::{BinomialHeap, IndexedQueue, PairingHeap, PriorityQueue, QuickHeap, RcBinomialHeap};

#[test]
fn an_empty_heap_is_a_few_words() {
    let words = [
        size_of::<PriorityQueue<u64>>(),
        size_of::<QuickHeap<u64>>(),
        size_of::<IndexedQueue<u64>>(),
        size_of::<PairingHeap<u64>>(),
        size_of::<RcBinomialHeap<u64>>(),
    ];
    assert_eq!(words.map(|bytes| bytes / size_of::<usize>()), [6, 10, 9, 13, 15]);
}

fn hands_back_at_each_refusal<Tag: HeapTag>() {
    let rationed = Rationed::default();
    let (mut heap, mut handles) = (Heap::<u32, Tag, _, _>::new_in(&rationed), Vec::new());
    for n in 0..sized(600, 20) {
        for blocks in 0.. {
            rationed.allow(blocks);
            let outcome = if n % 3 == 1 {
                heap.checked_push_with_handle(n).map(|h| handles.push(h))
            } else {
                heap.checked_push(n)
            };
            let Err(refused) = outcome else { break };
            assert_eq!(
                (refused.into_inner(), heap.len(), heap.peek().copied()),
                (n, n as usize, n.checked_sub(1))
            );
            heap.raw.check(|a, b| a < b);
        }
    }
    assert!(handles.iter().map(|handle| heap.get(*handle).unwrap() / 3).eq(0..handles.len() as u32));

    // A reservation covers plain pushes, beside live handles too.
    rationed.lift();
    heap.try_reserve(sized(3000, 50)).unwrap();
    rationed.allow(0);
    assert!((0..sized(3000, 50)).all(|n| heap.checked_push(n).is_ok()));
    drop(heap);
    assert_eq!(rationed.lent(), 0);
}

#[test]
fn a_refused_element_comes_back_whichever_block_is_refused() {
    hands_back_at_each_refusal::<DaryHeapTag<4>>();
    hands_back_at_each_refusal::<RcBinomialHeapTag>();
}

macro_rules! overflows {
    ($($name:ident: $heap:ident),*) => {$(
        #[test]
        fn $name() {
            let (mut full, mut other) = ($heap::new(), $heap::from([(); 3]));
            full.raw.adopt_unordered(Vec::from([(); usize::MAX]));
            let operations: [fn(&mut $heap<()>, &mut $heap<()>); 3] =
                [|full, _| full.push(()), |full, other| full.append(other), |full, other| other.append(full)];
            for operation in operations {
                let cause = catch_unwind(AssertUnwindSafe(|| operation(&mut full, &mut other))).unwrap_err();
                assert_eq!(cause.downcast_ref(), Some(&"capacity overflow"));
                assert_eq!((full.len(), other.len(), full.peek()), (usize::MAX, 3, Some(&())));
            }
            assert!(full.checked_push(()).is_err() && full.try_reserve(1).is_err());
        }
    )*};
}

overflows!(a_count_that_overflows_changes_nothing: PriorityQueue, so_too_in_a_quick_heap: QuickHeap);

#[test]
fn a_join_never_moves_the_larger_heap() {
    for (room, each) in [(0, 17), (0, 33), (sized(2000, 200), 20)] {
        let mut all = BinomialHeap::new();
        let witness = all.push_with_handle(u32::MAX);
        all.extend(0..50);
        let address = ptr::from_ref(all.get(witness).unwrap());
        for round in 0..sized(200, 2) {
            let mut part = BinomialHeap::with_capacity(room);
            part.extend(0..each);
            if round % 2 == 0 {
                core::mem::swap(&mut all, &mut part);
            }
            all.join(&mut part);
            assert!(ptr::eq(address, all.get(witness).unwrap()));
            assert!(all.capacity() <= 2 * all.len() + 34);
        }
        all.raw.check(|a, b| a < b);
    }
}

#[test]
fn an_array_and_a_vector_trade_their_memory() {
    let len = sized(1000, 260);
    let items: Vec<u64> = (0..len).collect();
    let address = items.as_ptr();
    let items = QuickHeap::from(PriorityQueue::from(items).into_vec()).into_sorted_vec();
    assert!(items.as_ptr() == address && items.iter().copied().eq(0..len));

    // This array is shifted within its block, and the other has drifted along it.
    let (shifted, mut drifted) = (PriorityQueue::from_iter(0..len), QuickHeap::from_iter(0..=len));
    drifted.pop();
    for mut items in [shifted.into_vec(), drifted.into_vec()] {
        items.sort_unstable();
        items.extend(len..2 * len);
        assert!(items.into_iter().eq(0..2 * len));
    }
}
