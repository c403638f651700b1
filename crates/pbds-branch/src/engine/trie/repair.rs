//! Bringing the metadata up to date.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::node::Kind;
use super::root::Editor;
use super::summary::summarise;
use crate::policy::update::NodeUpdate;

impl<K, V, M, A: Allocator> Editor<'_, K, V, M, A> {
    /// Recomputes the stale summaries, children first.
    pub(super) fn repair(&mut self, update: &impl NodeUpdate<K, V, Metadata = M>) {
        let mut next = self.root().filter(|root| !root.is_fresh()).map(|root| (root, 0));
        while let Some((node, from)) = next {
            if let Kind::Branch(branch) = node.kind()
                && let Some(stale) =
                    (from..branch.len()).map(|slot| branch.child(slot)).find(|at| !at.is_fresh())
            {
                next = Some((stale, 0));
                continue;
            }
            // SAFETY: the trie is valid, and does not change until the summary is known.
            let summary = summarise(unsafe { node.stored().read() }, update);
            node.set_summary(summary);
            next = node.parent().map(|parent| (*parent, node.slot() + 1));
        }
    }
}
