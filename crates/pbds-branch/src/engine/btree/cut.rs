//! Splits a tree at a rank, and joins two trees. Both allocate all that they need before they change anything.

use core::alloc::Layout;
use core::mem;

use super::node::{Editor, Owned};
use super::path::Path;
use super::siblings::{Parent, give_rest};

impl<'a> Editor<'a> {
    /// Moves the entries from `rank` on, which is inside the tree, into `high`, which has no root.
    #[inline(always)]
    pub fn cut(&mut self, rank: usize, high: &mut Editor) -> Result<(), Layout> {
        let len = self.tree.len;
        if self.tree.top().height() > 0 {
            return self.lend().cut_levels(rank, &mut high.lend());
        }
        let mut right = self.pool.first_leaf(len - rank)?;
        self.root().entries.give(rank..len, &mut right.edit().entries, 0);
        high.replace_root(Some(right));
        (self.tree.len, high.tree.len) = (rank, len - rank);
        self.fit_root();
        Ok(())
    }

    /// [`cut`](Self::cut) for a tree of more than one leaf.
    fn cut_levels(&mut self, rank: usize, high: &mut Editor) -> Result<(), Layout> {
        let (gap, height) = (self.tree.gap(rank, self.pool.shape).path, self.tree.top().height());
        self.clear_path(gap);
        high.replace_root(Some(self.part(gap, height)?));
        (self.tree.len, high.tree.len) = (rank, self.tree.len - rank);
        let old_roots = [self.mend_edge(true), high.mend_edge(false)];
        drop(old_roots);
        self.fit_root();
        high.fit_root();
        Ok(())
    }

    /// Moves all that is right of `gap`, under its ancestor of `height`, into a new node of that height. The
    /// nodes along the cut may be left with any number of entries.
    fn part(&mut self, gap: Path, height: usize) -> Result<Owned<'a>, Layout> {
        let (shape, mut right) = (self.pool.shape, self.pool.node(height, self.pool.shape.capacity)?);
        if height > 0 {
            let below = self.part(gap, height - 1)?;
            right.edit().into_inner().1.insert(0, below);
        }
        let path = shape.above(gap, height);
        let (mut node, index) = (self.node(path, height), shape.index(path));
        give_rest(&mut node, (index, index + 1), &mut right.edit());
        if let Some(mut children) = node.children {
            children.recount(index);
        }
        Ok(right)
    }

    /// Moves all of `high` in after the last entry. Neither is empty, and their lengths have a sum.
    pub fn glue(&mut self, high: &mut Editor<'a>) -> Result<(), Layout> {
        let (ours, theirs, len) = (self.tree.top(), high.tree.top(), self.tree.len + high.tree.len);
        if ours.height() + theirs.height() == 0 && len <= self.pool.shape.capacity {
            self.resize_root(len.max(ours.capacity()))?;
            give_rest(&mut high.root(), (0, 0), &mut self.root());
            (self.tree.len, high.tree.len) = (len, 0);
        } else if (ours.height(), ours.len()) >= (theirs.height(), theirs.len()) {
            self.graft(high, true)?;
        } else {
            high.graft(self, false)?;
            mem::swap(self.tree, high.tree);
        }
        Ok(())
    }

    /// Makes the root of `other` the last child, or the first, of a node on this tree's edge. That root is lower
    /// than this one, or as high and no longer.
    fn graft(&mut self, other: &mut Editor, last: bool) -> Result<(), Layout> {
        let (pool, height, added) = (self.pool, other.tree.top().height(), other.tree.len);
        let (shape, seam) = (pool.shape, other.tree.end(!last, pool.shape).1);
        other.clear_path(seam);
        other.resize_root(shape.capacity)?;
        let above = if self.tree.top().height() == height {
            self.resize_root(shape.capacity)?;
            self.push_root().map(|()| 0)?
        } else {
            let edge = shape.above(self.tree.end(last, shape).1, height + 1);
            self.split_up(edge, height + 1, shape.capacity / 2)?
        };

        // The entry of `other` that is nearest to the seam goes between the two.
        let rank = if last { self.tree.len + 1 } else { added - 1 };
        self.resize(above, height + 1, added);
        other.resize(seam, 0, usize::MAX);
        let mut parent = Parent::from(self.node(above, height + 1));
        let (at, nearest) = (shape.index(above), shape.index(seam) - usize::from(!last));
        other.node(seam, 0).entries.give(nearest..nearest + 1, &mut parent.entries, at);
        other.tree.len = 0;
        if let Some(root) = other.replace_root(None) {
            parent.children.insert(at + usize::from(last), root);
        }
        self.refill_path(self.tree.gap(rank, shape).path);
        Ok(())
    }
}
