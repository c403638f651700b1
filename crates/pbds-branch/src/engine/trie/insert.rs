//! Putting an entry into a gap.
//!
//! All that asks the policy or the allocator comes first, and only borrows the key. So the entry can be handed
//! back from whichever step is refused, and the trie then holds what it held.
#![allow(unsafe_code)]

use pbds_core::allocator::Allocator;

use super::node::{Allocated, Branch, Edit, Kind, Leaf, Node, Scaffold};
use super::root::{Editor, Gap, Pos};
use super::symbols::{Hint, Label, Symbols};
use crate::policy::access::KeyAccess;

/// A leaf, and an index in it.
type Place<'t, K, V, M> = (Leaf<Edit<'t, K, V, M>>, usize);

/// Whether a key with `hint` comes after its sibling `branch`, and the low of the second of the two.
fn side_of<K, V, M>(branch: Branch<Edit<'_, K, V, M>>, hint: Hint) -> (bool, u8) {
    let theirs = branch.edge()[0];
    hint.first().filter(|&ours| ours > theirs).map_or((false, theirs), |ours| (true, ours))
}

impl<'t, K, V, M, A: Allocator> Editor<'t, K, V, M, A> {
    /// Makes a place for `key`.
    ///
    /// # Safety
    /// `gap` is from a search of this trie since its last change. No older handle is used again, and the caller
    /// writes the entry before anything can unwind.
    #[inline(always)]
    pub(super) unsafe fn open_gap<X: KeyAccess<K>>(
        &mut self,
        gap: Gap<K, V, M>,
        key: &K,
        access: &X,
    ) -> Allocated<Pos<K, V, M>> {
        let tag = gap.tag.unwrap_or_else(|| Symbols::new(access, key).tag());
        // SAFETY: the gap is new, so its node is one of this editor's.
        let ((leaf, index), hint) = match gap.node.and_then(|node| unsafe { node.edit() }.as_leaf()) {
            Some(leaf) if leaf.len() < leaf.room() && !gap.is_crowded() => ((leaf, gap.at), gap.hint),
            // SAFETY: the gap is new, and the leaf gets its entry next.
            _ => unsafe { self.make_room(gap, key, access) }?,
        };
        // SAFETY: the counting cannot unwind, and then the caller writes the entry.
        unsafe { leaf.open(index, Label { hint, tag }) };
        self.recount(leaf, 1);
        Ok(Pos::new(leaf, index))
    }

    /// A leaf with room for `key`, and the key's index and hint there.
    ///
    /// # Safety
    /// As for `clear_way`. The leaf may be empty, so it gets its entry before anything can unwind.
    #[inline(never)]
    unsafe fn make_room<X: KeyAccess<K>>(
        &mut self,
        gap: Gap<K, V, M>,
        key: &K,
        access: &X,
    ) -> Allocated<(Place<'t, K, V, M>, Hint)> {
        // SAFETY: both gaps are new when they are used, and each step's result replaces what it was given.
        unsafe {
            let gap = self.clear_way(gap, key, access)?;
            match gap.node.map(|node| node.edit().kind()) {
                Some(Kind::Leaf(leaf)) => Ok(((self.reserve_leaf(leaf, 1)?, gap.at), gap.hint)),
                Some(Kind::Branch(branch)) => Ok(((self.sprout(branch, gap)?, 0), gap.hint)),
                None => {
                    let leaf = Leaf::new(Leaf::<Edit<K, V, M>>::FIRST, self.alloc)?;
                    self.set_root(Some(*leaf), 0);
                    Ok(((leaf, 0), gap.hint))
                }
            }
        }
    }

    /// Does the part of an insertion that reads stored keys. Returns the gap of `key` afterwards, which is in
    /// a leaf that is neither full nor crowded, or needs a new leaf.
    ///
    /// # Safety
    /// `gap` is from a search of this trie since its last change. No older handle is used again.
    pub(super) unsafe fn clear_way<X: KeyAccess<K>>(
        &mut self,
        mut gap: Gap<K, V, M>,
        key: &K,
        access: &X,
    ) -> Allocated<Gap<K, V, M>> {
        // A leaf loses a key between two sinkings, so only a liar meets their bound; and each burst leaves
        // one full leaf fewer.
        let (mut sinkings, limit) = (0, Leaf::<Edit<K, V, M>>::limit());
        loop {
            // SAFETY: the gap is new, so its node is one of this editor's.
            let Some(mut node) = gap.node.map(|node| unsafe { node.edit() }) else { return Ok(gap) };
            if let Some((leaf, at)) = Self::shift_into_leaf(node, gap) {
                (node, gap.node, gap.at) = (*leaf, Some(*leaf.stored()), at);
            }
            let Some(leaf) = node.as_leaf() else { return Ok(gap) };
            if sinkings <= limit && gap.is_crowded() {
                sinkings += 1;
                let member = gap.at - usize::from(gap.at > 0 && !leaf.has_hint(gap.at, gap.hint));
                // SAFETY: the next round starts from a new search.
                unsafe {
                    let leaf = self.isolate(leaf, member)?;
                    self.sink(leaf, gap.depth, access)?;
                }
            } else if leaf.len() >= limit {
                // SAFETY: the next round starts from a new search.
                unsafe { self.burst(leaf, gap.depth, access) }?;
            } else {
                return Ok(gap);
            }
            // SAFETY: every step leaves a valid trie, and the search is over before the next.
            gap = unsafe { self.trie() }.gap_for(access, key);
        }
    }

