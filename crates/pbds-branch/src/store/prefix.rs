//! The trie's answers about prefixes, tied to borrows of the store.
// `Lineage` is `pub` only so that the public iterators can hold it.
#![allow(missing_debug_implementations)]

use core::marker::PhantomData;
use core::ops::Range;

use pbds_core::allocator::Allocator;
use pbds_core::tags::PatTrieTag;

use super::walk::WalkMut;
use super::{Inert, Store};
use crate::engine::trie::{Ancestors, Pos, Symbols, Trie};
use crate::engine::{self, Engine};
use crate::policy::access::KeyAccess;
use crate::policy::reading::{Reading, Start};
use crate::policy::update::{NoUpdate, NodeUpdate};

impl<K, V, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, PatTrieTag, U, A> {
    /// The ranks of the keys that start with `prefix`. Without `RANK`, only the range's length is right.
    #[inline]
    pub fn prefix_ranks<const RANK: bool, X, P: ?Sized>(&self, access: &X, prefix: &P) -> Range<usize>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        let trie = self.engine();
        match Reading::of::<K, P, X>(access, prefix, Start::Query) {
            Reading::Plain => trie.prefix_ranks::<RANK, P>(access, Symbols::new(access, prefix)),
            Reading::Respelt(own, len) => trie.prefix_ranks::<RANK, _>(access, Symbols::of(&own[..len])),
            Reading::OutOfRange => 0..0,
        }
    }

    /// The entries whose keys `key` starts with, shortest first.
    #[inline]
    pub fn lineage<'k, X, P: ?Sized>(
        &self,
        access: &'k X,
        key: &'k P,
    ) -> Lineage<'_, 'k, K, V, U::Metadata, X, P>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        let (trie, reading) = (self.engine(), Reading::of::<K, P, X>(access, key, Start::Key));
        Lineage { walk: Inert((trie, Ancestors::new(trie))), access, key, reading, borrows: PhantomData }
    }
}

impl<K, V, A: Allocator> Store<K, V, PatTrieTag, NoUpdate, A> {
    pub fn prefix_walk_mut<X, P: ?Sized>(
        &mut self,
        access: &X,
        prefix: &P,
    ) -> WalkMut<'_, K, V, PatTrieTag, ()>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        let ranks = self.prefix_ranks::<true, X, P>(access, prefix);
        // SAFETY: the store is borrowed mutably for as long as the walk lives.
        unsafe { self.walk(ranks.start, ranks.end).into_mut() }
    }

    pub fn longest_prefix_mut<X, P: ?Sized>(&mut self, access: &X, key: &P) -> Option<(&K, &mut V)>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        let mut lineage = self.lineage(access, key);
        let pos = core::iter::from_fn(|| lineage.next_pos()).last()?;
        // SAFETY: the position is new, the store is borrowed mutably, and no metadata depends on the value.
        unsafe {
            let (key, mut value) = self.engine().entry(pos);
            Some((key.as_ref(), value.as_mut()))
        }
    }
}

/// Yields the entries whose keys a key starts with, shortest first.
pub struct Lineage<'t, 'k, K, V, M, X, P: ?Sized> {
    #[allow(clippy::type_complexity)]
    walk: Inert<(&'t Trie<K, V, M>, Ancestors<'t, K, V, M>)>,
    access: &'k X,
    key: &'k P,
    reading: Reading,
    borrows: PhantomData<&'t (K, V, M)>,
}

impl<K, V, M, X: KeyAccess<K> + KeyAccess<P>, P: ?Sized> Lineage<'_, '_, K, V, M, X, P> {
    #[inline]
    fn next_pos(&mut self) -> Option<Pos<K, V, M>> {
        let ancestors = &mut self.walk.0.1;
        match &self.reading {
            Reading::Plain => ancestors.next::<P>(self.access, Symbols::new(self.access, self.key)),
            Reading::Respelt(own, len) => ancestors.next(self.access, Symbols::of(&own[..*len])),
            Reading::OutOfRange => None,
        }
    }
}

impl<'t, K, V, M, X: KeyAccess<K> + KeyAccess<P>, P: ?Sized> Iterator for Lineage<'t, '_, K, V, M, X, P> {
    type Item = (&'t K, &'t V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // SAFETY: the position is in the trie, which is borrowed for `'t`.
        self.next_pos().map(|pos| unsafe { engine::borrow(self.walk.0.0, pos) })
    }
}

impl<K, V, M, X, P: ?Sized> Clone for Lineage<'_, '_, K, V, M, X, P> {
    fn clone(&self) -> Self {
        Self { walk: self.walk.clone(), ..*self }
    }
}
