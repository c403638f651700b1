//! Builds a tree from entries in order, in O(n), by filling nodes along its last path.

use arrayvec::ArrayVec;
use pbds_core::allocator::Allocator;

use super::node::Spare;
use super::path::MAX_LEVELS;
use super::{BTree, Node};

/// A tree whose last path may have empty nodes and unset counts. Dropping this mends both, so the tree
/// is whole even if the source of the entries panics.
struct Builder<'a, K, V, M, const W: usize, A: Allocator> {
    tree: &'a mut BTree<K, V, M, W>,
    /// The last node of each height.
    edge: ArrayVec<Node<K, V, M, W>, MAX_LEVELS>,
    alloc: &'a A,
}

impl<K, V, M, const W: usize, A: Allocator> Builder<'_, K, V, M, W, A> {
    /// Sets the last count of the edge nodes up to `top`.
    fn close(&mut self, top: usize) {
        for (below, node) in self.edge[1..=top].iter().enumerate() {
            // SAFETY: the node is a live inner one, and the counts of its last child have just been set.
            unsafe { node.recount(node.len(), below) }
        }
    }

    /// Puts an entry above the full leaf, in the lowest node with room, and an empty path after it.
    fn turn(&mut self, key: K, value: V) {
        // SAFETY: the edge nodes are live, and all that is needed is allocated before the first change.
        unsafe {
            let full = self.edge.iter().take_while(|node| node.len() == Node::<K, V, M, W>::CAPACITY).count();
            let spares: ArrayVec<_, MAX_LEVELS> =
                (0..full).map(|height| Spare::new(height, self.alloc)).collect();
            if full == self.edge.len() {
                let root = Spare::new(full, self.alloc).into_node();
                self.close(full - 1);
                self.tree.push_root(root);
                self.edge.push(root);
            }
            self.close(full);

            let len = self.edge[full].len();
            self.edge[full].write(len, key, value);
            self.edge[full].set_len(len + 1);
            for (height, spare) in spares.into_iter().enumerate().rev() {
                let parent = self.edge[height + 1];
                self.edge[height] = spare.into_node();
                parent.set_child(parent.len(), self.edge[height]);
            }
        }
    }
}

impl<K, V, M, const W: usize, A: Allocator> Drop for Builder<'_, K, V, M, W, A> {
    fn drop(&mut self) {
        self.close(self.tree.height);
        // SAFETY: the counts are right now, and no metadata has been computed.
        unsafe {
            self.tree.len = self.tree.root_node().size(self.tree.height);
            self.tree.mend_edge::<true>(self.alloc);
        }
    }
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    /// # Safety
    /// As for `TreeEngine::build`.
    pub(super) unsafe fn fill(&mut self, mut entries: impl Iterator<Item = (K, V)>, alloc: &impl Allocator) {
        let Some((key, value)) = entries.next() else { return };
        let mut leaf = Spare::small_leaf(alloc).into_node();
        self.root = Some(leaf);
        let mut builder = Builder { tree: self, edge: ArrayVec::from_iter([leaf]), alloc };
        // SAFETY: `leaf` is the last leaf, and is written only where it has room.
        unsafe {
            leaf.write(0, key, value);
            leaf.set_len(1);
            for (key, value) in entries {
                let len = leaf.len();
                if len == Node::<K, V, M, W>::SMALL && builder.tree.height == 0 {
                    leaf = builder.tree.widen_root(alloc);
                    builder.edge[0] = leaf;
                }
                if len < Node::<K, V, M, W>::CAPACITY {
                    leaf.write(len, key, value);
                    leaf.set_len(len + 1);
                } else {
                    builder.turn(key, value);
                    leaf = builder.edge[0];
                }
            }
        }
    }
}
