//! The splay tree: `find`, and every change of shape, rotates the node where it ends up to the root.
//!
//! A query through `&self` cannot splay, so it could walk the same long path again and again. Each node
//! therefore knows the heights of its two subtrees, and a change that leaves the tree higher than
//! [`height_limit`] folds the longest path by semi-splaying it, until the tree fits.
//!
//! That keeps the amortised bounds. With the usual potential, the sum of log2 of all subtree sizes,
//! semi-splaying a path of d nodes releases at least d - 2·log2 n - 3. The path is longer than 4·log2 n, so
//! it pays for its own folding, and the folding ends.
#![allow(unsafe_code)]

use core::hint::select_unpredictable;

use pbds_core::tags::{RangeInvalidation, SplayTreeTag};

#[cfg(test)]
use super::binary::Read;
use super::binary::{BinaryTree, LEFT, Link, Live, MAX_LEN, RIGHT, Scheme, Shape, Side, Slot};
use crate::engine::select::SelectsTree;

impl SelectsTree for SplayTreeTag {
    type Tree<K, V, M> = BinaryTree<K, V, M, Splay>;
    type TreeInvalidation = RangeInvalidation;
    const MAX_TREE_LEN: usize = MAX_LEN;
}

/// The scheme whose marks are [`Heights`].
#[derive(Debug)]
pub struct Splay;

/// The most nodes on a path in a tree of `len` nodes. From two nodes on, no path exceeds 5·log2(len).
fn height_limit(len: usize) -> u32 {
    4 * (len | 1).ilog2() + 3
}

/// The heights of the left and the right subtree, a byte each, so that a rotation reads no node off its
/// path. They saturate far above any [`height_limit`].
#[derive(Clone, Copy)]
struct Heights(u16);

impl Heights {
    fn of(node: Link<'_, impl Live>) -> Self {
        Self(node.state().marks())
    }

    fn new(side: Side, on_side: u8, opposite: u8) -> Self {
        let (as_left, as_right) = ([on_side, opposite], [opposite, on_side]);
        Self(select_unpredictable(side, u16::from_le_bytes(as_right), u16::from_le_bytes(as_left)))
    }

    fn on(self, side: Side) -> u8 {
        select_unpredictable(side, self.0 >> 8, self.0) as u8
    }

    fn higher_side(self) -> Side {
        self.on(RIGHT) > self.on(LEFT)
    }

    /// The height of the node itself.
    fn total(self) -> u8 {
        self.on(LEFT).max(self.on(RIGHT)).saturating_add(1)
    }
}

fn height(node: Option<Link<'_, impl Live>>) -> u8 {
    node.map_or(0, |node| Heights::of(node).total())
}

/// Tells `node` that its subtree on `side` has a new shape, and has gained `change` entries.
#[inline]
fn refresh(node: Link<'_>, side: Side, change: isize) {
    let heights = Heights::new(side, height(node.child(side)), Heights::of(node).on(!side));
    node.update(|state| state.resized(side, change).with_marks(heights.0));
}

/// [`Link::lift`] with heights. It does not rely on the height that `parent` has for `side`.
#[inline(always)]
fn lift<'t>(node: Link<'t>, parent: Link<'t>, side: Side) {
    node.lift(parent, side, |rising, sinking| {
        let (rising, sinking) = (Heights(rising), Heights(sinking));
        let (inner, outer) = (rising.on(!side), sinking.on(!side));
        let sunk = inner.max(outer).saturating_add(1);
        (Heights::new(side, rising.on(side), sunk).0, Heights::new(side, inner, outer).0)
    });
}

/// Calls `step` with the same sides as constants. Four straight runs of code beat one that selects by side
/// throughout, mispredictions included.
#[inline(always)]
fn unswitched<R>(side: Side, upper: Side, step: impl FnOnce(Side, Side) -> R) -> R {
    match (side, upper) {
        (LEFT, LEFT) => step(LEFT, LEFT),
        (LEFT, RIGHT) => step(LEFT, RIGHT),
        (RIGHT, LEFT) => step(RIGHT, LEFT),
        (RIGHT, RIGHT) => step(RIGHT, RIGHT),
    }
}

