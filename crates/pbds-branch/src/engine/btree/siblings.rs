//! Moves entries between neighbouring children. The parent's subtree keeps its size and its order, and
//! the metadata of the children involved becomes stale; that of the parent must be stale already.
//!
//! Each method is called on the parent, needs it to be a live inner node, and takes the height of its
//! children. A `pair` is the index of the entry between two children.

use pbds_core::allocator::Allocator;

use super::Node;
use crate::engine::is_tracked;

impl<K, V, M, const W: usize> Node<K, V, M, W> {
    /// Splits the full child `index` in half, into itself and `right`, a new node. The parent is not full.
    pub unsafe fn split_child(self, index: usize, height: usize, right: Self) {
        let half = Self::FAN / 2;
        // SAFETY: each run that moves is initialised, and has room where it goes.
        unsafe {
            let (left, len) = (self.child(index), self.len());
            left.move_entries(half, half - 1, right, 0);
            if height > 0 {
                left.move_children(half, half, right, 0, 0);
            }
            left.set_len(half - 1);
            right.set_len(half - 1);

            self.move_entries(index, len - index, self, index + 1);
            self.move_children(index + 1, len - index, self, index + 2, self.start(index + 1));
            left.move_entries(half - 1, 1, self, index);
            self.set_child(index + 1, right);
            self.set_len(len + 1);
            self.recount(index, height);
            self.invalidate(index);
        }
    }

    /// Rotates entries through the parent until the left child of `pair` has `left_len`, which is not what
    /// it has now, and which both can hold.
    pub unsafe fn shift(self, pair: usize, height: usize, left_len: usize) {
        // SAFETY: each run that moves is initialised, and has room where it goes.
        unsafe {
            let (left, right) = (self.child(pair), self.child(pair + 1));
            let (had, right_had) = (left.len(), right.len());
            let count = had.abs_diff(left_len);
            if left_len > had {
                self.move_entries(pair, 1, left, had);
                right.move_entries(0, count - 1, left, had + 1);
                right.move_entries(count - 1, 1, self, pair);
                right.move_entries(count, right_had - count, right, 0);
                if height > 0 {
                    right.move_children(0, count, left, had + 1, left.start(had + 1));
                    right.move_children(count, right_had + 1 - count, right, 0, 0);
                }
            } else {
                right.move_entries(0, right_had, right, count);
                self.move_entries(pair, 1, right, count - 1);
                left.move_entries(left_len + 1, count - 1, right, 0);
                left.move_entries(left_len, 1, self, pair);
                if height > 0 {
                    let moved = left.start(had + 1) - left.start(left_len + 1);
                    right.move_children(0, right_had + 1, right, count, moved);
                    left.move_children(left_len + 1, count, right, 0, 0);
                }
            }
            left.set_len(left_len);
            right.set_len(had + right_had - left_len);
            self.recount(pair, height);
            self.invalidate(pair);
            self.invalidate(pair + 1);
        }
    }

    /// Merges the children of `pair`, which fit one node, and forgets the metadata of child `cleared`.
    unsafe fn merge(self, pair: usize, height: usize, cleared: usize, alloc: &impl Allocator) {
        // SAFETY: each run that moves is initialised, and has room where it goes.
        unsafe {
            let (left, right) = (self.child(pair), self.child(pair + 1));
            let (had, count, len) = (left.len(), right.len(), self.len());
            self.move_entries(pair, 1, left, had);
            right.move_entries(0, count, left, had + 1);
            if height > 0 {
                right.move_children(0, count + 1, left, had + 1, left.start(had + 1));
            }
            left.set_len(had + 1 + count);

            if is_tracked::<M>() && cleared == pair {
                self.metadata(pair + 1).copy_to(self.metadata(pair), 1);
            }
            self.move_entries(pair + 1, len - pair - 1, self, pair);
            self.move_children(pair + 2, len - pair - 1, self, pair + 1, self.start(pair + 2));
            self.set_len(len - 1);
            self.invalidate(pair);
            right.free(height, alloc);
        }
    }

    /// Merges child `index`, which has at most `MIN` entries and cleared metadata, with a sibling, or else
    /// evens the two out. It ends with more than `MIN` if the sibling had `MIN`. The parent has an entry.
    pub unsafe fn refill(self, index: usize, height: usize, alloc: &impl Allocator) {
        // SAFETY: the parent has both children of `pair`. Two that do not fit one node have at least
        // `CAPACITY` entries, so the larger half is more than `MIN`, and the smaller at least that.
        unsafe {
            let use_left =
                index == self.len() || index > 0 && self.child_size(index - 1) < self.child_size(index + 1);
            let pair = index - usize::from(use_left);
            let total = self.child(pair).len() + self.child(pair + 1).len();
            if total < Self::CAPACITY {
                self.merge(pair, height, index, alloc);
            } else {
                self.shift(pair, height, if use_left { total / 2 } else { total.div_ceil(2) });
            }
        }
    }
}
