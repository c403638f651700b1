//! Rank, select, bounds, ranges and cuts, against a sorted vector.

use std::ops::Bound::Excluded;

use pbds::TreeSet;

fn main() {
    let mut state = 1u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    let mut model: Vec<usize> = (0..3000).map(|key| key * 7).collect();
    let mut set: TreeSet<usize> = model.iter().copied().collect();
    for _ in 0..50_000 {
        let key = random(30_000);
        let (below, up_to) = (model.partition_point(|&k| k < key), model.partition_point(|&k| k <= key));
        assert_eq!((set.order_of_key(&key), set.contains(&key)), (below, below < up_to));
        assert_eq!((set.find_by_order(below), set.ceiling(&key)), (model.get(below), model.get(below)));
        assert_eq!(set.floor(&key), model[..up_to].last());
        assert_eq!(set.lower_bound(Excluded(&key)).peek_next(), model.get(up_to));
        assert_eq!(set.range(..key).next_back(), model[..below].last());
        match random(8) {
            0 => assert_eq!(set.pop_last(), model.pop()),
            1 => assert_eq!(set.remove(&key), model.drain(below..up_to).count() == 1),
            _ => assert_eq!(set.insert(key), model.splice(below..up_to, [key]).count() == 0),
        }
    }
    assert_eq!((set.len(), set.first(), set.last()), (model.len(), model.first(), model.last()));
    assert_eq!(format!("{set:?}"), format!("{:?}", std::collections::BTreeSet::from_iter(&model)));
    assert!(set.clone().into_iter().eq(model));
    println!("ok");
}
