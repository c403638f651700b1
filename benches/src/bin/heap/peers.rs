//! The contestants from std, orx-priority-queue and GNU.

use std::collections::BinaryHeap;

use orx_priority_queue::{NodeKeyRef, PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use pbds_benches::{MILLION, Suite};

use crate::scripts::{
    Addressable, Queue, Visit, dijkstra_by_duplicates, dijkstra_by_handles, join, modify, push_pop, steady,
};

/// It has the least on top, and keeps the element's number beside its key.
type Orx = QuaternaryHeapOfIndices<u32, u64>;

const GNU_HEAPS: [&str; 4] = ["gnu-pairing", "gnu-binomial", "gnu-rc-binomial", "gnu-thin"];

pub fn enter(suite: &mut Suite) {
    for name in ["random", "ascending", "descending"] {
        suite.workload(name).peer("std", push_pop::<BinaryHeap<u64>, u64>);
    }
    suite.workload("random").gnu("gnu-binary", "binary").up_to(MILLION);
    suite.workload("words").peer("std", push_pop::<BinaryHeap<String>, String>);
    let dijkstra = suite.workload("dijkstra");
    dijkstra.peer("std", dijkstra_by_duplicates::<BinaryHeap<Visit>>).peer("orx", dijkstra_by_handles::<Orx>);
    suite.workload("modify").peer("orx", modify::<Orx>);
    suite.workload("join").peer("std", join::<BinaryHeap<u64>>);
    suite.workload("steady").peer("orx", steady::<Orx>);

    let scripts = [
        ("random", ""),
        ("ascending", ""),
        ("descending", ""),
        ("words", "-text"),
        ("dijkstra", "-dijkstra"),
        ("modify", "-modify"),
        ("join", "-join"),
    ];
    for (workload, suffix) in scripts {
        for name in GNU_HEAPS {
            let script = name.replace("gnu-", "") + suffix;
            suite.workload(workload).gnu(name, &script).up_to(MILLION);
        }
    }
}

impl<T: Ord> Queue<T> for BinaryHeap<T> {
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
        self.append(other);
        self.len()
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
