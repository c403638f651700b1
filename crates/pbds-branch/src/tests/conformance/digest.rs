//! A node update that notices any entry out of place, and a check of every node's metadata.

use alloc::vec::Vec;

use pbds_testkit::seeded::mix;
use pbds_testkit::spy::{Spy, tick};

use crate::engine::select::BranchTag;
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::{Node, Part};

/// A polynomial hash of a run of entries, which does not commute, and their number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Digest {
    hash: u64,
    scale: u64,
    pub count: usize,
}

impl Digest {
    const EMPTY: Self = Self { hash: 0, scale: 1, count: 0 };

    fn one((key, value): (u32, u32)) -> Self {
        Self { hash: mix(u64::from(key) << 32 | u64::from(value)), scale: 0x9e37_79b9, count: 1 }
    }

    fn then(self, next: Self) -> Self {
        Self {
            hash: self.hash.wrapping_mul(next.scale).wrapping_add(next.hash),
            scale: self.scale.wrapping_mul(next.scale),
            count: self.count + next.count,
        }
    }

    pub fn of(entries: impl IntoIterator<Item = (u32, u32)>) -> Self {
        entries.into_iter().map(Self::one).fold(Self::EMPTY, Self::then)
    }
}

/// Keeps a [`Digest`], with a spy beside it so that a leak or a second drop of metadata shows.
#[derive(Clone, Default)]
pub(crate) struct Digests;

impl NodeUpdate<Spy, Spy> for Digests {
    type Metadata = (Digest, Option<Spy>);

    fn identity(&self) -> Self::Metadata {
        (Digest::EMPTY, None)
    }

    fn of(&self, key: &Spy, value: &Spy) -> Self::Metadata {
        (Digest::one((key.get(), value.get())), None)
    }

    fn combine(&self, left: &Self::Metadata, right: &Self::Metadata) -> Self::Metadata {
        tick();
        (left.0.then(right.0), Some(Spy::new(0)))
    }
}

/// A node update that the model test can run with.
pub(crate) trait Checked: NodeUpdate<Spy, Spy> + Clone + Default + 'static {
    fn digest(metadata: &Self::Metadata) -> Option<Digest>;
}

impl Checked for Digests {
    fn digest(metadata: &Self::Metadata) -> Option<Digest> {
        metadata.1.as_ref().map(Spy::get);
        Some(metadata.0)
    }
}

impl Checked for NoUpdate {
    fn digest((): &()) -> Option<Digest> {
        None
    }
}

/// Appends the entries under `node` to `seen`, and checks each count and all metadata that is not stale.
/// Returns whether none was.
pub(crate) fn check_view<Tag: BranchTag, U: Checked>(
    node: Node<'_, Spy, Spy, Tag, U::Metadata>,
    seen: &mut Vec<(u32, u32)>,
) -> bool {
    let (start, mut fresh) = (seen.len(), node.try_metadata().is_some());
    for part in node.parts() {
        match part {
            Part::Entry(key, value) => seen.push((key.get(), value.get())),
            Part::Child(child) => fresh &= check_view::<Tag, U>(child, seen),
        }
    }
    assert!(node.entry_count() > 0 && node.entry_count() == seen.len() - start);
    if let Some(digest) = node.try_metadata().and_then(U::digest) {
        assert_eq!(digest, Digest::of(seen[start..].iter().copied()), "the metadata is wrong");
    }
    fresh
}
