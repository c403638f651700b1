//! Positions, and the ways between them.

use super::{BTree, Node};
use crate::engine::{Cached, is_tracked};

/// Enough for the nodes on one path, at the narrowest width.
pub const MAX_LEVELS: usize = 33;

/// An index in a node, and the way there from the root.
pub struct Pos<K, V, M, const W: usize> {
    pub node: Node<K, V, M, W>,
    pub height: usize,
    pub index: usize,
    /// The child that was taken at each ancestor, as digits in base `FAN`. The parent's is the lowest.
    pub path: u64,
}

impl<K, V, M, const W: usize> Clone for Pos<K, V, M, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, M, const W: usize> Copy for Pos<K, V, M, W> {}

impl<K, V, M, const W: usize> Node<K, V, M, W> {
    pub const DIGIT_BITS: usize = Self::FAN.ilog2() as usize;
    /// The highest tree whose paths fit a word. It would hold more than 2⁴⁰ entries.
    pub const MAX_HEIGHT: usize = 64 / Self::DIGIT_BITS;
}

impl<K, V, M, const W: usize> Pos<K, V, M, W> {
    pub const NOWHERE: Self = Self { node: Node::DANGLING, height: 0, index: 0, path: 0 };

    /// The same position. A call returns one through memory; reading it field by field lets the caller
    /// keep its own in registers.
    #[inline(always)]
    pub fn unpacked(self) -> Self {
        Self { node: self.node, height: self.height, index: self.index, path: self.path }
    }

    /// The child that was taken at the ancestor of `height`.
    #[inline(always)]
    pub fn digit(self, height: usize) -> usize {
        let shift = Node::<K, V, M, W>::DIGIT_BITS * (height - self.height - 1);
        (self.path >> shift) as usize % Node::<K, V, M, W>::FAN
    }

    /// The beginning of child `index`.
    ///
    /// # Safety
    /// The node is live and has that child.
    #[inline(always)]
    pub unsafe fn down(self) -> Self {
        let path = self.path << Node::<K, V, M, W>::DIGIT_BITS | self.index as u64;
        // SAFETY: the caller's promise.
        Self { node: unsafe { self.node.child(self.index) }, height: self.height - 1, index: 0, path }
    }
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    /// The beginning of the root.
    ///
    /// # Safety
    /// There is a root.
    #[inline(always)]
    pub(super) unsafe fn top(&self) -> Pos<K, V, M, W> {
        // SAFETY: the caller's promise.
        Pos { node: unsafe { self.root_node() }, height: self.height, index: 0, path: 0 }
    }

    /// Visits the ancestors of `pos` from the root down, each with the index of the child on the way.
    ///
    /// # Safety
    /// The path of `pos` is valid, and `visit` keeps it so.
    #[inline(always)]
    pub(super) unsafe fn on_path(&self, pos: Pos<K, V, M, W>, mut visit: impl FnMut(Pos<K, V, M, W>)) {
        // SAFETY: the caller's promise.
        unsafe {
            let mut at = self.top();
            while at.height > pos.height {
                at.index = pos.digit(at.height);
                visit(at);
                at = at.down();
            }
        }
    }

    /// The ancestor of `pos` at `height`, with the index of the child on the way.
    ///
    /// # Safety
    /// The path of `pos` is valid down to that ancestor, which exists.
    pub(super) unsafe fn ancestor(&self, pos: Pos<K, V, M, W>, height: usize) -> Pos<K, V, M, W> {
        // SAFETY: the caller's promise.
        unsafe {
            let mut at = self.top();
            loop {
                at.index = pos.digit(at.height);
                if at.height == height {
                    return at;
                }
                at = at.down();
            }
        }
    }

    /// Visits the metadata of every subtree that holds `pos`, from the root down.
    ///
    /// # Safety
    /// `pos` is valid.
    #[inline(always)]
    pub(super) unsafe fn on_path_metadata(&mut self, pos: Pos<K, V, M, W>, visit: impl Fn(&mut Cached<M>)) {
        if is_tracked::<M>() {
            visit(&mut self.metadata);
            // SAFETY: `pos` is valid, and the tree is borrowed mutably.
            unsafe {
                self.on_path(pos, |at| {
                    // A repair will follow, and the two lowest levels are seldom in the cache.
                    if at.height <= 2 {
                        at.node.child(at.index).prefetch_fold(at.height - 1);
                    }
                    visit(at.node.suspect(at.index).as_mut());
                });
            }
        }
    }

    /// The neighbour of a position that is in another node. It takes the fields, which travel in registers.
    ///
    /// # Safety
    /// The position is valid, has that neighbour, and is not beside it in a leaf.
    #[inline(never)]
    pub(super) unsafe fn cross<const FORWARD: bool>(
        &self,
        node: Node<K, V, M, W>,
        height: usize,
        index: usize,
        path: u64,
    ) -> Pos<K, V, M, W> {
        let mut pos = Pos { node, height, index, path };
        // SAFETY: the caller's promise. Below an inner entry, every node has an entry.
        unsafe {
            if pos.height == 0 {
                let mut turn = pos;
                self.on_path(pos, |at| {
                    let index = if FORWARD { at.index } else { at.index.wrapping_sub(1) };
                    if index < at.node.len() {
                        turn = Pos { index, ..at };
                    }
                });
                // A walk that has used up one leaf is likely to want more, and reads one faster than it loads.
                let ahead = if FORWARD { turn.index + 3 } else { turn.index.wrapping_sub(2) };
                if ahead <= turn.node.len() {
                    turn.node.child(ahead).prefetch_keys();
                    turn.node.child(ahead).prefetch_values();
                }
                return turn;
            }
            pos.index += usize::from(FORWARD);
            while pos.height > 0 {
                pos = pos.down();
                if !FORWARD {
                    pos.index = pos.node.len();
                }
            }
            pos.index -= usize::from(!FORWARD);
            pos
        }
    }
}
