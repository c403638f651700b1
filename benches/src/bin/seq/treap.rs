//! An implicit treap as a careful contestant writes it: nodes in one array, a linear build, and sums that do
//! not restructure.

use pbds_benches::data::Rng;

/// The index of the empty tree.
const NIL: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Node {
    sum: u64,
    value: u32,
    size: u32,
    priority: u32,
    left: u32,
    right: u32,
    /// `left` and `right` are still to change places, and so are all below.
    flipped: bool,
}

pub struct Treap {
    nodes: Vec<Node>,
    root: u32,
}

impl Treap {
    pub fn new(values: impl Iterator<Item = u32>) -> Self {
        let (mut treap, mut rng) = (Self { nodes: vec![Node::default()], root: NIL }, Rng::default());
        treap.nodes.extend(values.map(|value| Node {
            value,
            priority: rng.bits() as u32,
            ..Node::default()
        }));
        // The path from the root to the last node. Those that leave it are complete.
        let mut edge: Vec<u32> = Vec::new();
        for new in 1..treap.nodes.len() as u32 {
            let priority = treap.at(new).priority;
            while let Some(done) = edge.pop_if(|last| treap.at(*last).priority < priority) {
                treap.at(new).left = treap.total(done);
            }
            if let Some(&parent) = edge.last() {
                treap.at(parent).right = new;
            }
            edge.push(new);
        }
        edge.into_iter().rev().for_each(|done| treap.root = treap.total(done));
        treap
    }

    #[inline]
    fn at(&mut self, index: u32) -> &mut Node {
        &mut self.nodes[index as usize]
    }

    /// Recomputes a node from its children, and returns its index.
    #[inline]
    fn total(&mut self, index: u32) -> u32 {
        let Node { left, right, value, .. } = *self.at(index);
        let size = self.at(left).size + 1 + self.at(right).size;
        let sum = self.at(left).sum + u64::from(value) + self.at(right).sum;
        let node = self.at(index);
        (node.size, node.sum) = (size, sum);
        index
    }

    /// Passes a flip on to the children, without a branch, and returns them.
    #[inline]
    fn push_down(&mut self, index: u32) -> (u32, u32) {
        let node = self.at(index);
        let flipped = std::mem::take(&mut node.flipped);
        let exchange = (node.left ^ node.right) * u32::from(flipped);
        let (left, right) = (node.left ^ exchange, node.right ^ exchange);
        (node.left, node.right) = (left, right);
        self.at(left).flipped ^= flipped;
        self.at(right).flipped ^= flipped;
        (left, right)
    }

    fn split(&mut self, index: u32, count: u32) -> (u32, u32) {
        if index == NIL {
            return (NIL, NIL);
        }
        let (left, right) = self.push_down(index);
        let before = self.at(left).size;
        if count <= before {
            let (low, high) = self.split(left, count);
            self.at(index).left = high;
            (low, self.total(index))
        } else {
            let (low, high) = self.split(right, count - before - 1);
            self.at(index).right = low;
            (self.total(index), high)
        }
    }

    fn merge(&mut self, low: u32, high: u32) -> u32 {
        if low == NIL || high == NIL {
            return low.max(high);
        }
        if self.at(low).priority >= self.at(high).priority {
            let right = self.push_down(low).1;
            self.at(low).right = self.merge(right, high);
            self.total(low)
        } else {
            let left = self.push_down(high).0;
            self.at(high).left = self.merge(low, left);
            self.total(high)
        }
    }

    pub fn reverse(&mut self, from: u32, to: u32) {
        let (before, rest) = self.split(self.root, from);
        let (range, after) = self.split(rest, to - from);
        self.at(range).flipped ^= true;
        let rest = self.merge(range, after);
        self.root = self.merge(before, rest);
    }

    pub fn sum_of_first(&mut self, mut count: u32) -> u64 {
        let (mut index, mut flipped, mut sum) = (self.root, false, 0);
        while count > 0 {
            let node = *self.at(index);
            flipped ^= node.flipped;
            let (first, second) = if flipped { (node.right, node.left) } else { (node.left, node.right) };
            let Node { size, sum: first_sum, .. } = *self.at(first);
            index = first;
            if count > size {
                (index, count, sum) = (second, count - size - 1, sum + first_sum + u64::from(node.value));
            }
        }
        sum
    }
}
