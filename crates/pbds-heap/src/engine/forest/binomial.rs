//! The binomial heap (Vuillemin): a tree of rank `r` has children of ranks `r - 1` down to 0, and the roots
//! are the binary digits of the size.
//!
//! The roots form a doubly linked list by rising rank. Only `insert` needs their ranks to differ, so the
//! redundant-counter heap shares the rest.

use pbds_core::tags::BinomialHeapTag;

use super::ranks::{Ranks, link_equals};
use super::shape::{Items, Shape, Shaped};
use crate::engine::pool::node::{Link, Node, Prev, chain};

impl Shaped for BinomialHeapTag {
    type Shape<'p> = Binomial<'p>;
}

#[derive(Clone, Copy)]
pub struct Binomial<'p> {
    first: Link<'p>,
    top: Link<'p>,
}

/// A root's `prev` is the root before it, whose rank is no higher, and any other node's is its parent. A
/// marked node is a root whose `prev` the redundant counter has borrowed.
#[inline]
fn parent<'p>(node: Node<'p>) -> Link<'p> {
    node.prev.get().filter(|prev| prev.rank.get() > node.rank.get() && !node.marked.get())
}

impl<'p> Binomial<'p> {
    /// Puts `root` in the list between `prev` and `next`, in the stead of whatever was there.
    #[inline]
    fn place(&mut self, prev: Link<'p>, root: Node<'p>, next: Link<'p>) {
        root.prev.set(prev);
        root.next.set(next);
        match prev {
            Some(prev) => prev.next.set(Some(root)),
            None => self.first = Some(root),
        }
        if let Some(next) = next {
            next.prev.set(Some(root));
        }
    }

    /// Adds a root of rank 0, even beside another.
    #[inline]
    pub fn prepend(&mut self, node: Node<'p>, leads: bool) {
        self.place(None, node, self.first);
        if leads {
            self.top = Some(node);
        }
    }

    /// Links `root` with the next root, which has the same rank, and returns the result.
    #[inline]
    pub fn carry(&mut self, root: Node<'p>, twin: Node<'p>, items: &impl Items<'p>) -> Node<'p> {
        let (prev, next) = (root.prev.get(), twin.next.get());
        let tree = if self.top == Some(root) || self.top == Some(twin) {
            // The top wins unasked: it stays a root through a tie, and through a false answer.
            let (top, other) = if self.top == Some(root) { (root, twin) } else { (twin, root) };
            top.adopt(other, false);
            top.rank.set(top.rank.get() + 1);
            top
        } else {
            link_equals::<Self>(twin, root, items)
        };
        self.place(prev, tree, next);
        tree
    }

    #[inline]
    fn elect(&mut self, items: &impl Items<'p>) {
        self.top = chain(self.first).reduce(|best, root| items.greater(best, root));
    }

    /// Unlinks a root by subtracting one from the counter. The smallest tree is linked with the root's
    /// children of its own rank and above, which rebuilds a tree of the root's rank; the lower children
    /// become roots. No other root is touched.
    #[inline]
    fn remove_root(&mut self, root: Node<'p>, items: &impl Items<'p>) {
        let Some(smallest) = self.first else { return };
        self.first = smallest.next.get();
        self.first.inspect(|first| first.prev.set(None));

        let mut child = root.child.get();
        if smallest != root {
            // The children fall in rank, so those to link are turned round first.
            let mut rising = None;
            for _ in smallest.rank.get()..root.rank.get() {
                let high = child.expect("a binomial tree has a child of each lower rank");
                child = high.next.replace(rising);
                rising = Some(high);
            }
            let tree = chain(rising).fold(smallest, |tree, high| link_equals::<Self>(high, tree, items));
            self.place(root.prev.get(), tree, root.next.get());
        }
        for low in chain(child) {
            self.place(None, low, self.first);
        }
        self.elect(items);
    }

    /// Asserts that every tree is binomial, and returns the ranks of the roots.
    #[cfg(test)]
    pub fn check_trees(&self) -> std::vec::Vec<u8> {
        let mut pending: std::vec::Vec<_> = chain(self.first).collect();
        let ranks: std::vec::Vec<_> = pending.iter().map(|root| root.rank.get()).collect();
        assert!(ranks.is_sorted() && self.first.is_none_or(|first| first.prev.get().is_none()));
        assert!(pending.windows(2).all(|pair| pair[1].marked.get() || pair[1].prev.get() == Some(pair[0])));
        while let Some(node) = pending.pop() {
            assert!(chain(node.child.get()).map(|child| child.rank.get()).eq((0..node.rank.get()).rev()));
            pending.extend(chain(node.child.get()));
        }
        ranks
    }
}

/// The root after `root`, if it has the same rank.
#[inline]
pub fn twin<'p>(root: Node<'p>) -> Link<'p> {
    root.next.get().filter(|next| next.rank.get() == root.rank.get())
}

impl<'p> Shape<'p> for Binomial<'p> {
    const EMPTY: Self = Self { first: None, top: None };
    const PREV: Prev = Prev::Parent;

    #[inline]
    fn top(&self) -> Link<'p> {
        self.top
    }

    #[inline]
    fn roots(&self) -> Link<'p> {
        self.first
    }

    fn from_copy(first: Link<'p>, top: Link<'p>) -> Self {
        Self { first, top }
    }

    #[inline]
    fn insert(&mut self, mut node: Node<'p>, leads: bool, items: &mut impl Items<'p>) {
        self.prepend(node, leads);
        while let Some(twin) = twin(node) {
            node = self.carry(node, twin, items);
        }
    }

    #[inline]
    fn remove_top(&mut self, top: Node<'p>, items: &mut impl Items<'p>) {
        self.remove_root(top, items);
    }

    fn remove(&mut self, mut node: Node<'p>, items: &mut impl Items<'p>) -> Node<'p> {
        while let Some(parent) = parent(node) {
            items.swap(node, parent);
            node = parent;
        }
        self.remove_root(node, items);
        node
    }

    #[inline]
    fn raise(&mut self, mut node: Node<'p>, items: &mut impl Items<'p>) {
        while let Some(parent) = parent(node) {
            if !items.less(parent, node) {
                return;
            }
            items.swap(node, parent);
            node = parent;
        }
        if self.top.is_some_and(|top| top != node && items.less(top, node)) {
            self.top = Some(node);
        }
    }

    fn meld(&mut self, other: Self, items: &mut impl Items<'p>) {
        let mut ranks = Ranks::new();
        chain(self.first).chain(chain(other.first)).for_each(|root| ranks.add::<Self>(root, items));
        let mut last = None;
        for root in ranks.trees() {
            self.place(last, root, None);
            last = Some(root);
        }
        self.elect(items);
    }

    #[cfg(test)]
    fn check(&self) {
        assert!(self.check_trees().is_sorted_by(|a, b| a < b), "two roots have one rank");
    }
}
