//! What tells the linked heaps apart: the rules by which they link their trees.

use core::hint::select_unpredictable;

use super::node::{Link, Node, chain};

/// The elements in the nodes, as a shape sees them.
pub trait Items {
    fn less(&self, a: Node, b: Node) -> bool;

    /// Exchanges the elements of two different nodes. Their handles follow.
    fn swap(&mut self, a: Node, b: Node);

    /// Makes the lesser of two roots the first child of the other, which it returns; `a` wins a tie. The
    /// winner is a coin toss, so it is chosen without a branch.
    #[inline(always)]
    fn link(&self, a: Node, b: Node) -> Node {
        let b_wins = self.less(a, b);
        let (winner, loser) = (select_unpredictable(b_wins, b, a), select_unpredictable(b_wins, a, b));
        winner.adopt(loser);
        winner
    }

    /// The greater of two nodes; `a` wins a tie.
    #[inline(always)]
    fn greater(&self, a: Node, b: Node) -> Node {
        select_unpredictable(self.less(a, b), b, a)
    }
}

/// A list of heap-ordered trees. Whatever the comparisons answer, its links stay whole and its top is a
/// root. After a panic the forest throws the shape away, so a method need not clean up.
pub trait Shape: Sized + Unpin + 'static {
    const EMPTY: Self;

    fn top(&self) -> Link;

    /// The first root; the others follow by `next`.
    fn roots(&self) -> Link;

    /// The shape of a faithful copy of another's trees.
    fn from_copy(roots: Link, top: Link) -> Self;

    /// Adds a node without links. It `leads` if it is the only one, or greater than the top.
    fn insert(&mut self, node: Node, leads: bool, items: &mut impl Items);

    /// Unlinks the top without comparing it.
    fn remove_top(&mut self, top: Node, items: &mut impl Items);

    /// Unlinks the element of `node` without comparing it, and returns the node that holds it now.
    fn remove(&mut self, node: Node, items: &mut impl Items) -> Node;

    /// Moves the element of `node`, which has become greater.
    fn raise(&mut self, node: Node, items: &mut impl Items);

    /// Takes in the trees of `other`. Neither is empty.
    fn meld(&mut self, other: Self, items: &mut impl Items);

    /// Asserts the rules of the shape, other than the heap order.
    #[cfg(test)]
    fn check(&self);
}

/// Copies the trees of `shape`, with `duplicate` making each new node. It climbs back by `prev`, so it needs
/// no stack however deep a tree is.
pub fn copy<S: Shape>(shape: &S, mut duplicate: impl FnMut(Node) -> Node) -> S {
    let mut duplicate = |old: Node, prev: Link| {
        let new = duplicate(old);
        new.prev.set(prev);
        new.rank.set(old.rank.get());
        new.thin.set(old.thin.get());
        new
    };
    let (mut first, mut last, mut top): (Link, Link, Link) = (None, None, None);
    for root in chain(shape.roots()) {
        let new_root = duplicate(root, root.prev.get().and(last));
        let (mut old, mut new) = (root, new_root);
        loop {
            (old, new) = if let (Some(child), None) = (old.child.get(), new.child.get()) {
                let copy = duplicate(child, Some(new));
                new.child.set(Some(copy));
                (child, copy)
            } else if old == root {
                break;
            } else if let (Some(next), None) = (old.next.get(), new.next.get()) {
                let copy = duplicate(next, Some(new));
                new.next.set(Some(copy));
                (next, copy)
            } else {
                old.prev.get().zip(new.prev.get()).expect("only a root has nothing before it")
            };
        }
        match last.replace(new_root) {
            Some(last) => last.next.set(Some(new_root)),
            None => first = Some(new_root),
        }
        if shape.top() == Some(root) {
            top = Some(new_root);
        }
    }
    S::from_copy(first, top)
}

/// Asserts the links, the heap order and the top, and counts the nodes.
#[cfg(test)]
pub fn check_order(shape: &impl Shape, less: impl Fn(Node, Node) -> bool) -> usize {
    let mut pending: std::vec::Vec<_> = chain(shape.roots()).collect();
    assert!(pending.iter().all(|root| root.live.get()));
    match shape.top() {
        Some(top) => assert!(pending.contains(&top) && pending.iter().all(|root| !less(top, *root))),
        None => assert!(pending.is_empty()),
    }
    let mut count = 0;
    while let Some(node) = pending.pop() {
        let mut prev = node;
        for child in chain(node.child.get()) {
            assert!(child.live.get() && child.prev.get() == Some(prev) && !less(node, child));
            pending.push(child);
            prev = child;
        }
        count += 1;
    }
    count
}
