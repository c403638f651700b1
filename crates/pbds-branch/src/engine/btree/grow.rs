//! Makes room for an entry. Every node that this takes is allocated before anything changes.

use core::alloc::Layout;

use super::node::{Editor, Pool};
use super::path::{Path, Pos};
use super::shape::Shape;
use super::siblings::Parent;

impl Shape {
    /// The path to an index of two siblings, taken together, of which the left is at `left` and has `len` entries.
    fn beside(&self, left: Path, index: usize, len: usize) -> Path {
        if index <= len { self.below(left, index) } else { self.below(left + 1, index - len - 1) }
    }
}

impl Parent<'_> {
    /// Gives the full leaf `index` room for one more entry, unless this node needs room for that. It returns the path
    /// from here to where `gap` of that leaf is then.
    fn make_room(
        &mut self,
        index: usize,
        gap: usize,
        is_small: bool,
        pool: Pool,
    ) -> Result<Option<Path>, Layout> {
        let (shape, node) = (pool.shape, self.children.view());
        let has_room = node.node.len() < node.node.capacity();
        if node.child(index).capacity() < shape.capacity {
            self.children.resize_leaf(index, shape.capacity, pool)?;
            return Ok(Some(shape.below(index as Path, gap)));
        }
        let place = self.spill(index, gap, shape);
        if place.is_some() || !has_room {
            return Ok(place);
        }
        self.split(
            index,
            shape.capacity / 2,
            pool.node(0, if is_small { shape.short() } else { shape.capacity })?,
        );
        Ok(Some(shape.beside(index as Path, gap, shape.capacity / 2)))
    }

    /// Passes entries from the full leaf `index` to a sibling that has room to spare, for
    /// [`make_room`](Self::make_room). This keeps the leaves fuller than splitting alone does, and full
    /// under sorted inserts.
    fn spill(&mut self, index: usize, gap: usize, shape: &Shape) -> Option<Path> {
        let (counts, degree, capacity) = (self.children.view().counts(), self.children.len(), shape.capacity);
        let len_of = |sibling: usize| if sibling < degree { counts.size(sibling) } else { capacity };
        let (left, right) = (len_of(index.wrapping_sub(1)), len_of(index + 1));
        let (pair, len) = if left <= right { (index.wrapping_sub(1), left) } else { (index, right) };
        // With two free places between them, both end with room. Large entries are worth moving only for more.
        let spare = if shape.key + shape.value > 128 { capacity * 3 / 8 } else { capacity / 4 };
        if capacity - len <= spare.max(1)
            || self.children.view().child(2 * pair + 1 - index).capacity() < capacity
        {
            return None;
        }
        let rank = counts.start(index) + gap - counts.start(pair);
        let wanted = match rank {
            0 => len,
            _ if rank == capacity + len + 1 => capacity,
            _ => (capacity + len) / 2,
        };
        self.shift(pair, wanted);
        Some(shape.beside(pair as Path, rank, wanted))
    }
}

impl Editor<'_> {
    /// Gives the full leaf of a gap room for one more entry, and returns where the gap is then. The metadata above
    /// the gap is left to the caller.
    #[inline(never)]
    pub fn make_room(&mut self, gap: Path) -> Result<Pos, Layout> {
        let (pool, shape, root) = (self.pool, self.pool.shape, self.tree.top());
        let (above, is_small) = (shape.above(gap, 1), shape.is_small(self.tree.len));
        let height = root.height();
        if height > 0 {
            // Most of the time the parent can see to it, and is looked for only once.
            let (mut parent, index) = (Parent::from(self.node(above, 1)), shape.index(above));
            if let Some(place) = parent.make_room(index, shape.index(gap), is_small, pool)? {
                let leaf = parent.children.view().child(shape.above(place, 1) as usize);
                return Ok(Pos::new(leaf, shape.below(above - index as Path, 0) | place));
            }
        } else if root.len() < shape.capacity {
            self.resize_root(root.len() + 1)?;
            return Ok(Pos::new(self.tree.top(), gap));
        }
        let path = if height == 0 && shape.short() < shape.capacity {
            self.halve_only_leaf()?;
            shape.beside(0, shape.index(gap), shape.capacity / 2)
        } else {
            self.split_up(gap, 0, shape.capacity / 2)?
        };
        Ok(Pos { node: self.node(path, 0).entries.address(), path })
    }

    /// Divides the root, a full leaf, between two short leaves under a new root. Full ones would be half empty.
    fn halve_only_leaf(&mut self) -> Result<(), Layout> {
        let (pool, shape) = (self.pool, self.pool.shape);
        let halves = [pool.node(0, shape.short())?, pool.node(0, shape.short())?];
        let mut root = pool.node(1, shape.capacity_for(1))?;
        let (mut whole, (mut entries, mut children)) = (self.root().entries, root.edit().into_inner());
        let middle = shape.capacity / 2;
        whole.give(middle..middle + 1, &mut entries, 0);
        for (mut half, start) in halves.into_iter().zip([middle, 0]) {
            whole.give(start..whole.len(), &mut half.edit().entries, 0);
            children.insert(0, half);
        }
        self.replace_root(Some(root));
        Ok(())
    }

    /// Makes the root, which has the full capacity, the only child of a new one. That must get an entry before
    /// any user code runs.
    pub fn push_root(&mut self) -> Result<(), Layout> {
        let (height, shape) = (self.tree.top().height(), self.pool.shape);
        let is_small = shape.is_small(self.tree.len);
        let mut root =
            self.pool.node(height + 1, if is_small { shape.capacity_for(1) } else { shape.capacity })?;
        if let Some(old) = self.replace_root(None) {
            root.edit().into_inner().1.insert(0, old);
        }
        self.replace_root(Some(root));
        Ok(())
    }

    /// Gives the node of `height` at which `path` ends room for one more entry, and returns where `path` leads
    /// then. Its index names a child, or a gap in a leaf. A node that splits keeps `kept` entries.
    pub fn split_up(&mut self, path: Path, height: usize, kept: usize) -> Result<Path, Layout> {
        let (shape, is_root) = (self.pool.shape, height == self.tree.top().height());
        let len = self.node(path, height).entries.len();
        if len < shape.capacity {
            if is_root && len == self.tree.top().capacity() {
                self.resize_root(len + 1)?;
            }
            return Ok(path);
        }
        let right = self.pool.node(height, shape.capacity)?;
        let above = if is_root {
            self.push_root().map(|()| 0)?
        } else {
            self.split_up(shape.above(path, 1), height + 1, kept)?
        };
        Parent::from(self.node(above, height + 1)).split(shape.index(above), kept, right);
        Ok(shape.beside(above, shape.index(path), kept))
    }
}
