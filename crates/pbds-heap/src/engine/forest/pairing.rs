//! The pairing heap (Fredman, Sedgewick, Sleator and Tarjan): one tree of any shape, tidied by pops.

use pbds_core::tags::PairingHeapTag;

use super::shape::{Items, Shape, Shaped};
use crate::engine::pool::node::{Link, Node, Prev};

impl Shaped for PairingHeapTag {
    type Shape<'p> = Pairing<'p>;
}

#[derive(Clone, Copy)]
pub struct Pairing<'p> {
    root: Link<'p>,
}

impl<'p> Pairing<'p> {
    #[inline]
    fn crown(&mut self, root: Node<'p>) {
        root.prev.set(None);
        root.next.set(None);
        self.root = Some(root);
    }
}

/// Makes one tree of a list of siblings: links them in pairs from the front, then folds the pairs from the back.
#[inline]
fn combine<'p>(first: Node<'p>, items: &impl Items<'p>) -> Node<'p> {
    if items.have_handles() { two_passes::<true>(first, items) } else { two_passes::<false>(first, items) }
}

#[inline]
fn two_passes<'p, const HANDLES: bool>(first: Node<'p>, items: &impl Items<'p>) -> Node<'p> {
    let (mut pairs, mut left): (Link<'p>, Node<'p>) = (None, first);
    let mut tree = loop {
        let Some(right) = left.next.get() else { break left };
        let rest = right.next.get();
        let pair = items.link(left, right, HANDLES);
        let Some(rest) = rest else { break pair };
        pair.next.set(pairs);
        (pairs, left) = (Some(pair), rest);
    };
    while let Some(pair) = pairs {
        pairs = pair.next.get();
        tree = items.link(pair, tree, HANDLES);
    }
    tree
}

impl<'p> Shape<'p> for Pairing<'p> {
    const EMPTY: Self = Self { root: None };
    const PREV: Prev = Prev::Sibling;

    #[inline]
    fn top(&self) -> Link<'p> {
        self.root
    }

    fn roots(&self) -> Link<'p> {
        self.root
    }

    fn from_copy(roots: Link<'p>, _: Link<'p>) -> Self {
        Self { root: roots }
    }

    #[inline]
    fn insert(&mut self, node: Node<'p>, leads: bool, items: &mut impl Items<'p>) {
        match self.root {
            Some(root) if !leads => root.adopt(node, items.have_handles()),
            old => {
                old.inspect(|old| node.adopt(*old, false));
                self.root = Some(node);
            }
        }
    }

    #[inline]
    fn remove_top(&mut self, top: Node<'p>, items: &mut impl Items<'p>) {
        match top.child.get() {
            Some(first) => self.crown(combine(first, items)),
            None => self.root = None,
        }
    }

    fn remove(&mut self, node: Node<'p>, items: &mut impl Items<'p>) -> Node<'p> {
        if let Some((prev, root)) = node.prev.get().zip(self.root) {
            node.cut_from(prev);
            if let Some(first) = node.child.get() {
                root.adopt(combine(first, items), true);
            }
        } else {
            self.remove_top(node, items);
        }
        node
    }

    #[inline]
    fn raise(&mut self, node: Node<'p>, items: &mut impl Items<'p>) {
        // A node that does not pass its parent, or a sibling, can stay.
        if let Some((prev, root)) = node.prev.get().zip(self.root)
            && items.less(prev, node)
        {
            node.cut_from(prev);
            self.crown(items.link(root, node, true));
        }
    }

    fn meld(&mut self, other: Self, items: &mut impl Items<'p>) {
        if let Some((a, b)) = self.root.zip(other.root) {
            self.crown(items.link(a, b, items.have_handles()));
        }
    }

    #[cfg(test)]
    fn check(&self) {
        assert!(self.root.is_none_or(|root| root.prev.get().is_none() && root.next.get().is_none()));
    }
}
