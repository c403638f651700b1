//! Taking in many entries whose keys may fall anywhere: loading, appending and extending.

use alloc::alloc::handle_alloc_error;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::{iter, mem, slice};

use allocator_api2::vec::Vec as VecIn;
use pbds_core::allocator::Allocator;
use pbds_core::internal::{can_adopt_nodes, capacity_overflow};

use super::merge::Merge;
use super::sort::sort;
use super::{Occupied, Store};
use crate::engine::select::{BranchTag, EngineOf, KeyOrder};
use crate::engine::{Drain, Engine};
use crate::policy::update::NodeUpdate;

/// Collects `entries` without trusting their `size_hint` with much memory.
pub fn gather<T>(entries: impl IntoIterator<Item = T>) -> Vec<T> {
    let entries = entries.into_iter();
    let ((least, most), trusted) = (entries.size_hint(), (1 << 24) / size_of::<T>().max(1));
    if most == Some(least) && least <= trusted {
        // This can be one copy, or none.
        return entries.collect();
    }
    let mut gathered = Vec::with_capacity(least.min(trusted));
    entries.for_each(|entry| gathered.push(entry));
    gathered
}

/// Up to this many insertions, even into an ordered vector, cost less than a merge, which compares and moves
/// every entry.
const FEW: usize = 16;

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    const FLAT: bool = <EngineOf<Tag, K, V, U::Metadata> as Engine<K, V, U::Metadata>>::FLAT;
    const REBUILDS: bool = <EngineOf<Tag, K, V, U::Metadata> as Engine<K, V, U::Metadata>>::REBUILDS;
    const WEAVES: bool = <EngineOf<Tag, K, V, U::Metadata> as Engine<K, V, U::Metadata>>::WEAVES;

    /// Replaces the contents with `entries`, which are in order and have a `size_hint` of this crate's.
    pub fn load_sorted(&mut self, order: &impl KeyOrder<K, Tag>, entries: impl Iterator<Item = (K, V)>) {
        self.clear();
        let mut room = Tag::MAX_LEN;
        let entries = entries.inspect(|_| room = room.checked_sub(1).unwrap_or_else(|| capacity_overflow()));
        order.build(&mut self.engine.0, entries, &self.alloc);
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

    /// Moves all of `other` in. Where a key is in both, this key stays, and `settle` is given its value and
    /// the other's, in key order. If it panics, the entries that it has not seen are in one store or the
    /// other. `REPLACES` says that it only assigns, and so need not be called.
    pub fn append<const REPLACES: bool>(
        &mut self,
        order: &impl KeyOrder<K, Tag>,
        other: &mut Self,
        settle: impl FnMut(&K, &mut V, V),
    ) {
        match self.side_of(other, order, Ordering::is_lt) {
            Some(after) => self.concat(order, other, after),
            None => self.interleave::<REPLACES>(order, other, settle),
        }
    }

    /// [`append`](Self::append) for key ranges that overlap.
    pub fn interleave<const REPLACES: bool>(
        &mut self,
        order: &impl KeyOrder<K, Tag>,
        other: &mut Self,
        mut settle: impl FnMut(&K, &mut V, V),
    ) {
        self.assert_room(other.len());
        let merges = match (Self::FLAT, Self::REBUILDS, Self::WEAVES) {
            (true, ..) => other.len() > 1,
            (_, true, _) => other.len() > FEW.max(self.len() / 8),
            (_, _, weaves) => weaves && can_adopt_nodes::<A>() && other.len() > FEW.max(self.len() / 2),
        };
        other.then_repair(|other| {
            self.then_repair(|this| {
                if const { Self::FLAT || Self::REBUILDS || Self::WEAVES } && merges {
                    return this.merge::<REPLACES>(order, other, settle);
                }
                while let Some(theirs) = other.occupied_at(0) {
                    match this.spot(order, theirs.get().0) {
                        Err(gap) => gap.adopt(order, theirs),
                        Ok(ours) => {
                            let (_their_key, their_value) = theirs.remove_stale();
                            let (key, value) = ours.into_stale();
                            settle(key, value, their_value);
                        }
                    }
                }
            });
        });
    }

    /// [`append`](Self::append) in one pass over both stores. Leaves the repairs to the caller.
    fn merge<const REPLACES: bool>(
        &mut self,
        order: &impl KeyOrder<K, Tag>,
        other: &mut Self,
        mut settle: impl FnMut(&K, &mut V, V),
    ) {
        let plan = Merge::plan(order, self.key_blocks(), other.key_blocks(), &self.alloc);
        let (ours, theirs) = (&mut self.engine.0, &mut other.engine.0);
        if Self::WEAVES {
            // SAFETY: the plan has a step for each entry, and the caller has seen that the allocator is
            // zero-sized.
            unsafe { ours.weave(theirs, plan.steps()) };
        } else {
            // SAFETY: each engine is given its own allocator, and `Drain` leaves theirs `EMPTY` for the
            // build.
            unsafe {
                let shared =
                    plan.rebuild::<REPLACES, K, V, Tag, _>(ours, order, Drain::new(theirs, &other.alloc));
                if REPLACES {
                    return;
                }
                order.build(theirs, shared.into_iter(), &other.alloc);
            }
        }
        // What `other` still holds are the keys that both had, and all the metadata here is stale.
        for (rank, _) in plan.steps().iter().enumerate().filter(|(_, step)| step.is_eq()) {
            let Some((_their_key, their_value)) = other.occupied_at(0).map(Occupied::remove_stale) else {
                break;
            };
            // SAFETY: the merged engine has an entry for each step, and is borrowed mutably.
            let (key, value) = unsafe {
                let (key, mut value) = ours.entry(ours.select(rank));
                (key.as_ref(), value.as_mut())
            };
            settle(key, value, their_value);
        }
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
        sort(&mut batch, |a, b| order.order(&a.0, &b.0).then(a.2.cmp(&b.2)).is_lt());
        batch.dedup_by(|later, kept| {
            order.order(&kept.0, &later.0).is_eq().then(|| mem::swap(&mut kept.1, &mut later.1)).is_some()
        });
        let Some((first, ..)) = batch.first() else { return };
        self.assert_room(batch.len());
        let overlaps = self.last().is_some_and(|(last, _)| order.order(last, first).is_ge());
        let keys = (batch.len(), batch.iter().map(|(key, ..)| slice::from_ref(key)));
        let plan = overlaps.then(|| Merge::plan(order, self.key_blocks(), keys, alloc));
        let (engine, entries) = (&mut self.engine.0, batch.into_iter().map(|(key, value, _)| (key, value)));
        if let Some(plan) = plan {
            // SAFETY: the plan was made with the engine's allocator.
            return drop(unsafe { plan.rebuild::<true, K, V, Tag, _>(engine, order, entries) });
        }
        for (key, value) in entries {
            if let Err(gap) = order.search_end(engine, &key).place {
                // SAFETY: the gap is new, the allocator is the engine's, and the entry is written at once.
                unsafe {
                    let pos = order
                        .open(engine, gap, &key, alloc)
                        .unwrap_or_else(|layout| handle_alloc_error(layout));
                    let slot = engine.entry(pos);
                    slot.0.write(key);
                    slot.1.write(value);
                }
            }
        }
    }

    /// The number of keys, and the keys in blocks that lie side by side.
    fn key_blocks(&self) -> (usize, impl Iterator<Item = &[K]>) {
        let mut walk = self.walk(0, self.len());
        let blocks = iter::from_fn(move || {
            let block = walk.run();
            walk.nth(block.len().checked_sub(1)?);
            Some(block)
        });
        (self.len(), blocks)
    }
}
