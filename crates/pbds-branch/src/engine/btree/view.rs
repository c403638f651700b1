//! The read-only view of the nodes.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use super::node::Header;
use super::typed::Typed;
use crate::engine::RawPart;

/// A node as the read-only view sees it, with what its parent knows about it.
pub struct Subtree<M> {
    pub node: NonNull<Header>,
    pub len: usize,
    /// `None` if it is stale.
    pub metadata: Option<NonNull<M>>,
}

impl<M> Clone for Subtree<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Subtree<M> {}

impl<K, V, M, const W: usize> Typed<'_, K, V, M, W> {
    /// The next part. In an inner node an even `cursor` stands for a child, and an odd one for an entry.
    #[inline(always)]
    pub fn part(self, cursor: &mut usize) -> Option<RawPart<K, V, Subtree<M>>> {
        let (at, branch) = (*cursor, self.branch());
        let index = if branch.is_some() { at / 2 } else { at };
        let part = match branch {
            Some(branch) if at % 2 == 0 => RawPart::Child(Subtree {
                node: branch.inner().try_child(index)?.address(),
                len: branch.inner().counts().size(index),
                metadata: branch.metadata(index).map(NonNull::from),
            }),
            _ if index >= self.node().len() => return None,
            _ => {
                // SAFETY: `index` is below the length.
                let (key, value) = unsafe { Self::entry(self.node().address(), index) };
                RawPart::Entry(key, value)
            }
        };
        *cursor += 1;
        Some(part)
    }
}
