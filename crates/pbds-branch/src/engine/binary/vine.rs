//! Takes a tree apart and puts one together, in O(n) and without memory.

use super::link::{LEFT, Link, RIGHT, prefetch};
use super::scheme::Scheme;
use super::shape::Shape;

/// Yields the nodes of a tree in order. It destroys the links, and never looks at a node it has yielded.
#[derive(Debug)]
pub struct Dismantle<'t>(pub Option<Link<'t>>);

impl<'t> Iterator for Dismantle<'t> {
    type Item = Link<'t>;

    #[inline]
    fn next(&mut self) -> Option<Link<'t>> {
        let mut node = self.0?;
        while let Some(left) = node.child(LEFT) {
            prefetch(left.child(RIGHT));
            node.set_child(LEFT, left.child(RIGHT));
            left.set_child(RIGHT, Some(node));
            node = left;
        }
        self.0 = node.child(RIGHT);
        Some(node)
    }
}

/// Nodes in order, each the right child of the one before.
#[derive(Debug, Default)]
pub struct Vine<'t> {
    ends: Option<(Link<'t>, Link<'t>)>,
    len: usize,
}

impl<'t> Vine<'t> {
    #[inline]
    pub fn push(&mut self, node: Link<'t>) {
        node.set_child(LEFT, None);
        node.set_child(RIGHT, None);
        match &mut self.ends {
            Some((_, last)) => core::mem::replace(last, node).set_child(RIGHT, Some(node)),
            None => self.ends = Some((node, node)),
        }
        self.len += 1;
    }

    pub fn into_nodes(self) -> Dismantle<'t> {
        Dismantle(self.ends.map(|(first, _)| first))
    }

    /// A tree of the least height, all stale.
    pub fn into_balanced<S: Scheme>(self) -> Shape<'t> {
        let len = self.len;
        let root = balance::<S>(&mut self.into_nodes(), len, (len + 1).ilog2());
        if let Some(root) = root {
            root.set_parent(None);
        }
        Shape { root, len }
    }
}

/// Links the next `len` nodes into a subtree that has `full_levels` complete levels.
fn balance<'t, S: Scheme>(nodes: &mut Dismantle<'t>, len: usize, full_levels: u32) -> Option<Link<'t>> {
    let left_len = len.checked_sub(1)? / 2;
    let right_len = len - 1 - left_len;
    let below = full_levels.saturating_sub(1);
    let left = if left_len > 0 { balance::<S>(nodes, left_len, below) } else { None };
    let node = nodes.next()?;
    node.update(|state| state.placed(left_len, S::balanced_marks([left_len, right_len], full_levels == 0)));
    node.adopt(LEFT, left);
    node.adopt(RIGHT, if right_len > 0 { balance::<S>(nodes, right_len, below) } else { None });
    Some(node)
}
