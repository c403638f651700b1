//! The keys that start with a string, and the keys that a string starts with.

use core::cmp::Ordering;
use core::ops::Range;

use super::node::{Kind, Leaf, Node, Read};
use super::root::{Pos, Trie};
use super::search::{Descent, Ties};
use super::symbols::{Hint, Symbols};
use crate::policy::access::KeyAccess;

impl<K, V, M> Trie<K, V, M> {
    /// The ranks of the keys that start with `prefix`. Without `RANK`, only the range's length is right.
    pub fn prefix_ranks<const RANK: bool, P: ?Sized>(
        &self,
        access: &impl KeyAccess<K>,
        prefix: Symbols<'_, impl KeyAccess<P>, P>,
    ) -> Range<usize> {
        let Some(root) = self.top() else { return 0..0 };
        let mut descent = Descent::new(root, prefix);
        let within = loop {
            match descent.node.kind() {
                Kind::Leaf(leaf) => break Self::prefix_in_leaf(access, leaf, descent.rest),
                Kind::Branch(branch) if descent.rest.len() <= branch.span() => {
                    let matches = Symbols::of(branch.edge()).starts_with(descent.rest);
                    break 0..if matches { self.count_under(descent.node) } else { 0 };
                }
                Kind::Branch(branch) => {
                    if descent.step::<RANK>(branch).is_err() {
                        break 0..0;
                    }
                }
            }
        };
        descent.rank + within.start..descent.rank + within.end
    }

    fn prefix_in_leaf<X: KeyAccess<K>, P: ?Sized>(
        access: &X,
        leaf: Leaf<Read<'_, K, V, M>>,
        prefix: Symbols<'_, impl KeyAccess<P>, P>,
    ) -> Range<usize> {
        let width = Leaf::<Read<K, V, M>>::WIDTH;
        leaf.prefetch(Leaf::<Read<K, V, M>>::LINES);
        let hint = prefix.hint(width);
        let start = leaf.count_below(hint);
        if hint.is_whole() || !leaf.has_hint(start, hint) {
            return leaf.run(start, |stored| stored.starts_with(hint));
        }
        let prefix = prefix.skip(width);
        let ties = Ties::new::<K>(access, leaf, start, prefix.depth());
        // The border of the matches on the side where they count as `side`.
        let border = |side: Ordering| {
            let (Ok(at) | Err(at)) = ties.search::<K>(|stored| {
                let (common, order) = stored.diverge(prefix);
                if common == prefix.len() { side } else { order }
            });
            at
        };
        let from = border(Ordering::Greater);
        from..border(Ordering::Less).max(from)
    }
}

/// A walk down along a key, which finds the entries whose keys it starts with, shortest first.
pub struct Ancestors<'t, K, V, M> {
    /// `None` once the walk is over.
    node: Option<Node<Read<'t, K, V, M>>>,
    /// How many symbols lead to the parent of `node`.
    depth: usize,
    /// The next entry to look at in the leaf where the walk ends.
    index: usize,
}

impl<K, V, M> Clone for Ancestors<'_, K, V, M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'t, K, V, M> Ancestors<'t, K, V, M> {
    pub fn new(trie: &'t Trie<K, V, M>) -> Self {
        Self { node: trie.top(), depth: 0, index: 0 }
    }

    /// The next entry. Every call is given the same key.
    pub fn next<P: ?Sized>(
        &mut self,
        access: &impl KeyAccess<K>,
        key: Symbols<'_, impl KeyAccess<P>, P>,
    ) -> Option<Pos<K, V, M>> {
        let mut descent = Descent::new(self.node.take()?, key.at(self.depth));
        let (leaf, index) = loop {
            let branch = match descent.node.kind() {
                Kind::Branch(branch) => branch,
                Kind::Leaf(leaf) => {
                    let (hint, rest) = (descent.hint(), descent.rest);
                    let stored = |index| Symbols::new(access, leaf.key(index)).at(rest.depth());
                    let mut candidates = (self.index..leaf.len()).take_while(|&at| leaf.hint(at) <= hint);
                    let index = candidates.find(|&index| match leaf.hint(index) {
                        theirs if theirs.is_whole() => hint.starts_with(theirs),
                        theirs => theirs == hint && rest.starts_with(stored(index)),
                    })?;
                    self.index = index + 1;
                    break (leaf, index);
                }
            };
            descent.step::<false>(branch).ok()?;
            // A key that ends at a branch comes first in its first child. If the descent went there too,
            // the scan of that leaf finds it.
            if let Some(leaf) = branch.child(0).as_leaf()
                && *leaf != descent.node
                && leaf.hint(0) == Hint::EMPTY
            {
                break (leaf, 0);
            }
        };
        (self.node, self.depth) = (Some(descent.node), descent.rest.depth());
        Some(Pos::new(leaf, index))
    }
}
