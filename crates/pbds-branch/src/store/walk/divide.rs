//! Walks that are divided by rank, so that several threads can take one part each.

use core::marker::PhantomData;
use core::mem::needs_drop;

use pbds_core::allocator::Allocator;

use super::{IntoWalk, Raw, Walk, WalkMut};
use crate::engine::select::BranchTag;
use crate::engine::{RawEntry, drop_entry};
use crate::store::Inert;

/// An iterator that can leave its later items to another.
pub trait Divide: DoubleEndedIterator + Sized {
    /// Keeps the first `count` items, and returns the others. O(1).
    fn split_off(&mut self, count: usize) -> Self;
}

impl<K, V, Tag: BranchTag, M> Raw<K, V, Tag, M> {
    /// No entry is in both parts.
    fn split_off(&mut self, count: usize) -> Inert<Self> {
        self.span();
        let mut high = self.clone();
        high.span.skip_front(count);
        self.span.skip_back(high.span.len());
        Inert(high)
    }
}

impl<K, V, Tag: BranchTag, M> Divide for Walk<'_, K, V, Tag, M> {
    fn split_off(&mut self, count: usize) -> Self {
        Self { raw: self.raw.0.split_off(count), borrows: PhantomData }
    }
}

impl<K, V, Tag: BranchTag, M> Divide for WalkMut<'_, K, V, Tag, M> {
    fn split_off(&mut self, count: usize) -> Self {
        Self { raw: self.raw.0.split_off(count), borrows: PhantomData }
    }
}

impl<K, V, Tag: BranchTag, M> Divide for Moving<'_, K, V, Tag, M> {
    fn split_off(&mut self, count: usize) -> Self {
        Self { raw: self.raw.0.split_off(count), owns: PhantomData }
    }
}

/// Owns a run of entries that still lie in their engine, which is borrowed, and frees nothing.
pub struct Moving<'a, K, V, Tag: BranchTag, M> {
    raw: Inert<Raw<K, V, Tag, M>>,
    owns: PhantomData<(K, V, &'a ())>,
}

impl<K, V, Tag: BranchTag, M, A: Allocator> IntoWalk<K, V, Tag, M, A> {
    /// Gives up all the entries that are left. This walk keeps their memory until it is dropped.
    pub fn move_out(&mut self) -> Moving<'_, K, V, Tag, M> {
        let (engine, span) = self.drain.0.give_up_rest();
        // SAFETY: the span is the engine's, which stays borrowed, and nothing else touches its entries.
        Moving { raw: unsafe { Walk::<K, V, Tag, M>::new(engine, span) }.raw, owns: PhantomData }
    }
}

impl<K, V, Tag: BranchTag, M> Moving<'_, K, V, Tag, M> {
    #[inline(always)]
    fn take<const FRONT: bool>(&mut self) -> Option<(K, V)> {
        // SAFETY: this value owns the entries of its span, and each leaves the span as it is read.
        self.raw.0.take::<FRONT>().map(|(key, value): RawEntry<K, V>| unsafe { (key.read(), value.read()) })
    }
}

impl<K, V, Tag: BranchTag, M> Iterator for Moving<'_, K, V, Tag, M> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        self.take::<true>()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.raw.0.span.len(), Some(self.raw.0.span.len()))
    }
}

impl<K, V, Tag: BranchTag, M> DoubleEndedIterator for Moving<'_, K, V, Tag, M> {
    #[inline]
    fn next_back(&mut self) -> Option<(K, V)> {
        self.take::<false>()
    }
}

impl<K, V, Tag: BranchTag, M> Drop for Moving<'_, K, V, Tag, M> {
    fn drop(&mut self) {
        while needs_drop::<(K, V)>()
            && let Some(entry) = self.raw.0.take::<true>()
        {
            // SAFETY: this value owned the entry, which has just left its span.
            unsafe { drop_entry(entry) }
        }
    }
}
