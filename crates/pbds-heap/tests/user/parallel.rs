//! Rayon's traits give what their serial twins do.

use pbds_heap::{IndexedQueue, PriorityQueue, QuickHeap, ThinHeap};
use pbds_testkit::sized;
use rayon::prelude::*;

macro_rules! heaps {
    ($($name:ident: $heap:ident),*) => {$(
        #[test]
        #[cfg_attr(miri, ignore = "rayon's threads outlive the test")]
        fn $name() {
            let len: u32 = sized(5000, 50);
            let mut heap: $heap<u32> = (0..len).into_par_iter().collect();
            heap.par_extend((0..10_u32).into_par_iter());
            assert_eq!(heap.pop(), Some(len - 1));
            assert_eq!(heap, (0..len - 1).chain(0..10).collect());
            assert!(heap.par_iter().collect::<Vec<_>>().into_iter().eq(&heap));
            assert_eq!(heap.par_iter().rev().take(1).min(), heap.iter().next_back());
        }
    )*};
}

heaps!(array: PriorityQueue, linked: ThinHeap, quick: QuickHeap);

#[test]
#[cfg_attr(miri, ignore = "rayon's threads outlive the test")]
fn a_repeated_id_keeps_its_last_priority() {
    let queue: IndexedQueue<usize> = (0..1000_usize).into_par_iter().map(|n| (n % 10, n)).collect();
    assert_eq!(queue, (990..1000).map(|n| (n % 10, n)).collect());
    assert!(queue.par_iter().collect::<Vec<_>>().into_iter().eq(&queue));
}
