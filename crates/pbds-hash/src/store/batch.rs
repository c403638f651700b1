//! Look-ups that overlap their cache misses.
#![allow(unsafe_code)]

use core::borrow::Borrow;
use core::iter::Fuse;
use core::mem::MaybeUninit;

use pbds_core::EqFn;
use pbds_core::allocator::Allocator;

use super::table::{Place, Table};
use super::tag::TableTag;
use crate::engine::Engine;
use crate::engine::context::Home;
use crate::policy::bundle::PoliciesFor;
use crate::policy::hash_fn::HashFn;

/// How many keys are in flight.
const CHUNK: usize = 64;

/// Takes the keys a chunk at a time, in three short loops, so that many misses fit in the processor's window.
/// The first hashes and fetches the slots, the second fetches the likely entries, and the third searches.
pub struct Batch<'a, 'k, T, Q: ?Sized, I> {
    table: &'a T,
    keys: Fuse<I>,
    /// Those below `filled` are written. Those from `answered` on are still to be searched for.
    chunk: [MaybeUninit<(&'k Q, Home)>; CHUNK],
    answered: usize,
    filled: usize,
}

impl<'a, 'k, K, V, Q: ?Sized, I, Tag: TableTag, H: HashFn<Q>, E, C: PoliciesFor<Tag>, A: Allocator>
    Batch<'a, 'k, Table<K, V, Tag, H, E, C, A>, Q, I>
where
    I: Iterator<Item = &'k Q>,
{
    #[inline]
    pub fn new(table: &'a Table<K, V, Tag, H, E, C, A>, keys: I) -> Self {
        Self { table, keys: keys.fuse(), chunk: [MaybeUninit::uninit(); CHUNK], answered: 0, filled: 0 }
    }

    /// Starts the next chunk. The table has slots.
    #[inline]
    fn refill(&mut self) {
        let (table, mut filled) = (self.table, 0);
        for (place, key) in self.chunk.iter_mut().zip(&mut self.keys) {
            let home = table.home(key, table.hash_fn.hash(key));
            table.raw.engine.prefetch_slot(home);
            place.write((key, home));
            filled += 1;
        }
        for place in &self.chunk[..filled] {
            // SAFETY: the loop above wrote these, with homes for a table that has slots.
            unsafe {
                table.raw.engine.prefetch_entry(Table::<K, V, Tag, H, E, C, A>::KIND, place.assume_init().1)
            };
        }
        (self.answered, self.filled) = (0, filled);
    }
}

impl<'k, K, V, Q: ?Sized, I, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Iterator
    for Batch<'_, 'k, Table<K, V, Tag, H, E, C, A>, Q, I>
where
    I: Iterator<Item = &'k Q>,
    K: Borrow<Q>,
    H: HashFn<Q>,
    E: EqFn<Q>,
{
    type Item = Option<Place<Tag>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let table = self.table;
        if self.answered == self.filled {
            if table.slots() == 0 {
                return self.keys.next().map(|_| None);
            }
            self.refill();
            if self.filled == 0 {
                return None;
            }
        }
        self.answered += 1;
        // SAFETY: the key is below `filled`, and the table is borrowed, so its home is still in range.
        unsafe {
            let (key, home) = self.chunk.get_unchecked(self.answered - 1).assume_init();
            Some(table.find_from(home, false, key).ok())
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (waiting, (least, most)) = (self.filled - self.answered, self.keys.size_hint());
        (least.saturating_add(waiting), most.and_then(|most| most.checked_add(waiting)))
    }
}
