//! Visits a run of entries, and takes the chosen ones out one at a time.

use core::ops::Range;

use pbds_core::allocator::Allocator;

use super::{Occupied, Store};
use crate::engine::select::BranchTag;
use crate::engine::{Engine, Finger, RawEntry, Span, is_tracked};
use crate::policy::update::NodeUpdate;

pub struct Sifter<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> {
    store: &'a mut Store<K, V, Tag, U, A>,
    /// The ranks that are still to be visited. They are in range, and not inverted.
    ranks: Range<usize>,
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    /// For the entries whose ranks are in `from..to`, which is clamped.
    pub fn sifter(&mut self, from: usize, to: usize) -> Sifter<'_, K, V, Tag, U, A> {
        let to = to.min(self.len());
        Sifter { store: self, ranks: from.min(to)..to }
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Sifter<'_, K, V, Tag, U, A> {
    pub fn unvisited(&self) -> usize {
        self.ranks.len()
    }

    /// Takes out the next entry that `accepts`, which may change values.
    #[inline]
    pub fn next_by_entry(&mut self, mut accepts: impl FnMut(&K, &mut V) -> bool) -> Option<(K, V)> {
        // SAFETY: `next` lends one entry at a time, of a store that is borrowed mutably.
        self.next::<true>(|(key, mut value)| unsafe { accepts(key.as_ref(), value.as_mut()) })
    }

    /// Takes out the next entry whose key `accepts`. The others need no repair.
    #[inline]
    pub fn next_by_key(&mut self, mut accepts: impl FnMut(&K) -> bool) -> Option<(K, V)> {
        // SAFETY: `next` lends entries of a store that is borrowed.
        self.next::<false>(|(key, _)| accepts(unsafe { key.as_ref() }))
    }

    #[inline(always)]
    fn next<const CHANGES: bool>(
        &mut self,
        mut accepts: impl FnMut(RawEntry<K, V>) -> bool,
    ) -> Option<(K, V)> {
        let (store, ranks) = (&mut *self.store, &mut self.ranks);
        let (mut span, mut finger) = (Span::new(ranks.start, ranks.end), Finger::NOWHERE);
        for rank in ranks.clone() {
            // SAFETY: `rank` is the first of the span, and neither a change of a value nor a repair moves an
            // entry.
            let (entry, started) = unsafe { span.peek::<true, K, V, _, _>(store.engine()) };
            if let Some(pos) = started {
                finger = Finger::at(rank, pos);
            }
            let accepted = if CHANGES && is_tracked::<U::Metadata>() {
                store.then_repair(|store| {
                    // SAFETY: `rank` is in range, and no entry has moved since the finger was set.
                    unsafe {
                        let pos = finger.seek(store.engine(), rank);
                        store.engine.0.invalidate(pos);
                    }
                    accepts(entry)
                })
            } else {
                accepts(entry)
            };
            if accepted {
                ranks.end -= 1;
                // SAFETY: `rank` is in range, and no entry has moved since the finger was set.
                let entry = unsafe {
                    let pos = finger.seek(store.engine(), rank);
                    Occupied::new(store, pos)
                };
                return Some(entry.remove());
            }
            span.pass::<true>();
            ranks.start = rank + 1;
        }
        None
    }
}
