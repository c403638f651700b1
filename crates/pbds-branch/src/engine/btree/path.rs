//! Positions, and the ways between them.

use core::ptr::NonNull;

use pbds_core::internal::arch::prefetch;

use super::counts::Packed;
use super::node::{Editor, Header, Node, NodeMut, Tree};
use super::shape::Shape;

/// The way from the root to an index in a node: the child that was taken at each ancestor, and then the index,
/// as digits of `Shape::bits` each. The index is the lowest.
pub type Path = u64;

/// An entry, or a gap in a leaf.
#[derive(Clone, Copy)]
pub struct Pos {
    pub node: NonNull<Header>,
    pub path: Path,
}

impl Pos {
    /// The gap of a tree without entries. Its node is never read.
    pub const NOWHERE: Self = Self { node: NonNull::dangling(), path: 0 };

    #[inline(always)]
    pub fn new(node: Node, path: Path) -> Self {
        Self { node: node.address(), path }
    }
}

impl Shape {
    /// The index at which `path` ends.
    #[inline(always)]
    pub fn index(&self, path: Path) -> usize {
        path as usize & self.capacity
    }

    /// `path`, as far as the ancestor that is `levels` above its end.
    #[inline(always)]
    pub fn above(&self, path: Path, levels: usize) -> Path {
        path >> (levels * self.bits)
    }

    /// `path`, and then `index` in the child where it ends.
    #[inline(always)]
    pub fn below(&self, path: Path, index: usize) -> Path {
        path << self.bits | index as Path
    }

    /// The last gap under `node`, or the first. `path` leads to the node.
    #[inline]
    pub fn end<'a>(&self, mut node: Node<'a>, mut path: Path, last: bool) -> (Node<'a>, Path) {
        loop {
            let index = if last { node.len() } else { 0 };
            path = self.below(path, index);
            let Some(inner) = node.inner() else { return (node, path) };
            node = inner.child(index);
        }
    }
}

/// Starts to load `count` bytes from `offset` on in a node.
#[inline(always)]
pub fn prefetch_bytes(node: Node, offset: isize, count: usize) {
    let (start, mut done) = (node.address().as_ptr().cast::<u8>().wrapping_offset(offset), 0);
    while done < count && done < 1024 {
        prefetch(start.wrapping_add(done));
        done += 64;
    }
}

/// Starts to load the values of a full node, unless they are large.
#[inline(always)]
pub fn prefetch_values(node: Node, shape: &Shape) {
    let count = shape.capacity * shape.value;
    let count = if count < 512 { count } else { 512 };
    prefetch_bytes(node, -(count as isize), count);
}

/// Starts to load what a fold of a node of this `height` reads, but for the keys.
#[inline]
pub fn prefetch_fold(node: Node, height: usize, shape: &Shape) {
    prefetch_values(node, shape);
    if height > 0 {
        let children = shape.children(height, shape.capacity);
        prefetch_bytes(node, children as isize - 1, 1);
        let slots = children + shape.slots(shape.capacity);
        prefetch_bytes(node, slots as isize, (shape.capacity + 1) * shape.metadata.unwrap_or(0));
    }
}

impl Tree {
    /// The last gap, or the first, of a tree that has a root.
    #[inline]
    pub fn end(&self, last: bool, shape: &Shape) -> (Node<'_>, Path) {
        shape.end(self.top(), 0, last)
    }

    /// The gap that has `rank` entries before it, in a tree that has a root and at least so many entries.
    pub fn gap(&self, mut rank: usize, shape: &Shape) -> Pos {
        let (mut node, mut path) = (self.top(), 0);
        while let Some(inner) = node.inner() {
            let (index, start) = inner.counts().locate(rank);
            (node, path, rank) = (inner.child(index), shape.below(path, index), rank - start);
        }
        Pos::new(node, shape.below(path, rank))
    }

    /// The last entry, or the first, of a tree that has one.
    #[inline]
    pub fn outermost_entry(&self, last: bool, shape: &Shape) -> Pos {
        let (leaf, path) = self.end(last, shape);
        Pos::new(leaf, path - last as Path)
    }

