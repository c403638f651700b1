//! Mends a tree that has lost entries. The metadata on the path concerned has been cleared, so merging drops none.

use super::node::{Editor, NodeMut, Owned, Pool};
use super::path::Path;
use super::siblings::Parent;

/// Refills each node on `path` below `node`, which has this `height`, that has too few entries, from the leaf up.
fn refill_below(node: NodeMut, height: usize, path: Path, pool: Pool) {
    if height > 0 {
        let (mut parent, index) = (Parent::from(node), pool.shape.index(pool.shape.above(path, height)));
        refill_below(parent.children.child(index), height - 1, path, pool);
        if parent.children.view().child(index).len() < pool.shape.least {
            parent.refill(index, pool);
        }
    }
}

/// Drops the metadata under `node`, which runs user code.
fn clear_below(node: NodeMut) {
    if let Some(mut children) = node.children {
        for index in 0..children.len() {
            children.clear(index);
            clear_below(children.child(index));
        }
    }
}

impl<'a> Editor<'a> {
    /// If the root is an inner node without entries, makes its child the root. Dropping what this returns may
    /// drop metadata, so it waits until the change is over.
    pub fn pop_root(&mut self) -> Option<Owned<'a>> {
        let (pool, root) = (self.pool, self.root());
        let child = root.children.filter(|_| root.entries.len() == 0)?.take(0, pool);
        self.replace_root(child)
    }

    /// Refills the leaf at which `path` ends, and each of its ancestors, if it has too few entries.
    pub fn refill_path(&mut self, path: Path) {
        let (height, pool) = (self.tree.top().height(), self.pool);
        refill_below(self.root(), height, path, pool);
        self.pop_root();
    }

    /// [`refill_path`](Self::refill_path), whose metadata is not cleared yet. It refills even if that unwinds.
    #[inline(never)]
    pub fn clear_and_refill(&mut self, path: Path) {
        struct Refill<'e, 'a>(&'e mut Editor<'a>, Path);

        impl Drop for Refill<'_, '_> {
            fn drop(&mut self) {
                self.0.refill_path(self.1);
            }
        }

        Refill(self, path).0.clear_path(path);
    }

    /// Refills the nodes on the last path, or the first, of any length, from their sound siblings. It returns
    /// what [`pop_root`](Self::pop_root) does.
    pub fn mend_edge(&mut self, last: bool) -> Option<Owned<'a>> {
        while self.pop_root().is_some() {}
        let (pool, mut node) = (self.pool, self.root());
        // Going down, each node is left with an entry to spare for a merge of its children.
        while node.children.is_some() {
            let mut parent = Parent::from(node);
            let edge = |parent: &Parent| if last { parent.entries.len() } else { 0 };
            if parent.children.view().child(edge(&parent)).len() <= pool.shape.least {
                parent.refill(edge(&parent), pool);
            }
            let index = edge(&parent);
            node = parent.children.into_child(index);
        }
        self.pop_root()
    }

    /// Moves a root that has become far too large, and is much of its tree, into a smaller node, if the allocator has one.
    #[inline]
    pub fn fit_root(&mut self) {
        let (root, shape) = (self.tree.top(), self.pool.shape);
        // Four places are not worth a move.
        let is_loose =
            root.len() <= root.capacity() / 2 && shape.capacity_for(root.len()) + 4 < root.capacity();
        if is_loose && shape.is_small(self.tree.len) {
            _ = self.resize_root(root.len());
        }
    }

    /// Frees the child at which `path` ends, in a node of `height`. The counts stay as they were.
    pub fn free_child(&mut self, path: Path, height: usize) {
        let pool = self.pool;
        self.node(path, height).into_inner().1.take(pool.shape.index(path), pool);
    }

    /// Makes all the metadata below the root stale, and drops it.
    pub fn clear_all(&mut self) {
        if self.pool.shape.metadata.is_some() {
            clear_below(self.root());
        }
    }

    /// Forgets the entries from `rank` on, after [`clear_all`](Self::clear_all).
    pub fn truncate(&mut self, rank: usize) {
        let (pool, len) = (self.pool, self.tree.len);
        self.tree.len = rank;
        if self.tree.top().height() == 0 {
            self.root().entries.forget(rank..len);
            return self.fit_root();
        }
        let (gap, height) = (self.tree.gap(rank, pool.shape).path, self.tree.top().height());
        for height in 0..=height {
            let path = pool.shape.above(gap, height);
            let (mut node, index) = (self.node(path, height), pool.shape.index(path));
            node.entries.forget(index..node.entries.len());
            if let Some(mut children) = node.children {
                children.remove(index + 1..children.len(), pool);
                children.recount(index);
            }
        }
        self.mend_edge(true);
        self.fit_root();
    }
}
