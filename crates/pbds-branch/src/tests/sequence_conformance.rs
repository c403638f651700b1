//! The suite of the containers that are addressed by position: each follows a `Vec`, with tiny nodes, a fold
//! that does not commute, and a panic at every call into user code.

mod digits;
mod lazy;
mod plain;

/// The tests that hold for both. `$check` asserts the invariants of `$seq` and gives its numbers, and `$more`
/// is a step that only this container has, on the positions `$range` of the model.
macro_rules! suite {
    ($container:ident, check: $check:path, more: $more:path) => {
        use core::ops::Range;
        use std::vec::Vec;

        use pbds_core::allocator::{Allocator, Global};
        use pbds_testkit::ledger::Ledger;
        use pbds_testkit::seeded::Rng;
        use pbds_testkit::sized;
        use pbds_testkit::spy::{Spy, alive, calls, panic_at, panic_at_drop, tick};

        use super::digits::{Digits, Number, number};

        type Subject<A = Global> = $container<Spy, Digits, A>;

        fn filled<A: Allocator + Clone>(len: u32, alloc: A) -> Subject<A> {
            let mut seq = Subject::with_policies(Digits, alloc);
            seq.extend((0..len).map(Spy::new));
            seq
        }

        /// Does step `kind` to both. `asked` may be inverted, or pass the end.
        fn step<A: Allocator + Clone>(
            seq: &mut Subject<A>,
            model: &mut Vec<u32>,
            kind: u32,
            asked: Range<usize>,
            value: u32,
        ) {
            let (index, at) = (asked.start, asked.start.min(model.len()));
            let meant = at..asked.end.max(at).min(model.len());
            let got = |spy: Option<Spy>| spy.map(|spy| spy.get());
            match kind {
                0..3 => _ = (seq.insert(at, Spy::new(value)), model.insert(at, value)),
                3 => _ = (seq.push_front(Spy::new(value)), model.insert(0, value)),
                4 => _ = (seq.push_back(Spy::new(value)), model.push(value)),
                5 => _ = (seq.extend((0..value % 12).map(Spy::new)), model.extend(0..value % 12)),
                6 => {
                    let old = seq.update(index, |old| (tick(), core::mem::replace(old, Spy::new(value))).1);
                    assert_eq!(got(old), model.get_mut(index).map(|old| core::mem::replace(old, value)));
                }
                7 => {
                    let mut tail = seq.split_off(index);
                    assert_eq!(tail.len(), model.len() - at);
                    tail.append(seq);
                    assert!(core::mem::replace(seq, tail).is_empty());
                    model.rotate_left(at);
                }
                8 => {
                    let (mut cut, gone) = (seq.remove_range(asked), Vec::from_iter(model.drain(meant)));
                    assert_eq!((cut.fold_range(..), seq.fold_range(..)), (number(&gone), number(model)));
                    _ = (seq.append(&mut cut), model.extend(gone));
                }
                9 => *seq = seq.clone(),
                10..14 => $more(seq, model, asked, meant, value),
                14 => assert_eq!(got(seq.pop_back()), model.pop()),
                15 => assert_eq!(got(seq.pop_front()), (!model.is_empty()).then(|| model.remove(0))),
                _ => assert_eq!(got(seq.remove(index)), (index < model.len()).then(|| model.remove(index))),
            }
        }

        fn follow<A: Allocator + Clone>(alloc: A, steps: u32) {
            let (mut rng, mut seq, mut model) = (Rng::new(40), filled(0, alloc), Vec::new());
            for turn in 0..steps {
                let [a, b, c, d] = [(); 4].map(|()| rng.below(model.len() as u32 * 9 / 8 + 3) as usize);
                // It grows, and then shrinks to nothing.
                let kind = if turn < steps / 3 { rng.below(17) } else { 6 + rng.below(16) };
                step(&mut seq, &mut model, kind, a..b, rng.below(1000));
                assert_eq!($check(&seq), model);

                let from = c.min(model.len());
                let part = &model[from..d.max(from).min(model.len())];
                assert_eq!(seq.fold_range(c..d), number(part));
                assert_eq!(seq.get(c).map(|spy| spy.get()), model.get(c).copied());
                let fits = |fold: &Number| (assert_eq!(*fold, number(&model[..fold.len])), fold.len <= d).1;
                assert_eq!(seq.fold_partition_point(fits), d.min(model.len()));

                let (mut ours, mut theirs) = (seq.range(c..d), part.iter().copied());
                while ours.len() > 0 {
                    let (got, wanted) = match (rng.below(4), rng.below(6) as usize) {
                        (0, _) => (ours.next(), theirs.next()),
                        (1, _) => (ours.next_back(), theirs.next_back()),
                        (2, skip) => (ours.nth(skip), theirs.nth(skip)),
                        (_, skip) => (ours.nth_back(skip), theirs.nth_back(skip)),
                    };
                    assert_eq!((got.map(|spy| spy.get()), ours.len()), (wanted, theirs.len()));
                }
                assert!(ours.next().is_none() && theirs.next().is_none());
            }
        }

        #[test]
        fn follows_a_vec() {
            follow(Global, sized(2000, 15));
            assert_eq!(alive(), 0);
        }

        #[test]
        fn keeps_to_its_allocator() {
            let (ours, theirs, len) = (Ledger::default(), Ledger::default(), sized(30, 8));
            follow(&ours, sized(300, 3));
            let (mut seq, mut other) = (filled(0, &ours), filled(len, &theirs));
            assert_eq!(ours.lent(), 0);
            for _ in 0..2 {
                seq.append(&mut other);
                assert_eq!((other.len(), theirs.lent()), (0, 0));
                other = filled(len, &theirs);
            }
            assert_eq!($check(&seq), Vec::from_iter((0..len).chain(0..len)));
            drop((seq, other));
            assert_eq!((ours.lent(), theirs.lent(), alive()), (0, 0, 0));
        }

        #[test]
        fn moves_its_values_out_from_both_ends() {
            let (mut rng, len) = (Rng::new(41), sized(60, 14));
            for taken in (0..=len + 1).step_by(sized(1, 9)) {
                let (mut seq, mut model) = (filled(len, Global), Vec::from_iter(0..len));
                (0..3).for_each(|value| step(&mut seq, &mut model, 10, 2..11, value));
                let (mut ours, mut theirs) = (seq.into_iter(), model.into_iter());
                for _ in 0..taken {
                    let (got, wanted) = match rng.below(2) {
                        0 => (ours.next(), theirs.next()),
                        _ => (ours.next_back(), theirs.next_back()),
                    };
                    assert_eq!((got.map(|spy| spy.get()), ours.len()), (wanted, theirs.len()));
                }
                drop(ours);
                assert_eq!(alive(), 0);
            }
        }

        #[test]
        fn a_panic_at_any_call_leaves_it_usable() {
            let len = sized(26, 9);
            let steps = [(8, 0), (10, 0), (10, 1), (0, 1), (5, 7), (6, 1), (7, 0), (9, 0), (14, 0), (16, 0)];
            for (kind, value) in steps.into_iter().take(sized(usize::MAX, 2)) {
                for nth in (sized(1, 20)..).step_by(sized(1, 200)) {
                    let (mut seq, mut model) = (filled(len, Global), Vec::from_iter(0..len));
                    (0..2).for_each(|value| step(&mut seq, &mut model, 10, 1..len as usize - 2, value));
                    let before = model.clone();
                    let panicked =
                        panic_at(nth, || step(&mut seq, &mut model, kind, 3..len as usize - 3, value));
                    let mut left = Vec::from_iter(seq.iter().map(|spy| spy.get()));
                    assert_eq!((seq.len(), alive()), (left.len(), left.len()), "step {kind}, call {nth}");
                    assert_eq!(seq.fold_range(..), number(&left), "step {kind}, call {nth}");
                    assert_eq!(seq.fold_partition_point(|fold| fold.len < 5), left.len().min(4));
                    assert!(
                        matches!(kind, 7 | 8 | 10) || left.len() + 1 >= before.len(),
                        "step {kind} lost values"
                    );
                    step(&mut seq, &mut left, 4, 0..0, 5);
                    assert_eq!($check(&seq), left);
                    if !panicked {
                        break;
                    }
                }
            }
        }

        #[test]
        fn a_closure_that_panics_keeps_its_change_and_every_value() {
            let (mut seq, mut model) = (filled(20, Global), Vec::from_iter(0..20));
            let change = |value: &mut Spy| {
                *value = Spy::new(99);
                std::panic::resume_unwind(std::boxed::Box::new(()))
            };
            model[7] = 99;
            assert!(
                std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| seq.update::<()>(7, change)))
                    .is_err()
            );
            assert_eq!(seq.fold_range(3..15), number(&model[3..15]));
            assert!(seq.into_iter().map(|spy| spy.get()).eq(model));
        }

        #[test]
        fn a_drop_that_panics_drops_nothing_twice() {
            for nth in (1..=20).step_by(sized(1, 7)) {
                let mut seq = filled(20, Global);
                assert!(panic_at_drop(nth, || seq.clear()));
                assert_eq!((seq.len(), seq.iter().count()), (0, 0));
            }
        }

        #[test]
        #[cfg_attr(miri, ignore)]
        fn calls_grow_with_the_logarithm() {
            let [small, large] = [1 << 6, 1 << 12].map(|len| {
                let (mut seq, mut model) = (filled(len, Global), Vec::from_iter(0..len));
                let range = len as usize / 5..len as usize * 3 / 4;
                let changes = [0, 6, 7, 14, 16]
                    .map(|kind| calls(|| step(&mut seq, &mut model, kind, range.clone(), 1)));
                let reads = calls(|| {
                    _ = (seq.fold_range(range.clone()), seq.fold_partition_point(|f| f.len < range.end))
                });
                changes.iter().sum::<u64>() + reads + calls(|| _ = seq.remove_range(range))
            });
            assert!(large < 4 * small, "{small} calls, and {large} for 64 times the length");
        }

        #[test]
        #[should_panic = "cannot insert at position 4 of a sequence of length 3"]
        fn an_insertion_past_the_end_names_the_position_and_the_length() {
            filled(3, Global).insert(4, Spy::new(0));
        }
    };
}

use suite;
