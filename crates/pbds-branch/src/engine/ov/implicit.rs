//! Which slots hold the entries, and the binary tree that an ordered vector shows to node updates. Both are
//! arithmetic on slots: the tree has no links.
//!
//! The slot whose number ends in h one bits stands at level h, and spans the 2^h - 1 slots to either side of
//! it, as far as its run of entries goes. So a change at either end of a run touches one node a level. Where
//! there is a hole, the entry after it is the root, and the two runs are its subtrees.

use core::ops::Range;

/// `len` entries in order, in the first slots but for a hole of `width` from slot `hole` on. An entry follows
/// the hole; one of no width is at slot 0.
#[derive(Clone, Copy, Debug)]
pub struct Slots {
    pub len: usize,
    pub hole: usize,
    pub width: usize,
}

/// The slots under `slot` in a run that is long enough.
#[inline]
fn span(slot: usize) -> Range<usize> {
    let reach = slot & !(slot + 1);
    slot - reach..slot + reach + 1
}

/// The highest node among `slots`.
#[inline]
fn top(slots: Range<usize>) -> Option<usize> {
    (slots.start ^ slots.end).checked_ilog2().map(|level| (slots.end >> level << level) - 1)
}

/// The nodes of `run` whose spans meet the non-empty `changed`, each after its children.
#[inline]
fn meeting(run: Range<usize>, changed: Range<usize>) -> impl Iterator<Item = usize> {
    (0..usize::BITS - run.end.leading_zeros()).flat_map(move |level| {
        let (reach, stride) = ((1 << level) - 1, 2 << level);
        let first_start = (changed.start.max(run.start + reach) + 1) & !(stride - 1);
        (first_start + reach..run.end.min(changed.end.saturating_add(reach))).step_by(stride)
    })
}

impl Slots {
    pub const fn dense(len: usize) -> Self {
        Self { len, hole: 0, width: 0 }
    }

    /// The slot after the hole.
    #[inline]
    pub fn resume(self) -> usize {
        self.hole + self.width
    }

    /// The slot after the last entry.
    #[inline]
    pub fn end(self) -> usize {
        self.len + self.width
    }

    #[inline]
    pub fn of_rank(self, rank: usize) -> usize {
        rank + if rank < self.hole { 0 } else { self.width }
    }

    /// The run of entries that `slot` is in.
    #[inline]
    pub fn run(self, slot: usize) -> Range<usize> {
        if slot < self.hole { 0..self.hole } else { self.resume()..self.end() }
    }

    /// The root, if a hole makes it one.
    #[inline]
    fn apex(self) -> Option<usize> {
        (self.width > 0).then(|| self.resume())
    }

    /// The two runs that are trees by the levels of their slots.
    #[inline]
    fn trees(self) -> [Range<usize>; 2] {
        self.apex().map_or([0..self.len, 0..0], |apex| [0..self.hole, apex + 1..self.end()])
    }

    #[inline]
    pub fn root(self) -> Option<usize> {
        self.apex().or_else(|| top(0..self.len))
    }

    /// The slots of the two subtrees of `node`.
    #[inline]
    fn under(self, node: usize) -> [Range<usize>; 2] {
        let [low, high] = self.trees();
        if self.apex() == Some(node) {
            return [low, high];
        }
        let (tree, span) = (if node < low.end { low } else { high }, span(node));
        [span.start.max(tree.start)..node, node + 1..span.end.min(tree.end)]
    }

    #[inline]
    pub fn children(self, node: usize) -> [Option<usize>; 2] {
        let [left, right] = self.under(node);
        [top(left), top(right)]
    }

    /// The number of entries under `node`.
    #[inline]
    pub fn node_len(self, node: usize) -> usize {
        let [left, right] = self.under(node);
        left.len() + 1 + right.len()
    }

    #[inline]
    pub fn is_stale(self, node: usize, changed: &Range<usize>) -> bool {
        let span = if self.apex() == Some(node) { 0..usize::MAX } else { span(node) };
        span.start.max(changed.start) < span.end.min(changed.end)
    }

    /// The nodes that the non-empty `changed` makes stale, each after its children.
    #[inline]
    pub fn stale(self, changed: Range<usize>) -> impl Iterator<Item = usize> {
        self.trees().into_iter().flat_map(move |run| meeting(run, changed.clone())).chain(self.apex())
    }
}