    /// The entry of `rank`. Selections overlap their cache misses only as far as they are short, so this one checks
    /// nothing, and reads no header but the root's.
    ///
    /// # Safety
    /// The tree has this shape, `rank < len`, and no node on the way to that entry has been freed.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub unsafe fn select(&self, rank: usize, shape: &Shape) -> Pos {
        // The ends are asked for often, and need no search.
        if rank == 0 || rank + 1 == self.len {
            return self.outermost_entry(rank > 0, shape);
        }
        // With the entry itself counted, it is the one before a child exactly if nothing is left of the count.
        let (mut node, mut path, mut count) = (self.top(), 0, rank + 1);
        let (mut height, mut offset) = (node.height(), node.children_offset());
        if height > Packed::HIGHEST {
            return self.select_plainly(rank, shape);
        }
        while height > 0 {
            // SAFETY: the node is an inner one that is low enough, and has the full capacity unless it is the root.
            let (counts, children) = unsafe { node.packed(offset) };
            let (index, start) = counts.locate(count);
            (path, count) = (shape.below(path, index), count - start);
            if count == 0 {
                return Pos::new(node, path - 1);
            }
            // SAFETY: the counts are exact, so that child exists, and it holds the entry.
            (node, height, offset) =
                (unsafe { *children.add(index) }, height - 1, shape.after_keys[1] as usize);
        }
        Pos::new(node, shape.below(path, count - 1))
    }

    /// `select` for a tree of any height, which is compiled once.
    #[inline(never)]
    pub fn select_plainly(&self, rank: usize, shape: &Shape) -> Pos {
        if rank == 0 || rank + 1 == self.len {
            return self.outermost_entry(rank > 0, shape);
        }
        let (mut node, mut path, mut count) = (self.top(), 0, rank + 1);
        while let Some(inner) = node.inner() {
            let (index, start) = inner.counts().locate(count);
            (path, count) = (shape.below(path, index), count - start);
            if count == 0 {
                return Pos::new(node, path - 1);
            }
            node = inner.child(index);
        }
        Pos::new(node, shape.below(path, count - 1))
    }

    /// The rank of the entry at `path` in `node`.
    #[inline(never)]
    pub fn rank(&self, node: Node, path: Path, shape: &Shape) -> usize {
        let (mut at, index) = (self.top(), shape.index(path));
        let mut rank = node.inner().map_or(index, |inner| inner.counts().start(index + 1) - 1);
        while let Some(inner) = at.inner().filter(|_| at.height() > node.height()) {
            let index = shape.index(shape.above(path, at.height() - node.height()));
            (at, rank) = (inner.child(index), rank + inner.counts().start(index));
        }
        rank
    }
}

impl Editor<'_> {
    /// The node of `height` at which `path` ends.
    pub fn node(&mut self, path: Path, height: usize) -> NodeMut<'_> {
        let (shape, mut levels) = (self.pool.shape, self.tree.top().height() - height);
        let mut node = self.root();
        while levels > 0 {
            node = node.into_inner().1.into_child(shape.index(shape.above(path, levels)));
            levels -= 1;
        }
        node
    }

    /// Records that the node of `height` at which `path` ends has `change` more entries under it, modulo the word
    /// size, and that its metadata is stale.
    #[inline(always)]
    pub fn resize(&mut self, path: Path, height: usize, change: usize) {
        let (shape, mut levels) = (self.pool.shape, self.tree.top().height() - height);
        self.tree.len = self.tree.len.wrapping_add(change);
        let mut node = self.root();
        while levels > 0 {
            let (mut children, index) = (node.into_inner().1, shape.index(shape.above(path, levels)));
            children.resize(index, change);
            levels -= 1;
            // A repair will follow, and the two lowest levels are seldom in the cache.
            if shape.metadata.is_some() && height + levels < 2 {
                prefetch_fold(children.view().child(index), height + levels, shape);
            }
            if levels == 0 {
                return;
            }
            node = children.into_child(index);
        }
    }

    /// Marks as stale the metadata above the node of `height` at which `path` ends.
    pub fn invalidate(&mut self, path: Path, height: usize) {
        self.resize(path, height, 0);
    }

    /// Drops the metadata above the leaf at which `path` ends, which runs user code. Nodes on that path can
    /// then be merged away without a leak.
    pub fn clear_path(&mut self, path: Path) {
        if self.pool.shape.drop_metadata.is_some() {
            // First all of it is made stale, in case a `Drop` unwinds.
            self.invalidate(path, 0);
            for height in 1..=self.tree.top().height() {
                let (above, shape) = (self.pool.shape.above(path, height), self.pool.shape);
                self.node(above, height).into_inner().1.clear(shape.index(above));
            }
        }
    }
}
