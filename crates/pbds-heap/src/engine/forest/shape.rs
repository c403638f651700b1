//! What tells the linked heaps apart: the rules by which they link their trees.

use core::hint::select_unpredictable;

use super::node::{Link, Node, Prev, chain};

/// The elements in the nodes, as a shape sees them.
pub trait Items {
    fn less(&self, a: Node, b: Node) -> bool;

    fn have_handles(&self) -> bool;

    /// Exchanges the elements of two different nodes. Their handles follow.
    fn swap(&mut self, a: Node, b: Node);

    /// Has the greater of two roots [`adopt`](Node::adopt) the other, and returns it; `a` wins a tie. The
    /// winner is a coin toss, so it is chosen without a branch.
    #[inline(always)]
    fn link(&self, a: Node, b: Node, tell_sibling: bool) -> Node {
        let b_wins = self.less(a, b);
        let (winner, loser) = (select_unpredictable(b_wins, b, a), select_unpredictable(b_wins, a, b));
        winner.adopt(loser, tell_sibling);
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
    const PREV: Prev;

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

/// The parent of a node that is not a root, in a tree where every `prev` is good.
fn parent<S: Shape>(mut node: Node) -> Node {
    loop {
        let prev = node.prev.get().expect("only a root has no way back");
        if S::PREV == Prev::Parent || prev.child.get() == Some(node) {
            return prev;
        }
        node = prev;
    }
}

/// Copies the trees of `shape`, with `duplicate` making each new node. It needs no stack however deep a tree
/// is: a new node keeps the links of its original until they are followed, and the way back is its `prev`.
pub fn copy<S: Shape>(shape: &S, mut duplicate: impl FnMut(Node) -> Node) -> S {
    let mut duplicate = |old: Node, prev: Link| {
        let new = duplicate(old);
        new.prev.set(prev);
        new.child.set(old.child.get());
        new.next.set(old.next.get());
        new.rank.set(old.rank.get());
        new.thin.set(old.thin.get());
        new
    };
    let (mut first, mut last, mut top): (Link, Link, Link) = (None, None, None);
    for root in chain(shape.roots()) {
        let new_root = duplicate(root, root.prev.get().and(last));
        let mut node = new_root;
        'tree: loop {
            while let Some(child) = node.child.get() {
                let copy = duplicate(child, Some(node));
                node.child.set(Some(copy));
                node = copy;
            }
            // The subtree of `node` is done. Go on with its next sibling, or with that of an ancestor.
            loop {
                if node == new_root {
                    break 'tree;
                }
                if let Some(next) = node.next.get() {
                    let copy =
                        duplicate(next, if S::PREV == Prev::Parent { node.prev.get() } else { Some(node) });
                    node.next.set(Some(copy));
                    node = copy;
                    break;
                }
                node = parent::<S>(node);
            }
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
pub fn check_order<S: Shape>(shape: &S, less: impl Fn(Node, Node) -> bool) -> usize {
    let roots: std::vec::Vec<_> = chain(shape.roots()).collect();
    assert!(roots.iter().all(|root| root.live.get()));
    match shape.top() {
        Some(top) => assert!(roots.contains(&top) && roots.iter().all(|root| !less(top, *root))),
        None => assert!(roots.is_empty()),
    }
    let mut count = 0;
    let mut pending: std::vec::Vec<_> = roots.into_iter().map(|root| (root, true)).collect();
    while let Some((node, mut leads_back)) = pending.pop() {
        let mut before = node;
        for child in chain(node.child.get()) {
            assert!(child.live.get() && !less(node, child));
            leads_back &= child.prev.get() == Some(if S::PREV == Prev::Parent { node } else { before });
            assert!(
                leads_back
                    || (S::PREV == Prev::Sibling && child.ticket.get() == crate::engine::handles::NO_TICKET)
            );
            pending.push((child, leads_back));
            before = child;
        }
        count += 1;
    }
    count
}
