//! Our contestants, and the ratios that they should reach.

use pbds_benches::{Job, MILLION, Suite, each};
use pbds_heap::PriorityQueue;
use pbds_heap::heap::{Handle, Heap, HeapTag};
use pbds_heap::tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, RcBinomialHeapTag, ThinHeapTag};

use crate::scripts::{
    Addressable, Queue, Visit, dijkstra_by_duplicates, dijkstra_by_handles, join, modify, onward, push_pop,
    steady,
};

/// A heap, and the handle of each numbered element.
struct Indexed<T, Tag: HeapTag> {
    heap: Heap<T, Tag>,
    handles: Vec<Option<Handle>>,
}

/// The workloads that only push and pop numbers.
const PLAIN: [&str; 3] = ["random", "ascending", "descending"];

pub fn enter(suite: &mut Suite) {
    enter_array::<4>(suite, "PriorityQueue");
    enter_array::<2>(suite, "BinaryHeap");
    enter_linked::<PairingHeapTag>(suite, "PairingHeap", "gnu-pairing");
    suite.workload("join").against_itself_at(1000).target(MILLION, "join", 0.1);
    enter_linked::<BinomialHeapTag>(suite, "BinomialHeap", "gnu-binomial");
    enter_linked::<RcBinomialHeapTag>(suite, "RcBinomialHeap", "gnu-rc-binomial");
    enter_linked::<ThinHeapTag>(suite, "ThinHeap", "gnu-thin");
}

fn enter_array<const D: usize>(suite: &mut Suite, name: &'static str) {
    type Array<T, const D: usize> = Heap<T, DaryHeapTag<D>>;
    let is_default = D == 4;

    for workload in PLAIN {
        suite.workload(workload).ours(name, push_pop::<Array<u64, D>, u64>).against("std");
    }
    if is_default {
        suite.workload("random").target(MILLION, "push+pop", 1.3).aim(MILLION, "push+pop", 2.0);
    } else {
        suite.workload("random").against("gnu-binary").aim(MILLION, "push+pop", 1.5);
    }
    suite.workload("words").ours(name, push_pop::<Array<String, D>, String>).against("std");
    suite.workload("join").ours(name, join::<Array<u64, D>>).against("std");

    let dijkstra = suite.workload("dijkstra");
    dijkstra.ours(name, dijkstra_by_duplicates::<Array<Visit, D>>).against("std");
    if is_default {
        dijkstra.target(MILLION, "dijkstra", 1.3);
        dijkstra
            .ours("PriorityQueue-handles", dijkstra_by_handles::<Indexed<Visit, DaryHeapTag<D>>>)
            .against("orx");
        dijkstra.target(MILLION, "dijkstra", 1.0).aim(MILLION, "dijkstra", 1.3);
        dijkstra.ours("PriorityQueue-records", dijkstra_by_records).against("orx");
        dijkstra.target(MILLION, "dijkstra", 1.0).aim(MILLION, "dijkstra", 1.3);
        suite.workload("modify").ours(name, modify::<Indexed<u64, DaryHeapTag<D>>>).against("orx");
        suite.workload("steady").ours(name, steady::<Indexed<u64, DaryHeapTag<D>>>).against("orx");
    }
}

fn enter_linked<Tag: HeapTag>(suite: &mut Suite, name: &'static str, gnu: &'static str) {
    for workload in PLAIN {
        suite.workload(workload).ours(name, push_pop::<Heap<u64, Tag>, u64>).against(gnu);
    }
    suite.workload("random").target(MILLION, "push+pop", 1.0).aim(MILLION, "push+pop", 1.5);
    suite.workload("words").ours(name, push_pop::<Heap<String, Tag>, String>).against(gnu);
    let dijkstra = suite.workload("dijkstra").ours(name, dijkstra_by_handles::<Indexed<Visit, Tag>>);
    dijkstra.against(gnu).target(MILLION, "dijkstra", 1.0).aim(MILLION, "dijkstra", 1.5);
    suite.workload("modify").ours(name, modify::<Indexed<u64, Tag>>).against(gnu);
    suite.workload("steady").ours(name, steady::<Indexed<u64, Tag>>).against("orx");
    suite.workload("join").ours(name, join::<Heap<u64, Tag>>).against(gnu);
}

/// `dijkstra_by_handles`, with each handle beside its vertex's distance and not in a vector of its own. An
/// indexed heap keeps its positions to itself, so it has no such choice.
fn dijkstra_by_records(job: &mut Job) {
    job.run(<()>::default, |batch| {
        batch.build("dijkstra", |(), round| {
            let mut records: Vec<(u64, Option<Handle>)> = round.keys.iter().map(|&key| (key, None)).collect();
            let mut heap = PriorityQueue::from([Visit { distance: 0, vertex: 0 }]);
            records[0].0 = 0;
            while let Some(from) = heap.pop() {
                for to in onward(from, round) {
                    let (known, handle) = &mut records[to.vertex as usize];
                    if to.distance < *known {
                        *known = to.distance;
                        match *handle {
                            Some(handle) => _ = heap.modify(handle, to).expect("the element is still there"),
                            None => *handle = Some(heap.push_with_handle(to)),
                        }
                    }
                }
            }
            each(records, |(distance, _)| distance)
        });
    });
}

impl<T: Ord, Tag: HeapTag> Queue<T> for Heap<T, Tag> {
    fn put(&mut self, item: T) {
        self.push(item);
    }
    fn top(&self) -> Option<&T> {
        self.peek()
    }
    fn take(&mut self) -> Option<T> {
        self.pop()
    }
    fn absorb(&mut self, other: &mut Self) -> usize {
        self.join(other);
        self.len()
    }
}

impl<T: Ord + Copy, Tag: HeapTag> Addressable<T> for Indexed<T, Tag> {
    fn with_bound(bound: usize) -> Self {
        Self { heap: Heap::new(), handles: vec![None; bound] }
    }
    fn put(&mut self, id: usize, item: T) {
        self.handles[id] = Some(self.heap.push_with_handle(item));
    }
    fn top(&self) -> Option<T> {
        self.heap.peek().copied()
    }
    fn take(&mut self) -> Option<T> {
        self.heap.pop()
    }
    fn raise(&mut self, id: usize, item: T) {
        let handle = self.handles[id].expect("the element was put in");
        self.heap.modify(handle, item).expect("the element is still there");
    }
    fn lower(&mut self, id: usize, item: T) {
        self.raise(id, item);
    }
}
