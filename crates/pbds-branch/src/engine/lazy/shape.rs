//! What changes the shape: editing a leaf, cutting, gluing and building, and settling after each.
//!
//! A node is *thin* below a quarter of the greatest width. Between the steps of a change, a node may be thin
//! only if it is an only child; afterwards, only the root may be. The wide band lets most reversals move parts
//! from one node to another without a split or a merge.

use core::mem;

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;

use super::node::{Child, Node, locate};
use crate::policy::range_update::RangeUpdate;

/// The greatest widths of a leaf and of an inner node. The unit tests get depth from tiny ones.
const WIDEST: [usize; 2] = if cfg!(test) { [4, 5] } else { [64, 24] };

/// Moves the parts of `from` that start at `at` to the end of `to`.
#[inline]
pub fn move_tail<E, A: Allocator>(from: &mut Vec<E, A>, at: usize, to: &mut Vec<E, A>) {
    to.reserve(from.len() - at);
    from.drain(at..).for_each(|part| to.push(part));
}

/// Restores the width, the length and the folds of the child at `at`, if there is one.
#[inline]
pub fn settle<T, U: RangeUpdate<T>, A: Allocator + Clone>(
    update: &U,
    children: &mut Vec<Child<T, U, A>, A>,
    at: usize,
) {
    let is_alone = children.len() == 1;
    let Some(child) = children.get_mut(at) else { return };
    if child.pending.is_some() {
        child.open(update);
    }
    let width = child.node.width();
    if width == 0 || width > child.node.widest() || child.node.is_thin() && !is_alone {
        return reshape(update, children, at);
    }
    child.refold(update);
}

fn reshape<T, U: RangeUpdate<T>, A: Allocator + Clone>(
    update: &U,
    children: &mut Vec<Child<T, U, A>, A>,
    at: usize,
) {
    let node = children[at].open(update);
    if node.width() == 0 {
        children.remove(at);
    } else if node.is_thin() {
        let at = at.saturating_sub(1);
        children[at].open(update);
        children[at + 1].open(update);
        let high = children.remove(at + 1).node;
        children[at].node.absorb(update, high);
        settle(update, children, at);
    } else {
        let mut high = Child::unsettled(update, Node::empty(node.allocator()));
        high.node = match node {
            Node::Leaf(values) => Node::Leaf(cut(values, values.len() / 2)),
            Node::Inner(parts) => Node::Inner(cut(parts, parts.len() / 2)),
        };
        children.insert(at + 1, high);
        settle(update, children, at + 1);
        settle(update, children, at);
    }
}

/// Takes out the parts from `at` on, and gives back the room that they had.
fn cut<E, A: Allocator + Clone>(parts: &mut Vec<E, A>, at: usize) -> Vec<E, A> {
    let mut tail = Vec::new_in(parts.allocator().clone());
    move_tail(parts, at, &mut tail);
    parts.shrink_to_fit();
    tail
}

impl<T, U: RangeUpdate<T>, A: Allocator + Clone> Node<T, U, A> {
    fn empty(alloc: &A) -> Self {
        Self::Leaf(Vec::new_in(alloc.clone()))
    }

    #[inline]
    pub fn widest(&self) -> usize {
        WIDEST[usize::from(matches!(self, Self::Inner(_)))]
    }

    #[inline]
    pub fn is_thin(&self) -> bool {
        self.width() < (self.widest() / 4).max(2)
    }

    pub fn height(&self) -> usize {
        match self {
            Self::Leaf(_) => 0,
            Self::Inner(children) => 1 + children[0].node.height(),
        }
    }

    /// Puts a new root above this one.
    fn raise(&mut self, update: &U) {
        let mut children = Vec::new_in(self.allocator().clone());
        children.push(Child::unsettled(update, Self::empty(self.allocator())));
        mem::swap(self, &mut children[0].node);
        *self = Self::Inner(children);
        if let Self::Inner(children) = self {
            settle(update, children, 0);
        }
    }

