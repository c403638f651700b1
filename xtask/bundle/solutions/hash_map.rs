//! Counting, against std's map.

use std::collections::HashMap;

use pbds::GpHashMap;

fn main() {
    let mut state = 1u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    let (mut map, mut model) = (GpHashMap::with_capacity(10), HashMap::new());
    for round in 0..50_000 {
        let key = (random(5000).to_string(), random(2));
        assert_eq!((map.get(&key), map.contains_key(&key)), (model.get(&key), model.contains_key(&key)));
        match random(3) {
            0 => assert_eq!(map.insert(key.clone(), round), model.insert(key, round)),
            1 => assert_eq!(map.remove(&key), model.remove(&key)),
            _ => {
                *map.entry(key.clone()).or_insert(0) += 1;
                *model.entry(key).or_insert(0) += 1;
            }
        }
    }
    map.retain(|_, value| *value % 3 > 0);
    model.retain(|_, value| *value % 3 > 0);
    assert_eq!(map.values().sum::<u64>(), model.values().sum());
    assert!(model.iter().all(|(key, value)| map[key] == *value));
    assert_eq!(map.clone().into_iter().collect::<HashMap<_, _>>(), model);
    println!("ok");
}
