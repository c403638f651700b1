//! Moves entries between the children of one node, whose subtree keeps its size and its order. The metadata of
//! the children involved becomes stale, and that of the node is left to the caller.

use super::node::{Children, Entries, NodeMut, Owned, Pool};

/// An inner node, in its two parts.
pub struct Parent<'a> {
    pub entries: Entries<'a>,
    pub children: Children<'a>,
}

impl<'a> From<NodeMut<'a>> for Parent<'a> {
    fn from(node: NodeMut<'a>) -> Self {
        let (entries, children) = node.into_inner();
        Self { entries, children }
    }
}

/// Moves the entries of `node` from `entry` on, and its children from `child` on, to the end of `target`.
pub fn give_rest(node: &mut NodeMut, (entry, child): (usize, usize), target: &mut NodeMut) {
    let end = target.entries.len();
    node.entries.give(entry..node.entries.len(), &mut target.entries, end);
    if let (Some(ours), Some(theirs)) = (&mut node.children, &mut target.children) {
        let end = theirs.len();
        ours.give(child..ours.len(), theirs, end);
    }
}

impl Parent<'_> {
    /// Leaves child `index` with `kept` entries, takes the next one up, and gives the rest to `right`, a new node.
    pub fn split(&mut self, index: usize, kept: usize, mut right: Owned) {
        let mut left = self.children.child(index);
        give_rest(&mut left, (kept + 1, kept + 1), &mut right.edit());
        left.entries.give(kept..kept + 1, &mut self.entries, index);
        self.children.recount(index);
        self.children.insert(index + 1, right);
    }

    /// Rotates entries through entry `pair` until the child on its left has `wanted`.
    pub fn shift(&mut self, pair: usize, wanted: usize) {
        let [mut left, mut right] = self.children.pair(pair);
        let had = left.entries.len();
        self.entries.rotate(pair, [&mut left.entries, &mut right.entries], wanted);
        match (left.children, right.children) {
            (Some(mut left), Some(mut right)) if wanted > had => {
                right.give(0..wanted - had, &mut left, had + 1)
            }
            (Some(mut left), Some(mut right)) => left.give(wanted + 1..had + 1, &mut right, 0),
            _ => {}
        }
        self.children.recount(pair);
        self.children.recount(pair + 1);
    }

    /// Moves entry `pair` and all of child `index`, which is beside it, into the child on its other side.
    fn merge(&mut self, pair: usize, index: usize, pool: Pool) {
        let [left, right] = self.children.pair(pair);
        let (between, to_right) = (left.entries.len(), index == pair);
        let (mut gone, mut kept) = if to_right { (left, right) } else { (right, left) };
        let at = if to_right { 0 } else { between + 1 };
        // The entry joins the left child's, so that those of the right one shift only once.
        let left = if to_right { &mut gone } else { &mut kept };
        self.entries.give(pair..pair + 1, &mut left.entries, between);
        gone.entries.give(0..gone.entries.len(), &mut kept.entries, at);
        if let (Some(mut gone), Some(mut kept)) = (gone.children, kept.children) {
            gone.give(0..gone.len(), &mut kept, at);
        }
        self.children.remove(index..index + 1, pool);
        self.children.recount(pair);
    }

    /// Merges child `index`, whose metadata is cleared, into a sibling, or else evens the two out. If the sibling
    /// had the least that a node may have, the child ends with more. The node has an entry.
    pub fn refill(&mut self, index: usize, pool: Pool) {
        let (node, counts) = (self.children.view(), self.children.view().counts());
        let use_left =
            index == self.entries.len() || index > 0 && counts.size(index - 1) < counts.size(index + 1);
        let pair = index - usize::from(use_left);
        let total = node.child(pair).len() + node.child(pair + 1).len();
        if total < node.child(2 * pair + 1 - index).capacity() {
            self.merge(pair, index, pool);
        } else {
            self.shift(pair, if use_left { total / 2 } else { total.div_ceil(2) });
        }
    }
}
