//! The suite for every heap.

use std::collections::BTreeMap;
use std::iter::from_fn;
use std::mem::{replace, take};

use pbds_core::traits::{Container, HeapContainer};

use crate::seeded::{Rng, Step, for_all};
use crate::spy::{Spy, alive, calls, lying, panic_at, panic_at_drop, tick};
use crate::{sized, small};

/// A heap type under test.
pub trait Subject: 'static {
    /// The heap.
    type Heap: HeapContainer<Item = Spy> + Clone + Extend<Spy>;

    /// What the heap's documentation promises.
    const COSTS: Costs;

    /// An empty heap.
    fn make() -> Self::Heap;

    /// Asserts the invariants of the structure.
    fn check(heap: &Self::Heap);

    /// The heap's `update`, with a change that returns a number.
    fn update(heap: &mut Self::Heap, handle: HandleOf<Self>, change: &dyn Fn(&mut Spy) -> u32)
    -> Option<u32>;
}

/// A bound on the comparisons of one operation on n elements: `constant + per_level·log2 n`.
#[derive(Clone, Copy, Debug)]
pub enum Cost {
    /// For every call: the constant, and the factor of log2 n.
    Worst(u64, u64),
    /// For the average call.
    Amortised(u64, u64),
}

/// The bounds of a heap.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// `push`.
    pub push: Cost,
    /// `pop`, `remove` and `modify` downward.
    pub pop: Cost,
    /// `modify` upward.
    pub raise: Cost,
    /// `join`.
    pub join: Cost,
    /// The bound of `join` is for each element of the smaller heap, and at most 2n in all.
    pub join_is_per_element: bool,
}

type HandleOf<S> = <<S as Subject>::Heap as HeapContainer>::Handle;

/// Runs the whole suite.
pub fn conform<S: Subject>() {
    for_all(sized(10, 1), 700, agrees_with_the_model::<S>);
    survives_each_panic::<S>();
    survives_a_panicking_drop::<S>();
    survives_lies::<S>();
    keeps_its_top_through_ties::<S>();
    keeps_its_costs::<S>();
}

/// The numbers in `heap`, sorted, after checking that `len` counts them and that `peek` is the greatest.
pub fn contents(heap: &impl HeapContainer<Item = Spy>) -> Vec<u32> {
    let mut numbers: Vec<_> = heap.iter().map(Spy::get).collect();
    numbers.sort_unstable();
    assert_eq!((heap.len(), heap.iter().len()), (numbers.len(), numbers.len()));
    assert_eq!(heap.peek().map(Spy::get), numbers.last().copied());
    numbers
}

/// A heap of `numbers`, and a handle for each.
pub fn filled<S: Subject>(numbers: impl IntoIterator<Item = u32>) -> (S::Heap, Vec<HandleOf<S>>) {
    let mut heap = S::make();
    let handles = numbers.into_iter().map(|n| heap.push_with_handle(Spy::new(n))).collect();
    // A first pop makes the lazy heaps link their trees.
    heap.push(Spy::new(u32::MAX));
    heap.pop();
    (heap, handles)
}

/// Pops everything, and returns it from least to greatest.
pub fn popped(heap: &mut impl HeapContainer<Item = Spy>) -> Vec<u32> {
    let mut numbers: Vec<_> = from_fn(|| heap.pop()).map(|spy| spy.get()).collect();
    numbers.reverse();
    numbers
}

