//! Equal keys, against a sorted vector, with `pbds` named in a nested module.

mod contest {
    pub mod window {
        pub type Window = pbds::TreeMultiSet<i64>;
    }
}

fn main() {
    let mut state = 1u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    let (mut set, mut model) = (contest::window::Window::new(), Vec::new());
    for _ in 0..20_000 {
        let key = random(500) as i64 - 250;
        let (below, up_to) = (model.partition_point(|&k| k < key), model.partition_point(|&k| k <= key));
        assert_eq!((set.order_of_key(&key), set.count(&key)), (below, up_to - below));
        assert_eq!(set.find_by_order(model.len() / 2), model.get(model.len() / 2));
        assert_eq!((set.floor(&key), set.ceiling(&key)), (model[..up_to].last(), model.get(below)));
        assert_eq!(set.range(key..).next(), model.get(below));
        match random(8) {
            0 => assert_eq!(set.pop_last(), model.pop()),
            1 => assert_eq!(set.remove(&key), model.drain(below..up_to.min(below + 1)).count() == 1),
            _ => {
                set.insert(key);
                model.insert(up_to, key);
            }
        }
    }
    assert!(set.iter().eq(&model));
    println!("ok");
}
