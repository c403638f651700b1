//! The conformance of an indexed queue: a map is its model.

use core::iter::from_fn;
use std::collections::BTreeMap;
use std::vec::Vec;

use pbds_testkit::seeded::{Rng, Step, for_all};
use pbds_testkit::spy::{Spy, alive, calls, lying, panic_at, panic_at_drop, tick};
use pbds_testkit::{Rationed, sized};

use crate::IndexedQueue;

fn contents(queue: &IndexedQueue<Spy>) -> BTreeMap<usize, u32> {
    queue.raw.check(|a, b| a.get() < b.get());
    assert_eq!(queue.iter().len(), queue.len());
    queue.iter().map(|(id, spy)| (id, spy.get())).collect()
}

/// Pops the queue empty, and checks that each pop gives what `peek` showed, in order.
fn assert_pops_in_order(queue: &mut IndexedQueue<Spy>) {
    let mut held = contents(queue);
    while let Some((id, number)) = queue.peek().map(|(id, spy)| (id, spy.get())) {
        assert_eq!((held.values().max().copied(), held.remove(&id)), (Some(number), Some(number)));
        assert_eq!(queue.pop().map(|(id, spy)| (id, spy.get())), Some((id, number)));
    }
    assert!(held.is_empty() && queue.pop().is_none());
}

#[test]
fn agrees_with_a_map() {
    for_all(sized(6, 1), 500, |script: Vec<Step>| {
        let (mut queue, mut model) = (IndexedQueue::new(), BTreeMap::new());
        for (turn, Step { kind, a, b }) in (1..).zip(script) {
            let (id, number) = (a as usize % turn.min(150), b % 40);
            match kind {
                0..90 => assert_eq!(
                    queue.push(id, Spy::new(number)).map(|old| old.get()),
                    model.insert(id, number)
                ),
                90..180 => {
                    let rises = model.get(&id).is_none_or(|old| number > *old);
                    assert_eq!(queue.promote(id, Spy::new(number)), rises);
                    model.extend(rises.then_some((id, number)));
                }
                180..210 => assert_eq!(queue.remove(id).map(|old| old.get()), model.remove(&id)),
                210..243 => {
                    let (top, greatest) =
                        (queue.pop().map(|(id, spy)| (id, spy.get())), model.values().max().copied());
                    assert_eq!(
                        top.and_then(|(id, number)| model.remove(&id).filter(|n| *n == number)),
                        greatest
                    );
                }
                243..246 => {
                    queue.retain(|id, spy| (id + spy.get() as usize) % 5 != 1);
                    model.retain(|id, n| (id + *n as usize) % 5 != 1);
                }
                246..249 => queue = queue.clone(),
                249..252 => queue = queue.into_iter().collect(),
                252..255 => queue.shrink_to_fit(),
                255 => (queue.clear(), model.clear()).0,
            }
            assert_eq!((contents(&queue), alive()), (model.clone(), model.len()));
            assert_eq!(queue.get(id).map(Spy::get), model.get(&id).copied());
        }
        assert_pops_in_order(&mut queue);
    });
}

#[test]
fn survives_each_panic() {
    let len = sized(30, 7);
    type Operation = fn(&mut IndexedQueue<Spy>);
    // Each operation, and by how many ids it may shorten the queue.
    let operations: [(Operation, usize); 7] = [
        (
            |queue| {
                [(40, 99), (3, 99), (3, 0)].into_iter().for_each(|(id, n)| drop(queue.push(id, Spy::new(n))))
            },
            0,
        ),
        (|queue| [41, 0].into_iter().for_each(|id| _ = queue.promote(id, Spy::new(99))), 0),
        (|queue| drop(queue.pop()), 1),
        (|queue| drop(queue.remove(5)), 1),
        (|queue| queue.retain(|id, _| (tick(), id != 2 && id != 6).1), 2),
        (|queue| drop(queue.clone().into_iter().next()), 0),
        (|queue| queue.clone().clear(), 0),
    ];
    for (operation, may_leave) in operations {
        for (nth, in_drop) in (1..=sized(u64::MAX, 1)).flat_map(|nth| [(nth, true), (nth, false)]) {
            let mut queue: IndexedQueue<_> = (0..len).map(|id| (id, Spy::new(id as u32 * 7 % 10))).collect();
            let work = || operation(&mut queue);
            let panicked = if in_drop { panic_at_drop(nth, work) } else { panic_at(nth, work) };
            assert!(queue.len() + may_leave >= len, "an id was lost");
            assert_pops_in_order(&mut queue.clone());
            assert_pops_in_order(&mut queue);
            assert_eq!(alive(), 0, "a panic leaked");
            if !panicked && !in_drop {
                break;
            }
        }
    }
}

#[test]
fn survives_lies() {
    let (mut rng, mut queue) = (Rng::new(8), IndexedQueue::new());
    lying(9, || {
        for step in 0..sized(3000, 30) {
            let id = rng.below(200) as usize;
            match step % 6 {
                0 => drop(queue.pop()),
                1 => drop(queue.remove(id)),
                2 | 3 => _ = queue.promote(id, Spy::new(step)),
                _ => drop(queue.push(id, Spy::new(step))),
            }
        }
    });
    queue.raw.check(|_, _| false);
    assert_eq!((queue.len(), queue.iter().count()), (alive(), from_fn(|| queue.pop()).count()));
    assert_eq!(alive(), 0);
}

#[test]
fn keeps_its_costs() {
    let (len, mut queue) = (sized(2048, 16), IndexedQueue::new());
    assert!(calls(|| queue = (0..len).map(|n| (n as usize, Spy::new(n))).collect()) <= 3 * u64::from(len));
    let levels = u64::from(len.ilog2());
    assert!((0..len).all(|n| calls(|| _ = queue.promote(n as usize, Spy::new(len + n))) <= 1 + levels));
    assert!((0..len).all(|_| calls(|| drop(queue.pop())) <= 3 * levels));
}

#[test]
fn a_refused_entry_comes_back_whichever_block_is_refused() {
    let rationed = Rationed::default();
    let mut queue = IndexedQueue::new_in(&rationed);
    for id in (0..sized(700, 40)).step_by(3) {
        let mut blocks = 0..;
        rationed.allow(0);
        while let Err(refused) = queue.checked_push(id, id) {
            assert_eq!((refused.into_inner(), queue.len(), queue.contains(id)), ((id, id), id / 3, false));
            queue.raw.check(|a, b| a < b);
            rationed.allow(blocks.next().unwrap());
        }
    }
    rationed.lift();
    queue.clear();
    queue.shrink_to_fit();
    assert_eq!(rationed.lent(), 0);
}

#[test]
#[should_panic = "the id 4294967295 is too large: an IndexedQueue takes ids below u32::MAX"]
fn an_id_that_is_too_large_names_the_limit() {
    IndexedQueue::new().push(u32::MAX as usize, ());
}
