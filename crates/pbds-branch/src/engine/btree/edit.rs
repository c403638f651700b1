//! Inserts and removes one entry.

use core::mem;

use pbds_core::allocator::Allocator;

use super::node::Spare;
use super::{BTree, Node, Pos};
use crate::engine::{Cached, Engine, is_tracked};

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    /// Turns `gap` into an uninitialised entry, which the caller must write before anything else.
    ///
    /// # Safety
    /// `gap` is valid, and `alloc` is the tree's.
    #[inline(always)]
    pub(super) unsafe fn open_gap(
        &mut self,
        mut gap: Pos<K, V, M, W>,
        alloc: &impl Allocator,
    ) -> Pos<K, V, M, W> {
        gap.height = 0;
        // SAFETY: the caller's promise; the leaf has room by the time that it is shifted.
        unsafe {
            if self.len == 0 {
                self.root.get_or_insert_with(|| Spare::small_leaf(alloc).into_node());
                gap = self.top();
            }
            self.on_path_metadata(gap, Cached::invalidate);
            if gap.node.len() == gap.node.capacity() {
                gap = self.make_room(gap.node, gap.index, gap.path, alloc).unpacked();
            }
            self.note_growth(gap);
            self.on_path(gap, |at| at.node.resize_child(at.index, 1));
            let len = gap.node.len();
            if gap.index < len {
                gap.node.move_entries(gap.index, len - gap.index, gap.node, gap.index + 1);
            }
            gap.node.set_len(len + 1);
        }
        self.len += 1;
        gap
    }

    /// Makes room in the full leaf of a gap, given by its fields, and returns where the gap is then.
    ///
    /// # Safety
    /// As for `open`, and the metadata above the gap is stale.
    #[inline(never)]
    unsafe fn make_room(
        &mut self,
        leaf: Node<K, V, M, W>,
        index: usize,
        path: u64,
        alloc: &impl Allocator,
    ) -> Pos<K, V, M, W> {
        let gap = Pos { node: leaf, height: 0, index, path };
        // SAFETY: the caller's promise. A small leaf is the root.
        unsafe {
            if leaf.capacity() < Node::<K, V, M, W>::CAPACITY {
                return Pos { node: self.widen_root(alloc), ..gap };
            }
            self.spill(gap).unwrap_or_else(|| self.split_path(gap, alloc))
        }
    }

    /// Replaces a small root by one of the full capacity, and returns the root.
    ///
    /// # Safety
    /// There is a root, and `alloc` is the tree's.
    pub(super) unsafe fn widen_root(&mut self, alloc: &impl Allocator) -> Node<K, V, M, W> {
        // SAFETY: a small root is a leaf, and its entries fit the new one.
        unsafe {
            let small = self.root_node();
            if small.capacity() < Node::<K, V, M, W>::CAPACITY {
                let wide = *self.root.insert(Spare::new(0, alloc).into_node());
                small.move_entries(0, small.len(), wide, 0);
                wide.set_len(small.len());
                small.free(0, alloc);
            }
            self.root_node()
        }
    }

    /// Evens the leaf of `gap` out with a sibling that has room to spare. This keeps the leaves fuller
    /// than splitting alone does, above all under sorted inserts.
    ///
    /// # Safety
    /// As for `make_room`.
    unsafe fn spill(&mut self, gap: Pos<K, V, M, W>) -> Option<Pos<K, V, M, W>> {
        let (capacity, fan) = (Node::<K, V, M, W>::CAPACITY, Node::<K, V, M, W>::FAN);
        if self.height == 0 {
            return None;
        }
        // SAFETY: the leaf has a parent, which gives the siblings' lengths. With two free places between
        // them, both end with room.
        unsafe {
            let mut at = self.ancestor(gap, 1);
            let (parent, rank) = (at.node, at.node.start(at.index) + gap.index);
            let siblings =
                [at.index.wrapping_sub(1), at.index + 1].into_iter().filter(|&i| i <= parent.len());
            let (len, sibling) = siblings.map(|index| (parent.child_size(index), index)).min()?;
            if capacity - len < (fan / 4).max(2) {
                return None;
            }
            let pair = sibling.min(at.index);
            parent.shift(pair, 0, (capacity + len) / 2);
            at.index = pair + usize::from(rank >= parent.start(pair + 1));
            Some(Pos { index: rank - parent.start(at.index), ..at.down() })
        }
    }

    /// Splits every full node on the way to `target`, its own too, and returns where its index is then. The
    /// index names a child, or a gap in a leaf. The tree is whole after each step.
    ///
    /// # Safety
    /// `target` is valid, the metadata above it is stale, and `alloc` is the tree's.
    pub(super) unsafe fn split_path(
        &mut self,
        target: Pos<K, V, M, W>,
        alloc: &impl Allocator,
    ) -> Pos<K, V, M, W> {
        let (capacity, half) = (Node::<K, V, M, W>::CAPACITY, Node::<K, V, M, W>::FAN / 2);
        let wanted = |height| if height == target.height { target.index } else { target.digit(height) };
        // SAFETY: a parent has been split, if it was full, before its child is.
        unsafe {
            let mut at = self.top();
            let mut spare = None;
            if at.node.len() == capacity {
                spare = Some(Spare::new(self.height, alloc));
                self.push_root(Spare::new(self.height + 1, alloc).into_node());
                at = self.top();
            } else {
                at.index = wanted(at.height);
            }
            while at.height > target.height {
                let mut index = wanted(at.height - 1);
                if at.node.child(at.index).len() == capacity {
                    let right = spare.take().unwrap_or_else(|| Spare::new(at.height - 1, alloc));
                    at.node.split_child(at.index, at.height - 1, right.into_node());
                    at.index += index / half;
                    index %= half;
                }
                at = Pos { index, ..at.down() };
            }
            at
        }
    }

    /// Makes the root the only child of `root`, a new node, which must get an entry before user code runs.
    ///
    /// # Safety
    /// There is a root, and the tree's metadata is stale.
    pub(super) unsafe fn push_root(&mut self, root: Node<K, V, M, W>) {
        // SAFETY: the caller's promise.
        unsafe {
            root.set_child(0, self.root_node());
            root.recount(0, self.height);
        }
        self.root = Some(root);
        self.height += 1;
    }

    /// Frees inner roots that have no entry.
    ///
    /// # Safety
    /// There is a root, the tree's metadata is cleared, and so is that of every child but the last that
    /// becomes the root. `alloc` is the tree's.
    pub(super) unsafe fn pop_empty_roots(&mut self, alloc: &impl Allocator) {
        // SAFETY: a root without entries has exactly one child, which takes its place.
        unsafe {
            while self.height > 0 && self.root_node().len() == 0 {
                let root = self.root_node();
                if is_tracked::<M>() {
                    mem::forget(mem::replace(&mut self.metadata, root.metadata(0).read()));
                }
                self.root = Some(root.child(0));
                self.height -= 1;
                root.free(self.height + 1, alloc);
            }
        }
    }

    /// # Safety
    /// `pos` is valid, and `alloc` is the tree's.
    #[inline(always)]
    pub(super) unsafe fn remove_at(&mut self, pos: Pos<K, V, M, W>, alloc: &impl Allocator) {
        // SAFETY: the caller's promise. An inner entry has a predecessor, the last of a leaf, which takes
        // its place. No user code runs between the read and the return.
        unsafe {
            let hole = Pos { height: 0, ..if pos.height == 0 { pos } else { self.step::<false>(pos) } };
            self.on_path_metadata(hole, Cached::invalidate);
            self.on_path(hole, |at| at.node.resize_child(at.index, -1));
            let len = hole.node.len() - 1;
            if pos.height > 0 {
                hole.node.move_entries(len, 1, pos.node, pos.index);
            } else if hole.index < len {
                hole.node.move_entries(hole.index + 1, len - hole.index, hole.node, hole.index);
            }
            hole.node.set_len(len);
            self.len -= 1;
            if len < Node::<K, V, M, W>::MIN && self.height > 0 {
                // Before the refill, which forgets metadata, and after the entry has gone, for it may unwind.
                let refill = Refill(self, hole.path, alloc);
                refill.0.on_path_metadata(hole, Cached::clear);
            }
        }
    }

    /// Refills the leaf at the end of `path`, and each ancestor that this leaves too small.
    ///
    /// # Safety
    /// The leaf is not the root, the metadata on its path is cleared, and `alloc` is the tree's.
    #[inline(never)]
    unsafe fn refill_path(&mut self, path: u64, alloc: &impl Allocator) {
        let hole = Pos { path, ..Pos::NOWHERE };
        // SAFETY: a refill changes no node above the parent, so the rest of the path stays valid.
        unsafe {
            for height in 1..=self.height {
                let parent = self.ancestor(hole, height);
                parent.node.refill(parent.index, height - 1, alloc);
                if parent.node.len() >= Node::<K, V, M, W>::MIN {
                    return;
                }
            }
            self.pop_empty_roots(alloc);
        }
    }
}

/// Refills the nodes on a path when it is dropped.
struct Refill<'a, K, V, M, const W: usize, A: Allocator>(&'a mut BTree<K, V, M, W>, u64, &'a A);

impl<K, V, M, const W: usize, A: Allocator> Drop for Refill<'_, K, V, M, W, A> {
    fn drop(&mut self) {
        // SAFETY: the path leads to a leaf that is not the root, and the allocator is the tree's.
        unsafe { self.0.refill_path(self.1, self.2) }
    }
}
