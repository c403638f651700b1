//! Metadata: computing it, folding it, and the node view.

use super::node::{Kind, Leaf, Node, Read, Summary};
use super::root::Trie;
use crate::engine::RawPart;
use crate::policy::update::NodeUpdate;

/// A node of the view: a subtree, with or without its first entry.
///
/// The view promises an entry between any two children, but a branch holds none. So it shows the first
/// entry of each later child as its own, followed by the rest of that child.
pub struct View<H> {
    pub(super) node: Node<H>,
    pub(super) is_whole: bool,
}

super::node::like_a_pointer!(View<H>);

impl<'t, K, V, M> View<Read<'t, K, V, M>> {
    pub(super) fn skipped(self) -> usize {
        usize::from(!self.is_whole)
    }

    pub(super) fn metadata(self) -> Option<&'t M> {
        self.node.summary().map(|summary| if self.is_whole { &summary.whole } else { &summary.rest })
    }

    pub(super) fn part(self, cursor: &mut usize) -> Option<RawPart<K, V, Self>> {
        let entry = |leaf: Leaf<Read<'t, K, V, M>>, index| {
            let (key, value) = (index < leaf.len()).then(|| leaf.pointers(index))?;
            Some(RawPart::Entry(key, value))
        };
        loop {
            let at = *cursor;
            *cursor = at.saturating_add(1);
            let branch = match self.node.kind() {
                Kind::Leaf(leaf) => return entry(leaf, at.saturating_add(self.skipped())),
                Kind::Branch(branch) => branch,
            };
            // Odd steps are the first entries, and even steps the children.
            let slot = Some(at.div_ceil(2)).filter(|&slot| slot < branch.len())?;
            let child = Self { node: branch.child(slot), is_whole: self.is_whole && slot == 0 };
            if at % 2 == 1 {
                return entry(child.node.end_leaf::<true>(), 0);
            }
            if branch.count(slot) > child.skipped() {
                return Some(RawPart::Child(child));
            }
        }
    }
}

fn fresh<'t, K, V, M>(node: Node<Read<'t, K, V, M>>) -> &'t Summary<M> {
    node.summary().expect("it is not stale")
}

/// The summary of `node`, whose children are not stale.
pub fn summarise<K, V, M>(
    node: Node<Read<'_, K, V, M>>,
    update: &impl NodeUpdate<K, V, Metadata = M>,
) -> Summary<M> {
    match node.kind() {
        Kind::Leaf(leaf) => {
            let of = |index| update.of(leaf.key(index), leaf.value(index));
            let later = (1..leaf.len()).map(of).reduce(|sum, one| update.combine(&sum, &one));
            let rest = later.unwrap_or_else(|| update.identity());
            Summary { whole: update.combine(&of(0), &rest), rest }
        }
        Kind::Branch(branch) => {
            let add = |sum, slot| update.combine(&sum, &fresh(branch.child(slot)).whole);
            let (first, later) = (fresh(branch.child(0)), (1..branch.len()).fold(update.identity(), add));
            Summary { whole: update.combine(&first.whole, &later), rest: update.combine(&first.rest, &later) }
        }
    }
}

impl<K, V, M> Trie<K, V, M> {
    /// The fold of `count` entries from that of `rank` on. It takes whole subtrees wherever it can.
    pub(super) fn fold_from(
        &self,
        rank: usize,
        mut count: usize,
        update: &impl NodeUpdate<K, V, Metadata = M>,
    ) -> M {
        let (leaf, mut at) = self.nth(rank);
        let (mut node, mut sum) = (*leaf, update.identity());
        while let (0, Some(parent)) = (at, node.parent()) {
            (node, at) = (*parent, node.slot());
        }
        if count == self.count() {
            return update.combine(&sum, &fresh(node).whole);
        }
        while count > 0 {
            if at == node.len() {
                (node, at) = (*node.parent().expect("more entries follow"), node.slot() + 1);
                continue;
            }
            match node.kind() {
                Kind::Leaf(leaf) => {
                    sum = update.combine(&sum, &update.of(leaf.key(at), leaf.value(at)));
                    (at, count) = (at + 1, count - 1);
                }
                Kind::Branch(branch) if branch.count(at) <= count => {
                    sum = update.combine(&sum, &fresh(branch.child(at)).whole);
                    (at, count) = (at + 1, count - branch.count(at));
                }
                Kind::Branch(branch) => (node, at) = (branch.child(at), 0),
            }
        }
        sum
    }
}