/// A zig-zag, or the first rotation of a zig-zig. Returns the node that is now on top of the three.
#[inline(always)]
fn semi_splay_step([node, parent, grandparent]: [Link<'_>; 3], side: Side, upper: Side) -> Link<'_> {
    let top = if side == upper {
        parent
    } else {
        lift(node, parent, side);
        node
    };
    lift(top, grandparent, upper);
    top
}

/// Brings `node` to the root. Its ancestors have yet to count `change` entries at or under it.
fn splay<'t>(tree: &mut Shape<'t>, node: Link<'t>, change: isize) {
    // The nodes above still point at the one that `node` last displaced, so `slot` is tracked here.
    let mut slot = Slot::of(node);
    while let Slot { parent: Some(parent), side } = slot {
        let Slot { parent: Some(grandparent), side: upper } = Slot::of(parent) else {
            parent.update(|state| state.resized(side, change));
            lift(node, parent, side);
            break;
        };
        slot = Slot::of(grandparent);
        unswitched(
            side,
            upper,
            #[inline(always)]
            |side, upper| {
                parent.update(|state| state.resized(side, change));
                grandparent.update(|state| state.resized(upper, change));
                semi_splay_step([node, parent, grandparent], side, upper);
                if side == upper {
                    lift(node, parent, side);
                }
            },
        );
    }
    tree.hang(Slot::ROOT, Some(node));
}

/// Brings the height within its limit. The root stays the root.
#[inline]
fn limit_height(tree: &mut Shape<'_>) {
    while let Some(root) = tree.root.filter(|_| u32::from(height(tree.root)) > height_limit(tree.len)) {
        fold_longest_path(root);
    }
}

/// Semi-splays the deepest node, which about halves the depth of all on its path.
fn fold_longest_path(root: Link<'_>) {
    let mut node = root;
    while let Some(child) = node.child(Heights::of(node).higher_side()) {
        node = child;
    }
    while let Slot { parent: Some(parent), side } = Slot::of(node)
        && let Slot { parent: Some(grandparent), side: upper } = Slot::of(parent)
        && let Slot { parent: Some(above), side: top_side } = Slot::of(grandparent)
    {
        let three = [node, parent, grandparent];
        node = unswitched(
            side,
            upper,
            #[inline(always)]
            |side, upper| semi_splay_step(three, side, upper),
        );
        above.adopt(top_side, Some(node));
        refresh(above, top_side, 0);
    }
    while let Slot { parent: Some(parent), side } = Slot::of(node) {
        refresh(parent, side, 0);
        node = parent;
    }
}

// SAFETY: each method is made of `hang`, `unlink` and rotations, which keep the order, and the splay adjusts
// the counts on the path that it changes. The heights only choose among those moves.
unsafe impl Scheme for Splay {
    #[inline]
    fn balanced_marks(lens: [usize; 2], _: bool) -> u16 {
        let [left, right] = lens.map(|len| (usize::BITS - len.leading_zeros()) as u8);
        Heights::new(LEFT, left, right).0
    }

    fn insert<'t>(tree: &mut Shape<'t>, slot: Slot<'t>, node: Link<'t>) {
        tree.hang(slot, Some(node));
        tree.len += 1;
        splay(tree, node, 1);
        limit_height(tree);
    }

    fn remove<'t>(tree: &mut Shape<'t>, node: Link<'t>) {
        if let (Slot { parent: Some(parent), side }, _) = tree.unlink(node) {
            refresh(parent, side, -1);
            splay(tree, parent, -1);
        }
        limit_height(tree);
    }

    #[inline]
    fn touch<'t>(tree: &mut Shape<'t>, node: Link<'t>) {
        splay(tree, node, 0);
        limit_height(tree);
    }

    fn split(mut high: Shape<'_>, rank: usize) -> (Shape<'_>, Shape<'_>) {
        let first = high.select(rank).expect("the rank is in range");
        splay(&mut high, first, 0);
        let mut low = high.subtree(LEFT);
        low.hang(Slot::ROOT, low.root);
        first.set_child(LEFT, None);
        refresh(first, LEFT, -(rank as isize));
        high.len -= rank;
        limit_height(&mut low);
        limit_height(&mut high);
        (low, high)
    }

    fn concat<'t>(low: Shape<'t>, mut high: Shape<'t>) -> Shape<'t> {
        let Some(root) = high.root else { return low };
        let first = root.outermost(LEFT);
        splay(&mut high, first, 0);
        first.adopt(LEFT, low.root);
        refresh(first, LEFT, low.len as isize);
        high.len += low.len;
        limit_height(&mut high);
        high
    }

    #[cfg(test)]
    fn check(tree: Shape<'_, Read>) {
        fn measure(node: Option<Link<'_, Read>>) -> u8 {
            let Some(node) = node else { return 0 };
            for side in [LEFT, RIGHT] {
                assert_eq!(Heights::of(node).on(side), measure(node.child(side)), "a height is wrong");
            }
            height(Some(node))
        }
        assert!(u32::from(measure(tree.root)) <= height_limit(tree.len), "the tree is too high");
    }
}
