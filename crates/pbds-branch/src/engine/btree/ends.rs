//! Keys that arrive in order, such as timestamps, go to one end of the tree and need no search.

use core::cmp::Ordering;

use super::{BTree, Pos};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    /// The gap before all the entries, or after them.
    ///
    /// # Safety
    /// There is a root.
    #[inline(always)]
    pub(super) unsafe fn end_gap(&self, end: End) -> Pos<K, V, M, W> {
        // SAFETY: an inner node has the children `0..=len`.
        unsafe {
            let mut at = self.top();
            loop {
                at.index = if end == End::Back { at.node.len() } else { 0 };
                if at.height == 0 {
                    return at;
                }
                at = at.down();
            }
        }
    }

    /// The gap at the end where the tree last grew, if the key that `probe` seeks belongs there.
    #[inline(always)]
    pub(super) fn gap_at_growing_end(
        &self,
        probe: &mut impl FnMut(&K) -> Ordering,
    ) -> Option<Pos<K, V, M, W>> {
        let end = self.growing.filter(|_| self.len > 0)?;
        // SAFETY: no node of a tree with entries is empty.
        unsafe {
            let gap = self.end_gap(end);
            let (outermost, beyond) = match end {
                End::Front => (0, Ordering::Greater),
                End::Back => (gap.index - 1, Ordering::Less),
            };
            (probe(gap.node.key(outermost).as_ref()) == beyond).then_some(gap)
        }
    }

    /// Notes whether `gap`, which is about to be filled, is at an end. A single leaf is left out: random keys
    /// would often meet its ends, and searching it costs little.
    ///
    /// # Safety
    /// `gap` is valid.
    #[inline(always)]
    pub(super) unsafe fn note_growth(&mut self, gap: Pos<K, V, M, W>) {
        // SAFETY: the caller's promise, by which there is a root.
        self.growing = unsafe {
            if self.height == 0 {
                None
            } else if gap.path | gap.index as u64 == 0 {
                Some(End::Front)
            } else {
                (gap.index == gap.node.len() && gap.path == self.end_gap(End::Back).path).then_some(End::Back)
            }
        };
    }
}
