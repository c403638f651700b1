//! The red-black tree: the root is black, no red node has a red child, and every path down from a node meets
//! the same number of black ones. So no path is longer than 2·log2(n + 1).
#![allow(unsafe_code)]

use pbds_core::tags::{RangeInvalidation, RbTreeTag};

#[cfg(test)]
use super::binary::Read;
use super::binary::{BinaryTree, LEFT, Link, Live, MAX_LEN, RIGHT, Scheme, Shape, Side, Slot};
use crate::engine::select::SelectsTree;

impl SelectsTree for RbTreeTag {
    type Tree<K, V, M> = BinaryTree<K, V, M, RedBlack>;
    type TreeInvalidation = RangeInvalidation;
    const MAX_TREE_LEN: usize = MAX_LEN;
}

/// The scheme whose marks are a colour.
#[derive(Debug)]
pub struct RedBlack;

const BLACK: u16 = 0;
const RED: u16 = 1;

fn is_red(node: Link<'_, impl Live>) -> bool {
    node.state().marks() == RED
}

fn red(node: Option<Link<'_>>) -> Option<Link<'_>> {
    node.filter(|&node| is_red(node))
}

fn paint(node: Link<'_>, colour: u16) {
    node.update(|state| state.with_marks(colour));
}

/// Rotates `node` above `parent`, on whose `side` it hangs. The two trade colours.
#[inline]
fn rotate<'t>(tree: &mut Shape<'t>, node: Link<'t>, parent: Link<'t>, side: Side) {
    let slot = Slot::of(parent);
    node.lift(parent, side, |own, parents| (parents, own));
    tree.hang(slot, Some(node));
}

/// Mends the tree above the red `node`, whose parent may be red too. True if the black height grew.
fn settle_red<'t>(tree: &mut Shape<'t>, mut node: Link<'t>) -> bool {
    loop {
        let Some(mut parent) = node.parent() else {
            paint(node, BLACK);
            return true;
        };
        let (true, Some(grandparent)) = (is_red(parent), parent.parent()) else { return false };
        let side = grandparent.side_of(parent);
        if let Some(uncle) = red(grandparent.child(!side)) {
            paint(parent, BLACK);
            paint(uncle, BLACK);
            paint(grandparent, RED);
            node = grandparent;
            continue;
        }
        if parent.side_of(node) != side {
            rotate(tree, node, parent, !side);
            parent = node;
        }
        rotate(tree, parent, grandparent, side);
        return false;
    }
}

/// Mends the tree above `slot`, whose paths are one black node short.
fn settle_shortfall<'t>(tree: &mut Shape<'t>, mut slot: Slot<'t>) {
    loop {
        if let Some(top) = red(slot.parent.map_or(tree.root, |parent| parent.child(slot.side))) {
            return paint(top, BLACK);
        }
        let Some(parent) = slot.parent else { return };
        let far = !slot.side;
        let sibling_now = || parent.child(far).expect("the other side has a black node more");
        let mut sibling = sibling_now();
        if is_red(sibling) {
            rotate(tree, sibling, parent, far);
            sibling = sibling_now();
        }
        if let Some(outer) = red(sibling.child(far)) {
            paint(outer, BLACK);
            return rotate(tree, sibling, parent, far);
        }
        if let Some(inner) = red(sibling.child(!far)) {
            paint(inner, BLACK);
            rotate(tree, inner, sibling, !far);
            return rotate(tree, inner, parent, far);
        }
        paint(sibling, RED);
        slot = Slot::of(parent);
    }
}

/// A whole tree, and the number of black nodes on each path down from its root.
#[derive(Clone, Copy)]
struct Piece<'t> {
    tree: Shape<'t>,
    black_height: usize,
}

impl<'t> Piece<'t> {
    const EMPTY: Self = Self { tree: Shape::EMPTY, black_height: 0 };

    fn measure(tree: Shape<'t>) -> Self {
        let spine = core::iter::successors(tree.root, |node| node.child(LEFT));
        Self { tree, black_height: spine.filter(|&node| !is_red(node)).count() }
    }

