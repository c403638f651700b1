//! The overlap query: a walk in key order that skips each subtree which ends too early.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::mem::ManuallyDrop;
use core::ops::Range;

use arrayvec::ArrayVec;
use pbds_core::tags::BTreeTag;

use crate::tree::{Node, Part, Parts};

/// A B-tree has at most 22 levels.
const MAX_LEVELS: usize = 22;

type Path<'a, K, V> = ArrayVec<Parts<'a, Range<K>, V, BTreeTag, Option<K>>, MAX_LEVELS>;

/// The iterator of [`IntervalMap::overlapping`](super::IntervalMap::overlapping) and `containing`.
#[must_use = "iterators are lazy"]
pub struct Overlapping<'a, K, V> {
    /// What is left of each node on the way down to the next entry. It has nothing to drop, and an
    /// `ArrayVec`'s own `Drop` would keep the map borrowed until this iterator goes out of scope.
    path: ManuallyDrop<Path<'a, K, V>>,
    start: K,
    /// `None` for the single point `start`.
    end: Option<K>,
}

impl<'a, K, V> Overlapping<'a, K, V> {
    #[inline]
    pub(super) fn new(
        root: Option<Node<'a, Range<K>, V, BTreeTag, Option<K>>>,
        start: K,
        end: Option<K>,
    ) -> Self {
        Self { path: ManuallyDrop::new(root.iter().map(Node::parts).collect()), start, end }
    }
}

impl<'a, K: Ord, V> Iterator for Overlapping<'a, K, V> {
    type Item = (&'a Range<K>, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let (start, end) = (&self.start, self.end.as_ref());
        let reaches = |reach: &Option<K>| reach.as_ref().is_some_and(|reach| reach > start);
        let mut parts = self.path.pop()?;
        loop {
            match parts.next() {
                None => parts = self.path.pop()?,
                Some(Part::Entry(interval, value)) => {
                    if end.map_or_else(|| interval.start > *start, |end| interval.start >= *end) {
                        self.path.clear();
                        return None;
                    }
                    if interval.end > *start && interval.start < interval.end {
                        self.path.push(parts);
                        return Some((interval, value));
                    }
                }
                // Metadata that a panic has left stale rules nothing out.
                Some(Part::Child(child)) if child.try_metadata().is_none_or(reaches) => {
                    self.path.push(core::mem::replace(&mut parts, child.parts()));
                }
                Some(Part::Child(_)) => {}
            }
        }
    }
}

impl<K: Ord, V> FusedIterator for Overlapping<'_, K, V> {}

impl<K: Clone, V> Clone for Overlapping<'_, K, V> {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), start: self.start.clone(), end: self.end.clone() }
    }
}

impl<K: Ord + Clone + Debug, V: Debug> Debug for Overlapping<'_, K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
