//! Walks and relinks a binary tree, whatever keeps it balanced. Nothing here calls user code.
//!
//! The engine relies on these walks to reach each node once, and on [`Shape::unlink`] to leave no link to its
//! node.

use core::hint::select_unpredictable;

use super::link::{Kept, LEFT, Link, Live, RIGHT, Side, Write, prefetch};

/// A tree of headers.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Shape<'t, A = Write> {
    pub root: Option<Link<'t, A>>,
    pub len: usize,
}

/// A place where a subtree hangs: under a node, or at the root.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'t, A = Write> {
    pub parent: Option<Link<'t, A>>,
    pub side: Side,
}

pub type KeptShape = Shape<'static, Kept>;
pub type KeptSlot = Slot<'static, Kept>;

impl KeptShape {
    /// # Safety
    /// As for a link, on the root.
    #[inline]
    pub unsafe fn revive<'t, A: Live>(self) -> Shape<'t, A> {
        // SAFETY: the caller vouches for the root.
        Shape { root: self.root.map(|root| unsafe { root.revive() }), len: self.len }
    }
}

impl KeptSlot {
    /// # Safety
    /// As for a link, on the parent.
    #[inline]
    pub unsafe fn revive<'t, A: Live>(self) -> Slot<'t, A> {
        // SAFETY: the caller vouches for the parent.
        Slot { parent: self.parent.map(|parent| unsafe { parent.revive() }), side: self.side }
    }
}

impl<'t, A: Live> Slot<'t, A> {
    pub const ROOT: Self = Self { parent: None, side: LEFT };

    #[inline]
    pub fn under(parent: Link<'t, A>, side: Side) -> Self {
        Self { parent: Some(parent), side }
    }

    /// Where `node` hangs.
    #[inline]
    pub fn of(node: Link<'t, A>) -> Self {
        node.parent().map_or(Self::ROOT, |parent| Self::under(parent, parent.side_of(node)))
    }

    #[inline]
    pub fn kept(self) -> KeptSlot {
        Slot { parent: self.parent.map(Link::kept), side: self.side }
    }

    /// The nearest node above this slot that comes after it (`RIGHT`) or before it (`LEFT`).
    #[inline]
    pub fn ancestor_to(mut self, side: Side) -> Option<Link<'t, A>> {
        while self.side == side {
            self = Self::of(self.parent?);
        }
        self.parent
    }
}

impl Slot<'_> {
    /// Tells every node above this slot that it has gained `change` entries.
    #[inline]
    pub fn resize_ancestors(mut self, change: isize) {
        while let Some(node) = self.parent {
            node.update(|state| state.resized(self.side, change));
            self = Self::of(node);
        }
    }
}

impl<A: Live> Link<'_, A> {
    /// The first (`LEFT`) or the last (`RIGHT`) node of this subtree.
    #[inline]
    pub fn outermost(mut self, side: Side) -> Self {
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
    pub fn neighbour(self, side: Side) -> Option<Self> {
        match self.child(side) {
            Some(child) => Some(child.outermost(!side)),
            None => Slot::of(self).ancestor_to(side),
        }
    }
}

impl Link<'_> {
    /// Rotates this node above `parent`, on whose `side` it hangs, and leaves it to the caller to hang it
    /// where `parent` was. `remark` maps the marks of the two to their new ones.
    #[inline(always)]
    pub fn lift(self, parent: Self, side: Side, remark: impl FnOnce(u16, u16) -> (u16, u16)) {
        let (rising, sinking) = (self.state(), parent.state());
        let (marks, parent_marks) = remark(rising.marks(), sinking.marks());
        let passed = select_unpredictable(side, sinking, rising).left_len() as isize + 1;
        self.set_state(rising.resized(!side, passed).with_marks(marks));
        parent.set_state(sinking.resized(side, -passed).with_marks(parent_marks));
        parent.adopt(side, self.child(!side));
        self.adopt(!side, Some(parent));
    }
}

impl<A> Shape<'_, A> {
    pub const EMPTY: Self = Self { root: None, len: 0 };

    #[inline]
    pub fn kept(self) -> KeptShape {
        Shape { root: self.root.map(Link::kept), len: self.len }
    }
}

impl<'t, A: Live> Shape<'t, A> {
    /// The subtree on `side` of the root. It stays attached.
    #[inline]
    pub fn subtree(self, side: Side) -> Self {
        let Some(root) = self.root else { return Self::EMPTY };
        let left_len = root.state().left_len();
        Self { root: root.child(side), len: if side == LEFT { left_len } else { self.len - left_len - 1 } }
    }

    /// The node that has `rank` nodes before it.
    #[inline]
    pub fn select(self, mut rank: usize) -> Option<Link<'t, A>> {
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

    /// Asserts that links and counts agree, and that no fresh node has a stale child.
    #[cfg(test)]
    pub fn check(self, parent: Option<Link<'t, A>>) {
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

impl<'t> Shape<'t> {
    /// Links `subtree` into `slot`. The counts are left to the caller.
    #[inline]
    pub fn hang(&mut self, slot: Slot<'t>, subtree: Option<Link<'t>>) {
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
    pub fn unlink(&mut self, node: Link<'t>) -> (Slot<'t>, u16) {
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
}
