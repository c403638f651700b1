//! The keys that start with a string, and the keys that a string starts with.
#![allow(unsafe_code)]

use core::cmp::Ordering;
use core::ops::Range;

use super::node::{Kind, Leaf};
use super::search::{Descent, search_ties};
use super::symbols::{Hint, Symbols};
use super::{Pos, Trie};
use crate::policy::access::KeyAccess;

impl<K, V, M> Trie<K, V, M> {
    /// The ranks of the keys that start with `prefix`. Without `RANK`, only the range's length is right.
    pub(crate) fn prefix_ranks<const RANK: bool, X, P: ?Sized>(&self, access: &X, prefix: &P) -> Range<usize>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        let Some(root) = self.root else { return 0..0 };
        let mut descent = Descent::new(root, access, prefix);
        let within = loop {
            match descent.node.kind() {
                Kind::Leaf(leaf) => break Self::prefix_in_leaf(access, leaf, descent.depth, descent.rest),
                Kind::Branch(branch) if descent.rest.len() <= branch.span() => {
                    let matches = Symbols::of_edge(branch.edge()).starts_with(descent.rest);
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

    fn prefix_in_leaf<X, P: ?Sized>(
        access: &X,
        leaf: Leaf<K, V, M>,
        depth: usize,
        prefix: Symbols<'_, X, P>,
    ) -> Range<usize>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        leaf.node().prefetch(Leaf::<K, V, M>::LINES);
        let hint = prefix.hint();
        let start = leaf.count_below(hint);
        if hint.is_whole() || start == leaf.len() || leaf.hint(start) != hint {
            return leaf.run(start, |stored| stored.starts_with(hint));
        }
        let prefix = prefix.skip(Hint::WIDTH);
        // The border of the matches on the side where they count as `side`.
        let border = |side: Ordering| {
            let (Ok(at) | Err(at)) = search_ties::<K, V, M, X, K>(access, leaf, start, depth, |stored| {
                let (common, order) = stored.diverge(prefix);
                if common == prefix.len() { side } else { order }
            });
            at
        };
        let from = border(Ordering::Greater);
        from..border(Ordering::Less).max(from)
    }
}

/// Walks down along a key, and yields the entries whose keys it starts with, shortest first.
pub struct Ancestors<'t, 'k, K, V, M, X, P: ?Sized> {
    trie: &'t Trie<K, V, M>,
    access: &'k X,
    /// `None` once the walk is over.
    descent: Option<Descent<'k, K, V, M, X, P>>,
    /// The next entry to look at in the leaf where the descent ends.
    index: usize,
}

impl<'t, 'k, K, V, M, X: KeyAccess<K> + KeyAccess<P>, P: ?Sized> Ancestors<'t, 'k, K, V, M, X, P> {
    pub(crate) fn new(trie: &'t Trie<K, V, M>, access: &'k X, key: &'k P) -> Self {
        Self { trie, access, descent: trie.root.map(|root| Descent::new(root, access, key)), index: 0 }
    }

    fn next_pos(&mut self) -> Option<Pos<K, V, M>> {
        let descent = self.descent.as_mut()?;
        loop {
            let branch = match descent.node.kind() {
                Kind::Branch(branch) => branch,
                Kind::Leaf(leaf) => {
                    let hint = descent.rest.hint();
                    let stored = |index| self.trie.stored(self.access, (leaf, index), descent.depth);
                    let mut candidates =
                        (self.index..leaf.len()).take_while(|&index| leaf.hint(index) <= hint);
                    let index = candidates.find(|&index| match leaf.hint(index) {
                        theirs if theirs.is_whole() => hint.starts_with(theirs),
                        theirs => theirs == hint && descent.rest.starts_with(stored(index)),
                    })?;
                    self.index = index + 1;
                    return Some(Pos { leaf, index });
                }
            };
            descent.step::<false>(branch).ok()?;
            // A key that ends at a branch comes first in its first child. If the descent went there too,
            // the scan of that leaf finds it.
            if let Some(leaf) = branch.child(0).as_leaf()
                && leaf.node() != descent.node
                && leaf.hint(0) == Hint::EMPTY
            {
                return Some(Pos { leaf, index: 0 });
            }
        }
    }
}

impl<'t, K, V, M, X: KeyAccess<K> + KeyAccess<P>, P: ?Sized> Iterator for Ancestors<'t, '_, K, V, M, X, P> {
    type Item = (&'t K, &'t V);

    fn next(&mut self) -> Option<Self::Item> {
        let Some(pos) = self.next_pos() else {
            self.descent = None;
            return None;
        };
        // SAFETY: the position is in the trie, which is borrowed for `'t`.
        Some(unsafe { crate::engine::borrow(self.trie, pos) })
    }
}

impl<K, V, M, X, P: ?Sized> Clone for Ancestors<'_, '_, K, V, M, X, P> {
    fn clone(&self) -> Self {
        Self { descent: self.descent.as_ref().map(|descent| Descent { ..*descent }), ..*self }
    }
}

// SAFETY: it does no more than shared references to the entries, the policy and the key can.
unsafe impl<K: Sync, V: Sync, M: Sync, X: Sync, P: ?Sized + Sync> Send for Ancestors<'_, '_, K, V, M, X, P> {}
// SAFETY: as for `Send`.
unsafe impl<K: Sync, V: Sync, M: Sync, X: Sync, P: ?Sized + Sync> Sync for Ancestors<'_, '_, K, V, M, X, P> {}
