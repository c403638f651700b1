//! Walks and relinks a binary tree, whatever keeps it balanced. Nothing here calls user code.

use core::hint::select_unpredictable;

use super::link::{LEFT, Link, RIGHT, Side, State, prefetch};

/// A tree of headers.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub root: Option<Link>,
    pub len: usize,
}

/// A place where a subtree hangs: under a node, or at the root.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub parent: Option<Link>,
    pub side: Side,
}

impl Slot {
    pub const ROOT: Self = Self { parent: None, side: LEFT };

    #[inline]
    pub fn under(parent: Link, side: Side) -> Self {
        Self { parent: Some(parent), side }
    }

    /// Where `node` hangs.
    #[inline]
    pub fn of(node: Link) -> Self {
        node.parent().map_or(Self::ROOT, |parent| Self::under(parent, parent.side_of(node)))
    }

    /// The nearest node above this slot that comes after it (`RIGHT`) or before it (`LEFT`).
    #[inline]
    pub fn ancestor_to(mut self, side: Side) -> Option<Link> {
        while self.side == side {
            self = Self::of(self.parent?);
        }
        self.parent
    }

    /// Tells every node above this slot that it has gained `change` entries.
    #[inline]
    pub fn resize_ancestors(mut self, change: isize) {
        while let Some(node) = self.parent {
            node.update(|state| state.resized(self.side, change));
            self = Self::of(node);
        }
    }
}

impl Link {
    /// The first (`LEFT`) or the last (`RIGHT`) node of this subtree.
    #[inline]
    pub fn outermost(mut self, side: Side) -> Link {
        loop {
            // The other child comes next, in a walk as in the rebalancing after a removal.
            prefetch(self.child(!side));
            match self.child(side) {
                Some(child) => self = child,
                None => return self,
            }
        }
    }

    /// The next (`RIGHT`) or the previous (`LEFT`) node of the tree.
    #[inline]
    pub fn neighbour(self, side: Side) -> Option<Link> {
        match self.child(side) {
            Some(child) => Some(child.outermost(!side)),
            None => Slot::of(self).ancestor_to(side),
        }
    }

    /// Rotates this node above `parent`, on whose `side` it hangs, and leaves it to the caller to hang it
    /// where `parent` was. `remark` maps the marks of the two to their new ones.
    #[inline(always)]
    pub fn lift(self, parent: Link, side: Side, remark: impl FnOnce(u16, u16) -> (u16, u16)) {
        let (rising, sinking) = (self.state(), parent.state());
        let (marks, parent_marks) = remark(rising.marks(), sinking.marks());
        let passed = select_unpredictable(side, sinking, rising).left_len() as isize + 1;
        self.set_state(rising.resized(!side, passed).with_marks(marks));
        parent.set_state(sinking.resized(side, -passed).with_marks(parent_marks));
        parent.adopt(side, self.child(!side));
        self.adopt(!side, Some(parent));
    }
}

impl Shape {
    pub const EMPTY: Self = Self { root: None, len: 0 };

    /// The subtree on `side` of the root. It stays attached.
    #[inline]
    pub fn subtree(self, side: Side) -> Self {
        let Some(root) = self.root else { return Self::EMPTY };
        let left_len = root.state().left_len();
        Self { root: root.child(side), len: if side == LEFT { left_len } else { self.len - left_len - 1 } }
    }

    /// The node that has `rank` nodes before it.
    #[inline]
    pub fn select(self, mut rank: usize) -> Option<Link> {
        let mut node = self.root?;
        loop {
            let (left, right, left_len) = (node.child(LEFT), node.child(RIGHT), node.state().left_len());
            prefetch(left);
            prefetch(right);
            if rank == left_len {
                return Some(node);
            }
            let side = rank > left_len;
            rank = select_unpredictable(side, rank.wrapping_sub(left_len + 1), rank);
            node = select_unpredictable(side, right, left)?;
        }
    }

    /// Panics unless the counts have room for `more` nodes.
    #[inline]
    pub fn assert_room(self, more: usize) {
        assert!(self.len as u64 + more as u64 <= State::MAX_LEN, "capacity overflow");
    }

    /// Links `subtree` into `slot`. The counts are left to the caller.
    #[inline]
    pub fn hang(&mut self, slot: Slot, subtree: Option<Link>) {
        match slot.parent {
            Some(parent) => parent.set_child(slot.side, subtree),
            None => self.root = subtree,
        }
        if let Some(top) = subtree {
            top.set_parent(slot.parent);
        }
    }

    /// Unlinks `node`. If it has two children, its successor takes over its place and its marks.
    ///
    /// Returns the slot that has lost a node, and the marks that were there. The nodes above that slot still
    /// count the lost one.
    #[inline]
    pub fn unlink(&mut self, node: Link) -> (Slot, u16) {
        let (slot, state) = (Slot::of(node), node.state());
        self.len -= 1;
        let (Some(left), Some(right)) = (node.child(LEFT), node.child(RIGHT)) else {
            self.hang(slot, node.child(LEFT).or(node.child(RIGHT)));
            return (slot, state.marks());
        };
        let heir = right.outermost(LEFT);
        let (mut vacated, marks) = (Slot::of(heir), heir.state().marks());
        if heir == right {
            vacated = Slot::under(heir, RIGHT);
        } else {
            self.hang(vacated, heir.child(RIGHT));
            heir.adopt(RIGHT, Some(right));
        }
        heir.adopt(LEFT, Some(left));
        heir.update(|own| own.placed(state.left_len(), state.marks()));
        self.hang(slot, Some(heir));
        (vacated, marks)
    }

    /// Asserts that links and counts agree, and that no fresh node has a stale child.
    #[cfg(test)]
    pub fn check(self, parent: Option<Link>) {
        let Some(node) = self.root else { return assert_eq!(self.len, 0, "a count is too high") };
        let state = node.state();
        assert_eq!(node.parent(), parent);
        assert!(state.left_len() < self.len, "a count is too low");
        assert!(state.has_metadata() || !state.is_fresh());
        assert!(state.is_fresh() || parent.is_none_or(|parent| !parent.state().is_fresh()));
        self.subtree(LEFT).check(self.root);
        self.subtree(RIGHT).check(self.root);
    }
}
