//! Reads and recomputes the metadata, which is tracked.
#![allow(unsafe_code)]

use core::ops::Range;

use super::path::prefetch_fold;
use super::typed::Typed;
use crate::policy::update::NodeUpdate;

impl<K, V, M, const W: usize> Typed<'_, K, V, M, W> {
    /// `sum` followed by each entry in `range`, and then by the child after it if there are `children`.
    #[inline(always)]
    fn add(
        self,
        mut sum: M,
        range: Range<usize>,
        children: Option<&[M]>,
        update: &impl NodeUpdate<K, V, Metadata = M>,
    ) -> M {
        assert!(range.end <= self.node().len() && children.is_none_or(|children| range.end < children.len()));
        for index in range {
            // SAFETY: the entry exists, as was asserted, and is not borrowed mutably.
            let entry = unsafe {
                let (key, value) = Self::entry(self.node().address(), index);
                update.of(key.as_ref(), value.as_ref())
            };
            sum = update.combine(&sum, &entry);
            if let Some(children) = children {
                sum = update.combine(&sum, &children[index + 1]);
            }
        }
        sum
    }

    /// Repairs what is stale below this node, and returns its fold.
    ///
    /// # Safety
    /// The metadata is tracked, and the tree is borrowed mutably.
    pub unsafe fn refold(self, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        let len = self.keys().len();
        let Some(branch) = self.branch() else { return self.add(update.identity(), 0..len, None, update) };
        let mut stale = !branch.fresh() & ((2 << len) - 1);
        while stale != 0 {
            let index = stale.trailing_zeros() as usize;
            // SAFETY: that child exists and is stale, and is in the same tree.
            unsafe { branch.refresh(index, branch.child(index).refold(update)) };
            stale &= stale - 1;
        }
        let children = branch.all_metadata();
        self.add(update.combine(&update.identity(), &children[0]), 0..len, Some(children), update)
    }

    /// `sum` followed by the entries of the subtree whose ranks are in `from..to`, with `from <= to <= size`.
    /// Nothing below is stale.
    pub fn fold_ranks(
        self,
        from: usize,
        to: usize,
        sum: M,
        update: &impl NodeUpdate<K, V, Metadata = M>,
    ) -> M {
        let Some(branch) = self.branch() else { return self.add(sum, from..to, None, update) };
        let (counts, children, height) =
            (branch.inner().counts(), branch.all_metadata(), self.node().height());
        let ((first, first_start), (last, last_start)) = (counts.locate(from), counts.locate(to));
        if height <= 2 {
            for end in [first, last] {
                prefetch_fold(branch.child(end).node(), height - 1, Self::SHAPE);
            }
        }
        let part = |index: usize, from: usize, to: usize, sum: M| match to - from {
            0 => sum,
            count if count == counts.size(index) => update.combine(&sum, &children[index]),
            _ => branch.child(index).fold_ranks(from, to, sum, update),
        };
        let (from, to) = (from - first_start, to - last_start);
        if first == last {
            return part(first, from, to, sum);
        }
        let sum =
            self.add(part(first, from, counts.size(first), sum), first..last - 1, Some(children), update);
        part(last, 0, to, self.add(sum, last - 1..last, None, update))
    }
}
