//! The suite for what every heap has, with handles or without: the methods of std's `BinaryHeap`, sorted
//! iteration, and changing every element in place.

use std::collections::BinaryHeap;
use std::iter::from_fn;

use crate::seeded::{Rng, Step, for_all};
use crate::sized;
use crate::spy::{Spy, alive, calls, lying, panic_at, panic_at_drop, tick};

/// A queue of spies under test. Each method is the queue's own of that name.
#[allow(missing_docs)]
pub trait Queue: Default + Clone + Extend<Spy> + From<Vec<Spy>> + 'static {
    /// Asserts the invariants of the structure.
    fn check(&self);
    fn push(&mut self, item: Spy);
    fn pop(&mut self) -> Option<Spy>;
    fn peek(&self) -> Option<&Spy>;
    /// Writes `item` through `peek_mut`, if there is a top.
    fn set_top(&mut self, item: Spy);
    fn append(&mut self, other: &mut Self);
    fn retain(&mut self, keep: &mut dyn FnMut(&Spy) -> bool);
    fn update_all(&mut self, change: &mut dyn FnMut(&mut Spy));
    fn shrink_to_fit(&mut self);
    fn iter(&self) -> impl ExactSizeIterator<Item = &Spy>;
    fn iter_sorted(&self) -> impl ExactSizeIterator<Item = &Spy>;
    fn drain_sorted(&mut self) -> impl ExactSizeIterator<Item = Spy>;
    fn into_sorted_vec(self) -> Vec<Spy>;
}

/// Runs the whole suite.
pub fn conform<Q: Queue>() {
    for_all(sized(3, 1), 600, agrees_with_std::<Q>);
    survives_each_panic::<Q>();
    survives_lies::<Q>();
    compares_little_in_any_order::<Q>();
}

fn numbers<'a>(spies: impl Iterator<Item = &'a Spy>) -> Vec<u32> {
    spies.map(Spy::get).collect()
}

/// The queue fills and empties by turns, with many ties in some scripts and few in others.
fn agrees_with_std<Q: Queue>(script: Vec<Step>) {
    let (before, spread) = (alive(), [3, 50, 1 << 20][script.len() % 3]);
    let (mut queue, mut model) = (Q::default(), BinaryHeap::new());
    for (turn, Step { kind, a, b }) in (0..).zip(script) {
        let (number, batch) = (a % spread, (0..b % sized(40, 8)).map(|n| (a / 7).wrapping_mul(n) % spread));
        let from_the_top = |model: &BinaryHeap<u32>| model.clone().into_sorted_vec().into_iter().rev();
        match kind {
            0..6 => {
                queue.extend(batch.clone().map(Spy::new));
                model.extend(batch);
            }
            6..12 => {
                let mut other = Q::from(batch.clone().map(Spy::new).collect());
                if b % 3 == 0 {
                    std::mem::swap(&mut queue, &mut other);
                }
                queue.append(&mut other);
                assert_eq!((other.pop(), other.iter().count()), (None, 0));
                model.extend(batch);
            }
            // A run of pushes that each take the top.
            12..16 => (0..b % sized(50, 12)).map(|n| spread + turn * 50 + n).for_each(|n| {
                queue.push(Spy::new(n));
                model.push(n);
            }),
            16..18 => {
                queue.retain(&mut |spy| spy.get() % 8 != a % 8);
                model.retain(|n| n % 8 != a % 8);
            }
            18..20 => {
                queue.update_all(&mut |spy| *spy = Spy::new(spy.get() ^ number));
                model = model.iter().map(|n| n ^ number).collect();
            }
            20..24 => {
                assert_eq!(queue.iter_sorted().len(), model.len());
                assert!(queue.iter_sorted().map(Spy::get).eq(from_the_top(&model)));
            }
            24 => {
                let sorted = queue.clone().into_sorted_vec();
                assert_eq!(numbers(sorted.iter()), model.clone().into_sorted_vec());
            }
            25 => {
                let taken = queue.drain_sorted().take(b as usize % 50).map(|spy| spy.get());
                assert!(taken.eq(from_the_top(&model).take(b as usize % 50)));
                model.clear();
            }
            26..29 => queue = queue.clone(),
            29..32 => queue.shrink_to_fit(),
            32..60 => {
                queue.set_top(Spy::new(number));
                _ = model.peek_mut().map(|mut top| *top = number);
            }
            _ if kind < [210, 90][turn as usize / 150 % 2] => {
                // Some pushes land just under the top.
                let number = if b % 3 == 0 {
                    model.peek().map_or(0, |top| top.saturating_sub(a % 45))
                } else {
                    number
                };
                queue.push(Spy::new(number));
                model.push(number);
            }
            _ => (0..1 + b % 3).for_each(|_| assert_eq!(queue.pop().map(|spy| spy.get()), model.pop())),
        }
        queue.check();
        assert_eq!((queue.peek().map(Spy::get), queue.iter().len()), (model.peek().copied(), model.len()));
        assert_eq!(alive(), before + model.len());
    }
}

