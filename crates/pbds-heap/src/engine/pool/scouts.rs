//! Fetching lists of children before the pops that need them.
//!
//! A pop walks the children of the top. In a large heap most have not been touched for long, and each is
//! known only once the one before has arrived, so the cache misses come one after another. But the nodes
//! that will be popped soon are the newest children of the top. A scout sets out along the children of each,
//! and takes one step a pop, so that the misses of many lists overlap. Scouts compare nothing and change no link.

use core::cell::Cell;

use super::node::{Link, Node, chain, fetch};

/// How many children of the top are looked at. The last of them is some `2^LOOKAHEAD` pops from the top,
/// which is long enough to walk a list and short enough for it to stay in the cache.
const LOOKAHEAD: usize = 7;

const MOST: usize = 32;

/// A scout may stand on any node of the pool, even one whose element has left.
#[derive(Default)]
pub struct Scouts<'p> {
    at: [Cell<Link<'p>>; MOST],
    len: Cell<usize>,
}

impl<'p> Scouts<'p> {
    /// Takes every scout one step, and sends out new ones. With `eldest`, they also fetch the first child of
    /// each node, for a shape whose links write to it.
    #[inline]
    pub fn advance(&self, top: Node<'p>, eldest: bool) {
        // Each scout is written to the next free entry, and kept or not without a branch.
        let mut kept = 0;
        for node in self.at[..self.len.get()].iter().filter_map(Cell::get) {
            let next = node.next.get();
            fetch(next);
            if eldest {
                fetch(node.child.get());
            }
            self.at[kept % MOST].set(next);
            kept += usize::from(next.is_some() & node.is_live());
        }
        for node in chain(top.child.get()).take(LOOKAHEAD.min(MOST - kept)) {
            let first = node.child.get();
            let sets_out = !node.scouted.replace(true) & first.is_some();
            fetch(first);
            self.at[kept % MOST].set(first);
            kept += usize::from(sets_out);
        }
        self.len.set(kept);
    }
}
