//! The B-tree of a lazy sequence: values in the leaves, and beside each child what is pending for all below it.
//!
//! A change *opens* the nodes on its way down, which hands what is pending on to their parts, and *settles*
//! them on its way up, which restores their widths and folds. A read opens nothing.
#![deny(unsafe_code)]

pub mod node;
mod range;
mod read;
mod shape;
mod tail;

use core::mem;

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;
use pbds_core::internal::capacity_overflow;

use node::Node;
pub use read::Run;

use crate::policy::range_update::RangeUpdate;

/// A sequence of values. Every method that takes the policy must be given the same one, or one that agrees.
#[derive(Clone)]
pub struct LazyTree<T, U: RangeUpdate<T>, A: Allocator> {
    pub root: Node<T, U, A>,
    len: usize,
    /// A panic has interrupted a change. The lengths are right, but the folds and the widths may not be.
    is_torn: bool,
}

/// Counts the values again if the change that it guards unwinds.
struct Recount<'a, T, U: RangeUpdate<T>, A: Allocator>(&'a mut LazyTree<T, U, A>);

impl<T, U: RangeUpdate<T>, A: Allocator> Drop for Recount<'_, T, U, A> {
    fn drop(&mut self) {
        (self.0.len, self.0.is_torn) = (self.0.root.recount(), true);
    }
}

impl<T, U: RangeUpdate<T>, A: Allocator> LazyTree<T, U, A> {
    pub const fn new(alloc: A) -> Self {
        Self { root: Node::Leaf(Vec::new_in(alloc)), len: 0, is_torn: false }
    }

    pub fn len(&self) -> usize {
        self.len
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> LazyTree<T, U, A> {
    pub fn build(update: &U, values: impl Iterator<Item = T>, alloc: &A) -> Self {
        let mut root = Node::build(update, values, alloc);
        root.settle_root(update);
        Self { len: root.len(), root, is_torn: false }
    }

    /// Builds the tree anew if it is torn.
    #[inline]
    pub fn mend(&mut self, update: &U) {
        if self.is_torn {
            self.rebuild(update);
        }
    }

    #[cold]
    fn rebuild(&mut self, update: &U) {
        *self = Self::build(update, self.values(update, 0, self.len), self.root.allocator());
    }

    /// Runs `change`, which leaves `len` values.
    #[inline]
    fn change<R>(&mut self, update: &U, len: usize, change: impl FnOnce(&mut Node<T, U, A>) -> R) -> R {
        self.mend(update);
        let guard = Recount(self);
        let result = change(&mut guard.0.root);
        guard.0.root.settle_root(update);
        mem::forget(guard);
        self.len = len;
        result
    }

    /// The length with `more` values.
    pub fn len_with(&self, more: usize) -> usize {
        self.len.checked_add(more).unwrap_or_else(|| capacity_overflow())
    }

    /// Calls `edit` with the leaf of position `at`, which is at most the length, and with its place there.
    /// That leaves `len` values in the tree.
    #[inline]
    pub fn edit<R>(
        &mut self,
        update: &U,
        at: usize,
        len: usize,
        edit: impl FnOnce(&mut Vec<T, A>, usize) -> R,
    ) -> Option<R> {
        // By reference, so that no value is copied from frame to frame.
        let (mut edit, mut result) = (Some(edit), None);
        let mut once = |leaf: &mut _, at| result = edit.take().map(|edit| edit(leaf, at));
        self.change(update, len, |root| root.edit(update, at, &mut once));
        result
    }

    /// Changes the values at `from..to`, where `from < to <= len()`.
    pub fn update_range(&mut self, update: &U, from: usize, to: usize, change: &U::Change) {
        self.change(update, self.len, |root| root.update_range(update, from, to, None, change));
    }

    /// Reverses the values at `from..to`, where `from < to <= len()`.
    pub fn reverse_range(&mut self, update: &U, from: usize, to: usize) {
        self.change(update, self.len, |root| root.reverse_range(update, from, to));
    }

    /// Takes out the values from `at` on, which is at most the length.
    pub fn split_off(&mut self, update: &U, at: usize) -> Self {
        let len = self.len - at;
        let mut root = self.change(update, at, |root| root.split_off(update, at));
        root.settle_root(update);
        Self { root, len, is_torn: false }
    }

    /// Takes over the nodes of `other`, after its own.
    pub fn append(&mut self, update: &U, mut other: Self) {
        if self.len == 0 {
            *self = other;
        } else if other.len > 0 {
            other.mend(update);
            self.change(update, self.len_with(other.len), |root| root.append(update, other.root));
        }
    }

    /// Takes out the last leaf or the first, and settles nothing: from then on the tree, which must not be
    /// torn, is good only for more of this.
    pub fn take_leaf(&mut self, update: &U, last: bool) -> Option<Vec<T, A>> {
        self.root.take_leaf(update, last)
    }
}