    /// Gives a root that is too wide a parent, and takes away those that have no two children.
    #[inline]
    pub fn settle_root(&mut self, update: &U) {
        while self.width() > self.widest() {
            self.raise(update);
        }
        while self.width() < 2
            && let Self::Inner(children) = self
        {
            let mut root = Self::empty(children.allocator());
            if let Some(only) = children.first_mut() {
                mem::swap(&mut root, only.open(update));
            }
            *self = root;
        }
    }

    /// Takes over the parts of `high`, which is as high. Only at the seam can one of them be thin.
    fn absorb(&mut self, update: &U, high: Self) {
        match (self, high) {
            (Self::Leaf(low), Self::Leaf(mut high)) => move_tail(&mut high, 0, low),
            (Self::Inner(low), Self::Inner(mut high)) => {
                let seam = low.len();
                move_tail(&mut high, 0, low);
                for at in [seam, seam - 1] {
                    if low.get(at).is_some_and(|child| child.node.is_thin()) {
                        settle(update, low, at);
                    }
                }
            }
            _ => unreachable!("all leaves are equally deep"),
        }
    }

    /// Glues two roots, neither of them empty.
    pub fn append(&mut self, update: &U, mut high: Self) {
        let (ours, theirs) = (self.height(), high.height());
        (ours..theirs).for_each(|_| self.raise(update));
        (theirs..ours).for_each(|_| high.raise(update));
        self.absorb(update, high);
    }

    pub fn split_off(&mut self, update: &U, at: usize) -> Self {
        match self {
            Self::Leaf(values) => Self::Leaf(cut(values, at)),
            Self::Inner(low) => {
                let (index, at) = locate(low, at);
                let seam = Child::unsettled(update, low[index].open(update).split_off(update, at));
                low.insert(index + 1, seam);
                let mut high = cut(low, index + 1);
                settle(update, low, index);
                settle(update, &mut high, 0);
                Self::Inner(high)
            }
        }
    }

    pub fn edit(&mut self, update: &U, at: usize, edit: &mut dyn FnMut(&mut Vec<T, A>, usize)) {
        match self {
            Self::Leaf(values) => edit(values, at),
            Self::Inner(children) => {
                let (index, at) = locate(children, at);
                children[index].open(update).edit(update, at, edit);
                settle(update, children, index);
            }
        }
    }

    pub fn take_leaf(&mut self, update: &U, last: bool) -> Option<Vec<T, A>> {
        match self {
            Self::Leaf(values) if values.is_empty() => None,
            Self::Leaf(values) => Some(mem::replace(values, Vec::new_in(values.allocator().clone()))),
            Self::Inner(children) => {
                let index = if last { children.len().checked_sub(1)? } else { 0 };
                let node = children.get_mut(index)?.open(update);
                let leaf = node.take_leaf(update, last);
                if node.width() == 0 {
                    children.remove(index);
                }
                leaf
            }
        }
    }

    /// A root for `values`, whose nodes are half as wide as they may be. It is still to be settled.
    pub fn build(update: &U, values: impl Iterator<Item = T>, alloc: &A) -> Self {
        let mut level = Self::pack(update, values, WIDEST[0] / 2, Self::Leaf, alloc);
        while level.len() > WIDEST[1] {
            level = Self::pack(update, level.into_iter(), WIDEST[1] / 2, Self::Inner, alloc);
        }
        Self::Inner(level)
    }

    /// Deals `parts` out to nodes of `width`.
    fn pack<E>(
        update: &U,
        mut parts: impl Iterator<Item = E>,
        width: usize,
        node: fn(Vec<E, A>) -> Self,
        alloc: &A,
    ) -> Vec<Child<T, U, A>, A> {
        let mut level = Vec::new_in(alloc.clone());
        while let Some(first) = parts.next() {
            let mut chunk = Vec::with_capacity_in(width, alloc.clone());
            chunk.push(first);
            parts.by_ref().take(width - 1).for_each(|part| chunk.push(part));
            let (is_last, at) = (chunk.len() < width, level.len());
            if is_last {
                chunk.shrink_to_fit();
            }
            level.push(Child::unsettled(update, node(chunk)));
            settle(update, &mut level, at);
            if is_last {
                break;
            }
        }
        level
    }
}
