//! The pairing heap (Fredman, Sedgewick, Sleator and Tarjan): one tree of any shape, tidied by pops.

use super::node::{Link, Node, Prev};
use super::shape::{Items, Shape};

pub struct Pairing {
    root: Link,
}

impl Pairing {
    #[inline]
    fn crown(&mut self, root: Node) {
        root.prev.set(None);
        root.next.set(None);
        self.root = Some(root);
    }
}

/// Makes one tree of a list of siblings: links them in pairs from the front, then folds the pairs from the back.
#[inline]
fn combine(first: Node, items: &impl Items) -> Node {
    if items.have_handles() { two_passes::<true>(first, items) } else { two_passes::<false>(first, items) }
}

#[inline]
fn two_passes<const HANDLES: bool>(first: Node, items: &impl Items) -> Node {
    let (mut pairs, mut left): (Link, Node) = (None, first);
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

impl Shape for Pairing {
    const EMPTY: Self = Self { root: None };
    const PREV: Prev = Prev::Sibling;

    #[inline]
    fn top(&self) -> Link {
        self.root
    }

    fn roots(&self) -> Link {
        self.root
    }

    fn from_copy(roots: Link, _: Link) -> Self {
        Self { root: roots }
    }

    #[inline]
    fn insert(&mut self, node: Node, leads: bool, items: &mut impl Items) {
        match self.root {
            Some(root) if !leads => root.adopt(node, items.have_handles()),
            old => {
                old.inspect(|old| node.adopt(*old, false));
                self.root = Some(node);
            }
        }
    }

    #[inline]
    fn remove_top(&mut self, top: Node, items: &mut impl Items) {
        match top.child.get() {
            Some(first) => self.crown(combine(first, items)),
            None => self.root = None,
        }
    }

    fn remove(&mut self, node: Node, items: &mut impl Items) -> Node {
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
    fn raise(&mut self, node: Node, items: &mut impl Items) {
        // A node that does not pass its parent, or a sibling, can stay.
        if let Some((prev, root)) = node.prev.get().zip(self.root)
            && items.less(prev, node)
        {
            node.cut_from(prev);
            self.crown(items.link(root, node, true));
        }
    }

    fn meld(&mut self, other: Self, items: &mut impl Items) {
        if let Some((a, b)) = self.root.zip(other.root) {
            self.crown(items.link(a, b, items.have_handles()));
        }
    }

    #[cfg(test)]
    fn check(&self) {
        assert!(self.root.is_none_or(|root| root.prev.get().is_none() && root.next.get().is_none()));
    }
}
