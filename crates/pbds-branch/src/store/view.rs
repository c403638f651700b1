//! The metadata of a store: its folds, and the read-only view of its nodes.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::tags::BTreeTag;

use super::{Inert, Store};
use crate::engine::select::{BranchTag, EngineOf};
use crate::engine::{self, Engine, RawPart, is_tracked};
use crate::policy::update::NodeUpdate;

type NodeOf<Tag, K, V, M> = <EngineOf<Tag, K, V, M> as Engine<K, V, M>>::Node;

/// A subtree with at least one entry, and its metadata `M`: the means to write a query of one's own.
///
/// An entry stands between any two children, so a query can prune by key.
///
/// ```
/// use pbds_branch::TreeMap;
/// use pbds_branch::tree::{Max, Part};
///
/// let mut free = TreeMap::with_update(Max);
/// free.extend((0..1000u32).map(|address| (address, address % 97)));
///
/// // First fit: the lowest address whose block has at least 96 bytes.
/// let (mut next, mut found) = (free.root(), None);
/// while let Some(node) = next.take() {
///     for part in node.parts() {
///         match part {
///             Part::Entry(address, 96..) => found = Some(*address),
///             Part::Child(child) if *child.metadata() >= Some(96) => next = Some(child),
///             _ => continue,
///         }
///         break;
///     }
/// }
/// assert_eq!(found, Some(96));
/// ```
#[doc(alias = "node_const_iterator")]
pub struct Node<'a, K, V, Tag: BranchTag = BTreeTag, M = ()> {
    engine: Inert<NonNull<EngineOf<Tag, K, V, M>>>,
    node: Inert<NodeOf<Tag, K, V, M>>,
    borrows: PhantomData<&'a (K, V, M)>,
}

/// One part of a [`Node`].
///
/// ```
/// use pbds_branch::{RbTreeSet, tree::Part};
///
/// let set = RbTreeSet::from([1, 2, 3]);
/// let parts: Vec<_> = set.root().unwrap().parts().collect();
/// assert!(matches!(parts[..], [Part::Child(_), Part::Entry(2, ()), Part::Child(_)]));
/// ```
pub enum Part<'a, K, V, Tag: BranchTag = BTreeTag, M = ()> {
    /// An entry that the node itself holds.
    Entry(&'a K, &'a V),
    /// A subtree.
    Child(Node<'a, K, V, Tag, M>),
}

/// The parts of a [`Node`], in key order.
///
/// ```
/// let set = pbds_branch::RbTreeSet::from([1, 2, 3]);
/// assert_eq!(set.root().unwrap().parts().count(), 3);
/// ```
#[must_use = "iterators are lazy"]
pub struct Parts<'a, K, V, Tag: BranchTag = BTreeTag, M = ()> {
    of: Node<'a, K, V, Tag, M>,
    cursor: usize,
}

impl<'a, K, V, Tag: BranchTag, M> Node<'a, K, V, Tag, M> {
    /// The fold of every entry in the subtree. O(1).
    ///
    /// ```
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let root = sales.root().unwrap();
    /// assert_eq!(*root.metadata(), 60);
    /// ```
    ///
    /// # Panics
    /// If a panic in the node update has left it stale; see [`NodeUpdate`].
    #[doc(alias = "get_metadata")]
    #[inline]
    #[must_use]
    pub fn metadata(&self) -> &'a M {
        self.try_metadata().expect("the metadata is stale: the node update panicked during the last change")
    }

    /// [`metadata`](Self::metadata), or `None` if it is stale. O(1).
    ///
    /// ```
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let root = sales.root().unwrap();
    /// assert_eq!(root.try_metadata(), Some(&60));
    /// ```
    #[inline]
    #[must_use]
    pub fn try_metadata(&self) -> Option<&'a M> {
        // SAFETY: the store is borrowed for `'a`. An untracked `M` has no size and no `Drop`, and `root`
        // has made a value of it that nothing else owns.
        unsafe {
            if is_tracked::<M>() {
                self.engine.0.as_ref().metadata(self.node.0)
            } else {
                Some(NonNull::dangling().as_ref())
            }
        }
    }

    /// The number of entries in the subtree, at least 1. O(1).
    ///
    /// ```
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let root = sales.root().unwrap();
    /// assert_eq!(root.entry_count(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub fn entry_count(&self) -> usize {
        // SAFETY: the store is borrowed for `'a`.
        unsafe { self.engine.0.as_ref().node_len(self.node.0) }
    }

    /// The node's entries and children, in key order. They borrow the container, not this value. O(1) each;
    /// in a trie, an entry between two children costs O(k), for the k symbols of its key.
    ///
    /// ```
    /// use pbds_branch::tree::Part;
    ///
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let root = sales.root().unwrap();
    /// let amounts = root.parts().map(|part| match part {
    ///     Part::Entry(_, amount) => *amount,
    ///     Part::Child(child) => *child.metadata(),
    /// });
    /// assert_eq!(amounts.sum::<u32>(), 60);
    /// ```
    #[doc(alias = "get_l_child", alias = "get_r_child", alias = "get_child")]
    #[inline]
    pub fn parts(&self) -> Parts<'a, K, V, Tag, M> {
        Parts { of: *self, cursor: 0 }
    }
}