    /// Makes a tree of its own from the subtree on `side` of the root.
    #[inline]
    fn cut(self, side: Side) -> Self {
        let mut piece = Self { tree: self.tree.subtree(side), black_height: self.black_height - 1 };
        if let Some(root) = piece.tree.root {
            piece.black_height += usize::from(is_red(root));
            root.set_parent(None);
            paint(root, BLACK);
        }
        piece
    }

    /// The nodes of `low`, then `middle`, then those of `high`. O(1 + the difference in black height).
    fn join(low: Self, middle: Link<'t>, high: Self) -> Self {
        // The shorter tree goes into the flank of the taller one that faces it.
        let side = low.black_height >= high.black_height;
        let (tall, short) = if side == RIGHT { (low, high) } else { (high, low) };
        let (mut slot, mut below, mut black_height) = (Slot::ROOT, tall.tree, tall.black_height);
        while let Some(node) = below.root.filter(|&node| black_height > short.black_height || is_red(node)) {
            (slot, below) = (Slot::under(node, side), below.subtree(side));
            black_height -= usize::from(!is_red(node));
            node.update(|state| state.resized(side, short.tree.len as isize + 1));
        }
        middle.update(|state| state.placed(if side == RIGHT { below.len } else { short.tree.len }, RED));
        middle.adopt(side, short.tree.root);
        middle.adopt(!side, below.root);

        let mut tree = Shape { root: tall.tree.root, len: low.tree.len + 1 + high.tree.len };
        tree.hang(slot, Some(middle));
        let grew = settle_red(&mut tree, middle);
        Self { tree, black_height: tall.black_height + usize::from(grew) }
    }

    /// The pieces that are joined on the way back up ascend in height, so the joins add up to O(log n).
    fn split(self, rank: usize) -> (Self, Self) {
        let Some(root) = self.tree.root.filter(|_| rank > 0) else { return (Self::EMPTY, self) };
        if rank == self.tree.len {
            return (self, Self::EMPTY);
        }
        let (left, right) = (self.cut(LEFT), self.cut(RIGHT));
        if rank <= left.tree.len {
            let (low, high) = left.split(rank);
            (low, Self::join(high, root, right))
        } else {
            let (low, high) = right.split(rank - left.tree.len - 1);
            (Self::join(left, root, low), high)
        }
    }
}

// SAFETY: each method is made of `hang`, `unlink`, rotations and joins, which keep the order, and adjusts the
// counts on the path that it changes. The colours only choose among those moves.
unsafe impl Scheme for RedBlack {
    #[inline]
    fn balanced_marks(_: [usize; 2], overhangs: bool) -> u16 {
        if overhangs { RED } else { BLACK }
    }

    fn insert<'t>(tree: &mut Shape<'t>, slot: Slot<'t>, node: Link<'t>) {
        paint(node, RED);
        tree.hang(slot, Some(node));
        tree.len += 1;
        slot.resize_ancestors(1);
        settle_red(tree, node);
    }

    fn remove<'t>(tree: &mut Shape<'t>, node: Link<'t>) {
        let (slot, colour) = tree.unlink(node);
        slot.resize_ancestors(-1);
        if colour == BLACK {
            settle_shortfall(tree, slot);
        }
    }

    fn split(tree: Shape<'_>, rank: usize) -> (Shape<'_>, Shape<'_>) {
        let (low, high) = Piece::measure(tree).split(rank);
        (low.tree, high.tree)
    }

    fn concat<'t>(low: Shape<'t>, mut high: Shape<'t>) -> Shape<'t> {
        let Some(root) = high.root else { return low };
        let middle = root.outermost(LEFT);
        Self::remove(&mut high, middle);
        Piece::join(Piece::measure(low), middle, Piece::measure(high)).tree
    }

    #[cfg(test)]
    fn check(tree: Shape<'_, Read>) {
        fn black_height(node: Option<Link<'_, Read>>, may_be_red: bool) -> usize {
            let Some(node) = node else { return 0 };
            assert!(may_be_red || !is_red(node), "a red node is the root, or has a red parent");
            let [left, right] = [LEFT, RIGHT].map(|side| black_height(node.child(side), !is_red(node)));
            assert_eq!(left, right, "two paths differ in their black nodes");
            left + usize::from(!is_red(node))
        }
        black_height(tree.root, false);
    }
}
