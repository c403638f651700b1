//! Look-ups that overlap their cache misses.
#![allow(unsafe_code)]

use core::borrow::Borrow;
use core::iter::Fuse;

use pbds_core::EqFn;
use pbds_core::allocator::Allocator;

use super::{Locator, Place, Table, locator};
use crate::hash::engine::{Engine, Home};
use crate::hash::{HashFn, PoliciesFor, TableTag};

/// How many keys are in flight.
const DEPTH: usize = 32;

/// A pipeline of three stages. A key that enters is hashed, and its slot is fetched. Half way along, its
/// likely entry is fetched. When it leaves, the search finds both in the cache.
pub struct Batch<'a, 'k, T, Q: ?Sized, I> {
    table: &'a T,
    keys: Fuse<I>,
    ring: [Option<(&'k Q, Home)>; DEPTH],
    /// How many keys have entered, and how many have left.
    entered: usize,
    answered: usize,
}

impl<'a, 'k, T, Q: ?Sized, I: Iterator> Batch<'a, 'k, T, Q, I> {
    #[inline]
    pub fn new(table: &'a T, keys: I) -> Self {
        Self { table, keys: keys.fuse(), ring: [None; DEPTH], entered: 0, answered: 0 }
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
        if table.slots() == 0 {
            return self.keys.next().map(|_| None);
        }
        // SAFETY: the contract; the table is borrowed, so the homes in the ring stay in range.
        unsafe {
            while self.entered.wrapping_sub(self.answered) < DEPTH
                && let Some(key) = self.keys.next()
            {
                let home = locator!(table).home_of(key, table.hash_fn.hash(key), table.slots());
                table.engine.prefetch_slot(home);
                self.ring[self.entered % DEPTH] = Some((key, home));
                self.entered = self.entered.wrapping_add(1);
            }
            if let Some((_, home)) = self.ring[self.answered.wrapping_add(DEPTH / 2) % DEPTH] {
                table.engine.prefetch_entry::<(K, V), C>(home);
            }
            let (key, home) = self.ring[self.answered % DEPTH].take()?;
            self.answered = self.answered.wrapping_add(1);
            Some(table.engine.find(&table.policies, home, table.is(key)))
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (waiting, (least, most)) = (self.entered.wrapping_sub(self.answered), self.keys.size_hint());
        (least.saturating_add(waiting), most.and_then(|most| most.checked_add(waiting)))
    }
}
