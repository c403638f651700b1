//! What each workload does, over one small trait for each kind of contestant. `gnu/heap.cpp` does the same.

use std::cmp::Ordering;
use std::hint::black_box;
use std::{array, iter};

use pbds_benches::{Batch, Job, Key, Round, Work, each};

/// How many arcs leave each vertex.
pub const ARCS: usize = 8;

/// A heap with the greatest on top.
pub trait Queue<T>: Default {
    fn put(&mut self, item: T);
    fn take(&mut self) -> Option<T>;
}

/// A heap that can show its top.
pub trait Peekable<T>: Queue<T> {
    fn top(&self) -> Option<&T>;
}

/// A heap that can take in another.
pub trait Joinable: Queue<u64> {
    /// Moves everything out of `other`. Returns the new length.
    fn absorb(&mut self, other: &mut Self) -> usize;
}

/// Implements [`Queue`] and [`Peekable`] for heaps that have std's methods.
macro_rules! like_std {
    ($([$($generics:tt)*] $heap:ty),*) => {$(
        impl<T: Ord, $($generics)*> Queue<T> for $heap {
            fn put(&mut self, item: T) {
                self.push(item);
            }
            fn take(&mut self) -> Option<T> {
                self.pop()
            }
        }

        impl<T: Ord, $($generics)*> Peekable<T> for $heap {
            fn top(&self) -> Option<&T> {
                self.peek()
            }
        }
    )*};
}

pub(crate) use like_std;

/// A heap whose elements can be changed, with whatever it needs to find them by a number below a bound.
pub trait Addressable<T> {
    fn with_bound(bound: usize) -> Self;
    fn put(&mut self, id: usize, item: T);
    fn top(&self) -> Option<T>;
    fn take(&mut self) -> Option<T>;
    fn raise(&mut self, id: usize, item: T);
    fn lower(&mut self, id: usize, item: T);
}

/// A vertex that Dijkstra's algorithm has reached. The nearest is the greatest.
#[derive(Clone, Copy, Eq)]
pub struct Visit {
    pub distance: u64,
    pub vertex: u32,
}

impl Ord for Visit {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.distance.cmp(&self.distance)
    }
}

impl PartialOrd for Visit {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Visit {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.distance == other.distance
    }
}

pub fn push_pop<Q: Peekable<T>, T: Key>(job: &mut Job) {
    job.run(Q::default, |batch: &mut Batch<Q, T>| {
        batch.build("push", |heap, round| {
            round.keys.iter().for_each(|key| heap.put(key.clone()));
            Work { count: round.keys.len(), checksum: heap.top().map_or(0, T::digest) }
        });
        batch.bytes("bytes");
        batch.build("pop", |heap, _| each(iter::from_fn(|| heap.take()), |item| item.digest()));
        batch.bytes("bytes-emptied");
    });
}

/// Only priorities enter the checksum, since heaps may order ties differently.
pub fn hold<Q: Queue<(u64, u32)>>(job: &mut Job) {
    job.run(Q::default, |batch: &mut Batch<Q, u64>| {
        batch
            .prepare(|heap, round| round.keys.iter().zip(0..).for_each(|(key, load)| heap.put((*key, load))));
        // The first pass brings a lazy heap to its steady state.
        for operation in ["settle", "hold"] {
            batch.build(operation, |heap, round| {
                each(&round.numbers, |fall| {
                    let (top, load) = heap.take().expect("the heap keeps its size");
                    heap.put((top - fall, load));
                    top
                })
            });
        }
    });
}

/// Where the arcs that leave `from` lead.
#[inline]
fn onward(from: Visit, round: &Round<u64>) -> impl Iterator<Item = Visit> {
    let arcs = &round.numbers[from.vertex as usize * ARCS..][..ARCS];
    arcs.iter().map(move |&arc| Visit { distance: from.distance + (arc >> 32), vertex: arc as u32 })
}

/// Follows the arcs that leave `from`, and reports each vertex that they bring nearer, with its old distance.
#[inline]
fn relax(from: Visit, round: &Round<u64>, distances: &mut [u64], mut improved: impl FnMut(Visit, u64)) {
    for to in onward(from, round) {
        let known = &mut distances[to.vertex as usize];
        if to.distance < *known {
            improved(to, std::mem::replace(known, to.distance));
        }
    }
}