    /// If the key has none of the edge of a branch, and a leaf is next to that, gives the leaf its symbol.
    /// Returns the key's place in that leaf.
    fn shift_into_leaf(node: Node<Edit<'t, K, V, M>>, gap: Gap<K, V, M>) -> Option<Place<'t, K, V, M>> {
        let Kind::Branch(branch) = node.kind() else { return None };
        let (parent, slot) = (branch.parent().filter(|_| gap.at == 0)?, branch.slot());
        let (is_after, border) = side_of(branch, gap.hint);
        let neighbour = if is_after { slot + 1 } else { slot.checked_sub(1)? };
        let leaf = (neighbour < parent.len()).then(|| parent.child(neighbour).as_leaf())??;
        parent.set_low(slot.max(neighbour), border);
        Some((leaf, if is_after { 0 } else { leaf.len() }))
    }

    /// A new, empty leaf where the key leaves the edge of `branch`.
    ///
    /// # Safety
    /// No handle to the parent of `branch` is used again, and the leaf is filled at once.
    unsafe fn sprout(
        &mut self,
        branch: Branch<Edit<'t, K, V, M>>,
        gap: Gap<K, V, M>,
    ) -> Allocated<Leaf<Edit<'t, K, V, M>>> {
        // The leaf comes first, so that a refusal leaves no branch with one child.
        let (leaf, mut scaffold) = (Leaf::new(1, self.alloc)?, Scaffold::new(self.alloc));
        // SAFETY: the leaf is new.
        unsafe { scaffold.hold(*leaf) };
        let parent = match branch.parent() {
            // SAFETY: only the result stands for the parent from here on.
            Some(parent) if gap.at == 0 => unsafe { self.reserve_branch(parent, 1) },
            _ => self.open_edge(branch, gap.at),
        }?;
        scaffold.finish();
        let (slot, (is_after, border)) = (branch.slot(), side_of(branch, gap.hint));
        parent.insert(slot + usize::from(is_after), parent.low(slot), *leaf, 0);
        parent.set_low(slot + 1, border);
        Ok(leaf)
    }

    /// Gives `leaf` a parent of its own at the depth where its keys part.
    ///
    /// # Safety
    /// No handle to a branch above `leaf` is used again.
    unsafe fn sink<X: KeyAccess<K>>(
        &mut self,
        leaf: Leaf<Edit<'t, K, V, M>>,
        depth: usize,
        access: &X,
    ) -> Allocated<()> {
        // SAFETY: the trie is valid between steps, and does not change before the span is known.
        let keys = unsafe { leaf.stored().read() };
        let key = |index| Symbols::new(access, keys.key(index)).at(depth);
        let span = key(0).diverge(key(leaf.len() - 1)).0.max(leaf.parent().is_some().into());
        let above = self.open_leaf(leaf, (depth, span), access)?;
        // If the leaf was an only child already, two edges now follow each other.
        if let Some(former) = above.parent().filter(|former| former.len() == 1) {
            // SAFETY: the only child of `former` is a branch, so no leaf is freed.
            unsafe { self.dissolve(former) };
        }
        Ok(())
    }

    /// Cuts a full leaf in two between symbols, as evenly as they allow. If all its keys go on with the
    /// same symbol, it sinks first.
    ///
    /// # Safety
    /// No handle to `leaf` or to a branch above it is used again.
    unsafe fn burst<X: KeyAccess<K>>(
        &mut self,
        leaf: Leaf<Edit<'t, K, V, M>>,
        depth: usize,
        access: &X,
    ) -> Allocated<()> {
        let (last, middle) = (leaf.len() - 1, leaf.len() / 2);
        let symbol = |index| leaf.hint(index).first();
        if leaf.parent().is_none() || symbol(0) == symbol(last) {
            // SAFETY: no branch is held here.
            unsafe { self.sink(leaf, depth, access) }?;
        }
        let borders = (1..=last).filter(|&at| symbol(at - 1) != symbol(at));
        let at = borders.min_by_key(|at| at.abs_diff(middle)).unwrap_or(middle);
        // SAFETY: this is the last use of the leaf.
        unsafe { self.cut(leaf, at) }.map(drop)
    }
}
