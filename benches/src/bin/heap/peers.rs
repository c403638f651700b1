//! The contestants from std, dary_heap, orx-priority-queue, radix-heap and GNU.

use std::collections::BinaryHeap;

use dary_heap::QuaternaryHeap;
use orx_priority_queue::{NodeKeyRef, PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use pbds_benches::Suite;
use radix_heap::RadixHeapMap;

use crate::scripts::{
    Addressable, Joinable, Peekable, Queue, Visit, dijkstra_by_duplicates, dijkstra_by_handles, hold, join,
    like_std, modify, push_pop, steady,
};

/// It has the least on top, and keeps the element's number beside its key.
type Orx = QuaternaryHeapOfIndices<u32, u64>;

const GNU_HEAPS: [&str; 4] = ["gnu-pairing", "gnu-binomial", "gnu-rc-binomial", "gnu-thin"];

pub fn enter(suite: &mut Suite) {
    for name in ["random", "ascending", "descending"] {
        suite.workload(name).peer("std", push_pop::<BinaryHeap<u64>, u64>);
    }
    let random = suite.workload("random").peer("dary_heap", push_pop::<QuaternaryHeap<u64>, u64>);
    random.peer("radix-heap", push_pop::<Radix<()>, u64>).gnu("gnu-binary", "binary");
    let held = suite.workload("hold").peer("std", hold::<BinaryHeap<_>>);
    held.peer("dary_heap", hold::<QuaternaryHeap<_>>).peer("radix-heap", hold::<Radix<u32>>);
    suite.workload("words").peer("std", push_pop::<BinaryHeap<String>, String>);
    let dijkstra = suite.workload("dijkstra");
    dijkstra.peer("std", dijkstra_by_duplicates::<BinaryHeap<Visit>>).peer("orx", dijkstra_by_handles::<Orx>);
    dijkstra.peer("radix-heap", dijkstra_by_duplicates::<Radix<u32>>);
    suite.workload("modify").peer("orx", modify::<Orx>);
    suite.workload("join").peer("std", join::<BinaryHeap<u64>>);
    suite.workload("steady").peer("orx", steady::<Orx>);

    let scripts = [
        ("random", ""),
        ("words", "-text"),
        ("dijkstra", "-dijkstra"),
        ("modify", "-modify"),
        ("join", "-join"),
    ];
    for (workload, suffix) in scripts {
        for name in GNU_HEAPS {
            suite.workload(workload).gnu(name, &(name.replace("gnu-", "") + suffix));
        }
    }
}

like_std!([] BinaryHeap<T>, [] QuaternaryHeap<T>);

impl Joinable for BinaryHeap<u64> {
    fn absorb(&mut self, other: &mut Self) -> usize {
        self.append(other);
        self.len()
    }
}

/// It takes nothing above the last element popped, which these workloads never ask of it. It cannot peek, so
/// the greatest number pushed is kept beside it, for the checksum of `push_pop`.
#[derive(Default)]
struct Radix<V>(RadixHeapMap<u64, V>, u64);

impl Queue<u64> for Radix<()> {
    fn put(&mut self, item: u64) {
        self.1 = self.1.max(item);
        self.0.push(item, ());
    }
    fn take(&mut self) -> Option<u64> {
        self.0.pop().map(|(item, ())| item)
    }
}

impl Peekable<u64> for Radix<()> {
    fn top(&self) -> Option<&u64> {
        Some(&self.1)
    }
}

impl Queue<(u64, u32)> for Radix<u32> {
    fn put(&mut self, (priority, load): (u64, u32)) {
        self.0.push(priority, load);
    }
    fn take(&mut self) -> Option<(u64, u32)> {
        self.0.pop()
    }
}

impl Queue<Visit> for Radix<u32> {
    fn put(&mut self, visit: Visit) {
        self.0.push(!visit.distance, visit.vertex);
    }
    fn take(&mut self) -> Option<Visit> {
        self.0.pop().map(|(nearness, vertex)| Visit { distance: !nearness, vertex })
    }
}

impl Addressable<Visit> for Orx {
    fn with_bound(bound: usize) -> Self {
        Self::with_index_bound(bound)
    }
    fn put(&mut self, _: usize, visit: Visit) {
        self.push(visit.vertex, visit.distance);
    }
    fn top(&self) -> Option<Visit> {
        self.peek().map(|entry| Visit { distance: *entry.key(), vertex: *entry.node() })
    }
    fn take(&mut self) -> Option<Visit> {
        self.pop().map(|(vertex, distance)| Visit { distance, vertex })
    }
    fn raise(&mut self, _: usize, visit: Visit) {
        self.decrease_key(&visit.vertex, visit.distance);
    }
    fn lower(&mut self, _: usize, visit: Visit) {
        self.update_key(&visit.vertex, visit.distance);
    }
}

impl Addressable<u64> for Orx {
    fn with_bound(bound: usize) -> Self {
        Self::with_index_bound(bound)
    }
    fn put(&mut self, id: usize, item: u64) {
        self.push(id as u32, !item);
    }
    fn top(&self) -> Option<u64> {
        self.peek().map(|entry| !entry.key())
    }
    fn take(&mut self) -> Option<u64> {
        self.pop_key().map(|key| !key)
    }
    fn raise(&mut self, id: usize, item: u64) {
        self.decrease_key(&(id as u32), !item);
    }
    fn lower(&mut self, id: usize, item: u64) {
        self.update_key(&(id as u32), !item);
    }
}
