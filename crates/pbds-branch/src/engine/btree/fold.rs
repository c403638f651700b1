//! Reads and recomputes the metadata.

use core::ptr::NonNull;

use super::Node;
use super::search::Child;
use crate::engine::{Cached, RawPart};
use crate::policy::update::NodeUpdate;

/// A node as the read-only view sees it, with what its parent knows about it.
pub struct Subtree<K, V, M, const W: usize> {
    pub node: Node<K, V, M, W>,
    pub height: usize,
    pub len: usize,
    pub metadata: NonNull<Cached<M>>,
}

impl<K, V, M, const W: usize> Clone for Subtree<K, V, M, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, M, const W: usize> Copy for Subtree<K, V, M, W> {}

impl<K, V, M, const W: usize> Subtree<K, V, M, W> {
    /// In an inner node an even `cursor` stands for a child, and an odd one for an entry.
    ///
    /// # Safety
    /// The node is live.
    #[inline(always)]
    pub unsafe fn next_part(self, cursor: &mut usize) -> Option<RawPart<K, V, Self>> {
        let Self { node, height, .. } = self;
        // SAFETY: the index is checked against the number of parts.
        unsafe {
            let (parts, index) =
                if height == 0 { (self.len, *cursor) } else { (2 * node.len() + 1, *cursor / 2) };
            if *cursor >= parts {
                return None;
            }
            *cursor += 1;
            Some(if height == 0 || cursor.is_multiple_of(2) {
                RawPart::Entry(node.key(index), node.value(index))
            } else {
                let (len, metadata) = (node.child_size(index), node.metadata(index));
                RawPart::Child(Self { node: node.child(index), height: height - 1, len, metadata })
            })
        }
    }
}

/// These need a live node whose metadata is tracked.
impl<K, V, M, const W: usize> Node<K, V, M, W> {
    /// `sum` followed by entry `index`.
    #[inline(always)]
    unsafe fn add_entry(self, sum: M, index: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        // SAFETY: the entry exists.
        update.combine(&sum, &unsafe { update.of(self.key(index).as_ref(), self.value(index).as_ref()) })
    }

    /// `sum` followed by child `index`, which is not stale.
    #[inline(always)]
    unsafe fn add_child(self, sum: M, index: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        // SAFETY: the child exists, and fresh metadata has a value.
        update.combine(&sum, unsafe { self.metadata(index).as_ref().get().unwrap_unchecked() })
    }

    /// Repairs what is stale below this node, which nothing else borrows, and returns its fold.
    pub unsafe fn refold(self, height: usize, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        // SAFETY: the indices are in range, and every stale child is a suspect, so all are fresh when they are added.
        unsafe {
            let len = self.len();
            if height == 0 {
                return (0..len).fold(update.identity(), |sum, index| self.add_entry(sum, index, update));
            }
            let mut suspects = self.suspects().read() & u32::MAX >> (31 - len);
            while suspects != 0 {
                let index = suspects.trailing_zeros() as usize;
                if !self.metadata(index).as_ref().is_fresh() {
                    let fold = self.child(index).refold(height - 1, update);
                    self.metadata(index).as_mut().set(fold);
                }
                suspects &= suspects - 1;
            }
            self.suspects().write(0);
            let pair = |sum, index| self.add_entry(self.add_child(sum, index, update), index, update);
            self.add_child((0..len).fold(update.identity(), pair), len, update)
        }
    }

    /// `sum` followed by the entries of the subtree whose ranks are in `from..to`, with `from <= to <= size`.
    /// Nothing below is stale.
    pub unsafe fn fold_ranks(
        self,
        height: usize,
        from: usize,
        to: usize,
        mut sum: M,
        update: &impl NodeUpdate<K, V, Metadata = M>,
    ) -> M {
        // SAFETY: `first` and `last` are the children that hold the two gaps, so the ranks that go down are
        // within those children, and all between them exists.
        unsafe {
            if height == 0 {
                return (from..to).fold(sum, |sum, index| self.add_entry(sum, index, update));
            }
            let size = self.size(height);
            let (first, last) = (self.child_at(from, size), self.child_at(to, size));
            if height <= 2 {
                [first, last].into_iter().for_each(|end| self.child(end.index).prefetch_fold(height - 1));
            }
            let part = |child: Child, from: usize, to: usize, sum: M| match to - from {
                0 => sum,
                count if count == child.size => self.add_child(sum, child.index, update),
                _ => self.child(child.index).fold_ranks(height - 1, from, to, sum, update),
            };
            let (from, to) = (from - first.start, to - last.start);
            if first.index == last.index {
                return part(first, from, to, sum);
            }
            sum = self.add_entry(part(first, from, first.size, sum), first.index, update);
            for index in first.index + 1..last.index {
                sum = self.add_entry(self.add_child(sum, index, update), index, update);
            }
            part(last, 0, to, sum)
        }
    }
}
