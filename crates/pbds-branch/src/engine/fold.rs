//! Folds over any engine, through its node view. They loop instead of recursing: a trie can be deep.

use super::{Engine, RawPart};
use crate::policy::update::NodeUpdate;

/// The parts of `node`, each with the number of entries that it stands for.
///
/// # Safety
/// `node` is valid.
unsafe fn sized_parts<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    node: E::Node,
) -> impl Iterator<Item = (RawPart<K, V, E::Node>, usize)> {
    let mut cursor = 0;
    // SAFETY: the engine is borrowed, so `node` and its children stay valid.
    core::iter::from_fn(move || unsafe {
        engine.part(node, &mut cursor).map(|part| match part {
            RawPart::Child(child) => (part, engine.node_len(child)),
            RawPart::Entry(..) => (part, 1),
        })
    })
}

/// `sum` followed by the whole of `part`.
///
/// # Safety
/// `part` is valid, and the metadata is tracked and not stale.
#[inline]
unsafe fn extended<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    sum: &M,
    part: &RawPart<K, V, E::Node>,
    update: &impl NodeUpdate<K, V, Metadata = M>,
) -> M {
    // SAFETY: the caller's promise.
    unsafe {
        match *part {
            RawPart::Entry(key, value) => update.combine(sum, &update.of(key.as_ref(), value.as_ref())),
            RawPart::Child(child) => update.combine(sum, engine.metadata(child).expect("it is not stale")),
        }
    }
}

/// A child that a range covers only in part, and that part, in the child's own ranks.
type Cut<Node> = Option<(Node, usize, usize)>;

/// The fold of the parts of `node` that lie wholly in `from..to`, and the children that its ends cut.
///
/// # Safety
/// As for [`extended`].
unsafe fn fold_node<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    (node, from, to): (E::Node, usize, usize),
    update: &impl NodeUpdate<K, V, Metadata = M>,
) -> (Cut<E::Node>, M, Cut<E::Node>) {
    let (mut low, mut sum, mut high, mut start) = (None, update.identity(), None, 0);
    // SAFETY: the caller's promise.
    for (part, len) in unsafe { sized_parts(engine, node) } {
        let end = start + len;
        match part {
            _ if end <= from => {}
            RawPart::Child(child) if start < from => low = Some((child, from - start, to.min(end) - start)),
            RawPart::Child(child) if to < end => high = Some((child, 0, to - start)),
            // SAFETY: the caller's promise.
            _ => sum = unsafe { extended(engine, &sum, &part, update) },
        }
        if to <= end {
            break;
        }
        start = end;
    }
    (low, sum, high)
}

/// # Safety
/// As for [`Engine::fold`].
pub(super) unsafe fn fold_by_parts<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    from: usize,
    to: usize,
    update: &impl NodeUpdate<K, V, Metadata = M>,
) -> M {
    let (mut low, mut total, mut high) =
        (engine.root().map(|root| (root, from, to)), update.identity(), None);
    // Down the left edge. At most one node on it also cuts a child with the right end, and all that
    // is above that node adds nothing, so the right edge hangs directly after `total`.
    while let Some(cut) = low {
        // SAFETY: the caller's promise.
        let (next, sum, other) = unsafe { fold_node(engine, cut, update) };
        (low, total, high) = (next, update.combine(&sum, &total), high.or(other));
    }
    while let Some(cut) = high {
        // SAFETY: the caller's promise.
        let (_, sum, next) = unsafe { fold_node(engine, cut, update) };
        (total, high) = (update.combine(&total, &sum), next);
    }
    total
}

/// The length of the longest prefix whose fold `accept` accepts.
///
/// # Safety
/// The metadata is tracked and not stale.
pub unsafe fn partition_point<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    update: &impl NodeUpdate<K, V, Metadata = M>,
    mut accept: impl FnMut(&M) -> bool,
) -> usize {
    let (mut next, mut sum, mut count) = (engine.root(), update.identity(), 0);
    while let Some(node) = next.take() {
        // SAFETY: `node` is the root or a child of a valid node.
        for (part, len) in unsafe { sized_parts(engine, node) } {
            // SAFETY: the caller's promise.
            let longer = unsafe { extended(engine, &sum, &part, update) };
            if !accept(&longer) {
                if let RawPart::Child(child) = part {
                    next = Some(child);
                }
                break;
            }
            (sum, count) = (longer, count + len);
        }
    }
    count
}
