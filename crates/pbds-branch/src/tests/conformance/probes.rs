//! Searches by a closure, honest or not, on the trees.

use alloc::vec::Vec;

use pbds_core::Natural;
use pbds_testkit::seeded::Rng;
use pbds_testkit::sized;
use pbds_testkit::spy::{Spy, alive, calls, lying, panic_at, tick};

use super::faults::sound;
use super::model::{owned, plain, spies};
use super::{Digests, SpyMap};
use crate::engine::select::TreeTag;

pub(super) fn finds_the_first_match<Tag: TreeTag>() {
    let (mut rng, len) = (Rng::new(5), sized(900, 20));
    let mut model: Vec<(u32, u32)> = (0..len).filter(|key| key / 8 % 3 != 1).map(|key| (key, key)).collect();
    let mut map: SpyMap<Tag, Natural> = model.iter().copied().map(spies).collect();
    for _ in 0..sized(len, 8) {
        let (group, limit) = (rng.below(len / 8 + 2), 5 * u64::from((map.len() + 2).ilog2()));
        let probe = |key: &Spy| (tick(), (key.get() / 8).cmp(&group)).1;
        let at = model.partition_point(|entry| entry.0 / 8 < group);
        let first = model.get(at).copied().filter(|entry| entry.0 / 8 == group);
        assert!(calls(|| assert_eq!(map.partition_point(|key| probe(key).is_lt()), at)) <= limit);
        assert!(calls(|| assert_eq!(map.get_by(probe).map(plain), first)) <= limit);
        if rng.below(2) == 0 {
            assert_eq!(map.remove_by(probe).map(owned), first.map(|_| model.remove(at)));
        } else {
            assert_eq!(
                map.get_mut_by(probe).map(|(_, value)| *value = Spy::new(7)),
                first.map(|_| model[at].1 = 7)
            );
        }
    }
    assert!(map.iter().map(plain).eq(model));
}

pub(super) fn survives_a_probe_that_lies_or_panics<Tag: TreeTag>() {
    let (before, len) = (alive(), sized(120, 6));
    let mut map: SpyMap<Tag, Natural, Digests> = (0..len).map(|key| spies((key, key))).collect();
    let sought = Spy::new(len / 3);
    for nth in 1.. {
        if !panic_at(nth, || _ = map.remove_by(|key| key.cmp(&sought))) || map.len() < len as usize {
            break;
        }
        assert_eq!(sound(&map).len(), len as usize);
    }
    lying(6, || {
        for _ in 0..4 * len {
            let held = map.len();
            assert!(map.partition_point(|key| key < &sought) <= held);
            let taken = map.remove_by(|key| key.cmp(&sought));
            assert_eq!(map.len() + usize::from(taken.is_some()), held);
        }
    });
    assert!(sound(&map).is_sorted());
    drop((map, sought));
    assert_eq!(alive(), before);
}