impl<'a, K, V, Tag: BranchTag, M> Iterator for Parts<'a, K, V, Tag, M> {
    type Item = Part<'a, K, V, Tag, M>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        // SAFETY: the store is borrowed for `'a`, and only the engine moves the cursor.
        unsafe {
            Some(match self.of.engine.0.as_ref().part(self.of.node.0, &mut self.cursor)? {
                RawPart::Entry(key, value) => Part::Entry(key.as_ref(), value.as_ref()),
                RawPart::Child(node) => Part::Child(Node { node: Inert(node), ..self.of }),
            })
        }
    }
}

impl<K, V, M> Parts<'_, K, V, BTreeTag, M> {
    /// Passes some of the next parts whose key or metadata is not wanted, faster than `next` would.
    #[inline(always)]
    pub(crate) fn skim(&mut self, wants_key: impl Fn(&K) -> bool, wants_child: impl Fn(&M) -> bool) {
        // SAFETY: the store is borrowed, and only the engine moves the cursor.
        unsafe {
            EngineOf::<BTreeTag, K, V, M>::skim(self.of.node.0, &mut self.cursor, wants_key, wants_child)
        }
    }
}

impl<K, V, Tag: BranchTag, M> FusedIterator for Parts<'_, K, V, Tag, M> {}

impl<K, V, Tag: BranchTag, M> Copy for Node<'_, K, V, Tag, M> {}

impl<K, V, Tag: BranchTag, M> Clone for Node<'_, K, V, Tag, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, Tag: BranchTag, M> Copy for Part<'_, K, V, Tag, M> {}

impl<K, V, Tag: BranchTag, M> Clone for Part<'_, K, V, Tag, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, Tag: BranchTag, M> Clone for Parts<'_, K, V, Tag, M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K, V, Tag: BranchTag, M: Debug> Debug for Node<'_, K, V, Tag, M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("entries", &self.entry_count())
            .field("metadata", &self.try_metadata())
            .finish()
    }
}

impl<K: Debug, V: Debug, Tag: BranchTag, M: Debug> Debug for Part<'_, K, V, Tag, M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Entry(key, value) => f.debug_tuple("Entry").field(key).field(value).finish(),
            Self::Child(node) => f.debug_tuple("Child").field(node).finish(),
        }
    }
}

impl<K: Debug, V: Debug, Tag: BranchTag, M: Debug> Debug for Parts<'_, K, V, Tag, M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    #[inline]
    pub fn root(&self) -> Option<Node<'_, K, V, Tag, U::Metadata>> {
        if !is_tracked::<U::Metadata>() {
            core::mem::forget(self.update.identity());
        }
        let node = Inert(self.engine().root()?);
        Some(Node { engine: Inert(self.engine().into()), node, borrows: PhantomData })
    }

    /// Whether the engine has metadata, all of it up to date.
    #[inline]
    fn is_fresh(&self) -> bool {
        is_tracked::<U::Metadata>() && self.root().is_some_and(|root| root.try_metadata().is_some())
    }

    /// The folds of ever longer runs of the entries from rank `from` on, computed without the metadata.
    fn running_folds(&self, from: usize, to: usize) -> impl Iterator<Item = U::Metadata> {
        self.walk(from, to).scan(self.update.identity(), |sum, (key, value)| {
            *sum = self.update.combine(sum, &self.update.of(key, value));
            Some(sum.clone())
        })
    }

    /// The fold of the entries whose ranks are in `from..to`, which is clamped.
    #[inline]
    pub fn fold(&self, from: usize, to: usize) -> U::Metadata {
        let to = to.min(self.len());
        if from >= to || !is_tracked::<U::Metadata>() {
            self.update.identity()
        } else if self.is_fresh() {
            self.engine().fold(from, to, &self.update)
        } else {
            self.running_folds(from, to).last().expect("the range is not empty")
        }
    }

    pub fn partition_point(&self, mut accept: impl FnMut(&U::Metadata) -> bool) -> usize {
        if self.is_fresh() {
            engine::partition_point(self.engine(), &self.update, accept)
        } else if is_tracked::<U::Metadata>() {
            self.running_folds(0, self.len()).take_while(accept).count()
        } else {
            usize::from(accept(&self.update.identity())) * self.len()
        }
    }
}
