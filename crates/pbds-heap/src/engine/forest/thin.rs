//! The thin heap (Kaplan and Tarjan): the bounds of a Fibonacci heap, without parent pointers.
//!
//! A node of rank `r` has children of ranks `r - 1` down to 0, or is *thin* and lacks the first of them. No
//! root is thin. The roots form a singly linked list in no order, and only a root has no `prev`.

use pbds_core::tags::ThinHeapTag;

use super::ranks::{Ranks, link_equals};
use super::shape::{Items, Shape, Shaped};
use crate::engine::pool::node::{Link, Node, Prev, chain};

impl Shaped for ThinHeapTag {
    type Shape<'p> = Thin<'p>;
}

#[derive(Clone, Copy)]
pub struct Thin<'p> {
    first: Link<'p>,
    last: Link<'p>,
    top: Link<'p>,
}

/// Gives a thin node the rank that its children earn it.
#[inline]
fn thicken<'p>(node: Node<'p>) {
    node.rank.set(node.rank.get() - u8::from(node.marked.replace(false)));
}

impl<'p> Thin<'p> {
    #[inline]
    fn add_root(&mut self, root: Node<'p>) {
        root.prev.set(None);
        root.next.set(self.first.replace(root));
        self.last = self.last.or(Some(root));
    }

    /// Makes `node` a root, and mends the ranks that its leaving breaks. Every step but the last makes a
    /// thin node thick, which pays for it.
    #[inline]
    fn uproot(&mut self, node: Node<'p>) {
        let Some(mut left) = node.prev.get() else { return };
        let mut is_parent = node.cut_from(left);
        thicken(node);
        self.add_root(node);
        // One rank is missing just after `left`: among its children if it `is_parent`, or else its siblings.
        loop {
            let Some(prev) = left.prev.get() else {
                left.rank.set(left.rank.get() - 1);
                return;
            };
            if !left.marked.replace(true) {
                if !is_parent {
                    // Its first child has just the missing rank.
                    let child = left.child.get().expect("a thick node of positive rank has a child");
                    child.cut_from(left);
                    let next = left.next.replace(Some(child));
                    child.next.set(next);
                    next.inspect(|next| next.prev.set(Some(child)));
                }
                return;
            }
            thicken(left);
            if is_parent {
                left.rank.set(left.rank.get() - 1);
                is_parent = left.cut_from(prev);
                self.add_root(left);
            } else {
                is_parent = prev.child.get() == Some(left);
            }
            left = prev;
        }
    }

    /// Unlinks a root, and links its children and the other roots until their ranks differ.
    #[inline]
    fn remove_root(&mut self, gone: Node<'p>, items: &impl Items<'p>) {
        let mut ranks = Ranks::new();
        chain(self.first).filter(|root| *root != gone).for_each(|root| ranks.add::<Self>(root, items));
        let mut rising = None;
        for child in chain(gone.child.get()) {
            thicken(child);
            child.next.set(rising.replace(child));
        }
        // The smallest tree usually links with one child after another, up to the rank that `gone` left
        // free. Trying that first makes the branches easy to predict.
        let mut carry = ranks.take_smallest();
        for child in chain(rising) {
            match carry {
                Some(tree) if tree.rank.get() == child.rank.get() => {
                    carry = Some(link_equals::<Self>(child, tree, items))
                }
                Some(tree) if tree.rank.get() < child.rank.get() => {
                    ranks.add::<Self>(tree, items);
                    carry = Some(child);
                }
                _ => ranks.add::<Self>(child, items),
            }
        }
        carry.inspect(|tree| ranks.add::<Self>(*tree, items));
        *self = Self::EMPTY;
        self.top = ranks.trees().inspect(|root| self.add_root(*root)).reduce(|a, b| items.greater(a, b));
    }
}

impl<'p> Shape<'p> for Thin<'p> {
    const EMPTY: Self = Self { first: None, last: None, top: None };
    const PREV: Prev = Prev::Sibling;

    #[inline]
    fn top(&self) -> Link<'p> {
        self.top
    }

    fn roots(&self) -> Link<'p> {
        self.first
    }

    fn from_copy(first: Link<'p>, top: Link<'p>) -> Self {
        Self { first, last: chain(first).last(), top }
    }

    #[inline]
    fn insert(&mut self, node: Node<'p>, leads: bool, _: &mut impl Items<'p>) {
        self.add_root(node);
        if leads {
            self.top = Some(node);
        }
    }

    #[inline]
    fn remove_top(&mut self, top: Node<'p>, items: &mut impl Items<'p>) {
        self.remove_root(top, items);
    }

    fn remove(&mut self, node: Node<'p>, items: &mut impl Items<'p>) -> Node<'p> {
        self.uproot(node);
        self.remove_root(node, items);
        node
    }

    #[inline]
    fn raise(&mut self, node: Node<'p>, items: &mut impl Items<'p>) {
        // A node that does not pass its parent, or a sibling, can stay.
        if node.prev.get().is_some_and(|prev| !items.less(prev, node)) {
            return;
        }
        self.uproot(node);
        if self.top.is_some_and(|top| top != node && items.less(top, node)) {
            self.top = Some(node);
        }
    }

    fn meld(&mut self, other: Self, items: &mut impl Items<'p>) {
        self.last.inspect(|last| last.next.set(other.first));
        self.last = other.last;
        self.top = self.top.zip(other.top).map(|(a, b)| items.greater(a, b));
    }

    #[cfg(test)]
    fn check(&self) {
        let mut pending: std::vec::Vec<_> = chain(self.first).collect();
        assert!(pending.last().copied() == self.last);
        assert!(pending.iter().all(|root| root.prev.get().is_none() && !root.marked.get()));
        while let Some(node) = pending.pop() {
            let children = node.rank.get() - u8::from(node.marked.get());
            assert!(chain(node.child.get()).map(|child| child.rank.get()).eq((0..children).rev()));
            pending.extend(chain(node.child.get()));
        }
    }
}
