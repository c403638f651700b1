//! Splits a tree at a rank, and joins two trees.

use core::mem;

use arrayvec::ArrayVec;
use pbds_core::allocator::Allocator;

use super::node::Spare;
use super::path::MAX_LEVELS;
use super::{BTree, Node, Pos};
use crate::engine::{Cached, Engine};

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    /// # Safety
    /// As for `Engine::split`.
    pub(super) unsafe fn cut(&mut self, mut rank: usize, high: &mut Self, alloc: &impl Allocator) {
        let spares: ArrayVec<_, MAX_LEVELS> =
            (0..=self.height).map(|height| Spare::new(height, alloc)).collect();
        // SAFETY: each node on the path gives what is right of the path to a new node of its height. The
        // cut edges, which may hold empty nodes, are mended before any user code runs.
        unsafe {
            let gap = self.descend_to::<false>(rank);
            self.on_path_metadata(gap, Cached::clear);
            let nodes: ArrayVec<_, MAX_LEVELS> = spares.into_iter().map(Spare::into_node).collect();
            (high.root, high.height, high.len) = (Some(nodes[self.height]), self.height, self.len - rank);
            self.len = rank;

            let give = |at: Pos<K, V, M, W>| {
                let (right, count) = (nodes[at.height], at.node.len() - at.index);
                at.node.move_entries(at.index, count, right, 0);
                at.node.set_len(at.index);
                right.set_len(count);
                (right, count)
            };
            self.on_path(gap, |at| {
                let (right, count) = give(at);
                right.set_child(0, nodes[at.height - 1]);
                at.node.move_children(at.index + 1, count, right, 1, at.node.start(at.index + 1) - rank);
                at.node.set_start(at.index + 1, rank + 1);
                rank -= at.node.start(at.index);
            });
            give(gap);
            self.mend_edge::<true>(alloc);
            high.mend_edge::<false>(alloc);
        }
    }

    /// Refills the nodes on the last or the first path, of any length, from their sound siblings.
    ///
    /// # Safety
    /// There is a root, the counts are right, the metadata on that path is cleared, and `alloc` is the tree's.
    pub(super) unsafe fn mend_edge<const LAST: bool>(&mut self, alloc: &impl Allocator) {
        // SAFETY: going down, each node is left with more than `MIN` entries, so it can give one to a merge
        // of its children. Only the root can be emptied by one.
        unsafe {
            self.pop_empty_roots(alloc);
            let edge = |node: Node<K, V, M, W>| if LAST { node.len() } else { 0 };
            let mut node = self.root_node();
            for height in (0..self.height).rev() {
                if node.child(edge(node)).len() <= Node::<K, V, M, W>::MIN {
                    node.refill(edge(node), height, alloc);
                }
                node = node.child(edge(node));
            }
            self.pop_empty_roots(alloc);
        }
    }

    /// # Safety
    /// As for `TreeEngine::concat`.
    pub(super) unsafe fn glue(&mut self, high: &mut Self, alloc: &impl Allocator) {
        // SAFETY: `high` has an entry, and keeps its root without it.
        unsafe {
            self.widen_root(alloc);
            high.widen_root(alloc);
            let between = high.remove(high.select(0), alloc);
            if self.height >= high.height {
                self.graft::<true>(between, high, alloc);
            } else {
                high.graft::<false>(between, self, alloc);
                mem::swap(self, high);
            }
        }
    }

    /// Adds `between` and then all of `other`, at the end or at the beginning. `other` is left `EMPTY`.
    ///
    /// # Safety
    /// Both have a root that is not small, `other` is not the higher, and `alloc` is the allocator of both.
    unsafe fn graft<const LAST: bool>(
        &mut self,
        (key, value): (K, V),
        other: &mut Self,
        alloc: &impl Allocator,
    ) {
        let (height, added) = (other.height, other.len + 1);
        other.metadata.clear();
        // SAFETY: all that can unwind comes before the first change that leaves a tree unsound. The root of
        // `other` becomes a child of the edge node one level above it, which has room.
        unsafe {
            let edge = |at: Pos<K, V, M, W>| Pos { index: if LAST { at.node.len() } else { 0 }, ..at };
            let mut at = edge(self.top());
            if self.height == height {
                self.metadata.clear();
                self.push_root(Spare::new(height + 1, alloc).into_node());
                at = self.top();
            } else {
                while at.height > height + 1 {
                    at = edge(at.down());
                }
                self.on_path_metadata(at, Cached::invalidate);
                at = self.split_path(at, alloc);
            }

            let (parent, len) = (at.node, at.node.len());
            self.on_path(at, |above| above.node.resize_child(above.index, added.cast_signed()));
            let index = if LAST { len + 1 } else { 0 };
            if !LAST {
                parent.move_entries(0, len, parent, 1);
                parent.move_children(0, len + 1, parent, 1, added);
            }
            parent.write(at.index, key, value);
            parent.set_child(index, other.root_node());
            parent.set_len(len + 1);
            parent.recount(index, height);
            self.len += added;
            (other.root, other.height, other.len) = (None, 0, 0);

            // The old root, if it has just become a child, may be as small as the other.
            let small = |index: &usize| parent.child(*index).len() < Node::<K, V, M, W>::MIN;
            if let Some(index) = [index, 0].into_iter().find(small) {
                parent.refill(index, height, alloc);
                self.pop_empty_roots(alloc);
            }
        }
    }
}
