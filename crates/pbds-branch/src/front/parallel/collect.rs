//! Sorting and building on several threads.

use alloc::vec::Vec;
use core::cmp::Ordering;

use pbds_core::allocator::Allocator;
use rayon::iter::plumbing::{Producer, ProducerCallback};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator};

use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::map::Map;
use crate::policy::update::NodeUpdate;

/// The fewest items that are worth a thread.
const GRAIN: usize = if cfg!(test) { 4 } else { 2048 };

/// The number of threads for `len` items.
fn ways(len: usize) -> usize {
    rayon::current_num_threads().min(len / GRAIN)
}

/// The share of `len` items that goes to the first half of `ways` threads.
fn first_share(len: usize, ways: usize) -> usize {
    len / ways * (ways / 2)
}

/// A stable sort. Each thread runs std's, which is much faster on one core than rayon's.
pub fn sort<T: Send>(items: &mut [T], order: &(impl Fn(&T, &T) -> Ordering + Sync)) {
    sort_on(items, ways(items.len()), order);
}

fn sort_on<T: Send>(items: &mut [T], ways: usize, order: &(impl Fn(&T, &T) -> Ordering + Sync)) {
    if ways < 2 {
        return items.sort_by(order);
    }
    let seam = first_share(items.len(), ways);
    let (low, high) = items.split_at_mut(seam);
    rayon::join(|| sort_on(low, ways / 2, order), || sort_on(high, ways - ways / 2, order));
    merge(items, seam, ways, order);
}

/// Merges the sorted runs before and after `seam`.
fn merge<T: Send>(items: &mut [T], seam: usize, ways: usize, order: &(impl Fn(&T, &T) -> Ordering + Sync)) {
    if seam == 0 || seam == items.len() || order(&items[seam - 1], &items[seam]).is_le() {
        return;
    }
    if ways < 2 {
        // It finds the two runs.
        return items.sort_by(order);
    }
    // How many of the `share` least items are in the first run. The others start the second.
    let share = first_share(items.len(), ways);
    let (mut least, mut most) = (share.saturating_sub(items.len() - seam), share.min(seam));
    while least < most {
        let count = least + (most - least) / 2;
        let is_among_them = order(&items[count], &items[seam + share - count - 1]).is_le();
        (least, most) = if is_among_them { (count + 1, most) } else { (least, count) };
    }
    items[least..seam + share - least].rotate_left(seam - least);
    let (low, high) = items.split_at_mut(share);
    rayon::join(|| merge(low, least, ways / 2, order), || merge(high, seam - least, ways - ways / 2, order));
}

/// Builds a piece of a container on each of `ways` threads, and glues them.
struct Build<Container> {
    len: usize,
    ways: usize,
    empty: fn() -> Container,
}

impl<K, V, Tag: BranchTag, C, U, A> ProducerCallback<(K, V)> for Build<Map<K, V, Tag, C, U, A>>
where
    C: KeyOrder<K, Tag>,
    U: NodeUpdate<K, V>,
    A: Allocator,
    Map<K, V, Tag, C, U, A>: Send,
{
    type Output = Map<K, V, Tag, C, U, A>;

    fn callback<P: Producer<Item = (K, V)>>(self, entries: P) -> Self::Output {
        let Self { len, ways, empty } = self;
        if ways < 2 {
            let mut map = empty();
            map.store.load_sorted(&map.order, entries.into_iter());
            return map;
        }
        let share = first_share(len, ways);
        let (low, high) = entries.split_at(share);
        let (mut low, mut high) = rayon::join(
            || Self { len: share, ways: ways / 2, empty }.callback(low),
            || Self { len: len - share, ways: ways - ways / 2, empty }.callback(high),
        );
        low.store.concat(&low.order, &mut high.store, true);
        low
    }
}

/// A map of `entries`, in the order given.
pub fn build<K: Send, V: Send, Tag: BranchTag, C, U, A>(entries: Vec<(K, V)>) -> Map<K, V, Tag, C, U, A>
where
    C: KeyOrder<K, Tag> + Default,
    U: NodeUpdate<K, V> + Default,
    A: Allocator + Default,
    Map<K, V, Tag, C, U, A>: Send,
{
    let len = entries.len();
    entries.into_par_iter().with_producer(Build { len, ways: ways(len), empty: Map::default })
}