/// Runs `search` from vertex 0, with the distances to fill in.
fn shortest_paths(job: &mut Job, search: impl Fn(Visit, &Round<u64>, &mut [u64])) {
    job.run(<()>::default, |batch| {
        batch.build("dijkstra", |(), round| {
            let mut distances = round.keys.clone();
            distances[0] = 0;
            search(Visit { distance: 0, vertex: 0 }, round, &mut distances);
            each(distances, |distance| distance)
        });
    });
}

pub fn dijkstra_by_duplicates<Q: Queue<Visit>>(job: &mut Job) {
    shortest_paths(job, |source, round, distances| {
        let mut heap = Q::default();
        heap.put(source);
        while let Some(from) = heap.take() {
            if from.distance == distances[from.vertex as usize] {
                relax(from, round, distances, |to, _| heap.put(to));
            }
        }
    });
}

pub fn dijkstra_by_handles<H: Addressable<Visit>>(job: &mut Job) {
    shortest_paths(job, |source, round, distances| {
        let mut heap = H::with_bound(distances.len());
        heap.put(0, source);
        while let Some(from) = heap.take() {
            relax(from, round, distances, |to, known| match known {
                u64::MAX => heap.put(to.vertex as usize, to),
                _ => heap.raise(to.vertex as usize, to),
            });
        }
    });
}

fn fill<H: Addressable<u64>>(heap: &mut H, round: &Round<u64>) {
    *heap = H::with_bound(round.keys.len() + 1);
    round.keys.iter().enumerate().for_each(|(id, &key)| heap.put(id, key));
    // A first pop makes the lazy heaps link their nodes into trees.
    heap.put(round.keys.len(), u64::MAX);
    heap.take();
}

pub fn modify<H: Addressable<u64>>(job: &mut Job) {
    let script = |batch: &mut Batch<H, u64>| {
        batch.prepare(fill);
        batch.build("modify-up", |heap, round| {
            round.numbers.iter().zip(&round.hits).for_each(|(&id, &value)| heap.raise(id as usize, value));
            Work { count: round.numbers.len(), checksum: heap.top().unwrap_or(0) }
        });
        batch.build("modify-down", |heap, round| {
            round.numbers.iter().zip(&round.probes).for_each(|(&id, &value)| heap.lower(id as usize, value));
            Work { count: round.numbers.len(), checksum: heap.top().unwrap_or(0) }
        });
        batch.build("check", |heap, _| each(iter::from_fn(|| heap.take()).take(100), |item| item));
    };
    job.run(|| H::with_bound(0), script);
}

/// An element's number is kept in its low bits, so that it can come back under the same one.
pub fn steady<H: Addressable<u64>>(job: &mut Job) {
    let script = |batch: &mut Batch<H, u64>| {
        let ids = batch.rounds()[0].keys.len().next_power_of_two() as u64 - 1;
        batch.prepare(|heap, round| {
            *heap = H::with_bound(round.keys.len());
            round.keys.iter().zip(0..).for_each(|(key, id)| heap.put(id as usize, (key & !ids) | id));
        });
        batch.bytes("bytes-before");
        batch.build("replace", |heap, round| {
            each(&round.numbers, |fall| {
                let top = heap.take().expect("the heap keeps its size");
                heap.put((top & ids) as usize, top - (fall & !ids));
                top
            })
        });
        batch.bytes("bytes");
    };
    job.run(|| H::with_bound(0), script);
}

/// A join can be timed only once for each pair of heaps. Large heaps would be out of the cache and small ones
/// in it, so all are driven out first.
pub fn join<Q: Joinable>(job: &mut Job) {
    let script = |batch: &mut Batch<[[Q; 2]; 4], u64>| {
        batch.prepare(|pairs, round| {
            for pair in pairs {
                round.keys.iter().enumerate().for_each(|(at, &key)| pair[at % 2].put(key));
            }
            black_box(vec![1_u8; 64 << 20]);
        });
        batch.build("join", |pairs, _| each(pairs, |[heap, other]| heap.absorb(other) as u64));
    };
    job.run(|| array::from_fn(|_| Default::default()), script);
}
