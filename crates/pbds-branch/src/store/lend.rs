//! Lends values for a change where the metadata reads keys alone, so that none of it goes stale.

use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;

use super::{Inert, Occupied, Store, WalkMut};
use crate::engine::select::EngineOf;
use crate::engine::{Engine, RawPart, is_tracked};
use crate::policy::update::NodeUpdate;

type Tree<K, V, M> = EngineOf<BTreeTag, K, V, M>;
type Subtree<K, V, M> = <Tree<K, V, M> as Engine<K, V, M>>::Node;
type Root<'a, K, V, M> = Option<PartsMut<'a, K, V, M>>;

/// A node update that never looks at a value. One that did would only give wrong folds.
pub trait KeysOnly<K, V>: NodeUpdate<K, V> {}

/// What is left of a node, whose values can be changed. It yields each part once, and cannot be copied.
pub struct PartsMut<'a, K, V, M> {
    engine: Inert<NonNull<Tree<K, V, M>>>,
    node: Inert<Subtree<K, V, M>>,
    cursor: usize,
    borrows: PhantomData<(&'a K, &'a mut V, &'a M)>,
}

pub enum PartMut<'a, K, V, M> {
    Entry(&'a K, &'a mut V),
    Child(PartsMut<'a, K, V, M>),
}

impl<'a, K, V, M> PartsMut<'a, K, V, M> {
    #[inline(always)]
    fn engine(&self) -> &'a Tree<K, V, M> {
        // SAFETY: the store is borrowed for `'a`, and only values change meanwhile.
        unsafe { self.engine.0.as_ref() }
    }

    /// The fold of the whole node, unless it is stale or not tracked.
    #[inline(always)]
    pub fn metadata(&self) -> Option<&'a M> {
        // SAFETY: the node is the engine's, and the metadata is tracked.
        is_tracked::<M>().then(|| unsafe { self.engine().metadata(self.node.0) })?
    }

    /// The number of entries under the whole node.
    #[inline(always)]
    pub fn entry_count(&self) -> usize {
        // SAFETY: the node is the engine's.
        unsafe { self.engine().node_len(self.node.0) }
    }

    /// Passes some of the next parts whose key or metadata is not wanted, faster than `next_part` would.
    #[inline(always)]
    pub fn skim(&mut self, wants_key: impl Fn(&K) -> bool, wants_child: impl Fn(&M) -> bool) {
        // SAFETY: the store is borrowed, only the engine moves the cursor, and `skim` reads no value.
        unsafe { Tree::<K, V, M>::skim(self.node.0, &mut self.cursor, wants_key, wants_child) }
    }

    #[inline(always)]
    pub fn next_part(&mut self) -> Option<PartMut<'a, K, V, M>> {
        // SAFETY: the store is borrowed mutably for `'a`, and only the engine moves the cursor. In a B-tree
        // each entry and each child is a part of one node, once, so no value is lent twice.
        unsafe {
            Some(match self.engine().part(self.node.0, &mut self.cursor)? {
                RawPart::Entry(key, mut value) => PartMut::Entry(key.as_ref(), value.as_mut()),
                RawPart::Child(node) => PartMut::Child(Self {
                    engine: Inert(self.engine.0),
                    node: Inert(node),
                    cursor: 0,
                    borrows: PhantomData,
                }),
            })
        }
    }
}

impl<K, V, U: KeysOnly<K, V>, A: Allocator> Store<K, V, BTreeTag, U, A> {
    /// The root, and the node update, which stays readable.
    #[inline]
    pub fn lend_root(&mut self) -> (Root<'_, K, V, U::Metadata>, &U) {
        let engine = Inert(self.engine().into());
        let parts = |node| PartsMut { engine, node: Inert(node), cursor: 0, borrows: PhantomData };
        (self.engine().root().map(parts), self.node_update())
    }

    #[inline]
    pub fn lend_all(&mut self) -> WalkMut<'_, K, V, BTreeTag, U::Metadata> {
        // SAFETY: the store is borrowed mutably.
        unsafe { self.walk(0, usize::MAX).into_mut() }
    }
}

impl<'a, K, V, U: KeysOnly<K, V>, A: Allocator> Occupied<'a, K, V, BTreeTag, U, A> {
    #[inline]
    pub fn lend(&mut self) -> &mut V {
        // SAFETY: the store has not changed since the position was found, and stays borrowed mutably.
        unsafe { self.store.engine().entry(self.pos.0).1.as_mut() }
    }

    #[inline]
    pub fn into_lent(self) -> &'a mut V {
        // SAFETY: the position is still valid, and the store stays borrowed mutably for all of `'a`.
        unsafe { self.store.engine().entry(self.pos.0).1.as_mut() }
    }
}