/// Two heaps trade elements. Each number is unique, and maps to the index of its handle, if it has one.
fn agrees_with_the_model<S: Subject>(script: Vec<Step>) {
    let before = alive();
    let (mut heaps, mut models) =
        ([S::make(), S::make()], [(); 2].map(|()| BTreeMap::<u32, Option<usize>>::new()));
    let mut handles: Vec<(HandleOf<S>, u32)> = Vec::new();
    // One heap starts with trees that were built before it had any handle.
    for number in (0..sized(40, 6)).map(|n| (n * 23 % 1000) << 16 | 0xffff) {
        heaps[0].push(Spy::new(number));
        models[0].insert(number, None);
    }
    assert_eq!(heaps[0].pop().map(|spy| spy.get()), models[0].pop_last().map(|(n, _)| n));
    for (serial, Step { kind, a, b }) in (0..).zip(script) {
        if b % 8 == 0 {
            heaps.swap(0, 1);
            models.swap(0, 1);
        }
        let ([heap, other], [model, other_model]) = (&mut heaps, &mut models);
        let fresh = (a % 1000) << 16 | serial << 4;
        let chosen = handles.len().saturating_sub(1 + (b / 8) as usize % 100);
        let accepts = |number: u32| (number >> 16) % 4 == a % 4;
        let take_accepted = |model: &mut BTreeMap<_, _>| -> BTreeMap<_, _> {
            let taken;
            (taken, *model) = take(model).into_iter().partition(|(n, _)| accepts(*n));
            taken
        };
        match (kind, handles.get(chosen).copied()) {
            (0..30, _) => {
                heap.push(Spy::new(fresh));
                model.insert(fresh, None);
            }
            (30..120, _) | (_, None) => {
                model.insert(fresh, Some(handles.len()));
                handles.push((heap.push_with_handle(Spy::new(fresh)), fresh));
            }
            (120..150, _) => assert_eq!(heap.pop().map(|spy| spy.get()), model.pop_last().map(|(n, _)| n)),
            (150..215, Some((handle, number))) => {
                // Most changes go upward, which is where the structures differ most.
                let fresh = if a % 4 == 0 { fresh } else { (number & !0xffff) + (fresh & 0x3f_ffff) };
                let outcome = if kind < 200 {
                    let outcome = heap.modify(handle, Spy::new(fresh));
                    outcome.map(|old| old.get()).map_err(|stale| stale.into_inner().get())
                } else {
                    S::update(heap, handle, &|spy| replace(spy, Spy::new(fresh)).get()).ok_or(fresh)
                };
                if model.get(&number) == Some(&Some(chosen)) {
                    assert_eq!(outcome, Ok(number));
                    model.remove(&number);
                    model.insert(fresh, Some(chosen));
                    handles[chosen].1 = fresh;
                } else {
                    assert_eq!(outcome, Err(fresh));
                }
            }
            (215..235, Some((handle, number))) => {
                let held = (model.get(&number) == Some(&Some(chosen))).then(|| model.remove(&number));
                assert_eq!(heap.remove(handle).map(|spy| spy.get()), held.map(|_| number));
            }
            (235..240, _) => {
                let numbers = fresh..fresh + b % 16;
                heap.extend(numbers.clone().map(Spy::new));
                model.extend(numbers.map(|n| (n, None)));
            }
            (240..248, _) => {
                heap.join(other);
                model.append(other_model);
            }
            (248..253, _) => {
                let (len, mut taken) = (heap.len() as u64, S::make());
                let mut asked = 0;
                taken.join(&mut heap.split_by(|spy| {
                    asked += 1;
                    accepts(spy.get())
                }));
                assert_eq!(asked, len);
                S::check(&taken);
                other.join(&mut taken);
                other_model.extend(take_accepted(model));
            }
            (253, _) => {
                let (len, mut asked) = (heap.len(), 0);
                let erased = heap.erase_if(|spy| {
                    asked += 1;
                    accepts(spy.get())
                });
                assert_eq!((asked, erased), (len, take_accepted(model).len()));
            }
            (254, _) => {
                *other = heap.clone();
                S::check(other);
                assert!(handles.iter().all(|(handle, _)| other.get(*handle).is_none()));
                assert!(popped(other).iter().eq(model.keys()));
                other_model.clear();
            }
            (255, _) => {
                other.clear();
                other_model.clear();
            }
        }
        for (heap, model) in heaps.iter().zip(&models) {
            S::check(heap);
            assert_eq!(
                (heap.len(), heap.peek().map(Spy::get)),
                (model.len(), model.keys().next_back().copied())
            );
        }
        assert_eq!(alive(), before + models[0].len() + models[1].len());
    }
    for (heap, model) in heaps.iter_mut().zip(&models) {
        for (index, (handle, number)) in handles.iter().enumerate() {
            let held = model.get(number) == Some(&Some(index));
            assert_eq!(heap.get(*handle).map(Spy::get), held.then_some(*number));
        }
        assert!(contents(heap).iter().eq(model.keys()) && popped(heap).iter().eq(model.keys()));
    }
    assert_eq!(alive(), before);
}

/// Two heaps, and a handle for each of their numbers.
struct Scene<S: Subject> {
    heap: S::Heap,
    other: S::Heap,
    /// Where a split puts its result.
    part: S::Heap,
    handles: Vec<HandleOf<S>>,
}

