//! Folds over any engine, through its node view. They loop instead of recursing: a trie can be deep.

use core::marker::PhantomData;

use super::{Engine, RawPart, is_tracked};
use crate::policy::update::NodeUpdate;

/// A node of an engine that is borrowed, so that it stays valid, and whose metadata is tracked.
struct View<'a, K, V, M, E: Engine<K, V, M>> {
    engine: &'a E,
    node: E::Node,
    lends: PhantomData<&'a (K, V, M)>,
}

enum Part<'a, K, V, M, E: Engine<K, V, M>> {
    Entry(&'a K, &'a V),
    Child(View<'a, K, V, M, E>),
}

impl<'a, K, V, M, E: Engine<K, V, M>> View<'a, K, V, M, E> {
    fn root(engine: &'a E) -> Option<Self> {
        assert!(is_tracked::<M>());
        Some(Self { engine, node: engine.root()?, lends: PhantomData })
    }

    /// The parts of the node, each with the number of entries that it stands for.
    fn parts(self) -> impl Iterator<Item = (Part<'a, K, V, M, E>, usize)> {
        let (Self { engine, node, lends }, mut cursor) = (self, 0);
        // SAFETY: the engine is borrowed, so the node, its children and its entries stay as they are, and only the
        // engine moves the cursor.
        core::iter::from_fn(move || unsafe {
            Some(match engine.part(node, &mut cursor)? {
                RawPart::Child(node) => (Part::Child(Self { engine, node, lends }), engine.node_len(node)),
                RawPart::Entry(key, value) => (Part::Entry(key.as_ref(), value.as_ref()), 1),
            })
        })
    }
}

impl<K, V, M, E: Engine<K, V, M>> Part<'_, K, V, M, E> {
    /// `sum` followed by the whole of this part, which is not stale.
    #[inline]
    fn after(&self, sum: &M, update: &impl NodeUpdate<K, V, Metadata = M>) -> M {
        match self {
            Self::Entry(key, value) => update.combine(sum, &update.of(key, value)),
            Self::Child(View { engine, node, .. }) => {
                // SAFETY: the node of a view is valid, and its metadata is tracked.
                update.combine(sum, unsafe { engine.metadata(*node) }.expect("it is not stale"))
            }
        }
    }
}

/// A child that a range covers only in part, and that part, in the child's own ranks.
type Cut<'a, K, V, M, E> = Option<(View<'a, K, V, M, E>, usize, usize)>;

/// The fold of the parts of `node` that lie wholly in `from..to`, and the children that its ends cut.
fn fold_node<'a, K, V, M, E: Engine<K, V, M>>(
    (node, from, to): (View<'a, K, V, M, E>, usize, usize),
    update: &impl NodeUpdate<K, V, Metadata = M>,
) -> (M, [Cut<'a, K, V, M, E>; 2]) {
    let (mut low, mut sum, mut high, mut start) = (None, update.identity(), None, 0);
    for (part, len) in node.parts() {
        let end = start + len;
        match part {
            _ if end <= from => {}
            Part::Child(child) if start < from => low = Some((child, from - start, to.min(end) - start)),
            Part::Child(child) if to < end => high = Some((child, 0, to - start)),
            _ => sum = part.after(&sum, update),
        }
        if to <= end {
            break;
        }
        start = end;
    }
    (sum, [low, high])
}

/// [`Engine::fold`].
pub(super) fn fold_by_parts<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    from: usize,
    to: usize,
    update: &impl NodeUpdate<K, V, Metadata = M>,
) -> M {
    let (mut low, mut total, mut high) =
        (View::root(engine).map(|root| (root, from, to)), update.identity(), None);
    // Down the left edge. At most one node on it also cuts a child with the right end, and all that
    // is above that node adds nothing, so the right edge hangs directly after `total`.
    while let Some(cut) = low {
        let (sum, [next, other]) = fold_node(cut, update);
        (low, total, high) = (next, update.combine(&sum, &total), high.or(other));
    }
    while let Some(cut) = high {
        let (sum, [_, next]) = fold_node(cut, update);
        (total, high) = (update.combine(&total, &sum), next);
    }
    total
}

/// The length of the longest prefix whose fold `accept` accepts. The metadata is tracked and not stale.
pub fn partition_point<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    update: &impl NodeUpdate<K, V, Metadata = M>,
    mut accept: impl FnMut(&M) -> bool,
) -> usize {
    let (mut next, mut sum, mut count) = (View::root(engine), update.identity(), 0);
    while let Some(node) = next.take() {
        for (part, len) in node.parts() {
            let longer = part.after(&sum, update);
            if !accept(&longer) {
                if let Part::Child(child) = part {
                    next = Some(child);
                }
                break;
            }
            (sum, count) = (longer, count + len);
        }
    }
    count
}
