//! Our contestants, and the ratios that they should reach.

use pbds_benches::{EVERY_SIZE, MILLION, Suite};
use pbds_heap::heap::{Handle, Heap, HeapTag};
use pbds_heap::tags::{BinomialHeapTag, DaryHeapTag, PairingHeapTag, RcBinomialHeapTag, ThinHeapTag};
use pbds_heap::{BinaryHeap, IndexedQueue, PriorityQueue, QuickHeap, Reversed};

use crate::scripts::{
    Addressable, Joinable, Peekable, Queue, Visit, dijkstra_by_duplicates, dijkstra_by_handles, hold, join,
    like_std, modify, push_pop, steady,
};

/// A heap, and the handle of each numbered element.
struct Handled<T, Tag: HeapTag> {
    heap: Heap<T, Tag>,
    handles: Vec<Option<Handle>>,
}

pub fn enter(suite: &mut Suite) {
    enter_array(suite);
    enter_quick(suite);
    enter_indexed(suite);
    enter_linked::<PairingHeapTag>(suite, "PairingHeap", "gnu-pairing");
    suite.workload("join").against_itself_at(1000).target(MILLION, "join", 0.1);
    enter_linked::<BinomialHeapTag>(suite, "BinomialHeap", "gnu-binomial");
    enter_linked::<RcBinomialHeapTag>(suite, "RcBinomialHeap", "gnu-rc-binomial");
    enter_linked::<ThinHeapTag>(suite, "ThinHeap", "gnu-thin");
}

fn enter_array(suite: &mut Suite) {
    const NAME: &str = "PriorityQueue";
    type Array<T> = Handled<T, DaryHeapTag<4>>;

    suite.workload("random").ours("BinaryHeap", push_pop::<BinaryHeap<u64>, u64>).against("std");
    for workload in ["ascending", "descending", "random"] {
        let entered = suite.workload(workload).ours(NAME, push_pop::<PriorityQueue<u64>, u64>);
        entered.against("std").target(EVERY_SIZE, "push+pop", 0.95);
    }
    suite.workload("random").target(MILLION, "push+pop", 1.3).against("dary_heap").against("gnu-binary");
    let held = suite.workload("hold").ours(NAME, hold::<PriorityQueue<_>>);
    held.against("std").target(EVERY_SIZE, "hold", 0.95).against("dary_heap").target(100, "hold", 1.0);
    suite.workload("words").ours(NAME, push_pop::<PriorityQueue<String>, String>).against("std");
    suite.workload("join").ours(NAME, join::<PriorityQueue<u64>>).against("std");

    let dijkstra = suite.workload("dijkstra");
    dijkstra.ours(NAME, dijkstra_by_duplicates::<PriorityQueue<Visit>>).against("std");
    dijkstra.target(MILLION, "dijkstra", 1.3);
    dijkstra.ours("PriorityQueue-handles", dijkstra_by_handles::<Array<Visit>>).against("std");
    dijkstra.target(MILLION, "dijkstra", 1.3);
    suite.workload("modify").ours(NAME, modify::<Array<u64>>).against("orx");
    suite.workload("steady").ours(NAME, steady::<Array<u64>>).against("orx");
}

fn enter_quick(suite: &mut Suite) {
    const NAME: &str = "QuickHeap";

    for workload in ["ascending", "descending", "random"] {
        suite.workload(workload).ours(NAME, push_pop::<QuickHeap<u64>, u64>).against("std");
    }
    suite.workload("hold").ours(NAME, hold::<QuickHeap<_>>).against("std");
    for (workload, operation) in [("random", "push+pop"), ("hold", "hold")] {
        let entered = suite.workload(workload).target(MILLION, operation, 3.0);
        entered.against("radix-heap").target(MILLION, operation, 1.0);
    }
    suite.workload("words").ours(NAME, push_pop::<QuickHeap<String>, String>).against("std");
    let dijkstra = suite.workload("dijkstra").ours(NAME, dijkstra_by_duplicates::<QuickHeap<Visit>>);
    dijkstra.against("std").against("radix-heap").target(MILLION, "dijkstra", 1.0);
}

fn enter_indexed(suite: &mut Suite) {
    const NAME: &str = "IndexedQueue";

    let dijkstra = suite.workload("dijkstra").ours(NAME, dijkstra_by_handles::<IndexedQueue<u64, Reversed>>);
    dijkstra.against("std").against("orx").target(EVERY_SIZE, "dijkstra", 1.1);
    let changed = suite.workload("modify").ours(NAME, modify::<IndexedQueue<u64>>);
    changed.against("orx").target(EVERY_SIZE, "modify-up", 1.1);
}

fn enter_linked<Tag: HeapTag>(suite: &mut Suite, name: &'static str, gnu: &'static str) {
    let random = suite.workload("random").ours(name, push_pop::<Heap<u64, Tag>, u64>);
    random.against(gnu).target(MILLION, "push+pop", 1.0);
    suite.workload("words").ours(name, push_pop::<Heap<String, Tag>, String>).against(gnu);
    let dijkstra = suite.workload("dijkstra").ours(name, dijkstra_by_handles::<Handled<Visit, Tag>>);
    dijkstra.against(gnu).target(MILLION, "dijkstra", 1.0);
    suite.workload("modify").ours(name, modify::<Handled<u64, Tag>>).against(gnu);
    suite.workload("steady").ours(name, steady::<Handled<u64, Tag>>).against("orx");
    suite.workload("join").ours(name, join::<Heap<u64, Tag>>).against(gnu);
}

like_std!([Tag: HeapTag] Heap<T, Tag>, [] QuickHeap<T>);

impl<Tag: HeapTag> Joinable for Heap<u64, Tag> {
    fn absorb(&mut self, other: &mut Self) -> usize {
        self.join(other);
        self.len()
    }
}

impl<T: Ord + Copy, Tag: HeapTag> Addressable<T> for Handled<T, Tag> {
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

impl Addressable<Visit> for IndexedQueue<u64, Reversed> {
    fn with_bound(bound: usize) -> Self {
        Self::with_capacity_and_cmp(bound, Reversed::default())
    }
    fn put(&mut self, id: usize, visit: Visit) {
        self.promote(id, visit.distance);
    }
    fn top(&self) -> Option<Visit> {
        self.peek().map(|(vertex, &distance)| Visit { distance, vertex: vertex as u32 })
    }
    fn take(&mut self) -> Option<Visit> {
        self.pop().map(|(vertex, distance)| Visit { distance, vertex: vertex as u32 })
    }
    fn raise(&mut self, id: usize, visit: Visit) {
        self.promote(id, visit.distance);
    }
    fn lower(&mut self, id: usize, visit: Visit) {
        self.push(id, visit.distance);
    }
}

impl Addressable<u64> for IndexedQueue<u64> {
    fn with_bound(bound: usize) -> Self {
        Self::with_capacity(bound)
    }
    fn put(&mut self, id: usize, item: u64) {
        self.push(id, item);
    }
    fn top(&self) -> Option<u64> {
        self.peek().map(|(_, &item)| item)
    }
    fn take(&mut self) -> Option<u64> {
        self.pop().map(|(_, item)| item)
    }
    fn raise(&mut self, id: usize, item: u64) {
        self.promote(id, item);
    }
    fn lower(&mut self, id: usize, item: u64) {
        self.push(id, item);
    }
}
