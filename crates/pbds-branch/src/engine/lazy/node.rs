//! The nodes, and what is kept beside each: its length, its folds and what is pending.

use core::mem;

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;

use crate::policy::range_update::RangeUpdate;

/// Its *parts* are values or children, and its *width* is their number. All leaves are equally deep.
#[derive(Clone)]
pub enum Node<T, U: RangeUpdate<T>, A: Allocator> {
    Leaf(Vec<T, A>),
    Inner(Vec<Child<T, U, A>, A>),
}

/// A subtree of at least one value.
#[derive(Clone)]
pub struct Child<T, U: RangeUpdate<T>, A: Allocator> {
    pub len: usize,
    /// Forwards and backwards, with `pending` and `is_reversed` accounted for. Only the first is kept up if
    /// the fold commutes.
    pub folds: [U::Metadata; 2],
    /// What every value in `node` still has to undergo, after anything that is pending inside it.
    pub pending: Option<U::Change>,
    /// `node` is to be read backwards.
    pub is_reversed: bool,
    pub node: Node<T, U, A>,
}

/// The index of the child that holds position `at`, and the position in it. The end belongs to the last.
#[inline]
pub fn locate<T, U: RangeUpdate<T>, A: Allocator>(
    children: &[Child<T, U, A>],
    mut at: usize,
) -> (usize, usize) {
    let last = children.len() - 1;
    for (index, child) in children[..last].iter().enumerate() {
        let Some(beyond) = at.checked_sub(child.len) else { return (index, at) };
        at = beyond;
    }
    (last, at)
}

impl<T, U: RangeUpdate<T>, A: Allocator> Node<T, U, A> {
    #[inline]
    pub fn width(&self) -> usize {
        match self {
            Self::Leaf(values) => values.len(),
            Self::Inner(children) => children.len(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Leaf(values) => values.len(),
            Self::Inner(children) => children.iter().map(|child| child.len).sum(),
        }
    }

    pub fn allocator(&self) -> &A {
        match self {
            Self::Leaf(values) => values.allocator(),
            Self::Inner(children) => children.allocator(),
        }
    }

    /// Puts every length right, calling no policy, and returns this node's.
    pub fn recount(&mut self) -> usize {
        if let Self::Inner(children) = self {
            children.iter_mut().for_each(|child| child.len = child.node.recount());
        }
        self.len()
    }
}

impl<T, U: RangeUpdate<T>, A: Allocator> Child<T, U, A> {
    /// A child whose length and folds are still to be computed.
    pub fn unsettled(update: &U, node: Node<T, U, A>) -> Self {
        Self {
            len: 0,
            folds: [update.identity(), update.identity()],
            pending: None,
            is_reversed: false,
            node,
        }
    }

    #[inline]
    pub fn fold(&self, backwards: bool) -> &U::Metadata {
        &self.folds[usize::from(backwards && !U::COMMUTES)]
    }

    #[inline]
    pub fn apply(&mut self, update: &U, change: &U::Change) {
        update.apply_to_fold(change, &mut self.folds[0], self.len);
        if !U::COMMUTES {
            update.apply_to_fold(change, &mut self.folds[1], self.len);
        }
        self.pending = Some(match &self.pending {
            Some(first) => update.compose(first, change),
            None => change.clone(),
        });
    }

    #[inline]
    pub fn reverse(&mut self) {
        self.is_reversed ^= true;
        if !U::COMMUTES {
            self.folds.swap(0, 1);
        }
    }

    /// Hands a pending reversal on to the parts.
    #[inline]
    pub fn straighten(&mut self) {
        if mem::take(&mut self.is_reversed) {
            match &mut self.node {
                Node::Leaf(values) => values.reverse(),
                Node::Inner(children) => Self::reverse_all(children),
            }
        }
    }

    #[inline]
    pub fn reverse_all(children: &mut [Self]) {
        let mut rest = children;
        while let [first, between @ .., last] = rest {
            mem::swap(first, last);
            first.reverse();
            last.reverse();
            rest = between;
        }
        rest.iter_mut().for_each(Self::reverse);
    }

    /// Hands all that is pending on to the parts.
    #[inline(always)]
    pub fn open(&mut self, update: &U) -> &mut Node<T, U, A> {
        self.straighten();
        if self.pending.is_some() {
            self.hand_down(update);
        }
        &mut self.node
    }

    fn hand_down(&mut self, update: &U) {
        if let Some(change) = self.pending.take() {
            match &mut self.node {
                Node::Leaf(values) => values.iter_mut().for_each(|value| update.apply(&change, value)),
                Node::Inner(children) => children.iter_mut().for_each(|child| child.apply(update, &change)),
            }
        }
    }

    /// Computes the length and the folds of a child that has no change pending.
    #[inline]
    pub fn refold(&mut self, update: &U) {
        let width = self.node.width();
        (self.len, self.folds[0]) = self.node.fold_parts(update, 0, width, self.is_reversed);
        if !U::COMMUTES {
            self.folds[1] = self.node.fold_parts(update, 0, width, !self.is_reversed).1;
        }
    }
}
