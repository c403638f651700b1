//! Taking in many entries whose keys may fall anywhere: loading, appending and extending.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use allocator_api2::vec::Vec as VecIn;
use pbds_core::allocator::Allocator;

use super::Store;
use super::merge::Merge;
use crate::engine::select::{BranchTag, EngineOf, KeyOrder};
use crate::engine::{Drain, Engine};
use crate::policy::update::NodeUpdate;

/// Collects `entries` without trusting their `size_hint` with much memory.
pub fn gather<T>(entries: impl IntoIterator<Item = T>) -> Vec<T> {
    let entries = entries.into_iter();
    let mut gathered = Vec::with_capacity(entries.size_hint().0.min((1 << 24) / size_of::<T>().max(1)));
    entries.for_each(|entry| gathered.push(entry));
    gathered
}

/// Up to this many insertions, even into an ordered vector, cost less than a merge, which compares and moves
/// every entry.
const FEW: usize = 16;

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    const FLAT: bool = <EngineOf<Tag, K, V, U::Metadata> as Engine<K, V, U::Metadata>>::FLAT;
    const REBUILDS: bool = <EngineOf<Tag, K, V, U::Metadata> as Engine<K, V, U::Metadata>>::REBUILDS;

    /// Replaces the contents with `entries`, which are in order and have a `size_hint` of this crate's.
    pub fn load_sorted(&mut self, order: &impl KeyOrder<K, Tag>, entries: impl Iterator<Item = (K, V)>) {
        self.clear();
        // SAFETY: `clear` leaves the engine `EMPTY`, and the allocator is the engine's.
        unsafe { order.build(&mut self.engine.0, entries, &self.alloc) };
        self.repair();
    }

    /// Replaces the contents with `entries`. Of several with equal keys, the last stays.
    pub fn load(&mut self, order: &impl KeyOrder<K, Tag>, mut entries: Vec<(K, V)>) {
        if !entries.is_sorted_by(|a, b| order.order(&a.0, &b.0).is_lt()) {
            entries.sort_by(|a, b| order.order(&a.0, &b.0));
            entries.dedup_by(|later, kept| {
                order.order(&kept.0, &later.0).is_eq().then(|| mem::swap(kept, later)).is_some()
            });
        }
        self.load_sorted(order, entries.into_iter());
    }

    /// Moves all of `other` in. Where a key is in both, this key stays, with the other's value.
    pub fn append(&mut self, order: &impl KeyOrder<K, Tag>, other: &mut Self) {
        if let Some(after) = self.side_of(other, order, Ordering::is_lt) {
            return self.concat(order, other, after);
        }
        other.then_repair(|other| {
            self.then_repair(|this| {
                if Self::FLAT || Self::REBUILDS && other.len() > FEW.max(this.len() / 8) {
                    let merge = Merge::plan(order, this.keys(), other.keys(), &this.alloc);
                    // SAFETY: each engine is given its own allocator.
                    return unsafe {
                        let theirs = Drain::new(&mut other.engine.0, &other.alloc);
                        merge.run(&mut this.engine.0, order, theirs);
                    };
                }
                while let Some((key, _)) = other.last() {
                    let mut spot = this.spot(order, key).map_err(|gap| gap.prepared(order, key));
                    let engine = &mut other.engine.0;
                    // SAFETY: `other` is not empty, and the allocator is its engine's.
                    unsafe {
                        let last = engine.select(engine.len() - 1);
                        if !spot.as_mut().is_err_and(|gap| gap.relink(engine, last)) {
                            Self::put_stale(spot, order, engine.remove(last, &other.alloc));
                        }
                    }
                }
            });
        });
    }

    /// Inserts each entry in turn, or has the same effect.
    pub fn extend(&mut self, order: &impl KeyOrder<K, Tag>, entries: impl IntoIterator<Item = (K, V)>) {
        let mut entries = entries.into_iter().fuse();
        self.then_repair(|this| {
            let mut rest = this.push_ascending(order, &mut entries).into_iter().chain(entries);
            let put = |entry: (K, V)| Self::put_stale(this.spot(order, &entry.0), order, entry);
            if !Self::FLAT {
                return rest.for_each(put);
            }
            if rest.size_hint().0 <= FEW {
                rest.by_ref().take(FEW).for_each(put);
            }
            this.merge_unsorted(order, rest);
        });
    }

    /// Inserts `entries` all at once, with no memory but the allocator's. Leaves the repair to the caller.
    fn merge_unsorted(&mut self, order: &impl KeyOrder<K, Tag>, entries: impl Iterator<Item = (K, V)>) {
        // A stable sort would take a buffer from the global allocator, so the entries are numbered.
        let alloc = &self.alloc;
        let mut batch = VecIn::new_in(alloc);
        entries.for_each(|(key, value)| batch.push((key, value, batch.len())));
        batch.sort_unstable_by(|a, b| order.order(&a.0, &b.0).then(a.2.cmp(&b.2)));
        batch.dedup_by(|later, kept| {
            order.order(&kept.0, &later.0).is_eq().then(|| mem::swap(&mut kept.1, &mut later.1)).is_some()
        });
        if batch.is_empty() {
            return;
        }
        let merge = Merge::plan(order, self.keys(), batch.iter().map(|(key, ..)| key), alloc);
        let entries = batch.into_iter().map(|(key, value, _)| (key, value));
        // SAFETY: the plan was made with the engine's allocator.
        unsafe { merge.run(&mut self.engine.0, order, entries) }
    }

    fn keys(&self) -> impl Iterator<Item = &K> {
        self.walk(0, self.len()).map(|(key, _)| key)
    }
}
