//! What changes the shape: editing a leaf, cutting, gluing and building, and settling after each.
//!
//! Between the steps of a change, a node may be *thin* only if it is an only child; afterwards, only the root may
//! be. Nodes are built narrow, since a change to a range visits every part of those that it opens. But they may
//! grow much wider, so that most reversals move parts from one to another without a split or a merge.

use core::mem;

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;

use super::node::{Child, Node, locate};
use super::tail::{cut, move_tail};
use crate::policy::range_update::RangeUpdate;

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

/// Removes a child that is empty, merges one that is thin, and halves any other.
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

impl<T, U: RangeUpdate<T>, A: Allocator + Clone> Node<T, U, A> {
    /// The greatest widths of a leaf and of an inner node. The unit tests get depth from tiny ones.
    const WIDEST: [usize; 2] = match size_of::<T>() {
        _ if cfg!(test) => [6, 6],
        ..=16 => [128, 32],
        17..=128 => [64, 32],
        _ => [16, 32],
    };

    fn empty(alloc: &A) -> Self {
        Self::Leaf(Vec::new_in(alloc.clone()))
    }

    #[inline]
    pub fn widest(&self) -> usize {
        Self::WIDEST[usize::from(matches!(self, Self::Inner(_)))]
    }

    #[inline]
    pub fn is_thin(&self) -> bool {
        self.width() < (self.widest() / 8).max(2)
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

    /// Nodes that grow this way are halved early, and so stay about as wide as those that are built.
    pub fn edit(&mut self, update: &U, at: usize, edit: &mut dyn FnMut(&mut Vec<T, A>, usize)) {
        match self {
            Self::Leaf(values) => edit(values, at),
            Self::Inner(children) => {
                let (index, at) = locate(children, at);
                let node = children[index].open(update);
                node.edit(update, at, edit);
                if node.width() > node.widest() / 2 {
                    return reshape(update, children, index);
                }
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

    /// A root for `values`, which is still to be settled.
    pub fn build(update: &U, values: impl Iterator<Item = T>, alloc: &A) -> Self {
        let mut level = Self::pack(update, values, Self::WIDEST[0].div_ceil(4), Self::Leaf, alloc);
        while level.len() > Self::WIDEST[1] / 2 {
            level = Self::pack(update, level.into_iter(), Self::WIDEST[1] * 3 / 8, Self::Inner, alloc);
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
