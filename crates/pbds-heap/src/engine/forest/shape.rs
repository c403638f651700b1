//! What tells the linked heaps apart: the rules by which they link their trees.

use core::hint::select_unpredictable;

use crate::engine::pool::node::{Link, Node, Prev};

/// The elements in the nodes, as a shape sees them.
pub trait Items<'p> {
    fn less(&self, a: Node<'p>, b: Node<'p>) -> bool;

    fn have_handles(&self) -> bool;

    /// Exchanges the elements of two different nodes. Their handles follow.
    fn swap(&mut self, a: Node<'p>, b: Node<'p>);

    /// Has the greater of two roots [`adopt`](Node::adopt) the other, and returns it; `a` wins a tie. The
    /// winner is a coin toss, so it is chosen without a branch.
    #[inline(always)]
    fn link(&self, a: Node<'p>, b: Node<'p>, tell_sibling: bool) -> Node<'p> {
        let b_wins = self.less(a, b);
        let (winner, loser) = (select_unpredictable(b_wins, b, a), select_unpredictable(b_wins, a, b));
        winner.adopt(loser, tell_sibling);
        winner
    }

    /// The greater of two nodes; `a` wins a tie.
    #[inline(always)]
    fn greater(&self, a: Node<'p>, b: Node<'p>) -> Node<'p> {
        select_unpredictable(self.less(a, b), b, a)
    }
}

/// A tag that selects a shape. The shape must suit every lifetime, so it cannot keep a node beyond one.
pub trait Shaped {
    type Shape<'p>: Shape<'p>;
}

/// A list of heap-ordered trees. Whatever the comparisons answer, its links stay whole and its top is a
/// root. After a panic the forest throws the shape away, so a method need not clean up.
pub trait Shape<'p>: Copy {
    const EMPTY: Self;
    const PREV: Prev;

    fn top(&self) -> Link<'p>;

    /// The first root; the others follow by `next`.
    fn roots(&self) -> Link<'p>;

    /// The shape of a faithful copy of another's trees.
    fn from_copy(roots: Link<'p>, top: Link<'p>) -> Self;

    /// Adds a node without links. It `leads` if it is the only one, or greater than the top.
    fn insert(&mut self, node: Node<'p>, leads: bool, items: &mut impl Items<'p>);

    /// Unlinks the top without comparing it.
    fn remove_top(&mut self, top: Node<'p>, items: &mut impl Items<'p>);

    /// Unlinks the element of `node` without comparing it, and returns the node that holds it now.
    fn remove(&mut self, node: Node<'p>, items: &mut impl Items<'p>) -> Node<'p>;

    /// Moves the element of `node`, which has become greater.
    fn raise(&mut self, node: Node<'p>, items: &mut impl Items<'p>);

    /// Takes in the trees of `other`. Neither is empty.
    fn meld(&mut self, other: Self, items: &mut impl Items<'p>);

    /// Asserts the rules of the shape, other than the heap order.
    #[cfg(test)]
    fn check(&self);
}

/// Asserts the links, the heap order and the top, and counts the nodes.
#[cfg(test)]
pub fn check_order<'p, S: Shape<'p>>(shape: &S, less: impl Fn(Node<'p>, Node<'p>) -> bool) -> usize {
    use crate::engine::pool::node::chain;

    let roots: std::vec::Vec<_> = chain(shape.roots()).collect();
    assert!(roots.iter().all(|root| root.is_live()));
    match shape.top() {
        Some(top) => assert!(roots.contains(&top) && roots.iter().all(|root| !less(top, *root))),
        None => assert!(roots.is_empty()),
    }
    let mut count = 0;
    let mut pending: std::vec::Vec<_> = roots.into_iter().map(|root| (root, true)).collect();
    while let Some((node, mut leads_back)) = pending.pop() {
        let mut before = node;
        for child in chain(node.child.get()) {
            assert!(child.is_live() && !less(node, child));
            leads_back &= child.prev.get() == Some(if S::PREV == Prev::Parent { node } else { before });
            assert!(leads_back || (S::PREV == Prev::Sibling && !child.has_handle()));
            pending.push((child, leads_back));
            before = child;
        }
        count += 1;
    }
    count
}
