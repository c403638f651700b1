//! Adds and removes one entry.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::cmp::Ordering;

use super::node::{Editor, Entries, Node, Tree};
use super::path::Pos;
use super::shape::Shape;

/// An end of a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

impl Tree {
    /// The gap at one end of a tree that has entries, the entry beside it, and how that entry compares with a key
    /// that belongs in the gap.
    #[inline]
    pub fn outermost(&self, end: End, shape: &Shape) -> (Pos, Pos, Ordering) {
        let (leaf, path) = self.end(end == End::Back, shape);
        match end {
            End::Front => (Pos::new(leaf, path), Pos::new(leaf, path), Ordering::Greater),
            End::Back => (Pos::new(leaf, path), Pos::new(leaf, path - 1), Ordering::Less),
        }
    }
}

impl Editor<'_> {
    /// Turns `gap` into an entry that is not initialised, and notes in `growing` whether that is at an end. A
    /// single leaf has no ends: random keys would often meet them, and searching it costs little.
    ///
    /// # Safety
    /// `gap` is valid, and the caller writes the entry before anything can unwind.
    #[inline(always)]
    pub unsafe fn open(&mut self, mut gap: Pos, growing: &mut Option<End>) -> Result<Pos, Layout> {
        let shape = self.pool.shape;
        // SAFETY: in a tree with entries, a valid gap is in a live leaf, as is one that `make_room` gives. The
        // tree is borrowed mutably, and the caller fills the place that opens.
        unsafe {
            if self.tree.len == 0 {
                if self.tree.root().is_none() {
                    self.replace_root(Some(self.pool.first_leaf(1)?));
                }
                gap = Pos::new(self.tree.top(), 0);
            } else if Node::at(gap.node).len() == Node::at(gap.node).capacity() {
                gap = self.lend().make_room(gap.path)?;
            }
            let (index, len) = (shape.index(gap.path), Node::at(gap.node).len());
            *growing = match gap.path {
                _ if len == self.tree.len => None,
                0 => Some(End::Front),
                _ if index < len => None,
                // A search that ended elsewhere would have forgotten the end, so this guess needs no check.
                _ if *growing == Some(End::Back) => *growing,
                path => (path == self.tree.end(true, shape).1).then_some(End::Back),
            };
            self.resize(gap.path, 0, 1);
            Entries::at(gap.node, shape).open_one(index);
        }
        Ok(gap)
    }

    /// Forgets the entry at `pos`.
    ///
    /// # Safety
    /// `pos` is valid.
    #[inline(always)]
    pub unsafe fn unlink(&mut self, pos: Pos) {
        let (shape, mut hole) = (self.pool.shape, pos);
        // SAFETY: `pos` is in a live node, and so is the entry before an inner one: the last of a leaf, which takes
        // its place. The tree is borrowed mutably.
        let len = unsafe {
            if Node::at(pos.node).height() > 0 {
                hole = self.tree.step::<false>(Node::at(pos.node), pos.path, shape);
                let (from, to) = (shape.index(hole.path), shape.index(pos.path));
                Entries::at(hole.node, shape).copy(from, 1, &Entries::at(pos.node, shape), to);
            }
            self.resize(hole.path, 0, usize::MAX);
            let (mut leaf, index) = (Entries::at(hole.node, shape), shape.index(hole.path));
            let len = leaf.len() - 1;
            leaf.forget_one(index);
            len
        };
        if len < shape.least && len < self.tree.len {
            self.lend().clear_and_refill(hole.path);
        }
    }
}
