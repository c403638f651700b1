//! Sharing out the entries of a borrowed table among threads, by ranges of slots.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::{Cursor, Pair, PairMut};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::table::Table;
use super::tag::TableTag;
use crate::engine::Engine;
use crate::engine::scan::WINDOW;
use crate::policy::bundle::PoliciesFor;

/// The slots that one thread takes at a time.
const SHARE: usize = 4 * WINDOW;

/// A table's entries, borrowed as `Item` is. It names no policy, so those need not be `Sync`.
pub struct Shares<Tag: TableTag, Item> {
    engine: Tag::Engine,
    borrow: PhantomData<Item>,
}

impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Table<K, V, Tag, H, E, C, A> {
    pub fn shares(&self) -> Shares<Tag, (&K, &V)> {
        Shares { engine: self.raw.engine, borrow: PhantomData }
    }

    pub fn shares_mut(&mut self) -> Shares<Tag, (&K, &mut V)> {
        Shares { engine: self.raw_mut().engine, borrow: PhantomData }
    }
}

impl<Tag: TableTag, Item: Send> Shares<Tag, Item> {
    /// Gives each entry to `item` once.
    ///
    /// # Safety
    /// The entries are of type `T`.
    unsafe fn each<T>(
        self,
        item: impl Fn(NonNull<T>) -> Item + Copy + Send + Sync,
    ) -> impl ParallelIterator<Item = Item> {
        let engine = self.engine;
        (0..engine.slots().div_ceil(SHARE)).into_par_iter().flat_map_iter(move |share| {
            // SAFETY: the range is of the table's slots, and starts at a multiple of a window.
            let mut cursor =
                unsafe { engine.cursor_within(share * SHARE..engine.slots().min((share + 1) * SHARE)) };
            // SAFETY: the entries are of type `T`, and the table is borrowed for as long as `Item` is in use.
            core::iter::from_fn(move || unsafe { cursor.next() }.map(item))
        })
    }
}

impl<'a, K: Sync, V: Sync, Tag: TableTag> Shares<Tag, (&'a K, &'a V)> {
    pub fn entries(self) -> impl ParallelIterator<Item = (&'a K, &'a V)> {
        // SAFETY: `shares` made this from a table of `(K, V)`, which is borrowed for `'a`.
        unsafe { self.each(|entry| Pair::new(entry).both()) }
    }
}

impl<'a, K: Sync, V: Send, Tag: TableTag> Shares<Tag, (&'a K, &'a mut V)> {
    pub fn entries(self) -> impl ParallelIterator<Item = (&'a K, &'a mut V)> {
        // SAFETY: `shares_mut` made this from a table of `(K, V)`, which is borrowed exclusively for `'a`, and
        // no entry comes twice.
        unsafe { self.each(|entry| PairMut::new(entry).both()) }
    }
}
