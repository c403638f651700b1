//! The invariants of the B-tree, for the tests.

use super::node::{Node, Tree};
use super::shape::Shape;

impl Tree {
    pub(super) fn check(&self, shape: &Shape, fresh: bool) {
        let size = self.root().map_or(0, |root| check(root, usize::from(root.height() > 0), shape, fresh));
        assert_eq!(size, self.len);
    }
}

/// Counts the entries of the subtree.
fn check(node: Node, least: usize, shape: &Shape, fresh: bool) -> usize {
    assert!((least..=node.capacity()).contains(&node.len()), "a node has {} entries", node.len());
    let Some(inner) = node.inner() else { return node.len() };
    let (held, fresh_ones) = (inner.marks().held.get(), inner.marks().fresh.get());
    assert_eq!(inner.degree(), node.len() + 1);
    assert!(fresh_ones & !held == 0 && held >> node.len() <= 1, "a mark is astray");
    let mut start = 0;
    for index in 0..inner.degree() {
        let (child, child_fresh) = (inner.child(index), fresh_ones >> index & 1 == 1);
        assert!(child_fresh || !fresh, "a stale node is under a fresh one");
        assert_eq!(child.height() + 1, node.height());
        assert!(
            child.capacity() == shape.capacity || (child.height(), child.capacity()) == (0, shape.short())
        );
        assert_eq!(inner.counts().start(index), start, "a count is wrong");
        start += check(child, shape.least, shape, child_fresh) + 1;
    }
    assert!(
        (inner.degree()..=64).all(|index| inner.counts().start(index) == start),
        "the last count is wrong"
    );
    start - 1
}
