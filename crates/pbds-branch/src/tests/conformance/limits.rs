//! Running out of memory, and out of counts.

use alloc::string::String;
use alloc::vec::Vec;
use core::panic::AssertUnwindSafe;
use std::panic::catch_unwind;

use pbds_core::Natural;
use pbds_core::tags::{BTreeTag, RbTreeTag, SplayTreeTag};
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, alive};
use pbds_testkit::{Rationed, sized};

use super::digest::{Digest, check_view};
use super::model::{owned, plain};
use super::{Digests, SpyOrder};
use crate::engine::Engine;
use crate::engine::select::{BranchTag, SelectsEngine, SelectsTree};
use crate::front::map::Map;
use crate::front::set::Set;

/// Refuses each allocation of each insertion in turn.
pub(crate) fn hands_the_entry_back<Tag: BranchTag, C: SpyOrder<Tag>>() {
    let (before, memory, mut rng) = (alive(), Rationed::default(), Rng::new(8));
    let mut map = Map::<Spy, Spy, Tag, C, _, _>::with_policies(C::default(), Digests, &memory);
    let (mut model, mut refusals) = (std::collections::BTreeMap::new(), 0);
    for step in 0..sized(700, 24) {
        let key = rng.below(3000);
        for blocks in 0.. {
            memory.allow(blocks);
            match map.checked_insert(Spy::new(key), Spy::new(step)) {
                Ok(old) => {
                    assert_eq!(old.map(|old| old.get()), model.insert(key, step));
                    break;
                }
                Err(error) => assert!(error.is_out_of_memory() && owned(error.into_inner()) == (key, step)),
            }
            refusals += 1;
            map.store.engine().check();
            assert_eq!(map.fold_range(..).0, Digest::of(model.clone()));
        }
        memory.lift();
        if step % 5 == 4 {
            assert_eq!(map.pop_first().map(owned), model.pop_first());
        }
    }
    assert!(refusals > 0 && map.iter().map(plain).eq(model));
    assert!(check_view::<Tag, Digests>(map.root().expect("it has keys"), &mut Vec::new()));
    drop(map);
    assert_eq!((memory.lent(), alive()), (0, before));
}

/// The B-tree, with counts that end at 40.
struct CrampedTag;

impl SelectsTree for CrampedTag {
    type Tree<K, V, M> = <BTreeTag as SelectsTree>::Tree<K, V, M>;
    type TreeInvalidation = <BTreeTag as SelectsTree>::TreeInvalidation;
    const MAX_TREE_LEN: usize = 40;
}

#[test]
fn a_count_that_would_overflow_panics_and_changes_nothing() {
    type Cramped = Set<u8, CrampedTag, Natural>;
    let changes: [fn(&mut Cramped, &mut Cramped); 7] = [
        |full, _| _ = full.insert(1),
        |full, _| _ = full.checked_insert(1),
        |full, _| full.extend([200]),
        |full, other| _ = full.join(&mut other.clone().split_off(&100)),
        |full, other| full.append(other),
        |full, other| other.append(full),
        |full, other| _ = &*full | &*other,
    ];
    for change in changes {
        let (mut full, mut other) = ((0..80).step_by(2).collect::<Cramped>(), Cramped::from([5, 101]));
        let cause =
            catch_unwind(AssertUnwindSafe(|| change(&mut full, &mut other))).expect_err("it overflows");
        let text =
            cause.downcast_ref::<&str>().copied().or(cause.downcast_ref::<String>().map(String::as_str));
        assert_eq!(text, Some("capacity overflow"));
        assert!(!full.insert(2) && full.into_iter().eq((0..80).step_by(2)) && other.into_iter().eq([5, 101]));
    }
}

#[test]
fn the_binary_trees_count_to_what_their_headers_hold() {
    let most = usize::try_from((1u64 << 46) - 1).unwrap_or(usize::MAX);
    assert_eq!([RbTreeTag::MAX_LEN, SplayTreeTag::MAX_LEN], [most; 2]);
}
