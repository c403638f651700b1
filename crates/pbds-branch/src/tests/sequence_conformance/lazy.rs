//! The suite on `LazySequence`, and the invariants of its tree.

use super::digits::image;
use crate::engine::lazy::node::Node;
use crate::front::lazy::LazySequence;
use crate::policy::range_update::Change;
use crate::policy::update::{Max, Min, Sum};

super::suite!(LazySequence, check: check, more: change_or_reverse);

fn change_or_reverse<A: Allocator + Clone>(
    seq: &mut Subject<A>,
    model: &mut [u32],
    asked: Range<usize>,
    meant: Range<usize>,
    value: u32,
) {
    if value.is_multiple_of(2) {
        seq.reverse_range(asked);
        model[meant].reverse();
    } else {
        let line = (u64::from(value) + 1, 5);
        seq.update_range(asked, line);
        model[meant].iter_mut().for_each(|value| *value = image(line, *value));
    }
}

/// The numbers under `node`, which has `height` levels below it.
fn numbers<A: Allocator + Clone>(node: &Node<Spy, Digits, A>, height: usize) -> Vec<u32> {
    assert!(node.width() <= node.widest() && node.height() == height);
    match node {
        Node::Leaf(values) => values.iter().map(Spy::get).collect(),
        Node::Inner(children) => {
            assert!(children.len() >= 2);
            let below = children.iter().flat_map(|child| {
                let mut values = numbers(&child.node, height - 1);
                if let Some(line) = child.pending {
                    values.iter_mut().for_each(|value| *value = image(line, *value));
                }
                let stored = number(&values);
                values.reverse();
                let folds = [stored, number(&values)];
                if !child.is_reversed {
                    values.reverse();
                }
                assert!(!child.node.is_thin() && child.len == values.len());
                assert_eq!([*child.fold(child.is_reversed), *child.fold(!child.is_reversed)], folds);
                values
            });
            below.collect()
        }
    }
}

fn check<A: Allocator + Clone>(seq: &Subject<A>) -> Vec<u32> {
    let values = seq.store.get().map_or_else(Vec::new, |tree| numbers(&tree.root, tree.root.height()));
    assert_eq!(seq.len(), values.len());
    values
}

#[test]
fn the_shipped_changes_add_and_set() {
    macro_rules! follow {
        ($update:ident, $ty:ty, $fold:expr) => {
            let (mut rng, mut model) = (Rng::new(42), std::vec![1 as $ty; sized(80, 12)]);
            let mut seq: LazySequence<$ty, $update> = model.iter().copied().collect();
            for _ in 0..sized(300, 10) {
                let [a, b, c] = [(); 3].map(|()| rng.below(model.len() as u32 + 1) as usize);
                let (range, other, value) = (a.min(b)..a.max(b), b.min(c)..b.max(c), rng.below(10) as $ty);
                if rng.below(3) == 0 {
                    seq.update_range(range.clone(), Change::Set(value));
                    model[range].fill(value);
                } else {
                    seq.update_range(range.clone(), Change::Add(value));
                    model[range].iter_mut().for_each(|old| *old += value);
                }
                assert_eq!(seq.fold_range(other.clone()), $fold(model[other].iter().copied()));
            }
            assert!(seq.iter().eq(model));
        };
    }
    follow!(Sum, i32, Iterator::sum::<i32>);
    follow!(Sum, f64, Iterator::sum::<f64>);
    follow!(Min, i16, Iterator::min);
    follow!(Max, u128, Iterator::max);
}

#[test]
fn pending_additions_may_overflow_where_no_value_does() {
    let mut seq: LazySequence<i8, Min> = [-100; 40].into_iter().collect();
    (0..2).for_each(|_| seq.update_range(.., Change::Add(100)));
    assert_eq!((seq.get(17), seq.fold_range(5..30), seq.remove(20)), (Some(100), Some(100), Some(100)));
}

#[test]
#[cfg_attr(miri, ignore)]
fn endless_cuts_and_reversals_hold_steady_memory() {
    let (ledger, mut rng) = (Ledger::default(), Rng::new(43));
    let mut seq = LazySequence::with_policies(Sum, &ledger);
    seq.extend(0..400_u64);
    let built = ledger.lent();
    for _ in 0..sized(1000, 50) {
        let [a, b, c] = [(); 3].map(|()| rng.below(401) as usize);
        seq.reverse_range(a.min(b)..a.max(b));
        let mut tail = seq.split_off(c.max(380));
        seq.append(&mut tail);
        assert!(ledger.lent() <= 2 * built, "{} bytes, from {built}", ledger.lent());
    }
}
