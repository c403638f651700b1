//! The trie itself, the places in it, and the two ways in to its nodes: to read them, and to edit them.
#![allow(unsafe_code)]

use core::fmt::{self, Debug, Formatter};

use pbds_core::allocator::Allocator;

use super::node::{Edit, Kind, Leaf, Live, Node, Read, Stored, like_a_pointer};
use super::symbols::Hint;

/// No node is empty, and the counts and the links to parents are exact. A branch has two children or more, or
/// one leaf whose keys share a long edge, unless the change that would have dissolved it was interrupted or
/// found no memory.
///
/// Every entry takes some bytes of a leaf, so no count can overflow.
#[repr(C)]
pub struct Trie<K, V, M> {
    root: Option<Node<Stored<K, V, M>>>,
    len: usize,
}

/// The place of an entry.
pub struct Pos<K, V, M> {
    pub(super) leaf: Leaf<Stored<K, V, M>>,
    pub(super) index: usize,
}

/// Where an absent key leaves the trie.
pub struct Gap<K, V, M> {
    /// `None` in an empty trie.
    pub(super) node: Option<Node<Stored<K, V, M>>>,
    /// In a leaf, how many entries are smaller. At a branch, how many symbols of its edge the key has.
    pub(super) at: usize,
    /// What is left of the key on arrival at the leaf, or after those symbols of the edge.
    pub(super) hint: Hint,
    /// How many entries of the leaf have that hint too.
    pub(super) ties: u8,
    /// The key's tag, once the policy has been asked for it.
    pub(super) tag: Option<u8>,
    /// How many symbols lead to the node's parent.
    pub(super) depth: usize,
}

like_a_pointer!(Pos<K, V, M> Gap<K, V, M>);

impl<K, V, M> Pos<K, V, M> {
    #[inline(always)]
    pub(super) fn new<H: Live<Key = K, Value = V, Metadata = M>>(leaf: Leaf<H>, index: usize) -> Self {
        Self { leaf: leaf.stored(), index }
    }
}

impl<K, V, M> Gap<K, V, M> {
    /// Whether the key would join a crowd.
    #[inline(always)]
    pub(super) fn is_crowded(&self) -> bool {
        usize::from(self.ties) >= Leaf::<Read<K, V, M>>::crowd()
    }
}

impl<K, V, M> Debug for Trie<K, V, M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trie").field("len", &self.len).finish_non_exhaustive()
    }
}

impl<K, V, M> Trie<K, V, M> {
    pub(super) const NEW: Self = Self { root: None, len: 0 };

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Option<Node<Read<'_, K, V, M>>> {
        // SAFETY: only an `Editor`, which borrows the trie mutably, changes its nodes, and leaves them valid.
        self.root.map(|root| unsafe { root.read() })
    }

    /// The number of entries under `node`.
    #[inline]
    pub(super) fn count_under<H: Live>(&self, node: Node<H>) -> usize {
        node.parent().map_or(self.len, |parent| parent.count(node.slot()))
    }

    /// The leaf and the index of the entry of `rank`, which is below the length.
    pub(super) fn nth(&self, mut rank: usize) -> (Leaf<Read<'_, K, V, M>>, usize) {
        let (mut node, mut total) = (self.top().expect("the entry exists"), self.len);
        loop {
            let branch = match node.kind() {
                Kind::Leaf(leaf) => return (leaf, rank),
                Kind::Branch(branch) => branch,
            };
            // Scan from the nearer end.
            let (mut slot, mut start);
            if rank < total / 2 {
                (slot, start) = (0, 0);
                while start + branch.count(slot) <= rank {
                    (slot, start) = (slot + 1, start + branch.count(slot));
                }
            } else {
                (slot, start) = (branch.len(), total);
                while start > rank {
                    (slot, start) = (slot - 1, start - branch.count(slot - 1));
                }
            }
            (node, total, rank) = (branch.child(slot), branch.count(slot), rank - start);
            node.prefetch(3);
        }
    }
}

/// A trie that is being changed, with the allocator of its nodes.
///
/// Every method takes nodes of this trie alone. One that is `unsafe` may free a node: its caller goes on with
/// the handles that its description names, and reaches other nodes through those.
pub struct Editor<'t, K, V, M, A> {
    trie: &'t mut Trie<K, V, M>,
    pub(super) alloc: &'t A,
}

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// # Safety
    /// `alloc` is the allocator of `trie`, and the caller leaves it valid, also where user code unwinds.
    #[inline(always)]
    pub(super) unsafe fn new(trie: &'t mut Trie<K, V, M>, alloc: &'t A) -> Self {
        Self { trie, alloc }
    }

    /// The trie as it stands.
    ///
    /// # Safety
    /// It is valid, and no `Edit` handle changes it while the result is in use.
    #[inline(always)]
    pub(super) unsafe fn trie(&self) -> &Trie<K, V, M> {
        self.trie
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.trie.len
    }

    pub(super) fn root(&self) -> Option<Node<Edit<'t, K, V, M>>> {
        // SAFETY: the trie is borrowed mutably for `'t`, and `new` was promised that it is left valid.
        self.trie.root.map(|root| unsafe { root.edit() })
    }

    /// Makes the trie that of `root`, which has `len` entries, and frees nothing.
    pub(super) fn set_root(&mut self, root: Option<Node<Edit<'t, K, V, M>>>, len: usize) {
        root.into_iter().for_each(Node::make_root);
        *self.trie = Trie { root: root.map(Node::stored), len };
    }

    /// The number of entries under `node`.
    pub(super) fn count_under(&self, node: Node<Edit<'t, K, V, M>>) -> usize {
        self.trie.count_under(node)
    }

    /// The leaf and the index of the entry of `rank`, which is below the length.
    pub(super) fn nth(&self, rank: usize) -> (Leaf<Edit<'t, K, V, M>>, usize) {
        let (leaf, index) = self.trie.nth(rank);
        // SAFETY: the leaf is one of this editor's, and the `Read` handle is not used again.
        (unsafe { leaf.stored().edit() }, index)
    }

    /// Accounts for the entries that `leaf` has gained or lost.
    #[inline(always)]
    pub(super) fn recount(&mut self, leaf: Leaf<Edit<'t, K, V, M>>, change: isize) {
        leaf.invalidate();
        self.trie.len = self.trie.len.wrapping_add_signed(change);
        let (mut above, mut slot) = (leaf.parent(), leaf.slot());
        while let Some(branch) = above {
            branch.set_count(slot, branch.count(slot).wrapping_add_signed(change));
            (above, slot) = (branch.parent(), branch.slot());
        }
    }
}
