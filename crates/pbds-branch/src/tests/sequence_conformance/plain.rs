//! The suite on `Sequence`.

use crate::engine::Engine;
use crate::front::sequence::Sequence;

super::suite!(Sequence, check: check, more: retain_or_search);

fn retain_or_search<A: Allocator>(
    seq: &mut Subject<A>,
    model: &mut Vec<u32>,
    _: Range<usize>,
    meant: Range<usize>,
    value: u32,
) {
    if value.is_multiple_of(8) {
        let keep = |number: u32| number % 23 != value % 23;
        seq.retain(|spy| (tick(), keep(spy.get())).1);
        model.retain(|&number| keep(number));
    } else {
        let early = Vec::from_iter(seq.range(..meant.end).map(core::ptr::from_ref));
        assert_eq!(
            seq.partition_point(|spy| (tick(), early.contains(&core::ptr::from_ref(spy))).1),
            meant.end
        );
    }
    assert_eq!(
        [seq.front(), seq.back()].map(|end| end.map(Spy::get)),
        [model.first(), model.last()].map(|end| end.copied())
    );
}

fn check<A: Allocator>(seq: &Subject<A>) -> Vec<u32> {
    seq.tree.store.engine().check();
    seq.iter().map(Spy::get).collect()
}

#[test]
fn without_an_update_it_lends_its_values_for_a_change() {
    let len = sized(500, 20);
    let mut seq: Sequence<usize> = (0..len).collect();
    seq.iter_mut().for_each(|value| *value *= 2);
    (0..len).for_each(|index| seq[index] += 1);
    assert!(seq.get_mut(len).is_none() && seq.into_iter().eq((0..len).map(|index| 2 * index + 1)));
}

#[test]
#[should_panic = "there is no position 2 in a sequence of length 2"]
fn an_index_past_the_end_names_the_position_and_the_length() {
    _ = Sequence::from(['a', 'b'])[2];
}