/// The heap holds the numbers below 30, and the other those up to 50.
fn number_at(index: u32) -> u32 {
    if index < 30 { index * 7 % 30 } else { index }
}

/// The number of `spy`, as a predicate that may panic reads it.
fn asked(spy: &Spy) -> u32 {
    tick();
    spy.get()
}

impl<S: Subject> Scene<S> {
    fn new() -> Self {
        let (heap, mut handles) = filled::<S>((0..30).map(number_at));
        let (other, more) = filled::<S>(30..sized(50, 33));
        handles.extend(more);
        Self { heap, other, part: S::make(), handles }
    }

    /// Each operation, and the numbers that it may take out.
    #[allow(clippy::type_complexity)]
    fn operations() -> [(fn(&mut Self), &'static [u32]); 13] {
        [
            (|s| (60..64).for_each(|n| s.heap.push(Spy::new(n))), &[]),
            (|s| _ = s.heap.pop(), &[29]),
            (|s| _ = s.heap.modify(s.handles[1], Spy::new(60)), &[7]),
            (|s| _ = s.heap.modify(s.handles[4], Spy::new(0)), &[28]),
            (|s| _ = S::update(&mut s.heap, s.handles[1], &|spy| asked(&replace(spy, Spy::new(60)))), &[7]),
            (|s| _ = S::update(&mut s.heap, s.handles[4], &|spy| asked(&replace(spy, Spy::new(0)))), &[28]),
            (|s| [4, 2].into_iter().for_each(|at| _ = s.heap.remove(s.handles[at])), &[28, 14]),
            (|s| s.heap.join(&mut s.other), &[]),
            (|s| s.other.join(&mut s.heap), &[]),
            (|s| s.part = s.heap.split_by(|spy| asked(spy) % 3 == 1), &[]),
            (|s| _ = s.heap.erase_if(|spy| asked(spy) % 10 == 9), &[9, 19, 29]),
            (|s| s.heap.extend((60..sized(80, 63)).inspect(|_| tick()).map(Spy::new)), &[]),
            (|s| drop(s.heap.clone()), &[]),
        ]
    }
}

fn survives_each_panic<S: Subject>() {
    let before = alive();
    for (operation, may_leave) in Scene::<S>::operations().into_iter().step_by(sized(1, 2)) {
        for nth in 1..=sized(u64::MAX, 1) {
            let mut scene = Scene::<S>::new();
            if !panic_at(nth, || operation(&mut scene)) {
                assert!(nth > 1, "the operation called no user code");
                break;
            }
            let Scene { heap, other, handles, .. } = &mut scene;
            for (handle, number) in handles.iter().zip((0..).map(number_at)) {
                let found = heap.get(*handle).or(other.get(*handle)).map(Spy::get);
                assert!(found == Some(number) || may_leave.contains(&number), "{number} was lost");
            }
            for heap in [heap, other].into_iter().take(sized(2, 1)) {
                S::check(heap);
                let held = contents(heap);
                if !small() {
                    let mut copy = heap.clone();
                    assert!(contents(&copy) == held && popped(&mut copy) == held);
                }
                // The repair may panic too.
                panic_at(nth, || _ = heap.erase_if(|_| false));
                assert_eq!(popped(heap), held);
            }
        }
        assert_eq!(alive(), before, "a panic leaked");
    }
}

fn survives_a_panicking_drop<S: Subject>() {
    let before = alive();
    let clear: fn(&mut Scene<S>) = |scene| scene.heap.clear();
    for operation in
        Scene::<S>::operations().map(|(operation, _)| operation).into_iter().chain([clear]).skip(sized(0, 10))
    {
        for nth in 1..=sized(u64::MAX, 1) {
            let mut scene = Scene::<S>::new();
            if !panic_at_drop(nth, || operation(&mut scene)) {
                break;
            }
            scene.heap.push(Spy::new(99));
            S::check(&scene.heap);
            assert_eq!(contents(&scene.heap).last(), Some(&99));
        }
    }
    assert_eq!(alive(), before, "a drop that panics kept others from running");
}

fn survives_lies<S: Subject>() {
    let (before, mut rng) = (alive(), Rng::new(1));
    let ((mut heap, mut handles), mut len) = (filled::<S>(0..sized(100, 9)), sized(100, 9));
    lying(2, || {
        for _ in 0..sized(1500, 25) {
            let handle = handles[rng.below(handles.len() as u32) as usize];
            match rng.below(50) {
                0..10 => len -= usize::from(heap.pop().is_some()),
                10..15 => len -= usize::from(heap.remove(handle).is_some()),
                15..20 => _ = S::update(&mut heap, handle, &|spy| spy.get()),
                20..30 => _ = heap.modify(handle, Spy::new(rng.below(100))),
                30 => {
                    let mut taken = heap.split_by(|spy| spy.get() % 2 == 0);
                    heap.join(&mut taken);
                }
                _ => {
                    handles.push(heap.push_with_handle(Spy::new(rng.below(100))));
                    len += 1;
                }
            }
        }
        assert_eq!(popped(&mut heap.clone()).len(), len);
    });
    assert_eq!(handles.iter().filter_map(|handle| heap.get(*handle)).count(), len);
    assert_eq!((heap.len(), heap.iter().count(), alive()), (len, len, before + len));
    drop(heap);
    assert_eq!(alive(), before);
}

fn keeps_its_top_through_ties<S: Subject>() {
    for lesser in [6, 0, 1, 13].into_iter().take(sized(4, 1)) {
        let (mut heap, _) = filled::<S>(0..lesser);
        let first = heap.push_with_handle(Spy::new(50));
        (0..sized(70, 5)).for_each(|_| heap.push(Spy::new(50)));
        heap.extend((0..sized(200, 8)).map(|_| Spy::new(50)));
        heap.pop();
        assert!(heap.get(first).is_none(), "a tie displaced the top");
    }
}

/// The logarithm of the size at which costs are counted.
fn levels() -> u64 {
    sized(11, 4)
}

fn assert_within(cost: Cost, what: &str, counts: impl Iterator<Item = u64>) {
    let counts: Vec<_> = counts.collect();
    let (spent, bound) = match cost {
        Cost::Worst(constant, factor) => {
            (counts.iter().copied().max().unwrap(), constant + factor * levels())
        }
        Cost::Amortised(constant, factor) => {
            (counts.iter().sum::<u64>().div_ceil(counts.len() as u64), constant + factor * levels())
        }
    };
    assert!(spent <= bound, "{what} made {spent} comparisons, against {cost:?}");
}

fn keeps_its_costs<S: Subject>() {
    let (mut rng, len) = (Rng::new(3), 1_u32 << levels());
    let random: Vec<_> = (0..len).map(|_| len + rng.below(len)).collect();
    for numbers in [random, (len..2 * len).collect(), (len..2 * len).rev().collect()] {
        let mut heap = S::make();
        assert_within(S::COSTS.push, "push", numbers.iter().map(|n| calls(|| heap.push(Spy::new(*n)))));
        assert_within(S::COSTS.pop, "pop", (0..len).map(|_| calls(|| _ = heap.pop())));
        assert!(calls(|| heap.extend(numbers.iter().copied().map(Spy::new))) <= 2 * u64::from(len));

        let (mut heap, handles) = filled::<S>(numbers.iter().copied());
        let mut modify = |handle: &HandleOf<S>, n| calls(|| _ = heap.modify(*handle, Spy::new(n)).unwrap());
        assert_within(S::COSTS.raise, "raising", handles.iter().zip(2 * len..).map(|(h, n)| modify(h, n)));
        assert_within(
            S::COSTS.pop,
            "lowering",
            handles.iter().rev().zip((0..len).rev()).map(|(h, n)| modify(h, n)),
        );
        assert_within(S::COSTS.pop, "remove", handles.iter().map(|h| calls(|| _ = heap.remove(*h).unwrap())));
    }
    let (Cost::Worst(constant, factor) | Cost::Amortised(constant, factor)) = S::COSTS.join;
    for (m, into_smaller) in [(3, false), (3, true), (len / 2 - 1, false), (len / 2 - 1, true)] {
        let (mut larger, mut smaller) = (filled::<S>(0..len - m).0, filled::<S>(len..len + m).0);
        let spent =
            calls(|| if into_smaller { smaller.join(&mut larger) } else { larger.join(&mut smaller) });
        let times = if S::COSTS.join_is_per_element { u64::from(m) } else { 1 };
        let bound = (times * (constant + factor * levels())).min(2 * u64::from(len));
        assert!(spent <= bound, "a join with {m} elements made {spent} comparisons");
    }
}
