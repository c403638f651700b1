//! The way from one entry to the next, and from one run to the next.

use super::node::{Inner, Node, Tree};
use super::path::{Path, Pos, prefetch_bytes, prefetch_values};
use super::shape::Shape;

/// Marks the edge of a leaf's run that is the entry *after* the run, in the parent. So a walk finds that parent again
/// without a descent. A path that ends above a leaf does not need the bit.
const AHEAD: Path = 1 << (Path::BITS - 1);

impl Tree {
    /// The entry after the one at `path` in `node`, or the one before it, which exists and is in another node.
    #[inline(always)]
    pub fn step<const FORWARD: bool>(&self, node: Node, path: Path, shape: &Shape) -> Pos {
        if FORWARD { self.next(node, path, shape) } else { self.previous(node, path, shape) }
    }

    /// `Engine::next_run` from an edge in the `parent` of some leaves.
    #[inline(always)]
    pub fn next_run<const FORWARD: bool>(
        &self,
        parent: Inner,
        path: Path,
        shape: &Shape,
    ) -> (Pos, (usize, Pos)) {
        if path & AHEAD != 0 {
            let entry = Pos::new(parent.node, path - AHEAD);
            return (entry, (1, entry));
        }
        let way = path + FORWARD as Path;
        let index = shape.index(way);
        self.prefetch_ahead::<FORWARD>(parent, index, shape);
        let leaf = parent.child(index);
        let (low, high) = (shape.below(way, 0), shape.below(way, leaf.len() - 1));
        let edge = if index == if FORWARD { parent.node.len() } else { 0 } {
            Pos::new(leaf, if FORWARD { high } else { low })
        } else {
            Pos::new(parent.node, way - !FORWARD as Path + AHEAD)
        };
        (Pos::new(leaf, if FORWARD { low } else { high }), (leaf.len(), edge))
    }

    /// A walk that enters child `index` is likely to want more, and reads a leaf faster than it loads.
    #[inline(always)]
    fn prefetch_ahead<const FORWARD: bool>(&self, inner: Inner, index: usize, shape: &Shape) {
        if self.len > 4096
            && let Some(ahead) = inner.try_child(if FORWARD { index + 2 } else { index.wrapping_sub(2) })
        {
            prefetch_bytes(ahead, 0, shape.keys + shape.capacity * shape.key);
            prefetch_values(ahead, shape);
        }
    }

    #[inline(always)]
    fn cross<const FORWARD: bool>(&self, node: Node, path: Path, shape: &Shape) -> Pos {
        let (on, back) = (Path::from(FORWARD), Path::from(!FORWARD));
        let index = shape.index(path) + usize::from(FORWARD);
        if let Some(inner) = node.inner() {
            self.prefetch_ahead::<FORWARD>(inner, index, shape);
            let (leaf, path) = shape.end(inner.child(index), path + on, !FORWARD);
            return Pos::new(leaf, path - back);
        }
        let has_next = |node: Node, index: usize| if FORWARD { index < node.len() } else { index > 0 };
        // The lowest ancestor with an entry on that side of the way.
        let (mut node, mut turn) = (self.top(), Pos::NOWHERE);
        while let Some(inner) = node.inner() {
            let way = shape.above(path, node.height());
            if has_next(node, shape.index(way)) {
                turn = Pos::new(node, way - back);
            }
            node = inner.child(shape.index(way));
        }
        turn
    }

    #[inline(never)]
    fn next(&self, node: Node, path: Path, shape: &Shape) -> Pos {
        self.cross::<true>(node, path, shape)
    }

    #[inline(never)]
    fn previous(&self, node: Node, path: Path, shape: &Shape) -> Pos {
        self.cross::<false>(node, path, shape)
    }
}
