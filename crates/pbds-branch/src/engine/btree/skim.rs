//! Searches that a comparison of keys does not guide: by values, and by keys and metadata together.

use super::path::{prefetch_bytes, prefetch_fold};
use super::typed::Typed;

impl<K, V, M, const W: usize> Typed<'_, K, V, M, W> {
    /// The number of first values in the subtree that `accept` accepts.
    pub fn partition_values(mut self, mut accept: impl FnMut(&V) -> bool) -> usize {
        let mut rank = 0;
        loop {
            let backwards = self.values();
            let index = backwards.len() - backwards.partition_point(|value| !accept(value));
            let Some(branch) = self.branch() else { return rank + index };
            (self, rank) = (branch.child(index), rank + branch.inner().counts().start(index));
        }
    }

    /// Moves the `cursor` of the node view past parts whose key or metadata is not wanted. It may stop early,
    /// and reads no value.
    #[inline(always)]
    pub fn skim(
        self,
        cursor: usize,
        wants_key: impl Fn(&K) -> bool,
        wants_child: impl Fn(&M) -> bool,
    ) -> usize {
        let keys = self.keys();
        let Some(branch) = self.branch() else {
            return cursor + keys[cursor..].iter().take_while(|key| !wants_key(key)).count();
        };
        let mut index = cursor / 2;
        if branch.fresh().trailing_ones() as usize <= keys.len() || index >= keys.len() {
            return cursor;
        }
        if cursor % 2 == 1 {
            if wants_key(&keys[index]) {
                return cursor;
            }
            index += 1;
        }
        for (key, child) in keys[index..].iter().zip(&branch.all_metadata()[index..]) {
            if wants_child(child) {
                let (node, height) = (branch.child(index).node(), self.node().height() - 1);
                prefetch_bytes(node, 0, Self::SHAPE.keys + Self::SHAPE.capacity * Self::SHAPE.key);
                prefetch_fold(node, height, Self::SHAPE);
                break;
            }
            if wants_key(key) {
                return 2 * index + 1;
            }
            index += 1;
        }
        2 * index
    }
}
