//! What only a quick heap can get wrong: its networks, its pivots and its slides.

use core::cell::{Cell, RefCell};
use core::cmp::Ordering;
use core::iter::from_fn;
use std::vec::Vec;

use pbds_testkit::seeded::Rng;
use pbds_testkit::{Rationed, sized};

use crate::QuickHeap;

/// A network that sorts every sequence of zeros and ones sorts everything.
#[test]
fn every_small_bucket_is_sorted() {
    for len in 0..=sized(16, 4) {
        for bits in (0..1_u32 << len).step_by(if len > 11 { 37 } else { 1 }) {
            let mut heap = QuickHeap::from([2]);
            (0..len).for_each(|at| heap.push(bits >> at & 1));
            assert!(heap.into_iter_sorted().is_sorted_by(|a, b| a >= b));
        }
    }
}

/// McIlroy's adversary decides each value only when it must, and so makes every pivot a bad one.
#[test]
fn no_input_is_quadratic() {
    let len: usize = sized(6000, 40);
    for greatest_first in [false, true] {
        let (values, decided, candidate) = (RefCell::new(std::vec![len; len]), Cell::new(0), Cell::new(0));
        let spent = Cell::new(0);
        let mut heap = QuickHeap::with_cmp(|&a: &usize, &b: &usize| {
            let mut values = values.borrow_mut();
            spent.set(spent.get() + 1);
            if values[a] == len && values[b] == len {
                values[if a == candidate.get() { a } else { b }] = decided.replace(decided.get() + 1);
            }
            [b, a].into_iter().filter(|at| values[*at] == len).for_each(|at| candidate.set(at));
            if greatest_first { values[b].cmp(&values[a]) } else { values[a].cmp(&values[b]) }
        });
        // The first is the greatest, so that finding the top decides nothing.
        values.borrow_mut()[0] = if greatest_first { decided.replace(1) } else { len + 1 };
        heap.extend(0..len);
        assert_eq!(heap.into_iter_sorted().count(), len);
        assert!(spent.get() <= 5 * len * len.ilog2() as usize, "{} comparisons", spent.get());
    }
}

#[test]
fn a_comparison_that_always_gives_one_answer_ends() {
    for answer in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
        let mut heap = QuickHeap::with_cmp(move |_: &u32, _: &u32| answer);
        (0..sized(3000, 40)).for_each(|n| heap.push(n));
        let mut all: Vec<_> = heap.into_iter_sorted().collect();
        all.sort_unstable();
        assert!(all.into_iter().eq(0..sized(3000, 40)));
    }
}

/// Rising pushes make a long run, and one that belongs deep in it cuts it, which adds pivots without end.
#[test]
fn pivots_are_thinned() {
    let (mut heap, rounds) = (QuickHeap::new(), sized(150, 4));
    for round in 0..rounds {
        (1..40).chain([0]).for_each(|n| heap.push((round * 40 + n) * 2 + 3 * u32::from(n == 0)));
        heap.raw.check(|a, b| a < b);
    }
    assert!(heap.iter_sorted().is_sorted_by(|a, b| a >= b));
    assert_eq!(from_fn(|| heap.pop()).count(), rounds as usize * 40);
}

#[test]
fn a_full_heap_slides_and_allocates_nothing() {
    let (rationed, mut rng, len) = (Rationed::default(), Rng::new(7), sized(1000, 70));
    let (mut heap, mut model) = (QuickHeap::new_in(&rationed), std::collections::BinaryHeap::new());
    heap.reserve_exact(len);
    assert_eq!(heap.capacity(), len);
    rationed.allow(0);
    for step in 0..sized(4, 2) * len {
        if heap.len() == len {
            (0..1 + rng.below(3)).for_each(|_| assert_eq!(heap.pop(), model.pop()));
        }
        // Some pushes need room in front, and the rest behind.
        let number = if step % 90 < 30 { model.peek().map_or(0, |top| top + 1) } else { rng.below(5000) };
        assert_eq!(heap.checked_push(number), Ok(()));
        model.push(number);
        if step % 16 == 0 {
            heap.raw.check(|a, b| a < b);
        }
    }
    assert!(heap.into_iter_sorted().eq(from_fn(|| model.pop())));
}

#[test]
fn the_slack_does_not_compound_as_it_grows() {
    let (mut heap, len) = (QuickHeap::new(), sized(10_000, 100));
    (0..len).rev().for_each(|n: usize| heap.push(n));
    assert_eq!(heap.capacity(), len.next_power_of_two());
}
