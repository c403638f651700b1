//! Metadata: repairing it, folding it, and the node view.
#![allow(unsafe_code)]

use super::node::{Kind, Leaf, Node, Summary, handle};
use super::{Pos, Trie};
use crate::engine::RawPart;
use crate::policy::update::NodeUpdate;

/// A node of the view: a subtree, with or without its first entry.
///
/// The view promises an entry between any two children, but a branch holds none. So it shows the first
/// entry of each later child as its own, followed by the rest of that child.
pub struct View<K, V, M> {
    pub(super) node: Node<K, V, M>,
    is_whole: bool,
}

handle!(View);

impl<K, V, M> View<K, V, M> {
    pub(super) fn whole(node: Node<K, V, M>) -> Self {
        Self { node, is_whole: true }
    }

    pub(super) fn skipped(self) -> usize {
        usize::from(!self.is_whole)
    }

    /// # Safety
    /// The trie does not change during `'a`.
    pub(super) unsafe fn metadata<'a>(self) -> Option<&'a M> {
        // SAFETY: the caller's promise.
        unsafe { self.node.summary() }
            .map(|summary| if self.is_whole { &summary.whole } else { &summary.rest })
    }

    pub(super) fn part(self, cursor: &mut usize) -> Option<RawPart<K, V, Self>> {
        let entry = |leaf: Leaf<K, V, M>, index| {
            // SAFETY: the index is checked first.
            let (key, value) = (index < leaf.len()).then(|| unsafe { leaf.entry(index) })?;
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

impl<K, V, M> Trie<K, V, M> {
    fn summary_of(&self, node: Node<K, V, M>) -> &Summary<M> {
        // SAFETY: the result borrows the trie.
        unsafe { node.summary() }.expect("it is not stale")
    }

    fn fold_entry(
        &self,
        leaf: Leaf<K, V, M>,
        index: usize,
        update: &impl NodeUpdate<K, V, Metadata = M>,
    ) -> M {
        assert!(index < leaf.len());
        // SAFETY: the entry exists, and the trie is borrowed.
        unsafe {
            let (key, value) = leaf.entry(index);
            update.of(key.as_ref(), value.as_ref())
        }
    }

    /// Recomputes the stale summaries, children first.
    pub(super) fn refresh(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>) {
        let mut next = self.root.filter(|root| !root.is_fresh()).map(|root| (root, 0));
        while let Some((node, from)) = next {
            let summary = match node.kind() {
                Kind::Leaf(leaf) => {
                    let later = (1..leaf.len()).map(|index| self.fold_entry(leaf, index, update));
                    let rest = later
                        .reduce(|sum, one| update.combine(&sum, &one))
                        .unwrap_or_else(|| update.identity());
                    Summary { whole: update.combine(&self.fold_entry(leaf, 0, update), &rest), rest }
                }
                Kind::Branch(branch) => {
                    let children = |from| (from..branch.len()).map(|slot| branch.child(slot));
                    if let Some(stale) = children(from).find(|child| !child.is_fresh()) {
                        next = Some((stale, 0));
                        continue;
                    }
                    let later = children(1).fold(update.identity(), |sum, child| {
                        update.combine(&sum, &self.summary_of(child).whole)
                    });
                    let first = self.summary_of(branch.child(0));
                    Summary {
                        whole: update.combine(&first.whole, &later),
                        rest: update.combine(&first.rest, &later),
                    }
                }
            };
            node.set_summary(summary);
            next = node.parent().map(|parent| (parent.node(), node.slot() + 1));
        }
    }

    /// The fold of `count` entries from `start` on. It takes whole subtrees wherever it can.
    pub(super) fn fold_from(
        &self,
        start: Pos<K, V, M>,
        mut count: usize,
        update: &impl NodeUpdate<K, V, Metadata = M>,
    ) -> M {
        let (mut node, mut at, mut sum) = (start.leaf.node(), start.index, update.identity());
        while let (0, Some(parent)) = (at, node.parent()) {
            (node, at) = (parent.node(), node.slot());
        }
        if count == self.len {
            return update.combine(&sum, &self.summary_of(node).whole);
        }
        while count > 0 {
            if at == node.len() {
                (node, at) = (node.parent().expect("more entries follow").node(), node.slot() + 1);
                continue;
            }
            match node.kind() {
                Kind::Leaf(leaf) => {
                    sum = update.combine(&sum, &self.fold_entry(leaf, at, update));
                    (at, count) = (at + 1, count - 1);
                }
                Kind::Branch(branch) if branch.count(at) <= count => {
                    sum = update.combine(&sum, &self.summary_of(branch.child(at)).whole);
                    (at, count) = (at + 1, count - branch.count(at));
                }
                Kind::Branch(branch) => (node, at) = (branch.child(at), 0),
            }
        }
        sum
    }
}
