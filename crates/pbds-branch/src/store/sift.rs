//! Visits a run of entries, and takes the chosen ones out one at a time.

use core::mem;
use core::ops::Range;

use pbds_core::allocator::Allocator;

use super::{Inert, Occupied, Store};
use crate::engine::select::{BranchTag, PosOf};
use crate::engine::{Engine, Finger, RawEntry, Span, is_tracked};
use crate::policy::update::NodeUpdate;

type FingerOf<Tag, K, V, M> = Finger<PosOf<Tag, K, V, M>>;

pub struct Sifter<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> {
    store: &'a mut Store<K, V, Tag, U, A>,
    /// The ranks that are still to be visited. They are in range, and not inverted.
    ranks: Range<usize>,
    /// Nowhere, or at the first of those, since the last removal.
    finger: Inert<FingerOf<Tag, K, V, U::Metadata>>,
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    /// For the entries whose ranks are in `from..to`, which is clamped.
    pub fn sifter(&mut self, from: usize, to: usize) -> Sifter<'_, K, V, Tag, U, A> {
        let to = to.min(self.len());
        Sifter { store: self, ranks: from.min(to)..to, finger: Inert(Finger::NOWHERE) }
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
        let mut finger = mem::replace(&mut self.finger.0, Finger::NOWHERE);
        // SAFETY: the finger was set after the last change.
        let mut span = unsafe {
            Span::with_fingers(store.engine(), (ranks.start, finger), (ranks.end, Finger::NOWHERE))
        };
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
                    let stays = store.engine().passes_on(pos);
                    finger = if stays { Finger::at(rank, pos) } else { Finger::NOWHERE };
                    Occupied::new(store, pos)
                };
                let entry = entry.remove();
                self.finger.0 = finger;
                return Some(entry);
            }
            span.pass::<true>();
            ranks.start = rank + 1;
        }
        None
    }
}
