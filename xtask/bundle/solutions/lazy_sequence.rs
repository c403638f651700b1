//! Range changes, reversals and sums, against a vector.

use pbds::LazySequence;
use pbds::sequence::Change;
use pbds::tree::Sum;

fn main() {
    let mut state = 1u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    let mut model: Vec<i64> = (0..2000).collect();
    let mut sequence: LazySequence<i64, Sum> = model.iter().copied().collect();
    for _ in 0..10_000 {
        let (start, value) = (random(model.len()), random(100) as i64);
        let range = start..start + random(model.len() - start);
        assert_eq!(sequence.fold_range(range.clone()), model[range.clone()].iter().sum::<i64>());
        assert_eq!(sequence.get(start), Some(model[start]));
        match random(5) {
            0 => assert_eq!(sequence.remove(start), Some(model.remove(start))),
            1 => {
                sequence.insert(start, value);
                model.insert(start, value);
            }
            2 => {
                sequence.update_range(range.clone(), Change::Add(value));
                model[range].iter_mut().for_each(|old| *old += value);
            }
            3 => {
                sequence.reverse_range(range.clone());
                model[range].reverse();
            }
            _ => {
                let mut rest = sequence.split_off(start);
                rest.append(&mut sequence);
                sequence = rest;
                model.rotate_left(start);
            }
        }
    }
    assert!(sequence.iter().eq(model));
    println!("ok");
}
