//! Dijkstra's shortest paths, with the handle of each vertex kept in a vector.

use pbds::heap::Handle;
use pbds::{Natural, PriorityQueue, Reversed};

/// The distance from `source` to each vertex. `arcs[v]` lists the head and length of the arcs that leave `v`.
fn distances(arcs: &[&[(usize, u64)]], source: usize) -> Vec<Option<u64>> {
    let mut settled = vec![None; arcs.len()];
    let mut handles: Vec<Option<Handle>> = vec![None; arcs.len()];
    let mut frontier = PriorityQueue::with_cmp(Reversed(Natural));
    handles[source] = Some(frontier.push_with_handle((0, source)));

    while let Some((distance, vertex)) = frontier.pop() {
        settled[vertex] = Some(distance);
        for &(head, length) in arcs[vertex] {
            let offer = (distance + length, head);
            match handles[head] {
                None => handles[head] = Some(frontier.push_with_handle(offer)),
                // The handle of a settled vertex is stale, so `get` finds nothing to improve.
                Some(handle) if frontier.get(handle).is_some_and(|known| offer < *known) => {
                    frontier.modify(handle, offer).expect("`get` has just found it");
                }
                Some(_) => {}
            }
        }
    }
    settled
}

fn main() {
    let arcs: [&[(usize, u64)]; 5] = [&[(1, 9), (2, 2)], &[(3, 1)], &[(1, 3), (3, 8)], &[(0, 4)], &[(0, 1)]];
    let found = distances(&arcs, 0);
    for (vertex, distance) in found.iter().enumerate() {
        match distance {
            Some(distance) => println!("vertex {vertex} is at distance {distance}"),
            None => println!("vertex {vertex} cannot be reached"),
        }
    }
    assert_eq!(found, [Some(0), Some(5), Some(2), Some(6), None]);
}
