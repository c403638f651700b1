//! The invariants of the B-tree, for the tests.

use super::{BTree, Node};
use crate::engine::is_tracked;

impl<K, V, M, const W: usize> BTree<K, V, M, W> {
    pub(super) fn check_structure(&self) {
        let Some(root) = self.root else { return assert_eq!((self.len, self.height), (0, 0)) };
        let least = usize::from(self.height > 0);
        // SAFETY: the root is live, and has this height.
        assert_eq!(unsafe { root.check(self.height, least, self.metadata.is_fresh()) }, self.len);
    }
}

impl<K, V, M, const W: usize> Node<K, V, M, W> {
    /// Counts the entries of the subtree.
    unsafe fn check(self, height: usize, least: usize, fresh: bool) -> usize {
        // SAFETY: the length is checked before it is trusted.
        unsafe {
            assert!(self.capacity() == Self::CAPACITY || least == 0, "a small leaf is not the root");
            assert!((least..=self.capacity()).contains(&self.len()), "a node has {} entries", self.len());
            if height == 0 {
                return self.len();
            }
            let mut start = 0;
            for index in 0..=self.len() {
                let child_fresh = is_tracked::<M>() && self.metadata(index).as_ref().is_fresh();
                assert!(child_fresh || !fresh, "a stale node is under a fresh one");
                let overlooked =
                    is_tracked::<M>() && !child_fresh && self.suspects().read() >> index & 1 == 0;
                assert!(!overlooked, "a stale child is not a suspect");
                assert_eq!(self.start(index), start, "a count is wrong");
                start += self.child(index).check(height - 1, Self::MIN, child_fresh) + 1;
            }
            assert_eq!(self.start(self.len() + 1), start, "the last count is wrong");
            start - 1
        }
    }
}