fn survives_each_panic<Q: Queue>() {
    let (before, len) = (alive(), sized(45, 7));
    let scene = || Q::from((0..len).map(|n| Spy::new(n * 7 % len / 2)).collect());
    // Each operation, and by how many elements it may shorten the queue.
    #[allow(clippy::type_complexity)]
    let operations: [(fn(&mut Q), u32); 9] = [
        (|queue| [99, 3, 20].into_iter().for_each(|n| queue.push(Spy::new(n))), 0),
        (|queue| (0..2).for_each(|_| drop(queue.pop())), 2),
        (|queue| queue.set_top(Spy::new(4)), 0),
        (|queue| queue.append(&mut Q::from(vec![Spy::new(7), Spy::new(99)])), 0),
        (|queue| queue.extend([5, 99, 99].map(Spy::new).into_iter().inspect(|_| tick())), 0),
        (|queue| queue.retain(&mut |spy| (tick(), spy.get() != 3).1), 2),
        (|queue| queue.update_all(&mut |spy| (tick(), *spy = Spy::new(50 - spy.get())).1), 0),
        (|queue| _ = queue.iter_sorted().nth(5), 0),
        (|queue| drop(queue.clone().drain_sorted().nth(2)), 0),
    ];
    for (operation, may_leave) in operations {
        for (nth, in_drop) in (1..=sized(u64::MAX, 1)).step_by(3).flat_map(|nth| [(nth, true), (nth, false)])
        {
            let mut queue = scene();
            let work = || operation(&mut queue);
            let panicked = if in_drop { panic_at_drop(nth, work) } else { panic_at(nth, work) };
            queue.check();
            let mut held = numbers(queue.iter());
            held.sort_unstable_by(|a, b| b.cmp(a));
            assert!(held.len() as u32 + may_leave >= len, "an element was lost");
            assert_eq!(numbers(queue.iter_sorted()), held);
            // A spy's debug form has its serial number, which tells ties apart.
            assert_eq!(format!("{:?}", queue.peek()), format!("{:?}", queue.iter_sorted().next()));
            assert_eq!(format!("{:?}", queue.peek()), format!("{:?}", queue.pop()));
            assert!(from_fn(|| queue.pop()).map(|spy| spy.get()).eq(held.into_iter().skip(1)));
            assert_eq!(alive(), before, "a panic leaked");
            if !panicked && !in_drop {
                break;
            }
        }
    }
}

fn survives_lies<Q: Queue>() {
    let (before, mut rng, mut queue, mut len) = (alive(), Rng::new(5), Q::default(), 0);
    lying(6, || {
        for step in 0..sized(3000, 30) {
            match rng.below(100) {
                0 => queue.update_all(&mut |_| {}),
                1 => assert_eq!(
                    (queue.iter_sorted().count(), queue.clone().into_sorted_vec().len()),
                    (len, len)
                ),
                2..12 => queue.set_top(Spy::new(step)),
                12..40 => len -= usize::from(queue.pop().is_some()),
                _ => (_, len) = (queue.push(Spy::new(step)), len + 1),
            }
        }
        assert_eq!((queue.iter().count(), alive()), (len, before + len));
        assert_eq!(queue.drain_sorted().count(), len);
    });
    assert_eq!(alive(), before);
}

fn compares_little_in_any_order<Q: Queue>() {
    let len: u32 = sized(2048, 8);
    let orders: [fn(u32) -> u32; 5] =
        [|n| n, |n| !n, |_| 7, |n| n % 100, |n| if n % 2 == 0 { 9000 + n } else { 9000 - n }];
    for (order, pop_every) in
        orders.into_iter().flat_map(|order| [(order, len), (order, 3)]).step_by(sized(1, 3))
    {
        let mut queue = Q::default();
        let spent = calls(|| {
            for n in 1..=len {
                queue.push(Spy::new(order(n)));
                if n % pop_every == 0 {
                    queue.pop();
                }
            }
            while queue.pop().is_some() {}
        });
        assert!(spent <= u64::from(4 * len * len.ilog2()), "{spent} comparisons for {len} elements");
    }
}
