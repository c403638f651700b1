//! Copying the trees of a forest into another pool.
#![allow(unsafe_code)]

use super::shape::Shape;
use crate::engine::pool::node::{Link, Node, Prev, chain};

/// The parent of a node that is not a root, in a tree where every `prev` is good.
fn parent<'p, S: Shape<'p>>(mut node: Node<'p>) -> Node<'p> {
    loop {
        let prev = node.prev.get().expect("only a root has no way back");
        if S::PREV == Prev::Parent || prev.child.get() == Some(node) {
            return prev;
        }
        node = prev;
    }
}

/// Copies the trees of `shape`, with `duplicate` making each new node. It needs no stack however deep a tree
/// is: a new node keeps the links of its original until they are followed, and the way back is its `prev`.
///
/// # Safety
/// The new nodes are linked to the old until this returns. If it unwinds instead, no shape follows their
/// links before they are reset.
pub unsafe fn copy<'p, S: Shape<'p>>(shape: &S, mut duplicate: impl FnMut(Node<'p>) -> Node<'p>) -> S {
    let mut duplicate = |old: Node<'p>, prev: Link<'p>| {
        let new = duplicate(old);
        new.prev.set(prev);
        new.child.set(old.child.get());
        new.next.set(old.next.get());
        new.rank.set(old.rank.get());
        new.marked.set(old.marked.get());
        new
    };
    let (mut first, mut last, mut top): (Link<'p>, Link<'p>, Link<'p>) = (None, None, None);
    for root in chain(shape.roots()) {
        let new_root = duplicate(root, root.prev.get().and(last));
        let mut node = new_root;
        'tree: loop {
            while let Some(child) = node.child.get() {
                let copy = duplicate(child, Some(node));
                node.child.set(Some(copy));
                node = copy;
            }
            // The subtree of `node` is done. Go on with its next sibling, or with that of an ancestor.
            loop {
                if node == new_root {
                    break 'tree;
                }
                if let Some(next) = node.next.get() {
                    let copy =
                        duplicate(next, if S::PREV == Prev::Parent { node.prev.get() } else { Some(node) });
                    node.next.set(Some(copy));
                    node = copy;
                    break;
                }
                node = parent::<S>(node);
            }
        }
        match last.replace(new_root) {
            Some(last) => last.next.set(Some(new_root)),
            None => first = Some(new_root),
        }
        if shape.top() == Some(root) {
            top = Some(new_root);
        }
    }
    S::from_copy(first, top)
}
